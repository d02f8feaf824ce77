#include "tables.h"

#include "design/balance.h"

static LutWaveform *balanced(LutProject *project, LutBalanceReport *report)
{
    g_autoptr(GError) error = NULL;
    LutWaveform *waveform = lut_project_get_waveform(project, 0);
    assert_ok(lut_balance_waveform(waveform, report, &error), error);
    cr_assert_not(has_finding(waveform, "dc-balance"));
    return waveform;
}

Test(balance, each_colour_gets_the_opposite_of_its_net_drive_ahead_of_it)
{
    g_autoptr(LutProject) project = TABLE("ssd1619a", LUT_ROWS_COLOURS, {10, "+-000"}, {20, "+0000"}, {2, "00000"});
    LutBalanceReport report;
    const LutWaveform *waveform = balanced(project, &report);
    assert_row(waveform, 0, "-30 +30 o2");
    assert_row(waveform, 1, "+10 o20 -10 o22");
    assert_row(waveform, 4, "o62");
    cr_assert(report.added_frames == 30 && report.rows[1].frames == 10 && report.rows[1].level == 1);
    cr_assert_float_eq(report.rows[0].excess_before, 9, 1e-9);
    cr_assert_float_eq(report.seconds_after - report.seconds_before, 0.6, 1e-9);
}

Test(balance, unequal_rails_and_the_third_rail_count_by_their_volts)
{
    g_autoptr(LutProject) project = TABLE("ssd1680", LUT_ROWS_COLOURS, {20, "+-300"});
    cr_assert(lut_waveform_set_value(lut_project_get_waveform(project, 0), "vsl", -10, NULL));
    const LutWaveform *waveform = balanced(project, &(LutBalanceReport){0});
    assert_row(waveform, 0, "-30 +20");
    assert_row(waveform, 1, "+13 o17 -20");
    assert_row(waveform, 2, "-10 o20 ^20");
}

Test(balance, a_driven_vcom_row_counts_against_every_source_row)
{
    g_autoptr(LutProject) project = TABLE("ssd1619a", LUT_ROWS_COLOURS, {10, "+-0+-"});
    const LutWaveform *waveform = balanced(project, &(LutBalanceReport){0});
    assert_row(waveform, 0, "-20 +10");
    assert_row(waveform, 1, "o20 -10");
    assert_row(waveform, 2, "-10 o20");
    assert_row(waveform, 4, "o20 -10");
}

Test(balance, the_rate_in_use_that_comes_nearest_is_taken)
{
    g_autoptr(LutProject) project =
        TABLE("ssd1680", LUT_ROWS_COLOURS, {10, "+0000"}, {0, "0"}, {0, "0"}, {0, "0"}, {5, "+0000"});
    set_cell(lut_project_get_waveform(project, 0), LUT_CELL_RATE, 0, 1, 0, 4); /* 100 Hz */
    const LutWaveform *waveform = balanced(project, &(LutBalanceReport){0});
    assert_row(waveform, 0, "-25 +15");
    cr_assert_float_eq(lut_waveform_get_net_volt_seconds(waveform, 0), 0, 1e-9);
}

Test(balance, the_transition_whose_pixel_already_has_the_colour_takes_the_sum)
{
    g_autoptr(LutProject) too_black = TABLE("ssd1607", LUT_ROWS_TRANSITIONS, {10, "0-+0"}, {15, "00+0"}, {5, "00+0"});
    const LutWaveform *waveform = balanced(too_black, &(LutBalanceReport){0});
    assert_row(waveform, 1, "o20 -10 o20");
    assert_row(waveform, 2, "-20 +30");

    g_autoptr(LutProject) too_white = TABLE("ssd1607", LUT_ROWS_TRANSITIONS, {10, "0-+0"}, {4, "0-00"});
    assert_row(balanced(too_white, &(LutBalanceReport){0}), 1, "+4 -14");
}

Test(balance, rows_with_their_own_timing_all_wait_for_the_longest_compensation)
{
    g_autoptr(LutProject) project = TABLE("uc8253", LUT_ROWS_COLOURS, {60, "00-+"}, {40, "000+"});
    const LutWaveform *waveform = balanced(project, &(LutBalanceReport){0});
    assert_row(waveform, 0, "o200");
    assert_row(waveform, 2, "+60 o40 -60 o40");
    assert_row(waveform, 3, "-100 +100");
    cr_assert_not(has_finding(waveform, "early-end"));
    for (uint32_t row = 0; row < 4; row++)
        cr_assert_eq(lut_waveform_get_cell(waveform, LUT_CELL_FRAMES, row, 1, 0), 60, "the user's group moved whole");
}

Test(balance, a_table_without_room_is_refused_and_left_alone)
{
    g_autoptr(LutProject) project = longest_table("ssd1607", 0);
    LutWaveform *waveform = lut_project_get_waveform(project, 0);
    const LutWaveform before = *waveform;
    g_autoptr(GError) error = NULL;
    cr_assert_not(lut_balance_waveform(waveform, &(LutBalanceReport){0}, &error));
    assert_contains(error->message, "no room ahead of the drive for 150 frames of vsl on \"black to black\"");
    cr_assert_arr_eq(waveform->setting, before.setting, sizeof before.setting);
}

static uint32_t unbalanced_count, mended_count;

static void assert_suffix(const LutWaveform *before, const LutWaveform *after, uint64_t shift, const char *what)
{
    const uint64_t frames = lut_waveform_timing(before).frames;
    cr_assert_eq(lut_waveform_timing(after).frames, frames + shift, "%s", what);
    for (uint32_t row = 0; row < before->chip->row_count; row++) {
        bool same = true;
        for (uint64_t frame = 0; frame < frames; frame += 1 + frames / 2000) {
            LutStep old, new;
            const bool ran = lut_waveform_step_at_frame(before, row, frame, &old);
            const bool runs = lut_waveform_step_at_frame(after, row, frame + shift, &new);
            same &= (ran ? old.level : 0) == (runs ? new.level : 0);
            same &= !ran || !runs || old.frame_seconds == new.frame_seconds;
        }
        cr_assert(same, "%s: row %u does not run as it did", what, row);
    }
}

static void check_balance(LutWaveform *waveform, const char *what)
{
    const LutWaveform before = *waveform;
    const bool unbalanced = has_finding(waveform, "dc-balance");
    g_autoptr(GError) error = NULL;
    LutBalanceReport report;
    const bool done = lut_balance_waveform(waveform, &report, &error);
    unbalanced_count += unbalanced;
    if (!done || !unbalanced) {
        cr_assert(done || unbalanced, "%s: refused, though balanced", what);
        cr_assert_arr_eq(waveform->setting, before.setting, sizeof before.setting, "%s: changed", what);
        if (!done)
            cr_log_info("%s: %s", what, error->message);
        return;
    }
    mended_count++;
    cr_assert_not(has_finding(waveform, "dc-balance"), "%s", what);
    assert_suffix(&before, waveform, report.added_frames, what);
    assert_no_new_findings(&before, waveform, what);
}

Test(balance, the_samples_are_left_byte_for_byte)
{
    visit_samples(check_balance);
    cr_assert_eq(mended_count, 0);
}

Test(balance, tables_that_are_half_empty_end_balanced_and_run_as_they_did)
{
    visit_random_tables(check_balance, 40);
    cr_assert_gt(unbalanced_count, 200);
    cr_assert_geq(mended_count, unbalanced_count * 95 / 100, "%u of %u", mended_count, unbalanced_count);
}

Test(balance, real_tables_end_balanced_and_run_as_they_did)
{
    visit_real_tables(check_balance);
    cr_log_info("balanced %u of %u real tables that were not", mended_count, unbalanced_count);
    cr_assert_gt(mended_count, unbalanced_count / 2);
}

Test(balance, the_highest_counts_are_balanced_or_refused)
{
    uint32_t tables = 0;
    for (const char *const *id = lut_chip_list_ids(); *id != NULL; id++) {
        for (uint32_t used = 2; used <= MIN(6, test_chip(*id)->group_count); used += 4, tables++) {
            g_autoptr(LutProject) project = longest_table(*id, test_chip(*id)->group_count - used);
            check_balance(lut_project_get_waveform(project, 0), *id);
        }
    }
    cr_assert_eq(unbalanced_count, tables);
    cr_assert_gt(mended_count, 0);
}
