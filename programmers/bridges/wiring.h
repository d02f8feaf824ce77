/* The options that every USB bridge takes: which pin does what, the clock, and VPP. Errors are PROG_ERROR_USAGE. */
#pragma once

#include "bus/options.h"

/* For a ProgBridge's option list. */
#define PROG_USB_OPTIONS                                                                                               \
    {"serial", "TEXT", "chooses a bridge by its serial number", true},                                                 \
        {"address", "BUS:DEVICE", "chooses a bridge by its USB address", true},                                        \
        {"speed", "HZ", "the highest clock, as 500k or 2M; never above the chip's limits for writing and reading",     \
         true},                                                                                                        \
        {"vpp", "pin|manual", "a burn needs one: the bridge switches VPP, or you connect it when asked", true},        \
        {"cs", "PIN", "chip select", true}, {"dc", "PIN", "data or command", true},                                    \
        {"reset", "PIN", "the module's reset", true}, {"busy", "PIN", "the module's BUSY", true},                      \
        {"vpp-pin", "PIN", "VPP#, the active-low enable of the VPP switch", true},                                     \
    {                                                                                                                  \
        "vci-pin", "PIN", "the active-high enable of a VCI switch; without it VCI is taken to be always on", true      \
    }

typedef enum {
    PROG_PIN_CS,
    PROG_PIN_DC,
    PROG_PIN_RESET,
    PROG_PIN_BUSY,
    PROG_PIN_VPP,
    PROG_PIN_VCI,
    PROG_PIN_ROLES,
} ProgPinRole;

#define PROG_ROLE(role) (1U << (role))
#define PROG_ROLES_ALL (PROG_ROLE(PROG_PIN_ROLES) - 1)
#define PROG_ROLES_OUTPUT (PROG_ROLES_ALL & ~PROG_ROLE(PROG_PIN_BUSY))

typedef struct {
    const char *name;   /* "AD4", in any letter case */
    uint32_t barred;    /* the PROG_ROLE()s that it cannot take */
    const char *reason; /* why not, completing "AD4 ...": "is an input only" */
} ProgPin;

typedef struct {
    const ProgPin *pins; /* at most 32; a pin's place is its bit in every mask */
    size_t count;
    const char *defaults[PROG_PIN_ROLES]; /* NULL: none */
    uint32_t min_hz, max_hz;              /* what the bridge can do */
    uint32_t default_hz;                  /* lowered to the chip's limits where need be */
} ProgPinout;

typedef struct {
    uint32_t pin[PROG_PIN_ROLES]; /* one bit each; 0 for a VCI without a switch */
    uint32_t outputs;             /* every pin above but BUSY */
    uint32_t idle;                /* their safe levels: CS, D/C, RESET and VPP# high, VCI's enable low */
    uint32_t write_hz, read_hz;   /* limits, from min_hz to max_hz: a driver rounds them down to a clock that it has */
    ProgVpp vpp;
} ProgWiring;

/* Refuses an unknown pin, one that cannot take its role, one that is used twice, and a speed= above the chip's limit
 * for writing or below the bridge's lowest clock. Reads are lowered to the chip's limit for reading. */
bool prog_wiring_parse(const ProgOptions *options, const ProgPinout *pinout, const LutChip *chip, ProgWiring *wiring,
                       GError **error);
/* `levels` after a VPP or VCI step. VPP# falls only under vpp=pin. */
uint32_t prog_wiring_supply(const ProgWiring *wiring, uint32_t levels, const ProgStep *step);
/* A ProgBus's description, with the clocks that are really in use; the caller frees it.
 * "CH347T at 1:4, SPI at 3.75 MHz (reads at 1.875 MHz)" */
char *prog_wiring_describe(const char *device, bool parallel, uint32_t write_hz, uint32_t read_hz);
