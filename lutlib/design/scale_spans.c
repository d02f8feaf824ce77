#include "design/scale_spans.h"

#include "check/check.h"

#include <math.h>

enum {
    MAX_CUTS = 4096,
    MAX_DIFFERENT_CUTS = 256
};

static LutScaleLayout *layout_new(const LutWaveform *waveform, LutDraft *draft)
{
    const LutTiming timing = lut_waveform_timing(waveform);
    LutScaleLayout *layout = g_new(LutScaleLayout, 1);
    *layout = (LutScaleLayout){.draft = draft, .spans = g_array_new(FALSE, FALSE, sizeof(LutSpan)), .equal_rows = true};
    for (uint32_t row = 0; row < draft->row_count; row++)
        layout->equal_rows &= timing.rows[row].frames == timing.frames;
    return layout;
}

void lut_scale_layout_free(LutScaleLayout *layout)
{
    if (layout == NULL)
        return;
    lut_draft_free(layout->draft);
    g_array_unref(layout->spans);
    g_free(layout);
}

/* Counts a phase, which lasts `seconds` for each of its frames, toward a span. */
static void add_to_span(LutSpan *span, const LutWaveform *waveform, const LutDraft *draft, const LutDraftGroup *group,
                        uint32_t phase, double seconds)
{
    const LutChip *chip = waveform->chip;
    LutTiming drive = {0};
    for (uint32_t row = 0; row < chip->row_count; row++) {
        if (draft->own_timing && row != span->track)
            continue;
        const double own = lut_waveform_level_volts(waveform, row, group->levels[row][phase], NULL) * seconds;
        drive.rows[row].net_volt_seconds += own;
        for (uint32_t source = 0; chip->rows[row].is_vcom && source < chip->row_count; source++)
            drive.rows[source].net_volt_seconds -= own;
    }
    const double tolerance = lut_balance_tolerance(waveform);
    for (uint32_t row = 0; tolerance > 0 && row < chip->row_count; row++)
        span->effect[row] += lut_balance_excess(waveform, &drive, row) / tolerance;
    span->weight += seconds;
}

/* Turns the spans' weights from seconds into frames, and rounds them. */
static LutScaleLayout *finish(LutScaleLayout *layout, const LutWaveform *waveform)
{
    const LutTiming timing = lut_waveform_timing(waveform);
    for (uint32_t i = 0; i < layout->spans->len; i++)
        g_array_index(layout->spans, LutSpan, i).weight *= (double)timing.frames / timing.seconds;
    lut_spans_round(layout->spans);
    return layout;
}

static bool same_timing(const LutDraftGroup *a, const LutDraftGroup *b)
{
    for (uint32_t phase = 0; phase < LUT_MAX_PHASES; phase++) {
        const uint64_t frames = lut_draft_phase_frames(a, phase);
        if (frames != lut_draft_phase_frames(b, phase) ||
            (frames > 0 && (a->frames[phase] != b->frames[phase] || a->runs != b->runs)))
            return false;
    }
    return true;
}

/* One track for all rows; NULL if those that run differ in their timing. */
static LutDraft *share_timing(const LutDraft *draft)
{
    g_autoptr(LutDraft) shared = lut_draft_new(draft->row_count, false);
    GArray *common = shared->tracks[0];
    for (uint32_t row = 0; row < draft->row_count; row++) {
        const GArray *track = lut_draft_track(draft, row);
        if (lut_draft_row_frames(draft, row) == 0)
            continue;
        if (common->len == 0)
            g_array_append_vals(common, track->data, track->len);
        for (uint32_t i = 0; i < track->len; i++) {
            const LutDraftGroup *own = &g_array_index(track, LutDraftGroup, i);
            LutDraftGroup *group = &g_array_index(common, LutDraftGroup, i);
            if (!same_timing(own, group))
                return NULL;
            memcpy(group->levels[row], own->levels[row], sizeof own->levels[row]);
        }
    }
    return g_steal_pointer(&shared);
}

/* New runs for the phases from `first` to before `end`. Their ideal lengths take up what the runs do not. */
static uint32_t choose_runs(const LutDraftGroup *group, uint32_t first, uint32_t end, uint32_t runs, uint32_t max,
                            LutRunsPolicy policy, double *ideal)
{
    double wanted = 0, given = 0;
    for (uint32_t phase = first; phase < end; phase++) {
        if (lut_draft_phase_frames(group, phase) == 0)
            continue;
        const double frames = policy == LUT_RUNS_TRIM ? fmax(1, round(ideal[phase])) : (double)group->frames[phase];
        const uint32_t pair = phase / 2;
        wanted += ideal[phase] * group->pair_runs[pair];
        given += frames * group->pair_runs[pair];
    }
    if (policy == LUT_RUNS_KEEP || runs <= 1 || given == 0)
        return runs;
    const double chosen = fmin(fmax(round(runs * wanted / given), 1), max);
    for (uint32_t phase = first; phase < end; phase++)
        ideal[phase] *= runs / chosen;
    return (uint32_t)chosen;
}

static void layout_group(LutScaleLayout *layout, const LutWaveform *waveform, uint32_t track, uint32_t index,
                         double factor, LutRunsPolicy policy)
{
    LutDraftGroup *group = &g_array_index(layout->draft->tracks[track], LutDraftGroup, index);
    const LutDraftGroup old = *group;
    double ideal[LUT_MAX_PHASES];
    for (uint32_t phase = 0; phase < LUT_MAX_PHASES; phase++)
        ideal[phase] = (double)group->frames[phase] * factor;
    for (uint32_t pair = 0; pair < LUT_MAX_PAIRS; pair++)
        group->pair_runs[pair] = choose_runs(group, 2 * pair, 2 * pair + 2, group->pair_runs[pair],
                                             lut_cell_max(waveform->chip, LUT_CELL_PAIR_RUNS), policy, ideal);
    group->runs = choose_runs(group, 0, LUT_MAX_PHASES, group->runs, lut_cell_max(waveform->chip, LUT_CELL_GROUP_RUNS),
                              policy, ideal);
    layout->runs_changed |= !same_timing(&old, group);

    const double seconds = lut_waveform_frame_seconds(waveform, index, NULL) * group->runs;
    for (uint32_t phase = 0; phase < LUT_MAX_PHASES; phase++) {
        group->frames[phase] = 0;
        if (lut_draft_phase_frames(&old, phase) == 0)
            continue;
        LutSpan span = {.ideal = ideal[phase], .track = track};
        const uint32_t pair = phase / 2;
        add_to_span(&span, waveform, layout->draft, group, phase, seconds * group->pair_runs[pair]);
        g_array_append_val(layout->spans, span);
        group->frames[phase] = layout->spans->len;
    }
}

LutScaleLayout *lut_scale_layout_groups(const LutWaveform *waveform, double factor, LutRunsPolicy policy)
{
    g_autoptr(LutDraft) draft = lut_draft_from_waveform(waveform);
    LutDraft *shared = share_timing(draft);
    LutScaleLayout *layout = layout_new(waveform, shared != NULL ? shared : g_steal_pointer(&draft));
    for (uint32_t track = 0; track < lut_draft_count_tracks(layout->draft); track++)
        for (uint32_t index = 0; index < layout->draft->tracks[track]->len; index++)
            layout_group(layout, waveform, track, index, factor, policy);
    return finish(layout, waveform);
}

/* The stretch from `frame` in which no row changes, as a group of one phase. It has no frames once all have ended. */
static LutDraftGroup cut_at(const LutWaveform *waveform, uint64_t frame, double *frame_seconds)
{
    LutDraftGroup cut = LUT_DRAFT_GROUP_EMPTY;
    for (uint32_t row = 0; row < waveform->chip->row_count; row++) {
        LutStep step;
        if (!lut_waveform_step_at_frame(waveform, row, frame, &step))
            continue;
        const uint64_t left = step.first_frame + step.frames - frame;
        cut.frames[0] = cut.frames[0] == 0 ? left : MIN(cut.frames[0], left);
        cut.levels[row][0] = (uint8_t)step.level;
        cut.gates_on[0] |= lut_waveform_get_cell(waveform, LUT_CELL_GATES_ON, row, step.group, step.phase / 2) != 0;
        cut.rate = lut_waveform_get_cell(waveform, LUT_CELL_RATE, row, step.group, 0);
        *frame_seconds = step.frame_seconds;
    }
    return cut;
}

/* Cuts that are alike share a span, so that what repeated still does. */
static uint32_t find_alike(const GArray *kinds, const LutDraftGroup *cut)
{
    for (uint32_t i = 0; i < kinds->len; i++) {
        const LutDraftGroup *kind = &g_array_index(kinds, LutDraftGroup, i);
        if (kind->frames[0] == cut->frames[0] && memcmp(kind->levels, cut->levels, sizeof cut->levels) == 0)
            return i;
    }
    return kinds->len;
}

LutScaleLayout *lut_scale_layout_edges(const LutWaveform *waveform, double factor)
{
    g_autoptr(LutScaleLayout) layout = layout_new(waveform, lut_draft_new(waveform->chip->row_count, false));
    g_autoptr(GArray) kinds = g_array_new(FALSE, FALSE, sizeof(LutDraftGroup));
    GArray *track = layout->draft->tracks[0];
    for (uint64_t frame = 0; track->len < MAX_CUTS && kinds->len < MAX_DIFFERENT_CUTS;) {
        double seconds = 0;
        LutDraftGroup cut = cut_at(waveform, frame, &seconds);
        if (cut.frames[0] == 0)
            return finish(g_steal_pointer(&layout), waveform);
        frame += cut.frames[0];
        const uint32_t kind = find_alike(kinds, &cut);
        if (kind == kinds->len) {
            const LutSpan span = {.ideal = (double)cut.frames[0] * factor};
            g_array_append_val(kinds, cut);
            g_array_append_val(layout->spans, span);
        }
        add_to_span(&g_array_index(layout->spans, LutSpan, kind), waveform, layout->draft, &cut, 0, seconds);
        cut.frames[0] = kind + 1;
        g_array_append_val(track, cut);
    }
    return NULL;
}

static void fill_up_rows(LutDraft *draft)
{
    uint64_t longest = 0;
    for (uint32_t row = 0; row < draft->row_count; row++)
        longest = MAX(longest, lut_draft_row_frames(draft, row));
    for (uint32_t row = 0; row < draft->row_count; row++) {
        LutDraftGroup rest = LUT_DRAFT_GROUP_EMPTY;
        rest.frames[0] = longest - lut_draft_row_frames(draft, row);
        if (rest.frames[0] > 0)
            g_array_append_val(lut_draft_track(draft, row), rest);
    }
}

LutDraft *lut_scale_layout_draft(const LutScaleLayout *layout, const GArray *spans)
{
    LutDraft *draft = lut_draft_copy(layout->draft);
    for (uint32_t track = 0; track < lut_draft_count_tracks(draft); track++) {
        for (uint32_t i = 0; i < draft->tracks[track]->len; i++) {
            uint64_t *frames = g_array_index(draft->tracks[track], LutDraftGroup, i).frames;
            for (uint32_t phase = 0; phase < LUT_MAX_PHASES; phase++)
                if (frames[phase] > 0)
                    frames[phase] = g_array_index(spans, LutSpan, frames[phase] - 1).frames;
        }
    }
    if (layout->equal_rows)
        fill_up_rows(draft);
    return draft;
}
