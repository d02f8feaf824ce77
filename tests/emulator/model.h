/* A model of a USB bridge: what it says about itself, and what it does with each packet.
 *
 * The harness makes the descriptors, answers the standard requests, splits transfers into packets, counts them and
 * injects the USB faults. It calls a model from one thread at a time. A model lives across all the programs that the
 * command runs, as a bridge that stays plugged in does. */
#pragma once

#include "wires.h"

enum {
    EMU_NAK = -1,   /* nothing to send yet */
    EMU_STALL = -2, /* the request is not supported */
    EMU_MAX_PACKET = 512,
};

typedef struct {
    uint8_t interface;
    uint8_t address; /* with bit 7 set for IN */
    uint16_t packet_size;
    bool interrupt; /* else bulk */
} EmuEndpoint;

typedef struct {
    uint8_t request_type, request;
    uint16_t value, index, length;
} EmuSetup;

typedef struct EmuModel EmuModel;
struct EmuModel {
    const char *name; /* for --bridge */
    uint16_t vendor_id, product_id, release;
    const char *manufacturer, *product; /* either may be NULL */
    bool has_serial, high_speed;
    uint8_t interface_count, interface_class; /* an interface need not have endpoints */
    const char *kernel_driver;                /* holds every interface until it is detached; may be NULL */
    uint32_t uart_interfaces;                 /* a bit for each whose serial port can drive the usual VPP# pin low */
    const EmuEndpoint *endpoints;             /* ended by address 0 */
    const char *const *pin_names;             /* by pin number, ended by NULL; for --vci-pin and messages */
    EmuWiring wiring;

    /* Returns the state that the other functions get as `bridge`. The wires outlive it. */
    void *(*create)(const EmuModel *model, EmuWires *wires);
    void (*destroy)(void *bridge);
    /* Takes one OUT packet, of at most the endpoint's size. False is a NAK: the same packet is offered again later. */
    bool (*receive)(void *bridge, uint8_t endpoint, const uint8_t *packet, size_t length);
    /* Fills one IN packet, of at most the endpoint's size, and returns its length or EMU_NAK. A short packet ends the
     * host's transfer; one that does not fit the rest of the host's buffer is an overflow. */
    int (*send)(void *bridge, uint8_t endpoint, uint8_t *packet);
    /* A vendor or class request with `setup->length` bytes of `data`. Returns how many it took or filled, or EMU_STALL.
     * If NULL, every such request is rejected as malformed. */
    int (*control)(void *bridge, const EmuSetup *setup, uint8_t *data);
};

extern const EmuModel emu_ft232h, emu_ft2232h, emu_ft4232h, emu_ch341a, emu_ch347t, emu_ch347f, emu_mcp2210;
