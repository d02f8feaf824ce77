#include "tables_text.h"

#define FULL "66 99 00*18 35 00*9"
#define FAST "18 00*19 03 00*9"
#define LONG "40 00*59 03 00*83 22*6 00*3"
#define ANY ((LutTableChoice){0})
#define NAMED(text) ((LutTableChoice){.name = (text)})

static LutProject *import(const LutTables *found, LutTableChoice choice, GPtrArray *notes)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(LutTable) table = lut_tables_choose(found, &choice, &error);
    assert_ok(table != NULL, error);
    LutProject *project = lut_import_project(found->chip, table, &(LutImportOptions){0}, notes, &error);
    assert_ok(project != NULL, error);
    return project;
}

/* -1 if it is only assumed. */
static int32_t code_of(const LutProject *project, const char *key)
{
    const LutWaveform *waveform = lut_project_get_waveform(project, 0);
    const LutField *field = lut_chip_field(project->chip, key);
    return lut_waveform_is_assumed(waveform, field) ? -1 : (int32_t)lut_waveform_get_code(waveform, field);
}

Test(tables, several_tables_need_a_name_or_a_line)
{
    g_autoptr(LutTables) found = text_search("d.c", "ssd1607", text_array("lut_a", FULL), text_array("lut_b", FAST));
    assert_contains(text_refusal(found, ANY),
                    "lut_b (line 2): 30 bytes, a LUT of ssd1607, il3829, ssd1608, il3820 or 2 more");
    assert_contains(text_refusal(found, NAMED("lut_c")), "no table is called \"lut_c\"");
    assert_contains(text_refusal(found, (LutTableChoice){.name = "lut_a", .line = 2}), "no table");
    assert_chooses(found, NAMED("lut_b"), FAST);
    assert_chooses(found, (LutTableChoice){.line = 1}, FULL);
}

Test(tables, equal_names_are_told_apart_by_scope)
{
    g_autoptr(LutTables) found = text_search("d.dts", "ssd1607", "/ { full { lut = [", text_hex(FULL),
                                             "]; };\npartial { lut = [", text_hex(FAST), "]; }; };");
    assert_contains(text_refusal(found, NAMED("lut")), "that stands for 2 tables");
    assert_chooses(found, NAMED("partial.lut"), FAST);
}

Test(tables, a_chip_leaves_out_the_tables_of_others)
{
    g_autoptr(LutTables) found = text_search("d.c", "ssd1680", text_array("lut_a", FULL), text_array("lut_b", LONG));
    cr_assert(found->tables->len == 1 && found->problems->len == 0);
    assert_chooses(found, ANY, LONG);
    assert_contains(text_refusal(found, NAMED("lut_a")), "d.c:1: lut_a: 30 bytes do not fit the SSD1680");
}

Test(tables, a_faulty_table_keeps_its_neighbour_from_being_picked)
{
    const char *const faults[][2] = {
        {text_array("lut_b", "18 00*26"), "d.c:2: lut_b: 27 bytes do not fit the SSD1607, where a LUT is 30"},
        {"const uint8_t lut_b[] = {T1, 2};\n", "T1"},
        {"const uint8_t lut_b[] = {0x100, 2};\n", "d.c:2"},
        {"const uint8_t lut_b[] = {1, 2,", "d.c:2"},
        {"const uint8_t quick[] = {1, 2,", "d.c:2"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(faults); i++) {
        g_autoptr(LutTables) found = text_search("d.c", "ssd1607", text_array("lut_a", FULL), faults[i][0]);
        cr_assert(found->tables->len == 1 && found->problems->len == 1, "%s", faults[i][0]);
        assert_contains(text_refusal(found, ANY), "it holds 2 tables");
        assert_contains(text_refusal(found, (LutTableChoice){.line = 2}), faults[i][1]);
        assert_chooses(found, NAMED("lut_a"), FULL);
    }
}

Test(tables, pictures_fonts_and_other_scripts_are_passed_over_unless_named)
{
    g_autoptr(LutTables) found = text_search(
        "d.c", NULL, text_array("gImage_logo", FULL), text_array("Font12_Table", LONG),
        text_array("cat", "FF*8000 00*192"),
        text_array("arrow", "00 00 01 80 03 C0 07 E0 0F F0 1F F8 03 C0 03 C0 03 C0 03 C0 03 C0 03 C0 00*8"),
        text_array("gamma_lut", "01*256"),
        text_array("panel", "12 00 FF 14 11 01 01 44 02 00 18 45 04 00*4 01 03 28 01 00 4E 01 00 4F 02 00 00 FE"),
        text_array("epd_init", FULL), text_array("quick", FAST));
    cr_assert(found->tables->len == 1 && found->problems->len == 0);
    cr_assert_str_eq(((const LutTable *)found->tables->pdata[0])->name, "quick");

    g_autoptr(LutTables) named = text_search("d.c", "ssd1607", text_array("logo", FULL), text_array("lut", FAST));
    assert_chooses(named, NAMED("logo"), FULL);
}

Test(tables, length_alone_does_not_pick_the_chip)
{
    g_autoptr(LutTables) found = text_search("d.c", NULL, text_array("lut", "00*153"));
    assert_contains(text_refusal(found, ANY), "could be a LUT of ssd1680");
}

Test(tables, a_clear_layout_that_chips_share_opens_as_a_guess)
{
    g_autoptr(LutTables) found = text_search("d.c", NULL, text_array("lut", LONG));
    g_autoptr(LutProject) project = import(found, ANY, NULL);
    cr_assert_str_eq(project->chip->id, "ssd1680");
    cr_assert(project->chip_is_guessed);
}

Test(tables, every_script_gives_its_rails)
{
    const char *const scripts[] = {
        text_array("init", "01 12 FF 02 03 17 9A 32 " LONG " 04 04 41 A8 32 02 2C 36 00"),
        text_array("init", "12 00 FF 14 03 01 17 32 99 " LONG " 04 03 41 A8 32 2C 01 36 FE"),
        text_array("init", "12 80 00 14 03 00 01 17 32 00 99 " LONG " 04 00 03 41 A8 32 2C 80 01 36 05"),
    };
    for (size_t i = 0; i < G_N_ELEMENTS(scripts); i++) {
        g_autoptr(LutTables) found = text_search("d.c", "ssd1680", scripts[i]);
        assert_chooses(found, ANY, LONG);
        g_autoptr(LutProject) project = import(found, ANY, NULL);
        cr_assert(code_of(project, "vgh") == 0x17 && code_of(project, "vsh2") == 0xA8);
        cr_assert(code_of(project, "vsl") == 0x32 && code_of(project, "vcom") == 0x36);
    }
}

Test(tables, a_script_that_announces_more_than_it_holds_is_refused)
{
    g_autoptr(LutTables) found = text_search("d.c", "ssd1680", "\n", text_array("init", "01 12 9A 32 40 00*124 00"));
    assert_contains(text_refusal(found, ANY), "d.c:2: init: as a bb_epaper script, it announces 153 bytes");
}

Test(tables, a_script_with_a_table_of_a_wrong_length_is_refused)
{
    g_autoptr(LutTables) found = text_search("d.c", "ssd1680", text_array("init", "32 E9 " LONG " 00*80 FE"));
    assert_contains(text_refusal(found, ANY), "233 bytes do not fit the SSD1680");
}

Test(tables, a_script_that_two_grammars_read_differently_is_refused)
{
    /* For bb_epaper, 1Fh counts 32h and a LUT. For CircuitPython it is a command with 50 bytes. */
    g_autoptr(LutTables) found =
        text_search("d.c", "ssd1607", text_array("both", "1F 32 " FULL " 36 44 00*18 32 1E " FAST " 01 02 07 00"));
    assert_contains(text_refusal(found, NAMED("both")), "it reads both as a bb_epaper script and as a CircuitPython");
}

Test(tables, two_tables_in_a_script_share_only_the_registers_that_do_not_change)
{
    g_autoptr(LutTables) found = text_search(
        "d.c", "ssd1607", text_array("init", "03 01 EA 2C 01 A8 32 1E " FULL " 2C 01 9B 32 1E " FAST " FE"));
    assert_contains(text_refusal(found, NAMED("init")), "init#2");
    assert_chooses(found, NAMED("init#2"), FAST);
    g_autoptr(LutProject) project = import(found, NAMED("init#1"), NULL);
    cr_assert(code_of(project, "vgh") == 0xE && code_of(project, "vcom") == -1);
}

Test(tables, devicetree_gives_its_rails_in_sibling_properties)
{
    g_autoptr(LutTables) found = text_search("d.overlay", "ssd1619a", "&spi { full { gdv = [15]; sdv = [41 a8 32];",
                                             "vcom = <0x26>; dummy-line = <0x30>; gate-line-width = <0x0a>; lut = [",
                                             text_hex("80 00*34 03 00*34"), "]; }; };");
    g_autoptr(LutProject) project = import(found, ANY, NULL);
    cr_assert_arr_eq(lut_project_get_waveform(project, 0)->setting + 70, "\x15\x41\xA8\x32\x30\x0A", 6);
    cr_assert_eq(code_of(project, "vcom"), 0x26);
}

Test(tables, a_script_does_not_change_the_vcom_of_a_project_that_has_one)
{
    g_autoptr(LutTables) first = text_search("a.c", "ssd1607", text_array("init", "2C 01 A8 32 1E " FULL " FE"));
    g_autoptr(LutTables) second = text_search("b.c", "ssd1607", text_array("init", "2C 01 9B 32 1E " FAST " FE"));
    g_autoptr(LutProject) project = import(first, ANY, NULL);
    g_autoptr(LutTable) table = lut_tables_choose(second, &ANY, NULL);
    cr_assert_not_null(lut_import_waveform(project, table, &(LutImportOptions){0}, NULL, NULL));
    cr_assert_eq(code_of(project, "vcom"), 0xA8);
}

/* The text before and after a C list of the bytes; "N" is their number plus `extra`. */
static const struct {
    const char *label, *before, *after;
    size_t extra, longest;
} forms[] = {
    {"d.c", "const unsigned char quick[N] PROGMEM =\n{", "};\nconst uint8_t pins[] = {1, 2};", 0, 255},
    {"d.cpp", "const uint8_t Epd::LUTDefault[] = {0x32, ", "};", 0, 255},
    {"d.py", "class Epd:\n    WF_FULL = [", "]\n", 0, 255},
    {"d.rs", "pub const LUT: [u8; N] = [", "];", 0, 255},
    {"d.go", "var lut = [...]byte{", "}", 0, 255},
    {"d.inc", "", "\n", 0, 255},
    {"d.c", "const uint8_t epd_init[] = {1, 0x12, 0xFF, N, 0x32, ", " 2, 0x3C, 5, 0};", 1, 254},
    {"d.c", "const uint8_t code[] = {0xFF, 20, 0x32, N, ", " 0x3C, 1, 5, 0xFE};", 0, 255},
    {"d.py", "START = bytes([0x12, 0x80, 20, 0x32, N, ", " 0x3C, 1, 5])", 0, 127},
    {"d.py", "START = bytes([0x12, 0x80, 0, 20, 0x32, 0, N, ", " 0x3C, 0, 1, 5])", 0, 255},
};

static void check_real_table(const TestTable *real, LutTables *taken)
{
    g_autoptr(LutTables) found = taken;
    if (real->malformed) {
        cr_assert_eq(found->tables->len, 0, "%s", real->id);
        return;
    }
    cr_assert_eq(found->tables->len, 1, "%s", real->id);
    assert_chooses(found, ANY, text_hex_of(real->bytes));
    const LutVerdict verdict = lut_tables_judge(found, found->candidates->pdata[0], NULL);
    cr_expect_not(lut_verdict_is_against(&verdict, found->chip), "%s", real->id);
}

Test(tables, every_real_table_is_found_in_every_form)
{
    for (const TestTable *real = test_corpus(); real->id != NULL; real++) {
        const size_t length = g_bytes_get_size(real->bytes);
        if (!g_str_has_prefix(real->layout, "ssd"))
            continue;
        const char *hex = text_hex_of(real->bytes);
        for (size_t i = 0; i < G_N_ELEMENTS(forms); i++) {
            g_autofree char *count = g_strdup_printf("%zu", length + forms[i].extra);
            g_autoptr(GString) before = g_string_new(forms[i].before);
            g_string_replace(before, "N", count, 0);
            if (length <= forms[i].longest)
                check_real_table(
                    real, text_search(forms[i].label, real->layout, before->str, text_list(hex), forms[i].after));
        }
        check_real_table(real, text_search("d.dts", real->layout, "/ { epd { lut-initial = [", hex, "]; }; };"));
        g_autoptr(GString) macros = g_string_new(text_list(hex));
        g_string_replace(macros, "0x", "U8X8_A(0x", 0);
        g_string_replace(macros, ",", "),", 0);
        check_real_table(real, text_search("d.c", real->layout, "static const uint8_t seq[] = {U8X8_C(0x32), ",
                                           macros->str, " U8X8_END()};"));
    }
}

/* Foreign sets of rows are among the tests of sets. */
Test(tables, every_real_table_of_another_controller_is_called_so)
{
    for (const TestTable *real = test_corpus(); real->id != NULL; real++) {
        if (!g_str_equal(real->layout, "foreign:il3895"))
            continue;
        const char *lead = g_bytes_get_size(real->bytes) == 29 ? "32 " : "";
        for (const char *const *before = LUT_KEYS("", lead); *before != NULL; before++) {
            g_autoptr(LutTables) found =
                text_search("d.c", NULL, text_array("lut", "%s%s", *before, text_hex_of(real->bytes)));
            const LutVerdict verdict = lut_tables_judge(found, found->candidates->pdata[0], NULL);
            g_autofree char *warning = lut_verdict_describe_other(&verdict, test_chip("ssd1607"));
            cr_expect(warning != NULL && strstr(warning, "IL3895") != NULL, "%s%s", *before, real->id);
        }
    }
}

Test(tables, a_lone_faulty_array_is_refused_with_its_line_and_cause_whatever_its_name)
{
    static const char *const cases[][2] = {
        {"uint8_t a[] = {0x66, 0x99, 0, 0, 0, 0, 0, 0};", "d.c:2: a: 8 bytes do not fit the SSD1607"},
        {"uint8_t data[] = {1, 2, 0x100};", "d.c:2: the value 256 (0x100) is above 255"},
        {"int table1[] = {1, 2, 3, 256};", "d.c:2: the value 256 (0x100) is above 255"},
        {"uint8_t a[] = {1, 2, FOO};", "d.c:2: \"FOO\" is not defined"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(LutTables) found = text_search("d.c", "ssd1607", "uint8_t pins[] = {1, 2};\n", cases[i][0]);
        assert_contains(text_refusal(found, ANY), cases[i][1]);
    }
}

Test(tables, an_unreadable_script_with_a_lut_command_is_told_of_beside_a_sound_table)
{
    static const char *const heads[] = {"RESET, 2, 0x2C, 0xA8, 31, 0x32,", "VCOM, 1, 0xA8, 0x32, 30,",
                                        "0x2C, 1, 0xA8, WRITE_LUT, 30,", "VCOM, 0, 1, 0xA8, 0x32, 0, 30,"};
    for (size_t i = 0; i < G_N_ELEMENTS(heads); i++) {
        g_autoptr(LutTables) found =
            text_search("d.c", "ssd1607", text_array("lut", FULL), "uint8_t epd_init[] = {", heads[i], text_list(FAST),
                        "0};\nuint8_t other_init[] = {RESET,",
                        text_list("02 11 03 02 2C A8 02 3A 1A 02 3B 08 03 4F 00 00 02 4E 00 00"), "};");
        cr_assert_eq(found->problems->len, 1, "%s", heads[i]);
        assert_contains(text_refusal(found, ANY), "epd_init (line 2): cannot be imported");
    }
}

Test(tables, an_unreadable_u8g2_script_with_a_lut_command_is_told_of)
{
    g_autoptr(GString) data = g_string_new(NULL);
    for (int i = 0; i < 30; i++)
        g_string_append(data, "U8X8_A(1),");
    g_autoptr(LutTables) found = text_search("d.c", NULL, text_array("lut", FULL),
                                             "uint8_t a_seq[] = {U8X8_CA(0x2C, VCOM), U8X8_C(0x32),", data->str, "};");
    assert_contains(text_refusal(found, ANY), "d.c:2: \"VCOM\" is not defined");
}

Test(tables, a_file_that_ends_too_soon_is_told_of_whatever_it_ends_in)
{
    static const char *const ends[] = {"uint8_t logo[] = {1, 2,", "uint8_t logo[] = {1, /* two", "/* the fast one"};
    for (size_t i = 0; i < G_N_ELEMENTS(ends); i++) {
        g_autoptr(LutTables) found = text_search("d.c", "ssd1607", text_array("lut", FULL), ends[i]);
        assert_contains(text_refusal(found, ANY), "never closed");
    }
    g_autoptr(LutTables) whole = text_search("cut off.c", "ssd1607", text_array("lut", FULL), "uint8_t logo[] = {X};");
    assert_chooses(whole, ANY, FULL);
}

Test(tables, arrays_of_a_fitting_length_are_offered_where_nothing_else_is)
{
    g_autoptr(LutTables) found = text_search("d.c", NULL, text_array("a", "03 07*29"), text_array("font", "03 07*29"),
                                             "int b[] = {", text_list(FULL), "};");
    cr_assert_eq(found->tables->len, 2);
    assert_contains(((LutTable *)found->tables->pdata[0])->remarks->pdata[0], "little but its length");
    g_autoptr(LutTables) beside = text_search("d.c", "ssd1607", text_array("a", "03 07*29"), text_array("lut", FULL));
    assert_chooses(beside, ANY, FULL);
}

Test(tables, a_long_table_is_found_under_a_name_that_suggests_a_script)
{
    g_autoptr(LutTables) found = text_search("d.c", "ssd1680", text_array("init_data", LONG));
    assert_chooses(found, ANY, LONG);
}

Test(tables, an_array_that_holds_just_the_command_is_no_rival)
{
    g_autoptr(LutTables) found = text_search("d.c", "ssd1607", text_array("WRITE_LUT", "32"), text_array("lut", FULL));
    assert_chooses(found, ANY, FULL);
}

Test(tables, a_command_byte_that_makes_up_for_a_missing_byte_is_warned_of)
{
    g_autoptr(LutTables) found = text_search("d.c", "ssd1607", text_array("lut", "32 66 99 00*18 35 00*8"));
    assert_contains(((LutTable *)found->tables->pdata[0])->remarks->pdata[0], "a byte short");
}

Test(tables, a_command_is_told_from_levels_where_both_readings_fit_a_chip)
{
    g_autoptr(LutTables) found = text_search("d.c", NULL, text_array("lut", "32 18 00*15 0F 01 00*11"));
    assert_chooses(found, ANY, "18 00*15 0F 01 00*11");
}

Test(tables, a_table_built_from_short_arrays_past_the_limit_is_refused)
{
    g_autoptr(GString) many = g_string_new(NULL);
    for (int i = 0; i < 50000; i++)
        g_string_append(many, "a = [1]\n");
    g_autoptr(LutTables) found =
        text_search("d.py", "ssd1607", many->str, "b = [2] * 10\nlut_built = b * 3\nlut = [", text_list(FULL), "]\n");
    assert_contains(text_refusal(found, NAMED("lut_built")), "limit of 50000 short arrays");
    assert_chooses(found, NAMED("lut"), FULL);
}

Test(tables, a_wrong_length_names_the_mode_of_a_chip_that_has_two)
{
    g_autoptr(LutTables) found = text_search("d.c", "uc8253-kw", text_array("lut", "01*200"));
    assert_contains(text_refusal(found, ANY), "do not fit the UC8253 (uc8253-kw)");
}

Test(tables, an_exported_array_is_found_whatever_its_waveform_is_called)
{
    g_autoptr(LutTables) found =
        text_search("d.h", "ssd1607", text_array("panel_dither_lut", FULL),
                    text_array("panel_image_setting", FAST " 16 08"), text_array("gamma_lut", FULL));
    cr_assert_eq(found->tables->len, 2);
    assert_chooses(found, NAMED("panel_dither_lut"), FULL);
}
