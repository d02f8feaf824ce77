/* Numbers and lists, and what can be done to a list. */
#include "base/text.h"
#include "import/source/reader.h"

enum {
    MAX_QUOTED = 60
};

Value source_number(int64_t number, uint32_t line)
{
    return (Value){.kind = VALUE_NUMBER, .number = number, .line = line};
}

Value source_unknown(const Token *token, const char *cause)
{
    return (Value){.kind = VALUE_UNKNOWN, .fault = token_fault(token, cause), .line = token->line};
}

Value source_list(uint32_t line)
{
    return (Value){.kind = VALUE_LIST, .bytes = g_byte_array_new(), .line = line};
}

void source_clear(Value *value)
{
    g_clear_pointer(&value->bytes, g_byte_array_unref);
    g_clear_pointer(&value->script, lut_array_free);
    g_clear_pointer(&value->problem, g_free);
}

bool source_has_bytes(const Value *value)
{
    return value->kind == VALUE_LIST || value->kind == VALUE_TEXT;
}

void source_complain(Reader *reader, Value *list, uint32_t line, const char *format, ...)
{
    if (list->problem != NULL)
        return;
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *cause = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    list->problem = g_strdup_printf("%s:%u: %s", reader->label, line, cause);
}

void source_spoil(Reader *reader, Value *value, Fault fault)
{
    value->use = USE_NONE;
    if (value->kind == VALUE_NUMBER) {
        value->kind = VALUE_UNKNOWN;
        value->fault = fault;
    }
    if (!source_has_bytes(value) || value->problem != NULL)
        return;
    source_own(reader, value);
    if (fault.cause == NULL || fault.length == 0) {
        value->is_cut_off = true;
        source_complain(reader, value, fault.line, "the file ends inside this array; it may have been cut off");
        return;
    }
    g_autofree char *text = g_strndup(fault.text, MIN(fault.length, MAX_QUOTED));
    text[strcspn(text, "\r\n")] = '\0';
    g_autofree char *quoted = lut_text_printable(text);
    source_complain(reader, value, fault.line, "\"%s%s\" %s", quoted, strlen(text) < fault.length ? "..." : "",
                    fault.cause);
}

/* Whether the list may grow to `count` elements by bytes that are not written out in the file. */
static bool may_grow(Reader *reader, Value *list, uint64_t count)
{
    if (count > MAX_ARRAY_SIZE)
        source_complain(reader, list, list->line, "the array is larger than the limit of %d elements", MAX_ARRAY_SIZE);
    else if (reader->made_bytes + (count - list->bytes->len) > MAX_MADE_BYTES && list->problem == NULL)
        source_complain(reader, list, list->line,
                        "filling, repeating and copying the file's arrays passes the limit of %d bytes",
                        MAX_MADE_BYTES);
    list->elements = (size_t)MIN(count, SIZE_MAX / 2);
    if (list->problem != NULL)
        return false;
    reader->made_bytes += count - list->bytes->len;
    return true;
}

void source_own(Reader *reader, Value *list)
{
    if (list->bytes != NULL)
        return;
    const LutArray *array = list->array;
    list->bytes = g_byte_array_new();
    list->use = USE_NONE;
    list->is_wide = array->is_wide;
    list->problem = g_strdup(array->problem);
    if (array->script != NULL)
        source_complain(reader, list, list->line, "a script cannot be part of another array");
    if (may_grow(reader, list, array->elements))
        g_byte_array_append(list->bytes, g_bytes_get_data(array->bytes, NULL), (guint)array->elements);
}

void source_append(Reader *reader, Value *list, const Value *element)
{
    list->elements++;
    if (element->kind != VALUE_NUMBER) {
        list->is_wide |= element->is_wide;
        if (element->kind == VALUE_UNKNOWN)
            source_spoil(reader, list, element->fault);
        else
            source_complain(reader, list, element->line, "an element is not a number");
    } else if (element->number < 0 || element->number > UINT8_MAX) {
        if (element->number < 0)
            source_complain(reader, list, element->line,
                            "the value %" G_GINT64_FORMAT " is negative; a byte is 0 to 255", element->number);
        else
            source_complain(reader, list, element->line,
                            "the value %" G_GINT64_FORMAT " (0x%" G_GINT64_MODIFIER "X) is above 255", element->number,
                            (guint64)element->number);
    } else if (list->elements > MAX_ARRAY_SIZE) {
        may_grow(reader, list, list->elements);
    }
    const bool is_byte = element->kind == VALUE_NUMBER && element->number >= 0 && element->number <= UINT8_MAX;
    const uint8_t byte = is_byte ? (uint8_t)element->number : LUT_UNREAD;
    if (list->problem == NULL || list->elements <= LUT_LONGEST_SCRIPT)
        g_byte_array_append(list->bytes, &byte, 1);
}

void source_join(Reader *reader, Value *list, Value *tail)
{
    source_own(reader, list);
    source_own(reader, tail);
    if (list->problem == NULL)
        list->problem = g_steal_pointer(&tail->problem);
    list->is_wide |= tail->is_wide;
    list->has_codes |= tail->has_codes;
    list->is_cut_off |= tail->is_cut_off;
    if (may_grow(reader, list, (uint64_t)list->elements + tail->elements))
        g_byte_array_append(list->bytes, tail->bytes->data, tail->bytes->len);
    source_clear(tail);
}

void source_repeat(Reader *reader, Value *list, int64_t times)
{
    source_own(reader, list);
    const guint length = list->bytes->len;
    uint64_t count = 0;
    if (times < 0) {
        source_complain(reader, list, list->line, "a list is repeated %" G_GINT64_FORMAT " times", times);
    } else if (times == 0 || list->elements == 0) {
        g_byte_array_set_size(list->bytes, 0);
        list->elements = 0;
    } else if (may_grow(reader, list, __builtin_mul_overflow(list->elements, times, &count) ? UINT64_MAX : count)) {
        g_byte_array_set_size(list->bytes, (guint)count);
        for (size_t done = length; done < count; done *= 2)
            memcpy(list->bytes->data + done, list->bytes->data, MIN(done, count - done));
    }
}

void source_fill(Reader *reader, Value *list, int64_t count)
{
    const guint length = list->bytes->len;
    if (count <= (int64_t)list->elements || !may_grow(reader, list, (uint64_t)count))
        return;
    g_byte_array_set_size(list->bytes, (guint)count);
    memset(list->bytes->data + length, 0, (size_t)count - length);
}

void source_fit(Reader *reader, Value *list, const Size *size)
{
    if (!source_has_bytes(list) || list->bytes == NULL || list->script != NULL)
        return;
    if (size->fault.cause != NULL) {
        if (list->problem != NULL)
            return;
        source_spoil(reader, list, size->fault);
        g_autofree char *start = list->problem;
        list->problem =
            g_strdup_printf("%s, so the array's size is not known (elements written: %zu)", start, list->elements);
    } else if (size->count < 0) {
        return;
    } else if ((int64_t)list->elements > size->count ||
               (reader->language == LANGUAGE_RUST && (int64_t)list->elements != size->count)) {
        source_complain(reader, list, list->line,
                        "the array is declared with %" G_GINT64_FORMAT " elements but has %zu", size->count,
                        list->elements);
    } else {
        source_fill(reader, list, size->count);
    }
}
