/* Bus steps as MPSSE commands, on SPI or the 8080 bus. */
#pragma once

#include "bridges/ftdi_port.h"
#include "bridges/wiring.h"

typedef struct {
    ProgWiring wiring;
    uint32_t channel;
    bool wide, parallel;
} FtdiSetup;

/* Opens the port, which it takes over even if it fails. */
ProgBus *ftdi_bus_open(FtdiPort *port, const FtdiSetup *setup, const LutChip *chip, GError **error);
