#include "tables.h"

#include "design/balance.h"
#include "design/scale.h"

#include <math.h>

static LutWaveform *scaled(LutProject *project, double factor, LutScaleReport *report)
{
    g_autoptr(GError) error = NULL;
    LutWaveform *waveform = lut_project_get_waveform(project, 0);
    assert_ok(lut_scale_waveform(waveform, factor, report, &error), error);
    return waveform;
}

Test(scale, a_half_is_twice_as_fast)
{
    g_autoptr(LutProject) project = TABLE("ssd1680", LUT_ROWS_COLOURS, {30, "-+"}, {4, "00"}, {30, "+-"});
    LutScaleReport report;
    assert_row(scaled(project, 0.5, &report), 0, "-15 o2 +15");
    cr_assert_float_eq(report.seconds_before, 1.28, 1e-9);
    cr_assert_float_eq(report.seconds_after, 0.64, 1e-9);
    cr_assert_float_eq(report.factor, 0.5, 1e-9);
}

Test(scale, rounding_errors_do_not_add_up)
{
    g_autoptr(LutProject) project = TABLE("ssd1619a", LUT_ROWS_COLOURS, {5, "+"}, {5, "0"}, {5, "+"}, {5, "0"});
    assert_row(scaled(project, 0.5, &(LutScaleReport){0}), 0, "+3 o2 +3 o2");
}

Test(scale, no_phase_vanishes)
{
    g_autoptr(LutProject) project = TABLE("ssd1607", LUT_ROWS_GREYS, {10, "+"}, {1, "0"}, {10, "-"});
    assert_row(scaled(project, 0.01, &(LutScaleReport){0}), 0, "+1 o1 -1");
}

Test(scale, phases_of_one_frame_repeat_less_often)
{
    g_autoptr(LutProject) project = TABLE("ssd1619a", LUT_ROWS_COLOURS, {1, "+"}, {1, "-"});
    set_cell(lut_project_get_waveform(project, 0), LUT_CELL_GROUP_RUNS, 0, 0, 0, 6);
    LutScaleReport report;
    assert_row(scaled(project, 0.5, &report), 0, "+1 -1 +1 -1 +1 -1");
    cr_assert(report.runs_changed);
}

Test(scale, a_count_that_overflows_is_split)
{
    g_autoptr(LutProject) project = TABLE("ssd1607", LUT_ROWS_GREYS, {15, "+"}, {15, "-"});
    assert_row(scaled(project, 3, &(LutScaleReport){0}), 0, "+45 -45");
}

Test(scale, phases_are_nudged_to_keep_an_exact_balance)
{
    g_autoptr(LutProject) project = TABLE("ssd1619a", LUT_ROWS_COLOURS, {5, "+"}, {5, "-"}, {9, "0"});
    LutScaleReport report;
    g_autofree char *row = row_text(scaled(project, 0.5, &report), 0);
    cr_assert(g_str_has_prefix(row, "+3 -3 o") || g_str_has_prefix(row, "+2 -2 o"), "%s", row);
    cr_assert(report.nudged_phases > 0 && report.compensation_frames == 0 && !report.lost_exactness);
    cr_assert(report.frames_after == 9 || report.frames_after == 10);
}

Test(scale, compensation_is_the_last_resort)
{
    /* One long push against 12 short ones, which cannot shrink: no nudge reaches that far. */
    Phase phases[25] = {{24, "+"}};
    for (size_t i = 1; i < G_N_ELEMENTS(phases); i++)
        phases[i] = (Phase){2, i % 2 == 0 ? "-" : "0"};
    g_autoptr(LutProject) project = table_of("ssd1680", LUT_ROWS_COLOURS, phases, G_N_ELEMENTS(phases));
    LutScaleReport report;
    const LutWaveform *waveform = scaled(project, 0.02, &report);
    cr_assert_float_eq(lut_waveform_get_net_volt_seconds(waveform, 0), 0, 1e-9);
    cr_assert_eq(report.compensation_frames, 11);
}

Test(scale, edges_that_rows_with_their_own_timing_share_stay_together)
{
    g_autoptr(LutProject) project = TABLE("uc8253", LUT_ROWS_COLOURS, {5, "00+-"}, {5, "00+0"}, {7, "00-+"});
    LutWaveform *waveform = lut_project_get_waveform(project, 0);
    set_cell(waveform, LUT_CELL_FRAMES, 2, 0, 0, 9);
    set_cell(waveform, LUT_CELL_FRAMES, 2, 0, 1, 1);
    LutScaleReport report;
    scaled(project, 1.5, &report);
    LutStep white = {0}, black = {0};
    cr_assert(lut_waveform_step_at_frame(waveform, 2, report.frames_after - 1, &white) && white.level == 2);
    cr_assert(lut_waveform_step_at_frame(waveform, 3, report.frames_after - 1, &black) && black.level == 1);
    cr_assert_eq(white.first_frame, black.first_frame);
    cr_assert_not(report.edges_moved || has_finding(waveform, "unequal-rows"));
}

Test(scale, bad_factors_and_what_cannot_fit_are_refused)
{
    g_autoptr(LutProject) project = TABLE("ssd1607", LUT_ROWS_GREYS, {15, "+"}, {15, "-"});
    LutWaveform *waveform = lut_project_get_waveform(project, 0);
    const double factors[] = {0, -1, 1e-9, 1e300, NAN, INFINITY, 11};
    for (size_t i = 0; i < G_N_ELEMENTS(factors); i++) {
        g_autoptr(GError) error = NULL;
        cr_assert_not(lut_scale_waveform(waveform, factors[i], &(LutScaleReport){0}, &error));
        assert_contains(error->message, factors[i] == 11 ? "cannot be made 11 times as long" : "not from 0.01 to 100");
        assert_row(waveform, 0, "+15 -15");
    }
}

static struct {
    uint32_t tried, refused, inexact, compensated, moved;
} counts;

/* How far the duration may be off: a tenth of it, and a frame for each phase that runs, with its runs where it would
 * fall below one frame. Compensation comes on top. */
static double allowed_miss(const LutWaveform *waveform, double factor)
{
    double most = 0;
    for (uint32_t row = 0; row < waveform->chip->row_count; row++) {
        double seconds = 0;
        for (uint32_t at = 0; at < waveform->chip->group_count * waveform->chip->phase_count; at++) {
            const uint32_t group = at / waveform->chip->phase_count, phase = at % waveform->chip->phase_count;
            const double all = (double)lut_waveform_phase_frames(waveform, row, group, phase);
            const double once = lut_waveform_get_cell(waveform, LUT_CELL_FRAMES, row, group, phase);
            if (all > 0)
                seconds += (once * factor < 1 ? all / once : 1) * lut_waveform_frame_seconds(waveform, group, NULL);
        }
        most = fmax(most, seconds);
    }
    return most + lut_waveform_get_seconds(waveform) * factor / 10;
}

static void check_factor(const LutWaveform *source, double factor, const char *name)
{
    g_autofree char *what = g_strdup_printf("%s by %g", name, factor);
    LutWaveform result = *source;
    LutScaleReport report;
    const bool done = lut_scale_waveform(&result, factor, &report, NULL);
    counts.tried++;
    counts.refused += !done;
    if (!done || factor == 1) {
        cr_assert(done || factor != 1, "%s", what);
        cr_assert_arr_eq(result.setting, source->setting, sizeof result.setting, "%s: changed", what);
        if (!done)
            cr_log_info("%s: refused", what);
        return;
    }
    counts.inexact += report.lost_exactness;
    counts.compensated += report.compensation_frames > 0;
    counts.moved += report.edges_moved;
    assert_no_new_findings(source, &result, what);
    const LutTiming before = lut_waveform_timing(source), after = lut_waveform_timing(&result);
    const double compensation = (double)report.compensation_frames * lut_waveform_frame_seconds(&result, 0, NULL);
    cr_expect_leq(fabs(after.seconds - before.seconds * factor), allowed_miss(source, factor) + compensation,
                  "%s: reached %g", what, report.factor);
    for (uint32_t row = 0; row < source->chip->row_count; row++) {
        for (uint32_t level = 1; level < LUT_LEVELS; level++)
            cr_assert(before.rows[row].frames_by_level[level] == 0 || after.rows[row].frames_by_level[level] > 0);
        if (report.was_balanced && !report.lost_exactness && lut_balance_excess(source, &before, row) == 0)
            cr_assert_float_eq(lut_balance_excess(&result, &after, row), 0, 1e-6, "%s", what);
    }
}

static void check_scale(LutWaveform *waveform, const char *what)
{
    static const double factors[] = {0.37, 0.8, 1, 1.3, 2};
    for (size_t i = 0; i < G_N_ELEMENTS(factors); i++)
        check_factor(waveform, factors[i], what);
}

static void check_scale_after_balance(LutWaveform *waveform, const char *what)
{
    LutBalanceReport report;
    check_scale(waveform, what);
    if (lut_balance_waveform(waveform, &report, NULL) && report.added_frames > 0)
        check_factor(waveform, 0.7, what);
}

static void log_counts(void)
{
    cr_log_info("of %u: %u refused, %u no longer exact, %u compensated, %u with moved edges", counts.tried,
                counts.refused, counts.inexact, counts.compensated, counts.moved);
}

Test(scale, the_samples_stay_exactly_balanced_without_compensation, .fini = log_counts)
{
    visit_samples(check_scale);
    cr_assert(counts.tried > 0 && counts.inexact + counts.compensated + counts.moved == 0);
}

Test(scale, random_tables_keep_their_balance_and_come_near, .fini = log_counts)
{
    visit_random_tables(check_scale_after_balance, 16);
    cr_assert_lt(counts.refused, counts.tried / 20);
}

Test(scale, real_tables_keep_their_balance_and_come_near, .fini = log_counts)
{
    visit_real_tables(check_scale_after_balance);
    cr_assert_lt(counts.refused, counts.tried / 20);
}

Test(scale, the_highest_counts_shrink_and_cannot_grow)
{
    for (const char *const *id = lut_chip_list_ids(); *id != NULL; id++) {
        g_autoptr(LutProject) project = longest_table(*id, 0);
        LutScaleReport report;
        cr_assert_not(lut_scale_waveform(lut_project_get_waveform(project, 0), 100, &report, NULL), "%s", *id);
        scaled(project, 0.5, &report);
        cr_assert_float_eq(report.factor, 0.5, 0.001, "%s", *id);
    }
}
