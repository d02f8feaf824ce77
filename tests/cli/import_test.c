#include "import/import.h"
#include "support/support.h"

/* Writes LUTs that have one running phase. */
static void set_up(void)
{
    test_enter_scratch();
    test_write("ssd1607.bin", (const uint8_t[30]){[0] = 0x18, [20] = 3}, 30);
    test_write("ssd1680.bin", (const uint8_t[153]){[0] = 0x40, [60] = 3}, 153);
    test_write("kw.bin", (const uint8_t[210]){1, 3, [5] = 1, 1}, 210);
}

TestSuite(import, .init = set_up);

static LutProject *load(const char *path)
{
    g_autoptr(GError) error = NULL;
    LutProject *project = lut_project_load(path, NULL, &error);
    assert_ok(project != NULL, error);
    return project;
}

static void assert_reads_as(const char *path, bool raw, const char *expected)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(GBytes) bytes = lut_import_read_bytes(path, raw, &error);
    assert_ok(bytes != NULL, error);
    g_autofree char *hex = lut_hex_format(g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes), " ");
    cr_assert_str_eq(hex, expected);
}

Test(import, plain_hex_is_read_in_every_spelling)
{
    for (const char *const *text = LUT_KEYS("80 4a 00", "804A00", "80,4A,\r\n00,\r\n", "0x80, 0X4a,\n\t0x0",
                                            "0x80,0x4A,0", "\xEF\xBB\xBF 804A\n00\n");
         *text != NULL; text++) {
        test_write_text("t.hex", *text);
        assert_reads_as("t.hex", false, "80 4A 00");
    }
}

Test(import, text_is_taken_raw_when_asked_or_named_bin)
{
    test_write_text("t.hex", "AB");
    test_write_text("t.BIN", "AB");
    test_write("dump", "\x00\x80\x01", 3);
    assert_reads_as("t.hex", true, "41 42");
    assert_reads_as("t.BIN", false, "41 42");
    assert_reads_as("dump", false, "00 80 01");
}

Test(import, bad_hex_is_refused_with_file_line_and_cause)
{
    static const char *const cases[][2] = {
        {"80 48\n00 4G\n", "t.hex:2: \"4G\" is not a hex byte"},
        {"0x80,\r\n\r\n0x100", "t.hex:3: \"0x100\" is wider than a byte"},
        {"80 48A", "t.hex:1: \"48A\" has an odd number of digits"},
        {"10, 0x80", "t.hex:1: \"10\" lacks the 0x"},
        {"0x80 0x", "t.hex:1: \"0x\" is not a hex byte"},
        {" \n", "t.hex: it is empty"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        test_write_text("t.hex", cases[i][0]);
        assert_contains(test_expect(2, "epdlut import t.hex -c ssd1607 -o p.json"), cases[i][1]);
    }
    test_expect(1, "test -e p.json");
}

Test(import, standard_input_and_output_carry_hex_and_raw_bytes)
{
    test_expect(0, "od -An -v -tx1 ssd1607.bin | epdlut import - -c ssd1607 -o - |"
                   " epdlut export - --format bin --what lut -o - | cmp - ssd1607.bin");
    assert_contains(test_expect(0, "epdlut import - -c ssd1607 -o p.json < ssd1607.bin"), "read 30 raw bytes as a LUT");
}

Test(import, a_wrong_length_names_the_lengths_and_chips_that_fit)
{
    const char *message = test_expect(2, "epdlut import ssd1607.bin -c ssd1680 -o p.json");
    assert_contains(message, "ssd1607.bin: 30 raw bytes");
    assert_contains(message, "a LUT is 153 bytes, a setting 159 and an OTP image 5832");
    assert_contains(message, "a LUT of ssd1607, il3829, ssd1608, il3820 or 2 more");
}

Test(import, length_alone_never_picks_the_chip)
{
    test_write("idle.bin", (const uint8_t[153]){0}, 153);
    assert_contains(test_expect(2, "epdlut import idle.bin -o p.json"), "could be a LUT of ssd1680");
    assert_contains(test_expect(2, "epdlut import idle.bin --into p.json"), "p.json does not exist");
    test_expect(1, "test -e p.json");
}

Test(import, a_clear_layout_needs_no_chip_and_a_guess_is_called_one)
{
    const char *guessed = test_expect(0, "epdlut import - -o p.json < ssd1680.bin");
    assert_contains(guessed, "chip: SSD1680");
    assert_contains(guessed, "the chip is a guess, and so is never burned: it may as well be SSD1681");
    cr_assert_null(strstr(test_expect(0, "epdlut import - -c ssd1680 -o q.json < ssd1680.bin"), "is a guess"));
}

Test(import, the_summary_says_what_was_assumed)
{
    g_autoptr(TestRun) run = test_run("epdlut import ssd1680.bin -c ssd1680 -o p.json");
    cr_assert_str_empty(run->out);
    assert_contains(run->err, "assumed: ");
    assert_contains(run->err, "VSL -15 V");
    assert_contains(run->err, "--vcom");
}

Test(import, into_adds_a_waveform_with_its_own_slot_name_and_range)
{
    test_expect(0, "epdlut import ssd1680.bin -c ssd1680 --into p.json --range -20:5 --vcom -1.5");
    assert_contains(test_expect(0, "epdlut import ssd1680.bin --into p.json --range 5:40"), "VCOM -1.5 V is taken");
    assert_contains(test_expect(0, "epdlut import ssd1680.bin --into p.json --name fast --mode 2 --slot 9"
                                   " --rows transitions"),
                    "covers all temperatures");
    g_autoptr(LutProject) project = load("p.json");
    const LutWaveform *cold = lut_project_at_slot(project, 0), *warm = lut_project_at_slot(project, 1);
    const LutWaveform *fast = lut_project_at_slot(project, 9);
    cr_assert(cold->range.low == -320 && cold->range.high == 80);
    cr_assert_str_eq(cold->name, "ssd1680");
    cr_assert_str_eq(warm->name, "ssd1680 2");
    cr_assert_eq(warm->setting[158], 0x3C);
    cr_assert_str_eq(fast->name, "fast");
    cr_assert(fast->mode == 2 && fast->rows == LUT_ROWS_TRANSITIONS);
}

Test(import, vcom_is_not_inherited_from_waveforms_that_disagree)
{
    test_expect(0, "epdlut import ssd1680.bin -c ssd1680 -o p.json --vcom -1.5 &&"
                   " epdlut import ssd1680.bin --into p.json --vcom -2 && epdlut import ssd1680.bin --into p.json");
    g_autoptr(LutProject) project = load("p.json");
    cr_assert(lut_waveform_is_assumed(lut_project_at_slot(project, 2), lut_chip_field(project->chip, "vcom")));
}

Test(import, slot_0_of_an_ssd1607_is_called_the_fallback)
{
    assert_contains(test_expect(0, "epdlut import ssd1607.bin -c ssd1607 -o p.json --range 0:10"), "fallback");
    cr_assert_null(strstr(test_expect(0, "epdlut import ssd1607.bin --into p.json --range 10:20"), "fallback"));
}

Test(import, a_uc8253_gets_its_slots_from_cold_to_hot)
{
    test_expect(0, "epdlut import kw.bin -c uc8253-kw -o p.json --name warm --range 10:50 &&"
                   " epdlut import kw.bin --into p.json --name cold --range -20:10");
    g_autoptr(LutProject) project = load("p.json");
    cr_assert_str_eq(lut_project_at_slot(project, 0)->name, "cold");
    assert_contains(test_expect(2, "epdlut import kw.bin --into p.json --slot 5"), "give a range instead");
}

Test(import, a_refused_import_leaves_the_project_as_it_was)
{
    static const char *const cases[][2] = {
        {"--into p.json --range 30:5", "--range"},
        {"--into p.json --range 0:500", "500"},
        {"--into p.json --vcom -9", "VCOM"},
        {"--into p.json --vcom 1,5", "--vcom: \"1,5\" is not a number"},
        {"--into p.json --mode 2", "no display modes"},
        {"--into p.json --mode 3", "not 1 or 2"},
        {"--into p.json --slot 0", "slot 0"},
        {"--into p.json --slot 7", "slot"},
        {"--into p.json --slot -1", "--slot"},
        {"--into p.json --rows blue", "--rows"},
        {"--into p.json --name ''", "name"},
        {"--into p.json --chip ssd1680", "the project is for ssd1607"},
        {"--into p.json -o q.json", "not both"},
        {"-c ssd1607 -o p.json", "--overwrite"},
        {"-c ssd1607", "needs -o"},
    };
    test_expect(0, "epdlut import ssd1607.bin -c ssd1607 -o p.json && cp p.json before");
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        assert_contains(test_expect(2, "epdlut import ssd1607.bin %s", cases[i][0]), cases[i][1]);
        test_expect(0, "cmp p.json before");
    }
    assert_contains(test_expect(2, "ulimit -f 0; epdlut import ssd1607.bin --into p.json"), "p.json: cannot write");
    test_expect(0, "cmp p.json before && ! ls -A | grep epdlut");
}

Test(import, a_project_with_every_slot_taken_refuses_more)
{
    test_expect(0, "for i in 0 1 2 3 4 5 6; do epdlut import ssd1607.bin -c ssd1607 --into p.json || exit; done");
    assert_contains(test_expect(2, "epdlut import ssd1607.bin --into p.json"), "cannot add to p.json");
}

Test(import, a_whole_image_comes_back_and_refuses_flags_for_one_waveform)
{
    test_expect(0, "epdlut import ssd1680.bin -c ssd1680 -o p.json &&"
                   " epdlut export p.json --format bin --what otp -o otp.bin");
    for (const char *const *flag = LUT_KEYS("--range 0:5", "--mode 2", "--vcom -1.5", "--slot 1"); *flag; flag++)
        assert_contains(test_expect(2, "epdlut import otp.bin -c ssd1680 -o q.json %s", *flag), "whole OTP image");
    assert_contains(test_expect(2, "epdlut import otp.bin --into p.json"), "whole OTP image");
    assert_contains(test_expect(0, "epdlut import otp.bin -c ssd1680 -o q.json"), "1 of its 36 slots");
    test_expect(0, "epdlut export q.json --format bin --what otp -o - | cmp - otp.bin");
}

Test(import, an_image_that_holds_no_vcom_takes_the_panels)
{
    test_expect(0, "head -c 1975 /dev/zero | epdlut import - -c ssd1619a --vcom -1.5 -o p.json");
    g_autoptr(LutProject) project = load("p.json");
    cr_assert_eq(lut_panel_get_code(&project->panel, lut_chip_field(project->chip, "vcom")), 0x3C);
}

Test(import, the_library_imports_a_file_in_one_call)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(LutProject) project = lut_import_file("ssd1607.bin", test_chip("il3829"), NULL, &error);
    assert_ok(project != NULL, error);
    cr_assert_eq(lut_waveform_get_cell(lut_project_get_waveform(project, 0), LUT_CELL_FRAMES, 0, 0, 0), 3);
}

Test(import, every_real_table_goes_through_import_show_check_and_export)
{
    for (const TestTable *table = test_corpus(); table->id != NULL; table++) {
        if (g_str_has_prefix(table->layout, "foreign"))
            continue;
        const size_t length = g_bytes_get_size(table->bytes);
        g_autofree char *hex = lut_hex_format(g_bytes_get_data(table->bytes, NULL), length, " ");
        test_write_text("table.hex", hex);
        test_write("table.bin", g_bytes_get_data(table->bytes, NULL), length);
        const char *said =
            test_expect(table->malformed ? 2 : 0, "epdlut import table.hex -c %s -o %s.json", table->layout, table->id);
        if (table->malformed) {
            assert_contains(said, "a LUT is 153 bytes, a setting 159");
            continue;
        }
        test_expect(0, "epdlut show %s.json && epdlut check %s.json", table->id, table->id);
        test_expect(0, "epdlut export %s.json --format bin --what %s -o - | cmp - table.bin", table->id,
                    length == test_chip(table->layout)->lut_size ? "lut" : "setting");
    }
}
