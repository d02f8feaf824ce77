/* What can be done to one group of a draft to suit a chip. */
#pragma once

#include "design/fit_timeline.h"

/* Whether the chip's cells can hold each number of the group as it is. */
bool lut_group_fits(const LutChip *chip, const LutDraftGroup *group);
/* Empties the phases and pairs that do not run. */
void lut_group_clean(LutDraftGroup *group);
/* Moves and splits the phases of a clean group until each of the chip's pairs has frames, or, in the last group of a
 * row, until no idle pair is ahead of an active one. False if there are too few frames for that. */
bool lut_group_fill_pairs(const LutChip *chip, LutDraftGroup *group, bool is_last);

/* These hold one state for as many of `frames` as they can, and return for how many. The first sets the pair that
 * starts at `phase`; the second the whole group. */
uint64_t lut_group_hold_in_pair(const LutChip *chip, LutState state, uint64_t frames, LutDraftGroup *group,
                                uint32_t phase);
uint64_t lut_group_hold(const LutChip *chip, LutState state, uint64_t frames, LutDraftGroup *group);
