/* The table of bridges. */
#include "bridges/ftdi.h"
#include "bus/options.h"
#include "virtual/bridge.h"

const ProgBridge *const *prog_bridges(void)
{
    static const ProgBridge *const bridges[] = {
        &prog_ftdi,
        &prog_virtual,
        NULL,
    };
    return bridges;
}
