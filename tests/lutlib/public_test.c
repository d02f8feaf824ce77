/* The public interface, used as an outside program would. */
#include "support/support.h"

TestSuite(public, .init = test_enter_scratch);

/* 10 frames at VSH1 on the first row, and nothing else. */
static LutWaveform *add_push(LutProject *project, const char *name)
{
    LutWaveform *waveform = lut_project_add_waveform(project, name, LUT_ANY_SLOT, NULL);
    cr_assert(lut_waveform_set_cell(waveform, LUT_CELL_FRAMES, 0, 0, 0, 10, NULL));
    cr_assert(lut_waveform_set_cell(waveform, LUT_CELL_LEVEL, 0, 0, 0, 1, NULL));
    return waveform;
}

Test(public, a_project_is_started_given_ranges_and_turned_into_an_image_and_back)
{
    g_autoptr(LutProject) project = lut_project_new(test_chip("ssd1680"));
    LutWaveform *cold = add_push(project, "cold"), *warm = add_push(project, "warm");
    cr_assert(lut_waveform_set_range(cold, -5, 12.5, NULL) && lut_waveform_set_range(warm, 12.5, 50, NULL));
    cr_assert_not(lut_waveform_set_range(cold, 5, 5, NULL) || lut_waveform_set_range(cold, 0, 0.01, NULL));
    cr_assert_eq(lut_project_select(project, 13, 1), warm);
    cr_assert(lut_waveform_set_value(cold, "vsh1", 14, NULL));

    g_autoptr(GBytes) image = lut_image_build(project);
    cr_assert_eq(g_bytes_get_size(image), 5832);
    g_autoptr(LutProject) parsed = lut_image_parse(lut_project_get_chip(project), image, NULL);
    double low = 0, high = 0, volts = 0;
    bool is_estimate = true;
    lut_waveform_get_range(lut_project_get_waveform(parsed, 0), &low, &high);
    cr_assert(lut_waveform_get_value(lut_project_get_waveform(parsed, 0), "vsh1", &volts, &is_estimate, NULL));
    cr_assert(low == -5 && high == 12.5 && volts == 14 && !is_estimate);
    cr_assert_not(lut_waveform_get_value(cold, "volume", &volts, NULL, NULL));

    cr_assert(lut_waveform_set_mode(warm, 2, NULL) && !lut_waveform_set_mode(warm, 3, NULL));
    cr_assert_eq(lut_project_select(project, 13, 2), warm);
    cr_assert(lut_dump_verify(project, image, NULL));
    lut_project_remove_waveform(project, cold);
    g_autoptr(GError) error = NULL;
    cr_assert_not(lut_dump_verify(project, image, &error));
    cr_assert_eq(error->code, LUT_ERROR_MISMATCH);
    cr_assert_eq(lut_waveform_get_slot(warm), 1);
}

Test(public, a_dump_has_a_crc_and_must_have_the_chips_length)
{
    g_autoptr(GBytes) blank = g_bytes_new_take(g_malloc0(1975), 1975), stub = g_bytes_new("", 1);
    uint16_t crc = 1;
    /* Python: binascii.crc_hqx(bytes(1975), 0xFFFF), and with 0. */
    cr_assert(lut_dump_compute_crc(test_chip("ssd1619a"), blank, NULL, &crc, NULL) && crc == 0x0437);
    cr_assert(lut_dump_compute_crc(test_chip("ssd1619a"), blank, "XMODEM", &crc, NULL) && crc == 0);
    cr_assert_not(lut_dump_compute_crc(test_chip("ssd1619a"), stub, NULL, &crc, NULL));
    cr_assert_null(lut_image_parse(test_chip("ssd1680"), blank, NULL));
}

Test(public, a_finding_has_a_place_and_balancing_removes_it)
{
    g_autoptr(LutProject) project = lut_project_new(test_chip("ssd1619a"));
    LutWaveform *waveform = add_push(project, "push");
    g_autoptr(GPtrArray) findings = lut_project_check(project);
    int32_t slot = -1, row = -1;
    for (uint32_t i = 0; i < findings->len; i++)
        if (g_str_equal(lut_finding_get_rule(findings->pdata[i]), "dc-balance")) {
            cr_assert_eq(lut_finding_get_severity(findings->pdata[i]), LUT_SEVERITY_WARNING);
            assert_contains(lut_finding_get_message(findings->pdata[i]), "push");
            lut_finding_get_place(findings->pdata[i], &slot, &row, NULL, NULL);
        }
    cr_assert(slot == 0 && row == 0);
    cr_assert(lut_waveform_balance(waveform, NULL) && lut_waveform_is_balanced(waveform));
    const double seconds = lut_waveform_get_seconds(waveform);
    cr_assert(lut_waveform_scale(waveform, 2, NULL));
    cr_assert_float_eq(lut_waveform_get_seconds(waveform), 2 * seconds, 1e-9);
}

Test(public, every_listed_chip_gives_the_geometry_of_each_row)
{
    for (const char *const *id = lut_chip_list_ids(); *id != NULL; id++) {
        g_autoptr(LutProject) project = lut_project_new(test_chip(*id));
        const LutWaveform *waveform = lut_project_add_waveform(project, "w", LUT_ANY_SLOT, NULL);
        const uint32_t rows = lut_waveform_count_rows(waveform);
        cr_assert(lut_waveform_get_row_name(waveform, rows - 1) != NULL &&
                  lut_waveform_get_row_name(waveform, rows) == NULL);
        cr_assert(lut_waveform_count_groups(waveform, rows) == 0 && lut_waveform_count_phases(waveform, rows) == 0);
        if (g_str_equal(*id, "ssd1680"))
            cr_assert(rows == 5 && lut_waveform_count_groups(waveform, 4) == 12 &&
                      lut_waveform_count_phases(waveform, 4) == 4);
    }
}

static LutProject *import_exported(const char *chip, GError **error)
{
    test_expect(0, "epdlut new --chip %s -o %s.json && epdlut export %s.json --format bin --what lut -o %s.bin", chip,
                chip, chip, chip);
    g_autofree char *path = g_strconcat(chip, ".bin", NULL);
    g_autoptr(GMappedFile) file = g_mapped_file_new(path, false, NULL);
    g_autoptr(GBytes) data = g_mapped_file_get_bytes(file);
    return lut_import_bytes(data, "memory", NULL, NULL, error);
}

Test(public, an_import_from_memory_finds_the_chip_or_names_those_that_fit)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(LutProject) project = import_exported("ssd1680", &error);
    assert_ok(project, error);
    cr_assert_str_eq(lut_chip_get_name(lut_project_get_chip(project)), "SSD1680");
    cr_assert_null(import_exported("ssd1607", &error));
    assert_contains(error->message, "il3829");
}

/* The SSD1680A's datasheet, with 15 Hz for code 0. Only code 2 has been measured on an SSD1680. */
Test(public, the_ssd1680_has_16_frame_rates_of_which_only_code_2_is_no_estimate)
{
    static const double hertz[] = {15,  25,   50,   75,   100,   125,   150,   175,
                                   200, 37.5, 62.5, 87.5, 112.5, 137.5, 162.5, 187.5};
    g_autoptr(LutProject) project = lut_project_new(test_chip("ssd1680"));
    LutWaveform *waveform = add_push(project, "push");
    for (uint32_t code = 0; code < G_N_ELEMENTS(hertz); code++) {
        cr_assert(lut_waveform_set_cell(waveform, LUT_CELL_RATE, 0, 0, 0, code, NULL));
        cr_assert_float_eq(lut_waveform_get_seconds(waveform), 10 / hertz[code], 1e-9);
        g_autoptr(GPtrArray) findings = lut_project_check(project);
        bool is_estimate = false;
        for (uint32_t i = 0; i < findings->len; i++)
            is_estimate |= g_str_equal(lut_finding_get_rule(findings->pdata[i]), "duration-estimated");
        cr_assert_eq(is_estimate, code != 2, "code %u", code);
    }
}
