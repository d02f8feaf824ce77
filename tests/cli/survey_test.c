/* probe --survey and crc --identify -p. */
#include "support/support.h"

TestSuite(survey, .init = test_enter_scratch);

/* Runs a Python expression on the report, which is `s`. */
static void assert_report(const char *expression)
{
    g_autofree char *command = g_strdup_printf(
        "python3 -c 'import binascii, hashlib, json; s = json.load(open(\"s.json\")); assert %s, s'", expression);
    test_expect(0, command);
}

Test(survey, it_measures_a_module_without_vpp_and_leaves_it_as_it_was)
{
    test_expect(0, "epdlut probe -c ssd1680 -p virtual:file=m.json && cp m.json before.json");
    test_expect(0, "epdlut probe -c ssd1680 -p virtual:file=m.json,crc=XMODEM --survey s.json --trace t.txt");
    test_expect(0, "cmp m.json before.json && ! grep -E '^(VPP on|C (30|36|2A|39|08))' t.txt");
    assert_report("s[\"lut_length\"] == 153 and s[\"ram\"] == dict(width=176, height=296)");
    assert_report("s[\"read_back\"][\"works\"] and s[\"read_back\"][\"longest_run_value\"] == 0");
    assert_report("s[\"crc\"][\"algorithm\"] == \"CRC-16/XMODEM\"");
    /* The data as the manual describes it, and Python's own XMODEM CRC. */
    assert_report("int(s[\"crc\"][\"samples\"][3], 16) == binascii.crc_hqx(b\"\".join(hashlib.sha256(b\"epdlut 3 \" + "
                  "str(k).encode()).digest() for k in range(200))[:5832], 0)");
}

Test(survey, another_chip_is_measured_and_reported_before_it_is_refused)
{
    test_expect(3, "epdlut probe -c ssd1680 -p virtual:chip=ssd1683 --survey s.json");
    assert_report("s[\"lut_length\"] == 227 and s[\"ram\"] == dict(width=400, height=300) and \"crc\" not in s");
    test_expect(0, "epdlut probe -c ssd1680 -p virtual:chip=ssd1680a --survey s.json --accept identity");
    assert_report("s[\"probe\"][\"identity\"] == \"mismatch\" and \"crc\" in s");
}

Test(survey, each_chip_gets_the_experiments_that_it_allows)
{
    test_expect(0, "epdlut probe -c ssd1607 -p virtual:bus=8080 --survey s.json");
    assert_report("s[\"lut_length\"] == 30 and s[\"ram\"] == dict(width=200, height=300) and \"read_back\" not in s");
    test_expect(0, "epdlut probe -c il3829 -p virtual --survey s.json");
    assert_report("s[\"probe\"][\"identity\"] == \"unknown\" and \"ram\" not in s");
    test_expect(0, "epdlut probe -c uc8253 -p virtual --survey s.json");
    assert_report("s[\"read_back\"][\"longest_run_value\"] == 255 and s[\"read_back\"][\"host_crc\"] == "
                  "s[\"probe\"][\"chip_crc\"]");
    test_expect(0, "epdlut probe -c ssd1619a -p virtual:fault=no-readback --survey s.json");
    assert_report("s[\"read_back\"] == dict(works=False) and s[\"crc\"][\"result\"] == \"identified\"");
}

Test(survey, the_report_never_replaces_the_module_or_the_trace)
{
    test_expect(0, "epdlut probe -c ssd1680 -p virtual:file=m.json");
    test_expect(2, "epdlut probe -c ssd1680 -p virtual:file=m.json --survey m.json");
    test_expect(2, "epdlut probe -c ssd1680 -p virtual --survey s.txt --trace s.txt");
}

Test(survey, the_report_replaces_only_an_earlier_report)
{
    test_expect(0, "epdlut new -c ssd1680 -o p.lut.json && cp p.lut.json before");
    test_expect(2, "epdlut probe -c ssd1680 -p virtual --survey p.lut.json");
    test_expect(0, "cmp p.lut.json before");
}

Test(survey, a_module_gives_away_its_crc_algorithm)
{
    test_expect(0, "epdlut crc --identify -c ssd1619a -p virtual:crc=KERMIT --trace t.txt | grep -x CRC-16/KERMIT");
    test_expect(1, "grep 'VPP on' t.txt");
    assert_contains(test_expect(0, "epdlut crc --identify -c ssd1680 -p 'virtual:crc=poly=0x2F15 init=0x1234 "
                                   "refin=false refout=false xorout=0x0000'"),
                    "poly=0x2F15 init=0x1234");
    assert_contains(test_expect(3, "epdlut crc --identify -c uc8253 -p virtual"), "over the OTP alone");
    test_expect(2, "epdlut crc -c ssd1680 -p virtual");
}
