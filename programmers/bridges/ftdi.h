/* The FT232H, FT2232H and FT4232H. */
#pragma once

#include "bus/bus.h"

extern const ProgBridge prog_ftdi;
