/* The statements of Python. They run from top to bottom, so a later one may add to an array or change it. */
#include "import/source/reader.h"

static bool at_statement_end(const Reader *reader)
{
    const Token *token = &reader->in.token;
    return token->column != 0 || token->kind == ';' || token->kind == TOKEN_END || token->kind == TOKEN_UNCLOSED;
}

/* An expression, or a tuple without parentheses, up to the end of the statement or the next `=`. */
static Value read_value(Reader *reader, const Place *place)
{
    Value value = source_evaluate_at(reader, place);
    if (reader->in.token.kind == '=')
        return value;
    source_finish(reader, &value);
    if (reader->in.token.kind == ',') {
        reader->place = place;
        value = source_read_elements(reader, NULL, &value);
        reader->place = NULL;
    }
    if (!at_statement_end(reader))
        source_spoil(reader, &value, token_fault(&reader->in.token, "is not understood here"));
    return value;
}

static Token name_token(const Value *target)
{
    return (Token){.text = target->name.text, .length = target->name.length, .line = target->line, .kind = TOKEN_NAME};
}

/* Whether the statement in hand is in the function or class that made the array, so that the array is not complete
 * without it. */
static bool is_being_built(const Reader *reader, const Value *target)
{
    const Symbol *symbol = source_symbol(reader, target->name);
    if (symbol == NULL || symbol->array == NULL || symbol->array != target->array)
        return false;
    uint32_t depth = reader->depth;
    while (depth > symbol->depth && reader->scopes[depth].kind == SCOPE_BLOCK)
        depth--;
    return depth <= symbol->depth;
}

/* Stores the changed array. A copy or alias becomes an array of its own, and the original stays as it is written. */
static void replace_array(Reader *reader, const Token *name, LutArray *array, Value *changed)
{
    if (array->name != NULL && token_is(name, array->name)) {
        source_store(changed, array);
        return;
    }
    source_emit(reader, &(Place){.name = token_name(name), .line = name->line}, changed);
    source_bind(reader, name, changed, false);
}

static void note_change(Reader *reader, const Value *target)
{
    const Token name = name_token(target);
    if (target->array == NULL && target->use == USE_WHOLE)
        source_unbind(reader, &name, "is changed as the program runs");
    if (target->array == NULL || !is_being_built(reader, target) || target->array->problem != NULL)
        return;
    Value changed = source_list(target->line);
    changed.elements = target->array->elements;
    source_spoil(reader, &changed, token_fault(&name, "is changed here, in a way that is not understood"));
    replace_array(reader, &name, target->array, &changed);
}

static void read_addition(Reader *reader, Value *target)
{
    Value tail = read_value(reader, NULL);
    const bool is_certain = target->kind == VALUE_LIST && target->use == USE_WHOLE && is_being_built(reader, target) &&
                            source_symbol(reader, target->name)->depth == reader->depth;
    if (is_certain && tail.kind == VALUE_LIST) {
        LutArray *array = target->array;
        const Token name = name_token(target);
        source_join(reader, target, &tail);
        replace_array(reader, &name, array, target);
    } else {
        note_change(reader, target);
    }
    source_clear(&tail);
}

static void read_assignment(Reader *reader, const Value *target, bool is_member)
{
    const Token name = name_token(target);
    const bool is_name = target->use == USE_WHOLE;
    if (!is_name)
        note_change(reader, target);
    while (reader->in.token.kind == TOKEN_NAME && reader->in.next.kind == '=' && reader->in.token.column == 0) {
        source_unbind(reader, &reader->in.token, "is assigned in a chain");
        source_advance(reader);
        source_advance(reader);
    }
    const Place place = {.name = is_name ? target->name : (Name){0}, .line = target->line};
    const bool is_cut = reader->in.token.kind == TOKEN_END;
    Value value = read_value(reader, &place);
    if (is_cut || (value.kind == VALUE_UNKNOWN && reader->in.previous.kind == TOKEN_BAD) ||
        (value.kind == VALUE_UNKNOWN && reader->in.token.kind == TOKEN_UNCLOSED)) {
        const Fault fault = value.fault;
        value = source_list(target->line);
        source_spoil(reader, &value, fault);
    }
    source_emit(reader, &place, &value);
    if (is_name)
        source_bind(reader, &name, &value, is_member);
    source_clear(&value);
}

static void pass_to(Reader *reader, uint16_t kind)
{
    while (!at_statement_end(reader) && reader->in.token.kind != kind) {
        if (token_opens(&reader->in.token))
            source_skip_brackets(reader);
        else
            source_advance(reader);
    }
}

/* `a, b = ...` */
static void read_unpacking(Reader *reader, const Value *first)
{
    note_change(reader, first);
    while (source_accept(reader, ',') && reader->in.token.kind == TOKEN_NAME && !at_statement_end(reader)) {
        Value target = source_evaluate_at(reader, NULL);
        note_change(reader, &target);
        source_clear(&target);
    }
    if (source_accept(reader, '=')) {
        Value value = read_value(reader, NULL);
        source_clear(&value);
    }
}

static void read_simple_statement(Reader *reader)
{
    const Token *token = &reader->in.token;
    const bool is_member = reader->in.next.kind == '.';
    Value value = source_evaluate_at(reader, NULL);
    if (token->kind == ':' && value.use == USE_WHOLE)
        pass_to(reader, '=');
    if (source_accept(reader, '=')) {
        read_assignment(reader, &value, is_member);
    } else if (source_accept(reader, PAIR('+', '='))) {
        read_addition(reader, &value);
    } else if (token->kind == TOKEN_UPDATE || value.use == USE_CHANGED) {
        note_change(reader, &value);
        pass_to(reader, ';');
    } else if (token->kind == ',' && value.use == USE_WHOLE && value.bytes == NULL) {
        read_unpacking(reader, &value);
    } else if (value.use == USE_NONE) {
        if (token->kind != ':')
            source_finish(reader, &value);
        if (token->kind == ',' && value.kind == VALUE_NUMBER)
            value = source_read_elements(reader, NULL, &value);
        source_emit(reader, NULL, &value);
    }
    source_clear(&value);
}

static void enter(Reader *reader, ScopeKind kind, Name name, uint32_t column)
{
    source_enter(reader, kind, name);
    reader->scopes[reader->depth].column = column;
}

static void read_definition(Reader *reader, uint32_t column)
{
    const ScopeKind kind = token_is(&reader->in.token, "def") ? SCOPE_FUNCTION : SCOPE_TYPE;
    source_advance(reader);
    const Token name = reader->in.token;
    reader->parameter_count = 0;
    if (source_accept(reader, TOKEN_NAME) && reader->in.token.kind == '(') {
        Value value = source_read_call(reader, &name);
        source_clear(&value);
    }
    pass_to(reader, ':');
    enter(reader, kind, token_name(&name), column);
}

static void read_for(Reader *reader, uint32_t column)
{
    const Token *token = &reader->in.token;
    enter(reader, SCOPE_BLOCK, (Name){0}, column);
    for (source_advance(reader); !at_statement_end(reader) && !token_is(token, "in"); source_advance(reader))
        if (token->kind == TOKEN_NAME)
            source_unbind(reader, token, "is the variable of a loop");
    if (at_statement_end(reader))
        return;
    source_advance(reader);
    Value over = source_evaluate_at(reader, NULL);
    if (over.use == USE_NONE)
        source_emit(reader, NULL, &over);
    source_clear(&over);
    pass_to(reader, ':');
}

void source_scan_python(Reader *reader)
{
    const Token *token = &reader->in.token;
    uint32_t column = 1;
    while (token->kind != TOKEN_END) {
        if (token->column != 0) {
            column = token->column;
            while (reader->depth > 0 && reader->scopes[reader->depth].column >= column)
                source_leave(reader);
        }
        if (TOKEN_IN(token, "def", "class")) {
            read_definition(reader, column);
        } else if (token_is(token, "for")) {
            read_for(reader, column);
        } else if (TOKEN_IN(token, "if", "elif", "else", "while", "try", "except", "finally", "with") ||
                   (token_is(token, "case") && reader->in.next.kind != '=')) {
            source_advance(reader);
            pass_to(reader, ':');
            enter(reader, SCOPE_BLOCK, (Name){0}, column);
        } else if (TOKEN_IN(token, "import", "from", "global", "assert", "raise")) {
            source_advance(reader);
            pass_to(reader, ';');
        } else if (token_is(token, "del")) {
            source_advance(reader);
            Value target = source_evaluate_at(reader, NULL);
            if (target.use != USE_WHOLE)
                note_change(reader, &target);
            source_clear(&target);
        } else if (source_starts_operand(reader) && !TOKEN_IN(token, "return", "yield", "async", "await")) {
            read_simple_statement(reader);
        } else {
            source_report_unclosed(reader);
            source_advance(reader);
        }
    }
}
