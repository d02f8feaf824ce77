#include "model/timing.h"

#include <math.h>

static double assume_rate(bool *estimated)
{
    if (estimated != NULL)
        *estimated = true;
    return 1 / LUT_ASSUMED_HERTZ;
}

static double seconds_by_lines(const LutWaveform *waveform, bool *estimated)
{
    const LutChip *chip = waveform->chip;
    if (lut_waveform_is_assumed(waveform, chip->line_time) && lut_waveform_is_assumed(waveform, chip->dummy_lines))
        return assume_rate(estimated);
    const double lines =
        waveform->project->panel.height + lut_waveform_get_field(waveform, chip->dummy_lines, estimated);
    const double microseconds = lut_waveform_get_field(waveform, chip->line_time, estimated);
    return microseconds > 0 ? lines * microseconds / 1e6 : assume_rate(estimated);
}

double lut_waveform_frame_seconds(const LutWaveform *waveform, uint32_t group, bool *estimated)
{
    const LutChip *chip = waveform->chip;
    if (chip->line_time != NULL)
        return seconds_by_lines(waveform, estimated);
    if (chip->frame_rate != NULL) {
        const double hertz = lut_waveform_get_field(waveform, chip->frame_rate, estimated);
        return hertz > 0 ? 1 / hertz : assume_rate(estimated);
    }
    const LutChoice *rate =
        lut_scale_find_code(&chip->group_rates, lut_waveform_get_cell(waveform, LUT_CELL_RATE, 0, group, 0));
    if (rate == NULL)
        return assume_rate(estimated);
    if (estimated != NULL)
        *estimated |= chip->group_rates.evidence != LUT_EVIDENCE_DATASHEET && !rate->is_measured;
    return 1 / rate->value;
}

double lut_waveform_level_volts(const LutWaveform *waveform, uint32_t row, uint32_t level, bool *estimated)
{
    const LutLevel *found = lut_chip_level(waveform->chip, row, level);
    if (estimated != NULL)
        *estimated |= !found->allowed;
    if (found->rail == NULL)
        return 0;
    return lut_waveform_get_field(waveform, found->rail, estimated) * (found->negated ? -1 : 1);
}

uint64_t lut_waveform_phase_frames(const LutWaveform *waveform, uint32_t row, uint32_t group, uint32_t phase)
{
    const uint64_t frames = lut_waveform_get_cell(waveform, LUT_CELL_FRAMES, row, group, phase);
    if (frames == 0)
        return 0;
    return frames * lut_waveform_get_cell(waveform, LUT_CELL_PAIR_RUNS, row, group, phase / 2) *
           lut_waveform_get_cell(waveform, LUT_CELL_GROUP_RUNS, row, group, 0);
}

uint64_t lut_waveform_group_frames(const LutWaveform *waveform, uint32_t row, uint32_t group)
{
    uint64_t frames = 0;
    for (uint32_t phase = 0; phase < waveform->chip->phase_count; phase++)
        frames += lut_waveform_phase_frames(waveform, row, group, phase);
    return frames;
}

typedef struct {
    uint64_t frames[LUT_MAX_GROUPS][LUT_MAX_PHASES]; /* with repeats, in the row in hand */
    double frame_seconds[LUT_MAX_GROUPS];
} Lengths;

static void count_frames(const LutWaveform *waveform, uint32_t row, Lengths *lengths)
{
    for (uint32_t group = 0; group < waveform->chip->group_count; group++)
        for (uint32_t phase = 0; phase < waveform->chip->phase_count; phase++)
            lengths->frames[group][phase] = lut_waveform_phase_frames(waveform, row, group, phase);
}

/* Leaves the row's own integral in net_volt_seconds. Adding up each level's time first keeps a balanced row at exactly
 * 0. */
static void time_row(const LutWaveform *waveform, uint32_t row, const Lengths *lengths, LutTiming *timing)
{
    LutRowTiming *result = &timing->rows[row];
    double seconds_by_level[LUT_LEVELS] = {0};
    for (uint32_t group = 0; group < waveform->chip->group_count; group++) {
        for (uint32_t phase = 0; phase < waveform->chip->phase_count; phase++) {
            const uint64_t frames = lengths->frames[group][phase];
            const uint32_t level = frames > 0 ? lut_waveform_get_cell(waveform, LUT_CELL_LEVEL, row, group, phase) : 0;
            result->frames_by_level[level] += frames;
            seconds_by_level[level] += (double)frames * lengths->frame_seconds[group];
        }
    }
    for (uint32_t level = 0; level < LUT_LEVELS; level++) {
        if (result->frames_by_level[level] == 0)
            continue;
        result->frames += result->frames_by_level[level];
        result->seconds += seconds_by_level[level];
        result->net_volt_seconds +=
            seconds_by_level[level] * lut_waveform_level_volts(waveform, row, level, &timing->drive_estimated);
    }
}

static bool has_frames(const LutWaveform *waveform, uint32_t group)
{
    for (uint32_t row = 0; row < waveform->chip->row_count; row++)
        for (uint32_t phase = 0; phase < waveform->chip->phase_count; phase++)
            if (lut_waveform_get_cell(waveform, LUT_CELL_FRAMES, row, group, phase) > 0)
                return true;
    return false;
}

LutTiming lut_waveform_timing(const LutWaveform *waveform)
{
    const LutChip *chip = waveform->chip;
    LutTiming timing = {0};
    Lengths lengths = {0};
    for (uint32_t group = 0; group < chip->group_count; group++) {
        const bool has_own_rate = group == 0 || chip->group_rates.count > 0;
        bool is_estimate = false;
        lengths.frame_seconds[group] =
            has_own_rate ? lut_waveform_frame_seconds(waveform, group, &is_estimate) : lengths.frame_seconds[0];
        /* The rate of an empty group changes no duration. */
        timing.time_estimated |= is_estimate && (chip->group_rates.count == 0 || has_frames(waveform, group));
    }
    timing.drive_estimated = timing.time_estimated;
    for (uint32_t row = 0; row < chip->row_count; row++) {
        if (row == 0 || chip->cells[LUT_CELL_FRAMES].per_row) /* runs are per row just where frames are */
            count_frames(waveform, row, &lengths);
        time_row(waveform, row, &lengths, &timing);
        timing.frames = MAX(timing.frames, timing.rows[row].frames);
        timing.seconds = MAX(timing.seconds, timing.rows[row].seconds);
    }
    const double vcom = chip->vcom_row >= 0 ? timing.rows[chip->vcom_row].net_volt_seconds : 0;
    for (uint32_t row = 0; row < chip->row_count; row++) {
        double *net = &timing.rows[row].net_volt_seconds;
        *net -= chip->rows[row].is_vcom ? 0 : vcom;
        if (fabs(*net) < 1e-12 * (1 + timing.seconds)) /* what rounding leaves of a sum that is 0 */
            *net = 0;
    }
    return timing;
}

double lut_waveform_get_seconds(const LutWaveform *waveform)
{
    return lut_waveform_timing(waveform).seconds;
}

double lut_waveform_get_net_volt_seconds(const LutWaveform *waveform, uint32_t row)
{
    return row < waveform->chip->row_count ? lut_waveform_timing(waveform).rows[row].net_volt_seconds : 0;
}

/* Completes a step that holds its group and that group's start, for a frame `into` frames from there. */
static void find_in_group(const LutWaveform *waveform, uint32_t row, uint64_t group_frames, uint64_t into,
                          LutStep *step)
{
    uint64_t left = into % (group_frames / lut_waveform_get_cell(waveform, LUT_CELL_GROUP_RUNS, row, step->group, 0));
    for (uint32_t phase = 0; phase < waveform->chip->phase_count; phase += 2) {
        const uint32_t first = lut_waveform_get_cell(waveform, LUT_CELL_FRAMES, row, step->group, phase);
        const uint32_t second = lut_waveform_get_cell(waveform, LUT_CELL_FRAMES, row, step->group, phase + 1);
        const uint64_t both = first + second;
        const uint64_t all = both * lut_waveform_get_cell(waveform, LUT_CELL_PAIR_RUNS, row, step->group, phase / 2);
        if (both == 0 || left >= all) {
            left -= all;
            continue;
        }
        const bool in_first = left % both < first;
        step->phase = in_first ? phase : phase + 1;
        step->frames = in_first ? first : second;
        left = left % both - (in_first ? 0 : first);
        break;
    }
    step->level = lut_waveform_get_cell(waveform, LUT_CELL_LEVEL, row, step->group, step->phase);
    step->first_frame += into - left;
    step->start_seconds += (double)(into - left) * step->frame_seconds;
}

/* Looks for a moment if `seconds` is a number, else for a frame. */
static bool find_step(const LutWaveform *waveform, uint32_t row, uint64_t frame, double seconds, LutStep *step)
{
    for (*step = (LutStep){0}; step->group < waveform->chip->group_count; step->group++) {
        const uint64_t frames = lut_waveform_group_frames(waveform, row, step->group);
        if (frames == 0)
            continue;
        step->frame_seconds = lut_waveform_frame_seconds(waveform, step->group, NULL);
        /* The margin puts a moment that is a frame's start, but for rounding, in that frame. */
        const double into = isnan(seconds) ? (double)(frame - step->first_frame)
                                           : floor((seconds - step->start_seconds) / step->frame_seconds + 1e-6);
        if (into < (double)frames) {
            find_in_group(waveform, row, frames, (uint64_t)MAX(into, 0), step);
            return true;
        }
        step->first_frame += frames;
        step->start_seconds += (double)frames * step->frame_seconds;
    }
    return false;
}

bool lut_waveform_step_at_frame(const LutWaveform *waveform, uint32_t row, uint64_t frame, LutStep *step)
{
    return find_step(waveform, row, frame, NAN, step);
}

bool lut_waveform_step_at_time(const LutWaveform *waveform, uint32_t row, double seconds, LutStep *step)
{
    return find_step(waveform, row, 0, seconds, step);
}
