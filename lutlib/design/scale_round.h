/* Chooses whole numbers of frames for lengths that scaling has made fractional. */
#pragma once

#include "chip/chip.h"

/* A length that one phase has, or several that must stay alike. */
typedef struct {
    double ideal;                /* in frames */
    uint64_t frames;             /* as chosen; never 0 */
    uint32_t track;              /* spans of one track run one after another */
    double weight;               /* the time that each of its frames adds, with all runs, in the waveform's frames */
    double effect[LUT_MAX_ROWS]; /* what each of its frames adds to a row's excess, in tolerances */
} LutSpan;

/* Rounds each of an array of LutSpan up or down, so that every track's total comes near to the ideal one. */
void lut_spans_round(GArray *spans);

/* Moves rounded spans by up to `reach` frames each until no row's excess is above its limit, in tolerances. It favours
 * small moves and an unchanged total. Its effort is bounded; if it finds no way, the spans are left as they were. */
bool lut_spans_nudge(GArray *spans, const double limits[LUT_MAX_ROWS], uint32_t reach);

/* An excess below this, in tolerances, is only the rounding of sums. */
#define LUT_NO_EXCESS 1e-5
