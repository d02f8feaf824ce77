/* The wires as the harness and the decoders see them. Bridge models see only wires.h. */
#pragma once

#include "flash.h"
#include "virtual/module/module.h"
#include "wires.h"

typedef enum {
    EMU_BUS_UNKNOWN,
    EMU_BUS_SPI,
    EMU_BUS_8080,
} EmuBus;

typedef struct {
    EmuWiring wiring;
    VirtualConfig module;    /* attached if it names a chip */
    const char *flash_image; /* attached if not NULL */
    VirtualFault fault;
    EmuBus bus;           /* if unknown, the first command after each reset decides */
    uint32_t vci_mask;    /* the pin that switches VCI, or 0 */
    uint32_t cut_at_burn; /* the wires go dead after this many burn commands; 0 is never */
    bool manual_vpp, invert_busy, real_time;
} EmuBench;

typedef struct {
    uint64_t payload_bytes;
    uint64_t pin_changes; /* instants at which CS, D/C, RESET, VPP# or the VCI enable changed */
} EmuActivity;

/* The byte that is being clocked or strobed. */
typedef struct {
    unsigned bits; /* rising edges so far */
    uint8_t taken, sent;
    bool sending, sent_level;
    bool clock_was_high;        /* when CS fell */
    bool has_byte, has_command; /* since CS fell */
    double fastest_hertz;
} EmuFrame;

struct EmuWires {
    EmuBench bench;
    VirtualModule *module;
    EmuFlash *flash;
    char *failure;
    bool cut; /* the link is lost; the pins stay as they were */

    uint32_t levels, outputs; /* the levels include the pull-ups */
    EmuBus bus;
    EmuFrame frame;
    unsigned busy_polls;

    int64_t real_microseconds;
    double spare_ns, since_edge_ns, since_reset_ns; /* spare: what the module has not been told yet */

    EmuActivity activity, before_opening;
    uint64_t pin_reads;
    uint32_t burns, fastest_read_hertz, fastest_write_hertz;
    bool opened; /* a reset pulse has begun */
    bool pins_driven, vpp_high_first, vpp_ever_on;
};

/* The strings in `bench` must outlive the wires. */
EmuWires *emu_wires_new(const EmuBench *bench, GError **error);
void emu_wires_free(EmuWires *wires);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(EmuWires, emu_wires_free)

/* Passes the real time that has gone by since the last call. */
void emu_wires_catch_up(EmuWires *wires);
/* Ends what the module is busy with, unless it runs in real time. */
void emu_wires_fast_forward(EmuWires *wires);
void emu_wires_set_vpp(EmuWires *wires, bool on);
bool emu_wires_vpp_is_on(const EmuWires *wires);
/* Tells the module which bus it is wired for. */
void emu_wires_choose_bus(EmuWires *wires, EmuBus bus);
/* Keeps the first reason for which the run fails, as `emu_wires_reject()` does, when it is the module that objects. */
void emu_wires_violate(EmuWires *wires, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* Acts on the edges between these earlier pins and the present ones. */
void emu_decode(EmuWires *wires, uint32_t old_levels, uint32_t old_outputs);

static inline uint32_t emu_pin(uint8_t number)
{
    return UINT32_C(1) << number;
}

static inline bool emu_is_high(uint32_t levels, uint8_t pin)
{
    return (levels & emu_pin(pin)) != 0;
}

static inline uint32_t emu_data_pins(const EmuWiring *wiring)
{
    return wiring->data != 0 ? UINT32_C(0xFF) << wiring->data : 0;
}
