#include "bus/bus.h"

#include "base/text.h"

GQuark prog_error_quark(void)
{
    return g_quark_from_static_string("epdlut-programmers-error");
}

bool prog_fail(GError **error, ProgError code, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    GError *failure = g_error_new_valist(PROG_ERROR, (int)code, format, arguments);
    va_end(arguments);
    g_propagate_error(error, failure);
    return false;
}

bool prog_fail_busy(const LutChip *chip, uint32_t deadline_ms, GError **error)
{
    return prog_fail(error, PROG_ERROR_LINK,
                     "BUSY stayed %s for %s s, which on the %s means busy. Check that a module is connected and has "
                     "power, that BUSY is wired, and that its chip is not one whose BUSY has the opposite polarity.",
                     chip->link.busy_high ? "high" : "low", lut_number(deadline_ms / 1000.0).text, chip->name);
}
