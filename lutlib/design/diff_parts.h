/* What the files behind lut_diff() share. */
#pragma once

#include "design/diff.h"

/* Where differences are being found, and the list that they go to. */
typedef struct {
    GPtrArray *list;
    const char *waveform; /* may be NULL */
    LutDiffPlace place;
} LutDiffAt;

LutDiff *lut_diff_new(void);
/* `waveform` may be NULL. */
LutDiffAt lut_diff_at(GPtrArray *list, const LutWaveform *waveform);

/* Each adds a difference unless the values read the same. `where` follows the waveform's name in the message. */

/* A NULL value is one that the side does not have. Both take ownership of nothing. */
void lut_diff_text(LutDiffAt at, const char *field, const char *where, const char *before, const char *after);
void lut_diff_number(LutDiffAt at, const char *field, const char *where, double before, double after, const char *unit);
void lut_diff_slots(LutDiffAt at, const LutWaveform *before, const LutWaveform *after);
void lut_diff_byte(LutDiffAt at, const char *field, const char *where, uint8_t before, uint8_t after);
void lut_diff_range(LutDiffAt at, const char *field, const char *where, LutRange before, LutRange after);

typedef struct {
    uint32_t code;
    bool assumed;
} LutDiffCode;
void lut_diff_code(LutDiffAt at, const char *field, const char *where, const LutScale *scale, LutDiffCode before,
                   LutDiffCode after);

/* The row of `other` that drives the same pixels as this row, or -1. */
int32_t lut_diff_find_row(const LutWaveform *waveform, uint32_t row, const LutWaveform *other);

/* Two waveforms of one chip, cell by cell. */
void lut_diff_waveforms(LutDiff *diff, const LutWaveform *before, const LutWaveform *after, LutHolds holds);
/* Two waveforms of different chips, frame by frame. */
void lut_diff_timelines(LutDiff *diff, const LutWaveform *before, const LutWaveform *after, LutHolds holds);
void lut_diff_effects(LutDiff *diff, const LutWaveform *before, const LutWaveform *after);
/* All that lies outside the waveforms of two projects of one chip. `with_retired` takes in the banks that a later burn
 * has put out of use. */
void lut_diff_panels(LutDiff *diff, const LutProject *before, const LutProject *after, LutHolds holds,
                     bool with_retired);
