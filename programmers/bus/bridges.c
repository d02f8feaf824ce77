/* The table of bridges. */
#include "bridges/ch341a.h"
#include "bridges/ch347.h"
#include "bridges/ftdi.h"
#include "bridges/mcp2210.h"
#include "bus/options.h"
#include "virtual/bridge.h"

const ProgBridge *const *prog_bridges(void)
{
    static const ProgBridge *const bridges[] = {
        &prog_ftdi, &prog_ch341a, &prog_ch347, &prog_mcp2210, &prog_virtual, NULL,
    };
    return bridges;
}
