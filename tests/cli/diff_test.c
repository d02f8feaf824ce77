#include "support/support.h"

static void set_up(void)
{
    test_enter_scratch();
    test_expect(0, "epdlut new --chip ssd1680 -o a.json && sed 's/\"vsh1\": 15/\"vsh1\": 14/' a.json >b.json");
    test_expect(0, "for p in a b; do for w in lut setting otp; do "
                   "epdlut export $p.json --format bin --what $w -o $p-$w.bin || exit; done; done");
}

TestSuite(cli_diff, .init = set_up);

Test(cli_diff, any_mix_of_sides_shows_a_changed_rail_unless_one_is_a_lut)
{
    static const char *const ends[] = {".json", "-otp.bin", "-setting.bin", "-lut.bin"};
    for (size_t i = 0; i < 4; i++) {
        for (size_t k = 0; k < 4; k++) {
            const bool has_rails = i < 3 && k < 3;
            test_expect(0, "epdlut diff a%s a%s --chip ssd1680", ends[i], ends[k]);
            const char *text = test_expect(has_rails, "epdlut diff a%s b%s --chip ssd1680", ends[i], ends[k]);
            assert_contains(text, has_rails ? "VSH1: 15 -> 14 V" : "are the same");
        }
    }
}

Test(cli_diff, json_gives_numbers_and_places)
{
    test_expect(1, "epdlut diff a.json b.json --json >out");
    assert_contains(test_expect(0, "python3 -c \"import json; r = json.load(open('out')); d, = r['differences']; "
                                   "print(r['same'], d['slot'], d['field'], d['before'] - d['after'], d['unit'])\""),
                    "False 0 vsh1 1 V");
}

Test(cli_diff, a_side_may_be_hex_from_a_pipe)
{
    test_expect(0, "od -An -v -tx1 a-otp.bin | epdlut diff - a.json");
    test_expect(1, "cat b.json | epdlut diff a-otp.bin -");
}

Test(cli_diff, bad_input_is_status_2_with_the_cause)
{
    assert_contains(test_expect(2, "epdlut diff a-otp.bin b-otp.bin"), "give --chip");
    assert_contains(test_expect(2, "head -c 100 a-otp.bin >cut.bin; epdlut diff a.json cut.bin"), "cut.bin: 100 bytes");
    assert_contains(test_expect(2, "epdlut diff a.json missing.json"), "missing.json");
    assert_contains(test_expect(2, "epdlut diff a.json b.json --chip uc8253"), "neither");
    test_expect(0, "epdlut new --chip ssd1680 --template temperatures -o many.json");
    assert_contains(test_expect(2, "epdlut diff many.json a-lut.bin"), "--waveform");
}
