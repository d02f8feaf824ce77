#include "support/support.h"

/* "panel.lut.json" has two waveforms without frames, whose LUTs begin with 11h and 22h. */
static void set_up(void)
{
    test_enter_scratch();
    g_autoptr(LutProject) project = lut_project_new(test_chip("ssd1680"));
    lut_project_add_waveform(project, "cold", 0, NULL)->setting[0] = 0x11;
    lut_project_add_waveform(project, "warm", 5, NULL)->setting[0] = 0x22;
    cr_assert(lut_project_save(project, "panel.lut.json", NULL));
}

TestSuite(export_command, .init = set_up);

static void assert_file(const char *path, size_t length, uint8_t first)
{
    g_autoptr(GBytes) data = test_read(path);
    cr_assert_eq(g_bytes_get_size(data), length);
    cr_assert_eq(*(const uint8_t *)g_bytes_get_data(data, NULL), first);
}

Test(export_command, bin_writes_the_chosen_part_and_replaces_an_earlier_export)
{
    test_expect(0, "epdlut export panel.lut.json --format bin --waveform cold -o out");
    assert_file("out", 153, 0x11);
    test_expect(0, "epdlut export panel.lut.json --format bin --waveform 5 --what setting -o out");
    assert_file("out", 159, 0x22);
    test_expect(0, "epdlut export - --format bin --what otp < panel.lut.json > out");
    assert_file("out", 5832, 0x11);
}

Test(export_command, several_waveforms_and_no_choice_are_listed)
{
    const char *output = test_expect(2, "epdlut export panel.lut.json -o out.bin");
    assert_contains(output, "panel.lut.json");
    assert_contains(output, "\"cold\" (slot 0), \"warm\" (slot 5)");
    cr_assert_not(g_file_test("out.bin", G_FILE_TEST_EXISTS));
}

Test(export_command, the_format_comes_from_the_extension_unless_it_is_given)
{
    assert_contains(test_expect(0, "epdlut export panel.lut.json -o OUT.H && cat OUT.H"), "#include <stdint.h>");
    test_expect(0, "epdlut export panel.lut.json --format bin --waveform warm -o out.h");
    assert_file("out.h", 153, 0x22);
    assert_contains(test_expect(2, "epdlut export panel.lut.json -o out.txt"), "--format");
}

Test(export_command, the_prefix_is_the_projects_name_unless_it_is_given)
{
    assert_contains(test_expect(0, "epdlut export panel.lut.json --format c"), "*panel_select(");
    assert_contains(test_expect(0, "epdlut export panel.lut.json --format c --prefix Ink2"), "bool Ink2_load(");
}

Test(export_command, bad_flags_are_refused_by_name)
{
    static const char *const cases[][2] = {
        {"--format pdf", "unknown format \"pdf\""},       {"--format c --what all", "lut, setting or otp"},
        {"--format c --waveform hot", "\"hot\""},         {"--format c --what otp --waveform cold", "every waveform"},
        {"--format c --prefix 2in", "not an identifier"}, {"--format c --prefix a-b", "not an identifier"},
        {"--format c --prefix ''", "not an identifier"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++)
        assert_contains(test_expect(2, "epdlut export panel.lut.json %s -o out", cases[i][0]), cases[i][1]);
    cr_assert_not(g_file_test("out", G_FILE_TEST_EXISTS));
}

Test(export_command, the_header_does_not_depend_on_the_folder_the_time_or_the_output)
{
    test_expect(0, "epdlut export panel.lut.json -o first.h && mkdir far && cp panel.lut.json far && "
                   "touch -t 200101010000 far/panel.lut.json && "
                   "TZ=UTC-14 LC_ALL=C epdlut export \"$PWD/far/panel.lut.json\" --format c > second && "
                   "cmp first.h second");
}

Test(export_command, notes_go_to_standard_error_and_check_errors_stop_nothing)
{
    g_autoptr(TestRun) run = test_run("epdlut export panel.lut.json --format c --what otp");
    cr_assert_eq(run->status, 0);
    assert_contains(run->err, "fails the check");
    assert_contains(run->err, "assumed values");
    cr_assert(g_str_has_prefix(run->out, "/*\n") && g_str_has_suffix(run->out, "#endif\n"));
}

Test(export_command, the_project_itself_is_never_written_over)
{
    test_expect(0, "cp panel.lut.json before && ln -s panel.lut.json link.h");
    assert_contains(test_expect(2, "epdlut export panel.lut.json --format c -o ./panel.lut.json"), "project itself");
    assert_contains(test_expect(2, "epdlut export panel.lut.json -o link.h"), "project itself");
    assert_contains(test_expect(2, "epdlut export panel.lut.json --format c >> panel.lut.json"), "project itself");
    test_expect(0, "cmp before panel.lut.json");
}

Test(export_command, binary_is_not_written_to_a_terminal)
{
    const char *in_terminal = "python3 -c 'import pty, subprocess, sys; "
                              "sys.exit(subprocess.call(sys.argv[1:], stdout=pty.openpty()[1]))'";
    assert_contains(test_expect(2, "%s epdlut export panel.lut.json --format bin --waveform cold", in_terminal),
                    "terminal");
}

Test(export_command, a_full_disk_is_reported)
{
    assert_contains(test_expect(2, "epdlut export panel.lut.json --format c -o /dev/full"), "No space left");
    assert_contains(test_expect(2, "epdlut export panel.lut.json --format c > /dev/full"), "No space left");
}
