/* Any bytes come back unchanged from a project file. Seeds are fixed, and a failure names its seed. */
#include "support/support.h"

#include "image/image.h"
#include "project/format.h"

enum {
    TABLE_SEEDS = 100,
    IMAGE_SEEDS = 32
};

/* Saves and opens, and requires that saving again would change nothing. */
static LutProject *reopen(const LutProject *project)
{
    g_autofree char *text = lut_project_print(project);
    g_autoptr(GBytes) data = g_bytes_new_static(text, strlen(text));
    g_autoptr(GError) error = NULL;
    LutProject *opened = lut_project_parse(data, project->chip->id, NULL, &error);
    assert_ok(opened != NULL, error);
    g_autofree char *again = lut_project_print(opened);
    cr_assert(strcmp(text, again) == 0, "%s: a second save differs", project->chip->id);
    return opened;
}

static void assert_same(const uint8_t *expected, const uint8_t *actual, size_t length, const char *what)
{
    size_t at = 0;
    while (at + 1 < length && expected[at] == actual[at])
        at++;
    cr_assert_eq(actual[at], expected[at], "%s: byte %zu was %02X and came back as %02X", what, at, expected[at],
                 actual[at]);
}

static void assert_table_returns(const LutChip *chip, const uint8_t *bytes, size_t length, const char *what)
{
    g_autoptr(LutProject) project = test_project(chip->id, bytes, length);
    g_autoptr(LutProject) opened = reopen(project);
    const LutWaveform *before = lut_project_get_waveform(project, 0), *after = lut_project_get_waveform(opened, 0);
    assert_same(bytes, after->setting + (length == chip->setting_size ? 0 : chip->lut_offset), length, what);
    assert_same(before->setting, after->setting, chip->setting_size, what);
    cr_assert(after->assumed == before->assumed && after->rows == before->rows, "%s", what);
}

static void assert_image_returns(LutChip *chip, const uint8_t *image, const char *what)
{
    g_autoptr(LutProject) project = lut_image_decode(chip, image);
    g_autoptr(LutProject) opened = reopen(project);
    g_autoptr(GBytes) built = lut_image_build(opened);
    cr_assert_eq(g_bytes_get_size(built), chip->otp.size);
    assert_same(image, g_bytes_get_data(built, NULL), chip->otp.size, what);
}

static uint32_t below(GRand *random, uint32_t limit)
{
    return (uint32_t)g_rand_int_range(random, 0, (gint32)limit);
}

/* Changes about one byte in `sparseness`. */
static void scatter(GRand *random, uint8_t *bytes, size_t length, uint32_t sparseness)
{
    for (size_t i = 0; i < length; i++)
        if (below(random, sparseness) == 0)
            bytes[i] = (uint8_t)g_rand_int(random);
}

static void try_noise(bool whole_setting)
{
    static const uint32_t sparseness[] = {1, 1, 4, 40};
    for (const char *const *id = lut_chip_list_ids(); *id != NULL; id++) {
        const LutChip *chip = test_chip(*id);
        for (uint32_t seed = 0; seed < TABLE_SEEDS; seed++) {
            g_autoptr(GRand) random = g_rand_new_with_seed(seed);
            g_autofree char *what = g_strdup_printf("%s, seed %u", *id, seed);
            uint8_t bytes[LUT_MAX_SETTING] = {0};
            scatter(random, bytes, sizeof bytes, sparseness[seed % G_N_ELEMENTS(sparseness)]);
            assert_table_returns(chip, bytes, whole_setting ? chip->setting_size : chip->lut_size, what);
        }
    }
}

Test(round_trip, the_properties_cover_all_six_chips)
{
    for (const char *const *id = LUT_KEYS("ssd1607", "il3829", "ssd1619a", "ssd1680", "uc8253", "uc8253-kw"); *id; id++)
        cr_assert_geq(lut_text_index(*id, lut_chip_list_ids()), 0, "%s", *id);
}

Test(round_trip, any_lut_comes_back)
{
    try_noise(false);
}

Test(round_trip, any_setting_comes_back)
{
    try_noise(true);
}

Test(round_trip, every_code_of_every_field_comes_back)
{
    for (const char *const *id = lut_chip_list_ids(); *id != NULL; id++) {
        LutChip *chip = test_chip(*id);
        for (uint32_t byte = 0; byte <= UINT8_MAX; byte++) {
            g_autofree char *what = g_strdup_printf("%s, all %02X", *id, byte);
            uint8_t bytes[LUT_MAX_SETTING];
            memset(bytes, (int)byte, sizeof bytes);
            assert_table_returns(chip, bytes, chip->setting_size, what);

            g_autoptr(LutProject) project = lut_project_new(chip);
            for (const LutField *field = chip->fields; field < chip->fields + chip->field_count; field++)
                if (field->scope == LUT_SCOPE_PANEL)
                    lut_panel_set_code(&project->panel, field, byte);
            g_autoptr(LutProject) opened = reopen(project);
            assert_same(project->panel.registers, opened->panel.registers, LUT_PANEL_BYTES, what);
            cr_assert_eq(opened->panel.assumed, 0, "%s", what);
        }
    }
}

/* One bit alone is what leaving out empty groups and phases could lose. */
Test(round_trip, each_bit_of_a_setting_comes_back_alone)
{
    for (const char *const *id = lut_chip_list_ids(); *id != NULL; id++) {
        const LutChip *chip = test_chip(*id);
        for (uint32_t bit = 0; bit < chip->setting_size * 8; bit++) {
            g_autofree char *what = g_strdup_printf("%s, bit %u", *id, bit);
            uint8_t bytes[LUT_MAX_SETTING] = {0};
            bytes[bit / 8] = (uint8_t)(1U << bit % 8);
            assert_table_returns(chip, bytes, chip->setting_size, what);
        }
    }
}

/* Some slots in use, some erased, some without a range; boundaries that rise and may or may not end with 7Fh. */
static void fill_bank(GRand *random, const LutChip *chip, uint8_t *bank)
{
    const LutOtp *otp = &chip->otp;
    const uint32_t used = below(random, otp->slots + 1), ranges = MIN(used, otp->slots - otp->has_fallback);
    for (uint32_t slot = 0; slot < used; slot++)
        if (below(random, 5) > 0)
            scatter(random, bank + otp->slot_offset + slot * otp->slot_stride, chip->setting_size, 1 + slot % 3);
    for (uint32_t i = 0; otp->selection == LUT_SELECT_LAST_MATCH && i < ranges; i++)
        if (below(random, 5) > 0)
            scatter(random, bank + otp->range_offset + otp->range_size * i, otp->range_size, 1);
    for (uint32_t i = 0; otp->selection == LUT_SELECT_FIRST_BOUNDARY && i < MIN(used, otp->slots - 1); i++) {
        const bool ends = i + 1 == used && g_rand_boolean(random);
        bank[otp->range_offset + i] = ends ? 0x7F : (uint8_t)(5 * i + below(random, 7) - 25);
    }
    for (const LutItem *item = otp->items; item < otp->items + otp->item_count; item++) {
        if (item->in_image && g_rand_boolean(random))
            scatter(random, bank + item->offset, item->length, 1);
        if (item->in_image && item->has_marker && g_rand_boolean(random))
            bank[item->offset - 1] = item->marker;
    }
}

static void try_images(bool structured)
{
    for (const char *const *id = test_chip_ids(test_has_otp_map); *id != NULL; id++) {
        LutChip *chip = test_chip(*id);
        const LutOtp *otp = &chip->otp;
        g_autofree uint8_t *image = g_malloc(otp->size);
        for (uint32_t seed = 0; seed < IMAGE_SEEDS; seed++) {
            g_autoptr(GRand) random = g_rand_new_with_seed(seed);
            g_autofree char *what = g_strdup_printf("%s, seed %u", *id, seed);
            memset(image, otp->erased, otp->size);
            if (!structured || seed % 5 == 0)
                scatter(random, image, otp->size, structured ? 300 : 1);
            for (uint32_t bank = 0; bank < otp->banks; bank++) {
                uint8_t *start = image + bank * otp->bank_size;
                if (structured)
                    fill_bank(random, chip, start);
                /* Noise alone would seldom make a bank live. */
                if (otp->has_marker && seed >> bank & 1)
                    start[0] = otp->bank_marker;
            }
            assert_image_returns(chip, image, what);
        }
    }
}

Test(round_trip, an_image_of_noise_comes_back)
{
    try_images(false);
}

Test(round_trip, an_image_with_used_and_erased_slots_in_either_bank_comes_back)
{
    try_images(true);
}

Test(round_trip, an_image_of_one_repeated_byte_comes_back)
{
    static const uint8_t fills[] = {0x00, 0x01, 0x7F, 0x80, 0xA5, 0xFF};
    for (const char *const *id = test_chip_ids(test_has_otp_map); *id != NULL; id++) {
        LutChip *chip = test_chip(*id);
        g_autofree uint8_t *image = g_malloc(chip->otp.size);
        for (size_t i = 0; i < G_N_ELEMENTS(fills); i++) {
            g_autofree char *what = g_strdup_printf("%s, all %02X", *id, fills[i]);
            memset(image, fills[i], chip->otp.size);
            assert_image_returns(chip, image, what);
            image[0] = 0xA5;
            assert_image_returns(chip, image, what);
        }
    }
}

Test(round_trip, every_well_formed_real_table_comes_back)
{
    size_t count = 0;
    for (const TestTable *table = test_corpus(); table->id != NULL; table++) {
        if (table->malformed || g_str_has_prefix(table->layout, "foreign"))
            continue;
        assert_table_returns(test_chip(table->layout), g_bytes_get_data(table->bytes, NULL),
                             g_bytes_get_size(table->bytes), table->id);
        count++;
    }
    cr_assert_gt(count, 0);
}
