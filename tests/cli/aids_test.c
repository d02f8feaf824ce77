/* The commands balance, scale and ladder. */
#include "support/support.h"

TestSuite(aids, .init = test_enter_scratch);

/* An SSD1607 table whose every phase drives all rows black for 15 frames. */
static void import_pushes(size_t phases)
{
    uint8_t lut[30] = {0};
    memset(lut, 0x55, phases);
    memset(lut + 20, 0xFF, phases / 2);
    test_write("push.bin", lut, sizeof lut);
    test_expect(0, "epdlut import push.bin -c ssd1607 -o p.json --overwrite");
}

Test(aids, balance_says_what_it_added_and_check_then_agrees)
{
    import_pushes(2);
    assert_contains(test_expect(0, "epdlut check p.json"), "dc-balance");
    assert_contains(test_expect(0, "epdlut balance p.json -o q.json"),
                    "black to black: added 30 frames of vsl; imbalance +9.00 -> 0.00 V·s");
    cr_assert_null(strstr(test_expect(0, "epdlut check q.json"), "dc-balance"));
    assert_contains(test_expect(0, "epdlut balance q.json -o r.json && cmp q.json r.json"), "already balanced");
    assert_contains(test_expect(0, "epdlut balance p.json -o s.json --json"), "\"added_frames\": 30");
}

Test(aids, balance_without_room_exits_1_and_writes_nothing)
{
    import_pushes(20);
    assert_contains(test_expect(1, "epdlut balance p.json -o q.json"), "p.json: waveform \"push\": no room");
    assert_contains(test_expect(1, "epdlut balance p.json -o q.json --json"), "\"error\"");
    cr_assert_not(g_file_test("q.json", G_FILE_TEST_EXISTS));
}

Test(aids, the_output_may_be_the_project_but_no_other_file_that_exists)
{
    for (const char *const *aid = LUT_KEYS("balance", "scale --by 2", "ladder --boundaries 10 --factors 2,1");
         *aid != NULL; aid++) {
        import_pushes(2);
        test_write_text("other", "kept");
        assert_contains(test_expect(2, "epdlut %s p.json -o other", *aid), "--overwrite");
        assert_contains(test_expect(2, "epdlut %s p.json", *aid), "needs -o");
        assert_contains(test_expect(2, "epdlut %s p.json -o - --json", *aid), "standard output");
        assert_contains(test_expect(2, "epdlut %s p.json -o q.json --waveform x", *aid), "no waveform has the name");
        test_expect(0, "grep -x kept other && epdlut %s - -o - < p.json > piped", *aid);
        test_expect(0, "epdlut %s p.json -o ./p.json && cmp p.json piped", *aid);
    }
}

Test(aids, scale_reports_both_durations_and_the_factor)
{
    import_pushes(2);
    assert_contains(test_expect(0, "epdlut scale p.json --by 0.5 -o q.json"),
                    "about 600 ms -> about 300 ms (30 -> 15 frames), 0.5 times as long: faster");
    assert_contains(test_expect(0, "epdlut scale p.json --by 2 -o r.json --json"), "\"factor_reached\": 2");
    test_expect(0, "epdlut scale p.json --by 1 -o same.json && cmp p.json same.json");
    for (const char *const *factor = LUT_KEYS("0", "-1", "1e9", "nan", "fast", "20"); *factor != NULL; factor++)
        test_expect(2, "epdlut scale p.json --by %s -o bad.json", *factor);
    cr_assert_not(g_file_test("bad.json", G_FILE_TEST_EXISTS));
}

Test(aids, scale_leaves_the_waveforms_that_were_not_named)
{
    test_expect(0, "epdlut new -c ssd1680 --template temperatures -o p.json");
    test_expect(0, "epdlut scale p.json --waveform 1 --by 2 -o q.json");
    test_expect(0, "for f in p q; do epdlut show $f.json --waveform 0 --json > $f.0; done; cmp p.0 q.0");
    test_expect(1, "cmp p.json q.json");
}

Test(aids, ladder_takes_a_negative_first_boundary_and_warns_of_a_gap)
{
    test_expect(0, "epdlut new -c ssd1680 -o p.json");
    assert_contains(test_expect(0, "epdlut ladder p.json --boundaries -10,5,15,30,50 --factors 3,2,1,0.8 -o q.json"),
                    "slot 0, \"full -10 to 5 °C\"");
    test_expect(0, "epdlut check q.json --strict");
    assert_contains(test_expect(0, "epdlut ladder p.json --boundaries 5,15,40 --factors 2,1 -o r.json"),
                    "the bands do not cover 0 to 5 °C");
    assert_contains(test_expect(2, "epdlut ladder p.json --boundaries 5,,9 --factors 2,1 -o s.json"), "--boundaries");
    assert_contains(test_expect(2, "epdlut ladder q.json --boundaries 5 --factors 2,1 -o s.json"), "--waveform");
}
