/* A chip that the code has never heard of, added through --chip-file alone. */
#include "support/support.h"

static void set_up(void)
{
    test_enter_scratch();
    test_expect(0, "cp '%s' chip.json", test_source_path("tests/fixtures/made-up-chip.json"));
    /* 100 Hz and 11 V. White: VDH 10 frames, VDL 20, twice. Black: VDL 5, ground 25, twice. VCOM: 60 frames of DC. */
    uint8_t setting[128] = {0x02, 43, 0x00, 60, 0, 0, 0, 1};
    memcpy(setting + 44, (uint8_t[]){0x60, 10, 20, 0, 0, 2}, 6);
    memcpy(setting + 86, (uint8_t[]){0x80, 5, 25, 0, 0, 2}, 6);
    test_write("table.bin", setting, sizeof setting);
    test_expect(0, "epdlut import table.bin --chip-file chip.json -o p.lut.json");
}

TestSuite(chip_file, .init = set_up);

static double number_at(json_object *root, const char *pointer)
{
    json_object *value = NULL;
    cr_assert(json_pointer_get(root, pointer, &value) == 0, "no %s", pointer);
    return json_object_get_double(value);
}

Test(chip_file, six_byte_groups_are_timed)
{
    g_autoptr(TestRun) run = test_run("epdlut show p.lut.json --chip-file chip.json --json");
    g_autoptr(json_object) shown = json_tokener_parse(run->out);
    cr_assert_eq(number_at(shown, "/waveforms/0/frames"), 60);
    cr_assert_float_eq(number_at(shown, "/waveforms/0/duration_ms"), 600, 1e-6);
    cr_assert_eq(number_at(shown, "/waveforms/0/rows/1/frames_by_level/2"), 40);
    cr_assert_float_eq(number_at(shown, "/waveforms/0/rows/1/net_volt_seconds"), 11 * (0.2 - 0.4), 1e-6);
    cr_assert_float_eq(number_at(shown, "/waveforms/0/rows/2/net_volt_seconds"), -11 * 0.1, 1e-6);
}

Test(chip_file, its_tables_are_checked_and_exported)
{
    assert_contains(test_expect(0, "epdlut check p.lut.json --chip-file chip.json"), "dc-balance");
    test_expect(0, "epdlut export p.lut.json --chip-file chip.json --format bin --what setting | cmp - table.bin");
    test_expect(0, "epdlut export p.lut.json --chip-file chip.json --format c -o p.h");
    test_expect(0, "gcc -std=c99 -Wall -Wextra -pedantic -Werror -fsyntax-only -x c p.h");
    test_expect(0, "epdlut export p.lut.json --chip-file chip.json --format bin --what otp -o image.bin");
    test_expect(0, "(printf '\\177\\377\\377\\377\\377\\377\\377\\377'; cat table.bin) | cmp -n 136 - image.bin");
}

Test(chip_file, its_projects_ask_for_the_description)
{
    assert_contains(test_expect(2, "epdlut show p.lut.json"), "--chip-file");
}

Test(chip_file, it_is_never_burned)
{
    test_expect(3, "epdlut program ws p.lut.json --chip-file chip.json -p virtual --yes --accept inferred,dc-balance");
}

/* Its commands are a subset of the UC8176's, whose model can therefore stand in for it. */
Test(chip_file, it_is_tried_by_the_steps_in_its_file)
{
    test_expect(0, "epdlut try p.lut.json --chip-file chip.json -p virtual:chip=uc8176 --trace t.txt");
    const char *trace = test_expect(0, "grep -v '^#' t.txt | cut -c1-19 | tr '\\n' ,");
    assert_contains(trace, "C 00,D 3F,C 61,D 00 A0 01 28,C 20,D 00 3C 00 00 00 01,C 21,D 60 0A 14 00 00 02,");
    assert_contains(trace, "C 30,D 02,C 01,D 03 00 2B 2B,C 04,WAIT,C 10,");
    assert_contains(trace, "C 12,");
}

Test(chip_file, a_step_that_could_burn_is_refused_in_it)
{
    test_expect(0, "sed -i 's/\"finish\": \\[/&[\"0xA1\"], /' chip.json");
    assert_contains(test_expect(3, "epdlut try p.lut.json --chip-file chip.json -p virtual:chip=uc8176"), "A1h");
}

Test(chip_file, it_wins_over_a_built_in_chip_of_its_id)
{
    test_expect(0, "sed -i s/xy6000/uc8176/ chip.json p.lut.json");
    test_expect(0, "epdlut export p.lut.json --chip-file chip.json --format bin --what setting | cmp - table.bin");
    test_expect(3, "epdlut program ws p.lut.json --chip-file chip.json -p virtual --yes --accept inferred,dc-balance");
}
