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

/* Texts that say which bytes are commands. Each adds its scripts to `arrays`. */
typedef void (*LutScriptReader)(const char *text, const char *label, GPtrArray *arrays);
/* NULL if the text is none of them. */
LutScriptReader lut_script_reader(const char *text);
bool lut_trace_recognise(const char *text);
void lut_trace_read(const char *text, const char *label, GPtrArray *arrays);
bool lut_descriptor_recognise(const char *text);
void lut_descriptor_read(const char *text, const char *label, GPtrArray *arrays);
bool lut_capture_recognise(const char *text);
void lut_capture_read(const char *text, const char *label, GPtrArray *arrays);

bool lut_pasted_is_code(const char *text);
/* As lut_pasted_read(), for a text that is not a post. */
GPtrArray *lut_pasted_read_plain(const char *text, const char *label, GError **error);
