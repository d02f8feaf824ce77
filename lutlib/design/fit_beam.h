/* Folds a timeline into as few of a chip's groups as it can. */
#pragma once

#include "design/fit_timeline.h"

/* The first `frames` of the timeline as an array of LutDraftGroup, or NULL if no way was found with at most
 * `most_groups`. The beam follows the `width` ways that have come furthest with each number of groups. */
GArray *lut_fit_beam(const LutChip *chip, const LutTimeline *timeline, uint64_t frames, uint32_t most_groups,
                     uint32_t width);
