/* Importing a driver whole: which chip it is for, and what it sends with each table. */
#include "support/support.h"

TestSuite(import_driver, .init = test_enter_scratch);

static json_object *shown;

/* Imports to p.lut.json, under a name that tells nothing. Gives what was said. */
static const char *import(const char *path, const char *flags)
{
    static char *said;
    g_free(said);
    said = g_strdup(test_expect(0, "cp '%s' in%s && epdlut import in%s %s --overwrite -o p.lut.json", path,
                                strrchr(path, '.'), strrchr(path, '.'), flags));
    g_autoptr(TestRun) run = test_run("epdlut show p.lut.json --json");
    json_object_put(shown);
    shown = json_tokener_parse(run->out);
    return said;
}

static const char *import_case(const char *name, const char *flags)
{
    g_autofree char *path = g_strconcat("tests/fixtures/cases/", name, NULL);
    return import(test_source_path(path), flags);
}

/* Each is "POINTER=VALUE", under the first waveform unless it starts with a slash. */
static void expect(const char *facts)
{
    g_auto(GStrv) all = g_strsplit(facts, " ", -1);
    for (char **fact = all; *fact != NULL; fact++) {
        g_auto(GStrv) parts = g_strsplit(*fact, "=", 2);
        g_autofree char *pointer = g_strconcat(**fact == '/' ? "" : "/waveforms/0/", parts[0], NULL);
        json_object *value = NULL;
        cr_assert_eq(json_pointer_get(shown, pointer, &value), 0, "no %s", pointer);
        const char *text = value != NULL ? json_object_get_string(value) : "null";
        cr_expect_str_eq(text, parts[1], "%s is %s", *fact, text);
    }
}

static void expect_nets(const int *nets, size_t count)
{
    for (size_t row = 0; row < count; row++) {
        json_object *up = NULL, *down = NULL;
        json_pointer_getf(shown, &up, "/waveforms/0/rows/%zu/frames_by_level/1", row);
        json_pointer_getf(shown, &down, "/waveforms/0/rows/%zu/frames_by_level/2", row);
        cr_expect_eq(json_object_get_int(up) - json_object_get_int(down), nets[row], "row %zu", row);
    }
}

Test(import_driver, registers_are_taken_from_calls_scripts_and_slices)
{
    import_case("calls-frame-time.py", "");
    expect("/chip=ssd1675a frames=4010 fields/dummy_lines/code=7 fields/line_time/code=4 fields/vsh2/code=172 "
           "fields/vcom/code=60 fields/vcom/assumed=false");
    import_case("sibling-script.h", "");
    expect("fields/vgh/code=23 fields/vsh1/code=65 fields/vsh2/code=174 fields/vsl/code=50 fields/vcom/code=40 "
           "fields/vsh2/assumed=false");
    import_case("uc8253-flat-216.c", "");
    expect("layout=uc8253-kw fields/frame_rate/code=9 fields/frame_rate/assumed=false fields/vsh/assumed=false");
    import_case("mode2.c", "");
    expect("/chip=ssd1680 mode=2");
}

Test(import_driver, a_tail_that_is_not_sent_is_kept_as_assumed_and_no_loader_sends_it)
{
    import_case("unsent-tail.c", "");
    expect("fields/vcom/code=54 fields/vcom/assumed=true fields/vsh1/assumed=true");
    test_expect(0, "epdlut try p.lut.json -p virtual --trace t.txt && ! grep -E '^C (03|04|2C)$' t.txt");
}

Test(import_driver, mode_2_takes_no_slot_where_slots_have_no_modes)
{
    test_expect(0, "(cat '%s'; echo '    bus.command(0x22, [0x0C])') > d.py",
                test_source_path("tests/fixtures/cases/calls-frame-time.py"));
    import("d.py", "");
    expect("mode=2 slot=null");
    assert_contains(import("d.py", "--chip ssd1619a"), "--mode 2");
    expect("mode=1 slot=0");
}

Test(import_driver, what_would_surprise_is_said)
{
    assert_contains(import_case("uc8253-swapped.c", ""), "swaps rows");
    test_expect(0, "epdlut export p.lut.json --format hex | tr '\\n' ' ' | cut -c253-263 | grep '01 0F 8F 0F'");
    assert_contains(import_case("otp-selected.c", "--chip ssd1680"), "OTP");
    const char *cases = test_source_path("tests/fixtures/cases");
    assert_contains(test_expect(2, "epdlut import '%s/count-overflow.py' -c ssd1680 -o q", cases), "two-byte counts");
    assert_contains(test_expect(0, "epdlut import '%s/bank-unknown.h' --list", cases), "kSmooth[0]: 49 bytes fit no");
}

Test(import_driver, the_bytes_tell_the_layout_where_only_one_makes_sense_of_them)
{
    import_case("only-one-fits.c", "");
    expect("/chip=ssd1680 /chip_guessed=false");
    import_case("ssd1677.cpp", "");
    expect("/chip=ssd1677 frames=88");
    expect_nets((const int[]){14, 12, 10, 8}, 4);
    test_expect(1, "epdlut check p.lut.json --strict");
    import_case("ssd1683.py", "");
    expect("layout=ssd1683-kw frames=20 fields/vcom/value=-1.2");
    import_case("il3895-with-tail.c", "");
    expect("/chip=il3895");
    import_case("jd79653-rows.c", "");
    expect("layout=jd79653a-kw /chip_guessed=false");
    import_case("bank.h", "");
    expect("name=kBwQuick layout=uc8253-kw");
    import_case("dart.dart", "--chip uc8253");
    test_expect(0, "epdlut export p.lut.json --format hex | tr -d ' \\n' | cut -c113-126 | grep 018CCC00000101");
}

Test(import_driver, a_layout_that_chips_share_gives_a_guess_which_is_not_burned)
{
    assert_contains(import_case("six-byte.py", ""), "2Bh is 11 V on the UC8151C and 15 V on the UC8151D");
    expect("/chip_guessed=true frames=136");
    expect_nets((const int[]){0, 16, 16, -16, -16}, 5);
    import_case("bank.h", "");
    assert_contains(test_expect(3, "epdlut program ws p.lut.json -p virtual --yes"), "guess");
}

Test(import_driver, a_chip_that_is_forced_against_the_evidence_is_remembered)
{
    import_case("warning-lost.cpp", "");
    expect("frames=22 other_layout=null");
    expect_nets((const int[]){0, -2, -21, 21, 2}, 5);
    import_case("warning-lost.cpp", "--chip uc8253-kw");
    assert_contains(test_expect(0, "epdlut show p.lut.json"), "other-layout");
}

/* The tutorial's two settings, and `code` instead of its functions. */
static void write_driver(const char *path, const char *start, const char *end, const char *code)
{
    test_expect(0, "sed -n '7,49p' '%s' | sed -E 's/^static const uint8_t (\\w+)\\[159\\] = \\{/%s/; s/^\\};/%s/' > %s",
                test_source_path("docs/panel_driver.c"), start, end, path);
    g_autofree char *tables = test_read_text(path);
    g_autofree char *text = g_strconcat(tables, code, NULL);
    test_write_text(path, text);
}

#define BOTH                                                                                                           \
    "/chip=ssd1680 /chip_guessed=false /panel/width=128 /panel/height=296 mode=1 fields/vcom/assumed=false "           \
    "/waveforms/1/mode=2 /waveforms/1/fields/vcom/code=40"

Test(import_driver, c_is_followed_by_its_dc_pin_through_helpers_with_any_names)
{
    test_write_text("size.h", "#define COLS 128\nenum { LINES = 296 };\n");
    write_driver("d.c", "const uint8_t \\1[] = {", "};",
                 "#include \"size.h\"\n"
                 "static void a(uint8_t v) { pin_set(DC_PIN, 0); spi_transfer(v); }\n"
                 "static void b(uint8_t v) { pin_set(DC_PIN, 1); spi_transfer(v); }\n"
                 "static void put(const uint8_t *p, int n) { while (n--) b(*p++); }\n"
                 "void go(int how) {\n"
                 "  a(1); b((LINES - 1) & 0xFF); b((LINES - 1) >> 8); b(0); a(0x44); b(0); b(COLS / 8 - 1);\n"
                 "  switch (how) {\n"
                 "  case 1: a(0x32); put(lut_full, 153); a(0x2C); b(lut_full[158]); a(0x22); b(0xC7); break;\n"
                 "  default: a(0x32); put(&lut_partial[0], 153); a(0x2C); b(40); a(0x22); b(0xCF);\n"
                 "  }\n  a(0x20);\n}\n");
    import("d.c", "--all");
    expect(BOTH);
}

Test(import_driver, python_leaves_the_size_to_its_init_and_the_mode_to_another_method)
{
    write_driver("d.py", "\\1 = [", "]",
                 "class Panel:\n"
                 "    def __init__(self):\n        self.rows = 296\n"
                 "    def start(self):\n"
                 "        self.command(0x01, bytes([(self.rows - 1) % 256, (self.rows - 1) // 256, 0]))\n"
                 "        self.command(0x44, b'\\x00\\x0f')\n"
                 "    def use(self, table, vcom=None):\n"
                 "        self.command(0x32)\n"
                 "        for i in range(0, 153): self.data(table[i])\n"
                 "        self.command(0x2C, table[158:] if vcom is None else [vcom])\n"
                 "    def use_full(self):\n        self.use(lut_full)\n"
                 "    def use_partial(self):\n        self.use(lut_partial, vcom=40)\n"
                 "    def show(self):\n        self.command(0x22, 0xC7)\n"
                 "    def show_part(self):\n        self.command(0x22, 0x0F)\n");
    import("d.py", "--all");
    expect(BOTH);
}

Test(import_driver, rust_is_followed_through_a_match)
{
    write_driver("d.rs", "const \\1: [u8; 159] = [", "];",
                 "impl Panel {\n"
                 "  fn init(&mut self, spi: &mut Spi, how: How) -> Result<(), Error> {\n"
                 "    self.cmd_with_data(spi, 0x01, &[0x27, 0x01, 0x00])?;\n"
                 "    self.cmd_with_data(spi, 0x44, &[0, (128 / 8 - 1) as u8])?;\n"
                 "    match how { How::Full => self.load(spi, &lut_full, 0x3C, 0xC7)?,\n"
                 "                How::Quick => { self.load(spi, &lut_partial, 40, 0xCF)?; } }\n"
                 "    Ok(())\n  }\n"
                 "  fn load(&mut self, spi: &mut Spi, t: &[u8], vcom: u8, run: u8) -> Result<(), Error> {\n"
                 "    self.cmd_with_data(spi, 0x32, &t[..153])?;\n"
                 "    self.cmd_with_data(spi, 0x2C, &[vcom])?;\n"
                 "    self.cmd_with_data(spi, 0x22, &[run])\n  }\n}\n");
    import("d.rs", "--all");
    expect(BOTH);
}

Test(import_driver, past_the_limits_the_arrays_are_still_listed)
{
    write_driver("d.c", "const uint8_t \\1[] = {", "};",
                 "void f(void) { f(); f(); f(); f(); f(); f(); f(); f(); cmd(0x32, lut_full, 153); }\n");
    const char *list = test_expect(0, "epdlut import d.c --list");
    assert_contains(list, "lut_partial");
    assert_contains(list, "limit");
}

Test(import_driver, further_tables_are_for_firmware_only_and_several_chips_are_a_question)
{
    test_expect(0, "(cat '%s'; sed s/whole_wave/grey_wave/ '%s') > d.c", test_source_path("docs/panel_driver.c"),
                test_source_path("tests/fixtures/cases/only-one-fits.c"));
    import("d.c", "--all");
    expect("name=lut_full slot=0 /waveforms/1/mode=2 /waveforms/2/name=grey_wave /waveforms/2/slot=null");
    cr_assert_null(strstr(test_expect(0, "epdlut check p.lut.json"), "shadowed"));

    test_expect(0, "cat '%s' >> d.c", test_source_path("tests/fixtures/cases/warning-lost.cpp"));
    assert_contains(test_expect(2, "epdlut import d.c --all -o q.lut.json"), "several chips");
    assert_contains(import("d.c", "--all --chip ssd1680"), "left out, since it is for another chip: page");
}

Test(import_driver, an_update_changes_only_the_numbers_that_differ)
{
    test_expect(0, "sed 's/$/\\r/' '%s' > d.c", test_source_path("tests/fixtures/cases/sibling-script.h"));
    import("d.c", "");
    assert_contains(test_expect(0, "epdlut export p.lut.json --update in.c && cmp in.c d.c"), "already");
    test_expect(0, "sed -i 's/\"vcom\": -1\\b/\"vcom\": -2/' p.lut.json && epdlut export p.lut.json --update in.c");
    test_expect(0, "sed 's/0x2C, 1, 0x28/0x2C, 1, 0x50/' d.c | cmp - in.c && ! cmp -s d.c in.c");
}

Test(import_driver, an_updated_set_imports_as_the_project)
{
    import_case("uc8253-swapped.c", "--chip uc8253");
    test_expect(0, "epdlut scale p.lut.json --by 0.5 -o p.lut.json && epdlut export p.lut.json --update in.c");
    test_expect(0, "epdlut import in.c --chip uc8253 -o q.lut.json && epdlut diff p.lut.json q.lut.json");
}

Test(import_driver, an_update_leaves_a_later_tables_own_value_of_a_panel_register)
{
    test_expect(
        0, "sed -n '1,/^])/p' '%s' > d.py && sed s/TRICOLOUR/OTHER/ d.py | sed '3s/0x48/0x40/' > e && cat e >> d.py",
        test_source_path("tests/fixtures/cases/calls-frame-time.py"));
    test_expect(0, "printf 'def a():\\n  cmd(0x2C, [0x3C])\\n  cmd(0x32, TRICOLOUR)\\n"
                   "def b():\\n  cmd(0x2C, [0x50])\\n  cmd(0x32, OTHER)\\n' >> d.py");
    import("d.py", "--all");
    assert_contains(test_expect(0, "epdlut export p.lut.json --update in.py && cmp in.py d.py"), "already");
}

Test(import_driver, a_value_from_a_macro_is_refused_with_its_line_and_the_file_stays_whole)
{
    test_expect(0, "(echo '#define PUSH 0x14'; sed 's/^    0x14,/    PUSH,/' '%s') > d.c",
                test_source_path("docs/panel_driver.c"));
    import("d.c", "--all");
    test_expect(0, "epdlut scale p.lut.json --by 0.5 -o p.lut.json");
    assert_contains(test_expect(2, "epdlut export p.lut.json --update in.c"), "in.c:14:");
    test_expect(0, "cmp in.c d.c");
}
