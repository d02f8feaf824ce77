/* What is peculiar to single chips, with bytes and commands from their datasheets. */
#include "support/support.h"

TestSuite(layouts, .init = test_enter_scratch);

static void write_project(const char *chip, const char *waveforms)
{
    g_autofree char *text = g_strdup_printf("{'format': 1, 'chip': '%s', 'waveforms': [%s]}", chip, waveforms);
    test_write_text("p.lut.json", g_strdelimit(text, "'", '"'));
}

static void assert_bytes(const char *what, size_t offset, const char *hex)
{
    test_expect(0, "epdlut export p.lut.json --format bin --what %s -o out.bin", what);
    g_autoptr(GBytes) file = test_read("out.bin");
    g_autofree char *found =
        lut_hex_format((const uint8_t *)g_bytes_get_data(file, NULL) + offset, (strlen(hex) + 1) / 3, " ");
    cr_expect_str_eq(found, hex);
}

/* The trace of a try, on one line. It lives until the next command. */
static const char *trace_of_try(void)
{
    return test_expect(0, "epdlut try p.lut.json -p virtual --trace t.txt >/dev/null 2>&1 && "
                          "grep -v '^#' t.txt | cut -c1-200 | tr '\\n' ,");
}

Test(layouts, an_il3895_repeat_has_its_low_bits_with_phase_a_and_its_high_bits_with_phase_b)
{
    write_project("il3895", "{'name': 'w', 'groups': [{'runs': 43, 'phases': [{'frames': 3}, {'frames': 30}]}]}");
    assert_bytes("lut", 16, "43 BE"); /* 42 is 101 010 */
}

#define ONE_PHASE(level) "[{'runs': 2, 'phases': [{'frames': 5, 'level': '" level "'}]}]"

Test(layouts, an_ssd1683_image_holds_both_layouts_and_ranges_of_two_bytes)
{
    write_project(
        "ssd1683",
        "{'name': 'red', 'range': {'high': 5}, 'tables': {'red': " ONE_PHASE(
            "vsh2") "}},"
                    "{'name': 'fast', 'mode': 2, 'range': {'low': 33}, 'tables': {'wb': " ONE_PHASE("vsh1") "}}");
    assert_bytes("otp", 56, "02 C5 00 00 00 01");
    assert_bytes("otp", 233 + 84, "02 45 00 00 00 01");
    assert_bytes("otp", 5592, "80 05 21 7F 00 00");
    assert_contains(test_expect(0, "epdlut show p.lut.json"), "white to black");
    test_expect(0, "epdlut export p.lut.json --format c -o p.h && cc -std=c99 -Wall -Werror -fsyntax-only -x c p.h");
}

Test(layouts, a_uc8179_slot_is_shifted_and_masked_into_its_registers)
{
    uint8_t slot[216] = {0x67, 0xBF, 0x3F, 0x12, 0x00, 0x12, 0x00, 10, 0, 0, 0, 1};
    test_write("slot.bin", slot, sizeof slot);
    test_expect(0, "epdlut import slot.bin --chip uc8179-kw -o p.lut.json");
    const char *trace = trace_of_try();
    for (const char *const *part = LUT_KEYS("C 30,D 06,", "C 01,D 07 17 3F 3F 12,", "C 52,D 02,", "C 82,D 12,"); *part;
         part++)
        assert_contains(trace, *part);
}

Test(layouts, the_two_odd_bytes_lead_an_il91874s_vcom_table_and_follow_a_uc8151cs)
{
    write_project("il91874", "{'name': 'w', 'tables': {'vcom': " ONE_PHASE("vdh") "}}");
    assert_contains(trace_of_try(), "C 20,D 00 00 40 05 00 00 00 02 ");
    write_project("uc8151c", "{'name': 'w', 'tables': {'vcom': " ONE_PHASE("vdh") "}}");
    assert_contains(trace_of_try(), "C 20,D 40 05 00 00 00 02 ");
}

Test(layouts, the_same_code_is_another_voltage_on_a_uc8151d)
{
    for (const char *const *pair = LUT_KEYS("uc8151c", "11", "uc8151d", "15"); *pair != NULL; pair += 2) {
        g_autofree char *waveform =
            g_strdup_printf("{'name': 'w', 'rails': {'vdh': %s}, 'tables': {'black': " ONE_PHASE("vdh") "}}", pair[1]);
        write_project(pair[0], waveform);
        assert_bytes("setting", 2, "2B");
    }
}

Test(layouts, a_try_sends_each_chips_own_sizes_and_prologue)
{
    static const char *const sent[][4] = {
        {"ssd1608", "C 0C,D D7 D6 9D,", "C 01,D 3F 01 00,", "C 44,D 00 1D,C 45,D 00 00 3F 01,"},
        {"il3895", "C 01,D F9 00,", "C 44,D 00 12,C 45,D 00 F9,", "C 4F,D 00,"},
        {"ssd1675b", "C 74,D 54,C 7E,D 3B,", "C 01,D 27 01 00,", "C 44,D 00 13,"},
        {"ssd1677", "C 0C,D AE C7 C3 C0 80,", "C 44,D 00 00 BF 03,C 45,D 00 00 A7 02,", "C 4E,D 00 00,"},
        {"ssd1681", "C 01,D C7 00 00,", "C 44,D 00 18,", "C 22,D C7,"},
        {"ssd1683-kw", "C 21,D 00 00,", "C 0C,D 8B 9C A4 0F,", "C 22,D CF,"},
        {"uc8151c-kw", "C 00,D BF,", "C 61,D A0 01 28,", "C 50,D 97,"},
        {"uc8176", "C 00,D 2F,", "C 61,D 01 90 01 2C,", "C 50,D 57,"},
        {"il91874-kw", "C 06,D 07 07 17,", "C 00,D BF,", "C 61,D 01 40 01 2C,"},
        {"uc8179-kw", "C 06,D 17 17 28 17,", "C 61,D 03 20 02 58,", "C 50,D 21 07,"},
        {"uc8175", "C 00,D 6F,", "C 61,D 50 A0,", "C 50,D 57,"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(sent); i++) {
        test_expect(0, "epdlut new --chip %s --overwrite -o p.lut.json", sent[i][0]);
        const char *trace = trace_of_try();
        for (size_t j = 1; j < G_N_ELEMENTS(sent[i]); j++)
            cr_expect_not_null(strstr(trace, sent[i][j]), "%s does not send %s", sent[i][0], sent[i][j]);
    }
}

Test(layouts, zephyr_gets_no_profile_for_an_ultrachip_part)
{
    test_expect(0, "epdlut new --chip uc8179 -o p.lut.json");
    assert_contains(test_expect(2, "epdlut export p.lut.json --format dts"), "Zephyr");
}

Test(layouts, a_dump_without_a_map_is_kept_raw)
{
    assert_contains(test_expect(0, "epdlut read --chip uc8151d -p virtual -o raw.bin && wc -c <raw.bin"), "4096");
    test_expect(0, "epdlut crc raw.bin --chip uc8151d");
    test_expect(3, "epdlut read --chip uc8151d -p virtual -o p.lut.json");
    assert_contains(test_expect(0, "epdlut read --chip ssd1681 -p virtual -o part.bin --json"), "\"partial\": true");
}

Test(layouts, every_layouts_header_imports_as_the_same_setting)
{
    for (const char *const *id = lut_chip_list_ids(); *id != NULL; id++) {
        test_expect(0, "rm -f *.* && epdlut new --chip %s -o p.lut.json && epdlut export p.lut.json -o p.h", *id);
        test_expect(0, "epdlut import p.h --chip %s -o q.lut.json", *id);
        test_expect(0,
                    "epdlut export p.lut.json --format bin --what setting -o p.bin && "
                    "epdlut export q.lut.json --format bin --what setting | cmp - p.bin # %s",
                    *id);
    }
}
