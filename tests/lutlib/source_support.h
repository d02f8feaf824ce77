/* What the tests of the source reader share. */
#pragma once

#include "support/support.h"

/* One line for each array: `scope/name=HEX`, with `!problem` or ` COMMAND:DATA` in place of the hex.
 * The text is never freed. A refusal of the whole file gives its message. */
const char *describe(const char *label, const char *text);
/* One line for each command whose data the functions take from an array: `name[FIRST] >COMMAND/LENGTH`. Never freed. */
const char *describe_sends(const char *label, const char *text);

#define assert_reads(label, text, expected) cr_assert_str_eq(describe(label, text), expected)
