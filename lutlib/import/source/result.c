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

static bool has_name(const Place *place)
{
    while (place != NULL && place->is_element)
        place = place->outer;
    return place != NULL && place->name.length > 0;
}

static char *scope_of(const Reader *reader, const Place *place)
{
    while (place != NULL && place->is_element)
        place = place->outer;
    char *outer = place != NULL ? name_of(place->outer) : NULL;
    return outer != NULL ? outer : copy_name(reader->scopes[reader->depth].name);
}

static GBytes *outline_of(const Value *list)
{
    const GArray *script = list->script != NULL ? list->script->script : NULL;
    if (list->elements < LUT_SHORTEST_TABLE || list->elements > LUT_LONGEST_SCRIPT || list->bytes == NULL)
        return NULL;
    if (script == NULL)
        return g_bytes_new(list->bytes->data, list->bytes->len);
    GByteArray *outline = g_byte_array_new();
    for (guint i = 0; i < script->len; i++) {
        const LutSent *sent = &g_array_index(script, LutSent, i);
        size_t length = 0;
        const uint8_t *data = g_bytes_get_data(sent->data, &length);
        const uint8_t head[] = {sent->command, (uint8_t)MIN(length, UINT8_MAX)};
        g_byte_array_append(g_byte_array_append(outline, head, sizeof head), data, head[1]);
    }
    return g_byte_array_free_to_bytes(outline);
}

void source_store(Value *list, LutArray *array)
{
    g_clear_pointer(&array->bytes, g_bytes_unref);
    g_clear_pointer(&array->problem, g_free);
    g_clear_pointer(&array->outline, g_bytes_unref);
    array->outline = list->problem != NULL ? outline_of(list) : NULL;
    array->is_cut_off = list->problem != NULL && list->is_cut_off;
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

/* A font may have an array for each glyph, and keeping them all would take many times the file's size. Whatever is
 * built from one that is not kept gets a problem which says so. */
static void discard_short(Reader *reader, Value *value)
{
    const uint32_t line = value->line;
    if (reader->surplus == NULL) {
        reader->surplus = lut_array_new(NULL, line);
        reader->surplus->problem =
            g_strdup_printf("%s:%u: the file passes the limit of %d short arrays here, and later "
                            "ones are not kept",
                            reader->label, line, MAX_SHORT_ARRAYS);
        g_ptr_array_add(reader->arrays, reader->surplus);
    }
    source_clear(value);
    *value = (Value){.kind = VALUE_LIST, .use = USE_WHOLE, .array = reader->surplus, .line = line};
}

void source_emit(Reader *reader, const Place *place, Value *value)
{
    if (!is_new_array(reader, value))
        return;
    if (place != NULL && place->shape.rank > 0)
        source_fit(reader, value, &place->shape.sizes[0]);
    const bool is_cut = value->problem != NULL && (value->is_cut_off || reader->in.token.kind == TOKEN_END);
    if (!has_name(place) && !is_cut && value->elements < (value->problem != NULL ? MIN_NAMELESS_PROBLEM : 1))
        return;
    const bool is_short = value->elements < LUT_SHORTEST_TABLE && !is_cut;
    /* What is built from a discarded array has no known length, and stays for its problem to be told. */
    const bool is_unknown = reader->surplus != NULL && g_strcmp0(value->problem, reader->surplus->problem) == 0;
    if (is_short && !is_unknown && ++reader->short_arrays > MAX_SHORT_ARRAYS) {
        discard_short(reader, value);
        return;
    }
    reader->has_reported_end |= value->problem != NULL && reader->in.token.kind == TOKEN_UNCLOSED;
    reader->has_problems |= value->problem != NULL;

    LutArray *array = lut_array_new(NULL, place != NULL && place->line != 0 ? place->line : value->line);
    array->name = name_of(place);
    array->scope = scope_of(reader, place);
    array->is_wide = place != NULL && place->shape.is_wide;
    const char *const keys[] = {value->start, place != NULL && !place->is_element ? place->name.text : NULL};
    for (size_t i = 0; reader->tape.tokens != NULL && reader->tape.tokens->len < MAX_TAPE && i < G_N_ELEMENTS(keys);
         i++)
        if (keys[i] != NULL && reader->in.is_recorded)
            g_hash_table_insert(reader->tape.arrays, (void *)keys[i], array);
    source_store(value, array);
    g_ptr_array_add(reader->arrays, array);
}

void source_report_unclosed(Reader *reader)
{
    const Token *token = &reader->in.token;
    if (token->kind != TOKEN_UNCLOSED || reader->has_reported_end)
        return;
    Value value = source_list(token->line);
    value.is_cut_off = true;
    source_spoil(reader, &value, token_fault(token, token->cause));
    LutArray *array = lut_array_new(NULL, token->line);
    source_store(&value, array);
    g_ptr_array_add(reader->arrays, array);
    reader->has_reported_end = true;
}
