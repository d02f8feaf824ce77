#include "base/json.h"
#include "support/support.h"
#include "virtual/module/module.h"

TestSuite(device, .init = test_enter_scratch);

/* Makes the module m.otp hold the image of a project, at an offset in one of its areas. */
static void stage(const char *chip, const char *area, size_t offset, const char *project)
{
    test_expect(0, "epdlut export %s --format bin --what otp -o image.bin", project);
    g_autoptr(GBytes) image = test_read("image.bin");
    g_autoptr(VirtualModule) module = virtual_module_open(&(VirtualConfig){.chip = chip, .path = "m.otp"}, NULL);
    size_t length = 0;
    uint8_t *otp = virtual_module_otp(module, area, &length);
    memcpy(otp + offset, g_bytes_get_data(image, NULL), length - offset);
    cr_assert(virtual_module_save(module, NULL));
}

Test(device, probe_reports_a_match_a_mismatch_and_an_absent_module)
{
    assert_contains(test_expect(0, "epdlut probe --chip ssd1619a -p virtual:file=m.otp --json"),
                    "\"identity\": \"match\"");
    assert_contains(test_expect(3, "epdlut probe --chip ssd1680 -p virtual:file=m.otp"), "wider than 176 x 296");
    assert_contains(test_expect(4, "epdlut probe --chip uc8253 -p virtual:file=m.otp"), "opposite polarity");
    assert_contains(test_expect(4, "epdlut probe --chip uc8253 -p virtual:fault=absent"), "no module answers");
    assert_contains(test_expect(2, "epdlut probe --chip uc8253"), "needs -p");
}

Test(device, read_gives_the_image_and_a_project_that_builds_it)
{
    test_expect(0, "epdlut new --chip ssd1619a --template temperatures -o p.json");
    stage("ssd1619a", "waveforms", 0, "p.json");
    test_expect(0, "epdlut read --chip ssd1619a -p virtual:file=m.otp -o dump.bin && cmp dump.bin image.bin");
    test_expect(0, "epdlut read --chip ssd1619a -p virtual:file=m.otp -o dump.bin");
    test_expect(0, "epdlut read --chip ssd1619a -p virtual:file=m.otp -o - | cmp - image.bin");
    assert_contains(test_expect(2, "epdlut read --chip ssd1619a -p virtual:file=m.otp -o p.json"), "--overwrite");
    test_expect(0, "epdlut read --chip ssd1619a -p virtual:file=m.otp -o q.json");
    test_expect(0, "epdlut export q.json --format bin --what otp -o - | cmp - image.bin");
}

/* The figures are Python's binascii.crc_hqx() of 5832 zeros from FFFFh, and of 8176 bytes of FFh. */
Test(device, read_reports_both_crcs_and_forgives_an_assumed_algorithm)
{
    const char *text = test_expect(0, "epdlut read --chip ssd1680 -p virtual:crc=xmodem -o dump.bin");
    assert_contains(text, "host CRC 0950, chip CRC 0000");
    assert_contains(text, "no failure");
    assert_contains(test_expect(0, "epdlut read --chip uc8253 -p virtual -o dump.bin --json"),
                    "\"chip_crc\": \"BEBB\"");
}

Test(device, read_refuses_another_chip_unless_that_is_accepted)
{
    test_expect(0, "epdlut probe --chip ssd1619a -p virtual:file=m.otp");
    assert_contains(test_expect(3, "epdlut read --chip ssd1680 -p virtual:file=m.otp -o dump.bin"),
                    "--accept identity");
    cr_assert_not(g_file_test("dump.bin", G_FILE_TEST_EXISTS));
    const char *text =
        test_expect(4, "epdlut read --chip ssd1680 -p virtual:file=m.otp -o dump.bin --accept identity --trace trace");
    assert_contains(text, "Going on");
    assert_contains(text, "its read-back gives no OTP data");
    test_expect(0, "grep -x 'C 31' trace");
}

Test(device, the_ssd1607_is_read_only_on_the_8080_bus_and_only_as_a_project)
{
    test_expect(0, "epdlut new --chip il3829 --template temperatures -o p.json");
    stage("ssd1607", "waveforms", 0, "p.json");
    for (const char *const *command = LUT_KEYS("read -o q.json", "read -o q.bin", "sense", "verify --against p.json");
         *command != NULL; command++)
        assert_contains(test_expect(3, "epdlut %s --chip il3829 -p virtual:file=m.otp", *command), "bus=8080");
    assert_contains(test_expect(2, "epdlut read --chip il3829 -p virtual:file=m.otp,bus=8080 -o q.bin"), "project");
    test_expect(0, "epdlut read --chip il3829 -p virtual:file=m.otp,bus=8080 -o q.json");
    test_expect(0, "epdlut verify --against q.json -p virtual:file=m.otp,bus=8080");
    const char *text = test_expect(0, "epdlut verify --against p.json -p virtual:file=m.otp,bus=8080");
    assert_contains(text, "as far as it can be read");
    assert_contains(text, "Compared:");
    assert_contains(test_expect(1, "epdlut verify --against p.json -p virtual:bus=8080"), "loads nothing");
}

Test(device, verify_goes_by_the_bank_in_use_and_passes_nothing_that_it_could_not_read)
{
    test_expect(0, "epdlut new --chip uc8253-kw -o p.json && epdlut new --chip uc8253-kw --template partial -o q.json");
    stage("uc8253", "image", 0x1000, "p.json");
    assert_contains(test_expect(0, "epdlut verify --against p.json -p virtual:file=m.otp"), "bank 1");
    assert_contains(test_expect(1, "epdlut verify --against q.json -p virtual:file=m.otp --json"), "\"match\": false");
    assert_contains(test_expect(1, "epdlut verify --against p.json -p virtual"), "blank");
    test_expect(4, "epdlut verify --against p.json -p virtual:file=m.otp,fault=no-readback");
}

Test(device, try_never_switches_vpp_on_or_changes_the_module)
{
    for (const char *const *id = lut_chip_list_ids(); *id != NULL; id++) {
        test_expect(0, "rm -f m.otp p.json && epdlut new --chip %s -o p.json", *id);
        test_expect(0, "epdlut probe --chip %s -p virtual:file=m.otp && cp m.otp before", *id);
        test_expect(0, "epdlut try p.json -p virtual:file=m.otp --trace trace && cmp m.otp before");
        test_expect(1, "grep -xE 'VPP on|%s' trace",
                    !test_chip(*id)->link.busy_high ? "C A[0-3]" : "C (08|16|17|2A|30|36|39)");
    }
}

Test(device, try_leaves_out_assumed_rails_and_refuses_an_empty_waveform)
{
    uint8_t lut[153] = {0};
    test_write("empty.bin", lut, sizeof lut);
    lut[0] = 0x40;
    lut[60] = 10;
    test_write("lut.bin", lut, sizeof lut);
    test_expect(0,
                "epdlut import lut.bin --chip ssd1680 -o p.json && epdlut import empty.bin --chip ssd1680 -o e.json");
    assert_contains(test_expect(0, "epdlut try p.json -p virtual --trace trace"), "04h (source_voltage)");
    test_expect(0, "grep -x 'C 32' trace");
    test_expect(1, "grep -xE 'C (03|04|2C)' trace");
    assert_contains(test_expect(3, "epdlut try e.json -p virtual"), "nothing was loaded");
}

Test(device, try_chooses_by_name_or_temperature)
{
    const uint8_t lut[70] = {[0] = 0x40, [35] = 10};
    test_write("cold.bin", lut, sizeof lut);
    test_write("warm.bin", lut, sizeof lut);
    test_expect(0, "epdlut import cold.bin --chip ssd1619a --range 0:10 -o p.json");
    test_expect(0, "epdlut import warm.bin --range 10:50 --into p.json");
    assert_contains(test_expect(0, "epdlut try p.json -p virtual --json"), "\"slot\": 1");
    assert_contains(test_expect(0, "epdlut try p.json -p virtual --json --temperature 10"), "\"slot\": 0");
    assert_contains(test_expect(0, "epdlut try p.json -p virtual --json --waveform 0"), "\"slot\": 0");
    assert_contains(test_expect(2, "epdlut try p.json -p virtual --temperature 60"), "would pick no waveform");
}

Test(device, a_described_chip_uses_the_bus_only_if_it_fits_the_sequences)
{
    test_write_text("same.json", "{\"format\": 1, \"id\": \"mine\", \"name\": \"Mine\", \"extends\": \"ssd1680\"}");
    test_write_text(
        "wide.json",
        "{\"format\": 1, \"id\": \"mine\", \"name\": \"Mine\", \"extends\": \"ssd1680\", \"sources\": 200}");
    test_expect(0, "epdlut probe --chip-file same.json -p virtual");
    assert_contains(test_expect(3, "epdlut probe --chip-file wide.json -p virtual"), "RAM smaller than 200 x 296");
    assert_contains(test_expect(3, "epdlut read --chip-file wide.json -p virtual -o d.bin --accept identity"),
                    "not read");
}

Test(device, the_trace_and_the_dump_never_replace_a_file_that_is_in_use)
{
    test_expect(0, "epdlut new --chip ssd1680 -o p.json && epdlut probe --chip ssd1680 -p virtual:file=m.otp");
    test_expect(2, "epdlut try p.json -p virtual --trace ./p.json");
    test_expect(2, "epdlut verify --against p.json -p virtual --trace p.json");
    test_expect(2, "epdlut try p.json -p virtual:file=m.otp --trace m.otp");
    test_expect(2, "epdlut read --chip ssd1680 -p virtual:file=m.otp -o m.otp");
    test_expect(0, "epdlut try p.json -p virtual:file=m.otp");
}

static json_object *member(json_object *object, const char *key)
{
    json_object *value = NULL;
    cr_assert(json_object_object_get_ex(object, key, &value), "no key %s", key);
    return value;
}

Test(device, verify_reports_a_module_with_the_keys_and_values_of_its_dump)
{
    test_expect(0, "epdlut new --chip ssd1619a -o p.json && epdlut new --chip ssd1619a --template partial -o q.json");
    stage("ssd1619a", "waveforms", 0, "p.json");
    g_autoptr(TestRun) of_dump = test_run("epdlut verify --against q.json image.bin --json");
    g_autoptr(TestRun) of_module = test_run("epdlut verify --against q.json -p virtual:file=m.otp --json");
    g_autoptr(json_object) dump = json_tokener_parse(of_dump->out), module = json_tokener_parse(of_module->out);
    cr_assert_not(json_object_get_boolean(member(dump, "match")));
    for (const char *const *key = LUT_KEYS("chip", "crc", "not_compared", "match"); *key != NULL; key++)
        cr_assert(json_object_equal(member(dump, *key), member(module, *key)), "%s", *key);
    json_object *first = json_object_array_get_idx(member(dump, "dumps"), 0);
    json_object *second = json_object_array_get_idx(member(module, "dumps"), 0);
    for (const char *const *key = LUT_KEYS("match", "crc", "blank", "not_burned", "burned_in_error", "faults");
         *key != NULL; key++)
        cr_assert(json_object_equal(member(first, *key), member(second, *key)), "%s", *key);
}

Test(device, verify_does_not_say_ok_when_the_chips_crc_fails)
{
    test_expect(0, "epdlut new --chip ssd1619a -o p.json && sed -i '1a \"crc\": \"xmodem\",' p.json");
    stage("ssd1619a", "waveforms", 0, "p.json");
    assert_contains(test_expect(1, "epdlut verify --against p.json -p virtual:file=m.otp"), "FAILED");
    test_expect(0, "epdlut verify --against p.json -p virtual:file=m.otp,crc=xmodem");
}

Test(device, messages_tell_the_two_layouts_of_the_uc8253_apart)
{
    assert_contains(test_expect(0, "epdlut new --chip uc8253-kw -o p.json"), "UC8253 (uc8253-kw)");
    assert_contains(test_expect(0, "epdlut show p.json"), "UC8253 (uc8253-kw)");
    assert_contains(test_expect(0, "epdlut program ws p.json -p virtual:file=m.otp --yes"), "UC8253 (uc8253-kw)");
    assert_contains(test_expect(0, "epdlut read --chip uc8253 -p virtual:file=m.otp -o q.json"), "--chip uc8253-kw");
    test_expect(1, "epdlut read --chip il3829 -p virtual:bus=8080 -o r.json 2>&1 | grep -e --chip");
}
