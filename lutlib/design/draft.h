/* A draft is a table without a chip's limits: any number of groups, with any frames and runs. The design aids make one
 * from a waveform, change it freely, and fit it into a waveform again. */
#pragma once

#include "model/project.h"

enum {
    LUT_MAX_PAIRS = LUT_MAX_PHASES / 2
};

/* Phases without frames are skipped, as are pairs and groups without runs. */
typedef struct {
    uint64_t frames[LUT_MAX_PHASES];
    uint8_t levels[LUT_MAX_ROWS][LUT_MAX_PHASES]; /* level codes; in a row's own track, only that row's count */
    uint32_t pair_runs[LUT_MAX_PAIRS];
    bool gates_on[LUT_MAX_PAIRS];
    uint32_t runs;
    uint32_t rate; /* the frame-rate code, where the chip has one for each group; else 0 */
} LutDraftGroup;

/* No frames; it and its pairs run once. */
#define LUT_DRAFT_GROUP_EMPTY ((LutDraftGroup){.pair_runs = {1, 1, 1, 1}, .runs = 1})

/* The frames that a phase, or a group, lasts in all, with its runs. */
uint64_t lut_draft_phase_frames(const LutDraftGroup *group, uint32_t phase);
uint64_t lut_draft_group_frames(const LutDraftGroup *group);

/* A track is an array of LutDraftGroup. There is one for all rows or, under `own_timing`, one for each. */
typedef struct {
    uint32_t row_count;
    bool own_timing;
    GArray *tracks[LUT_MAX_ROWS];
} LutDraft;

LutDraft *lut_draft_new(uint32_t row_count, bool own_timing);
/* Has each of the chip's groups in its place, the empty ones too. */
LutDraft *lut_draft_from_waveform(const LutWaveform *waveform);
LutDraft *lut_draft_copy(const LutDraft *draft);
void lut_draft_free(LutDraft *draft);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(LutDraft, lut_draft_free)

uint32_t lut_draft_count_tracks(const LutDraft *draft);
/* The track that holds a row. The draft owns it; the caller may insert, change and remove groups. */
GArray *lut_draft_track(const LutDraft *draft, uint32_t row);
uint64_t lut_draft_row_frames(const LutDraft *draft, uint32_t row);
/* Of the longest row. */
uint64_t lut_draft_frames(const LutDraft *draft);
/* Whether a pair that runs turns all gates on. */
bool lut_draft_uses_gates(const LutDraft *draft);

/* Replaces the waveform's table, and nothing else of it, with one in which every row has the draft's level in every
 * frame. The draft has the rows, level codes and rate codes of the waveform's chip, and either kind of timing.
 *
 * A draft that fits as it is keeps its shape. Otherwise phases are merged, split and folded into repeats. Short rows
 * are filled up at level 0 where the chip's rows share their timing or it may end early; on such a chip no idle pair is
 * left ahead of an active one.
 *
 * On failure the waveform is unchanged, and the LUT_ERROR_RANGE says what the table needs and what the chip has. It
 * does not name the waveform. The time taken is bounded whatever the counts are. */
bool lut_draft_fit(const LutDraft *draft, LutWaveform *waveform, GError **error);
/* The same with less effort, which may miss a tight fit: for trying many drafts in turn. */
bool lut_draft_fit_quickly(const LutDraft *draft, LutWaveform *waveform);
