/* What differs between two projects, dumps, settings or LUTs, in any mix. */
#pragma once

#include "model/project.h"

/* What a file holds. Only what both sides hold is compared. */
typedef enum {
    LUT_HOLDS_LUT,
    LUT_HOLDS_SETTING,
    LUT_HOLDS_IMAGE,
    LUT_HOLDS_PROJECT,
} LutHolds;

typedef struct {
    LutProject *project; /* of a LUT or a setting, one with a single waveform */
    LutHolds holds;
    const char *label; /* names it in messages */
} LutDiffSide;

/* Reads two files into two zeroed sides, which borrow the paths. Bytes that are no project are taken to be for `chip`
 * or, if that is NULL, for the other side's. Clear both sides, even after a failure. */
bool lut_diff_read(const char *const paths[2], LutChip *chip, bool raw, LutDiffSide sides[2], GError **error);
void lut_diff_side_clear(LutDiffSide *side);

/* Each is -1 where it does not apply. Slot and row are those of the second side, if it has the waveform or the row. */
typedef struct {
    int32_t slot, row, group;
    int32_t phase; /* of a pair of phases, the first */
    int32_t byte;  /* in the setting if there is a slot, else in the image */
    int64_t frame; /* from 0, where timelines are compared */
} LutDiffPlace;

typedef struct {
    LutDiffPlace place;
    char *waveform;       /* its name; NULL outside the waveforms */
    char *field;          /* "frames", "level", "range", "vsh1": a key of the project file, where there is one */
    char *before, *after; /* NULL where that side has none */
    char *unit;           /* NULL unless both values are numbers; then "V", "frames" or "" */
    char *message;        /* waveform "cold", group 2, phase B: 10 -> 12 frames */
} LutDifference;

typedef struct {
    GPtrArray *differences; /* of LutDifference; empty if the sides are the same */
    GPtrArray *effects;     /* of LutDifference: the changes in "duration" and "net_drive" that follow from those */
    GPtrArray *notes;       /* of strings: how the sides were compared, and what was left out */
} LutDiff;

/* Waveforms pair by name between projects and otherwise by slot; two lone ones always pair, unless a side is a dump.
 * Sides of different chips are compared by their timelines, at a cost that does not grow with the counts.
 * `waveform` is NULL, or the name or slot of the only one to compare. It fails if there is no such waveform, or if a
 * LUT or a setting meets several and none is chosen. */
LutDiff *lut_diff(const LutDiffSide *before, const LutDiffSide *after, const char *waveform, GError **error);
void lut_diff_free(LutDiff *diff);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(LutDiff, lut_diff_free)
