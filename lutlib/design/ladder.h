/* Makes a gapless set of temperature bands from one waveform. */
#pragma once

#include "design/scale.h"

typedef struct {
    /* Rising, in °C. With one more than there are factors, they include both ends. With one fewer, the outer bands
     * reach as far as the chip's ranges do. */
    const double *boundaries;
    uint32_t boundary_count;
    const double *factors; /* for lut_scale_waveform(), coldest first */
    uint32_t factor_count;
} LutLadder;

typedef struct {
    const LutWaveform *waveform; /* the project owns it */
    LutScaleReport scale;
} LutLadderBand;

typedef struct {
    LutLadderBand bands[LUT_MAX_SLOTS]; /* coldest first */
    uint32_t band_count;
    GPtrArray *notes;  /* sentences: what became of other waveforms, and what the chip picks outside the bands */
    GArray *uncovered; /* of LutRange: operating temperatures that are in no waveform's range */
} LutLadderReport;

void lut_ladder_report_free(LutLadderReport *report);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(LutLadderReport, lut_ladder_report_free)

/* Replaces `source`, which is freed, with a scaled copy for each band, each in a slot. Other slotted waveforms of its
 * display mode keep only the temperatures outside the bands, and are removed if that leaves none. On failure nothing
 * has changed. */
LutLadderReport *lut_project_ladder(LutProject *project, LutWaveform *source, const LutLadder *ladder, GError **error);

/* The operating temperatures that are in no range of a display mode, coldest first. An array of LutRange. */
GArray *lut_project_uncovered(const LutProject *project, uint32_t mode);
