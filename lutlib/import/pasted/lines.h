/* Pasted text as lines and words, without what terminals and loggers add. */
#pragma once

#include <epdlut/epdlut.h>

typedef struct {
    const char *at;
    GString *buffer;
    char *text;      /* the current line, which the caller may change; valid until the next one is read */
    uint32_t number; /* from 1 */
    bool is_logged;  /* it had a timestamp or a logger's prefix */
    bool is_stamped; /* some line so far had a timestamp */
} LutLines;

LutLines lut_lines_start(const char *text);
void lut_lines_clear(LutLines *lines);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(LutLines, lut_lines_clear)
/* False at the end of the text. */
bool lut_lines_next(LutLines *lines);
/* Reads the next line that is not blank into `ahead`, leaving `lines` where it is. NULL if none comes soon. */
char *lut_lines_peek(const LutLines *lines, LutLines *ahead);

typedef struct {
    const char *text;
    size_t length;
    const char *digits; /* NULL unless the word is a number in hex digits */
    size_t digit_count;
    bool is_marked; /* as hex: by 0x, \x, $ or h */
} LutWord;

/* Reads the word at or after `*at` and moves past it. False if there is none. */
bool lut_word_next(const char **at, LutWord *word);
bool lut_word_has_decimal_digit(const LutWord *word);

typedef struct {
    size_t numbers, others;
    LutWord first;
} LutWordCount;

LutWordCount lut_words_count(const char *text);
/* Whether the text holds a date or a time of day, whose numbers are not bytes. */
bool lut_line_has_clock(const char *line);
/* The length of "0010:" or "00000010" at the start of a line, if that is an offset and not data; else 0. */
size_t lut_line_offset_length(const char *line);

#define LUT_DIGITS "0123456789"
#define LUT_HEX_DIGITS "0123456789abcdefABCDEF"
