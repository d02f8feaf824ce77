/* Moves a project to another chip, so that every row has the same level in every frame. */
#pragma once

#include "model/project.h"

/* Something that differs on the target. */
typedef struct {
    /* Stable: "rows", "level", "gates", "table", "rail", "option", "timing", "range", "mode", "panel", "dropped". */
    const char *topic;
    bool is_loss;   /* else it is as near as the target's codes allow */
    char *waveform; /* its name; NULL if the whole project is meant */
    char *message;
} LutChange;

typedef struct {
    LutProject *project;
    GPtrArray *changes; /* of LutChange */
} LutConversion;

/* What the target cannot hold is approximated if `lossy`, and else refused with a LUT_ERROR_RANGE that has a line for
 * each reason. No message names the file. */
LutConversion *lut_convert(const LutProject *source, LutChip *target, bool lossy, GError **error);
void lut_conversion_free(LutConversion *conversion);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(LutConversion, lut_conversion_free)
