#include "import/array.h"

LutArray *lut_array_new(const char *name, uint32_t line)
{
    LutArray *array = g_new0(LutArray, 1);
    array->name = name != NULL ? g_utf8_make_valid(name, -1) : NULL;
    array->line = line;
    return array;
}

void lut_array_free(LutArray *array)
{
    if (array == NULL)
        return;
    g_free(array->name);
    g_free(array->scope);
    g_free(array->problem);
    g_bytes_unref(array->bytes);
    g_bytes_unref(array->outline);
    g_clear_pointer(&array->script, g_array_unref);
    g_clear_pointer(&array->properties, g_array_unref);
    g_free(array);
}

static void clear_sent(void *data)
{
    LutSent *sent = data;
    g_bytes_unref(sent->data);
    g_bytes_unref(sent->origins);
}

GArray *lut_sent_list_new(void)
{
    GArray *list = g_array_new(FALSE, FALSE, sizeof(LutSent));
    g_array_set_clear_func(list, clear_sent);
    return list;
}

LutSent *lut_sent_append(GArray *list, const LutSent *sent)
{
    g_array_append_vals(list, sent, 1);
    LutSent *copy = &g_array_index(list, LutSent, list->len - 1);
    copy->data = sent->data != NULL ? g_bytes_ref(sent->data) : NULL;
    copy->origins = sent->origins != NULL ? g_bytes_ref(sent->origins) : NULL;
    if (sent->data != NULL)
        copy->length = MAX(sent->length, (uint32_t)g_bytes_get_size(sent->data));
    return copy;
}

GBytes *lut_origins_new(const LutArray *array, uint32_t first, size_t count)
{
    count = MIN(count, LUT_LONGEST_SCRIPT);
    LutOrigin *origins = g_new(LutOrigin, count);
    for (uint32_t i = 0; i < count; i++)
        origins[i] = (LutOrigin){array, first + i, array->line};
    return g_bytes_new_take(origins, count * sizeof *origins);
}

LutSent *lut_array_add_sent(LutArray *array, uint8_t command, GBytes *data, uint32_t line)
{
    if (array->script == NULL)
        array->script = lut_sent_list_new();
    LutSent *sent = lut_sent_append(array->script, &(LutSent){.command = command, .line = line});
    sent->data = data;
    return sent;
}

static void clear_property(void *data)
{
    LutProperty *property = data;
    g_free(property->name);
    g_bytes_unref(property->data);
}

void lut_array_add_property(LutArray *array, const char *name, GBytes *data)
{
    if (array->properties == NULL) {
        array->properties = g_array_new(FALSE, FALSE, sizeof(LutProperty));
        g_array_set_clear_func(array->properties, clear_property);
    }
    const LutProperty property = {g_strdup(name), data};
    g_array_append_val(array->properties, property);
}

static int compare_lines(gconstpointer one, gconstpointer other)
{
    const LutArray *a = *(LutArray *const *)one, *b = *(LutArray *const *)other;
    return (a->line > b->line) - (a->line < b->line);
}

void lut_arrays_sort(GPtrArray *arrays)
{
    g_ptr_array_sort(arrays, compare_lines);
}
