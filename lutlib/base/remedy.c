#include "base/remedy.h"

typedef struct {
    LutRemedy remedy;
    char *subject;
} LutErrorPrivate;

static void lut_error_private_init(LutErrorPrivate *own)
{
    *own = (LutErrorPrivate){0};
}

static void lut_error_private_copy(const LutErrorPrivate *from, LutErrorPrivate *to)
{
    *to = (LutErrorPrivate){from->remedy, g_strdup(from->subject)};
}

static void lut_error_private_clear(LutErrorPrivate *own)
{
    g_free(own->subject);
}

G_DEFINE_EXTENDED_ERROR(LutError, lut_error)

LutRemedy lut_error_get_remedy(const GError *error)
{
    return error->domain == LUT_ERROR ? lut_error_get_private(error)->remedy : LUT_REMEDY_NONE;
}

const char *lut_error_get_subject(const GError *error)
{
    return error->domain == LUT_ERROR ? lut_error_get_private(error)->subject : NULL;
}

static void set_remedy(GError *error, LutRemedy remedy, const char *subject)
{
    LutErrorPrivate *own = lut_error_get_private(error);
    g_autofree char *old = own->subject;
    *own = (LutErrorPrivate){remedy, g_strdup(subject)};
}

bool lut_refuse(GError **error, LutError code, LutRemedy remedy, const char *subject, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    GError *refusal = g_error_new_valist(LUT_ERROR, (gint)code, format, arguments);
    va_end(arguments);
    set_remedy(refusal, remedy, subject);
    g_propagate_error(error, refusal);
    return false;
}

void lut_error_inherit_remedy(GError **error, const GError *cause)
{
    if (error != NULL && *error != NULL && (*error)->domain == LUT_ERROR)
        set_remedy(*error, lut_error_get_remedy(cause), lut_error_get_subject(cause));
}

G_GNUC_PRINTF(3, 0) static LutNote *make_note(LutRemedy remedy, const char *subject, const char *format, va_list values)
{
    LutNote *note = g_new(LutNote, 1);
    *note = (LutNote){g_strdup_vprintf(format, values), remedy, g_strdup(subject)};
    return note;
}

LutNote *lut_note_new(LutRemedy remedy, const char *subject, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    LutNote *note = make_note(remedy, subject, format, arguments);
    va_end(arguments);
    return note;
}

void lut_note_free(LutNote *note)
{
    if (note == NULL)
        return;
    g_free(note->text);
    g_free(note->subject);
    g_free(note);
}

GPtrArray *lut_notes_new(void)
{
    return g_ptr_array_new_with_free_func((GDestroyNotify)lut_note_free);
}

void lut_notes_add(GPtrArray *notes, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_ptr_array_add(notes, make_note(LUT_REMEDY_NONE, NULL, format, arguments));
    va_end(arguments);
}

char *lut_remedy_join(const char *facts, const char *sentence)
{
    if (sentence == NULL)
        return g_strdup(facts);
    const bool is_closed = g_str_has_suffix(facts, ".") || g_str_has_suffix(facts, "?");
    return g_strconcat(facts, strchr(facts, '\n') != NULL ? "\n" : is_closed ? " " : ". ", sentence, NULL);
}
