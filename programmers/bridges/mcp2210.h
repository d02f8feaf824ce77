#pragma once

#include "bus/bus.h"

extern const ProgBridge prog_mcp2210;
