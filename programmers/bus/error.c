#include "bus/bus.h"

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
