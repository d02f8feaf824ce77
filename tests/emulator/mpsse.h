/* One channel of an FTDI chip: its two FIFOs and the MPSSE engine between them. */
#pragma once

#include "wires.h"

enum {
    EMU_MPSSE_MAX_FIFO = 4096
};

/* The pins of all the channels, which reach the wires together. */
typedef struct {
    EmuWires *wires;
    uint32_t levels, outputs;
} EmuFtdiPins;

typedef struct {
    uint8_t bytes[EMU_MPSSE_MAX_FIFO];
    size_t length;
} EmuFifo;

typedef struct {
    EmuFtdiPins *pins;
    unsigned first_pin;
    size_t fifo_size;
    bool has_high_byte, has_open_drain;

    EmuFifo commands, replies;
    bool send_now;

    uint8_t shift_opcode;
    uint32_t shift_bytes; /* still to go */
    uint16_t divisor, open_drain;
    bool divide_by_5, three_phase, loopback;
} EmuMpsse;

/* What a change of mode does: the engine forgets its settings and lets go of the pins, which then go high. */
void emu_mpsse_reset(EmuMpsse *mpsse);
/* Runs commands until they run out or the reply FIFO is full. */
void emu_mpsse_run(EmuMpsse *mpsse);
void emu_fifo_drop(EmuFifo *fifo, size_t count);
