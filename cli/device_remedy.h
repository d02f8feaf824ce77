/* The programmers' remedies, worded as flags and commands. */
#pragma once

#include "bus/error.h"

/* A fact with its remedy. The caller frees it. */
char *cli_word_device_remedy(const char *fact, ProgRemedy remedy);
/* The same for a PROG_ERROR. */
char *cli_describe_device_error(const GError *error);
