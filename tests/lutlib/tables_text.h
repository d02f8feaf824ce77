/* Writes bytes as the source text of drivers, and searches it. */
#pragma once

#include "import/import.h"
#include "support/support.h"

/* "0x01, 0x02, " for "01 02". In the hex, "00*5" is five such bytes. The text is never freed. */
const char *text_list(const char *hex);
/* Upper case, with spaces, and with any "*" written out. Never freed. */
const char *text_hex(const char *hex);
const char *text_hex_of(GBytes *bytes);
/* A line of C that defines an array. Never freed. */
const char *text_array(const char *name, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* Searches the parts, joined, as a file of this name. `chip` may be NULL. */
#define text_search(label, chip, ...) text_search_parts(label, chip, (const char *const[]){__VA_ARGS__, NULL})
LutTables *text_search_parts(const char *label, const char *chip, const char *const *parts);
void assert_chooses(const LutTables *found, LutTableChoice choice, const char *hex);
/* The message with which the choice is refused. Never freed. */
const char *text_refusal(const LutTables *found, LutTableChoice choice);
