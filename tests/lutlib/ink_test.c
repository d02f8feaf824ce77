#include "support/support.h"

#include "model/timing.h"
#include "preview/ink.h"

#include <math.h>

enum {
    GND,
    VSH,
    VSL,
    THIRD
};
/* The UC8253's rows. A new waveform has 15 V, -15 V and 5 V at 50 Hz. */
enum {
    VCOM,
    RED,
    WHITE,
    BLACK
};

static void set_phase(LutWaveform *waveform, uint32_t row, uint32_t group, uint32_t phase, uint32_t level,
                      uint32_t frames, uint32_t runs)
{
    cr_assert(lut_waveform_set_cell(waveform, LUT_CELL_LEVEL, row, group, phase, level, NULL));
    cr_assert(lut_waveform_set_cell(waveform, LUT_CELL_FRAMES, row, group, phase, frames, NULL));
    cr_assert(lut_waveform_set_cell(waveform, LUT_CELL_PAIR_RUNS, row, group, phase / 2, runs, NULL));
    cr_assert(lut_waveform_set_cell(waveform, LUT_CELL_GROUP_RUNS, row, group, 0, runs, NULL));
}

Test(ink, travels_95_percent_in_150_ms_at_15_volts)
{
    g_autoptr(LutProject) project = lut_project_new(test_chip("uc8253"));
    LutWaveform *waveform = lut_project_add_waveform(project, "test", 0, NULL);
    set_phase(waveform, BLACK, 0, 0, VSH, 20, 1);
    set_phase(waveform, WHITE, 0, 0, VSL, 20, 1);
    set_phase(waveform, RED, 0, 0, THIRD, 20, 1);
    cr_assert_eq(lut_ink_at(waveform, BLACK, 0).lightness, 1);
    cr_assert_eq(lut_ink_at(waveform, WHITE, 0).lightness, 0);
    cr_assert_float_eq(lut_ink_at(waveform, BLACK, 0.15).lightness, 0.049787, 1e-6);
    cr_assert_float_eq(lut_ink_at(waveform, WHITE, 0.15).lightness, 0.950213, 1e-6);
    cr_assert_float_eq(lut_ink_at(waveform, RED, 0.15).red, 0.632121, 1e-6);
    cr_assert_eq(lut_ink_at(waveform, BLACK, 0.15).red, 0);
}

Test(ink, the_largest_repeats_settle_at_the_fixed_point)
{
    g_autoptr(LutProject) project = lut_project_new(test_chip("uc8253"));
    LutWaveform *waveform = lut_project_add_waveform(project, "test", 0, NULL);
    for (uint32_t group = 0; group < 8; group++) {
        for (uint32_t phase = 0; phase < 4; phase++) {
            set_phase(waveform, BLACK, group, phase, phase % 2 ? VSL : VSH, 1, 255);
            set_phase(waveform, VCOM, group, phase, phase % 2 ? VSH : VSL, 1, 255);
        }
    }
    /* Each frame keeps k = exp(-30 * 0.02 / 0.75), so x = 1 - k (1 - k x), which is 1 / (1 + k). */
    cr_assert_float_eq(lut_ink_at(waveform, BLACK, INFINITY).lightness, 1 / (1 + exp(-0.8)), 1e-6);
}

static double volts_in_frame(const LutWaveform *waveform, int32_t row, uint64_t frame, LutStep *step)
{
    if (row >= 0 && lut_waveform_step_at_frame(waveform, row, frame, step))
        return lut_waveform_level_volts(waveform, row, step->level, NULL);
    *step = (LutStep){.frame_seconds = lut_waveform_frame_seconds(waveform, 0, NULL)};
    return 0;
}

static void check_frame_by_frame(const LutWaveform *waveform, uint32_t row)
{
    const LutChip *chip = waveform->chip;
    const uint64_t frames = lut_waveform_timing(waveform).frames;
    const bool may_be_red = waveform->rows == LUT_ROWS_COLOURS && chip->rows[row].pixel > 1;
    LutInk ink = lut_ink_at(waveform, row, 0);
    double seconds = 0;
    for (uint64_t frame = 0; frame < frames; frame++) {
        LutStep step;
        const double vcom = volts_in_frame(waveform, chip->vcom_row, frame, &step);
        const double volts = volts_in_frame(waveform, (int32_t)row, frame, &step) - vcom;
        const double share = 1 - exp(-fabs(volts) * step.frame_seconds / waveform->project->panel.ink_volt_seconds);
        ink.lightness += share * ((volts < 0) - ink.lightness);
        ink.red += share * ((may_be_red && step.level == THIRD && volts > 0) - ink.red);
        seconds += step.frame_seconds;
        if (frame % 37 != 0 && frame + 1 != frames)
            continue;
        const LutInk found = lut_ink_at(waveform, row, seconds);
        cr_assert_float_eq(found.lightness, ink.lightness, 1e-6, "%s, row %u, frame %u", chip->id, row, (int)frame);
        cr_assert_float_eq(found.red, ink.red, 1e-6, "%s, row %u, frame %u", chip->id, row, (int)frame);
    }
}

Test(ink, agrees_with_a_frame_by_frame_loop_on_random_tables_of_every_chip)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (const char *const *id = lut_chip_list_ids(); *id != NULL; id++) {
        for (uint32_t round = 0; round < 4; round++) {
            g_autoptr(LutProject) project = lut_project_new(test_chip(*id));
            const LutChip *chip = project->chip;
            LutWaveform *waveform = lut_project_add_waveform(project, "test", 0, NULL);
            project->panel.ink_volt_seconds = round % 2 ? 0.75 : 100;
            for (LutPlace at = LUT_PLACE_START; lut_place_next(chip, &at);) {
                const uint32_t value = lut_cell_min(chip, at.cell) + g_rand_int_range(random, 0, 4);
                cr_assert(lut_waveform_set_cell(waveform, at.cell, at.row, at.group, at.index,
                                                MIN(value, lut_cell_max(chip, at.cell)), NULL));
            }
            for (uint32_t row = 0; row < chip->row_count; row++)
                if (!chip->rows[row].is_vcom)
                    check_frame_by_frame(waveform, row);
        }
    }
}
