/* Writes changed bytes back into the source file that they were read from. */
#pragma once

#include "import/array.h"

typedef struct {
    LutOrigin origin;
    uint8_t old, value;
} LutEdit;

/* The file's new bytes. Only the numbers that differ change, and they keep their spelling; comments, encoding and line
 * ends stay. Fails with "FILE:LINE: cause" if a value that differs is not written as a number of its own, if its place
 * does not hold `old`, or if two edits give one place different values. */
GBytes *lut_text_rewrite(GBytes *file, const char *label, const LutEdit *edits, size_t count, GError **error);
