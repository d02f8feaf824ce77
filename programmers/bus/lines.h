/* What an operation tells people, a line at a time. */
#pragma once

#include "bus/error.h"

typedef struct {
    const char *label; /* "User ID"; NULL for a sentence */
    char *text;
    ProgRemedy remedy;
    bool is_vital;    /* overlooking it can ruin a module */
    bool is_unbroken; /* it may hold a path, and must not be wrapped */
} ProgLine;

/* An array that owns its ProgLines. */
GPtrArray *prog_lines_new(void);
void prog_lines_add(GPtrArray *lines, const char *format, ...) G_GNUC_PRINTF(2, 3);
/* Adds a line that is `like` this one, apart from its text. */
void prog_lines_add_as(GPtrArray *lines, ProgLine like, const char *format, ...) G_GNUC_PRINTF(3, 4);
/* The line with its label and its remedy, as for prog_word(). */
char *prog_line_word(const ProgLine *line, const ProgWording *wordings);
/* The same for all, with newlines between them. */
char *prog_lines_word(const GPtrArray *lines, const ProgWording *wordings);
