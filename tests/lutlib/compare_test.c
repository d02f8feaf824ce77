/* Addresses are those of the datasheets' OTP maps. */
#include "support/support.h"

#include "image/compare.h"

static uint8_t expected[8192], actual[8192];
static LutComparison result;

static bool compare(const char *chip)
{
    return lut_image_compare(test_chip(chip), expected, actual, &result);
}

/* A UC8253 image with one live bank, which holds one other burned byte. */
static void make_bank(uint8_t *image, uint32_t bank)
{
    memset(image, 0xFF, 8192);
    image[bank * 0x1000] = 0xA5;
    image[bank * 0x1000 + 0x2A] = 0x09;
}

Test(compare, equal_images_match)
{
    expected[100] = actual[100] = 0x5A;
    cr_assert(compare("ssd1680"));
    cr_assert(result.not_burned == 0 && result.burned_in_error == 0 && result.fault_count == 0);
}

Test(compare, where_burning_sets_bits_a_missing_one_failed_to_burn)
{
    const uint32_t frames = 159 * 3 + 60 + 7 * 2 + 1; /* slot 3, group 2, phase B */
    expected[frames] = 0x14;
    actual[frames] = 0x90;
    cr_assert_not(compare("ssd1680"));
    cr_assert(result.not_burned == 1 && result.burned_in_error == 1 && result.fault_count == 2);

    g_autofree char *first = lut_bit_fault_describe(test_chip("ssd1680"), &result.faults[0]);
    g_autofree char *second = lut_bit_fault_describe(test_chip("ssd1680"), &result.faults[1]);
    cr_assert_str_eq(first,
                     "byte 0x0228 bit 2 (slot 3, group 2, phase B, frames): failed to burn; expected 0x14, found 0x90");
    assert_contains(second, "bit 7 (slot 3, group 2, phase B, frames): burned in error");
}

Test(compare, where_burning_clears_bits_a_one_failed_to_burn)
{
    make_bank(expected, 0);
    make_bank(actual, 0);
    actual[0x2A] = 0x0B;
    cr_assert_not(compare("uc8253"));
    cr_assert(result.not_burned == 1 && result.burned_in_error == 0);
    cr_assert_eq(result.faults[0].bit, 0x2A * 8 + 1);
}

Test(compare, every_fault_is_counted_and_the_first_are_listed)
{
    memset(actual, 0xFF, sizeof actual);
    cr_assert_not(compare("ssd1619a"));
    cr_assert_eq(result.burned_in_error, test_chip("ssd1619a")->otp.size * 8);
    cr_assert_eq(result.fault_count, LUT_LISTED_FAULTS);
}

Test(compare, the_live_bank_is_compared_and_faults_lie_in_it)
{
    make_bank(expected, 0);
    make_bank(actual, 1);
    memset(actual, 0x00, 0x100);
    cr_assert(compare("uc8253"));
    cr_assert_eq(result.bank, 1);

    actual[0x102A] = 0x08;
    cr_assert_not(compare("uc8253"));
    cr_assert_eq(result.faults[0].bit, 0x102A * 8);
    cr_assert_not(result.faults[0].not_burned);
}

Test(compare, a_right_bank_behind_a_wrong_live_one_is_no_match)
{
    make_bank(expected, 0);
    make_bank(actual, 1);
    actual[0] = 0xA5;
    cr_assert_not(compare("uc8253"));
    cr_assert_eq(result.bank, 0);
}

Test(compare, only_the_vendors_bytes_are_left_out_on_either_side)
{
    make_bank(expected, 0);
    make_bank(actual, 1);
    memset(actual + 0x1FE0, 0x12, 0x20);
    cr_assert(compare("uc8253"));
    cr_assert(lut_image_compare(test_chip("uc8253"), actual, expected, &result));
    actual[0x1FDF] = 0x12;
    cr_assert_not(compare("uc8253"));
}

Test(compare, a_blank_module_has_no_live_bank)
{
    make_bank(expected, 0);
    memset(actual, 0xFF, sizeof actual);
    cr_assert_not(compare("uc8253"));
    cr_assert(result.bank == -1 && result.not_burned == 4 + 6 && result.burned_in_error == 0);
}
