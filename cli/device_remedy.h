/* The programmers' remedies, worded as flags and commands. */
#pragma once

#include "bus/error.h"

extern const ProgWording cli_device_wordings[PROG_REMEDY_COUNT];
