/* A scaled table whose lengths are not yet whole numbers. */
#pragma once

#include "design/draft.h"
#include "design/scale_round.h"

typedef enum {
    LUT_RUNS_KEEP,
    LUT_RUNS_TRIM,  /* they make up for what rounding the frames gains or loses */
    LUT_RUNS_SCALE, /* they take the factor, and the frames only what is left of it */
    LUT_RUNS_COUNT
} LutRunsPolicy;

typedef struct {
    LutDraft *draft; /* in place of its frames, a phase that runs has the number of its span, from 1 */
    GArray *spans;   /* of LutSpan, rounded */
    bool runs_changed;
    bool equal_rows; /* the waveform's rows were equally long */
} LutScaleLayout;

/* Keeps the table's groups. The draft has its own timing for each row only if the rows differ in it. */
LutScaleLayout *lut_scale_layout_groups(const LutWaveform *waveform, double factor, LutRunsPolicy policy);
/* Cuts all rows wherever one of them changes, so that edges that coincide stay together. NULL if there are too many. */
LutScaleLayout *lut_scale_layout_edges(const LutWaveform *waveform, double factor);
void lut_scale_layout_free(LutScaleLayout *layout);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(LutScaleLayout, lut_scale_layout_free)

/* The table that these values of the layout's spans give. */
LutDraft *lut_scale_layout_draft(const LutScaleLayout *layout, const GArray *spans);
