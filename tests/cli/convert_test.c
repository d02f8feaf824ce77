#include "support/support.h"

static void set_up(void)
{
    test_enter_scratch();
    test_expect(0,
                "epdlut new --chip ssd1680 -o p.json && epdlut new --chip ssd1680 --template three-colour -o red.json");
}

TestSuite(cli_convert, .init = set_up);

Test(cli_convert, writes_a_project_that_passes_its_checks_on_every_chip)
{
    for (const char *const *id = lut_chip_list_ids(); *id != NULL; id++) {
        /* The IL3895 has too few phases for this table. */
        if (test_chip(*id)->phase_count == 2)
            test_expect(0, "epdlut convert p.json --to %s -o %s.json --lossy", *id, *id);
        else
            assert_contains(test_expect(0, "epdlut convert p.json --to %s -o %s.json", *id, *id),
                            "the same level in every frame");
        test_expect(0, "epdlut check %s.json && grep -q '\"chip\": \"%s\"' %s.json", *id, *id, *id);
    }
    test_expect(0, "cmp p.json ssd1680.json");
}

Test(cli_convert, a_refusal_gives_the_reason_and_writes_nothing)
{
    const char *text = test_expect(2, "epdlut convert red.json --to uc8253-kw -o q.json");
    assert_contains(text, "red.json: ");
    assert_contains(text, "the row \"red\"");
    assert_contains(text, "--lossy");
    cr_assert_not(g_file_test("q.json", G_FILE_TEST_EXISTS));
}

Test(cli_convert, lossy_lists_each_loss_in_text_and_in_json)
{
    assert_contains(test_expect(0, "epdlut convert red.json --to uc8253-kw --lossy -o q.json"),
                    "loss: the row \"red\"");
    assert_contains(test_expect(0, "epdlut convert red.json --to uc8253-kw --lossy --json -o r.json"),
                    "\"loss\": true");
}

Test(cli_convert, replaces_its_own_project_but_no_other_file)
{
    assert_contains(test_expect(2, "epdlut convert p.json --to ssd1619a -o red.json"), "--overwrite");
    test_expect(0, "epdlut convert p.json --to SSD1619A -o p.json && grep -q ssd1619a p.json");
}

Test(cli_convert, a_described_chip_can_be_the_target_and_the_source)
{
    const char *chip = test_source_path("tests/fixtures/made-up-chip.json");
    test_expect(0, "epdlut convert p.json --chip-file '%s' --to xy6000 -o q.json", chip);
    test_expect(0, "epdlut convert q.json --chip-file '%s' --to ssd1680 -o - | epdlut check -", chip);
}

Test(cli_convert, asks_for_a_target_that_exists)
{
    assert_contains(test_expect(2, "epdlut convert p.json -o q.json"), "needs --to");
    assert_contains(test_expect(2, "epdlut convert p.json --to ssd1860 -o q.json"), "ssd1680");
}
