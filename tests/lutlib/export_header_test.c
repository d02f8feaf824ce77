/* The C header: compiled, run, and held against the virtual module. */
#include "export_bench.h"

#include "base/file.h"
#include "virtual/module/module.h"

#define WARNINGS "-Wall -Wextra -pedantic -Wconversion -Wsign-conversion -Wshadow -Werror"

TestSuite(export_header, .init = test_enter_scratch);

enum {
    SWEEP_END = 130 * 16, /* the firmware's sweep runs from minus this to this */
    SWEEP_LENGTH = 2 * SWEEP_END + 1
};

static const char *build_firmware(const LutProject *project, LutExportOptions options)
{
    const char *text = export_header(project, "lut.h", options);
    test_expect(0, "cc -std=c99 " WARNINGS " %s -I. -x c '%s' -o firmware",
                project->chip->otp.modes > 1 ? "-DHAS_MODES" : "",
                test_source_path("tests/lutlib/export/firmware.c.in"));
    return text;
}

/* Each file is compiled by itself, so a header among them has nothing that uses it. */
static void assert_no_compiler_warns(const char *files)
{
    static const char *const compilers[][2] = {{"gcc", "-x c -std=c99"},
                                               {"g++", "-x c++ -std=c++11"},
                                               {"clang", "-x c -std=c99"},
                                               {"clang++", "-x c++ -std=c++11"}};
    uint32_t found = 0;
    for (size_t i = 0; i < G_N_ELEMENTS(compilers); i++) {
        g_autofree char *program = g_find_program_in_path(compilers[i][0]);
        if (program == NULL) {
            cr_log_warn("%s is not installed", compilers[i][0]);
            continue;
        }
        cr_assert_str_empty(test_expect(0, "%s %s " WARNINGS " -S %s", compilers[i][0], compilers[i][1], files));
        found++;
    }
    cr_assert_gt(found, 0);
}

/* The slot that the built firmware picks at each temperature of its sweep. */
static int32_t *sweep(uint32_t mode)
{
    g_auto(GStrv) lines = g_strsplit(test_expect(0, "./firmware select %u", mode), "\n", -1);
    cr_assert_eq(g_strv_length(lines), SWEEP_LENGTH + 1);
    int32_t *slots = g_new(int32_t, SWEEP_LENGTH);
    for (uint32_t i = 0; i < SWEEP_LENGTH; i++)
        slots[i] = (int32_t)g_ascii_strtoll(lines[i], NULL, 10);
    return slots;
}

static int32_t picked(const int32_t *slots, double celsius)
{
    return slots[(int32_t)(celsius * 16) + SWEEP_END];
}

/* A module that has been powered and reset, then sent `set_up` and what the built firmware loads at 20 °C. */
static VirtualModule *load_module(const char *chip, const char *set_up)
{
    VirtualModule *module = virtual_module_open(&(VirtualConfig){.chip = chip}, NULL);
    virtual_module_set_vci(module, true);
    virtual_module_elapse(module, 10);
    virtual_module_reset(module);
    virtual_module_elapse(module, 10 + virtual_module_busy_milliseconds(module));
    g_autofree char *script = g_strconcat(set_up, test_expect(0, "./firmware load 1 20"), NULL);
    g_auto(GStrv) lines = g_strsplit(script, "\n", -1);
    for (char **line = lines; **line != '\0'; line++) {
        g_autoptr(GBytes) bytes = lut_hex_parse(*line);
        const uint8_t *data = g_bytes_get_data(bytes, NULL);
        virtual_module_command(module, data[0]);
        for (size_t i = 1; i < g_bytes_get_size(bytes); i++)
            virtual_module_write(module, data[i]);
    }
    cr_assert_null(virtual_module_violation(module), "%s: %s", chip, virtual_module_violation(module));
    return module;
}

static void assert_register(const VirtualModule *module, uint8_t command, const char *hex)
{
    size_t length = 0;
    const uint8_t *data = virtual_module_register(module, command, &length);
    cr_assert_not_null(data, "%02Xh was not sent", command);
    g_autofree char *held = lut_hex_format(data, length, " ");
    cr_assert_str_eq(held, hex);
}

static void assert_loader_sends_the_setting(size_t chip, LutWhat what)
{
    g_autoptr(LutProject) project = lut_project_new(test_chip(chips[chip].id));
    confirm_fields(add(project, "cold", 0, -2048, 0));
    LutWaveform *warm = add(project, "warm", 1, 0, 2032);
    confirm_fields(warm);
    cr_assert(lut_project_set_vcom(project, -1.5, NULL));
    build_firmware(project, (LutExportOptions){.what = what});

    g_autoptr(VirtualModule) module = load_module(chips[chip].module, chips[chip].set_up);
    for (const Sent *sent = chips[chip].sent; sent->length > 0; sent++) {
        size_t length = 0;
        const uint8_t *data = virtual_module_register(module, sent->command, &length);
        cr_assert(data != NULL && length >= sent->first + sent->length, "%s, %02Xh", chips[chip].id, sent->command);
        cr_assert_arr_eq(data + sent->first, warm->setting + sent->offset, sent->length, "%s, %02Xh", chips[chip].id,
                         sent->command);
    }
}

Test(export_header, the_loader_puts_the_waveform_in_the_registers_of_every_chip)
{
    for (size_t i = 0; i < G_N_ELEMENTS(chips); i++) {
        assert_loader_sends_the_setting(i, LUT_WHAT_DEFAULT);
        assert_loader_sends_the_setting(i, LUT_WHAT_SETTING);
    }
}

Test(export_header, the_loader_sends_the_panels_registers_with_their_fields_in_place)
{
    g_autoptr(LutProject) project = lut_project_new(test_chip("ssd1607"));
    LutWaveform *waveform = add(project, "room", 0, -2048, 2047);
    cr_assert(lut_waveform_set_value(waveform, "vgh", 22, NULL) && lut_waveform_set_value(waveform, "vgl", -20, NULL));
    cr_assert(lut_waveform_set_value(waveform, "line_time", 62, NULL));
    const char *text = build_firmware(project, (LutExportOptions){0});
    assert_contains(text, "0x0E /* VGH: 22 V */");
    assert_contains(text, "{(EPD_VGH << 4) | EPD_VGL}");

    g_autoptr(VirtualModule) module = load_module("ssd1607", "");
    assert_register(module, 0x03, "EA");
    assert_register(module, 0x3B, "08");
}

Test(export_header, registers_that_hold_an_assumed_value_are_not_sent)
{
    g_autoptr(LutProject) project = lut_project_new(test_chip("ssd1680"));
    LutWaveform *waveform = add(project, "room", 0, -2048, 2047);
    cr_assert(lut_waveform_set_value(waveform, "vgh", 19, NULL) && lut_waveform_set_value(waveform, "vsh1", 15, NULL));
    const char *text = build_firmware(project, (LutExportOptions){0});
    assert_contains(text, "EPD_CMD_SOURCE_VOLTAGE is left out, since the project has only an assumed VSH2, VSL.");
    assert_contains(text, "EPD_CMD_VCOM is left out");

    g_autoptr(VirtualModule) module = load_module("ssd1680", "");
    size_t length = 0;
    cr_assert_not_null(virtual_module_register(module, 0x32, &length));
    assert_register(module, 0x03, "15");
    cr_assert_null(virtual_module_register(module, 0x04, &length));
    cr_assert_null(virtual_module_register(module, 0x2C, &length));
}

Test(export_header, undocumented_codes_reach_the_registers_and_reserved_bits_do_not)
{
    uint8_t setting[233];
    memset(setting, 0xFF, sizeof setting);
    g_autoptr(LutProject) project = test_project("uc8253", setting, sizeof setting);
    assert_contains(build_firmware(project, (LutExportOptions){0}), "VCOM: an undocumented code");
    assert_contains(test_expect(0, "./firmware load 1 20"), "\n01 03 1F 3F 3F 3F\n30 1F\n82 7F\n");
}

/* The examples of section 6.9 in both datasheets, which differ in where the last range begins. */
static LutProject *solomon_example(const char *chip, int32_t last_low)
{
    static const int32_t edges[] = {-2048, 0x050, 0x0A0, 0x0F0, 0x140, 0x190, 0x1E0, 0x230};
    LutProject *project = lut_project_new(test_chip(chip));
    for (uint32_t slot = 0; slot < 7; slot++)
        add(project, "band", slot, edges[slot], edges[slot + 1]);
    add(project, "hot", 7, last_low, 0x7FF);
    return project;
}

Test(export_header, the_selector_picks_the_last_match_as_in_the_ssd1680_datasheet)
{
    g_autoptr(LutProject) project = solomon_example("ssd1680", 0x210);
    add(project, "partial", 8, 0, 0x280)->mode = 2;
    build_firmware(project, (LutExportOptions){0});
    g_autofree int32_t *first = sweep(1), *second = sweep(2);
    cr_assert(picked(first, 25) == 4 && picked(first, 34) == 7 && picked(first, 33) == 6);
    cr_assert(picked(first, -128) == -1 && picked(first, 127.9375) == 7);
    cr_assert(picked(second, 25) == 8 && picked(second, 0) == -1 && picked(second, 40.0625) == -1);
    cr_assert_str_empty(test_expect(1, "./firmware load 2 50"));
}

Test(export_header, the_selector_counts_a_boundary_to_the_colder_range_as_in_the_ssd1619a_datasheet)
{
    g_autoptr(LutProject) project = solomon_example("ssd1619a", 0x230);
    build_firmware(project, (LutExportOptions){0});
    g_autofree int32_t *slots = sweep(1);
    cr_assert(picked(slots, 5) == 0 && picked(slots, 5.0625) == 1 && picked(slots, 34) == 6 && picked(slots, 36) == 7);
}

Test(export_header, the_selector_falls_back_to_slot_0_on_the_ssd1607)
{
    g_autoptr(LutProject) project = lut_project_new(test_chip("ssd1607"));
    add(project, "fallback", 0, 0, 160);
    add(project, "room", 1, 240, 400);
    build_firmware(project, (LutExportOptions){0});
    g_autofree int32_t *slots = sweep(1);
    cr_assert(picked(slots, -40) == 0 && picked(slots, 15) == 0 && picked(slots, 25) == 1 && picked(slots, 26) == 0);
}

Test(export_header, the_selector_picks_the_first_boundary_as_in_the_uc8253_datasheet)
{
    static const int32_t edges[] = {-128, -15, -5, 0, 10, 30, 127}; /* F1 FB 00 0A 1E 7F */
    g_autoptr(LutProject) project = lut_project_new(test_chip("uc8253"));
    for (uint32_t slot = 0; slot < 6; slot++)
        add(project, "band", slot, edges[slot] * 16, edges[slot + 1] * 16);
    build_firmware(project, (LutExportOptions){0});
    g_autofree int32_t *slots = sweep(1);
    cr_assert(picked(slots, -20) == 0 && picked(slots, -10) == 1 && picked(slots, 0) == 2);
    cr_assert(picked(slots, 20) == 4 && picked(slots, 40) == 5);
}

/* Ranges that overlap, leave gaps, and are empty or inverted, with slots unused between them. */
static LutProject *random_project(const char *id, uint32_t seed)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    LutProject *project = lut_project_new(test_chip(id));
    const int32_t step = lut_chip_temperature_step(project->chip);
    project->unterminated = step > 1 && seed % 2 == 1;
    for (uint32_t slot = seed % 2; slot < project->chip->otp.slots; slot += (uint32_t)g_rand_int_range(random, 1, 3)) {
        const int32_t low = g_rand_int_range(random, -1900, 1400), high = low + g_rand_int_range(random, -100, 600);
        add(project, "band", slot, low / step * step, high / step * step)->mode =
            (uint32_t)g_rand_int_range(random, 0, (int32_t)project->chip->otp.modes) + 1;
    }
    return project;
}

static void assert_selector_agrees(const LutProject *project, uint32_t mode)
{
    g_autofree int32_t *slots = sweep(mode);
    for (int32_t temperature = -SWEEP_END; temperature <= SWEEP_END; temperature++) {
        const LutWaveform *expected = lut_project_select(project, temperature / 16.0, mode);
        if (slots[temperature + SWEEP_END] != (expected != NULL ? (int32_t)expected->slot : -1))
            cr_assert_fail("%s, mode %u, at %d sixteenths", project->chip->id, mode, temperature);
    }
}

Test(export_header, the_selector_agrees_with_the_library_at_every_temperature)
{
    for (uint32_t seed = 0; seed < 2 * G_N_ELEMENTS(chips); seed++) {
        g_autoptr(LutProject) project = random_project(chips[seed / 2].id, seed);
        build_firmware(project, (LutExportOptions){0});
        for (uint32_t mode = 1; mode <= project->chip->otp.modes; mode++)
            assert_selector_agrees(project, mode);
    }
}

Test(export_header, a_header_of_one_waveform_picks_it_only_where_the_chip_would)
{
    g_autoptr(LutProject) project = solomon_example("ssd1680", 0x210);
    const char *text = build_firmware(project, (LutExportOptions){.waveform = lut_project_at_slot(project, 6)});
    cr_assert_null(strstr(text, "hot"));
    g_autofree int32_t *slots = sweep(1);
    cr_assert(picked(slots, 30) == -1 && picked(slots, 33) == 6 && picked(slots, 34) == -1);
}

Test(export_header, every_kind_of_header_compiles_cleanly_when_nothing_uses_it)
{
    for (size_t i = 0; i < G_N_ELEMENTS(chips); i++) {
        g_autoptr(LutProject) project = lut_project_new(test_chip(chips[i].id));
        add(project, "assumed", 0, -2048, 0);
        confirm_fields(add(project, "set", 1, 0, 2032));
        for (LutWhat what = LUT_WHAT_LUT; what <= LUT_WHAT_OTP; what++) {
            g_autofree char *path = g_strdup_printf("%s-%d.h", chips[i].id, what);
            export_header(project, path, (LutExportOptions){.what = what});
        }
    }
    assert_no_compiler_warns("*.h");
}

Test(export_header, the_header_compiles_whatever_the_waveforms_are_named)
{
    /* clang-format off */
    static const char *const names[] = {
        "int", "class", "2 fast", "a b", "a-b", "A_B", "a b 2", "a b lut", "select", "load", "waveform", "cmd",
        "register", "*/ #error x /*", "/*/", "?\?/", "?\?\?/\n", "back\\", "*\\\n/", "two\nlines\r", "kalt \xC3\xA4",
        "\xE5\xB8\xB8\xE6\xB8\xA9", "\xE2\x80\xAEmirror \xE2\x81\xA6", "\xFF\xFE", "", " ", "_", "slot 24", "%s%n",
        "$@", "\"", "t", "max",
    };
    /* clang-format on */
    g_autoptr(LutProject) project = lut_project_new(test_chip("ssd1680"));
    g_autofree char *long_name = g_strnfill(5000, '?');
    for (uint32_t slot = 0; slot <= G_N_ELEMENTS(names); slot++) {
        const char *name = slot < G_N_ELEMENTS(names) ? names[slot] : long_name;
        confirm_fields(add(project, name, slot, (int32_t)slot * 16, (int32_t)slot * 16 + 16));
    }
    project->description = g_strjoin(" \\ ", "*/", long_name, "?\?/", "\xE2\x80\xAE", "", NULL);
    export_header(project, "size.h", (LutExportOptions){.prefix = "size", .what = LUT_WHAT_SETTING});
    export_header(project, "image.h", (LutExportOptions){.what = LUT_WHAT_OTP});
    cr_assert_null(strstr(build_firmware(project, (LutExportOptions){0}), "\xE2\x80\xAE"));
    assert_no_compiler_warns("*.h");
    assert_selector_agrees(project, 1);
}

Test(export_header, headers_can_be_included_twice_together_and_in_several_files)
{
    g_autoptr(LutProject) left = solomon_example("ssd1680", 0x210), right = solomon_example("ssd1619a", 0x230);
    export_header(left, "left.h", (LutExportOptions){.prefix = "left"});
    export_header(left, "image.h", (LutExportOptions){.prefix = "left", .what = LUT_WHAT_OTP});
    export_header(right, "right.h", (LutExportOptions){.prefix = "Right"});
    test_write_text("one.c", "#include \"left.h\"\n#include \"right.h\"\n#include \"left.h\"\n#include \"image.h\"\n"
                             "int other(void);\n"
                             "int main(void) { return other() + Right_select(RIGHT_CELSIUS(34))->slot; }\n");
    test_write_text("two.c", "#include \"left.h\"\n"
                             "int other(void) { return 10 * left_select(LEFT_CELSIUS(34), 1)->slot; }\n");
    assert_no_compiler_warns("one.c two.c");
    test_expect(76, "cc one.c two.c -o both && ./both");
}

Test(export_header, an_image_in_c_is_one_array_of_the_bytes_of_the_binary_image)
{
    test_write_text("dump.c", "#include \"image.h\"\n#include <stdio.h>\n"
                              "int main(void) { return fwrite(epd_otp, sizeof epd_otp, 1, stdout) != 1; }\n");
    for (uint32_t i = 0; i < G_N_ELEMENTS(chips); i++) {
        g_autoptr(LutProject) project = random_project(chips[i].id, i);
        export_header(project, "image.h", (LutExportOptions){.what = LUT_WHAT_OTP});
        test_expect(0, "cc dump.c -o dump && ./dump > image.bin");
        g_autoptr(GBytes) dumped = test_read("image.bin");
        g_autoptr(GBytes) image = export_bytes(project, (LutExportOptions){.format = "bin", .what = LUT_WHAT_OTP});
        cr_assert_eq(g_bytes_get_size(image), chips[i].image_size);
        cr_assert(g_bytes_equal(dumped, image), "%s", chips[i].id);
    }
}

/* The header of a waveform whose setting counts up from 0, so that each byte shows its offset. */
static const char *counting_header(const char *id)
{
    uint8_t setting[LUT_MAX_SETTING];
    for (size_t i = 0; i < sizeof setting; i++)
        setting[i] = (uint8_t)i;
    g_autoptr(LutProject) project = test_project(id, setting, test_chip(id)->setting_size);
    return export_header(project, "lut.h", (LutExportOptions){0});
}

Test(export_header, tables_are_laid_out_by_row_and_group)
{
    const char *text = counting_header("ssd1680");
    assert_contains(
        text, "\n    0x30, 0x31, 0x32, 0x33, 0x34, 0x35, 0x36, 0x37, 0x38, 0x39, 0x3A, 0x3B, /* VCOM, groups 0-11 */");
    assert_contains(text, "\n    0x43, 0x44, 0x45, 0x46, 0x47, 0x48, 0x49, /* group 1 */");
    assert_contains(text, "frames A, frames B, runs AB - 1, frames C, frames D, runs CD - 1, group runs - 1");

    text = counting_header("ssd1607");
    assert_contains(text, "level ww | wb | bw | bb");
    assert_contains(text, "frames [n+1] | [n] */\n    0x14, 0x15,");

    text = counting_header("uc8253");
    assert_contains(text, "epd_test_lut_red[56]");
    assert_contains(text, "\n    0x48, 0x49, 0x4A, 0x4B, 0x4C, 0x4D, 0x4E, /* red, group 1 */");
}

Test(export_header, a_made_up_chip_gets_a_labelled_header_from_its_description_alone)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(LutChip) chip = lut_chip_load(test_source_path("tests/lutlib/export/made-up.json"), &error);
    assert_ok(chip != NULL, error);
    g_autoptr(LutProject) project = lut_project_new(chip);
    LutWaveform *waveform = add(project, "room", 0, -2048, 2047);
    for (uint8_t i = 0; i < 24; i++)
        waveform->setting[i] = i;
    cr_assert(lut_waveform_set_value(waveform, "vsh", 12, NULL));

    const char *text = build_firmware(project, (LutExportOptions){0});
    assert_contains(text, "Each group: level A | B | C | D, frames A, frames B, frames C, frames D, group runs */");
    assert_contains(text, "\n    0x12, 0x13, 0x14, 0x15, 0x16, 0x17, /* white, group 1 */");
    cr_assert_str_eq(test_expect(0, "./firmware load 1 20"), "20 00 01 02 03 04 05 06 07 08 09 0A 0B\n"
                                                             "21 0C 0D 0E 0F 10 11 12 13 14 15 16 17\n"
                                                             "01 03 20\n"
                                                             "04 01\n");
    assert_no_compiler_warns("lut.h");
    cr_assert_null(lut_export_render(project, &(LutExportOptions){.format = "c", .what = LUT_WHAT_OTP}, NULL, &error));
    assert_contains(error->message, "no OTP map");
}

Test(export_header, the_top_comment_marks_estimates_and_untuned_waveforms)
{
    const uint8_t lut[153] = {[60] = 50, [144] = 0x10};
    g_autoptr(LutProject) project = test_project("ssd1680", lut, sizeof lut);
    lut_project_at_slot(project, 0)->range = (LutRange){-80, 408};
    const char *text = export_header(project, "lut.h", (LutExportOptions){0});
    assert_contains(text, "slot 0, \"test\": -5 to 25.5 C, display mode 1, 50 frames, 2000 ms (an estimate)");
    cr_assert_null(strstr(text, "not tuned"));
    project->untuned = true;
    assert_contains(export_header(project, "lut.h", (LutExportOptions){0}), "not tuned on a panel");
}
