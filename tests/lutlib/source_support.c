#include "source_support.h"

#include "import/array.h"

static void append_hex(GString *out, GBytes *bytes)
{
    g_autofree char *hex = lut_hex_format(g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes), "");
    g_string_append(out, hex);
}

static void append_array(GString *out, const LutArray *array)
{
    if (array->scope != NULL)
        g_string_append_printf(out, "%s/", array->scope);
    g_string_append_printf(out, "%s=", array->name != NULL ? array->name : "");
    if (array->bytes != NULL)
        append_hex(out, array->bytes);
    if (array->problem != NULL)
        g_string_append_printf(out, "!%s", array->problem);
    for (guint i = 0; array->script != NULL && i < array->script->len; i++) {
        const LutSent *sent = &g_array_index(array->script, LutSent, i);
        g_string_append_printf(out, " %02X:", sent->command);
        append_hex(out, sent->data);
    }
    for (guint i = 0; array->properties != NULL && i < array->properties->len; i++) {
        const LutProperty *property = &g_array_index(array->properties, LutProperty, i);
        g_string_append_printf(out, " %s:", property->name);
        append_hex(out, property->data);
    }
    g_string_append(out, array->is_wide ? " wide\n" : "\n");
}

const char *describe(const char *label, const char *text)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(GBytes) bytes = g_bytes_new_static(text, strlen(text));
    g_autoptr(GPtrArray) arrays = lut_source_read(bytes, label, &error);
    g_autoptr(GString) out = g_string_new(arrays == NULL ? error->message : "");
    for (guint i = 0; arrays != NULL && i < arrays->len; i++)
        append_array(out, arrays->pdata[i]);
    return g_intern_string(out->str);
}

static void append_sent(GString *out, const LutSent *sent)
{
    const LutOrigin *first = sent->origins != NULL ? g_bytes_get_data(sent->origins, NULL) : NULL;
    if (sent->played != NULL || first == NULL || g_bytes_get_size(sent->origins) == 0 || first->array == NULL)
        return;
    g_string_append_printf(out, "%s[%u] >%02X/%u\n", first->array->name, first->index, sent->command, sent->length);
}

const char *describe_sends(const char *label, const char *text)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(GBytes) bytes = g_bytes_new_static(text, strlen(text));
    g_autoptr(GPtrArray) functions = g_ptr_array_new_with_free_func((GDestroyNotify)lut_array_free);
    LutFollowed followed = {.functions = functions};
    g_autoptr(GPtrArray) arrays = lut_source_follow(bytes, label, &followed, &error);
    assert_ok(arrays != NULL, error);
    cr_assert_not(followed.is_cut_short);
    g_autoptr(GString) out = g_string_new(NULL);
    for (guint i = 0; i < functions->len; i++) {
        const GArray *script = ((const LutArray *)functions->pdata[i])->script;
        for (guint k = 0; k < script->len; k++)
            append_sent(out, &g_array_index(script, LutSent, k));
    }
    return g_intern_string(out->str);
}
