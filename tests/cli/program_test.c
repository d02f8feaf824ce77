/* epdlut program: flags, exit codes, consent, the backup and the log. */
#include "support/support.h"

#include "base/json.h"

#define PROGRAM "epdlut program ws p.lut.json -p virtual:file=m.json"
#define STATE "\"$XDG_STATE_HOME\"/epdlut"

TestSuite(program, .init = test_enter_scratch);

static void start(const char *chip)
{
    test_expect(0, "rm -rf p.lut.json m.json " STATE " && epdlut new --chip %s -o p.lut.json", chip);
    test_expect(0, "epdlut probe --chip %s -p virtual:file=m.json,bus=8080 && cp m.json blank.json", chip);
}

static void assert_untouched(void)
{
    test_expect(0, "cmp m.json blank.json && test ! -e " STATE "/burns.jsonl");
}

static const char *text_of(json_object *object, const char *key)
{
    const char *text = json_object_get_string(json_object_object_get(object, key));
    return text ? text : "(none)";
}

Test(program, only_the_word_burn_or_yes_is_consent)
{
    start("ssd1619a");
    assert_contains(test_expect(3, PROGRAM), "Type BURN");
    static const char *const answers[] = {"burn\\n", "yes\\n", "\\nBURN\\n", "BURNT\\n", "BURN\\0x\\n"};
    for (size_t i = 0; i < G_N_ELEMENTS(answers); i++)
        test_expect(3, "printf '%s' | " PROGRAM, answers[i]);
    assert_untouched();
    const char *output = test_expect(0, "echo BURN | " PROGRAM);
    static const char *const parts[] = {"SSD1619A", "virtual module", "7.5 V", "1 waveform", "verified", "CRC"};
    for (size_t i = 0; i < G_N_ELEMENTS(parts); i++)
        assert_contains(output, parts[i]);
    assert_contains(test_expect(0, PROGRAM), "nothing was burned");
}

Test(program, a_signal_at_the_prompt_declines)
{
    start("ssd1619a");
    test_expect(3, "mkfifo in; exec 3<>in; " PROGRAM " <in 2>err & "
                   "until grep -qs 'Type BURN' err; do sleep 0.05; done; kill -TERM $!; wait $!");
    assert_untouched();
}

Test(program, a_dry_run_prints_the_plan_and_leaves_nothing)
{
    start("ssd1680");
    g_autoptr(TestRun) refused = test_run(PROGRAM " --dry-run");
    g_autoptr(TestRun) run = test_run(PROGRAM " --dry-run --yes --accept inferred --trace t.txt");
    cr_assert_eq(refused->status, 3);
    cr_assert_eq(run->status, 0);
    cr_assert_str_eq(refused->out, run->out);
    assert_contains(run->out, "\nC 30\nWAIT\n");
    cr_assert(g_regex_match_simple("\\A((V(CI|PP) o(n|ff)|RESET|WAIT|DELAY \\d+|[CD] [0-9A-F ]++|# .*)\n)+\\z",
                                   run->out, 0, 0));
    test_expect(1, "grep -E '^(VPP on|C 30)' t.txt");
    test_expect(0, "test ! -e " STATE);
    assert_untouched();
}

Test(program, one_refusal_lists_every_name_and_unneeded_names_are_harmless)
{
    uint8_t lut[30] = {0x55, [20] = 0x0F};
    test_write("lut.bin", lut, sizeof lut);
    test_expect(0, "epdlut import lut.bin --chip ssd1607 -o p.lut.json");
    const char *output = test_expect(3, PROGRAM " --yes --selection 10");
    static const char *const names[] = {"dc-balance: ", "rails-assumed: ", "unverified: ", "spare: "};
    for (size_t i = 0; i < G_N_ELEMENTS(names); i++)
        assert_contains(output, names[i]);
    test_expect(3, PROGRAM " --yes --selection 10 --accept dc-balance,rails-assumed,unverified");
    output = test_expect(0, PROGRAM " --yes --selection 10 --accept dc-balance,rails-assumed,unverified "
                                    "--accept spare,identity,early-end");
    cr_assert_null(strstr(output, "verified"), "%s", output);
}

Test(program, errors_and_an_assumed_vcom_cannot_be_accepted)
{
    uint8_t lut[153] = {0};
    test_write("empty.bin", lut, sizeof lut);
    test_expect(0, "epdlut import empty.bin --chip ssd1680 --vcom -2 -o p.lut.json");
    assert_contains(test_expect(3, PROGRAM " --yes --accept empty-waveform,inferred,rails-assumed"), "empty-waveform");
    test_expect(0,
                "epdlut new --chip ssd1680 -o s.lut.json && epdlut export s.lut.json --format bin --what lut -o l.bin");
    test_expect(0, "epdlut import l.bin --chip ssd1680 --overwrite -o p.lut.json");
    assert_contains(test_expect(3, PROGRAM " --yes --accept inferred,rails-assumed"), "VCOM is assumed");
    test_expect(0, "test ! -e m.json");
    assert_contains(test_expect(2, "epdlut program vcom p.lut.json -p virtual --yes"), "does not set VCOM");
    test_expect(0, "epdlut program vcom p.lut.json -p virtual --sense --yes --accept inferred,rails-assumed");
}

Test(program, bad_usage_is_exit_2)
{
    start("ssd1619a");
    static const char *const uses[] = {
        "lut p.lut.json",
        "ws missing.lut.json",
        "ws p.lut.json --accept everything",
        "ws p.lut.json --force",
        "ws p.lut.json --sense",
        "ws p.lut.json --resume --again",
        "ws p.lut.json --selection 00",
        "vcom p.lut.json --sense --volts -2",
        "vcom p.lut.json --volts -2.03",
        "vcom p.lut.json --volts 2",
        "vcom p.lut.json --code 00",
        "vcom p.lut.json --code 7C",
        "vcom p.lut.json --code 13C",
        "id p.lut.json",
    };
    for (size_t i = 0; i < G_N_ELEMENTS(uses); i++)
        test_expect(2, "epdlut program %s -p virtual:file=m.json --yes --accept inferred", uses[i]);
    assert_contains(test_expect(2, PROGRAM " --accept infered"), "Did you mean inferred");
    test_expect(2, "epdlut program ws p.lut.json --yes");
    assert_untouched();
}

Test(program, volts_become_the_datasheets_code)
{
    start("ssd1619a");
    assert_contains(test_expect(0, "epdlut program vcom p.lut.json -p virtual --volts -2.5 --yes --accept inferred"),
                    "0x64");
}

Test(program, the_uc8253_has_no_vcom_burn)
{
    start("uc8253");
    assert_contains(test_expect(3, "epdlut program vcom p.lut.json -p virtual:file=m.json --sense --yes"),
                    "program ws");
}

Test(program, each_fault_has_its_exit_code)
{
    static const char *const chips[] = {"ssd1607", "ssd1619a", "ssd1680", "uc8253"};
    for (size_t i = 0; i < G_N_ELEMENTS(chips); i++) {
        start(chips[i]);
        g_autofree char *command = g_strconcat("epdlut program ws p.lut.json --yes --accept inferred --trace t.txt "
                                               "-p virtual:file=m.json",
                                               i == 0 ? ",bus=8080" : "", NULL);
        test_expect(4, "%s,fault=absent", command);
        test_expect(4, "%s,fault=busy-stuck", command);
        test_expect(4, "%s,unplug=9", command);
        if (i > 0)
            assert_contains(test_expect(3, "%s,fault=no-readback --accept unverified", command), "--assume-blank");
        assert_untouched();
        assert_contains(test_expect(5, "%s,fault=no-vpp", command), "VPP");
        assert_contains(test_expect(5, "%s,fault=stuck-bit", command), "same command again");
        assert_contains(test_expect(0, "grep '^VPP' t.txt | tail -1"), "VPP off");
        assert_contains(test_expect(0, "%s%s", command, i == 0 ? " --resume" : ""),
                        i == 0 ? "finishes an interrupted burn" : "the rest are added");
    }
}

Test(program, a_burn_that_cannot_be_read_back_is_never_called_verified)
{
    static const char *const chips[] = {"ssd1619a", "ssd1680", "uc8253"};
    for (size_t i = 0; i < G_N_ELEMENTS(chips); i++) {
        start(chips[i]);
        assert_contains(test_expect(3, PROGRAM ",fault=no-readback --yes --assume-blank --accept inferred"),
                        "unverified");
        const char *output =
            test_expect(0, PROGRAM ",fault=no-readback --yes --assume-blank --accept inferred,unverified");
        cr_assert_null(strstr(output, "verified"), "%s", output);
        test_expect(0, "epdlut verify --against p.lut.json -p virtual:file=m.json");
    }
}

Test(program, the_log_has_a_record_before_and_after_with_the_images_hash)
{
    start("ssd1619a");
    test_expect(0, "mkdir -p " STATE " && printf '{\"torn' >" STATE "/burns.jsonl");
    g_autoptr(TestRun) run = test_run(PROGRAM " --yes --json");
    g_autoptr(json_object) report = json_tokener_parse(run->out);
    cr_assert_str_eq(text_of(report, "result"), "verified");
    g_autoptr(TestRun) hash = test_run("epdlut export p.lut.json --format bin --what otp | sha256sum | head -c 64");
    g_autofree char *log = test_read_text(text_of(report, "log"));
    g_auto(GStrv) lines = g_strsplit(log, "\n", -1);
    cr_assert_eq(g_strv_length(lines), 4);
    for (size_t i = 1; i <= 2; i++) {
        g_autoptr(json_object) record = json_tokener_parse(lines[i]);
        cr_assert_str_eq(text_of(record, "format"), "1");
        cr_assert_str_eq(text_of(record, "chip"), "ssd1619a");
        cr_assert_str_eq(text_of(record, "sha256"), hash->out);
        cr_assert_str_eq(text_of(record, "result"), i == 1 ? "started" : "verified");
        g_autoptr(GDateTime) time = g_date_time_new_from_iso8601(text_of(record, "time"), NULL);
        cr_assert_not_null(time);
    }
}

Test(program, the_backup_holds_what_the_module_held)
{
    start("uc8253-kw");
    test_expect(0, PROGRAM " --yes && rm -r " STATE " && epdlut new --chip uc8253-kw --template greys -o q.lut.json");
    test_expect(0, "epdlut program ws q.lut.json -p virtual:file=m.json --yes --accept spare,inferred");
    test_expect(0, "epdlut verify --against p.lut.json " STATE "/backups/*.bin");

    start("ssd1607");
    test_expect(0, PROGRAM ",bus=8080 --yes && rm -r " STATE);
    test_expect(0, PROGRAM ",bus=8080 --yes --again --accept spare");
    test_expect(0, "epdlut verify --against " STATE "/backups/*.lut.json -p virtual:file=m.json,bus=8080");
}

Test(program, without_a_backup_or_a_log_nothing_is_burned)
{
    start("ssd1619a");
    assert_contains(test_expect(3, "touch file; XDG_STATE_HOME=$PWD/file " PROGRAM " --yes"), "backup");
    assert_contains(test_expect(3, "mkdir -p " STATE "/burns.jsonl; " PROGRAM " --yes"), "cannot write the log");
    test_expect(0, "cmp m.json blank.json");
}

Test(program, a_chip_from_a_file_is_inferred_and_must_have_its_familys_geometry)
{
    test_write_text("same.json", "{\"format\": 1, \"id\": \"mine\", \"name\": \"Mine\", \"extends\": \"ssd1619a\"}");
    test_write_text("other.json",
                    "{\"format\": 1, \"id\": \"mine\", \"name\": \"Mine\", \"extends\": \"ssd1619a\", \"gates\": 320}");
    test_expect(0, "epdlut new --chip ssd1619a -o - | sed 's/\"ssd1619a\"/\"mine\"/' >p.lut.json");
    assert_contains(test_expect(3, PROGRAM " --chip-file other.json --yes --accept inferred,identity"),
                    "differs from the built-in ssd1619a in \"gates\"");
    assert_contains(test_expect(3, PROGRAM " --chip-file same.json --yes"), "--accept inferred");
    test_expect(0, PROGRAM " --chip-file same.json --yes --accept inferred");
}

Test(program, a_report_that_is_lost_after_a_burn_does_not_pass_for_bad_input)
{
    start("ssd1619a");
    test_expect(2, PROGRAM " --dry-run >/dev/full");
    assert_contains(test_expect(5, PROGRAM " --yes >/dev/full"), "standard output");
    assert_contains(test_expect(0, PROGRAM), "nothing was burned");
}

Test(program, a_vcom_between_the_datasheets_codes_is_named)
{
    start("ssd1619a");
    assert_contains(test_expect(2, "epdlut program vcom p.lut.json -p virtual --volts -1.23"),
                    "--volts: the chip has no VCOM of -1.23 V");
    assert_contains(test_expect(3, "epdlut program vcom p.lut.json -p virtual --code 3D --yes"),
                    "0x3D is not in the SSD1619A's datasheet");
}
