#include "base/json.h"
#include "support/support.h"

#define TEN_ZEROS "0, 0, 0, 0, 0, 0, 0, 0, 0, 0,"

static void set_up(void)
{
    test_enter_scratch();
    test_write_text("epd.c", "const uint8_t lut_full[30] = {0x66, 0x99," TEN_ZEROS "0, 0, 0, 0, 0, 0, 0, 0, 0x35};\n"
                             "const uint8_t lut_fast[31] = {0x32, 0x18," TEN_ZEROS "0, 0, 0, 0, 0, 0, 0, 0, 0, 3};\n"
                             "const uint8_t lut_short[] = {1, 2, 3};\n"
                             "const uint8_t gImage[30] = {0xFF};\n");
}

TestSuite(import_source, .init = set_up);

Test(import_source, the_list_has_the_sound_tables_and_tells_of_the_others)
{
    g_autoptr(TestRun) run = test_run("epdlut import epd.c --list --json");
    cr_assert_eq(run->status, 0);
    assert_contains(run->err, "epd.c:3: lut_short: 3 bytes fit no built-in chip");
    cr_assert_null(strstr(run->err, "gImage"));
    g_autoptr(json_object) root = json_tokener_parse(run->out);
    json_object *tables = json_object_object_get(root, "tables");
    cr_assert_eq(json_object_array_length(tables), 2);
    json_object *fast = json_object_array_get_idx(tables, 1);
    cr_assert_str_eq(json_object_get_string(json_object_object_get(fast, "name")), "lut_fast");
    cr_assert_eq(json_object_get_int(json_object_object_get(fast, "line")), 2);
    cr_assert_str_eq(json_object_get_string(json_object_object_get(fast, "bytes")),
                     "180000000000000000000000000000000000000003000000000000000000");
    cr_assert_str_eq(json_object_get_string(json_object_object_get(fast, "chips")),
                     "[ \"ssd1607\", \"il3829\", \"ssd1608\", \"il3820\", \"il3895\", \"ssd1673\" ]");
    cr_assert_null(strstr(test_expect(0, "epdlut import epd.c --list -c ssd1680"), "lut_full"));
}

Test(import_source, a_choice_is_needed_and_names_the_waveform)
{
    assert_contains(test_expect(2, "epdlut import epd.c -c ssd1607 -o p.json"), "lut_fast (line 2)");
    assert_contains(test_expect(0, "epdlut import epd.c --name lut_full -o guess.json"),
                    "it may as well be IL3829, SSD1608 or IL3820");
    assert_contains(test_expect(2, "epdlut import epd.c -c ssd1607 --line 3 -o p.json"), "a LUT is 30 bytes");
    test_expect(1, "test -e p.json");
    test_expect(
        0, "epdlut import epd.c -c ssd1607 --name lut_full -o p.json && epdlut import epd.c --line 2 --into p.json");
    assert_contains(test_expect(0, "epdlut show p.json"), "lut_fast");
}

Test(import_source, flags_that_would_be_ignored_are_refused)
{
    for (const char *const *flags =
             LUT_KEYS("--list -o p.json", "--json -c ssd1607 --line 1 -o p.json", "--line 0 -c ssd1607 -o p.json",
                      "--line 1 --assign 20=lut_full -c ssd1607 -o p.json");
         *flags != NULL; flags++)
        test_expect(2, "epdlut import epd.c %s", *flags);
    test_expect(1, "test -e p.json");
}

Test(import_source, another_controllers_table_imports_with_a_warning)
{
    test_write("t.bin", (const uint8_t[30]){0x18, [16] = 0x0C, 1}, 30);
    assert_contains(test_expect(0, "epdlut import t.bin --list"), "a LUT of il3895");
    assert_contains(test_expect(0, "epdlut import t.bin --list -c ssd1607"), "a table for another controller");
    g_autoptr(TestRun) run = test_run("epdlut import t.bin -c ssd1607 -o p.json");
    cr_assert_eq(run->status, 0);
    assert_contains(run->err, "warning: it looks like a table for another controller, such as the IL3895");
}

Test(import_source, an_exported_header_comes_back_with_its_rails)
{
    for (const char *const *id = lut_chip_list_ids(); *id != NULL; id++) {
        test_expect(
            0,
            "rm -f *.json; epdlut new -c %s -o p.json && epdlut export p.json --format bin --what setting -o - |"
            " epdlut import - -c %s --vcom -1.5 --name 'red lut' -o q.json",
            *id, *id);
        test_expect(0, "epdlut export q.json --format c -o - | epdlut import - -c %s -o r.json", *id);
        g_autoptr(LutProject) before = lut_project_load("q.json", NULL, NULL);
        g_autoptr(LutProject) after = lut_project_load("r.json", NULL, NULL);
        const LutWaveform *first = lut_project_get_waveform(before, 0), *second = lut_project_get_waveform(after, 0);
        cr_assert_arr_eq(first->setting, second->setting, before->chip->setting_size, "%s", *id);
        cr_assert_arr_eq(before->panel.registers, after->panel.registers, LUT_PANEL_BYTES, "%s", *id);
        cr_assert_eq(second->assumed, 0, "%s", *id);
    }
}

Test(import_source, an_exported_setting_is_not_confused_with_the_slices_of_it)
{
    test_expect(0, "epdlut new -c ssd1680 -o p.json && epdlut export p.json --format bin --what setting -o p.bin");
    for (const char *const *format = LUT_KEYS("python", "rust"); *format != NULL; format++)
        test_expect(0,
                    "epdlut export p.json --format %s --what setting -o - | epdlut import - -c ssd1680 -o - | epdlut "
                    "export - --format bin --what setting -o - | cmp - p.bin",
                    *format);
}

Test(import_source, the_list_is_json_whatever_a_name_holds)
{
    test_write_text("d.py", "luts = {'a\"\xC3\xA9\t': [1] + [0] * 29}\n");
    g_autoptr(TestRun) run = test_run("epdlut import d.py --list --json");
    g_autoptr(json_object) root = json_tokener_parse(run->out);
    json_object *table = json_object_array_get_idx(json_object_object_get(root, "tables"), 0);
    cr_assert_str_eq(json_object_get_string(json_object_object_get(table, "name")), "a\"\xC3\xA9\t");
    test_expect(2, "epdlut import d.py --list --json > /dev/full");
}
