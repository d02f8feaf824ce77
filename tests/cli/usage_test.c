/* The framework, and the commands that need no table: chips, new and check. */
#include "support/support.h"

TestSuite(usage, .init = test_enter_scratch);

Test(usage, every_command_has_help_with_an_example_of_itself)
{
    g_auto(GStrv) names = g_strsplit(test_expect(0, "epdlut --help | awk '/^Commands:/ { on = 1; next } /^$/ { on = 0 }"
                                                    " on && /^  [a-z]/ { printf \"%%s \", $1 }'"),
                                     " ", -1);
    cr_assert_geq(g_strv_length(names), 6);
    for (char **name = names; **name != '\0'; name++) {
        g_autofree char *help = g_strdup(test_expect(0, "epdlut %s --help", *name));
        g_autofree char *example = g_strdup_printf("epdlut %s", *name);
        assert_contains(help, "Examples:");
        assert_contains(strstr(help, "Examples:"), example);
        cr_assert_str_eq(test_expect(0, "epdlut help %s", *name), help);
    }
}

Test(usage, no_arguments_give_the_overview_and_version_gives_the_version)
{
    assert_contains(test_expect(0, "epdlut"), "Commands:");
    cr_assert_str_eq(test_expect(0, "epdlut --version"), "epdlut " EPDLUT_VERSION "\n");
}

Test(usage, a_misspelt_command_flag_or_chip_gets_the_nearest)
{
    assert_contains(test_expect(2, "epdlut improt x"), "epdlut: unknown command \"improt\". Did you mean import?");
    assert_contains(test_expect(2, "epdlut help chek"), "Did you mean check?");
    assert_contains(test_expect(2, "epdlut --verison"), "Did you mean --version?");
    assert_contains(test_expect(2, "epdlut check p --strcit"), "Did you mean --strict?");
    assert_contains(test_expect(2, "epdlut show p --temp=5"), "Did you mean --temperature?");
    assert_contains(test_expect(2, "epdlut chips ssd1860"), "ssd1680");
}

Test(usage, a_real_controller_without_a_description_is_never_taken_for_a_slip)
{
    for (const char *const *name = LUT_KEYS("UC8279", "SSD1685", "IL0376F", "SSD1682", "UC8159", "UC8154", "SSD1606");
         *name != NULL; name++) {
        const char *text = test_expect(2, "epdlut new --chip %s -o p", *name);
        assert_contains(text, "no description of this controller");
        cr_assert_null(strstr(text, "you mean"), "%s", text);
    }
    assert_contains(test_expect(2, "epdlut new --chip UC8151 -o p"), "uc8151c or uc8151d");
    assert_contains(test_expect(0, "epdlut new --chip GD7965 -o p && cat p"), "\"uc8179\"");
}

Test(usage, the_unknown_flag_is_told_from_values_that_look_like_flags)
{
    assert_contains(test_expect(2, "epdlut import t --range -20:5 --vcom=-1 -o -x --lsit"), "no flag --lsit. Did");
    assert_contains(test_expect(2, "epdlut import - --raw -x"), "import has no flag -x\n");
    assert_contains(test_expect(2, "epdlut check p -strict"), "Did you mean --strict?");
    assert_contains(test_expect(2, "epdlut import t --raw -o"), "missing argument for -o\n");
}

Test(usage, bad_usage_exits_2_and_says_what_is_wrong)
{
    assert_contains(test_expect(2, "epdlut show"), "Usage: epdlut show PROJECT");
    assert_contains(test_expect(2, "epdlut check a b"), "\"b\" is one argument too many");
    assert_contains(test_expect(2, "epdlut new --chip"), "--chip");
    assert_contains(test_expect(2, "epdlut new -o p"), "needs --chip");
    assert_contains(test_expect(2, "epdlut new --chip ssd1680"), "needs -o");
    assert_contains(test_expect(2, "epdlut --chip-file"), "needs a file and a command");
    assert_contains(test_expect(2, "epdlut chips --describe"), "needs a chip");
}

Test(usage, a_full_disk_exits_2)
{
    assert_contains(test_expect(2, "epdlut chips > /dev/full"), "standard output: cannot write: No space left");
    assert_contains(test_expect(2, "epdlut chips --json > /dev/full"), "No space left");
    assert_contains(test_expect(2, "epdlut new -c ssd1680 -o - > /dev/full"), "No space left");
    assert_contains(test_expect(2, "epdlut new -c ssd1680 -o /dev/full"), "/dev/full: cannot write");
}

Test(usage, names_beyond_ascii_work_in_the_c_locale)
{
    test_expect(0, "head -c 30 /dev/zero > 'kälte.bin'");
    assert_contains(test_expect(0, "LC_ALL=C epdlut import kälte.bin -c ssd1607 -o 墨.json"), "wrote 墨.json");
    assert_contains(test_expect(0, "LC_ALL=C epdlut show 墨.json --waveform kälte"), "Waveform \"kälte\"");
}

Test(usage, a_file_name_after_two_dashes_is_not_a_flag)
{
    test_expect(0, "epdlut new -c ssd1680 -o ./-p.json && epdlut check -- -p.json");
}

Test(usage, colour_needs_a_terminal_and_obeys_no_color)
{
    cr_assert_null(strchr(test_expect(0, "TERM=xterm NO_COLOR= epdlut chips"), '\033'));
    g_autofree char *script = g_find_program_in_path("script");
    if (script == NULL)
        cr_skip_test("script(1) is needed to make a terminal");
    assert_contains(test_expect(0, "TERM=xterm NO_COLOR= script -qec 'epdlut chips' /dev/null"), "\033[1m");
    cr_assert_null(strchr(test_expect(0, "TERM=xterm NO_COLOR=1 script -qec 'epdlut chips' /dev/null"), '\033'));
}

Test(usage, chips_lists_the_sizes_and_says_that_none_ran_on_silicon)
{
    const char *table = test_expect(0, "epdlut chips | tr -s ' '");
    assert_contains(table, "ssd1607 200 x 300 30 32 7 242");
    assert_contains(table, "ssd1619a 400 x 300 70 76 25 1975");
    assert_contains(table, "ssd1680 176 x 296 153 159 36 5832 yes inferred SSD1680Z");
    assert_contains(table, "uc8151c 160 x 296 212 218 - - raw no IL0373");
    assert_contains(table, "uc8253-kw 240 x 480 210 233 17 8192");
    assert_contains(table, "Nothing here has been run on silicon");
    assert_contains(test_expect(0, "epdlut chips ssd1680 --json"), "\"setting_bytes\": 159");
}

Test(usage, chips_gives_one_chips_ranges_and_evidence)
{
    const char *page = test_expect(0, "epdlut chips SSD1680 | tr -s ' '");
    assert_contains(page, "vsh1 setting datasheet 2.4 to 17 V");
    assert_contains(page, "each group inferred 15 to 200 Hz");
    assert_contains(page, "VPP 7.25 to 7.75 V");
    assert_contains(page, "assumed");
    assert_contains(page, "run on silicon");
}

Test(usage, every_chips_page_fits_80_columns)
{
    for (const char *const *id = lut_chip_list_ids(); *id != NULL; id++) {
        g_auto(GStrv) lines = g_strsplit(test_expect(0, "epdlut chips %s", *id), "\n", -1);
        for (char **line = lines; *line != NULL; line++)
            cr_assert_leq(g_utf8_strlen(*line, -1), 80, "too wide: %s", *line);
    }
}

Test(usage, a_printed_description_works_as_a_chip_file_before_or_after_the_command)
{
    test_expect(0, "epdlut chips ssd1680 --describe | sed 's/\"id\": \"ssd1680\"/\"id\": \"mine\"/' > mine.json");
    assert_contains(test_expect(0, "epdlut --chip-file mine.json chips"), "\nmine ");
    assert_contains(test_expect(0, "epdlut new --chip-file mine.json -o p.json"), "0 waveforms");
    assert_contains(test_expect(0, "epdlut --chip-file=mine.json show p.json --json"), "\"chip\": \"mine\"");
    assert_contains(test_expect(2, "epdlut show p.json"), "p.json");
}

Test(usage, new_starts_every_chip_with_a_project_that_passes_its_check)
{
    for (const char *const *id = lut_chip_list_ids(); *id != NULL; id++)
        test_expect(0, "epdlut new --chip %s -o - | epdlut check -", *id);
    assert_contains(test_expect(2, "epdlut new -c ssd1680 --template nonsense -o p"), "partial");
}

Test(usage, new_replaces_a_project_only_when_asked)
{
    test_write_text("p.json", "precious");
    assert_contains(test_expect(2, "epdlut new -c ssd1680 -o p.json"), "--overwrite");
    cr_assert_str_eq(test_expect(0, "cat p.json"), "precious");
    test_expect(0, "epdlut new -c ssd1680 -o p.json --overwrite && epdlut check p.json");
}

Test(usage, check_fails_on_an_error_and_with_strict_on_a_warning)
{
    test_expect(0, "epdlut new -c ssd1680 --template empty -o empty.json");
    assert_contains(test_expect(1, "epdlut check empty.json"), "empty.json: error:");
    assert_contains(test_expect(1, "epdlut check empty.json --json"), "\"severity\": \"error\"");

    const uint8_t unbalanced[30] = {[0] = 0x01, [20] = 0x0F};
    test_write("dc.bin", unbalanced, sizeof unbalanced);
    test_expect(0, "epdlut import dc.bin -c ssd1607 -o dc.json");
    assert_contains(test_expect(0, "epdlut check dc.json"), "[dc-balance]");
    assert_contains(test_expect(1, "epdlut check dc.json --strict --json"), "\"rule\": \"dc-balance\"");
}

Test(usage, a_bad_project_is_refused_with_file_place_and_cause)
{
    static const char *const cases[][2] = {
        {"{\n  \"format\": 1,\n  \"chip\" \"ssd1680\"\n}", "bad.json:3:"},
        {"{\"format\": 1, \"chip\": \"ssd1680\", \"waveforms\": [], \"colour\": 1}", "colour"},
        {"{\"format\": 2, \"chip\": \"ssd1680\", \"waveforms\": []}", "format 2"},
    };
    test_expect(0, "head -c 153 /dev/zero > t.bin");
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        test_write_text("bad.json", cases[i][0]);
        for (const char *const *command = LUT_KEYS("show", "check", "import t.bin --into"); *command; command++) {
            const char *message = test_expect(2, "epdlut %s bad.json", *command);
            assert_contains(message, "epdlut: bad.json");
            assert_contains(message, cases[i][1]);
        }
        cr_assert_str_eq(test_expect(0, "cat bad.json"), cases[i][0]);
    }
    assert_contains(test_expect(2, "epdlut check missing.json"), "missing.json: cannot read");
}
