/* One channel of an FTDI chip in MPSSE mode: opening it, exchanging bytes, and bringing it back in step. */
#pragma once

#include "bridges/usb.h"

typedef struct FtdiPort FtdiPort;

/* Chooses the device, and refuses one that is not an H part. Opens nothing. */
FtdiPort *ftdi_port_find(const ProgOptions *options, GError **error);
/* Leaves the chip in the mode that it is in, and the serial driver detached. */
void ftdi_port_free(FtdiPort *port);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(FtdiPort, ftdi_port_free)
const ProgUsbDevice *ftdi_port_device(const FtdiPort *port);

/* Claims channel 0 (A) or 1 (B). ftdi_port_restart() must come before the first exchange. */
bool ftdi_port_open(FtdiPort *port, uint32_t channel, GError **error);
/* Discards every command that has not run, a half-sent one too, and every unread answer. Every pin goes high, and is
 * then an input. */
bool ftdi_port_restart(FtdiPort *port, GError **error);
/* Sends commands, which take about `milliseconds` to run, and fills `answer`, which is not empty and may be larger
 * than the chip's FIFO. After a failure any part of the commands may have run, or may still be waiting in the chip. */
bool ftdi_port_exchange(FtdiPort *port, const GByteArray *commands, uint32_t milliseconds, GByteArray *answer,
                        GError **error);
