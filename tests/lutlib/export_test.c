/* Binary exports, the notes of an export, and prefixes. */
#include "export_bench.h"

TestSuite(export, .init = test_enter_scratch);

static char *export_notes(const LutProject *project, const char *format, LutWhat what)
{
    g_autoptr(GPtrArray) notes = lut_notes_new();
    g_autoptr(GBytes) data =
        lut_export_render(project, &(LutExportOptions){.format = format, .what = what}, notes, NULL);
    cr_assert_not_null(data);
    GString *text = g_string_new(NULL);
    for (guint i = 0; i < notes->len; i++)
        g_string_append_printf(text, "%s\n", ((const LutNote *)notes->pdata[i])->text);
    return g_string_free(text, FALSE);
}

Test(export, bin_gives_back_any_lut_or_setting)
{
    for (uint32_t i = 0; i < G_N_ELEMENTS(chips); i++) {
        uint8_t setting[LUT_MAX_SETTING];
        fill(setting, sizeof setting, i);
        g_autoptr(LutProject) project = test_project(chips[i].id, setting, chips[i].setting_size);
        g_autoptr(GBytes) whole = export_bytes(project, (LutExportOptions){.format = "bin", .what = LUT_WHAT_SETTING});
        cr_assert_eq(g_bytes_get_size(whole), chips[i].setting_size);
        cr_assert_arr_eq(g_bytes_get_data(whole, NULL), setting, chips[i].setting_size);

        cr_assert(lut_export_file(project, "bin", "lut.bin", NULL));
        g_autoptr(GBytes) lut = test_read("lut.bin");
        cr_assert_eq(g_bytes_get_size(lut), chips[i].lut_size);
        cr_assert_arr_eq(g_bytes_get_data(lut, NULL), setting + chips[i].lut_offset, chips[i].lut_size);
    }
}

Test(export, notes_tell_of_assumed_values_and_mode_bits_only_where_they_matter)
{
    g_autoptr(LutProject) project = lut_project_new(test_chip("ssd1680"));
    LutWaveform *waveform = add(project, "partial", 3, -2048, 2047);
    waveform->mode = 2;
    g_autofree char *lut = export_notes(project, "bin", LUT_WHAT_LUT);
    cr_assert(strstr(lut, "assumed") == NULL && strstr(lut, "mode 2 bit") == NULL, "%s", lut);
    g_autofree char *image = export_notes(project, "bin", LUT_WHAT_OTP);
    assert_contains(image, "the image holds assumed values");
    assert_contains(image, "VCOM");
    assert_contains(image, "mode 2 bit of slot 3");
    g_autofree char *header = export_notes(project, "c", LUT_WHAT_DEFAULT);
    assert_contains(header, "the loader leaves out");

    confirm_fields(waveform);
    g_autofree char *setting = export_notes(project, "c", LUT_WHAT_SETTING);
    cr_assert_null(strstr(setting, "assumed"), "%s", setting);
}

Test(export, a_project_without_waveforms_gives_an_image_and_nothing_else)
{
    g_autoptr(LutProject) project = lut_project_new(test_chip("ssd1619a"));
    g_autoptr(GError) error = NULL;
    cr_assert_not(lut_export_file(project, "c", "lut.h", &error));
    assert_contains(error->message, "no waveform");
    assert_contains(export_header(project, "image.h", (LutExportOptions){.what = LUT_WHAT_OTP}), "epd_otp[1975]");
}

Test(export, a_files_name_becomes_a_prefix)
{
    static const char *const cases[][2] = {{"boards/Panel A.lut.json", "panel_a"},
                                           {"2.13in.json", "epd_2_13in"},
                                           {"k\xC3\xA4lte.lut.json", "kalte"},
                                           {"\xFF.lut.json", "epd"},
                                           {"-", "epd"}};
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *prefix = lut_export_prefix_of(cases[i][0]);
        cr_assert_str_eq(prefix, cases[i][1]);
    }
}
