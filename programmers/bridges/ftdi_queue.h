/* MPSSE commands, gathered so that any number of them cost one transfer each way. Bit n of a mask is ADn, and bit
 * 8 + n is ACn. */
#pragma once

#include "bridges/ftdi_port.h"

enum {
    FTDI_MAX_HZ = 30000000,
    FTDI_MAX_SHIFT = 65536,
    /* Inferred: a pin command is three bytes, and the engine takes at most one byte in each cycle of its 60 MHz. */
    FTDI_PIN_COMMAND_NS = 50,
};

typedef struct FtdiQueue FtdiQueue;

/* Takes over an open port. `wide`: the channel has AC0 to AC7. Call ftdi_queue_restart() next. */
FtdiQueue *ftdi_queue_new(FtdiPort *port, bool wide);
void ftdi_queue_free(FtdiQueue *queue);
/* Drops what is queued, here and in the chip, as ftdi_port_restart() does. */
bool ftdi_queue_restart(FtdiQueue *queue, GError **error);

/* The fastest clock that the chip has at or below `hz`. */
uint32_t ftdi_clock_within(uint32_t hz);

/* Sets every pin, and lets at least `hold_ns` pass before whatever comes next. */
void ftdi_queue_pins(FtdiQueue *queue, uint32_t levels, uint32_t outputs, uint32_t hold_ns);
/* Mode 0, high bit first, 1 to FTDI_MAX_SHIFT bytes, at or below `hz`. `into` is filled by the next flush. */
void ftdi_queue_write(FtdiQueue *queue, const uint8_t *data, size_t length, uint32_t hz);
void ftdi_queue_read(FtdiQueue *queue, uint8_t *into, size_t length, uint32_t hz);
/* Samples AC0 to AC7. */
void ftdi_queue_read_high_pins(FtdiQueue *queue, uint8_t *into);
/* Runs the clock on AD0, which must be low, with AD1 high. */
void ftdi_queue_delay(FtdiQueue *queue, uint32_t milliseconds);

/* Whether so much is queued that a flush would be a long silence. */
bool ftdi_queue_is_full(const FtdiQueue *queue);
/* Runs the queue to its end, and gives the levels of the pins there. After a failure only a restart may follow. */
bool ftdi_queue_flush(FtdiQueue *queue, uint32_t *levels, GError **error);
