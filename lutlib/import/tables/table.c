#include "import/tables/search.h"

#include "base/file.h"

LutTable *lut_table_new(const LutSearch *search, const LutArray *array)
{
    LutTable *table = g_new(LutTable, 1);
    *table = (LutTable){
        .path = g_ref_string_acquire((char *)search->path),
        .name = g_strdup(array->name),
        .scope = g_strdup(array->scope),
        .line = array->line,
        .from_text = search->from_text,
        .command = LUT_NO_COMMAND,
        .guess = LUT_NO_COMMAND,
        .start = {NULL, LUT_NO_PLACE, array->line},
    };
    return table;
}

void lut_table_free(LutTable *table)
{
    if (table == NULL)
        return;
    g_ref_string_release(table->path);
    g_free(table->name);
    g_free(table->scope);
    g_free(table->problem);
    g_bytes_unref(table->bytes);
    g_bytes_unref(table->behind);
    g_bytes_unref(table->origins);
    if (table->as != NULL) {
        g_free(table->as->reason);
        g_ptr_array_unref(table->as->rivals);
        g_free(table->as);
    }
    g_clear_pointer(&table->remarks, g_ptr_array_unref);
    g_clear_pointer(&table->registers, g_array_unref);
    g_free(table);
}

void lut_table_remark(LutTable *table, const char *format, ...)
{
    if (table->remarks == NULL)
        table->remarks = g_ptr_array_new_with_free_func(g_free);
    va_list arguments;
    va_start(arguments, format);
    g_ptr_array_add(table->remarks, g_strdup_vprintf(format, arguments));
    va_end(arguments);
}

char *lut_table_describe_place(const LutTable *table)
{
    const char *label = lut_file_label(table->path);
    if (table->name != NULL)
        return g_strdup_printf("%s:%u: %s", label, table->line, table->name);
    return table->line > 0 ? g_strdup_printf("%s:%u", label, table->line) : g_strdup(label);
}

void lut_table_refuse(LutTable *table, const char *cause)
{
    g_autofree char *place = lut_table_describe_place(table);
    g_free(table->problem);
    table->problem = g_strconcat(place, ": ", cause, NULL);
    table->remedy = LUT_REMEDY_NONE;
}

bool lut_table_is_called(const char *name, const char *scope, const char *wanted)
{
    if (name == NULL)
        return g_strcmp0(scope, wanted) == 0;
    if (strcmp(name, wanted) == 0)
        return true;
    if (scope == NULL || !g_str_has_prefix(wanted, scope))
        return false;
    const char *rest = wanted + strlen(scope);
    return (rest[0] == '.' && strcmp(rest + 1, name) == 0) ||
           (g_str_has_prefix(rest, "::") && strcmp(rest + 2, name) == 0);
}

void lut_table_take_problem(LutTable *table, const LutArray *array)
{
    const char *name = table->name;
    table->problem = name != NULL ? g_strdup_printf("%s (in %s)", array->problem, name) : g_strdup(array->problem);
    table->remedy = array->remedy;
}

LutOrigin lut_table_origin(const LutTable *table, size_t index)
{
    LutOrigin origin = table->start;
    if (table->origins != NULL && index < g_bytes_get_size(table->origins) / sizeof origin)
        return ((const LutOrigin *)g_bytes_get_data(table->origins, NULL))[index];
    origin.index += origin.array != NULL ? (uint32_t)index : 0;
    return origin;
}

const LutTable *lut_candidate_find_faulty(const LutCandidate *candidate)
{
    for (guint i = 0; i < candidate->tables->len; i++) {
        const LutTable *table = candidate->tables->pdata[i];
        if (table->problem != NULL)
            return table;
    }
    return NULL;
}
