/* What a format of export implements. Each is one file that exports one LutFormat, listed in export.c. */
#pragma once

#include "export/export.h"

/* A request that has been checked and has its defaults filled in. */
typedef struct {
    const LutProject *project;
    const LutChip *chip;
    LutWhat what; /* never LUT_WHAT_DEFAULT */
    /* In slot order. For an image, all that there are; else at least one, and only one unless `holds_several`. */
    const LutWaveform *waveforms[LUT_MAX_SLOTS];
    uint32_t count;
    const char *prefix; /* an identifier */
} LutExportJob;

typedef struct {
    const char *name;
    const char *const *extensions; /* NULL-ended, in lower case and with the dot */
    bool is_binary, holds_several;
    bool has_loader; /* it sends a waveform's registers, but for those that are assumed */
    GBytes *(*write)(const LutExportJob *job, GError **error);
} LutFormat;

extern const LutFormat lut_format_c;
extern const LutFormat lut_format_bin;

/* The image, or the first waveform's LUT or setting. */
GBytes *lut_export_bytes(const LutExportJob *job);
/* Appends what users should know about the result. */
void lut_export_add_notes(const LutExportJob *job, const LutFormat *format, GPtrArray *notes);
