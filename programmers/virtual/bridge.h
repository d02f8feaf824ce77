/* The bridge whose other end is the virtual module. */
#pragma once

#include "bus/bus.h"
#include "virtual/module/module.h"

extern const ProgBridge prog_virtual;

/* The module behind a bus that prog_virtual opened. The bus owns it. */
VirtualModule *prog_virtual_module(ProgBus *bus);
