/* From a value and its place to a LutArray. */
#include "import/source/reader.h"

/* Code is full of short nameless lists of variables, which are nobody's table. */
enum {
    MIN_NAMELESS_PROBLEM = 6,
    MAX_NAME = 200
};

static char *copy_name(Name name)
{
    return name.length > 0 ? g_utf8_make_valid(name.text, MIN(name.length, MAX_NAME)) : NULL;
}

static char *name_of(const Place *place)
{
    if (place == NULL || !place->is_element)
        return place != NULL ? copy_name(place->name) : NULL;
    g_autofree char *outer = name_of(place->outer);
    return outer != NULL ? g_strdup_printf("%s[%zu]", outer, place->index) : NULL;
}

static char *scope_of(const Reader *reader, const Place *place)
{
    while (place != NULL && place->is_element)
        place = place->outer;
    char *outer = place != NULL ? name_of(place->outer) : NULL;
    return outer != NULL ? outer : copy_name(reader->scopes[reader->depth].name);
}

void source_store(Value *list, LutArray *array)
{
    g_clear_pointer(&array->bytes, g_bytes_unref);
    g_clear_pointer(&array->problem, g_free);
    array->elements = list->elements;
    array->is_wide |= list->is_wide;
    if (list->problem != NULL)
        array->problem = g_steal_pointer(&list->problem);
    else if (list->script != NULL)
        array->script = g_steal_pointer(&list->script->script);
    else
        array->bytes = g_bytes_new(list->bytes->data, list->bytes->len);
    source_clear(list);
    *list = (Value){.kind = VALUE_LIST, .use = USE_WHOLE, .array = array, .line = list->line};
}

static bool is_new_array(const Reader *reader, const Value *value)
{
    if (value->bytes == NULL)
        return false;
    return value->kind == VALUE_LIST || (value->has_codes && reader->language != LANGUAGE_PYTHON);
}

void source_emit(Reader *reader, const Place *place, Value *value)
{
    if (!is_new_array(reader, value))
        return;
    if (place != NULL && place->shape.rank > 0)
        source_fit(reader, value, &place->shape.sizes[0]);
    char *name = name_of(place);
    const bool is_cut = reader->in.token.kind == TOKEN_END && value->problem != NULL;
    if (name == NULL && !is_cut && value->elements < (value->problem != NULL ? MIN_NAMELESS_PROBLEM : 1))
        return;
    reader->has_reported_end |= value->problem != NULL && reader->in.token.kind == TOKEN_UNCLOSED;
    reader->has_problems |= value->problem != NULL;

    LutArray *array = lut_array_new(NULL, place != NULL && place->line != 0 ? place->line : value->line);
    array->name = name;
    array->scope = scope_of(reader, place);
    array->is_wide = place != NULL && place->shape.is_wide;
    source_store(value, array);
    g_ptr_array_add(reader->arrays, array);
}

void source_report_unclosed(Reader *reader)
{
    const Token *token = &reader->in.token;
    if (token->kind != TOKEN_UNCLOSED || reader->has_reported_end)
        return;
    Value value = source_list(token->line);
    source_spoil(reader, &value, token_fault(token, token->cause));
    LutArray *array = lut_array_new(NULL, token->line);
    source_store(&value, array);
    g_ptr_array_add(reader->arrays, array);
    reader->has_reported_end = true;
}
