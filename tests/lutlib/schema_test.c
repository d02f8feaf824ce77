/* The JSON Schemas, judged by Python's jsonschema. */
#include "support/support.h"

#include "image/image.h"
#include "project/format.h"

TestSuite(schema, .init = test_enter_scratch);

/* `files` is a shell pattern, in which $SOURCE is the source tree. */
static const char *validate(int status, const char *schema, const char *files)
{
    g_setenv("SOURCE", test_source_path("."), TRUE);
    return test_expect(status,
                       "/usr/bin/python3 \"$SOURCE\"/tests/lutlib/validate.py \"$SOURCE\"/schemas/%s.schema.json %s",
                       schema, files);
}

/* Each change is a text in the valid `original`, and what replaces it. */
static void assert_each_rejected(const char *schema, const char *original, const char *const changes[][2], size_t count)
{
    test_write_text("original.json", original);
    for (size_t i = 0; i < count; i++) {
        g_autoptr(GString) text = g_string_new(original);
        cr_assert_eq(g_string_replace(text, changes[i][0], changes[i][1], 1), 1, "no %s", changes[i][0]);
        g_autofree char *path = g_strdup_printf("broken-%zu.json", i);
        test_write_text(path, text->str);
    }
    const char *report = validate(1, schema, "original.json broken-*.json");
    cr_assert(g_str_has_prefix(report, "valid original.json\n"), "%s", report);
    for (size_t i = 0; i < count; i++) {
        g_autofree char *line = g_strdup_printf("invalid broken-%zu.json", i);
        assert_contains(report, line);
    }
}

Test(schema, every_sample_is_valid)
{
    validate(0, "project", "\"$SOURCE\"/samples/*.lut.json");
}

Test(schema, every_chip_description_is_valid)
{
    validate(0, "chip", "\"$SOURCE\"/schemas/chips/*.json");
}

static void save(const LutProject *project, const char *kind)
{
    g_autofree char *path = g_strdup_printf("%s-%s.lut.json", project->chip->id, kind);
    g_autoptr(GError) error = NULL;
    assert_ok(lut_project_save(project, path, &error), error);
}

Test(schema, whatever_is_saved_is_valid)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (const char *const *id = test_chip_ids(test_has_otp_map); *id != NULL; id++) {
        LutChip *chip = test_chip(*id);
        g_autofree uint8_t *noise = g_malloc(chip->otp.size);
        for (uint32_t i = 0; i < chip->otp.size; i++)
            noise[i] = (uint8_t)g_rand_int(random);
        if (chip->otp.banks > 1)
            noise[chip->otp.bank_size] = chip->otp.bank_marker;
        g_autoptr(LutProject) image = lut_image_decode(chip, noise);
        save(image, "image");

        g_autoptr(LutProject) lut = test_project(*id, noise, chip->lut_size);
        lut->description = g_strdup("text");
        lut->untuned = lut->has_crc = true;
        lut->crc = (LutCrc){.polynomial = 0x1235};
        save(lut, "lut");
        g_autoptr(LutProject) empty = lut_project_new(chip);
        save(empty, "empty");
    }
    validate(0, "project", "*.lut.json");
}

Test(schema, broken_projects_are_rejected_by_the_schema_and_by_the_reader)
{
    static const char original[] =
        "{\"format\": 1, \"chip\": \"ssd1680\", \"panel\": {\"width\": 122, \"ids\": {\"version\": \"01 02 03 04\"}},"
        " \"waveforms\": [{\"name\": \"a\", \"mode\": 2, \"rows\": \"greys\", \"range\": {\"low\": 5},"
        " \"rails\": {\"vsl\": {\"assumed\": -15}, \"vcom\": \"0x36\"},"
        " \"groups\": [{\"runs\": 2, \"phases\": [{\"frames\": 10, \"levels\": {\"lut0\": \"vsh1\"}}]}]}]}";
    static const char *const changes[][2] = {
        {"\"format\": 1", "\"format\": 2"},
        {"\"chip\": \"ssd1680\",", ""},
        {"panel", "pannel"},
        {"122", "0"},
        {"03 04", "03 0"},
        {"\"name\": \"a\",", ""},
        {"\"mode\": 2", "\"mode\": 3"},
        {"greys", "grays"},
        {"\"low\": 5", "\"low\": 5.1"},
        {"assumed", "guessed"},
        {"0x36", "0x136"},
        {"runs", "repeat"},
        {"\"frames\": 10", "\"frames\": 300"},
        {"levels", "level"},
        {"\"vsh1\"", "1"},
    };
    assert_each_rejected("project", original, changes, G_N_ELEMENTS(changes));
    g_autoptr(GError) error = NULL;
    g_autoptr(LutProject) project = lut_project_load("original.json", NULL, &error);
    assert_ok(project != NULL, error);
    for (size_t i = 0; i < G_N_ELEMENTS(changes); i++) {
        g_autofree char *path = g_strdup_printf("broken-%zu.json", i);
        cr_assert_null(lut_project_load(path, NULL, NULL), "%s", changes[i][1]);
    }
}

Test(schema, broken_chip_descriptions_are_rejected)
{
    static const char *const changes[][2] = {
        {"\"format\": 1", "\"format\": 2"},         {"\"sources\"", "\"sorces\""},
        {"\"groups\": 20", "\"groups\": \"many\""}, {"\"width\": 2", "\"wide\": 2"},
        {"\"inferred\"", "\"rumoured\""},           {"\"last-match\"", "\"best-match\""},
    };
    g_autofree char *original = test_read_text(test_source_path("schemas/chips/ssd1607.json"));
    assert_each_rejected("chip", original, changes, G_N_ELEMENTS(changes));
}
