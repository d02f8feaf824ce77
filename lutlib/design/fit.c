/* Writes a draft into a waveform: as it is, else tidied, else folded anew. */
#include "base/text.h"
#include "design/fit_beam.h"
#include "design/fit_group.h"

enum {
    NARROW = 4,
    WIDE = 96,
    /* How far to go on counting the groups of a table that does not fit. */
    MOST_COUNTED = 200,
};

/* Far more than any chip holds, and far less than would overflow. */
#define MOST_FRAMES 1e15

/* What is to be fitted: one row, or LUT_ALL_ROWS. */
typedef struct {
    const LutChip *chip;
    const LutDraft *draft;
    uint32_t row;
    uint64_t frames; /* with what is filled up */
    bool thorough;
} Job;

static LutDraftGroup *group_at(const GArray *track, uint32_t index)
{
    return &g_array_index(track, LutDraftGroup, index);
}

static bool same_timing(const LutDraftGroup *first, const LutDraftGroup *second)
{
    return memcmp(first->frames, second->frames, sizeof first->frames) == 0 &&
           memcmp(first->pair_runs, second->pair_runs, sizeof first->pair_runs) == 0 &&
           memcmp(first->gates_on, second->gates_on, sizeof first->gates_on) == 0 && first->runs == second->runs &&
           first->rate == second->rate;
}

/* A copy of the job's track. NULL if it has several that differ in timing. */
static GArray *copy_track(const Job *job)
{
    const LutDraft *draft = job->draft;
    g_autoptr(GArray) copy = g_array_copy(lut_draft_track(draft, job->row == LUT_ALL_ROWS ? 0 : job->row));
    for (uint32_t row = 1; job->row == LUT_ALL_ROWS && row < lut_draft_count_tracks(draft); row++) {
        if (draft->tracks[row]->len != copy->len)
            return NULL;
        for (uint32_t i = 0; i < copy->len; i++) {
            const LutDraftGroup *group = group_at(draft->tracks[row], i);
            if (!same_timing(group_at(copy, i), group))
                return NULL;
            memcpy(group_at(copy, i)->levels[row], group->levels[row], sizeof group->levels[row]);
        }
    }
    return g_steal_pointer(&copy);
}

static bool fits_as_it_is(const Job *job, const GArray *track)
{
    const uint32_t unit = job->chip->ending_phases;
    uint64_t frames = 0;
    bool ended = false;
    for (uint32_t i = 0; i < track->len; i++) {
        const LutDraftGroup *group = group_at(track, i);
        if (i < job->chip->group_count ? !lut_group_fits(job->chip, group) : lut_draft_group_frames(group) > 0)
            return false;
        for (uint32_t phase = 0; unit > 0 && phase < job->chip->phase_count; phase += unit) {
            bool runs = false;
            for (uint32_t within = phase; within < phase + unit; within++)
                runs |= lut_draft_phase_frames(group, within) > 0;
            if (runs && ended)
                return false;
            ended |= !runs;
        }
        frames += lut_draft_group_frames(group);
    }
    return frames == job->frames;
}

/* Keeps each group that runs, and mends what can be mended within it. */
static bool tidy(const Job *job, GArray *track)
{
    uint64_t frames = 0;
    for (uint32_t i = track->len; i-- > 0;) {
        lut_group_clean(group_at(track, i));
        frames += lut_draft_group_frames(group_at(track, i));
        if (lut_draft_group_frames(group_at(track, i)) == 0)
            g_array_remove_index(track, i);
    }
    while (frames < job->frames && track->len < job->chip->group_count) {
        LutDraftGroup rest;
        frames += lut_group_hold(job->chip, (LutState){0}, job->frames - frames, &rest);
        g_array_append_val(track, rest);
    }
    for (uint32_t i = 0; job->chip->ending_phases == 2 && i < track->len; i++)
        if (!lut_group_fill_pairs(job->chip, group_at(track, i), i + 1 == track->len))
            return false;
    return fits_as_it_is(job, track);
}

static void refuse(const Job *job, const LutTimeline *timeline, GError **error)
{
    if (error == NULL)
        return;
    const LutChip *chip = job->chip;
    g_autoptr(GArray) groups = lut_fit_beam(chip, timeline, job->frames, MOST_COUNTED, NARROW);
    g_autofree char *what =
        job->row == LUT_ALL_ROWS ? g_strdup("the table") : g_strdup_printf("row %s", chip->rows[job->row].key);
    g_autofree char *unit =
        chip->phase_count > 1 ? g_strdup_printf("groups of %u phases", chip->phase_count) : g_strdup("phases");
    lut_fail(error, LUT_ERROR_RANGE,
             "%s needs %s%u %s of up to %u frames for its %" G_GUINT64_FORMAT " frames; the %s has %u", what,
             groups == NULL ? "more than " : "", groups == NULL ? MOST_COUNTED : groups->len, unit,
             lut_cell_max(chip, LUT_CELL_FRAMES), job->frames, chip->label, chip->group_count);
}

static GArray *fit_track(const Job *job, GError **error)
{
    g_autoptr(GArray) track = copy_track(job);
    if (track != NULL && (fits_as_it_is(job, track) || tidy(job, track)))
        return g_steal_pointer(&track);
    g_autoptr(LutTimeline) timeline = lut_timeline_new(job->draft, job->row);
    GArray *groups = lut_fit_beam(job->chip, timeline, job->frames, job->chip->group_count, NARROW);
    if (groups == NULL && job->thorough)
        groups = lut_fit_beam(job->chip, timeline, job->frames, job->chip->group_count, WIDE);
    if (groups == NULL)
        refuse(job, timeline, error);
    return groups;
}

static uint64_t read_cell(const LutChip *chip, const LutDraftGroup *group, const LutPlace *place)
{
    switch (place->cell) {
    case LUT_CELL_LEVEL:
        return group->levels[place->row][place->index];
    case LUT_CELL_FRAMES:
        return group->frames[place->index];
    case LUT_CELL_PAIR_RUNS:
        return group->pair_runs[place->index];
    case LUT_CELL_GROUP_RUNS:
        return group->runs;
    case LUT_CELL_RATE:
        return group->rate;
    default:
        for (uint32_t phase = 0; chip->cells[place->cell].per_group && phase < LUT_MAX_PHASES; phase++)
            if (group->frames[phase] > 0)
                return group->gates_on[phase / 2];
        return group->gates_on[place->index];
    }
}

/* Writes a draft that is within the chip's limits. */
static bool write_table(const LutDraft *draft, LutWaveform *waveform, GError **error)
{
    LutWaveform result = *waveform;
    for (LutPlace place = LUT_PLACE_START; lut_place_next(waveform->chip, &place);) {
        const GArray *track = lut_draft_track(draft, place.row);
        const uint64_t value = place.group < track->len
                                   ? read_cell(waveform->chip, group_at(track, place.group), &place)
                                   : lut_cell_min(waveform->chip, place.cell);
        if (!lut_waveform_set_cell(&result, place.cell, place.row, place.group, place.index, (uint32_t)value, error))
            return false;
    }
    *waveform = result;
    return true;
}

static bool is_countable(const LutDraft *draft)
{
    double frames = 0;
    for (uint32_t track = 0; track < lut_draft_count_tracks(draft); track++) {
        for (uint32_t i = 0; i < draft->tracks[track]->len; i++) {
            const LutDraftGroup *group = group_at(draft->tracks[track], i);
            for (uint32_t phase = 0; phase < LUT_MAX_PHASES; phase++) {
                const uint32_t pair = phase / 2;
                frames += (double)group->frames[phase] * group->pair_runs[pair] * group->runs;
            }
        }
    }
    return frames < MOST_FRAMES;
}

/* A chip keeps one set of gates-on bits for all rows. So rows that use them keep their own timing only if each stays as
 * it is, with its bits in the same places. */
static bool can_keep_own_timing(Job job)
{
    const LutDraft *draft = job.draft;
    if (!job.chip->cells[LUT_CELL_FRAMES].per_row)
        return false;
    if (!lut_draft_uses_gates(draft))
        return true;
    const GArray *first = draft->tracks[0];
    for (job.row = 0; job.row < draft->row_count; job.row++) {
        const GArray *track = lut_draft_track(draft, job.row);
        if (track->len != first->len || !fits_as_it_is(&job, track))
            return false;
        for (uint32_t i = 0; i < track->len; i++)
            if (memcmp(group_at(track, i)->gates_on, group_at(first, i)->gates_on, sizeof(bool[LUT_MAX_PAIRS])) != 0)
                return false;
    }
    return true;
}

static bool fit(const LutDraft *draft, LutWaveform *waveform, bool thorough, GError **error)
{
    const LutChip *chip = waveform->chip;
    g_return_val_if_fail(draft->row_count == chip->row_count, false);
    if (!is_countable(draft))
        return lut_fail(error, LUT_ERROR_RANGE, "the table has far more frames than the %s holds", chip->label);
    if (chip->cells[LUT_CELL_GATES_ON].width == 0 && lut_draft_uses_gates(draft))
        return lut_fail(error, LUT_ERROR_RANGE, "the table turns all gates on, which the %s cannot", chip->label);

    Job job = {chip, draft, LUT_ALL_ROWS, lut_draft_frames(draft), thorough};
    g_autoptr(LutDraft) fitted = lut_draft_new(chip->row_count, can_keep_own_timing(job));
    for (uint32_t track = 0; track < lut_draft_count_tracks(fitted); track++) {
        job.row = fitted->own_timing ? track : LUT_ALL_ROWS;
        if (fitted->own_timing && chip->ending_phases == 0)
            job.frames = lut_draft_row_frames(draft, track);
        g_autoptr(GArray) groups = fit_track(&job, error);
        if (groups == NULL)
            return false;
        g_array_append_vals(fitted->tracks[track], groups->data, groups->len);
    }
    return write_table(fitted, waveform, error);
}

bool lut_draft_fit(const LutDraft *draft, LutWaveform *waveform, GError **error)
{
    return fit(draft, waveform, true, error);
}

bool lut_draft_fit_quickly(const LutDraft *draft, LutWaveform *waveform)
{
    return fit(draft, waveform, false, NULL);
}
