#pragma once

#include "bus/bus.h"

extern const ProgBridge prog_ch341a;
