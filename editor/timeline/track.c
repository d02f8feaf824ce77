#include "timeline/track.h"

#include <math.h>

static double pair_seconds(const EdTrackPhase *pair)
{
    return pair[0].seconds + pair[1].seconds;
}

static double pair_drive(const EdTrack *track, const EdTrackPhase *pair)
{
    return pair[0].seconds * track->volts[pair[0].level] + pair[1].seconds * track->volts[pair[1].level];
}

static void read_phases(EdTrack *track, const LutWaveform *waveform, uint32_t row, uint32_t index)
{
    EdTrackGroup *group = &track->groups[index];
    for (uint32_t i = 0; i < track->phase_count; i++) {
        EdTrackPhase *phase = &group->phases[i];
        phase->frames = lut_waveform_get_cell(waveform, LUT_CELL_FRAMES, row, index, i);
        phase->level = lut_waveform_get_cell(waveform, LUT_CELL_LEVEL, row, index, i);
        phase->pair_runs = lut_waveform_get_cell(waveform, LUT_CELL_PAIR_RUNS, row, index, i / 2);
        phase->gates_on = lut_waveform_get_cell(waveform, LUT_CELL_GATES_ON, row, index, i / 2) != 0;
        phase->seconds = group->runs > 0 && phase->pair_runs > 0 ? phase->frames * group->frame_seconds : 0;
    }
    for (uint32_t i = 0; i < track->phase_count; i += 2) {
        EdTrackPhase *pair = &group->phases[i];
        pair[0].start = group->start + group->run_seconds;
        pair[1].start = pair[0].start + pair[0].seconds;
        group->run_seconds += pair_seconds(pair) * pair->pair_runs;
        group->run_drive += pair_drive(track, pair) * pair->pair_runs;
    }
}

void ed_track_read(EdTrack *track, const LutWaveform *waveform, uint32_t row)
{
    *track = (EdTrack){.group_count = lut_chip_count_groups(waveform->chip),
                       .phase_count = lut_chip_count_phases(waveform->chip)};
    for (uint32_t level = 0; level < LUT_LEVELS; level++)
        track->volts[level] = lut_waveform_level_volts(waveform, row, level, NULL);
    double drive = 0;
    for (uint32_t i = 0; i < track->group_count; i++) {
        EdTrackGroup *group = &track->groups[i];
        group->runs = lut_waveform_get_cell(waveform, LUT_CELL_GROUP_RUNS, row, i, 0);
        group->frame_seconds = lut_waveform_frame_seconds(waveform, i, NULL);
        group->start = track->seconds;
        group->drive_before = drive;
        read_phases(track, waveform, row, i);
        track->seconds = group->end = group->start + group->run_seconds * group->runs;
        drive += group->run_drive * group->runs;
    }
}

/* The whole runs that fit into a time, short of the last. The margin keeps a run's start, but for rounding, in it. */
static uint32_t runs_before(double seconds, double run_seconds, uint32_t runs)
{
    const double whole = floor(seconds / run_seconds + 1e-9);
    return (uint32_t)CLAMP(whole, 0, runs - 1);
}

typedef struct {
    uint32_t group, phase;
    double into, drive;
} Moment;

static bool find_moment(const EdTrack *track, double seconds, Moment *at)
{
    *at = (Moment){0};
    while (at->group < track->group_count && track->groups[at->group].end <= seconds)
        at->group++;
    if (at->group == track->group_count)
        return false;
    const EdTrackGroup *group = &track->groups[at->group];
    const uint32_t runs = runs_before(seconds - group->start, group->run_seconds, group->runs);
    seconds -= runs * group->run_seconds;
    double drive = group->drive_before + runs * group->run_drive;
    for (uint32_t i = 0; i < track->phase_count; i += 2) {
        const EdTrackPhase *pair = &group->phases[i];
        if (pair_seconds(pair) == 0)
            continue;
        const uint32_t pairs = runs_before(seconds - pair->start, pair_seconds(pair), pair->pair_runs);
        const double into = seconds - pair->start - pairs * pair_seconds(pair);
        const bool in_first = pair[1].seconds == 0 || (pair[0].seconds > 0 && into < pair[0].seconds);
        at->phase = in_first ? i : i + 1;
        at->into = in_first ? into : into - pair[0].seconds;
        at->drive = drive + pairs * pair_drive(track, pair) + (into - at->into) * track->volts[pair[0].level] +
                    at->into * track->volts[group->phases[at->phase].level];
        if (into < pair_seconds(pair))
            break;
        drive += pair->pair_runs * pair_drive(track, pair);
    }
    return true;
}

double ed_track_drive_at(const EdTrack *track, double seconds)
{
    Moment at;
    if (find_moment(track, MAX(seconds, 0), &at))
        return at.drive;
    const EdTrackGroup *last = &track->groups[track->group_count - 1];
    return last->drive_before + last->run_drive * last->runs;
}

bool ed_track_fold(const EdTrack *track, double *seconds, uint32_t *group, uint32_t *phase)
{
    Moment at;
    if (!find_moment(track, MAX(*seconds, 0), &at))
        return false;
    *group = at.group;
    *phase = at.phase;
    *seconds = track->groups[at.group].phases[at.phase].start + at.into;
    return true;
}

typedef struct {
    const EdTrack *track;
    double from, to, finest;
    GArray *spans;
} Walk;

static void add_span(const Walk *walk, EdSpan span)
{
    if (span.end > span.start && span.end > walk->from && span.start < walk->to)
        g_array_append_val(walk->spans, span);
}

/* What repeats: `count` phases of a group from `span.phase` on. */
typedef struct {
    EdSpan span; /* of all runs */
    uint32_t count, runs;
} Repeat;

/* Gives the runs to draw one by one, from `first` to before `end`. Returns the envelope of the rest, which may be
 * empty. */
static EdSpan plan_runs(const Walk *walk, Repeat repeat, uint32_t *first, uint32_t *end)
{
    EdSpan rest = repeat.span;
    const EdTrackPhase *phases = walk->track->groups[rest.group].phases;
    const double run_seconds = (rest.end - rest.start) / repeat.runs;
    uint32_t running = 0;
    for (uint32_t i = repeat.span.phase + repeat.count; i-- > repeat.span.phase;) {
        if (phases[i].seconds == 0)
            continue;
        rest.levels |= 1U << phases[i].level;
        rest.phase = i;
        running++;
    }
    const bool is_fine = repeat.runs > 1 && run_seconds < walk->finest * running;
    *first = is_fine ? 0 : runs_before(walk->from - rest.start, run_seconds, repeat.runs);
    *end = is_fine ? 1 : runs_before(walk->to - rest.start, run_seconds, repeat.runs) + 1;
    rest.start = is_fine ? rest.start + run_seconds : rest.end;
    rest.run++;
    rest.is_envelope = true;
    return rest;
}

static void walk_pair(const Walk *walk, uint32_t index, uint32_t phase, uint32_t group_run)
{
    const EdTrackGroup *group = &walk->track->groups[index];
    const EdTrackPhase *pair = &group->phases[phase];
    if (pair_seconds(pair) == 0)
        return;
    EdSpan all = {.start = pair->start + group_run * group->run_seconds, .group = index, .phase = phase};
    all.end = all.start + pair_seconds(pair) * pair->pair_runs;
    all.run = group_run * pair->pair_runs;
    uint32_t first = 0, end = 0;
    const EdSpan rest = plan_runs(walk, (Repeat){all, 2, pair->pair_runs}, &first, &end);
    for (uint32_t run = first; run < end; run++) {
        EdSpan span = {.end = all.start + run * pair_seconds(pair), .group = index, .run = all.run + run};
        for (uint32_t i = 0; i < 2; i++) {
            span.start = span.end;
            span.end += pair[i].seconds;
            span.phase = phase + i;
            span.levels = 1U << pair[i].level;
            add_span(walk, span);
        }
    }
    add_span(walk, rest);
}

void ed_track_walk(const EdTrack *track, double from, double to, double finest, GArray *spans)
{
    const Walk walk = {track, from, to, finest, spans};
    for (uint32_t i = 0; i < track->group_count; i++) {
        const EdTrackGroup *group = &track->groups[i];
        if (group->run_seconds == 0 || group->end <= from || group->start >= to)
            continue;
        const EdSpan all = {.start = group->start, .end = group->end, .group = i};
        uint32_t first = 0, end = 0;
        const EdSpan rest = plan_runs(&walk, (Repeat){all, track->phase_count, group->runs}, &first, &end);
        for (uint32_t run = first; run < end; run++)
            for (uint32_t phase = 0; phase < track->phase_count; phase += 2)
                walk_pair(&walk, i, phase, run);
        add_span(&walk, rest);
    }
}
