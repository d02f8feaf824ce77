/* What each design aid would make of the open project, worked out on a draft. It needs no display. */
#pragma once

#include "document/document.h"

typedef struct {
    LutProject *draft;
    const LutWaveform *selected; /* of the draft; may be NULL */
    const char *label;           /* of the step of undo */
    GString *report;             /* lines of plain text */
    bool has_warning;            /* something is lost or left uncovered */
} EdProposal;

void ed_proposal_free(EdProposal *proposal);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(EdProposal, ed_proposal_free)
/* Commits the draft, which the proposal then no longer has. */
void ed_proposal_apply(EdProposal *proposal, EdDocument *document);

typedef struct {
    uint32_t bands;
    bool has_open_ends; /* the first and the last boundary do not count */
    double boundaries[LUT_MAX_SLOTS + 1], factors[LUT_MAX_SLOTS];
} EdLadder;

/* Each returns NULL with the aid's refusal. All but the last need a selected waveform. */
EdProposal *ed_propose_balance(const EdDocument *document, GError **error);
EdProposal *ed_propose_scale(const EdDocument *document, double factor, bool all, GError **error);
EdProposal *ed_propose_ladder(const EdDocument *document, const EdLadder *ladder, GError **error);
EdProposal *ed_propose_convert(const EdDocument *document, LutChip *target, bool lossy, GError **error);

/* The most bands that the selected waveform's display mode has slots, and the operating temperatures degrees, for. */
uint32_t ed_ladder_most_bands(const EdDocument *document);
/* Even bands over the operating temperatures, slower toward the cold as far as the chip's table allows. With 0 `bands`
 * each is about ten degrees wide. */
EdLadder ed_ladder_suggest(const EdDocument *document, uint32_t bands);
