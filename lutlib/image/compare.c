#include "image/compare.h"
#include "base/text.h"

static void add_faults(LutComparison *result, uint32_t address, uint8_t expected, uint8_t actual, uint8_t erased)
{
    for (uint32_t bit = 0; bit < 8; bit++) {
        const uint32_t mask = 1U << bit;
        if ((expected & mask) == (actual & mask))
            continue;
        const bool not_burned = (actual & mask) == (erased & mask);
        if (not_burned)
            result->not_burned++;
        else
            result->burned_in_error++;
        if (result->fault_count < LUT_LISTED_FAULTS)
            result->faults[result->fault_count++] = (LutBitFault){address * 8 + bit, not_burned, expected, actual};
    }
}

char *lut_bank_carry_items(const LutProject *project, const uint8_t *held, uint8_t *bank)
{
    const LutOtp *otp = &project->chip->otp;
    const int32_t live = otp->has_marker ? lut_image_live_bank(project->chip, held) : -1;
    g_autoptr(GString) labels = g_string_new(NULL);
    for (uint32_t i = 0; live >= 0 && i < otp->item_count; i++) {
        const LutItem *item = &otp->items[i];
        if (!item->in_image || project->panel.items[i] != NULL)
            continue;
        if (item->is_cleared && lut_bytes_all(held + (uint32_t)live * otp->bank_size + item->offset, item->length, 0))
            continue;
        bool has_content = false;
        for (uint32_t offset = item->offset - (item->has_marker ? 1 : 0); offset < item->offset + item->length;
             offset++) {
            const uint32_t place = (uint32_t)live * otp->bank_size + offset;
            if (held[place] != otp->erased && !lut_otp_belongs_to_vendor(otp, place)) {
                bank[offset] = held[place];
                has_content = true;
            }
        }
        if (has_content)
            g_string_append_printf(labels, "%s%s", labels->len > 0 ? ", " : "", item->key);
    }
    return labels->len > 0 ? g_strdup(labels->str) : NULL;
}

bool lut_project_compare(const LutProject *project, GBytes *image, const uint8_t *actual, LutComparison *result)
{
    const LutChip *chip = project->chip;
    g_autofree uint8_t *expected = g_memdup2(g_bytes_get_data(image, NULL), chip->otp.size);
    const uint32_t bank = (uint32_t)MAX(lut_image_live_bank(chip, expected), 0);
    g_autofree char *carried = lut_bank_carry_items(project, actual, expected + bank * chip->otp.bank_size);
    const bool matches = lut_image_compare(chip, expected, actual, result);
    g_strlcpy(result->unstated, carried != NULL ? carried : "", sizeof result->unstated);
    return matches;
}

bool lut_image_compare(const LutChip *chip, const uint8_t *expected, const uint8_t *actual, LutComparison *result)
{
    const LutOtp *otp = &chip->otp;
    *result = (LutComparison){.bank = lut_image_live_bank(chip, actual)};
    const int32_t expected_bank = lut_image_live_bank(chip, expected);
    const uint32_t expected_start = (uint32_t)MAX(expected_bank, 0) * otp->bank_size;
    const uint32_t actual_start = (uint32_t)MAX(result->bank, 0) * otp->bank_size;

    if (memcmp(expected + expected_start, actual + actual_start, otp->bank_size) == 0)
        return true;
    for (uint32_t offset = 0; offset < otp->bank_size; offset++) {
        const uint32_t wanted = expected_start + offset, found = actual_start + offset;
        if (expected[wanted] != actual[found] && !lut_otp_belongs_to_vendor(otp, wanted) &&
            !lut_otp_belongs_to_vendor(otp, found))
            add_faults(result, found, expected[wanted], actual[found], otp->erased);
    }
    return result->fault_count == 0;
}

char *lut_bit_fault_describe(const LutChip *chip, const LutBitFault *fault)
{
    g_autofree char *place = lut_image_describe_bit(chip, fault->bit);
    return g_strdup_printf("byte 0x%04X bit %u (%s): %s; expected 0x%02X, found 0x%02X", fault->bit / 8, fault->bit % 8,
                           place, fault->not_burned ? "failed to burn" : "burned in error", fault->expected,
                           fault->actual);
}

char *lut_comparison_describe(const LutComparison *comparison)
{
    GString *text = g_string_new(NULL);
    if (comparison->not_burned > 0)
        g_string_append_printf(text, "%u bit%s failed to burn", comparison->not_burned,
                               comparison->not_burned == 1 ? "" : "s");
    if (comparison->burned_in_error > 0)
        g_string_append_printf(text, "%s%u bit%s burned in error", text->len > 0 ? ", " : "",
                               comparison->burned_in_error, comparison->burned_in_error == 1 ? "" : "s");
    return g_string_free(text, false);
}
