/* A draft read frame by frame, without unrolling it: no cost here depends on the counts. */
#pragma once

#include "design/draft.h"

/* Everything that holds in a frame. */
typedef struct {
    uint16_t levels; /* two bits for each row; 0 for a row that has ended or is not looked at */
    bool gates_on;   /* in any of the rows */
    uint32_t rate;
} LutState;

bool lut_state_equal(LutState first, LutState second);
/* Gives a phase these frames and the state's levels, its pair the state's gates, and the group its rate. */
void lut_state_to_phase(LutState state, uint64_t frames, LutDraftGroup *group, uint32_t phase);

typedef struct LutTimeline LutTimeline;

#define LUT_ALL_ROWS UINT32_MAX

/* Looks at one row, or at LUT_ALL_ROWS. The draft must outlive it and stay as it is. */
LutTimeline *lut_timeline_new(const LutDraft *draft, uint32_t row);
void lut_timeline_free(LutTimeline *timeline);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(LutTimeline, lut_timeline_free)

LutState lut_timeline_state(const LutTimeline *timeline, uint64_t frame);
/* The last frame, up to this one, at which a phase starts or a row has just ended. */
uint64_t lut_timeline_edge(const LutTimeline *timeline, uint64_t frame);
/* For how many frames, up to `limit`, what follows `first` is the same as what follows `second`. */
uint64_t lut_timeline_match(const LutTimeline *timeline, uint64_t first, uint64_t second, uint64_t limit);

enum {
    LUT_MAX_HINTS = 2 * LUT_MAX_ROWS
};
/* Lengths that the draft's own groups suggest for a group that starts here: one run of each, and what is left of each.
 * Returns how many different ones there are. */
uint32_t lut_timeline_hints(const LutTimeline *timeline, uint64_t frame, uint64_t lengths[LUT_MAX_HINTS]);
