#include "base/text.h"
#include "model/timing.h"
#include "support/support.h"

static LutTiming time_bytes(const char *chip, const uint8_t *bytes, size_t length)
{
    g_autoptr(LutProject) project = test_project(chip, bytes, length);
    return lut_waveform_timing(lut_project_get_waveform(project, 0));
}

Test(timing, maximum_counts_multiply_out)
{
    uint8_t full[LUT_MAX_SETTING];
    memset(full, 0xFF, sizeof full);
    cr_expect_eq(time_bytes("ssd1607", full, 30).frames, (uint64_t)20 * 15);
    cr_expect_eq(time_bytes("ssd1619a", full, 70).frames, (uint64_t)7 * 4 * 255 * 256);
    cr_expect_eq(time_bytes("ssd1680", full, 153).frames, (uint64_t)12 * 4 * 255 * 256 * 256);
    cr_expect_eq(time_bytes("uc8253", full, 224).frames, (uint64_t)8 * 4 * 63 * 255 * 255);
}

Test(timing, net_drive_is_source_minus_vcom_at_each_groups_rate)
{
    /* Group 0 at 50 Hz: LUT0 at VSH1 for 10 frames, twice. Group 1 at 100 Hz: VCOM at VSL for 30 frames. */
    const uint8_t setting[159] = {
        [0] = 0x40, [49] = 0x80, [60] = 10, [66] = 1, [67] = 30, [144] = 0x24, [155] = 0x41, [157] = 0x1E};
    const LutTiming timing = time_bytes("ssd1680", setting, sizeof setting);
    cr_assert(timing.frames == 50 && timing.time_estimated);
    cr_assert_float_eq(timing.seconds, 0.4 + 0.3, 1e-12);
    cr_assert_float_eq(timing.rows[0].net_volt_seconds, 15 * 0.4 + 10 * 0.3, 1e-9);
    cr_assert_float_eq(timing.rows[1].net_volt_seconds, 10 * 0.3, 1e-9);
}

Test(timing, frame_time_reproduces_the_ssd1619a_rate_table)
{
    static const uint8_t rows[][3] = {{50, 0x2C, 0x0A}, {135, 0x24, 0x04}, {145, 0x0D, 0x04}, {165, 0x12, 0x03}};
    for (size_t i = 0; i < G_N_ELEMENTS(rows); i++) {
        const uint8_t setting[76] = {[35] = rows[i][0], [74] = rows[i][1], [75] = rows[i][2]};
        cr_expect_float_eq(time_bytes("ssd1619a", setting, sizeof setting).seconds, 1, 0.01, "%u Hz", rows[i][0]);
    }
}

Test(timing, a_lut_without_a_rate_runs_at_an_estimated_50_hz)
{
    const LutTiming timing = time_bytes("ssd1607", (uint8_t[30]){[20] = 0x55}, 30);
    cr_assert(timing.time_estimated);
    cr_assert_float_eq(timing.seconds, 0.2, 1e-12);
}

Test(timing, a_uc8253_repeat_of_zero_never_runs)
{
    const uint8_t lut[210] = {2, 0x45, 0x83, 0x09, 0x09, 3, 0};
    const LutTiming timing = time_bytes("uc8253-kw", lut, sizeof lut);
    cr_assert_arr_eq(timing.rows[0].frames_by_level, ((uint64_t[]){0, 30, 18, 0}), 4 * sizeof(uint64_t));
}

/* The level in each frame, by running the loops that the datasheets describe. */
static GByteArray *unroll(const LutWaveform *waveform, uint32_t row)
{
    GByteArray *levels = g_byte_array_new();
    for (uint32_t group = 0; group < waveform->chip->group_count; group++)
        for (uint32_t run = lut_waveform_get_cell(waveform, LUT_CELL_GROUP_RUNS, row, group, 0); run > 0; run--)
            for (uint32_t pair = 0; pair < (waveform->chip->phase_count + 1) / 2; pair++)
                for (uint32_t i = 0; i < 2 * lut_waveform_get_cell(waveform, LUT_CELL_PAIR_RUNS, row, group, pair);
                     i++) {
                    const uint32_t phase = 2 * pair + i % 2;
                    const uint8_t level = (uint8_t)lut_waveform_get_cell(waveform, LUT_CELL_LEVEL, row, group, phase);
                    for (uint32_t n = lut_waveform_get_cell(waveform, LUT_CELL_FRAMES, row, group, phase); n > 0; n--)
                        g_byte_array_append(levels, &level, 1);
                }
    return levels;
}

static void compare_with_unrolled(const LutWaveform *waveform, uint32_t row)
{
    g_autoptr(GByteArray) levels = unroll(waveform, row);
    uint64_t counts[LUT_LEVELS] = {0};
    double seconds = 0;
    LutStep step, by_time;
    for (uint32_t frame = 0; frame < levels->len; frame++) {
        counts[levels->data[frame]]++;
        const bool found = lut_waveform_step_at_frame(waveform, row, frame, &step) &&
                           lut_waveform_step_at_time(waveform, row, seconds, &by_time);
        if (!found || step.level != levels->data[frame] || by_time.first_frame != step.first_frame)
            cr_assert_fail("%s, row %u, frame %u", waveform->chip->id, row, frame);
        seconds += step.frame_seconds;
    }
    cr_assert_not(lut_waveform_step_at_frame(waveform, row, levels->len, &step));
    const LutTiming timing = lut_waveform_timing(waveform);
    cr_assert_arr_eq(timing.rows[row].frames_by_level, counts, sizeof counts);
    cr_assert_float_eq(timing.rows[row].seconds, seconds, 1e-6);
}

Test(timing, the_closed_form_agrees_with_running_the_loops)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (const char *const *id = lut_chip_list_ids(); *id != NULL; id++) {
        for (uint32_t round = 0; round < 20; round++) {
            g_autoptr(LutProject) project = lut_project_new(test_chip(*id));
            LutWaveform *waveform = lut_project_add_waveform(project, "random", 0, NULL);
            for (LutPlace at = LUT_PLACE_START; lut_place_next(project->chip, &at);) {
                const uint32_t value = lut_cell_min(project->chip, at.cell) + g_rand_int(random) % 4;
                lut_waveform_set_cell(waveform, at.cell, at.row, at.group, at.index, value, NULL);
            }
            for (uint32_t row = 0; row < project->chip->row_count; row++)
                compare_with_unrolled(waveform, row);
        }
    }
}

Test(timing, a_duration_is_worded_in_a_unit_that_suits_its_size)
{
    static const struct {
        double seconds;
        const char *text;
    } cases[] = {{0.48, "480 ms"}, {1.48, "1.48 s"}, {999, "999 s"}, {1230, "20.5 min"}, {11700, "3.25 h"}};
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *text = lut_describe_seconds(cases[i].seconds);
        cr_assert_str_eq(text, cases[i].text);
    }
}
