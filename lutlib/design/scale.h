/* Makes a waveform longer or shorter by changing its frames and runs. Levels, rails and frame rates stay. */
#pragma once

#include "model/project.h"

#define LUT_SCALE_MIN_FACTOR 0.01
#define LUT_SCALE_MAX_FACTOR 100.0

typedef struct {
    uint64_t frames_before, frames_after;
    double seconds_before, seconds_after;
    bool estimated; /* the frame time is not known for certain */
    double factor;  /* the one that was reached */
    bool runs_changed;
    bool edges_moved;             /* rows with their own timing had to be rounded one by one */
    uint32_t nudged_phases;       /* lengths that differ from plain rounding, to keep the balance */
    uint64_t compensation_frames; /* put ahead of the drive, where nudging did not keep it */
    bool was_balanced;            /* if so, it still is */
    bool lost_exactness;          /* a row that had no net drive now has some, within the tolerance */
} LutScaleReport;

/* Refuses a factor outside the limits above. */
bool lut_scale_check_factor(double factor, GError **error);

/* Multiplies the duration by `factor`: 0.5 is twice as fast, and 1 changes nothing. No phase vanishes, rows of equal
 * length stay so, and a balanced waveform stays balanced. On failure the waveform is unchanged. */
bool lut_scale_waveform(LutWaveform *waveform, double factor, LutScaleReport *report, GError **error);
