/* Delays, and waits for BUSY, in real time. */
#pragma once

#include "bus/bus.h"

enum {
    PROG_RESET_LOW_MS = 10
};

/* Sleeps for at least that long, whatever signals arrive. */
void prog_sleep_ms(uint32_t milliseconds);

/* Calls the bus's progress hook, if any. Fails with PROG_ERROR_REFUSED if that says to stop. */
bool prog_bus_progress(ProgBus *bus, size_t step, double fraction, GError **error);

/* How late BUSY may rise after a command whose wait has this deadline. */
uint32_t prog_busy_grace_ms(uint32_t deadline_ms);

/* Reads the level of the BUSY pin. */
typedef bool (*ProgReadBusy)(ProgBus *bus, bool *high, GError **error);

/* Polls, less often as time passes, until BUSY is idle at the chip's polarity. Call it once the command has reached
 * the module; it allows for BUSY rising late. Reports progress for `step`, and ends in prog_fail_busy(). */
bool prog_wait_until_idle(ProgBus *bus, const LutChip *chip, ProgReadBusy read_busy, size_t step, uint32_t deadline_ms,
                          GError **error);
/* Polls until BUSY is active, and ends in prog_fail_idle(). */
bool prog_wait_until_busy(ProgBus *bus, const LutChip *chip, ProgReadBusy read_busy, uint32_t deadline_ms,
                          GError **error);
