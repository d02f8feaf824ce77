#include "bus/error.h"

#include "base/text.h"

typedef ProgErrorDetails ProgErrorPrivate;

static void prog_error_private_init(G_GNUC_UNUSED ProgErrorPrivate *details)
{
}

static void prog_error_private_copy(const ProgErrorPrivate *from, ProgErrorPrivate *to)
{
    *to = *from;
}

static void prog_error_private_clear(G_GNUC_UNUSED ProgErrorPrivate *details)
{
}

G_DEFINE_EXTENDED_ERROR(ProgError, prog_error)

ProgErrorDetails *prog_error_details(const GError *error)
{
    return error != NULL && error->domain == PROG_ERROR ? prog_error_get_private(error) : NULL;
}

G_GNUC_PRINTF(4, 0)
static bool fail(GError **error, ProgError code, ProgRemedy remedy, const char *format, va_list arguments)
{
    GError *failure = g_error_new_valist(PROG_ERROR, (int)code, format, arguments);
    prog_error_details(failure)->remedy = remedy;
    g_propagate_error(error, failure);
    return false;
}

bool prog_fail(GError **error, ProgError code, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    fail(error, code, PROG_REMEDY_NONE, format, arguments);
    va_end(arguments);
    return false;
}

bool prog_fail_with(GError **error, ProgError code, ProgRemedy remedy, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    fail(error, code, remedy, format, arguments);
    va_end(arguments);
    return false;
}

void prog_error_restate(GError **error, ProgError code, const char *format, ...)
{
    g_autoptr(GError) cause = g_steal_pointer(error);
    va_list arguments;
    va_start(arguments, format);
    *error = g_error_new_valist(PROG_ERROR, (int)code, format, arguments);
    va_end(arguments);
    if (cause->domain == PROG_ERROR)
        *prog_error_details(*error) = *prog_error_details(cause);
}

char *prog_word(const ProgWording *wordings, const char *fact, ProgRemedy remedy)
{
    const ProgWording words = wordings != NULL ? wordings[remedy] : (ProgWording){0};
    return g_strconcat(words.before != NULL ? words.before : "", fact, words.after, NULL);
}

bool prog_fail_busy(const LutChip *chip, uint32_t deadline_ms, GError **error)
{
    return prog_fail(error, PROG_ERROR_LINK,
                     "BUSY stayed %s for %s s, which on the %s means busy. Check that a module is connected and has "
                     "power, that BUSY is wired, and that its chip is not one whose BUSY has the opposite polarity.",
                     chip->link.busy_high ? "high" : "low", lut_number(deadline_ms / 1000.0).text, chip->name);
}

bool prog_fail_idle(const LutChip *chip, GError **error)
{
    return prog_fail(error, PROG_ERROR_LINK,
                     "BUSY stayed %s while the %s should have been busy. Check that a module is connected and has "
                     "power, and that its BUSY pin is wired to the bridge.",
                     chip->link.busy_high ? "low" : "high", chip->name);
}
