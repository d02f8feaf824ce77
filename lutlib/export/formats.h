/* What a format of export implements. Each is one file that exports one LutFormat, listed in export.c. */
#pragma once

#include "export/export.h"

/* The options, checked and with their defaults filled in. */
struct LutExportRequest {
    const LutFormat *format;
    const LutProject *project;
    const LutChip *chip;
    LutWhat what; /* never LUT_WHAT_DEFAULT */
    /* In slot order. For an image, all that have a slot; else at least one, and only one unless `holds_several`. */
    const LutWaveform *waveforms[LUT_MAX_WAVEFORMS];
    uint32_t count;
    const char *prefix; /* an identifier */
    bool progmem, command_byte;
    GPtrArray *notes; /* for what only the format knows that users should be told; never NULL */
};

extern const LutFormat lut_format_c, lut_format_bin, lut_format_hex, lut_format_ihex, lut_format_python,
    lut_format_rust, lut_format_dts, lut_format_csv, lut_format_svg;

/* The image, or the first waveform's LUT or setting. */
GBytes *lut_export_bytes(const LutExportRequest *request);
/* False for a level that floats, or that the chip does not define: only code 0 is 0 V without a rail. */
bool lut_export_level_has_volts(const LutLevel *level, uint32_t code);
/* "5 to 15 C, display mode 1, 50 frames, 1000 ms (an estimate)", with `degrees` for the "C". */
char *lut_export_summarise(const LutWaveform *waveform, const char *degrees);
/* Appends what users should know about the result. */
void lut_export_add_notes(const LutExportRequest *request);
