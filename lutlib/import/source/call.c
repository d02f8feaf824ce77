/* Calls: the few whose result is known, and the arrays among the arguments of the rest. */
#include "base/text.h"
#include "import/source/reader.h"

enum {
    MAX_ARGUMENTS = 6
};

typedef struct {
    Token name;
    Value arguments[MAX_ARGUMENTS];
    size_t count; /* may be more than are kept */
    bool is_builtin;
    Beside beside;
} Call;

static bool makes_bytes(const Token *name)
{
    return TOKEN_IN(name, "bytes", "bytearray", "list", "tuple", "memoryview", "array", "fromhex", "unhexlify");
}

static bool is_builtin(const Reader *reader, const Token *name)
{
    if (source_type_bits(name) != 0)
        return true;
    if (reader->language == LANGUAGE_PYTHON)
        return makes_bytes(name) || TOKEN_IN(name, "const", "len", "ord");
    return TOKEN_IN(name, "sizeof", "len", "pgm_read_byte", "pgm_read_byte_near");
}

/* `lut = reversed([...])` must not pass for its argument, but `Display([...])` merely holds it. */
static bool transforms(const Reader *reader, const Call *call)
{
    return reader->place != NULL && !reader->place->is_element && reader->language != LANGUAGE_C &&
           g_ascii_islower(call->name.text[0]) && !token_is(&call->name, "new");
}

static void read_argument(Reader *reader, Call *call)
{
    Place place = {0};
    const bool has_keyword = reader->in.token.kind == TOKEN_NAME &&
                             (reader->in.next.kind == '=' || (reader->in.next.kind == ':' && source_is_kin(reader)));
    if (has_keyword) {
        place = (Place){.outer = reader->place, .name = token_name(&reader->in.token), .line = reader->in.token.line};
        if (reader->brackets == 1 && reader->parameter_count < MAX_PARAMETERS)
            reader->parameters[reader->parameter_count++] = place.name;
        source_advance(reader);
        source_advance(reader);
    }
    Value value = source_evaluate_at(reader, has_keyword ? &place : call->is_builtin ? reader->place : NULL);
    source_finish(reader, &value);
    const bool is_derived = value.use != USE_NONE && value.bytes != NULL;
    if (is_derived && !call->is_builtin) {
        source_clear(&value);
        value.kind = VALUE_UNKNOWN;
    } else if (!call->is_builtin && (has_keyword || call->count > 0 || !transforms(reader, call))) {
        /* Where an array is given by its name, only the code that is called can tell what a number is for. */
        const bool is_written_here = value.bytes != NULL || value.kind == VALUE_NUMBER;
        source_emit(reader, &place, &value);
        if (is_written_here)
            source_beside_add(&call->beside, &value, has_keyword);
    }
    if (call->count < MAX_ARGUMENTS)
        call->arguments[call->count] = value;
    else
        source_clear(&value);
    call->count++;
}

static Value take(Value *argument)
{
    const Value value = *argument;
    *argument = (Value){0};
    return value;
}

static Value from_hex(Reader *reader, const Token *name, Value *text)
{
    Value value = source_list(name->line);
    g_autofree char *digits = g_strndup((const char *)text->bytes->data, text->bytes->len);
    const bool is_plain = digits != NULL && strlen(digits) == text->bytes->len && text->problem == NULL;
    g_autoptr(GBytes) bytes = is_plain ? lut_hex_parse(g_strdelimit(digits, "\t\n\r", ' ')) : NULL;
    value.elements = bytes != NULL ? g_bytes_get_size(bytes) : text->bytes->len / 2;
    if (bytes != NULL)
        g_byte_array_append(value.bytes, g_bytes_get_data(bytes, NULL), (guint)value.elements);
    else
        source_spoil(reader, &value, token_fault(name, "is given text that is not pairs of hex digits"));
    return value;
}

static Value make_bytes(Reader *reader, Call *call)
{
    const Token *name = &call->name;
    const bool is_typed = token_is(name, "array") && call->count == 2 && call->arguments[0].kind == VALUE_TEXT;
    Value *argument = &call->arguments[is_typed ? 1 : 0];
    const bool is_hex = TOKEN_IN(name, "fromhex", "unhexlify");
    const bool is_alone = call->count == 1 || is_typed;
    if (is_alone && is_hex && argument->bytes != NULL)
        return from_hex(reader, name, argument);
    if (is_alone && !is_hex && (argument->kind == VALUE_LIST || argument->kind == VALUE_GROUP))
        return take(argument);

    Value value = source_list(name->line);
    value.elements = argument->elements;
    if (is_alone && argument->kind == VALUE_NUMBER && argument->number >= 0 && TOKEN_IN(name, "bytes", "bytearray"))
        source_fill(reader, &value, argument->number);
    else if (call->count > 0)
        source_spoil(reader, &value,
                     argument->kind == VALUE_UNKNOWN && argument->fault.cause != NULL
                         ? argument->fault
                         : token_fault(name, "is given arguments that are not understood"));
    return value;
}

static Value apply_builtin(Reader *reader, Call *call)
{
    const Token *name = &call->name;
    Value *argument = &call->arguments[0];
    if (makes_bytes(name))
        return make_bytes(reader, call);
    if (call->count != 1)
        return source_unknown(name, "is given arguments that are not understood");
    if (TOKEN_IN(name, "len", "sizeof")) {
        const LutArray *array = argument->kind == VALUE_LIST && argument->bytes == NULL ? argument->array : NULL;
        if (array != NULL && array->bytes != NULL && !array->is_wide)
            return source_number((int64_t)array->elements, name->line);
        return source_unknown(name, "is given something whose size is not known");
    }
    if (token_is(name, "ord"))
        return argument->bytes != NULL && argument->bytes->len == 1
                   ? source_number(argument->bytes->data[0], name->line)
                   : source_unknown(name, "needs one character");
    Value value = take(argument);
    if (source_type_bits(name) != 0)
        source_cast(reader, &value, name, source_type_bits(name));
    return value;
}

static Value apply(Reader *reader, Call *call)
{
    if (call->is_builtin)
        return apply_builtin(reader, call);
    const char *cause = reader->language == LANGUAGE_C ? "is not a macro that this file defines"
                                                       : "is a call, whose result is not known";
    Value *first = &call->arguments[0];
    if (first->kind != VALUE_LIST || first->bytes == NULL)
        return source_unknown(&call->name, cause);
    source_spoil(reader, first, token_fault(&call->name, cause));
    return take(first);
}

Value source_read_call(Reader *reader, const Token *name)
{
    Call call = {.name = *name, .is_builtin = is_builtin(reader, name)};
    const Token opener = reader->in.token;
    source_advance(reader);
    reader->brackets++;
    while (!token_closes(&reader->in.token)) {
        read_argument(reader, &call);
        if (!source_accept(reader, ','))
            break;
    }
    reader->brackets--;
    Value value = apply(reader, &call);
    source_beside_end(&call.beside);
    source_close_bracket(reader, &opener, &value);
    for (size_t i = 0; i < MIN(call.count, MAX_ARGUMENTS); i++)
        source_clear(&call.arguments[i]);
    return value;
}
