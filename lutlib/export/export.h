/* Projects as the files that firmware and other tools take. */
#pragma once

#include "model/project.h"

typedef enum {
    LUT_WHAT_DEFAULT,
    LUT_WHAT_LUT,
    LUT_WHAT_SETTING,
    LUT_WHAT_OTP
} LutWhat;

typedef struct {
    const char *format;
    LutWhat what;
    const LutWaveform *waveform; /* NULL for all, in a format that holds several; else for the only one */
    const char *prefix;          /* of symbols; NULL for the default */
} LutExportOptions;

/* The names of the formats, NULL-ended. */
const char *const *lut_export_formats(void);
/* The format that a file's extension stands for, or NULL. */
const char *lut_export_format_of(const char *path);
/* False for text, and for an unknown format. */
bool lut_export_is_binary(const char *format);
/* A prefix made of a project file's name: "panel_a" for "boards/Panel A.lut.json". */
char *lut_export_prefix_of(const char *path);
/* The same project and options give the same bytes. What users should be told (an assumed VCOM in a setting, mode bits
 * that an image cannot carry) is appended to `notes`, an array of strings that it owns, unless that is NULL. */
GBytes *lut_export(const LutProject *project, const LutExportOptions *options, GPtrArray *notes, GError **error);
