/* Repairs a waveform's DC balance with drive ahead of what it already does. */
#pragma once

#include "model/project.h"

typedef struct {
    uint64_t frames; /* of drive that were added; 0 if the row only waits */
    uint32_t level;
    double excess_before, excess_after; /* lut_balance_excess(), in volt-seconds */
} LutBalanceRow;

typedef struct {
    uint64_t added_frames; /* by which the waveform grew; 0 if it was left alone */
    double seconds_before, seconds_after;
    bool estimated; /* the frame time or a rail in use is not known for certain */
    LutBalanceRow rows[LUT_MAX_ROWS];
} LutBalanceReport;

/* Leaves a balanced waveform alone. Any other gets a lead-in, equally long on all rows, after which every row runs as
 * it did. Each row ends as near to no net drive as whole frames allow or, if room is short, within the tolerance.
 *
 * On failure the waveform is unchanged, and the LUT_ERROR_RANGE says what is needed and what would help. */
bool lut_balance_waveform(LutWaveform *waveform, LutBalanceReport *report, GError **error);
