/* A file of source code while it is being written: the parts that all languages share. */
#pragma once

#include "export/formats.h"
#include "export/listing/layout.h"

typedef struct {
    const LutExportRequest *request;
    const LutChip *chip;
    const LutSyntax *syntax;
    GString *out;
    char *macro_prefix;
    GHashTable *symbols, *taken_stems;      /* these own every name that has been given out */
    const char *stems[LUT_MAX_WAVEFORMS];   /* by slot: the words for the waveform in its symbols; NULL if left out */
    const char *objects[LUT_MAX_WAVEFORMS]; /* by slot: the waveform's own symbol */
    GHashTable *commands;                   /* from a register's name to the macro for its command byte */
    GPtrArray *layouts;                     /* those of the chip that the file's waveforms have */
} LutListing;

/* Starts an empty file, and names its waveforms and commands. */
void lut_listing_init(LutListing *listing, const LutExportRequest *request, const LutSyntax *syntax);
/* Frees all but the text, which it returns. */
GBytes *lut_listing_finish(LutListing *listing);

/* A name that nothing else in the file has: "epd_STEM_NAME" or "EPD_STEM_NAME". `stem` may be NULL, and `name` may be
 * any text. The listing owns the result. */
const char *lut_listing_symbol(LutListing *listing, const char *stem, const char *name);
const char *lut_listing_macro(LutListing *listing, const char *stem, const char *name);
/* Appends fixed source text, with the prefix for each "$" and the macro prefix for each "@". */
void lut_listing_append(LutListing *listing, const char *text);
/* Appends any text as a comment on lines of its own. */
void lut_listing_comment(LutListing *listing, const char *indent, const char *text);

#define LUT_USAGE_OPENING                                                                                              \
    "Usage, once the chip is reset and set up, with your own function that sends a command and its data:\n\n"
/* What follows the temperature in a call of the selector that is to pick this waveform: ", 2", or "" without modes. */
const char *lut_listing_mode_argument(const LutListing *listing, const LutWaveform *waveform);
/* The comment above a waveform's arrays. */
char *lut_listing_title(const LutWaveform *waveform);
/* The slot in a waveform's descriptor: 255 if it has none. */
uint32_t lut_listing_slot(const LutWaveform *waveform);
/* The comment at the top. `usage` is lines of plain ASCII on how to use the waveforms; an image does without. */
void lut_listing_write_preface(LutListing *listing, const char *usage);
/* The OTP image, as the lines of an initialiser. */
void lut_listing_write_image(LutListing *listing);

/* 2 if the selector takes a display mode, else 1. */
uint32_t lut_listing_count_modes(const LutListing *listing);
/* What the selector gives in a display mode, coldest first, as an array of LutBand of which only the upper ends count.
 * The last has none. Slots that are not in the file count as -1. */
GArray *lut_listing_bands(const LutListing *listing, uint32_t mode);
/* The selector's comment. `nothing` is the language's word for no waveform, and `unit` that of the temperature. */
void lut_listing_describe_selector(LutListing *listing, const char *nothing, const char *unit);
