#include "tables.h"

#include "design/ladder.h"

#define NUMBERS(...) (const double[]){__VA_ARGS__}, G_N_ELEMENTS(((const double[]){__VA_ARGS__}))

static LutProject *flash_of(const char *chip)
{
    const LutRows rows = test_chip(chip)->meanings[LUT_ROWS_COLOURS] ? LUT_ROWS_COLOURS : LUT_ROWS_TRANSITIONS;
    const bool five = test_chip(chip)->row_count == 5;
    return TABLE(chip, rows, {10, five ? "000+0" : "000+"}, {10, five ? "000-0" : "000-"});
}

static bool has_four_rows(const LutChip *chip)
{
    return chip->row_count >= 4;
}

static LutLadderReport *climb(LutProject *project, LutLadder ladder)
{
    g_autoptr(GError) error = NULL;
    LutLadderReport *report = lut_project_ladder(project, lut_project_find(project, "test", NULL), &ladder, &error);
    assert_ok(report != NULL, error);
    g_autoptr(GPtrArray) findings = lut_project_check(project);
    for (uint32_t i = 0; report->uncovered->len == 0 && i < findings->len; i++) {
        const LutFinding *finding = findings->pdata[i];
        cr_assert(finding->severity == LUT_SEVERITY_NOTE || strcmp(finding->rule, "rails-assumed") == 0, "%s",
                  finding->message);
    }
    return report;
}

static void assert_picks(const LutProject *project, double celsius, const char *name, const char *row)
{
    const LutWaveform *picked = lut_project_select(project, celsius, MAX(project->chip->mode, 1));
    cr_assert_not_null(picked);
    cr_assert_str_eq(picked->name, name);
    assert_row(picked, 3, row);
}

static LutWaveform *add_other(LutProject *project, int32_t low, int32_t high)
{
    LutWaveform *other = lut_project_add_copy(project, lut_project_find(project, "test", NULL), NULL);
    other->range = (LutRange){low * LUT_DEGREE, high * LUT_DEGREE};
    return other;
}

Test(ladder, every_chip_picks_each_band_at_its_temperatures)
{
    for (const char *const *id = test_chip_ids(has_four_rows); *id != NULL; id++) {
        g_autoptr(LutProject) project = flash_of(*id);
        g_autoptr(LutLadderReport) report =
            climb(project, (LutLadder){NUMBERS(-10, 5, 15, 30, 50), NUMBERS(3, 2, 1, 0.8)});
        cr_assert(project->waveforms->len == 4 && report->uncovered->len == 0);
        assert_picks(project, -9, "test -10 to 5 °C", "+30 -30");
        assert_picks(project, 5, "test -10 to 5 °C", "+30 -30");
        assert_picks(project, 6, "test 5 to 15 °C", "+20 -20");
        assert_picks(project, 30, "test 15 to 30 °C", "+10 -10");
        assert_picks(project, 50, "test 30 to 50 °C", "+8 -8");
    }
}

Test(ladder, with_only_inner_boundaries_the_outer_bands_have_no_end)
{
    for (const char *const *id = test_chip_ids(has_four_rows); *id != NULL; id++) {
        g_autoptr(LutProject) project = flash_of(*id);
        g_autoptr(LutLadderReport) report = climb(project, (LutLadder){NUMBERS(10), NUMBERS(2, 1)});
        assert_picks(project, -127, "test up to 10 °C", "+20 -20");
        assert_picks(project, 127, "test above 10 °C", "+10 -10");
        cr_assert_eq(report->notes->len, 0);
    }
}

Test(ladder, the_fallback_slot_holds_the_band_for_room_temperature)
{
    g_autoptr(LutProject) project = flash_of("ssd1607");
    g_autoptr(LutLadderReport) report =
        climb(project, (LutLadder){NUMBERS(-10, 0, 10, 20, 30, 40, 50, 60), NUMBERS(4, 3, 2, 1, 0.8, 0.6, 0.5)});
    assert_picks(project, -20, "test 20 to 30 °C", "+10 -10");
    assert_picks(project, 55, "test 50 to 60 °C", "+5 -5");
    assert_contains(report->notes->pdata[0], "outside the bands the SSD1607 picks \"test 20 to 30 °C\"");
}

Test(ladder, other_waveforms_keep_what_lies_outside_the_bands)
{
    for (const char *const *id = test_chip_ids(has_four_rows); *id != NULL; id++) {
        g_autoptr(LutProject) project = flash_of(*id);
        add_other(project, -20, 15);
        add_other(project, 15, 25);
        add_other(project, 30, 60);
        g_autoptr(LutLadderReport) report = climb(project, (LutLadder){NUMBERS(10, 20, 30), NUMBERS(2, 0.5)});
        cr_assert(project->waveforms->len == 4 && report->uncovered->len == 0);
        assert_picks(project, 10, "test 2", "+10 -10");
        assert_picks(project, 11, "test 10 to 20 °C", "+20 -20");
        assert_picks(project, 31, "test 4", "+10 -10");
        assert_contains(report->notes->pdata[0], "removed \"test 3\" (15 to 25 °C)");
        assert_contains(report->notes->pdata[2], "\"test 2\" now serves only -20 to 10 °C");
    }
}

Test(ladder, a_waveform_that_reaches_past_both_ends_serves_both_sides)
{
    for (const char *const *id = test_chip_ids(has_four_rows); *id != NULL; id++) {
        g_autoptr(LutProject) project = flash_of(*id);
        add_other(project, -20, 60);
        g_autoptr(LutLadderReport) report = climb(project, (LutLadder){NUMBERS(10, 30), NUMBERS(2)});
        assert_picks(project, 10, "test 2", "+10 -10");
        assert_picks(project, 30, "test 10 to 30 °C", "+20 -20");
        assert_picks(project, 31, "test 2 2", "+10 -10");
    }
}

Test(ladder, the_other_display_mode_is_untouched)
{
    g_autoptr(LutProject) project = flash_of("ssd1680");
    LutWaveform *partial = add_other(project, 0, 40);
    partial->mode = 2;
    g_autoptr(LutLadderReport) report = climb(project, (LutLadder){NUMBERS(10), NUMBERS(2, 1)});
    cr_assert(lut_project_select(project, 5, 2) == partial && partial->slot == 1 && project->waveforms->len == 3);
}

Test(ladder, operating_temperatures_outside_the_bands_are_reported)
{
    g_autoptr(LutProject) project = flash_of("uc8253");
    g_autoptr(LutLadderReport) report = climb(project, (LutLadder){NUMBERS(5, 15, 30), NUMBERS(2, 1)});
    const LutRange expected[] = {{0, 5 * LUT_DEGREE}, {30 * LUT_DEGREE, 40 * LUT_DEGREE}};
    cr_assert_eq(report->uncovered->len, 2);
    cr_assert_arr_eq(report->uncovered->data, expected, sizeof expected);
}

static void assert_refused(const char *chip, LutLadder ladder, const char *reason)
{
    g_autoptr(LutProject) project = flash_of(chip);
    add_other(project, 100, 110);
    g_autoptr(GError) error = NULL;
    cr_assert_null(lut_project_ladder(project, lut_project_get_waveform(project, 0), &ladder, &error));
    assert_contains(error->message, reason);
    cr_assert_eq(project->waveforms->len, 2);
    assert_picks(project, 20, "test", "+10 -10");
}

Test(ladder, a_refusal_gives_its_reason_and_changes_nothing)
{
    assert_refused("ssd1680", (LutLadder){NUMBERS(0, 10), NUMBERS(2, 1)}, "give 3 boundaries, or only the inner 1");
    assert_refused("ssd1680", (LutLadder){NUMBERS(0, 10, 10), NUMBERS(2, 1)}, "the boundaries must rise");
    assert_refused("ssd1680", (LutLadder){NUMBERS(200), NUMBERS(2, 1)}, "200 °C is outside");
    assert_refused("ssd1680", (LutLadder){NUMBERS(10), NUMBERS(2, 0)}, "the factor 0");
    assert_refused("uc8253", (LutLadder){NUMBERS(10.5), NUMBERS(2, 1)}, "whole degrees");
    assert_refused("ssd1607", (LutLadder){NUMBERS(0, 10, 20), NUMBERS(50, 1)}, "the band from 0 to 10 °C: waveform");
    assert_refused("ssd1607", (LutLadder){NUMBERS(1, 2, 3, 4, 5, 6, 7), NUMBERS(1, 1, 1, 1, 1, 1, 1, 1)}, "7 slots");
    assert_refused("ssd1607", (LutLadder){NUMBERS(1, 2, 3, 4, 5, 6, 7, 8), NUMBERS(1, 1, 1, 1, 1, 1, 1)}, "take 1");
}
