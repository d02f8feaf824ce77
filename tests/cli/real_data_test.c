/* Vendors' tables and factories' dumps, against the figures that their sources and their owners give. */
#include "support/support.h"

TestSuite(real_data, .init = test_enter_scratch);

static json_object *show(const char *project)
{
    g_autoptr(TestRun) run = test_run("epdlut show %s --json", project);
    cr_assert_eq(run->status, 0, "%s", run->err);
    return json_tokener_parse(run->out);
}

G_GNUC_PRINTF(2, 3) static double number_at(json_object *root, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *pointer = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    json_object *value = NULL;
    cr_assert(json_pointer_get(root, pointer, &value) == 0, "no %s", pointer);
    return json_object_get_double(value);
}

static const char *text_of(json_object *entry, const char *key)
{
    return json_object_get_string(json_object_object_get(entry, key));
}

static void append_array(GString *source, const char *name, const char *hex)
{
    g_autoptr(GBytes) bytes = lut_hex_parse(hex);
    g_autofree char *list = lut_hex_format(g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes), ", 0x");
    g_string_append_printf(source, "const uint8_t lut_%s[] = {0x%s};\n", name, list);
}

/* Writes the table as a driver would hold it, and imports it to p.lut.json. */
static const char *import(json_object *entry, const char *chip, int status)
{
    g_autoptr(GString) source = g_string_new(NULL);
    json_object *set = json_object_object_get(entry, "tables");
    if (set == NULL) {
        append_array(source, "table", text_of(entry, "bytes"));
    } else {
        json_object_object_foreach(set, command, hex) append_array(source, command, json_object_get_string(hex));
    }
    test_write_text("driver.c", source->str);
    const bool is_kw = g_strcmp0(text_of(entry, "mode"), "kw") == 0;
    return test_expect(status, "epdlut import driver.c --chip %s%s --overwrite -o p.lut.json", chip,
                       is_kw ? "-kw" : "");
}

/* What goes out again may be padded with zeros, or lack bytes that the chip has no room for. */
static void assert_sent_again(const LutWaveform *waveform, json_object *set, const char *id)
{
    for (uint32_t i = 0; i < waveform->chip->register_count; i++) {
        const LutRegister *reg = &waveform->chip->registers[i];
        g_autofree char *command = g_strdup_printf("%02x", reg->command);
        if (!reg->is_table || text_of(set, command) == NULL)
            continue;
        g_autoptr(GBytes) given = lut_hex_parse(text_of(set, command));
        uint8_t sent[LUT_MAX_SETTING] = {0}, expected[LUT_MAX_SETTING] = {0};
        memcpy(expected, g_bytes_get_data(given, NULL), g_bytes_get_size(given));
        lut_waveform_get_register(waveform, reg, sent);
        cr_expect_arr_eq(sent, expected, MAX(reg->length, g_bytes_get_size(given)), "%s, %sh", id, command);
    }
}

static void go_round(json_object *entry, const char *chip)
{
    const char *id = text_of(entry, "id");
    import(entry, chip, 0);
    test_expect(0, "epdlut check p.lut.json # %s", id);
    test_expect(0, "epdlut export p.lut.json --format bin --what setting -o a.bin");
    test_expect(0, "epdlut export p.lut.json --format c -o p.h && cc -Wall -Werror -fsyntax-only -x c p.h");
    g_autoptr(LutProject) project = lut_project_load("p.lut.json", NULL, NULL);
    const LutWaveform *waveform = lut_project_get_waveform(project, 0);
    if (text_of(entry, "bytes") == NULL) {
        assert_sent_again(waveform, json_object_object_get(entry, "tables"), id);
        return;
    }
    g_autoptr(GBytes) given = lut_hex_parse(text_of(entry, "bytes"));
    g_autoptr(GBytes) exported = test_read("a.bin");
    const size_t length = g_str_equal(chip, "il3895") ? 29 : g_bytes_get_size(given);
    cr_expect_arr_eq(g_bytes_get_data(exported, NULL), g_bytes_get_data(given, NULL), length, "%s", id);
}

static void go_round_all(const char *file)
{
    g_autoptr(json_object) list = json_object_from_file(test_corpus_path(file));
    cr_assert_gt(json_object_array_length(list), 20);
    for (size_t i = 0; i < json_object_array_length(list); i++) {
        json_object *entry = json_object_array_get_idx(list, i);
        const char *layout = text_of(entry, "layout");
        if (text_of(entry, "malformed") != NULL)
            assert_contains(import(entry, layout, 2), "105");
        else if (!g_str_has_prefix(layout, "foreign"))
            go_round(entry, layout);
    }
}

Test(real_data, every_solomon_table_imports_at_its_length_and_exports_unchanged)
{
    go_round_all("tables-solomon.json");
}

Test(real_data, every_ultrachip_set_imports_at_its_lengths_and_is_sent_unchanged)
{
    go_round_all("tables-ultrachip.json");
}

Test(real_data, the_tables_that_look_like_an_ssd1607s_or_a_uc8253s_have_their_own_chips)
{
    for (const TestTable *table = test_corpus(); table->id != NULL; table++)
        if (g_str_has_prefix(table->layout, "foreign"))
            go_round(table->entry, strstr(table->layout, "il3895") != NULL ? "il3895" : "uc8179-kw");
}

static json_object *show_table(const char *id)
{
    for (const char *const *file = LUT_KEYS("tables-solomon.json", "tables-ultrachip.json"); *file != NULL; file++) {
        g_autoptr(json_object) list = json_object_from_file(test_corpus_path(*file));
        for (size_t i = 0; i < json_object_array_length(list); i++) {
            json_object *entry = json_object_array_get_idx(list, i);
            if (g_str_equal(text_of(entry, "id"), id)) {
                import(entry, text_of(entry, "layout"), 0);
                /* The SSD1675B's frame time depends on the gates, and its table is for a panel of 250. */
                test_expect(0, "sed -i 's/\"height\": 296/\"height\": 250/' p.lut.json");
                return show("p.lut.json");
            }
        }
    }
    cr_assert_fail("no table %s", id);
    return NULL;
}

Test(real_data, tables_have_the_frames_and_net_drive_that_are_known_for_them)
{
    static const struct {
        const char *id;
        int frames, first_row, nets[4]; /* frames at the positive rail, less those at the negative one */
    } known[] = {
        {"ws-4in2-full", 94, 1, {0}},
        {"ws-7in5v2-fast", 100, 1, {0}},
        {"pimoroni-badger-turbo", 26, 1, {-10, -10, 10, 10}},
        {"xteink-x3-full", 62, 1, {0, -24, 24, 0}},
        {"ada-ssd1675b-full", 180, 0, {0}},
        {"ws-3in7-full", 38, 0, {0, -8, 6, -2}},
        {"ws-5in79-gray4", 84, 1, {0}},
        {"ws-2in7-full", 152, -1, {0}},
        {"ws-2in7b-red", 1157, -1, {0}},
        {"ws-12in48b-red", 671, -1, {0}},
        {"ws-2in13d-full", 203, -1, {0}},
        {"pimoroni-badger-default", 1630, -1, {0}},
        {"ws-2in13-il3895-full", 241, -1, {0}},
        {"ws-2in13-il3895-partial", 16, -1, {0}},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(known); i++) {
        g_autoptr(json_object) shown = show_table(known[i].id);
        cr_expect_eq(number_at(shown, "/waveforms/0/frames"), known[i].frames, "%s", known[i].id);
        for (int j = 0; known[i].first_row >= 0 && j < 4; j++) {
            const int row = known[i].first_row + j;
            const double net = number_at(shown, "/waveforms/0/rows/%d/frames_by_level/1", row) -
                               number_at(shown, "/waveforms/0/rows/%d/frames_by_level/2", row);
            cr_expect_eq(net, known[i].nets[j], "%s, row %d: %g", known[i].id, row, net);
        }
    }
}

Test(real_data, durations_agree_with_measured_ones_once_the_rails_have_had_their_time)
{
    static const struct {
        const char *id;
        double rails_ms, measured_ms;
    } timed[] = {{"ada-ssd1675b-full", 230, 3820}, {"ws-3in7-full", 221, 980}, {"ws-3in7-partial", 221, 781}};
    for (size_t i = 0; i < G_N_ELEMENTS(timed); i++) {
        g_autoptr(json_object) shown = show_table(timed[i].id);
        const double computed = number_at(shown, "/waveforms/0/duration_ms") + timed[i].rails_ms;
        cr_expect_float_eq(computed, timed[i].measured_ms, timed[i].measured_ms / 100, "%s: %g", timed[i].id, computed);
    }
}

static void assert_dump(const char *file, const char *chip, const char *bin, const char *highs, const char *frames)
{
    g_auto(GStrv) boundaries = g_strsplit(highs, " ", -1);
    g_auto(GStrv) lengths = g_strsplit(frames, " ", -1);
    test_expect(0, "epdlut import '%s/%s' --chip %s --overwrite -o p.lut.json", test_corpus_path("dumps"), file, chip);
    test_expect(0, "epdlut export p.lut.json --format bin --what otp | cmp - '%s/%s'", test_corpus_path("dumps"), bin);
    g_autoptr(json_object) shown = show("p.lut.json");
    cr_assert_eq(json_object_array_length(json_object_object_get(shown, "waveforms")), g_strv_length(lengths));
    for (int i = 0; lengths[i] != NULL; i++) {
        double in_vcom_row = 0;
        for (int level = 0; level < 4; level++)
            in_vcom_row += number_at(shown, "/waveforms/%d/rows/0/frames_by_level/%d", i, level);
        cr_expect_eq(in_vcom_row, g_ascii_strtod(lengths[i], NULL), "%s, slot %d", file, i);
        if (lengths[i + 1] != NULL)
            cr_expect_eq(number_at(shown, "/waveforms/%d/range/1", i), g_ascii_strtod(boundaries[i], NULL));
    }
}

Test(real_data, factory_dumps_decode_and_come_back_byte_for_byte)
{
    assert_dump("uc8176-bw.bin", "uc8176", "uc8176-bw.bin", "0 5 10 20 30 40 50", "400 400 250 230 190 150 146 146");
    assert_dump("uc8176-bwr.bin", "uc8176", "uc8176-bwr.bin", "5 10 15 20 25 30 35 40",
                "1921 1868 1827 1602 1435 1371 1357 1343 1343");
    for (const char *const *file = LUT_KEYS("uc8179-hink-e0583a51.txt", "uc8179-hink-e0583a51.bin"); *file; file++)
        assert_dump(*file, "uc8179", "uc8179-hink-e0583a51.bin", "5 10 15 20 30 80 90", "45 43 36 35 29 34 78 136");

    /* Its owner's times, in which BUSY outlasts the table by 6 frames. */
    static const double measured[] = {1021, 980, 837, 817, 579, 575};
    g_autoptr(json_object) shown = show("p.lut.json");
    for (size_t i = 0; i < G_N_ELEMENTS(measured); i++) {
        const double frames = number_at(shown, "/waveforms/%zu/frames", i);
        cr_expect_float_eq(number_at(shown, "/waveforms/%zu/duration_ms", i) * (frames + 6) / frames, measured[i], 5);
    }
}

Test(real_data, scrambled_dumps_are_refused_as_damaged)
{
    for (const char *const *file = LUT_KEYS("uc8176-bw.txt", "uc8176-bwr.txt"); *file != NULL; file++)
        assert_contains(
            test_expect(2, "epdlut import '%s/%s' -c uc8176 -o p.lut.json", test_corpus_path("dumps"), *file),
            "damaged");
}

Test(real_data, a_factory_setting_of_an_ssd1683_lasts_as_long_as_its_owner_counted)
{
    test_expect(0, "epdlut import '%s' -c ssd1683 -o p.lut.json",
                test_corpus_path("dumps/ssd1683-hink-420-setting.bin"));
    g_autoptr(json_object) shown = show("p.lut.json");
    cr_expect_eq(number_at(shown, "/waveforms/0/frames"), 994);
    cr_expect_float_eq(number_at(shown, "/waveforms/0/duration_ms"), 19880, 1);
}
