/* Each format, read by an outside tool. The plain C header, which the library's suite checks against the virtual
 * module, is the measure for the other selectors and loaders. */
#include "support/support.h"

#define WARNINGS "-Wall -Wextra -pedantic -Wconversion -Wsign-conversion -Wshadow -Werror"

TestSuite(export_formats, .init = test_enter_scratch);

static const char *const chips[] = {"ssd1607", "il3829", "ssd1619a", "ssd1680", "uc8253", "uc8253-kw"};
static const char *const parts[] = {"lut", "setting", "otp"};

/* clang-format off */
static const char *const hostile[] = {
    "*/ }; #error x /* \\", "two\nlines\r\f x = 1", "\"\"\" ''' \"", "</text><script>&amp; ]]> -->", "=cmd|' /C calc'!A0",
    "\xE2\x80\xAEmirror \xE2\x80\xA8 \xEF\xBF\xBF\xEF\xBF\xBE \x01\x1B \xC2\x85", "if 0 coding: rot13", "?\?/ %s%n $@",
    "x = [0x01, 0x02]; /include/ \"y\"",
};
/* clang-format on */

static const char *helper(const char *name)
{
    g_autofree char *relative = g_strconcat("tests/cli/export/", name, NULL);
    return test_source_path(relative);
}

static void save(LutProject *project)
{
    g_autoptr(GError) error = NULL;
    assert_ok(lut_project_save(project, "epd.lut.json", &error), error);
}

static void save_sample(const char *chip, const char *kind)
{
    test_expect(0, "epdlut new -c %s --template %s -o epd.lut.json --overwrite", chip, kind);
}

/* Random settings under hostile names, in ranges that leave gaps. The last has assumed rails. */
static void save_hostile(const char *chip)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(g_str_hash(chip));
    g_autoptr(LutProject) project = lut_project_new(test_chip(chip));
    const uint32_t count = MIN(G_N_ELEMENTS(hostile), project->chip->otp.slots);
    g_autoptr(GString) description = g_string_new(NULL);
    for (uint32_t slot = 0; slot < count; slot++) {
        uint8_t setting[LUT_MAX_SETTING];
        for (size_t i = 0; i < sizeof setting; i++)
            setting[i] = (uint8_t)g_rand_int(random);
        LutWaveform *waveform = lut_project_add_waveform(project, hostile[slot], slot, NULL);
        cr_assert_not_null(waveform);
        lut_waveform_set_bytes(waveform, setting,
                               slot + 1 < count ? project->chip->setting_size : project->chip->lut_size);
        const int32_t low = ((int32_t)slot * 10 - 30) * LUT_DEGREE;
        waveform->range = (LutRange){low, low + 8 * LUT_DEGREE + lut_chip_temperature_step(project->chip)};
        waveform->mode = slot % project->chip->otp.modes + 1;
        g_string_append_printf(description, "%s %s ", hostile[slot], hostile[count - 1 - slot]);
    }
    project->description = g_strconcat(description->str, "\\", NULL);
    save(project);
}

static void save_filled(const char *chip, uint8_t value)
{
    uint8_t lut[LUT_MAX_SETTING];
    memset(lut, value, sizeof lut);
    g_autoptr(LutProject) project = test_project(chip, lut, test_chip(chip)->lut_size);
    save(project);
}

/* Writes to `path` what a program picks at every temperature in both modes, and loads at a few. */
static void record(const char *program, const char *path)
{
    test_expect(
        0, "(%s select 1 && %s select 2 && for t in -25 -15 35 55; do %s load 1 $t; %s load 2 $t; done; true) > %s",
        program, program, program, program, path);
    test_expect(0, "test $(wc -l < %s) -gt 8322", path);
}

static void record_header(const char *chip, const char *flags, const char *cc_flags, const char *path)
{
    test_expect(0, "epdlut export epd.lut.json %s -o lut.h && cc -std=c99 " WARNINGS " %s %s -I. -x c '%s' -o firmware",
                flags, cc_flags, test_chip(chip)->otp.modes > 1 ? "-DHAS_MODES" : "",
                test_source_path("tests/lutlib/export/firmware.c.in"));
    record("./firmware", path);
}

Test(export_formats, hex_and_intel_hex_hold_the_bytes_of_the_binary)
{
    for (size_t i = 0; i < G_N_ELEMENTS(chips) * G_N_ELEMENTS(parts); i++) {
        const char *part = parts[i % 3];
        save_hostile(chips[i / 3]);
        test_expect(0, "for f in bin hex ihex; do epdlut export epd.lut.json --what %s %s -o out.$f || exit; done",
                    part, strcmp(part, "otp") != 0 ? "--waveform 1" : "");
        test_expect(0, "od -An -v -tx1 out.bin | cut -c2- | tr a-f A-F | cmp - out.hex");
        cr_assert_str_empty(test_expect(0, "srec_cat out.ihex -intel -o - -binary | cmp - out.bin"));
    }
}

Test(export_formats, flash_and_command_bytes_change_nothing_that_is_sent)
{
    g_autofree char *avr = g_strdup_printf("-no-pie -fno-pie -D__AVR__ -I'%s'", helper(""));
    for (size_t i = 0; i < G_N_ELEMENTS(chips); i++) {
        save_hostile(chips[i]);
        record_header(chips[i], "", "", "plain");
        record_header(chips[i], "--command-byte", "", "led");
        record_header(chips[i], "--progmem --what setting", "", "desktop");
        record_header(chips[i], "--progmem --command-byte", avr, "flash");
        test_expect(0, "cmp plain led && cmp plain desktop && cmp plain flash");
    }
}

Test(export_formats, a_command_byte_leads_each_table)
{
    save_sample("uc8253", "full");
    test_write_text(
        "main.c",
        "#include \"lut.h\"\nint main(void) { return sizeof epd_full_lut_red == 57 ? epd_full_lut_red[0] : 0; }\n");
    test_expect(0x22, "epdlut export epd.lut.json --command-byte -o lut.h && cc main.c && ./a.out");
}

Test(export_formats, headers_for_flash_compile_cleanly_as_c_and_cxx)
{
    save_hostile("ssd1680");
    test_expect(0, "epdlut export epd.lut.json --progmem --command-byte -o lut.h && epdlut export epd.lut.json "
                   "--progmem --what otp -o otp.h");
    test_write_text("both.c", "#include \"lut.h\"\n#include \"otp.h\"\n");
    cr_assert_str_empty(
        test_expect(0, "for c in 'gcc -std=c99' 'clang -std=c99' 'g++ -x c++' 'clang++ -x c++'; do $c " WARNINGS
                       " -S both.c || exit; done"));
}

Test(export_formats, python_picks_and_loads_as_the_c_header_does)
{
    for (size_t i = 0; i < G_N_ELEMENTS(chips); i++) {
        save_hostile(chips[i]);
        record_header(chips[i], "", "", "plain");
        test_expect(
            0, "epdlut export epd.lut.json -o lut.py && epdlut export epd.lut.json --what setting -o setting.py && "
               "epdlut export epd.lut.json --what otp -o otp.py && epdlut export epd.lut.json --what otp -o otp.bin");
        test_expect(0, "python3 -W error '%s' %u && cmp plain lut.out && cmp plain setting.out && cmp otp.bin otp.out",
                    helper("firmware.py"), test_chip(chips[i])->otp.modes);
    }
}

Test(export_formats, rust_compiles_without_std_or_warnings_and_works_as_the_c_header_does)
{
    /* The scratch folder hides the home in which rustup looks for its toolchains. */
    g_autofree char *rustc = g_find_program_in_path("rustc");
    const char *proxy = rustc != NULL ? strstr(rustc, "/.cargo/bin/") : NULL;
    g_autofree char *rustup = proxy != NULL ? g_strdup_printf("%.*s/.rustup", (int)(proxy - rustc), rustc) : NULL;
    if (rustup != NULL)
        g_setenv("RUSTUP_HOME", rustup, FALSE);
    g_autoptr(TestRun) probe = test_run("rustc --version");
    if (probe->status != 0)
        cr_skip_test("rustc is not installed");

    test_write_text("unused.rs", "#![no_std]\nmod lut;\nmod otp { include!(\"otp.rs\"); }\n");
    for (size_t i = 0; i < G_N_ELEMENTS(chips); i++) {
        save_hostile(chips[i]);
        record_header(chips[i], "", "", "plain");
        test_expect(0,
                    "epdlut export epd.lut.json --what %s --prefix Ink_ -o lut.rs && epdlut export epd.lut.json --what "
                    "otp -o otp.rs && cp '%s' main.rs",
                    parts[i % 2], helper("firmware.rs"));
        cr_assert_str_empty(test_expect(0,
                                        "rustc -D warnings --crate-type lib --emit metadata unused.rs && rustc "
                                        "--edition 2021 -D warnings %s main.rs",
                                        test_chip(chips[i])->otp.modes > 1 ? "--cfg has_modes" : ""));
        record("./main", "rust");
        test_expect(0, "cmp plain rust");
    }
}

static const char *property(const char *profile, const char *name)
{
    return test_expect(0, "fdtget -t bx out.dtb /display/%s %s", profile, name);
}

Test(export_formats, devicetree_has_zephyrs_properties_in_the_profile_for_each_waveform)
{
    save_sample("ssd1680", "partial");
    assert_contains(test_expect(0, "epdlut export epd.lut.json -o out.dts"), "command 3Fh");
    cr_assert_str_empty(test_expect(0, "dtc -o out.dtb out.dts"));
    cr_assert_str_eq(property("full", "gdv"), "17\n");           /* 20 V */
    cr_assert_str_eq(property("partial", "sdv"), "41 a8 32\n");  /* 15, 5 and -15 V */
    cr_assert_str_eq(property("partial", "vcom"), "0 0 0 50\n"); /* -2 V */

    save_sample("ssd1619a", "partial");
    test_expect(0, "epdlut export epd.lut.json --waveform partial -o out.dts && dtc -o out.dtb out.dts");
    cr_assert_str_eq(test_expect(0, "fdtget -p out.dtb /display/partial"),
                     "lut\ngdv\nsdv\ndummy-line\ngate-line-width\nvcom\n");
}

Test(export_formats, devicetree_holds_the_lut_whatever_the_names_and_leaves_out_assumed_values)
{
    for (size_t i = 0; i < 4; i++) {
        save_hostile(chips[i]);
        test_expect(
            0,
            "epdlut export epd.lut.json --waveform 0 -o out.dts && epdlut export epd.lut.json --waveform 0 -o out.hex");
        cr_assert_str_empty(test_expect(0, "cpp -P -undef -x assembler-with-cpp out.dts | dtc -o out.dtb -"));
        test_expect(
            0, "test \"$(printf '%%02X ' $(fdtget -t bu out.dtb /display/full lut))\" = \"$(tr '\\n' ' ' < out.hex)\"");
    }
    save_filled("ssd1619a", 1);
    assert_contains(test_expect(0, "epdlut export epd.lut.json -o out.dts"), "sdv is left out");
    cr_assert_str_eq(test_expect(0, "dtc -o out.dtb out.dts && fdtget -p out.dtb /display/full"), "lut\n");
}

Test(export_formats, devicetree_refuses_what_zephyr_cannot_take)
{
    save_sample("uc8253", "full");
    assert_contains(test_expect(2, "epdlut export epd.lut.json -o out.dts"), "sends one table");
    save_sample("ssd1680", "temperatures");
    assert_contains(test_expect(2, "epdlut export epd.lut.json -o out.dts"), "one \"full\" profile");
}

Test(export_formats, csv_unrolls_repeats_in_the_datasheets_order)
{
    /* LUT0 is VSH1, VSL, VSH2; A lasts 2 frames and B 1, twice over; C lasts 5; 50 Hz. */
    const uint8_t lut[153] = {[0] = 0x6C, [60] = 2, 1, 1, 5, [144] = 0x20};
    g_autoptr(LutProject) project = test_project("ssd1680", lut, sizeof lut);
    save(project);
    cr_assert_str_eq(test_expect(0, "epdlut export epd.lut.json -f csv | tail -n +2 | cut -d, -f1-8,17"),
                     "0,2,0,40,0,A,vsh1,15,volts\n2,1,40,20,0,B,vsl,-15,volts\n"
                     "3,2,60,40,0,A,vsh1,15,volts\n5,1,100,20,0,B,vsl,-15,volts\n"
                     "6,5,120,100,0,C,vsh2,5,volts\n");
}

Test(export_formats, csv_splits_steps_where_rows_have_their_own_timing)
{
    /* VCOM floats for 3 frames; red is at VSH for 5. */
    const uint8_t lut[224] = {1, 0xC3, 0, 0, 0, 1, 1, [56] = 1, 0x45, 0, 0, 0, 1, 1};
    g_autoptr(LutProject) project = test_project("uc8253", lut, sizeof lut);
    save(project);
    cr_assert_str_eq(test_expect(0, "epdlut export epd.lut.json -f csv 2> notes | cut -d, -f1-8"),
                     "start_frame,frames,start_ms,duration_ms,vcom_level,vcom_volts,red_level,red_volts\n"
                     "0,3,0,60,float,,vsh,15\n3,2,60,40,dc,0,vsh,15\n");
}

Test(export_formats, csv_adds_up_to_what_show_reports)
{
    for (size_t i = 0; i < G_N_ELEMENTS(chips); i++) {
        save_sample(chips[i], "full");
        test_expect(
            0, "epdlut export epd.lut.json -o out.csv && epdlut show epd.lut.json --json > show.json && python3 '%s'",
            helper("timeline.py"));
    }
}

Test(export_formats, a_chips_own_names_become_neither_formulas_nor_markup)
{
    g_autofree char *original = test_read_text(test_source_path("tests/fixtures/made-up-chip.json"));
    g_autoptr(GString) description = g_string_new(original);
    cr_assert_eq(g_string_replace(description, "\"colours\": \"white\"", "\"colours\": \"=1+2,<a>\\\"*/\"", 0), 1);
    cr_assert_eq(g_string_replace(description, "XY6000", "*/ <&", 0), 1);
    test_write_text("chip.json", description->str);
    test_expect(0,
                "head -c 126 /dev/zero | tr '\\0' '\\1' > lut.bin && epdlut import lut.bin --chip-file chip.json -o "
                "epd.lut.json && "
                "for f in csv svg py h; do epdlut export epd.lut.json --chip-file chip.json -o out.$f || exit; done");
    test_expect(0, "epdlut show epd.lut.json --chip-file chip.json --json > show.json && python3 '%s'",
                helper("timeline.py"));
    assert_contains(test_expect(0, "xmllint --xpath 'string(/)' out.svg"), "=1+2,<a>");
    test_expect(0, "python3 out.py && cc " WARNINGS " -x c -S out.h");
}

Test(export_formats, counts_at_their_maximum_are_refused_as_csv_and_stay_small_as_svg)
{
    save_filled("ssd1680", 0xFF);
    assert_contains(test_expect(2, "epdlut export epd.lut.json -o out.csv"), "more than 100000 steps");
    for (size_t i = 0; i < 2 * G_N_ELEMENTS(chips); i++) {
        save_filled(chips[i / 2], i % 2 == 0 ? 0xFF : 0);
        test_expect(0, "epdlut export epd.lut.json -o out.svg && xmllint --noout out.svg && test $(wc -c < out.svg) "
                       "-lt 100000 && ! grep -w 'nan\\|inf' out.svg");
    }
}

Test(export_formats, svg_is_labelled_and_marks_estimates)
{
    static const char *const labels[] = {"three-colour", "SSD1680",   "all temperatures", "607 frames",
                                         "1 (×8)",       "VSH2 +5 V", "VSL -15 V",        "red",
                                         "≈ time, ms",   "24280",     "net ≈ 0 V·s",      "not tuned"};
    save_sample("ssd1680", "three-colour");
    /* Of the SSD1680's rates, only 50 Hz has been measured. */
    test_expect(0, "sed -i 's/\"rate\": 50/\"rate\": 25/' epd.lut.json");
    const char *text = test_expect(0, "epdlut export epd.lut.json -f svg | xmllint --xpath 'string(/)' -");
    for (size_t i = 0; i < G_N_ELEMENTS(labels); i++)
        assert_contains(text, labels[i]);
    save_sample("uc8253", "three-colour");
    cr_assert_null(strstr(test_expect(0, "epdlut export epd.lut.json -f svg"), "≈"));
}

Test(export_formats, svg_is_valid_xml_whatever_the_names)
{
    for (size_t i = 0; i < G_N_ELEMENTS(chips); i++) {
        save_hostile(chips[i]);
        test_expect(0, "for w in $(seq 0 6); do epdlut export epd.lut.json --waveform $w -o $w.svg || exit; done; "
                       "xmllint --noout *.svg");
        assert_contains(test_expect(0, "xmllint --xpath 'string(/)' 3.svg"), hostile[3]);
    }
}

Test(export_formats, options_that_do_not_apply_are_refused)
{
    static const char *const cases[][2] = {
        {"-f python --progmem", "PROGMEM does not apply to the format python, only to c"},
        {"-f bin --command-byte", "a command byte does not apply"},
        {"-f hex --prefix a", "only to c, python or rust"},
        {"-f svg --what otp", "an OTP image does not apply"},
        {"-f csv --what setting", "a whole setting does not apply"},
        {"-f dts --what setting", "a whole setting does not apply"},
        {"-f c --command-byte --what setting", "can lead only a LUT"},
        {"-f c --command-byte --what otp", "can lead only a LUT"},
    };
    save_sample("ssd1680", "full");
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++)
        assert_contains(test_expect(2, "epdlut export epd.lut.json %s -o out", cases[i][0]), cases[i][1]);
    cr_assert_not(g_file_test("out", G_FILE_TEST_EXISTS));
}

Test(export_formats, help_lists_each_format_with_the_extension_that_stands_for_it)
{
    save_sample("ssd1680", "full");
    cr_assert_str_eq(
        test_expect(0, "epdlut export --help | grep '^  [a-z]* *\\.[a-z]* ' | while read -r name extension rest; do "
                       "epdlut export epd.lut.json -o out$extension 2> notes && epdlut export epd.lut.json -f $name 2> "
                       "notes | cmp - out$extension && printf '%%s ' $name; done"),
        "c bin hex ihex python rust dts csv svg ");
}

Test(export_formats, dts_says_where_zephyr_has_no_driver_for_the_chip_or_the_size)
{
    test_expect(0, "epdlut new --chip ssd1619a -o large.json && epdlut new --chip ssd1680 -o known.json");
    const char *said = test_expect(0, "epdlut export large.json -o large.dts");
    assert_contains(said, "no driver for the SSD1619A");
    assert_contains(said, "above 296 x 160");
    test_expect(0, "grep 'no driver' large.dts && dtc -o /dev/null large.dts");
    test_expect(1, "epdlut export known.json -f dts 2>&1 | grep -E 'no driver|refuses'");
}
