/* Errors, numbers and hex as text. Nothing here depends on the locale. */
#pragma once

#include <epdlut/epdlut.h>

/* Sets a LUT_ERROR and returns false. */
bool lut_fail(GError **error, LutError code, const char *format, ...) G_GNUC_PRINTF(3, 4);

/* Returned by value, so that it can stand in a printf: lut_number(1.5).text */
typedef struct {
    char text[40];
} LutNumber;

/* The shortest form with at most six decimals: "15", "-1.025". */
LutNumber lut_number(double value);
LutNumber lut_number_fixed(double value, uint32_t decimals);
/* "480 ms", "1.48 s", "20.5 min" or "3.25 h". */
char *lut_describe_seconds(double seconds);
/* The whole text must be one finite decimal number. */
bool lut_number_parse(const char *text, double *value);
/* The whole text must be hex digits, with or without "0x" or a trailing "h", and no more than `max`. */
bool lut_hex_parse_number(const char *text, uint32_t max, uint32_t *value);

/* Upper-case digits with `separator` between bytes. */
char *lut_hex_format(const uint8_t *data, size_t length, const char *separator);
/* Pairs of digits, with any spaces between the pairs; NULL if the text is anything else. */
GBytes *lut_hex_parse(const char *text);

/* Users' text made safe for a terminal or a line of a log: control characters and bad UTF-8 become escapes. */
char *lut_text_printable(const char *text);
/* The name in the NULL-ended list that is closest to a misspelt one, or NULL if none is close. */
const char *lut_text_nearest(const char *name, const char *const *names);
/* The place of `name` in the NULL-ended list, or -1. */
int32_t lut_text_index(const char *name, const char *const *names);
/* "a, b or c" from a NULL-ended list. */
char *lut_text_alternatives(const char *const *names);
/* The same, but a long list ends in "or 9 more". */
char *lut_text_some_of(const char *const *words);

bool lut_bytes_all(const uint8_t *data, size_t length, uint8_t value);
