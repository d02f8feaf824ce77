/* Types, as far as they bear on an array: casts, the width of elements, and sizes. */
#include "import/source/reader.h"

void source_cast(Reader *reader, Value *value, const Token *type, int32_t bits)
{
    if (bits == 0 || value->kind != VALUE_NUMBER) {
        if (value->kind == VALUE_NUMBER || value->bytes != NULL)
            source_spoil(reader, value, token_fault(type, "is a conversion that is not understood"));
        return;
    }
    if (ABS(bits) == 64)
        return;
    const int64_t range = INT64_C(1) << ABS(bits);
    value->number &= range - 1;
    if (bits < 0 && value->number >= range / 2)
        value->number -= range;
}

static void add_size(Shape *shape, Value *count, const Token *at)
{
    Size size = {.count = -1};
    if (count != NULL && count->kind == VALUE_NUMBER && count->number >= 0)
        size.count = count->number;
    else if (count != NULL)
        size.fault = count->kind == VALUE_UNKNOWN ? count->fault : token_fault(at, "starts no valid size");
    if (shape->rank < MAX_RANK)
        shape->sizes[shape->rank++] = size;
    else
        shape->sizes[MAX_RANK - 1] = (Size){-1, token_fault(at, "adds too many dimensions")};
    if (count != NULL)
        source_clear(count);
}

/* Reads a size and the bracket after it. */
static void read_count(Reader *reader, const Token *opener, Shape *shape)
{
    reader->brackets += 2; /* so that its names are not taken for parameters */
    Value count = source_evaluate_at(reader, NULL);
    source_finish(reader, &count);
    reader->brackets -= 2;
    source_close_bracket(reader, opener, &count);
    source_check_doubts(reader, opener, &count);
    add_size(shape, &count, opener);
}

void source_read_size(Reader *reader, Shape *shape)
{
    const Token opener = reader->in.token;
    source_advance(reader);
    source_accept(reader, TOKEN_ELLIPSIS);
    if (source_accept(reader, ']'))
        add_size(shape, NULL, &opener);
    else
        read_count(reader, &opener, shape);
}

/* Passes words such as `const unsigned char *`, and gives the bits of the type that they name. */
static int32_t read_type_words(Reader *reader, Shape *shape)
{
    const Token *token = &reader->in.token;
    int32_t bits = 0;
    bool is_unsigned = false, is_signed = false;
    for (; token->kind == TOKEN_NAME || token->kind == '*' || token->kind == PAIR(':', ':'); source_advance(reader)) {
        is_unsigned |= token_is(token, "unsigned");
        is_signed |= token_is(token, "signed");
        shape->is_wide |= source_is_wide_type(token);
        if (bits == 0)
            bits = source_type_bits(token);
    }
    if (is_unsigned)
        return bits == 0 || bits == -64 ? 32 : ABS(bits);
    return is_signed ? -ABS(bits) : bits;
}

int32_t source_read_template(Reader *reader, Shape *shape)
{
    const Token opener = reader->in.token;
    const Token *token = &reader->in.token;
    if (!source_descend(reader))
        return 0;
    source_advance(reader);
    Shape inner = {0};
    const int32_t bits = read_type_words(reader, &inner);
    if (token->kind == '<')
        source_read_template(reader, &inner);
    if (source_accept(reader, ',')) {
        Value count = source_unary(reader);
        if (token->kind != '>' && token->kind != PAIR('>', '>'))
            source_spoil(reader, &count, token_fault(token, "is not understood in a template's size"));
        source_check_doubts(reader, &opener, &count);
        add_size(shape, &count, &opener);
        shape->is_wrapped = true;
    } else {
        add_size(shape, NULL, &opener);
    }
    while (token->kind != '>' && token->kind != PAIR('>', '>') && token->kind != '{' && token->kind != '=' &&
           !source_at_separator(reader))
        source_advance(reader);
    if (token->kind == PAIR('>', '>'))
        reader->in.token.kind = '>';
    else
        source_accept(reader, '>');
    for (uint32_t i = 0; i < inner.rank && shape->rank < MAX_RANK; i++)
        shape->sizes[shape->rank++] = inner.sizes[i];
    shape->is_wide |= inner.is_wide;
    reader->nesting--;
    return bits;
}

Value source_read_cast(Reader *reader)
{
    const Token type = reader->in.token;
    Shape shape = {0};
    const int32_t bits = read_type_words(reader, &shape);
    const bool is_pointer = reader->in.previous.kind == '*';
    while (reader->in.token.kind == '[')
        source_read_size(reader, &shape);
    if (!source_accept(reader, ')')) { /* parameters, after all */
        for (size_t depth = 1; depth > 0 && reader->in.token.kind != TOKEN_END && reader->in.token.kind != ';';
             source_advance(reader))
            depth = depth + (reader->in.token.kind == '(') - (reader->in.token.kind == ')');
        return source_unknown(&type, "is not understood here");
    }
    if (reader->in.token.kind == '{')
        return source_read_typed_list(reader, &shape);
    Value value = source_unary(reader);
    if (!is_pointer || value.kind == VALUE_NUMBER)
        source_cast(reader, &value, &type, is_pointer ? 0 : bits);
    return value;
}

Value source_read_go_type(Reader *reader, Shape *shape)
{
    const Token first = reader->in.token;
    const Token *token = &reader->in.token;
    while (token->kind == '[')
        source_read_size(reader, shape);
    source_accept(reader, '*');
    while (!source_at_line_end(reader) && token->kind == TOKEN_NAME) {
        shape->is_wide = source_is_wide_type(token);
        source_recall_size(reader, token_name(token), shape);
        source_advance(reader);
        if (!source_accept(reader, '.'))
            break;
    }
    if (source_at_line_end(reader))
        return source_unknown(&first, "starts a type, not a value");
    if (token->kind == '{' && !(reader->is_in_header && reader->brackets == 0))
        return source_read_typed_list(reader, shape);
    if (token->kind != '(')
        return source_unknown(&first, "starts a type, not a value");
    Value value = source_unary(reader);
    if (value.kind == VALUE_TEXT)
        value.kind = VALUE_LIST;
    return value;
}

void source_read_rust_type(Reader *reader, Shape *shape)
{
    const Token *token = &reader->in.token;
    while (token->kind == '&' || token->kind == '\'' || token_is(token, "mut"))
        source_advance(reader);
    if (token->kind == TOKEN_NAME) {
        shape->is_wide = source_is_wide_type(token);
        source_recall_size(reader, token_name(token), shape);
        source_advance(reader);
        return;
    }
    const Token opener = *token;
    if (opener.kind != '[' || !source_descend(reader))
        return;
    source_advance(reader);
    Shape inner = {0};
    source_read_rust_type(reader, &inner);
    while (!source_at_separator(reader))
        source_skip_brackets(reader);
    if (source_accept(reader, ';')) {
        read_count(reader, &opener, shape);
    } else {
        source_accept(reader, ']');
        add_size(shape, NULL, &opener);
    }
    for (uint32_t i = 0; i < inner.rank && shape->rank < MAX_RANK; i++)
        shape->sizes[shape->rank++] = inner.sizes[i];
    shape->is_wide = inner.is_wide;
    reader->nesting--;
}
