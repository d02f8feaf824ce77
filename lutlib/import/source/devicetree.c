/* Devicetree: each byte string is an array, and the numbers of its node are its properties. */
#include "import/source/reader.h"

typedef struct {
    LutArray *holder; /* of the node's properties */
    GPtrArray *arrays;
} Node;

static bool ends_value(const Token *token)
{
    return token->kind == ';' || token->kind == '}' || token->kind == TOKEN_END || token->kind == TOKEN_UNCLOSED;
}

static void append_pairs(Reader *reader, Value *list, const Token *token)
{
    bool is_hex = token->length % 2 == 0;
    for (uint32_t i = 0; i < token->length; i++)
        is_hex &= g_ascii_isxdigit(token->text[i]);
    if (!is_hex) {
        list->elements++;
        source_spoil(reader, list, token_fault(token, "is not pairs of hex digits"));
        return;
    }
    for (uint32_t i = 0; i < token->length; i += 2) {
        const Value byte = source_number(
            g_ascii_xdigit_value(token->text[i]) * 16 + g_ascii_xdigit_value(token->text[i + 1]), token->line);
        source_append(reader, list, &byte);
    }
}

static void read_byte_string(Reader *reader, Value *list)
{
    const Token opener = reader->in.token;
    const Token *token = &reader->in.token;
    for (source_advance(reader); token->kind != ']' && !ends_value(token); source_advance(reader)) {
        if (token->kind == TOKEN_NAME && reader->in.next.kind == ':') /* a label */
            source_advance(reader);
        else
            append_pairs(reader, list, token);
    }
    source_close_bracket(reader, &opener, list);
}

/* A cell gives one byte. */
static void read_cells(Reader *reader, Value *list)
{
    const Token opener = reader->in.token;
    const Token *token = &reader->in.token;
    source_advance(reader);
    while (token->kind != '>' && !ends_value(token)) {
        Value cell = source_unknown(token, "is not a number");
        if (source_starts_operand(reader))
            cell = source_operand(reader);
        else
            source_advance(reader);
        source_append(reader, list, &cell);
        source_clear(&cell);
    }
    if (!source_accept(reader, '>'))
        source_spoil(reader, list, token_fault(&opener, "is not closed"));
}

/* Says whether the value is declared as bytes, and not as cells or text. */
static bool read_value(Reader *reader, Value *list)
{
    const Token *token = &reader->in.token;
    bool has_bytes = false, has_cells = false;
    do {
        bool is_narrow = false;
        if (token->kind == '/' && token_is(&reader->in.next, "bits")) {
            source_advance(reader);
            source_advance(reader);
            source_accept(reader, '/');
            is_narrow = token->kind == TOKEN_NUMBER && token->number == 8;
            source_accept(reader, TOKEN_NUMBER);
        }
        has_bytes |= is_narrow || token->kind == '[';
        has_cells |= !is_narrow && token->kind == '<';
        if (token->kind == '[')
            read_byte_string(reader, list);
        else if (token->kind == '<')
            read_cells(reader, list);
        else
            source_spoil(reader, list, token_fault(token, "is not a byte string"));
    } while (source_accept(reader, ','));
    if (has_bytes && has_cells)
        source_complain(reader, list, list->line, "the property mixes bytes with 32-bit cells");
    for (; !ends_value(token); source_advance(reader))
        source_spoil(reader, list, token_fault(token, "is not understood here"));
    return has_bytes;
}

static void read_property(Reader *reader, Node *node, Name name)
{
    const Token sign = reader->in.token;
    source_advance(reader);
    Value list = source_list(sign.line);
    const bool has_bytes = read_value(reader, &list);
    source_check_doubts(reader, &sign, &list);
    if (list.problem == NULL && name.length > 0) {
        g_autofree char *text = g_utf8_make_valid(name.text, name.length);
        lut_array_add_property(node->holder, text, g_bytes_new(list.bytes->data, list.bytes->len));
    }
    const Place place = {.name = name, .line = sign.line};
    if (has_bytes)
        source_emit(reader, &place, &list);
    if (list.array != NULL)
        g_ptr_array_add(node->arrays, list.array);
    source_clear(&list);
}

/* A name is all the tokens that touch each other: `lut-initial`, `ssd1673@0`. */
static Name extend_name(Name name, const Token *token)
{
    if (name.length > 0 && name.text + name.length == token->text)
        return (Name){name.text, name.length + token->length};
    return token_name(token);
}

static void read_node(Reader *reader)
{
    const Token *token = &reader->in.token;
    Node node = {lut_array_new(NULL, 0), g_ptr_array_new()};
    Name name = {0};
    while (token->kind != TOKEN_END && (token->kind != '}' || reader->depth == 0)) {
        if (token->kind == '=') {
            read_property(reader, &node, name);
        } else if (token->kind == '{') {
            source_enter(reader, SCOPE_TYPE, name);
            source_advance(reader);
            read_node(reader);
            source_leave(reader);
            source_accept(reader, '}');
        } else {
            name = token->kind == ';' ? (Name){0} : extend_name(name, token);
            source_report_unclosed(reader);
            source_advance(reader);
        }
    }
    for (guint i = 0; node.holder->properties != NULL && i < node.arrays->len; i++)
        ((LutArray *)node.arrays->pdata[i])->properties = g_array_ref(node.holder->properties);
    g_ptr_array_unref(node.arrays);
    lut_array_free(node.holder);
}

void source_scan_devicetree(Reader *reader)
{
    read_node(reader);
}
