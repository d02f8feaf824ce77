#include "bridges/timing.h"

enum {
    /* No datasheet says how soon BUSY follows a command. Until it has been seen busy, an idle pin is believed only
     * after a grace that grows with the deadline, since the long operations are those that must not be cut short. */
    SHORTEST_GRACE_MS = 2,
    LONGEST_GRACE_MS = 50,
    DEADLINE_PER_GRACE = 2000,
    /* Each pause is a quarter of the time waited so far, within these bounds. */
    SHORTEST_PAUSE_MS = 1,
    LONGEST_PAUSE_MS = 50,
    QUIET_MS = 200, /* a shorter wait reports no progress */
};

void prog_sleep_ms(uint32_t milliseconds)
{
    /* g_usleep() resumes after a signal. */
    g_usleep((gulong)milliseconds * 1000);
}

bool prog_bus_progress(ProgBus *bus, size_t step, double fraction, GError **error)
{
    return bus->progress == NULL || bus->progress(bus->progress_user, step, fraction) ||
           prog_fail(error, PROG_ERROR_REFUSED, "interrupted.");
}

uint32_t prog_busy_grace_ms(uint32_t deadline_ms)
{
    return CLAMP(deadline_ms / DEADLINE_PER_GRACE, SHORTEST_GRACE_MS, LONGEST_GRACE_MS);
}

bool prog_wait_until_idle(ProgBus *bus, const LutChip *chip, ProgReadBusy read_busy, size_t step, uint32_t deadline_ms,
                          GError **error)
{
    const int64_t start = g_get_monotonic_time();
    const int64_t grace_ms = prog_busy_grace_ms(deadline_ms);
    bool was_busy = false;
    prog_sleep_ms(SHORTEST_GRACE_MS);
    for (;;) {
        /* Taken before the pin is read, so that a host that stalls never gives up on an old reading. */
        const int64_t waited_ms = (g_get_monotonic_time() - start) / 1000;
        bool high = false;
        if (!read_busy(bus, &high, error))
            return false;
        const bool busy = high == chip->link.busy_high;
        if (!busy && (was_busy || waited_ms >= grace_ms))
            return true;
        if (busy && waited_ms >= deadline_ms)
            return prog_fail_busy(chip, deadline_ms, error);
        if (busy && waited_ms >= QUIET_MS && !prog_bus_progress(bus, step, (double)waited_ms / deadline_ms, error))
            return false;
        was_busy = busy;
        prog_sleep_ms(
            (uint32_t)(busy ? CLAMP(waited_ms / 4, SHORTEST_PAUSE_MS, LONGEST_PAUSE_MS) : grace_ms - waited_ms));
    }
}

bool prog_wait_until_busy(ProgBus *bus, const LutChip *chip, ProgReadBusy read_busy, uint32_t deadline_ms,
                          GError **error)
{
    const int64_t deadline = g_get_monotonic_time() + deadline_ms * G_TIME_SPAN_MILLISECOND;
    for (bool high = false; g_get_monotonic_time() < deadline; prog_sleep_ms(SHORTEST_PAUSE_MS)) {
        if (!read_busy(bus, &high, error))
            return false;
        if (high == chip->link.busy_high)
            return true;
    }
    return prog_fail_idle(chip, error);
}
