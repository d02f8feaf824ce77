/* Plain hex: bytes with or without "0x", between any commas, spaces and line breaks. */
#pragma once

#include <epdlut/epdlut.h>

/* Errors read "LABEL:LINE:COLUMN: cause". */
GBytes *lut_import_parse_hex(const char *text, const char *label, GError **error);
