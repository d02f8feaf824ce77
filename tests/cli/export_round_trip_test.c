/* Every format that carries bytes imports again to the same bytes. */
#include "support/support.h"

TestSuite(export_round_trip, .init = test_enter_scratch);

/* Lengths of a LUT, a setting and an image, from the datasheets. */
static const struct {
    const char *id;
    size_t lengths[3];
} chips[] = {
    {"ssd1607", {30, 32, 242}},    {"il3829", {30, 32, 242}},    {"ssd1619a", {70, 76, 1975}},
    {"ssd1680", {153, 159, 5832}}, {"uc8253", {224, 233, 8192}}, {"uc8253-kw", {210, 233, 8192}},
};
static const char *const parts[] = {"lut", "setting", "otp"};

typedef struct {
    const char *flags, *path;
    size_t part_count, chip_count; /* how many of each the format offers, from the first on */
} Way;

/* Appends to `faults`, so that one run shows them all. */
static void try_project(GString *faults, Way way, const char *chip, const char *part, const char *source)
{
    g_autoptr(TestRun) run =
        test_run("epdlut export in.lut.json --what %s %s -o %s 2> notes && "
                 "epdlut import %s --chip %s -o back.lut.json --overwrite && "
                 "epdlut export back.lut.json --what %s -o back.bin 2> notes && cmp in.bin back.bin",
                 part, way.flags, way.path, way.path, chip, part);
    if (run->status != 0)
        g_string_append_printf(faults, "%s, %s, %s: %.400s%s\n", chip, part, source, run->err, run->out);
}

/* The project gets a name and a description that look like code. */
static void make_random_project(const char *chip, size_t length)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(g_str_hash(chip) + (uint32_t)length);
    g_autofree uint8_t *bytes = g_malloc(length);
    for (size_t i = 0; i < length; i++)
        bytes[i] = (uint8_t)g_rand_int(random);
    test_write("in.bin", bytes, length);
    test_expect(0, "epdlut import in.bin --chip %s -o in.lut.json --overwrite", chip);

    g_autoptr(LutProject) project = lut_project_load("in.lut.json", NULL, NULL);
    cr_assert_not_null(project);
    g_free(project->description);
    project->description = g_strdup("if 0 */ x[] = {0x01, 0x02}; \"\"\" it's\n/* \\");
    if (project->waveforms->len > 0) {
        LutWaveform *waveform = project->waveforms->pdata[0];
        g_free(waveform->name);
        waveform->name = g_strdup("image ww */ ]) \" vcom \\");
    }
    cr_assert(lut_project_save(project, "in.lut.json", NULL));
}

static void assert_round_trips(Way way)
{
    g_autoptr(GString) faults = g_string_new(NULL);
    for (size_t c = 0; c < way.chip_count; c++) {
        for (size_t p = 0; p < way.part_count; p++) {
            make_random_project(chips[c].id, chips[c].lengths[p]);
            try_project(faults, way, chips[c].id, parts[p], "random");
            test_expect(0,
                        "epdlut new -c %s --template %s -o in.lut.json --overwrite && epdlut export in.lut.json --what "
                        "%s -o in.bin",
                        chips[c].id, p == 2 ? "temperatures" : "full", parts[p]);
            try_project(faults, way, chips[c].id, parts[p], "sample");
        }
    }
    cr_assert(faults->len == 0, "%s", faults->str);
}

Test(export_round_trip, c_imports_to_the_same_bytes)
{
    assert_round_trips((Way){"", "out.h", 3, 6});
}

Test(export_round_trip, c_for_flash_imports_to_the_same_bytes)
{
    assert_round_trips((Way){"--progmem", "out.h", 3, 6});
}

Test(export_round_trip, c_with_command_bytes_imports_to_the_same_bytes)
{
    assert_round_trips((Way){"--command-byte", "out.h", 1, 6});
}

Test(export_round_trip, c_for_flash_with_command_bytes_imports_to_the_same_bytes)
{
    assert_round_trips((Way){"--progmem --command-byte", "out.h", 1, 6});
}

Test(export_round_trip, bin_imports_to_the_same_bytes)
{
    assert_round_trips((Way){"", "out.bin", 3, 6});
}

Test(export_round_trip, hex_imports_to_the_same_bytes)
{
    assert_round_trips((Way){"", "out.hex", 3, 6});
}

Test(export_round_trip, intel_hex_imports_to_the_same_bytes)
{
    assert_round_trips((Way){"", "out.ihex", 3, 6});
}

Test(export_round_trip, python_imports_to_the_same_bytes)
{
    assert_round_trips((Way){"", "out.py", 3, 6});
}

Test(export_round_trip, rust_imports_to_the_same_bytes)
{
    assert_round_trips((Way){"", "out.rs", 3, 6});
}

Test(export_round_trip, devicetree_imports_to_the_same_bytes)
{
    assert_round_trips((Way){"", "out.dts", 1, 4});
}
