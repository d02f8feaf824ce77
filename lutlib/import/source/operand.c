/* Literals, names and what may follow them: members, subscripts and calls. */
#include "import/source/reader.h"

bool source_starts_operand(const Reader *reader)
{
    const Token *token = &reader->in.token;
    return token->kind == TOKEN_NAME || token->kind == TOKEN_NUMBER || token->kind == TOKEN_STRING ||
           token_opens(token);
}

static Value read_strings(Reader *reader)
{
    Value value = source_list(reader->in.token.line);
    value.kind = VALUE_TEXT;
    value.start = reader->in.token.text;
    const bool joins = reader->language == LANGUAGE_PYTHON || reader->language == LANGUAGE_C;
    bool has_text = false;
    do {
        const Token *token = &reader->in.token;
        const StringForm form = source_decode_string(token, reader->language, value.bytes);
        value.has_codes |= form.has_codes;
        has_text |= !form.is_bytes;
        if (form.is_bytes)
            value.kind = VALUE_LIST;
        if (form.cause != NULL || (has_text && value.kind == VALUE_LIST))
            source_spoil(reader, &value, token_fault(token, form.cause != NULL ? form.cause : "joins text to bytes"));
        source_advance(reader);
    } while (joins && reader->in.token.kind == TOKEN_STRING && !source_at_line_end(reader));
    value.elements = value.bytes->len;
    return value;
}

static Value read_parentheses(Reader *reader)
{
    const Token opener = reader->in.token;
    source_advance(reader);
    const Token *token = &reader->in.token;
    if (reader->language == LANGUAGE_C && reader->in.next.kind != '(' &&
        (source_type_bits(token) != 0 || TOKEN_IN(token, "const", "unsigned", "signed")))
        return source_read_cast(reader);

    const bool is_python = reader->language == LANGUAGE_PYTHON;
    Value value;
    reader->brackets++;
    if (is_python && (token->kind == ')' || token->kind == '*')) {
        value = source_read_elements(reader, &opener, NULL);
    } else {
        value = source_evaluate(reader);
        source_finish(reader, &value);
        const Token comma = *token;
        if (comma.kind == ',') {
            value = source_read_elements(reader, &opener, &value);
            if (reader->language == LANGUAGE_C)
                source_spoil(reader, &value, token_fault(&comma, "is not understood inside parentheses"));
        }
    }
    reader->brackets--;
    source_close_bracket(reader, &opener, &value);
    return value;
}

static bool at_member(const Reader *reader)
{
    const uint16_t kind = reader->in.token.kind;
    return (kind == '.' || kind == PAIR(':', ':') || (kind == PAIR('-', '>') && reader->language == LANGUAGE_C)) &&
           reader->in.next.kind == TOKEN_NAME;
}

/* The names in a function's heading hide constants of the same name. */
static void note_parameter(Reader *reader)
{
    const uint16_t before = reader->in.previous.kind;
    if (reader->brackets == 1 && reader->parameter_count < MAX_PARAMETERS && before != '=' && before != '[')
        reader->parameters[reader->parameter_count++] = token_name(&reader->in.token);
}

static Value read_typed(Reader *reader, const Token *name)
{
    Shape shape = {0};
    int32_t bits = source_type_bits(name);
    if (reader->in.token.kind == '<')
        bits = source_read_template(reader, &shape);
    else
        source_recall_size(reader, token_name(name), &shape);
    if (reader->in.token.kind == '{' && (bits == 0 || !token_is(name, "uint8_t")))
        return source_read_typed_list(reader, &shape);
    Value value = source_unary(reader);
    if (!source_has_bytes(&value) || !TOKEN_IN(name, "to_array", "reinterpret_cast", "const_cast"))
        source_cast(reader, &value, name, bits);
    return value;
}

static Value read_name(Reader *reader)
{
    const Token *token = &reader->in.token;
    Token name = *token, owner = {0};
    note_parameter(reader);
    source_advance(reader);
    while (at_member(reader)) {
        const Symbol *symbol = source_symbol(reader, token_name(&name));
        if (symbol != NULL && symbol->array != NULL)
            break;
        owner = name;
        name = reader->in.next;
        source_advance(reader);
        source_advance(reader);
    }

    const Language language = reader->language;
    if (language == LANGUAGE_RUST && token->kind == '!' && token_opens(&reader->in.next)) {
        source_advance(reader);
        return token_is(&name, "vec") ? source_read_list(reader) : source_read_call(reader, &name);
    }
    if (language == LANGUAGE_GO && token->kind == '[' && token_is(&name, "map")) {
        source_skip_brackets(reader);
        Shape shape = {.sizes = {{.count = -1}}, .rank = 1};
        return source_read_go_type(reader, &shape);
    }
    if (token->kind == '(' && !source_at_line_end(reader))
        return source_is_kin(reader) ? source_read_kin_call(reader, &name) : source_read_call(reader, &name);
    if (language == LANGUAGE_C && token->kind == '<' &&
        TOKEN_IN(&name, "static_cast", "reinterpret_cast", "const_cast", "array", "vector", "to_array"))
        return read_typed(reader, &name);
    if (token->kind == '{' && language != LANGUAGE_PYTHON && !source_at_line_end(reader) &&
        !(reader->is_in_header && reader->brackets == 0))
        return read_typed(reader, &name);
    return source_look_up(reader, &name, owner.kind == TOKEN_NAME ? &owner : NULL);
}

static Value read_primary(Reader *reader)
{
    Value made;
    if (source_is_kin(reader) && source_read_new(reader, &made))
        return made;
    const Token token = reader->in.token;
    Shape shape = {0};
    switch (token.kind) {
    case TOKEN_NAME:
        return read_name(reader);
    case TOKEN_STRING:
        return read_strings(reader);
    case '(':
        return read_parentheses(reader);
    case '[':
        return reader->language == LANGUAGE_GO ? source_read_go_type(reader, &shape) : source_read_list(reader);
    case '{':
        return source_read_list(reader);
    case TOKEN_NUMBER:
        source_advance(reader);
        return source_number(token.number, token.line);
    case TOKEN_FRACTION:
        source_advance(reader);
        return (Value){.fault = token_fault(&token, "is not a whole number"), .line = token.line, .is_wide = true};
    case TOKEN_BAD:
        source_advance(reader);
        return source_unknown(&token, token.cause);
    case TOKEN_UNCLOSED:
        return source_unknown(&token, token.cause);
    default:
        return source_unknown(&token, "stands where a value should be");
    }
}

/* An expression that the reader does not follow. One made from bytes that are written here, or that Python makes from
 * an earlier array, is an array with a problem. */
static void give_up(Reader *reader, Value *value, Fault fault, Use use, bool is_array)
{
    const Value before = *value;
    if (value->bytes != NULL || (value->kind == VALUE_LIST && is_array && reader->language != LANGUAGE_C)) {
        if (value->bytes == NULL) {
            value->bytes = g_byte_array_new();
            value->elements = value->array->elements;
        }
        source_spoil(reader, value, fault);
    } else if (value->kind != VALUE_UNKNOWN) {
        value->kind = VALUE_UNKNOWN;
        value->fault = fault;
    }
    value->use = before.use == USE_WHOLE ? use : USE_NONE;
}

static void take_element(Reader *reader, Value *list, int64_t index)
{
    const uint8_t *data = NULL;
    size_t length = 0;
    if (list->kind == VALUE_LIST && list->bytes == NULL && list->array->bytes != NULL)
        data = g_bytes_get_data(list->array->bytes, &length);
    if (data != NULL && index >= 0 && (size_t)index < length) {
        list->kind = VALUE_NUMBER;
        list->number = data[index];
        list->use = USE_PART;
    } else {
        give_up(reader, list, token_fault(&reader->in.previous, "ends a subscript that is not understood"), USE_PART,
                false);
    }
}

static void read_subscript(Reader *reader, Value *value)
{
    const Token opener = reader->in.token;
    const Token *token = &reader->in.token;
    source_advance(reader);
    reader->brackets++;
    const uint16_t range = reader->language == LANGUAGE_RUST ? PAIR('.', '.') : ':';
    Value low = token->kind == range ? source_number(0, opener.line) : source_evaluate_at(reader, NULL);
    const bool is_slice = source_accept(reader, range);
    const bool is_open = is_slice && token->kind == ']';
    Value high = is_slice && !is_open ? source_evaluate_at(reader, NULL) : low;
    const bool is_plain = token->kind == ']';
    Value rest = {0};
    do
        source_finish(reader, &rest);
    while (source_accept(reader, ','));
    reader->brackets--;
    source_close_bracket(reader, &opener, value);

    const bool from_start = is_plain && is_slice && low.kind == VALUE_NUMBER && low.number == 0;
    if (is_plain && !is_slice && low.kind == VALUE_NUMBER) {
        take_element(reader, value, low.number);
    } else if (!from_start || !is_open) {
        give_up(reader, value, token_fault(&opener, "starts a slice or subscript, which is not understood"), USE_PART,
                is_slice);
    }
    if (is_slice && !is_open)
        source_clear(&high);
    source_clear(&low);
    source_clear(&rest);
}

static void read_member(Reader *reader, Value *value)
{
    source_advance(reader);
    const Token name = reader->in.token;
    source_advance(reader);
    const bool is_call = reader->in.token.kind == '(' && !source_at_line_end(reader);
    if (is_call) {
        Value result = source_read_call(reader, &name);
        source_clear(&result);
    }
    if (is_call && TOKEN_IN(&name, "to_vec", "as_slice", "as_ref", "clone", "copy", "data", "iter"))
        return;
    if (value->kind == VALUE_LIST && value->bytes == NULL && TOKEN_IN(&name, "len", "size")) {
        *value = value->array->bytes != NULL ? source_number((int64_t)value->array->elements, name.line)
                                             : source_unknown(&name, "is not known");
        return;
    }
    const bool changes = TOKEN_IN(&name, "append", "extend", "insert", "pop", "remove", "reverse", "sort", "clear");
    give_up(reader, value, token_fault(&name, "is a method or member, which is not understood"),
            changes ? USE_CHANGED : USE_NONE, is_call && reader->place != NULL);
}

Value source_operand(Reader *reader)
{
    Value value = read_primary(reader);
    const Token *token = &reader->in.token;
    while (!source_at_line_end(reader)) {
        if (token->kind == '[') {
            read_subscript(reader, &value);
        } else if (at_member(reader)) {
            read_member(reader, &value);
        } else if (token->kind == '?' && reader->language == LANGUAGE_RUST) {
            source_advance(reader);
        } else {
            break;
        }
    }
    return value;
}
