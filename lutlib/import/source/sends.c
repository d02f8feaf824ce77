/* Which command the code sends an array after. Only what is plain within one function counts. */
#include "import/source/reader.h"

typedef struct {
    Name name;
    uint8_t command;
    uint32_t length;
} Later;

static bool name_has(const Token *name, const char *part)
{
    const size_t length = strlen(part);
    for (size_t at = 0; at + length <= name->length; at++)
        if ((name->text[at] | 0x20) == *part && g_ascii_strncasecmp(name->text + at, part, length) == 0)
            return true;
    return false;
}

static void record(LutArray *array, uint8_t command, uint32_t length)
{
    array->sent_length = array->sent_to_count == 0 || array->sent_length == length ? length : 0;
    if (memchr(array->sent_to, command, array->sent_to_count) == NULL && array->sent_to_count < sizeof array->sent_to)
        array->sent_to[array->sent_to_count++] = command;
}

static bool is_byte(const Value *value)
{
    return value->kind == VALUE_NUMBER && value->use != USE_PART && value->number >= 0 && value->number <= UINT8_MAX;
}

static bool may_be_array(const Value *value)
{
    const bool is_from_start = value->use == USE_WHOLE || value->use == USE_EACH || value->use == USE_START;
    return is_from_start && value->kind != VALUE_NUMBER && (value->array != NULL || value->is_foreign);
}

static uint32_t as_length(int64_t number)
{
    return number > 0 && number <= MAX_ARRAY_SIZE ? (uint32_t)number : 0;
}

/* `count` is the argument after the data, if there is one. */
static void send_data(Reader *reader, const Value *data, const Value *count)
{
    Sends *sends = &reader->sends;
    uint32_t length = 0;
    if (data->use == USE_EACH && (!sends->has_loop || sends->starts_late || count != NULL))
        return;
    if (data->use == USE_EACH)
        length = sends->loop_length;
    else if (count != NULL)
        length = count->kind == VALUE_NUMBER ? as_length(count->number) : 0;
    else if (data->use == USE_START)
        length = as_length(data->number);
    else if (data->array != NULL && reader->language != LANGUAGE_C)
        length = as_length((int64_t)data->array->elements);

    if (data->array != NULL) {
        record(data->array, sends->command, length);
        return;
    }
    if (sends->later == NULL)
        sends->later = g_array_new(FALSE, FALSE, sizeof(Later));
    const Later later = {data->name, sends->command, length};
    g_array_append_val(sends->later, later);
}

/* The first data after a command. Later data does not start where the command's table does. */
static void note_data(Reader *reader, const Value *arguments, size_t count)
{
    Sends *sends = &reader->sends;
    if (!sends->has_command || sends->has_data || count == 0)
        return;
    sends->has_data = true;
    size_t i = 0;
    while (i + 1 < count &&
           (!may_be_array(&arguments[i]) || (arguments[i].array == NULL && may_be_array(&arguments[i + 1]))))
        i++;
    const Value *data = &arguments[i];
    if (sends->has_loop && sends->loop_over.use != USE_NONE && data->kind == VALUE_UNKNOWN && data->use == USE_WHOLE &&
        !data->is_foreign)
        data = &sends->loop_over;
    if (may_be_array(data))
        send_data(reader, data, i + 1 < count ? &arguments[i + 1] : NULL);
}

static void note_range(Sends *sends, const Value *arguments, size_t count)
{
    const Value *last = &arguments[count - 1];
    sends->starts_late = count > 2 || (count == 2 && (arguments[0].kind != VALUE_NUMBER || arguments[0].number != 0));
    sends->loop_length = last->kind == VALUE_NUMBER ? as_length(last->number) : 0;
}

void source_note_call(Reader *reader, const Token *name, const Value *arguments, size_t count)
{
    Sends *sends = &reader->sends;
    if (count == 0 || name_has(name, "digital") || name_has(name, "gpio"))
        return;
    if (token_is(name, "range")) {
        note_range(sends, arguments, count);
        return;
    }
    const bool says_command = name_has(name, "command") || name_has(name, "cmd") || name_has(name, "write_reg") ||
                              name_has(name, "writereg") || (name_has(name, "writecom") && !name_has(name, "data"));
    const bool says_data = name_has(name, "data");
    if (!says_command && !says_data && !name_has(name, "write") && !name_has(name, "send") &&
        !name_has(name, "transfer"))
        return;

    /* A device or a bus may come before the command. */
    const size_t at = count > 1 && arguments[0].kind == VALUE_UNKNOWN && arguments[0].array == NULL &&
                              is_byte(&arguments[1]) && (says_command || count > 2)
                          ? 1
                          : 0;
    const bool has_both = !says_data && at + 1 < count && is_byte(&arguments[at]) && may_be_array(&arguments[at + 1]);
    if (!says_command && !has_both) {
        note_data(reader, arguments, count);
        return;
    }
    sends->has_command = is_byte(&arguments[at]) && (!sends->is_alternative || at + 1 < count);
    sends->command = (uint8_t)arguments[at].number;
    sends->has_data = sends->is_alternative = false;
    sends->depth = reader->depth;
    sends->has_loop = false;
    note_data(reader, arguments + at + 1, count - at - 1);
}

void source_note_loop(Reader *reader)
{
    Sends *sends = &reader->sends;
    sends->has_loop = true;
    sends->starts_late = false;
    sends->loop_depth = reader->depth;
    sends->loop_length = 0;
    sends->loop_over = (Value){0};
}

void source_note_else(Reader *reader)
{
    Sends *sends = &reader->sends;
    sends->is_alternative =
        sends->has_command && !sends->has_data && sends->depth == reader->depth && reader->in.previous.kind == ';';
}

void source_note_scope(Reader *reader, bool is_function)
{
    Sends *sends = &reader->sends;
    sends->has_command &= !is_function && sends->depth <= reader->depth;
    sends->has_loop &= !is_function && sends->loop_depth < reader->depth;
    sends->is_alternative &= !is_function;
}

void source_resolve_sends(Reader *reader)
{
    g_autoptr(GArray) all = g_steal_pointer(&reader->sends.later);
    for (guint i = 0; all != NULL && i < all->len; i++) {
        const Later *later = &g_array_index(all, Later, i);
        const Symbol *symbol = source_symbol(reader, later->name);
        if (symbol != NULL && symbol->array != NULL && !symbol->is_ambiguous)
            record(symbol->array, later->command, later->length);
    }
}
