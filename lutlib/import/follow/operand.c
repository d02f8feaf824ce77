/* Literals, lists and names, with their members, subscripts and calls. */
#include "import/follow/follower.h"

Thing follow_item(const Thing *sequence, int64_t index)
{
    if (index < 0 || index >= sequence->length)
        return (Thing){0};
    if (sequence->kind == THING_LIST)
        return sequence->items[index];
    Thing item = {.kind = THING_NUMBER, .number = sequence->number + index, .origin = {NULL, LUT_NO_PLACE, 0}};
    if (sequence->kind != THING_BYTES)
        return sequence->kind == THING_RANGE ? item : (Thing){0};
    item.origin = sequence->origin;
    item.origin.index += (uint32_t)index;
    GBytes *bytes = item.origin.array->bytes;
    item.kind = bytes != NULL ? THING_NUMBER : THING_UNKNOWN;
    item.number = bytes != NULL ? ((const uint8_t *)g_bytes_get_data(bytes, NULL))[item.origin.index] : 0;
    return item;
}

Thing follow_slice(Thing sequence, int64_t from, int64_t to)
{
    to = MIN(to < 0 ? to + sequence.length : to, sequence.length);
    from = from < 0 ? from + sequence.length : from;
    if (!thing_is_sequence(&sequence) || from < 0 || from > to)
        return (Thing){0};
    if (sequence.kind == THING_LIST)
        sequence.items += from;
    else
        sequence.origin.index += (uint32_t)from;
    sequence.length = (uint32_t)(to - from);
    return sequence;
}

static uint32_t end_of_item(const Follower *follower, uint32_t at)
{
    const Token *tokens = follower->tokens;
    while (at < follower->count && tokens[at].kind != ',' && tokens[at].kind != ';' && !token_closes(&tokens[at]))
        at = follow_pass(follower, at);
    return at;
}

bool follow_array(Follower *follower, const Token *name, Thing *thing)
{
    const Token *token = follow_token(follower);
    const Tape *tape = &follower->reader->tape;
    const LutArray *array = name != NULL ? g_hash_table_lookup(tape->arrays, name->text) : NULL;
    if (array == NULL) {
        array = g_hash_table_lookup(tape->arrays, token->text);
        name = NULL;
    }
    /* A short list may well have values on this path, though it has none by itself. */
    if (array == NULL || (array->problem != NULL && array->elements < LUT_SHORTEST_TABLE))
        return false;
    const size_t length = array->bytes != NULL ? g_bytes_get_size(array->bytes) : array->elements;
    *thing = (Thing){.kind = THING_BYTES, .length = (uint32_t)length, .origin = {array, 0, array->line}};
    const uint32_t next = follow_pass(follower, follower->at);
    const bool goes_on = name != NULL || token->kind == TOKEN_STRING || follower->tokens[next].kind == '+' ||
                         follower->tokens[next].kind == '*';
    follower->at = goes_on && follower->tokens[next].kind != '{' ? end_of_item(follower, next) : next;
    return true;
}

/* `key: `, `key=` or `.key = `. */
static Name read_key(Follower *follower)
{
    const Token *token = follow_token(follower);
    const uint32_t dot = token->kind == '.';
    token += dot;
    if ((token->kind != TOKEN_NAME && token->kind != TOKEN_STRING) || (token[1].kind != ':' && token[1].kind != '='))
        return (Name){0};
    follower->at += dot + 2;
    return token->kind == TOKEN_STRING && token->length > 1 ? (Name){token->text + 1, token->length - 2}
                                                            : token_name(token);
}

Thing follow_items(Follower *follower)
{
    const uint32_t end = follower->partners[follower->at++];
    uint32_t count = 0;
    for (uint32_t at = follower->at; at < end && count <= MAX_TURNS; count++)
        at = follow_find(follower, at, end, ',') + 1;
    Thing list = count <= MAX_TURNS ? follow_list(follower, count) : (Thing){0};
    for (uint32_t i = 0; i < list.length && follower->at < end; i++) {
        const uint32_t next = follow_find(follower, follower->at, end, ',');
        const Name key = read_key(follower);
        const Thing item = follow_expression(follower);
        /* A comprehension, a repeat or a gap in the tape has not the items that it seems to have. */
        if (follower->at != next && (count == 1 || follow_token(follower)->kind == TOKEN_BAD))
            list.number = 1;
        list.items[i] = follower->at == next ? item : (Thing){0};
        list.items[i].key = key;
        follower->at = next + 1;
    }
    follower->at = MIN(end + 1, follower->count);
    return list;
}

static Thing read_list(Follower *follower)
{
    const uint32_t at = follower->at, end = follower->partners[at];
    const bool is_grouping = follower->tokens[at].kind == '(' && follow_find(follower, at + 1, end, ',') == end;
    const Thing list = follow_items(follower);
    return is_grouping ? follow_item(&list, 0) : list.number == 0 ? list : (Thing){0};
}

static bool is_cast(const Follower *follower)
{
    const uint32_t end = follower->partners[follower->at];
    const Token *tokens = follower->tokens;
    if (follower->reader->language != LANGUAGE_C || tokens[follower->at + 1].kind != TOKEN_NAME)
        return false;
    for (uint32_t at = follower->at + 1; at < end; at = follow_pass(follower, at))
        if (tokens[at].kind != TOKEN_NAME && tokens[at].kind != '*' && tokens[at].kind != '[')
            return false;
    const uint16_t next = tokens[end + 1].kind;
    return next == TOKEN_NAME || next == TOKEN_NUMBER || next == '(' || next == '{' || tokens[end - 1].kind == '*';
}

static Thing read_number(Follower *follower)
{
    const Token *token = follow_token(follower);
    Thing thing = follow_number(follower, token->number);
    const uintptr_t offset = (uintptr_t)token->text - (uintptr_t)follower->text.text;
    if (token->origin == 0 && offset < follower->text.length)
        thing.origin.index = (uint32_t)offset;
    follower->at++;
    return thing;
}

static Thing read_name(Follower *follower)
{
    const uint32_t chain = follower->at;
    const Token *token = follow_token(follower);
    if (follower->reader->language == LANGUAGE_RUST && TOKEN_IN(token, "match", "if")) {
        if (token_is(token, "match"))
            return follow_match(follower);
        follow_statement(follower);
        return follower->result;
    }
    while (token[1].kind == PAIR(':', ':') && token[2].kind == TOKEN_NAME)
        token += 2;
    follower->at = (uint32_t)(token - follower->tokens) + 1;
    if (TOKEN_IN(token, "static_cast", "reinterpret_cast", "const_cast")) {
        follower->at = follow_find(follower, follower->at, end_of_item(follower, follower->at), '(');
        return follow_operand(follower);
    }
    if (token_is(token, "sizeof")) {
        const Thing thing = follow_operand(follower);
        return thing_is_sequence(&thing)                                  ? follow_number(follower, thing.length)
               : thing.kind == THING_NUMBER && thing.origin.array != NULL ? follow_number(follower, 1)
                                                                          : (Thing){0};
    }
    if (token[1].kind == '!' && token_opens(token + 2)) { /* one of Rust's macros */
        follower->at++;
        return follow_operand(follower);
    }
    return token[1].kind == '(' ? follow_call(follower, chain, NULL) : follow_look_up(follower, token, false);
}

static Thing read_primary(Follower *follower)
{
    const Token *token = follow_token(follower);
    Thing thing = {0};
    if (token->kind == TOKEN_NAME)
        return read_name(follower);
    if (token->kind == TOKEN_NUMBER)
        return read_number(follower);
    if ((token_opens(token) || token->kind == TOKEN_STRING) && follow_array(follower, NULL, &thing))
        return thing;
    if (token->kind == '[' && follower->reader->language == LANGUAGE_GO) {
        follower->at = follow_find(follower, follower->at, end_of_item(follower, follower->at), '{');
        return follow_operand(follower);
    }
    if (token->kind == '(' && is_cast(follower)) {
        follower->at = follow_pass(follower, follower->at);
        return follow_operand(follower);
    }
    if (token_opens(token))
        return read_list(follower);
    follower->at += token->kind == TOKEN_STRING || token->kind == TOKEN_FRACTION;
    if (token->kind == TOKEN_STRING && token->length > 1)
        thing = (Thing){.kind = THING_TEXT, .text = {token->text + 1, token->length - 2}};
    return thing;
}

static Thing find_key(const Thing *list, Name key)
{
    for (uint32_t i = 0; list->kind == THING_LIST && i < list->length; i++)
        if (follow_same(list->items[i].key, key))
            return list->items[i];
    return (Thing){0};
}

static Thing read_subscript(Follower *follower, Thing thing)
{
    const uint32_t from = ++follower->at, end = follower->partners[from - 1];
    const bool is_open = follow_token(follower)->kind == ':' || follow_token(follower)->kind == PAIR('.', '.');
    const Thing index = is_open ? follow_number(follower, 0) : follow_expression(follower);
    const bool is_slice = follow_accept(follower, ':') || follow_accept(follower, PAIR('.', '.'));
    const Thing to =
        is_slice && follower->at < end ? follow_expression(follower) : follow_number(follower, LUT_LONGEST_SCRIPT);
    const bool is_plain = follower->at == end;
    follower->at = MIN(end + 1, follower->count);
    if (!is_plain || !thing_is_sequence(&thing) || thing.length == 0)
        return (Thing){0};
    if (index.kind == THING_RANGE)
        return follow_slice(thing, index.number, index.number + index.length);
    if (is_slice)
        return index.kind == THING_NUMBER && to.kind == THING_NUMBER ? follow_slice(thing, index.number, to.number)
                                                                     : (Thing){0};
    if (index.kind == THING_NUMBER || index.kind == THING_TEXT)
        return index.kind == THING_NUMBER ? follow_item(&thing, index.number) : find_key(&thing, index.text);
    if (thing.kind == THING_LIST && thing_is_sequence(&thing.items[0]))
        return thing.items[follow_decide(follower, from, end, thing.length, 0)];
    thing.is_each = true;
    return thing.kind == THING_BYTES ? thing : (Thing){0};
}

static Thing read_member(Follower *follower, uint32_t chain, const Thing *thing)
{
    const Token *name = &follower->tokens[follower->at + 1];
    const Name key = token_name(name);
    follower->at += 2;
    if (name[1].kind == '(')
        return follow_call(follower, chain, thing);
    if (thing_is_sequence(thing) && token_is(name, "length"))
        return follow_number(follower, thing->length);
    if (thing->kind != THING_LIST)
        return follow_look_up(follower, name, true);
    const Definition *field = g_hash_table_lookup(follower->fields, &key);
    return field != NULL && thing->items[0].key.length == 0 ? follow_item(thing, field->at) : find_key(thing, key);
}

static void step(Follower *follower, const Token *name, int64_t by)
{
    Thing *variable = follow_variable(follower, token_name(name), false);
    if (variable != NULL && follower->muted == 0)
        *variable = follow_operate(follower, '+', *variable, follow_number(follower, by));
}

static Thing read_postfix(Follower *follower)
{
    const uint32_t chain = follower->at;
    const bool is_rust = follower->reader->language == LANGUAGE_RUST;
    for (Thing thing = read_primary(follower);;) {
        const Token *token = follow_token(follower);
        if (token->kind == '[') {
            thing = read_subscript(follower, thing);
        } else if ((token->kind == '.' || token->kind == PAIR('-', '>')) && token[1].kind == TOKEN_NAME) {
            thing = read_member(follower, chain, &thing);
        } else if (follower->at > chain && (token->kind == PAIR('+', '+') || token->kind == PAIR('-', '-'))) {
            step(follower, token - 1, token->text[0] == '+' ? 1 : -1);
            follower->at++;
        } else if (is_rust && (token->kind == '?' || token_is(token, "as"))) {
            follower->at += token->kind == '?' ? 1 : 2;
        } else {
            return thing;
        }
    }
}

static Thing apply_prefix(Follower *follower, uint16_t sign, Thing thing)
{
    const LutArray *array = thing.origin.array;
    if (sign == '&' && follower->reader->language == LANGUAGE_C && array != NULL && thing.kind != THING_BYTES)
        return (Thing){
            .kind = THING_BYTES, .length = (uint32_t)array->elements - thing.origin.index, .origin = thing.origin};
    if (sign == '&' && follower->reader->language == LANGUAGE_C && thing.kind == THING_NUMBER) {
        const Thing list = follow_list(follower, 1);
        list.items[0] = thing;
        return list;
    }
    if (sign == '*' && follower->reader->language == LANGUAGE_C && thing_is_sequence(&thing) && !thing.is_each)
        return follow_item(&thing, 0);
    if (sign == '!')
        return follow_truth(&thing) >= 0 ? follow_number(follower, !follow_truth(&thing)) : (Thing){0};
    if (sign == '-' || sign == '~')
        return thing.kind == THING_NUMBER ? follow_number(follower, -thing.number - (sign == '~')) : (Thing){0};
    return thing;
}

Thing follow_operand(Follower *follower)
{
    if (!follow_descend(follower))
        return (Thing){0};
    const Token *token = follow_token(follower);
    const uint16_t sign = token_is(token, "not") ? '!' : token->kind;
    const bool is_step = sign == PAIR('+', '+') || sign == PAIR('-', '-');
    const bool has_prefix = is_step || (sign > ' ' && sign < 0x7F && strchr("&*!-~+", sign) != NULL) ||
                            (sign == TOKEN_NAME && TOKEN_IN(token, "mut", "await", "new"));
    if (is_step)
        step(follower, token + 1, token->text[0] == '+' ? 1 : -1);
    follower->at += has_prefix;
    const Thing thing = has_prefix ? apply_prefix(follower, sign, follow_operand(follower)) : read_postfix(follower);
    follower->nesting--;
    return thing;
}
