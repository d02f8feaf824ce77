/* Files that the first release wrote. A failure here is mended in the code, never in the fixture. */
#include "base/json.h"
#include "project/format.h"
#include "support/support.h"

static const char *const chips[] = {"ssd1607", "il3829", "ssd1619a", "ssd1680", "uc8253", "uc8253-kw"};

static void copy_fixtures(void)
{
    test_enter_scratch();
    test_expect(0, "cp '%s'/* .", test_source_path("tests/fixtures/format-1"));
}

TestSuite(format_1, .init = copy_fixtures);

static json_object *parse(const char *text)
{
    json_object *value = json_tokener_parse(text);
    cr_assert_not_null(value, "not JSON: %s", text);
    return value;
}

/* A later release may add keys, but every old value must stay. */
static void assert_kept(json_object *old, json_object *now, const char *key)
{
    if (json_object_is_type(old, json_type_object)) {
        json_object_object_foreach(old, name, value)
        {
            assert_kept(value, json_object_object_get(now, name), name);
        }
    } else if (json_object_is_type(old, json_type_array)) {
        cr_assert(json_object_is_type(now, json_type_array), "\"%s\" is lost", key);
        cr_assert_eq(json_object_array_length(now), json_object_array_length(old), "\"%s\" changed its length", key);
        for (size_t i = 0; i < json_object_array_length(old); i++)
            assert_kept(json_object_array_get_idx(old, i), json_object_array_get_idx(now, i), key);
    } else if (g_str_equal(key, "rate") && g_str_equal(json_object_get_string(old), "0x0F")) {
        /* A raw code that has since gained a value is written as that value. The image shows that it is the same. */
        cr_assert_eq(json_object_get_double(now), 187.5);
    } else {
        cr_assert(json_object_equal(old, now), "\"%s\" was %s, and is %s", key, json_object_to_json_string(old),
                  json_object_to_json_string(now));
    }
}

static void assert_opens_whole(const char *path)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(LutProject) project = lut_project_load(path, NULL, &error);
    assert_ok(project != NULL, error);
    g_autofree char *old_text = test_read_text(path), *new_text = lut_project_print(project);
    g_autoptr(json_object) old = parse(old_text);
    g_autoptr(json_object) now = parse(new_text);
    /* These two are about the file, not the project. */
    json_object_object_del(old, "$schema");
    json_object_object_del(old, "format");
    assert_kept(old, now, path);
}

Test(format_1, each_project_opens_with_every_value_and_builds_the_same_image)
{
    for (size_t i = 0; i < G_N_ELEMENTS(chips); i++) {
        g_autofree char *path = g_strconcat(chips[i], ".lut.json", NULL);
        assert_opens_whole(path);
        test_expect(0, "epdlut export %s --format bin --what otp -o %s.bin", path, chips[i]);
    }
    test_expect(0, "sha256sum --strict --check images.sha256");
}

Test(format_1, a_chip_description_still_places_its_cells)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(LutChip) chip = lut_chip_load("chip.json", &error);
    assert_ok(chip != NULL, error);
    g_autoptr(LutProject) project = lut_project_new(chip);
    LutWaveform *waveform = lut_project_add_waveform(project, "test", 0, NULL);
    /* Each row has 7 groups of 6 bytes: four levels from the top bit down, four frame counts, and the runs. */
    assert_ok(lut_waveform_set_cell(waveform, LUT_CELL_LEVEL, 1, 2, 0, 2, &error), error);
    assert_ok(lut_waveform_set_cell(waveform, LUT_CELL_FRAMES, 1, 2, 3, 99, &error), error);
    size_t length = 0;
    const uint8_t *lut = lut_waveform_get_lut(waveform, &length);
    cr_assert(length == 126 && lut[42 + 12] == 0x80 && lut[42 + 12 + 4] == 99);
}

Test(format_1, a_virtual_module_keeps_its_waveforms_ids_and_vcom)
{
    test_expect(0, "epdlut verify --against burned.lut.json -p virtual:file=module.json");
    const char *probe = test_expect(0, "epdlut probe --chip ssd1619a -p virtual:file=module.json --json");
    assert_contains(probe, "\"version\": \"0102\"");
    assert_contains(probe, "\"user_id\": \"A0A1A2A3A4A5A6A7A8A9\"");
    assert_contains(probe, "\"volts\": -1.5");
}

Test(format_1, both_kinds_of_backup_open)
{
    test_expect(0, "epdlut verify --against burned.lut.json backup.bin");
    test_expect(0, "epdlut import backup.bin --chip ssd1619a -o restored.lut.json && "
                   "epdlut export restored.lut.json --format bin --what otp | cmp - backup.bin");
    assert_opens_whole("backup-swept.lut.json");
}

Test(format_1, the_log_is_added_to_and_the_same_burn_is_recorded_in_the_same_terms)
{
    test_expect(0, "mkdir -p state/epdlut && cp burns.jsonl state/epdlut && rm module.json && "
                   "epdlut program ws burned.lut.json -p virtual:file=module.json --yes --accept inferred");
    g_autofree char *old_log = test_read_text("burns.jsonl"), *log = test_read_text("state/epdlut/burns.jsonl");
    cr_assert(g_str_has_prefix(log, old_log));
    g_auto(GStrv) old_lines = g_strsplit(old_log, "\n", -1);
    g_auto(GStrv) new_lines = g_strsplit(log + strlen(old_log), "\n", -1);
    cr_assert_eq(g_strv_length(new_lines), 3);
    for (size_t i = 0; i < 2; i++) {
        g_autoptr(json_object) old = parse(old_lines[i]);
        g_autoptr(json_object) now = parse(new_lines[i]);
        for (const char *const *key = LUT_KEYS("time", "backup"); *key != NULL; key++) {
            cr_assert(json_object_is_type(json_object_object_get(now, *key), json_type_string));
            json_object_object_del(old, *key);
        }
        assert_kept(old, now, "record");
    }
}
