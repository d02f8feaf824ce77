/* Constants that count up: enumerations, and Go's groups with iota. */
#include "import/source/reader.h"

static void read_enumerators(Reader *reader)
{
    const Token *token = &reader->in.token;
    const Token opener = reader->in.previous;
    Value value = source_number(0, token->line);
    reader->brackets++;
    for (;;) {
        while (source_accept(reader, '#'))
            source_skip_brackets(reader);
        const Token name = *token;
        if (!source_accept(reader, TOKEN_NAME))
            break;
        const Token sign = *token;
        const bool is_given = source_accept(reader, '=');
        if (is_given)
            value = source_evaluate_at(reader, NULL);
        source_finish(reader, &value);
        source_check_doubts(reader, is_given ? &sign : &opener, &value);
        source_clear(&value);
        if (value.kind != VALUE_NUMBER)
            value = source_unknown(&name, "is not a number");
        source_bind(reader, &name, &value, false);
        value.number += value.number < INT64_MAX ? 1 : 0;
        if (!source_accept(reader, ','))
            break;
    }
    reader->brackets--;
}

void source_read_enum(Reader *reader)
{
    const Token *token = &reader->in.token;
    source_advance(reader);
    if (TOKEN_IN(token, "class", "struct"))
        source_advance(reader);
    const Name name = token->kind == TOKEN_NAME ? token_name(token) : (Name){0};
    source_accept(reader, TOKEN_NAME);
    if (source_accept(reader, ':'))
        while (token->kind == TOKEN_NAME || token->kind == PAIR(':', ':'))
            source_advance(reader);
    if (!source_accept(reader, '{'))
        return;
    source_enter(reader, SCOPE_TYPE, name);
    read_enumerators(reader);
    if (source_accept(reader, '}'))
        source_leave(reader);
}

/* One line. A name alone repeats the expression before it, which is kept in `last`. */
static void read_go_constant(Reader *reader, Name *last)
{
    const Token *token = &reader->in.token;
    const Token name = *token;
    source_advance(reader);
    if (!source_at_line_end(reader))
        source_accept(reader, TOKEN_NAME);
    const Place place = {.name = token_name(&name), .line = name.line};
    Value value = source_unknown(&name, "has no value");
    if (source_accept(reader, '=')) {
        const char *start = token->text;
        value = source_evaluate_at(reader, &place);
        const bool is_alone = source_at_separator(reader) && token->kind != ',';
        const char *end = reader->in.previous.text + reader->in.previous.length;
        *last = (Name){start, is_alone && end > start && end - start < 256 ? (uint32_t)(end - start) : 0};
    } else if (last->length > 0 && token->kind != ',') {
        value = source_evaluate_text(reader, *last, name.line, false);
    }
    do
        source_finish(reader, &value);
    while (source_accept(reader, ','));
    source_emit(reader, &place, &value);
    source_bind(reader, &name, &value, false);
    source_clear(&value);
}

void source_read_go_constants(Reader *reader)
{
    source_advance(reader);
    const bool is_group = source_accept(reader, '(');
    Name last = {0};
    for (reader->iota = 0; reader->in.token.kind == TOKEN_NAME && (is_group || reader->iota == 0); reader->iota++) {
        read_go_constant(reader, &last);
        source_accept(reader, ';');
    }
    reader->iota = -1;
}
