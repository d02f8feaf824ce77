#include "support/support.h"

static double value_of(const char *chip, const char *key, uint32_t code)
{
    const LutChoice *choice = lut_scale_find_code(&lut_chip_field(test_chip(chip), key)->scale, code);
    cr_assert(choice != NULL, "%s has no %s code %02X", chip, key, code);
    return choice->value;
}

Test(chip, codes_have_the_datasheets_values)
{
    static const struct {
        const char *chip, *key;
        uint32_t code;
        double value;
    } rows[] = {
        {"ssd1607", "vsh", 0x0A, 15},      {"ssd1607", "vsh", 0x0E, 17},    {"il3829", "vgh", 0x0E, 22},
        {"il3829", "vgl", 0x0A, -20},      {"ssd1607", "line_time", 8, 62}, {"ssd1619a", "vgh", 0x17, 20},
        {"ssd1619a", "vsh1", 0x41, 15},    {"ssd1619a", "vsh2", 0xA8, 5},   {"ssd1619a", "vsh2", 0xCE, 8.8},
        {"ssd1619a", "vsl", 0x32, -15},    {"ssd1619a", "vsl", 0x1A, -9},   {"ssd1619a", "vcom", 0x78, -3},
        {"ssd1680", "vgh", 0x00, 20},      {"ssd1680", "vsl", 0x0A, -5},    {"ssd1680", "vsh1", 0x4B, 17},
        {"ssd1680", "vcom", 0x3C, -1.5},   {"uc8253", "vsh", 0x3F, 15},     {"uc8253", "vsl", 0x2F, -11.8},
        {"uc8253", "vdhr", 0x0D, 5},       {"uc8253", "vgh", 0x0A, 10},     {"uc8253-kw", "frame_rate", 9, 50},
        {"uc8253", "frame_rate", 31, 200}, {"uc8253", "vcom", 0x0E, -1.5},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(rows); i++)
        cr_expect_float_eq(value_of(rows[i].chip, rows[i].key, rows[i].code), rows[i].value, 1e-9, "%s %s %02X",
                           rows[i].chip, rows[i].key, rows[i].code);
}

Test(chip, cells_lie_where_the_datasheets_put_them)
{
    static const struct {
        const char *chip;
        LutPlace place;
        uint32_t value, offset;
        uint8_t byte;
    } rows[] = {
        {"ssd1607", {LUT_CELL_LEVEL, 2, 19, 0}, 1, 19, 0x10},
        {"ssd1607", {LUT_CELL_FRAMES, 0, 2, 0}, 9, 21, 0x09},
        {"ssd1607", {LUT_CELL_FRAMES, 3, 19, 0}, 9, 29, 0x90},
        {"ssd1619a", {LUT_CELL_LEVEL, 4, 6, 3}, 2, 34, 0x02},
        {"ssd1619a", {LUT_CELL_GROUP_RUNS, 0, 1, 0}, 256, 44, 0xFF},
        {"ssd1680", {LUT_CELL_LEVEL, 1, 1, 0}, 2, 13, 0x80},
        {"ssd1680", {LUT_CELL_FRAMES, 0, 1, 2}, 7, 70, 0x07},
        {"ssd1680", {LUT_CELL_PAIR_RUNS, 0, 11, 1}, 3, 142, 0x02},
        {"ssd1680", {LUT_CELL_RATE, 0, 10, 0}, 2, 149, 0x20},
        {"ssd1680", {LUT_CELL_GATES_ON, 0, 0, 1}, 1, 150, 0x40},
        {"ssd1680", {LUT_CELL_GATES_ON, 0, 11, 1}, 1, 152, 0x01},
        {"uc8253", {LUT_CELL_LEVEL, 1, 0, 0}, 3, 66, 0xC0},
        {"uc8253", {LUT_CELL_PAIR_RUNS, 3, 7, 1}, 5, 232, 0x05},
        {"uc8253", {LUT_CELL_GATES_ON, 0, 4, 0}, 1, 8, 0x01},
        {"uc8253-kw", {LUT_CELL_GROUP_RUNS, 4, 5, 0}, 1, 212, 0x01},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(rows); i++) {
        uint8_t expected[LUT_MAX_SETTING] = {0};
        g_autoptr(LutProject) project = test_project(rows[i].chip, expected, test_chip(rows[i].chip)->setting_size);
        LutWaveform *waveform = lut_project_get_waveform(project, 0);
        const LutPlace at = rows[i].place;
        cr_assert(lut_waveform_set_cell(waveform, at.cell, at.row, at.group, at.index, rows[i].value, NULL));
        expected[rows[i].offset] = rows[i].byte;
        cr_expect_arr_eq(waveform->setting, expected, sizeof expected, "row %zu", i);
        cr_expect_eq(lut_waveform_get_cell(waveform, at.cell, at.row, at.group, at.index), rows[i].value);
    }
}

Test(chip, every_bit_of_every_lut_has_a_meaning_but_those_that_the_datasheet_leaves_out)
{
    const struct {
        const char *const *ids;
        uint32_t bits;
    } gaps[] = {
        {LUT_KEYS("il3895", "ssd1673"), 9 * 8},                  /* bytes 10-15 and 26-28 */
        {LUT_KEYS("ssd1683", "ssd1680a"), 4},                    /* above the frame rate */
        {LUT_KEYS("ssd1683-kw", "ssd1680a-kw"), 14 * 8 + 4 + 4}, /* bytes 210-223 too, and the gates of two groups */
        {LUT_KEYS("uc8151c", "uc8151c-kw", "uc8176", "uc8176-kw", "il91874", "il91874-kw"), 2}, /* no eighth group */
    };
    for (const char *const *id = lut_chip_list_ids(); *id != NULL; id++) {
        const LutChip *chip = test_chip(*id);
        cr_expect_str_eq(chip->id, *id);
        uint32_t unused = 0, expected = 0;
        for (uint32_t bit = 0; bit < 8 * chip->lut_size; bit++)
            unused += lut_bits_get(chip->reserved + chip->lut_offset, bit, 1);
        for (size_t i = 0; i < G_N_ELEMENTS(gaps); i++)
            expected = g_strv_contains(gaps[i].ids, *id) ? gaps[i].bits : expected;
        cr_expect_eq(unused, expected, "%s: %u", *id, unused);
    }
}

Test(chip, an_unknown_name_is_never_taken_for_a_chip_with_another_layout)
{
    static const char *const rows[][2] = {
        {"ssd1860", "did you mean ssd1680?"},
        {"sd1680", "did you mean ssd1680?"},
        {"SSD-1680A", "did you mean ssd1680a?"},
        {"uc8179kw", "did you mean uc8179-kw?"},
        {"SSD1619", "last letter matters: there is ssd1619a."},
        {"uc8151", "last letter matters: there is uc8151c or uc8151d."},
        {"ssd1680-kw", "the SSD1680 has no layout of that name"},
        {"UC8279", "\"UC8279\": epdlut has no description of this controller."},
        {"SSD1685", "\"SSD1685\": epdlut has no description of this controller."},
        {"IL0376F", "\"IL0376F\": epdlut has no description of this controller."},
        {"ssd1618", "no description"},
        {"ssd1680b", "no description"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(rows); i++) {
        g_autoptr(GError) error = NULL;
        cr_assert_null(lut_chip_find(rows[i][0], &error));
        assert_contains(error->message, rows[i][1]);
    }
    cr_assert_eq(test_chip("UC8253-KW"), test_chip("uc8253-kw"));
    cr_assert_eq(test_chip("GD7965"), test_chip("uc8179"));
    cr_assert_eq(test_chip("il0373-kw"), test_chip("uc8151c-kw"));
}

static LutChip *extend(const char *members, GError **error)
{
    g_autofree char *text = g_strdup_printf("{\"format\": 1, \"extends\": \"ssd1680\", %s}", members);
    g_autoptr(GBytes) data = g_bytes_new(text, strlen(text));
    return lut_chip_parse(data, "mine.json", error);
}

Test(chip, a_description_extends_a_built_in_one)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(LutChip) chip = extend("\"id\": \"mine\", \"gates\": 200, \"crc\": {\"algorithm\": \"xmodem\"}", &error);
    assert_ok(chip != NULL, error);
    cr_assert(chip->gates == 200 && chip->sources == 176 && chip->crc.algorithm.initial == 0 && !chip->is_builtin);
    cr_assert_eq(test_chip("ssd1680")->gates, 296);
}

Test(chip, a_broken_description_is_refused_with_its_place)
{
    static const char *const rows[][2] = {
        {"\"gaets\": 1", "mine.json: unknown key \"gaets\"; did you mean \"gates\"?"},
        {"\"groups\": 13", "cells.rate.group: the list has 12 entries; expected 13"},
        {"\"cells\": {\"frames\": {\"byte\": 59}}", "cells.frames: byte 59, bit 0 overlaps"},
        {"\"cells\": {\"level\": {\"row\": -8}}", "cells.level: reaches byte -1"},
        {"\"fields\": {\"vgh\": {\"byte\": 159}}", "fields.vgh: reaches byte 159"},
        {"\"fields\": {\"vgh\": {\"assumed\": 20.1}}", "fields.vgh.assumed: the chip has no VGH of 20.1 V"},
        {"\"fields\": {\"vsl\": null}", "levels.source[2].rail: unknown name \"vsl\""},
        {"\"otp\": {\"slots\": 37}", "otp: the slots would end at byte 5883"},
        {"\"name\": \"a\\nb\"", "name: expected one line of text"},
        {"\"id\": \"a\", \"id\": \"b\"", "mine.json:1:48: the key \"id\" appears twice"},
        {"\"gates\": ", "mine.json:1:46: broken JSON"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(rows); i++) {
        g_autoptr(GError) error = NULL;
        cr_assert_null(extend(rows[i][0], &error), "%s", rows[i][0]);
        assert_contains(error->message, rows[i][1]);
    }
}
