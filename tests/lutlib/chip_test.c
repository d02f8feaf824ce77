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

Test(chip, every_bit_of_every_lut_is_a_cell)
{
    for (const char *const *id = lut_chip_list_ids(); *id != NULL; id++) {
        const LutChip *chip = test_chip(*id);
        cr_expect_str_eq(chip->id, *id);
        cr_expect(lut_bytes_all(chip->reserved + chip->lut_offset, chip->lut_size, 0), "%s", *id);
    }
}

Test(chip, an_unknown_name_gets_the_nearest_or_the_same_layout)
{
    static const char *const rows[][2] = {{"ssd1860", "did you mean ssd1680"},
                                          {"SSD1619", "did you mean ssd1619a"},
                                          {"ssd1681", "authored as ssd1680"},
                                          {"IL3820", "authored as ssd1607"},
                                          {"ssd1675a", "authored as ssd1619a"}};
    for (size_t i = 0; i < G_N_ELEMENTS(rows); i++) {
        g_autoptr(GError) error = NULL;
        cr_assert_null(lut_chip_find(rows[i][0], &error));
        assert_contains(error->message, rows[i][1]);
    }
    cr_assert_eq(test_chip("UC8253-KW"), test_chip("uc8253-kw"));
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
