/* The kinds of pasted text. */
#pragma once

#include "import/pasted/blocks.h"

/* Plain hex, serial logs and dumps. */
void lut_listing_read(const char *text, LutBlocks *blocks);

/* The character between a spreadsheet's cells, or 0 if the text is not one. */
char lut_sheet_delimiter(const char *text, bool is_named_sheet);
void lut_sheet_read(const char *text, char delimiter, LutBlocks *blocks);

bool lut_ihex_recognise(const char *text);
void lut_ihex_read(const char *text, LutBlocks *blocks);
