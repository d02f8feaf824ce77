/* A C header while it is being written. Its parts are each one file of this folder. */
#pragma once

#include "export/formats.h"
#include "export/layout.h"

typedef struct {
    const LutExportJob *job;
    const LutChip *chip;
    GString *out;
    char *macro_prefix;
    GHashTable *symbols, *taken_stems;       /* these own every name that has been given out */
    const char *stems[LUT_MAX_SLOTS];        /* by slot: the words for the waveform in its symbols; NULL if left out */
    const char *objects[LUT_MAX_SLOTS];      /* by slot: the waveform's own symbol */
    const char *commands[LUT_MAX_REGISTERS]; /* by register: the macro for its command byte */
} LutHeader;

/* Starts an empty header, and names its waveforms and commands. */
void lut_header_init(LutHeader *header, const LutExportJob *job);
/* Frees all but the text, which it returns. */
GBytes *lut_header_finish(LutHeader *header);

/* A name that nothing else in the header has: "epd_STEM_NAME" or "EPD_STEM_NAME". `stem` may be NULL, and `name` may be
 * any text. The header owns the result. */
const char *lut_header_symbol(LutHeader *header, const char *stem, const char *name);
const char *lut_header_macro(LutHeader *header, const char *stem, const char *name);
/* Appends fixed source text, with the prefix for each "$" and the macro prefix for each "@". */
void lut_header_append(LutHeader *header, const char *text);

/* The parts. */
void lut_header_write_preface(LutHeader *header);
void lut_header_write_waveforms(LutHeader *header);
void lut_header_write_selector(LutHeader *header);
void lut_header_write_image(LutHeader *header);
