/* A module that has another chip than the one that was named, or whose chip is not known at all. */
#include "support/support.h"

TestSuite(other_chip, .init = test_enter_scratch);

#define SOLOMON_READ "ssd1619a il3897 ssd1675b ssd1677 ssd1680 ssd1681 ssd1683 ssd1680a"
#define ULTRACHIP "uc8151c uc8151d uc8176 uc8179 il91874 uc8175 uc8253 uc8276 jd79653a"
#define MODELS "ssd1607 ssd1608 il3895 " SOLOMON_READ " " ULTRACHIP

static bool lists(const char *list, const char *model)
{
    g_auto(GStrv) names = g_strsplit(list, " ", -1);
    return g_strv_contains((const char *const *)names, model);
}

/* `alike` are the models that docs/chips.md says cannot be told from `chip`. */
static void refuses_all_but(const char *chip, const char *options, const char *alike)
{
    g_auto(GStrv) models = g_strsplit(MODELS, " ", -1);
    test_expect(0, "epdlut new --chip %s --overwrite -o p.lut.json", chip);
    for (char **model = models; *model != NULL; model++) {
        if (g_str_equal(*model, chip))
            continue;
        g_autoptr(TestRun) run =
            test_run("epdlut program ws p.lut.json --yes --accept inferred,unverified --trace t.txt "
                     "-p virtual:chip=%s%s",
                     *model, options);
        g_autofree char *trace = test_read_text("t.txt");
        const bool went_on = strstr(trace, "VPP on") != NULL || strstr(trace, "C A0") != NULL;
        cr_expect_eq(went_on, lists(alike, *model), "%s on a %s: %s", chip, *model, run->err);
        cr_expect(went_on || run->status >= 3, "%s on a %s: %d", chip, *model, run->status);
    }
}

Test(other_chip, a_solomon_burn_that_can_read_stops_before_vpp_on_every_other_chip)
{
    for (const char *const *chip = LUT_KEYS("ssd1619a", "il3897", "ssd1680"); *chip != NULL; chip++)
        refuses_all_but(*chip, "", "");
}

Test(other_chip, a_solomon_burn_that_cannot_read_stops_on_every_chip_that_answers)
{
    refuses_all_but("ssd1607", " --selection 00", "ssd1608 il3895 " SOLOMON_READ);
    refuses_all_but("ssd1608", " --selection 00", "ssd1607 il3895");
    refuses_all_but("il3895", " --selection 00", "ssd1607 ssd1608");
}

Test(other_chip, an_ultrachip_burn_stops_before_vpp_wherever_the_revision_differs)
{
    for (const char *const *chip = LUT_KEYS("uc8179", "uc8175", "uc8253", "uc8276"); *chip != NULL; chip++)
        refuses_all_but(*chip, "", "");
    refuses_all_but("uc8176", "", "uc8151c il91874");
}

Test(other_chip, probe_without_a_chip_names_what_the_module_can_be_and_changes_nothing)
{
    static const char *const answers[][2] = {
        {"ssd1619a", "ssd1619a"},
        {"il3897", "il3897 ssd1675a"},
        {"ssd1675b", "ssd1675b"},
        {"ssd1677", "ssd1677"},
        {"ssd1680", "ssd1680"},
        {"ssd1681", "ssd1681"},
        {"ssd1683", "ssd1683"},
        {"ssd1680a", "ssd1680a"},
        {"uc8151d", "uc8151d"},
        {"uc8179", "uc8179"},
        {"uc8175", "uc8175"},
        {"uc8253", "uc8253"},
        {"uc8276", "uc8276"},
        {"jd79653a", "jd79653a"},
        {"uc8176", "uc8151c uc8176 il91874 jd79653a"},
        {"il3895", "ssd1607 il3829 ssd1608 il3820 il3895 ssd1673"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(answers); i++) {
        g_autoptr(TestRun) run = test_run("epdlut probe -p virtual:chip=%s --json --trace t.txt", answers[i][0]);
        cr_assert_eq(run->status, 0, "%s: %s", answers[i][0], run->err);
        g_autoptr(json_object) root = json_tokener_parse(run->out);
        json_object *chips = json_object_object_get(root, "chips");
        g_auto(GStrv) expected = g_strsplit(answers[i][1], " ", -1);
        cr_expect_eq(json_object_array_length(chips), g_strv_length(expected), "%s", run->out);
        for (size_t j = 0; j < json_object_array_length(chips); j++)
            cr_expect(lists(answers[i][1], json_object_get_string(json_object_array_get_idx(chips, j))), "%s",
                      run->out);
        test_expect(1, "grep -E '^(VPP on|C (08|16|17|2A|30|36|39|68|A0|A1)$)' t.txt");
    }
}

Test(other_chip, a_chip_that_takes_less_vpp_than_the_uc8253_says_so_before_the_question)
{
    for (const char *const *chip = LUT_KEYS("uc8176", "uc8179", "uc8175", "uc8276"); *chip != NULL; chip++) {
        test_expect(0, "epdlut new --chip %s --overwrite -o p.lut.json", *chip);
        const char *text = test_expect(0, "epdlut program ws p.lut.json -p virtual --dry-run --accept inferred");
        assert_contains(text, "7.75 V");
        assert_contains(text, "LESS THAN THE UC8253");
    }
}

Test(other_chip, a_chip_that_is_not_burned_says_why_before_any_command)
{
    const char *const *chips =
        LUT_KEYS("ssd1675b", "ssd1677", "ssd1681", "ssd1683", "ssd1680a", "jd79653a", "uc8151c", "uc8151d", "il91874");
    for (const char *const *chip = chips; *chip != NULL; chip++) {
        test_expect(0, "rm -f t.txt && epdlut new --chip %s --overwrite -o p.lut.json", *chip);
        const char *text =
            test_expect(3, "epdlut program ws p.lut.json -p virtual --yes --accept inferred --trace t.txt");
        assert_contains(text, test_chip(*chip)->link.burning.reason);
        test_expect(1, "touch t.txt && grep '^C ' t.txt");
    }
}
