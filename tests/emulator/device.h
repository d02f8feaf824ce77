/* An emulated bridge on the USB: packets, counts and faults. Hold `lock` for every call and every member. */
#pragma once

#include "bench.h"
#include "model.h"

/* When a fault strikes. Both count from 1; if both are 0, it never does. */
typedef struct {
    uint32_t transfer; /* bulk and interrupt transfers, as they are submitted */
    uint32_t burn;     /* burn commands */
} EmuMoment;

typedef struct {
    EmuMoment unplug, timeout, short_read, signal;
    int signal_number;
    bool busy, uart_busy, no_permission;
} EmuFaults;

typedef struct {
    uint64_t transfers, packets; /* without the BUSY polls */
    uint64_t poll_transfers, poll_packets;
} EmuCounts;

typedef struct {
    uint8_t endpoint;
    uint8_t *data;
    size_t length, actual;
    int status; /* 0 or a negative errno */

    uint64_t packets;
    bool stuck; /* it will never finish */
    bool acted, read_pins;
} EmuTransfer;

typedef struct {
    GMutex lock;
    const EmuModel *model;
    void *bridge;
    EmuWires *wires;
    const char *serial;
    unsigned address; /* on bus 1 */
    char *node;       /* the file that stands for it, once it is presented */

    EmuFaults faults; /* those still to come */
    uint32_t submitted, faults_injected;
    bool unplugged, killed_its_user;
    bool polling;      /* the last OUT transfer only read the pins */
    uint32_t detached; /* a bit for each interface that the kernel's driver has let go */
    EmuCounts all, after_opening;
} EmuDevice;

/* Takes the wires. The serial number must outlive the device. */
EmuDevice *emu_device_new(const EmuModel *model, EmuWires *wires, const char *serial, unsigned address);
void emu_device_free(EmuDevice *device);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(EmuDevice, emu_device_free)

/* NULL if the device has no such endpoint. */
const EmuEndpoint *emu_device_endpoint(const EmuDevice *device, uint8_t address);
/* Numbers a new transfer and injects what is due. False if that unplugged the device. */
bool emu_device_submit(EmuDevice *device, EmuTransfer *transfer);
/* Moves as many packets as the bridge allows. True once the transfer is over. */
bool emu_device_advance(EmuDevice *device, EmuTransfer *transfer);
/* Counts a transfer that is over or cancelled. */
void emu_device_count(EmuDevice *device, const EmuTransfer *transfer);
