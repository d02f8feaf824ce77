/* Users' text as parts of a program's source. */
#pragma once

#include <epdlut/epdlut.h>

enum {
    LUT_SOURCE_COLUMNS = 120
};

/* An ASCII letter or underscore, then any of those or digits. */
bool lut_source_is_identifier(const char *text);
/* The text's letters and digits in lower-case ASCII, words joined by one underscore. It may be empty or begin with a
 * digit, and is cut short if long. */
char *lut_source_words(const char *text);
/* Appends the text so that it can neither end a C comment nor draw a compiler's warning inside one. */
void lut_source_append_text(GString *out, const char *text);
/* The same, as lines that each begin with `margin` and end with a newline, broken between words. */
void lut_source_append_wrapped(GString *out, const char *margin, const char *text);
/* A whole C comment at an indent: one line if it fits, else a block. */
void lut_source_append_comment(GString *out, const char *indent, const char *text);
/* "0x01, 0x02," */
void lut_source_append_bytes(GString *out, const uint8_t *bytes, size_t length);
