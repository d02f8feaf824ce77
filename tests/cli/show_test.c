/* The figures here are worked out by hand from the datasheets' layouts. */
#include "support/support.h"

#include <json_pointer.h>

TestSuite(show, .init = test_enter_scratch);

static void import(const char *chip, const uint8_t *bytes, size_t length)
{
    test_write("t.bin", bytes, length);
    test_expect(0, "epdlut import t.bin -c %s -o p.json --overwrite", chip);
}

static json_object *show_json(const char *flags)
{
    g_autoptr(TestRun) run = test_run("epdlut show p.json --json %s", flags);
    cr_assert_eq(run->status, 0, "%s", run->err);
    json_object *root = json_tokener_parse(run->out);
    cr_assert_not_null(root, "not JSON: %s", run->out);
    return root;
}

static json_object *first_waveform_member(json_object *root, const char *path)
{
    json_object *value = NULL;
    cr_assert_eq(json_pointer_getf(root, &value, "/waveforms/0/%s", path), 0, "no %s", path);
    return value;
}

static void assert_figure(json_object *root, const char *path, double expected)
{
    const double actual = json_object_get_double(first_waveform_member(root, path));
    cr_assert_float_eq(actual, expected, 1e-5, "%s is %f, not %f", path, actual, expected);
}

static void assert_member(json_object *root, const char *path, const char *expected)
{
    cr_assert_str_eq(json_object_to_json_string_ext(first_waveform_member(root, path), JSON_C_TO_STRING_PLAIN),
                     expected);
}

Test(show, ssd1680_repeats_run_once_more_than_their_value)
{
    /* ((10 + 4) x 2 + 3) x 3 frames at 50 Hz. */
    import("ssd1680", (const uint8_t[153]){[0] = 0x60, [24] = 0xC0, [60] = 10, 4, 1, 3, 0, 0, 2, [144] = 0x20}, 153);
    g_autoptr(json_object) root = show_json("");
    assert_figure(root, "frames", 93);
    assert_figure(root, "duration_ms", 1860);
    assert_member(root, "duration_estimated", "false");
    assert_member(root, "rows/0/frames_by_level", "[9,60,24,0]");
    assert_figure(root, "rows/0/net_volt_seconds", (60 - 24) * 15 * 0.02);
    assert_figure(root, "rows/2/net_volt_seconds", 60 * 5 * 0.02);
    assert_member(root, "fields/vsh1/assumed", "true");
    assert_contains(test_expect(0, "epdlut show p.json"), "93 frames, 1.86 s");
    test_expect(0, "sed -i 's/\"rate\": 50/\"rate\": 25/' p.json");
    assert_contains(test_expect(0, "epdlut show p.json"), "93 frames, about 3.72 s");
    assert_contains(test_expect(0, "epdlut show p.json --json"), "\"duration_estimated\": true");
}

Test(show, ssd1619a_net_drive_subtracts_the_vcom_row)
{
    /* (5 + 2) x 2 frames of (300 + 44) lines of 58 us. */
    import("ssd1619a",
           (const uint8_t[76]){[0] = 0x40, [28] = 0x20, [35] = 5, 2, 0, 0, 1, [70] = 0x15, 0x41, 0xA8, 0x32, 44, 10},
           76);
    g_autoptr(json_object) root = show_json("");
    assert_figure(root, "duration_ms", 14 * 19.952);
    assert_member(root, "rows/0/frames_by_level", "[4,10,0,0]");
    assert_member(root, "rows/4/frames_by_level", "[10,0,4,0]");
    assert_figure(root, "rows/0/net_volt_seconds", (10 + 4) * 15 * 0.019952);
    assert_member(root, "fields/vsl/value", "-15");
}

Test(show, ssd1607_has_the_even_phase_in_the_low_nibble)
{
    /* 3 + 5 frames at the 50 Hz that is assumed where a LUT does not set the rate. */
    import("ssd1607", (const uint8_t[30]){0x18, 0x04, [20] = 0x53}, 30);
    g_autoptr(json_object) root = show_json("");
    assert_figure(root, "duration_ms", 160);
    assert_member(root, "rows/1/frames_by_level", "[0,5,3,0]");
    assert_figure(root, "rows/1/net_volt_seconds", (5 - 3) * 15 * 0.02);
}

Test(show, uc8253_rows_have_their_own_timing_and_repeats_run_their_value)
{
    /* VCOM has 10 frames; WW has ((5 + 3) x 3 + 2) x 2, at 50 Hz. */
    import("uc8253-kw", (const uint8_t[210]){1, 10, 0, 0, 0, 1, 1, [42] = 2, 0x45, 0x83, 0x02, 0, 3, 1}, 210);
    g_autoptr(json_object) root = show_json("");
    assert_figure(root, "frames", 52);
    assert_figure(root, "duration_ms", 1040);
    assert_member(root, "rows/0/frames_by_level", "[10,0,0,0]");
    assert_member(root, "rows/1/frames_by_level", "[4,30,18,0]");
    assert_figure(root, "rows/1/net_volt_seconds", (30 - 18) * 15 * 0.02);
}

Test(show, the_plot_draws_each_level_at_its_height_and_time)
{
    /* A column is a frame: 4 at VSH1, 4 at VSL, 56 at ground. */
    import("ssd1680", (const uint8_t[153]){[0] = 0x60, [60] = 4, 4, 0, 56, [144] = 0x20}, 153);
    assert_contains(test_expect(0, "epdlut show p.json"), "  vsh1   ~+15 V ────┐\n"
                                                          "  gnd       0 V     │   ┌──────");
    assert_contains(test_expect(0, "epdlut show p.json"), "  vsl    ~-15 V     └───┘\n");
}

Test(show, a_rest_too_brief_to_draw_is_an_edge_but_a_brief_pulse_is_shaded)
{
    /* A column is four frames: 9 at VSH1, 1 at ground, then VSL. */
    uint8_t bytes[153] = {[0] = 0x48, [60] = 9, 1, 0, 246, [144] = 0x20};
    import("ssd1680", bytes, sizeof bytes);
    assert_contains(test_expect(0, "epdlut show p.json"), "~+15 V ──┐\n");
    bytes[0] = 0x44;
    import("ssd1680", bytes, sizeof bytes);
    assert_contains(test_expect(0, "epdlut show p.json"), "~+15 V ──▒──");
}

Test(show, every_count_at_its_maximum_is_summed_and_drawn_in_80_columns)
{
    uint8_t bytes[159];
    memset(bytes, 0xFF, sizeof bytes);
    memset(bytes, 0x66, 60);
    import("ssd1680", bytes, sizeof bytes);
    g_autoptr(json_object) root = show_json("");
    assert_figure(root, "frames", 12.0 * 256 * 256 * 4 * 255);
    assert_member(root, "fields/vsh1/value", "null");

    const char *page = test_expect(0, "epdlut show p.json");
    assert_contains(page, "▒▒▒▒");
    assert_contains(page, "undocumented");
    g_auto(GStrv) lines = g_strsplit(page, "\n", -1);
    for (char **line = lines; *line != NULL; line++)
        cr_assert_leq(g_utf8_strlen(*line, -1), 80, "too wide: %s", *line);
}

static void assert_picks(const char *flags, const char *name)
{
    g_autoptr(json_object) root = show_json(flags);
    cr_assert_eq(json_object_array_length(json_object_object_get(root, "waveforms")), name != NULL, "%s", flags);
    if (name != NULL)
        cr_assert_str_eq(json_object_get_string(first_waveform_member(root, "name")), name);
}

Test(show, temperature_leaves_what_the_chip_would_pick)
{
    test_write("t.bin", (const uint8_t[153]){[60] = 1}, 153);
    test_expect(0, "epdlut import t.bin -c ssd1680 -o p.json --name fast --mode 2 --range 0:50");
    assert_picks("--temperature 20", "fast");
    test_expect(0, "epdlut import t.bin --into p.json --name cold --range -20:5 &&"
                   " epdlut import t.bin --into p.json --name warm --range 5:40");
    assert_picks("--temperature -19", "cold");
    assert_picks("--temperature 5", "cold");
    assert_picks("--temperature 5.5", "warm");
    assert_picks("--temperature 20 --mode 2", "fast");
    assert_picks("--temperature -20", NULL);
    assert_picks("--mode 2", "fast");
    assert_picks("--waveform 2", "warm");
    assert_contains(test_expect(0, "epdlut show p.json --temperature 45"), "would pick no waveform");
    assert_contains(test_expect(2, "epdlut show p.json --temperature warm"), "--temperature");
    assert_contains(test_expect(2, "epdlut show p.json --temperature 300"), "outside");
    assert_contains(test_expect(2, "epdlut show p.json --waveform hot"), "warm");
}

Test(show, a_name_cannot_send_escapes_to_the_terminal)
{
    test_write("t.bin", (const uint8_t[30]){0}, 30);
    cr_assert_null(strchr(test_expect(0, "epdlut import t.bin -c ssd1607 -o p.json --name 'a\033[2J'"), '\033'));
    assert_contains(test_expect(0, "epdlut show p.json"), "a\\x1B[2J");
}
