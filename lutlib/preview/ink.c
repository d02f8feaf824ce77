#include "preview/ink.h"

#include "model/timing.h"

#include <math.h>

enum {
    RED_LEVEL = 3
};

/* A dose after which less than 1e-9 is left of what came before. */
#define FORGETTING_DOSE 21.0

/* Any drive moves the ink by 1 - exp(-dose) of the way to a target. Repeating it multiplies only the dose. */
typedef struct {
    double dose;
    LutInk target;
} Push;

static LutInk apply(Push push, LutInk ink)
{
    const double share = -expm1(-push.dose);
    return (LutInk){ink.lightness + share * (push.target.lightness - ink.lightness),
                    ink.red + share * (push.target.red - ink.red)};
}

static Push then(Push first, Push second)
{
    if (first.dose == 0 || second.dose == 0)
        return first.dose == 0 ? second : first;
    const double dose = first.dose + second.dose, share = -expm1(-dose);
    const LutInk from_zero = apply(second, apply(first, (LutInk){0}));
    return (Push){dose, {from_zero.lightness / share, from_zero.red / share}};
}

/* A phase, or a list of parts that runs several times: a pair, a group or a whole row. */
typedef struct Part Part;
struct Part {
    double period; /* the seconds of one run */
    uint32_t runs;
    const Part *parts;
    uint32_t count; /* 0 for a phase */
    double volts;
    bool is_red;
};

typedef struct {
    Part phases[LUT_MAX_GROUPS][LUT_MAX_PHASES], pairs[LUT_MAX_GROUPS][LUT_MAX_PHASES / 2];
    Part groups[LUT_MAX_GROUPS + 1], row;
} Track;

/* What a push depends on besides the row's own levels. */
typedef struct {
    double vcom, ink_volt_seconds;
} Medium;

static Push push_between(const Part *part, Medium medium, double from, double to);

static Push push_in_one_run(const Part *part, Medium medium, double from, double to)
{
    Push push = {0};
    double start = 0;
    for (const Part *inner = part->parts; inner < part->parts + part->count && start < to; inner++) {
        push = then(push, push_between(inner, medium, from - start, to - start));
        start += inner->period * inner->runs;
    }
    return push;
}

/* The times count from the part's start, and may lie outside it. */
static Push push_between(const Part *part, Medium medium, double from, double to)
{
    from = MAX(from, 0);
    to = MIN(to, part->period * part->runs);
    if (from >= to)
        return (Push){0};
    if (part->count == 0) {
        const double volts = part->volts - medium.vcom;
        return (Push){fabs(volts) * (to - from) / medium.ink_volt_seconds, {volts < 0, part->is_red && volts > 0}};
    }
    const double period = part->period, first = floor(from / period), last = floor(to / period);
    const Push head = push_in_one_run(part, medium, from - first * period, to - first * period);
    if (first == last)
        return head;
    Push whole = last - first > 1 ? push_in_one_run(part, medium, 0, period) : (Push){0};
    whole.dose *= last - first - 1;
    return then(then(head, whole), push_in_one_run(part, medium, 0, to - last * period));
}

static Part repeat(const Part *parts, uint32_t count, uint32_t runs)
{
    Part list = {.runs = runs, .parts = parts, .count = count};
    for (uint32_t i = 0; i < count; i++)
        list.period += parts[i].period * parts[i].runs;
    return list;
}

static bool vcom_has_own_timing(const LutChip *chip)
{
    return chip->vcom_row >= 0 && (chip->cells[LUT_CELL_FRAMES].per_row || chip->cells[LUT_CELL_PAIR_RUNS].per_row ||
                                   chip->cells[LUT_CELL_GROUP_RUNS].per_row);
}

static double phase_volts(const LutWaveform *waveform, uint32_t row, uint32_t group, uint32_t phase)
{
    return lut_waveform_level_volts(waveform, row, lut_waveform_get_cell(waveform, LUT_CELL_LEVEL, row, group, phase),
                                    NULL);
}

static bool may_be_red(const LutWaveform *waveform, uint32_t row)
{
    const LutChip *chip = waveform->chip;
    return waveform->rows == LUT_ROWS_COLOURS && !chip->rows[row].is_vcom && chip->rows[row].pixel > 1 &&
           chip->source_levels[RED_LEVEL].rail != NULL;
}

bool lut_ink_row_is_red(const LutWaveform *waveform, uint32_t row)
{
    return may_be_red(waveform, row) && lut_waveform_timing(waveform).rows[row].frames_by_level[RED_LEVEL] > 0;
}

static Part make_phase(const LutWaveform *waveform, uint32_t row, uint32_t group, uint32_t phase)
{
    const LutChip *chip = waveform->chip;
    const uint32_t frames = lut_waveform_get_cell(waveform, LUT_CELL_FRAMES, row, group, phase);
    if (frames == 0)
        return (Part){0};
    const bool shares_vcom = chip->vcom_row >= 0 && !vcom_has_own_timing(chip);
    return (Part){
        .period = frames * lut_waveform_frame_seconds(waveform, group, NULL),
        .runs = 1,
        .volts = phase_volts(waveform, row, group, phase) -
                 (shares_vcom ? phase_volts(waveform, (uint32_t)chip->vcom_row, group, phase) : 0),
        .is_red = may_be_red(waveform, row) &&
                  lut_waveform_get_cell(waveform, LUT_CELL_LEVEL, row, group, phase) == RED_LEVEL,
    };
}

static void lay_track(const LutWaveform *waveform, uint32_t row, double seconds, Track *track)
{
    const LutChip *chip = waveform->chip;
    const uint32_t pairs = (chip->phase_count + 1) / 2;
    for (uint32_t group = 0; group < chip->group_count; group++) {
        for (uint32_t phase = 0; phase < chip->phase_count; phase++)
            track->phases[group][phase] = make_phase(waveform, row, group, phase);
        for (uint32_t pair = 0; pair < pairs; pair++)
            track->pairs[group][pair] = repeat(&track->phases[group][2 * pair], 2,
                                               lut_waveform_get_cell(waveform, LUT_CELL_PAIR_RUNS, row, group, pair));
        track->groups[group] =
            repeat(track->pairs[group], pairs, lut_waveform_get_cell(waveform, LUT_CELL_GROUP_RUNS, row, group, 0));
    }
    /* A row that has ended rests at 0 V, where VCOM can still drive it. */
    track->groups[chip->group_count] = (Part){.period = seconds, .runs = 1};
    track->row = repeat(track->groups, chip->group_count + 1, 1);
}

/* Follows the VCOM row back from `*until`, and leaves there the moment that it got to. */
static Push push_against_vcom(const LutWaveform *waveform, const Part *source, const LutRowTiming *vcom, double *until)
{
    const uint32_t row = (uint32_t)waveform->chip->vcom_row;
    Medium medium = {0, waveform->project->panel.ink_volt_seconds};
    Push push = push_between(source, medium, vcom->seconds, *until);
    *until = MIN(*until, vcom->seconds);

    LutStep step;
    bool has_step = lut_waveform_step_at_time(waveform, row, *until, &step) ||
                    lut_waveform_step_at_frame(waveform, row, vcom->frames - 1, &step);
    for (uint32_t i = 0; has_step && i < LUT_INK_VCOM_STEPS && push.dose < FORGETTING_DOSE; i++) {
        medium.vcom = lut_waveform_level_volts(waveform, row, step.level, NULL);
        push = then(push_between(source, medium, step.start_seconds, *until), push);
        *until = MIN(*until, step.start_seconds);
        has_step = step.first_frame > 0 && lut_waveform_step_at_frame(waveform, row, step.first_frame - 1, &step);
    }
    return push;
}

static LutInk start_of(const LutWaveform *waveform, uint32_t row)
{
    const uint32_t pixel = waveform->chip->rows[row].pixel;
    if (waveform->rows == LUT_ROWS_TRANSITIONS)
        return (LutInk){.lightness = pixel >> 1};
    return (LutInk){.lightness = waveform->rows == LUT_ROWS_COLOURS && pixel == 1 ? 0 : 1};
}

LutInk lut_ink_at(const LutWaveform *waveform, uint32_t row, double seconds)
{
    const LutChip *chip = waveform->chip;
    const LutTiming timing = lut_waveform_timing(waveform);
    double until = seconds > 0 ? MIN(seconds, timing.seconds) : 0;
    g_autofree Track *track = g_new0(Track, 1);
    lay_track(waveform, row, until, track);

    Push late = {0};
    const LutRowTiming *vcom = vcom_has_own_timing(chip) ? &timing.rows[chip->vcom_row] : NULL;
    if (vcom != NULL && vcom->frames_by_level[0] < vcom->frames)
        late = push_against_vcom(waveform, &track->row, vcom, &until);
    const Push early = push_between(&track->row, (Medium){0, waveform->project->panel.ink_volt_seconds}, 0, until);
    const LutInk ink = apply(then(early, late), start_of(waveform, row));
    return (LutInk){CLAMP(ink.lightness, 0, 1), CLAMP(ink.red, 0, 1)};
}
