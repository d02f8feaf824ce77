/* The library's errors and notes, with their remedies worded as flags and commands. */
#pragma once

#include "base/remedy.h"

/* Each returns a new string. The error may be of any domain. */
char *cli_describe_error(const GError *error);
char *cli_describe_note(const LutNote *note);

/* The same, as a message. `lead` stands before the note: "note: " or "". */
void cli_report_error(const GError *error);
void cli_report_note(const char *lead, const LutNote *note);
