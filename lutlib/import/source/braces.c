/* The statements of C, C++, Rust and Go: declarations, blocks and calls. The rest is passed over. */
#include "import/source/reader.h"

typedef struct {
    Token name;  /* the last that could be the one declared */
    Token block; /* what a block that opens now is called */
    ScopeKind block_kind;
    Shape shape;
    Shape type; /* what a typedef or a template adds to the brackets after the name */
    uint32_t names;
    bool is_constant, is_byte, is_qualified, is_name_fixed, has_many_names, is_for, is_pointer, is_typedef, is_case;
} Statement;

static void restart(Reader *reader, Statement *statement)
{
    const bool is_for = statement->is_for && reader->is_in_header;
    memset(statement, 0, sizeof *statement);
    statement->is_for = is_for;
    reader->parameter_count = 0;
}

static Place place_of(const Reader *reader, const Statement *statement)
{
    Place place = {.shape = statement->shape};
    if (!statement->has_many_names) {
        place.name = token_name(&statement->name);
        place.line = statement->name.line;
    }
    Shape *shape = &place.shape;
    if (statement->is_qualified && shape->rank == 1 && shape->sizes[0].count < 0 &&
        shape->sizes[0].fault.cause == NULL) {
        shape->rank = 0;
        source_recall_size(reader, place.name, shape);
    }
    shape->is_wrapped = statement->type.is_wrapped && shape->rank == 0;
    shape->is_wide |= statement->type.is_wide;
    shape->is_bytes = statement->is_byte && !statement->is_pointer;
    for (uint32_t i = 0; i < statement->type.rank && shape->rank < MAX_RANK; i++)
        shape->sizes[shape->rank++] = statement->type.sizes[i];
    return place;
}

static void bind(Reader *reader, const Statement *statement, Value *value)
{
    const Token *name = &statement->name;
    const bool is_declared = statement->names > 1 || statement->is_name_fixed;
    if (name->kind != TOKEN_NAME || (!is_declared && (statement->shape.rank > 0 || statement->is_qualified)))
        return;
    if (value->kind == VALUE_NUMBER && statement->is_byte && value->number < 0)
        source_cast(reader, value, name, 8);
    if (value->kind == VALUE_NUMBER && statement->is_byte && value->number > UINT8_MAX)
        source_unbind(reader, name, "is given a value above 255");
    else if (statement->has_many_names || (value->kind == VALUE_NUMBER && !statement->is_constant) ||
             (!is_declared && reader->scopes[reader->depth].is_in_function))
        source_unbind(reader, name, "is a variable, not a constant");
    else
        source_bind(reader, name, value, false);
}

static bool starts_block(const Reader *reader)
{
    return (reader->language == LANGUAGE_RUST &&
            (reader->in.token.kind == '{' || TOKEN_IN(&reader->in.token, "if", "match", "unsafe", "loop", "move"))) ||
           (reader->language == LANGUAGE_GO && TOKEN_IN(&reader->in.token, "func", "range")) ||
           (reader->language == LANGUAGE_C && reader->in.token.kind == '[' && !source_is_kin(reader)) ||
           (source_is_kin(reader) && TOKEN_IN(&reader->in.token, "function", "async", "class"));
}

static void read_initialiser(Reader *reader, Statement *statement)
{
    const Token sign = reader->in.token;
    if (sign.kind != '{')
        source_advance(reader);
    const Place place = place_of(reader, statement);
    Value value = starts_block(reader) ? source_unknown(&sign, "is not followed by a constant")
                                       : source_evaluate_at(reader, &place);
    const Token *token = &reader->in.token;
    const bool is_declared_array = place.shape.rank > 0 && (statement->names > 1 || statement->is_name_fixed);
    if (value.kind == VALUE_UNKNOWN && is_declared_array && token->kind != '{' && !starts_block(reader)) {
        const Fault fault = value.fault;
        value = source_list(sign.line);
        source_spoil(reader, &value, fault);
    }
    if (value.bytes != NULL && !reader->is_in_header && !(token->column != 0 && token->kind == TOKEN_NAME))
        source_finish(reader, &value);
    else if (value.kind == VALUE_NUMBER && !source_at_separator(reader))
        source_spoil(reader, &value, token_fault(token, "is not understood here"));
    source_check_doubts(reader, &sign, &value);
    if (source_emit_branches(reader, &sign, &place, &value)) {
        source_clear(&value);
        value = source_unknown(&sign, "is followed by several arrays");
    }
    source_emit(reader, &place, &value);
    bind(reader, statement, &value);
    source_clear(&value);
    statement->name = (Token){0};
    statement->shape.rank = 0;
    statement->is_name_fixed = false;
}

/* A list or call that no declaration names. */
static void read_loose(Reader *reader, const Statement *statement)
{
    const bool is_field = reader->in.previous.kind == ':' && reader->language != LANGUAGE_C;
    const Place place = {.name = is_field ? token_name(&statement->name) : (Name){0}};
    Value value = source_evaluate_at(reader, is_field ? &place : NULL);
    if (value.use == USE_NONE)
        source_emit(reader, &place, &value);
    source_clear(&value);
}

static void read_call(Reader *reader, Statement *statement)
{
    const Token name = reader->in.token;
    source_advance(reader);
    if (statement->block_kind != SCOPE_FUNCTION && !reader->scopes[reader->depth].is_in_function &&
        reader->language == LANGUAGE_C && statement->shape.rank == 0) {
        statement->block_kind = SCOPE_FUNCTION;
        statement->block = name;
    } else if (statement->block_kind == SCOPE_FUNCTION && statement->block.kind != TOKEN_NAME) {
        statement->block = name;
    }
    Value value = source_read_call(reader, &name);
    source_clear(&value);
}

static void read_type_alias(Reader *reader)
{
    source_advance(reader);
    const Token name = reader->in.token;
    if (name.kind != TOKEN_NAME || (reader->in.next.kind != '[' && reader->in.next.kind != '='))
        return;
    source_advance(reader);
    source_accept(reader, '=');
    Shape shape = {0};
    if (reader->language == LANGUAGE_RUST)
        source_read_rust_type(reader, &shape);
    else if (reader->in.token.kind == '[')
        source_read_size(reader, &shape);
    source_note_size(reader, &name, &shape);
}

/* Rust's `const NAME: TYPE`, and Go's `var NAME TYPE`. */
static void read_declared_name(Reader *reader, Statement *statement)
{
    const Token *token = &reader->in.token;
    statement->is_constant = reader->language == LANGUAGE_RUST || reader->depth == 0;
    source_advance(reader);
    for (; TOKEN_IN(token, "mut", "ref"); source_advance(reader))
        statement->is_constant = false;
    if (token->kind != TOKEN_NAME || token_is(token, "fn") || reader->in.next.kind == '(')
        return;
    statement->name = *token;
    statement->is_name_fixed = true;
    source_advance(reader);
    if (reader->language == LANGUAGE_RUST && source_accept(reader, ':')) {
        statement->is_byte = token_is(token, "u8");
        source_read_rust_type(reader, &statement->shape);
    }
}

static bool read_keyword(Reader *reader, Statement *statement)
{
    const Token *token = &reader->in.token;
    const Language language = reader->language;
    if (token_is(token, "enum") && language != LANGUAGE_GO) {
        source_read_enum(reader);
    } else if (language == LANGUAGE_GO && token_is(token, "const")) {
        source_read_go_constants(reader);
    } else if (language == LANGUAGE_RUST ? TOKEN_IN(token, "const", "static", "let")
                                         : language == LANGUAGE_GO && token_is(token, "var")) {
        read_declared_name(reader, statement);
    } else if (language != LANGUAGE_C && token_is(token, "type")) {
        read_type_alias(reader);
    } else if (language != LANGUAGE_C && token_is(token, language == LANGUAGE_GO ? "func" : "fn")) {
        restart(reader, statement);
        statement->block_kind = SCOPE_FUNCTION;
        reader->is_in_header = true;
        source_advance(reader);
        if (token->kind == TOKEN_NAME)
            statement->block = *token;
    } else if (TOKEN_IN(token, "if", "for", "while", "switch", "else", "do") ||
               (language == LANGUAGE_RUST && token_is(token, "match"))) {
        if (statement->block_kind != SCOPE_TYPE)
            restart(reader, statement);
        statement->is_for = token_is(token, "for");
        reader->is_in_header = language != LANGUAGE_C || statement->is_for;
        source_advance(reader);
    } else if (token_is(token, "return")) {
        source_advance(reader);
        if (source_starts_operand(reader) && !source_at_line_end(reader) && !starts_block(reader))
            read_loose(reader, statement);
    } else {
        return false;
    }
    return true;
}

/* PROGMEM, ICACHE_RODATA_ATTR, __flash and the like, which may stand on either side of a name. */
static bool is_attribute(const Token *token)
{
    const size_t length = token->length;
    return TOKEN_IN(token, "PROGMEM", "FLASHMEM", "U8X8_PROGMEM", "__flash", "const") ||
           (length > 5 && memcmp(token->text + length - 5, "_ATTR", 5) == 0);
}

static void read_c_word(Reader *reader, Statement *statement)
{
    const Token *token = &reader->in.token;
    statement->is_constant |= TOKEN_IN(token, "const", "constexpr");
    statement->is_typedef |= token_is(token, "typedef");
    const bool is_kin = source_is_kin(reader);
    statement->is_constant |= is_kin && TOKEN_IN(token, "final", "readonly", "val");
    statement->is_case |= is_kin && TOKEN_IN(token, "case", "default");
    /* Java and C# write the brackets before the name. */
    if ((statement->shape.rank > 0 && !is_kin) || is_attribute(token))
        return;
    if (reader->in.next.kind == TOKEN_NAME) {
        const int32_t bits = source_type_bits(token);
        statement->is_byte |= bits == 8;
        statement->type.is_wide |= bits != 8 && source_is_wide_type(token);
        if (bits == 0 && statement->type.rank == 0)
            source_recall_size(reader, token_name(token), &statement->type);
    }
    statement->name = *token;
    /* A member does not make a declaration, as a name after a type does. */
    if (reader->in.previous.kind != '.' && reader->in.previous.kind != PAIR('-', '>'))
        statement->names++;
}

static void read_word(Reader *reader, Statement *statement)
{
    const Token *token = &reader->in.token;
    const Token *next = &reader->in.next;
    const uint16_t before = reader->in.previous.kind;
    if (read_keyword(reader, statement))
        return;
    if (next->kind == '(') {
        if (!TOKEN_IN(token, "__attribute__", "__attribute", "alignas", "_Alignas", "__declspec", "__aligned")) {
            read_call(reader, statement);
            return;
        }
        source_advance(reader);
        source_skip_brackets(reader);
        return;
    }
    if (TOKEN_IN(token, "class", "struct", "union", "namespace", "extern", "impl", "mod", "trait", "interface") &&
        statement->block_kind == SCOPE_BLOCK) {
        statement->block_kind = SCOPE_TYPE;
        statement->block = next->kind == TOKEN_NAME ? *next : (Token){0};
    }
    statement->is_qualified = before == PAIR(':', ':') || before == '.' || before == PAIR('-', '>');
    if (reader->language == LANGUAGE_C) {
        read_c_word(reader, statement);
    } else if (!statement->is_name_fixed) {
        statement->name = *token;
        /* A line of `var ( ... )`, or `name :=`. */
        statement->is_name_fixed =
            reader->language == LANGUAGE_GO && !statement->is_qualified &&
            (next->kind == PAIR(':', '=') || (reader->depth == 0 && statement->block_kind == SCOPE_BLOCK));
    }
    const bool is_template = reader->language == LANGUAGE_C && next->kind == '<' && statement->is_qualified &&
                             TOKEN_IN(token, "array", "vector", "initializer_list");
    source_advance(reader);
    if (is_template)
        source_read_template(reader, &statement->type);
}

static void read_bracket(Reader *reader, Statement *statement)
{
    const Token *previous = &reader->in.previous;
    const bool follows_value = (previous->kind == TOKEN_NAME && !TOKEN_IN(previous, "in", "mut", "range")) ||
                               previous->kind == ']' || previous->kind == ')';
    const bool is_list = source_is_kin(reader) && (!follows_value || token_is(previous, "const"));
    if (!is_list && reader->language == LANGUAGE_C && reader->in.next.kind != '[' && follows_value)
        source_read_size(reader, &statement->shape);
    else if (!is_list &&
             (reader->language == LANGUAGE_C || follows_value || previous->kind == '#' || previous->kind == '!' ||
              statement->block_kind != SCOPE_BLOCK || source_type_bits(&reader->in.next) != 0))
        source_skip_brackets(reader);
    else
        read_loose(reader, statement);
}

static void read_brace(Reader *reader, Statement *statement)
{
    const uint16_t next = reader->in.next.kind;
    const bool is_declaration = statement->name.kind == TOKEN_NAME && statement->names > 1 && !reader->is_in_header &&
                                (statement->shape.rank > 0 || statement->block_kind == SCOPE_BLOCK) &&
                                reader->in.previous.kind != ')' && !source_is_kin(reader);
    if (reader->language == LANGUAGE_C && (is_declaration || (statement->shape.rank > 0 && next == TOKEN_NUMBER))) {
        read_initialiser(reader, statement);
        return;
    }
    if (reader->language == LANGUAGE_C && next == TOKEN_NUMBER) {
        read_loose(reader, statement);
        return;
    }
    source_enter(reader, statement->block_kind, token_name(&statement->block));
    source_advance(reader);
    reader->is_in_header = false;
    restart(reader, statement);
}

static void end_statement(Reader *reader, Statement *statement)
{
    const bool is_member = reader->depth > 0 && reader->scopes[reader->depth].kind == SCOPE_TYPE;
    if (statement->names > 1 && (is_member || statement->is_typedef))
        source_note_size(reader, &statement->name, &statement->shape);
    restart(reader, statement);
}

static void read_other(Reader *reader, Statement *statement)
{
    const uint16_t kind = reader->in.token.kind;
    if (reader->language != LANGUAGE_C &&
        (kind == '(' ? statement->block_kind == SCOPE_FUNCTION : kind == TOKEN_STRING)) {
        read_loose(reader, statement);
        return;
    }
    if (kind == ':' && source_is_kin(reader) && reader->in.previous.kind == TOKEN_NAME &&
        reader->in.next.kind == TOKEN_NAME && statement->block_kind == SCOPE_BLOCK && !statement->is_case &&
        !statement->is_for) {
        source_pass_annotation(reader);
        return;
    }
    if (kind == '}') {
        source_leave(reader);
        reader->is_in_header = false;
        restart(reader, statement);
    } else if (kind == ';') {
        end_statement(reader, statement);
    } else if (kind == '*' || kind == '<') {
        statement->is_pointer = true;
    } else if (kind == ',') {
        statement->has_many_names = reader->language == LANGUAGE_GO;
        statement->shape.rank = reader->language == LANGUAGE_RUST ? statement->shape.rank : 0;
    } else if (reader->language == LANGUAGE_C &&
               (kind == ')' || (kind == ':' && statement->block_kind == SCOPE_BLOCK))) {
        if (kind == ':' || statement->is_for || reader->scopes[reader->depth].is_in_function) {
            reader->is_in_header = false;
            restart(reader, statement);
        }
    }
    source_report_unclosed(reader);
    source_advance(reader);
}

void source_scan_braces(Reader *reader)
{
    Statement statement = {0};
    const Token *token = &reader->in.token;
    while (token->kind != TOKEN_END) {
        if (source_at_line_end(reader) && !reader->is_in_header)
            restart(reader, &statement);
        if (token->kind == TOKEN_NAME)
            read_word(reader, &statement);
        else if (token->kind == '=' || token->kind == PAIR(':', '='))
            read_initialiser(reader, &statement);
        else if (token->kind == '[')
            read_bracket(reader, &statement);
        else if (token->kind == '{')
            read_brace(reader, &statement);
        else
            read_other(reader, &statement);
    }
}
