/* Listing and choosing bridges. Every command runs under `emulate`, which keeps it from the real USB bus. */
#include "support/support.h"

TestSuite(programmers, .init = test_enter_scratch);

/* `bench` begins with the emulated bridge's name. */
static const char *expect(int status, const char *bench, const char *arguments)
{
    return test_expect(status, "'%s' --chip ssd1680 --bridge %s -- epdlut %s", test_build_path("tests/emulate"), bench,
                       arguments);
}

static const char *probe(int status, const char *bench, const char *programmer)
{
    g_autofree char *arguments = g_strconcat("probe --chip ssd1680 --trace - -p ", programmer, NULL);
    return expect(status, bench, arguments);
}

Test(programmers, lists_the_kinds_with_their_options_and_default_pins)
{
    const char *text = expect(0, "ch341a", "programmers");
    assert_contains(text, "unplug=N");
    assert_contains(text, "\n\nEvery USB bridge also takes:\n  serial=TEXT");
    assert_contains(text, "SCK D3, MOSI D5, MISO D7");
    assert_contains(expect(0, "ch341a", "programmers --json"), "\"key\": \"fault-at\"");
}

Test(programmers, lists_what_is_attached_without_claiming_it)
{
    const char *text = expect(0, "mcp2210 --second --busy", "programmers");
    assert_contains(text, "\n\nAttached:\n  -p mcp2210:serial=EMULATED1");
    assert_contains(text, "MCP2210 at 1:3, serial EMULATED2");
    assert_contains(expect(0, "ch347f", "programmers --json"), "\"programmer\": \"ch347:serial=EMULATED1\"");
}

Test(programmers, offers_the_address_where_a_serial_number_cannot_choose)
{
    assert_contains(expect(0, "ch341a", "programmers"), "-p ch341a:address=1:2");
    assert_contains(expect(0, "ft232h --second --serial EMULATED2", "programmers"), "-p ftdi:address=1:3");
    assert_contains(expect(0, "ft232h --serial 'a,b c'", "programmers"), "-p ftdi:address=1:2");
}

Test(programmers, says_where_permission_is_lacking)
{
    assert_contains(expect(0, "ch347t --no-permission", "programmers"), "60-epdlut.rules");
    assert_contains(expect(0, "ch347t --no-permission", "programmers --json"), "\"permission\": false");
    assert_contains(probe(4, "ch347t --no-permission", "ch347:serial=EMULATED1"), "60-epdlut.rules");
}

Test(programmers, one_of_two_bridges_must_be_chosen)
{
    assert_contains(probe(2, "mcp2210 --second", "mcp2210"), "\n  mcp2210:serial=EMULATED2");
    assert_contains(probe(0, "mcp2210 --second", "mcp2210:serial=EMULATED1"), "MCP2210 at 1:2");
    assert_contains(probe(0, "ch341a --second", "ch341a:address=001:002"), "CH341A at 1:2");
    assert_contains(probe(4, "ch341a --second", "ch341a:address=1:9"), "\n  ch341a:address=1:3");
    assert_contains(probe(2, "ch341a", "ch341a:address=12"), "expected BUS:DEVICE");
    assert_contains(probe(4, "ch341a", "mcp2210"), "no MCP2210 (04d8:00de) is attached");
}

Test(programmers, clocks_round_down_and_reads_keep_their_own_limit)
{
    assert_contains(probe(0, "ch347t", "ch347:speed=20M"), "SPI at 15 MHz (reads at 1.875 MHz)");
    assert_contains(probe(0, "mcp2210", "mcp2210:speed=5M"), "SPI at 4 MHz (reads at 2.4 MHz)");
    assert_contains(probe(2, "ch341a", "ch341a:speed=1M"), "no clock below 1.5 MHz");
}

Test(programmers, the_two_ch347_models_have_their_own_pins)
{
    assert_contains(probe(2, "ch347t", "ch347:vci-pin=GPIO0"), "GPIO0 is SCK on a CH347T");
    assert_contains(probe(0, "ch347f --vci-pin GPIO0", "ch347:vci-pin=GPIO0"), "CH347F");
}

/* `emulate` exits with 125 if VPP goes off during the burn, or is left on. */
Test(programmers, a_link_that_falters_during_a_burn_lets_it_end_before_vpp_goes_off)
{
    for (const char *const *bridge = LUT_KEYS("ch341a", "ch347", "mcp2210"); *bridge != NULL; bridge++) {
        g_autofree char *bench = g_strconcat(*bridge, " --short-read-at burn", NULL);
        g_autofree char *arguments = g_strdup_printf("program ws '%s' -p %s:vpp=pin --yes --accept inferred",
                                                     test_source_path("samples/ssd1680-full.lut.json"), *bridge);
        assert_contains(expect(5, bench, arguments), "Check its cable");
    }
}
