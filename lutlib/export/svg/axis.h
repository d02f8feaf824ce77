/* Where things lie along the time axis of a diagram whose repeats are folded.
 *
 * A group is drawn once, from the moment it starts to the moment its last run ends. Those moments are the axis's
 * marks, so rows that have their own timing still line up wherever a group begins or ends. */
#pragma once

#include "model/timing.h"

typedef struct {
    uint64_t frame;
    double seconds, x;
} LutMark;

typedef struct {
    bool runs;                        /* else it has no place */
    double edges[LUT_MAX_PHASES + 1]; /* the x of each phase's start, then of the end; a skipped phase has no width */
} LutGroupPlace;

typedef struct {
    LutMark marks[LUT_MAX_ROWS * LUT_MAX_GROUPS + 1]; /* by rising frame; the first is frame 0 */
    uint32_t mark_count;
    LutGroupPlace groups[LUT_MAX_ROWS][LUT_MAX_GROUPS];
    bool shared; /* all rows have the same frames and runs */
    double right;
} LutAxis;

/* Free it with g_free(). */
LutAxis *lut_axis_new(const LutWaveform *waveform, double left);
/* A mark's time in milliseconds. */
char *lut_mark_label(const LutMark *mark);
