/* The programmers' texts, made fit for a window. Every result is valid UTF-8, and plain text. */
#pragma once

#include "bus/lines.h"

/* Begins with a capital, and gives the remedy in terms of the editor's controls. */
char *ed_word_line(const ProgLine *line);
/* An error of any domain, with its remedy. */
char *ed_describe_device_error(const GError *error);
/* An array of ProgLine, a line each. */
char *ed_join_lines(const GPtrArray *lines);
/* A plan in trace format, with each long line of bytes cut short and its bytes counted. */
char *ed_shorten_plan(const char *plan);
