/* Init scripts: arrays in which commands, counts and data take turns. Nothing marks which grammar one is in. */
#pragma once

#include "import/tables/search.h"

typedef enum {
    LUT_SCRIPT_NONE,      /* no grammar makes sense of it */
    LUT_SCRIPT_UNRELATED, /* a script without a table */
    LUT_SCRIPT_BROKEN,    /* it announces a table, but does not hold together */
    LUT_SCRIPT_MISFIT,    /* its tables have lengths that no chip takes */
    LUT_SCRIPT_OVERFLOWS, /* a table is longer than its grammar can count */
    LUT_SCRIPT_TABLES,
    LUT_SCRIPT_AMBIGUOUS, /* two grammars find tables in it, and disagree */
} LutScriptVerdict;

typedef struct {
    LutScriptVerdict verdict;
    const char *grammar;
    GArray *commands; /* of LutSent, unless it is none or broken */
    char *cause;      /* for a broken or an ambiguous one */
} LutScript;

void lut_script_clear(LutScript *script);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(LutScript, lut_script_clear)

LutScript lut_script_read(const LutSearch *search, GBytes *bytes, uint32_t line);
/* Whether an unreadable array has a table's command beside a table's length, and room for it. `outline` may be NULL. */
bool lut_script_may_hold_table(const LutSearch *search, GBytes *outline);
/* Whether a command with so much data is meant as a table, of a right length or not. */
bool lut_script_is_table(const LutSearch *search, uint8_t command, size_t length);
