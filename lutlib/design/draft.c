#include "design/draft.h"

uint64_t lut_draft_phase_frames(const LutDraftGroup *group, uint32_t phase)
{
    return group->frames[phase] * group->pair_runs[phase / 2] * group->runs;
}

uint64_t lut_draft_group_frames(const LutDraftGroup *group)
{
    uint64_t frames = 0;
    for (uint32_t phase = 0; phase < LUT_MAX_PHASES; phase++)
        frames += lut_draft_phase_frames(group, phase);
    return frames;
}

uint32_t lut_draft_count_tracks(const LutDraft *draft)
{
    return draft->own_timing ? draft->row_count : 1;
}

GArray *lut_draft_track(const LutDraft *draft, uint32_t row)
{
    return draft->tracks[draft->own_timing ? row : 0];
}

uint64_t lut_draft_row_frames(const LutDraft *draft, uint32_t row)
{
    const GArray *track = lut_draft_track(draft, row);
    uint64_t frames = 0;
    for (uint32_t i = 0; i < track->len; i++)
        frames += lut_draft_group_frames(&g_array_index(track, LutDraftGroup, i));
    return frames;
}

uint64_t lut_draft_frames(const LutDraft *draft)
{
    uint64_t longest = 0;
    for (uint32_t track = 0; track < lut_draft_count_tracks(draft); track++) {
        const uint64_t frames = lut_draft_row_frames(draft, track);
        longest = MAX(longest, frames);
    }
    return longest;
}

bool lut_draft_uses_gates(const LutDraft *draft)
{
    for (uint32_t track = 0; track < lut_draft_count_tracks(draft); track++) {
        for (uint32_t i = 0; i < draft->tracks[track]->len; i++) {
            const LutDraftGroup *group = &g_array_index(draft->tracks[track], LutDraftGroup, i);
            for (uint32_t phase = 0; phase < LUT_MAX_PHASES; phase++)
                if (group->gates_on[phase / 2] && lut_draft_phase_frames(group, phase) > 0)
                    return true;
        }
    }
    return false;
}

LutDraft *lut_draft_new(uint32_t row_count, bool own_timing)
{
    LutDraft *draft = g_new0(LutDraft, 1);
    draft->row_count = row_count;
    draft->own_timing = own_timing;
    for (uint32_t track = 0; track < lut_draft_count_tracks(draft); track++)
        draft->tracks[track] = g_array_new(FALSE, TRUE, sizeof(LutDraftGroup));
    return draft;
}

static LutDraftGroup read_group(const LutWaveform *waveform, uint32_t track, uint32_t index)
{
    const LutChip *chip = waveform->chip;
    LutDraftGroup group = LUT_DRAFT_GROUP_EMPTY;
    group.runs = lut_waveform_get_cell(waveform, LUT_CELL_GROUP_RUNS, track, index, 0);
    group.rate = lut_waveform_get_cell(waveform, LUT_CELL_RATE, track, index, 0);
    for (uint32_t phase = 0; phase < chip->phase_count; phase++) {
        group.frames[phase] = lut_waveform_get_cell(waveform, LUT_CELL_FRAMES, track, index, phase);
        group.pair_runs[phase / 2] = lut_waveform_get_cell(waveform, LUT_CELL_PAIR_RUNS, track, index, phase / 2);
        group.gates_on[phase / 2] = lut_waveform_get_cell(waveform, LUT_CELL_GATES_ON, track, index, phase / 2) != 0;
        for (uint32_t row = 0; row < chip->row_count; row++)
            if (row == track || !chip->cells[LUT_CELL_FRAMES].per_row)
                group.levels[row][phase] = (uint8_t)lut_waveform_get_cell(waveform, LUT_CELL_LEVEL, row, index, phase);
    }
    return group;
}

LutDraft *lut_draft_from_waveform(const LutWaveform *waveform)
{
    const LutChip *chip = waveform->chip;
    LutDraft *draft = lut_draft_new(chip->row_count, chip->cells[LUT_CELL_FRAMES].per_row);
    for (uint32_t track = 0; track < lut_draft_count_tracks(draft); track++) {
        for (uint32_t index = 0; index < chip->group_count; index++) {
            const LutDraftGroup group = read_group(waveform, track, index);
            g_array_append_val(draft->tracks[track], group);
        }
    }
    return draft;
}

LutDraft *lut_draft_copy(const LutDraft *draft)
{
    LutDraft *copy = lut_draft_new(draft->row_count, draft->own_timing);
    for (uint32_t track = 0; track < lut_draft_count_tracks(draft); track++)
        g_array_append_vals(copy->tracks[track], draft->tracks[track]->data, draft->tracks[track]->len);
    return copy;
}

void lut_draft_free(LutDraft *draft)
{
    if (draft == NULL)
        return;
    for (uint32_t track = 0; track < lut_draft_count_tracks(draft); track++)
        g_array_unref(draft->tracks[track]);
    g_free(draft);
}
