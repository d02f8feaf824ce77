/* Blocks, branches and assignments. */
#include "import/follow/follower.h"

static bool is_loop(const Token *token)
{
    return TOKEN_IN(token, "for", "while", "loop", "do");
}

static bool is_compound(const Follower *follower, const Token *token)
{
    if (token->kind != TOKEN_NAME || token[1].kind == '=' || token[1].kind == '.')
        return false;
    return TOKEN_IN(token, "if", "elif", "else", "for", "while", "do", "switch", "try", "catch") ||
           (follower->reader->language != LANGUAGE_C &&
            TOKEN_IN(token, "loop", "match", "with", "except", "finally", "unsafe", "def", "class", "fn"));
}

uint32_t follow_body_of(const Follower *follower, uint32_t at)
{
    const Token *token = &follower->tokens[at];
    if (TOKEN_IN(token, "else", "do", "try"))
        return at + 1;
    if (follower->reader->language == LANGUAGE_C)
        return follow_pass(follower, at + 1);
    while (at < follower->count && follower->tokens[at].kind != '{' && !token_closes(&follower->tokens[at]))
        at = follow_pass(follower, at);
    return at;
}

static uint32_t end_of_simple(const Follower *follower, uint32_t at)
{
    while (at < follower->count && follower->tokens[at].kind != ';' && !token_closes(&follower->tokens[at]))
        at = follow_pass(follower, at);
    return at;
}

static bool has_else(const Follower *follower, uint32_t at)
{
    return TOKEN_IN(&follower->tokens[at], "else", "elif");
}

uint32_t follow_end_of(Follower *follower, uint32_t at)
{
    for (uint32_t open_ifs = 0; at < follower->count; follower->steps++) {
        const Token *token = &follower->tokens[at];
        if (is_compound(follower, token)) {
            open_ifs += TOKEN_IN(token, "if", "elif");
            at = follow_body_of(follower, at);
            continue;
        }
        const uint32_t end = token->kind == '{' ? follow_pass(follower, at) : end_of_simple(follower, at);
        at = end + (token->kind != '{' && follower->tokens[end].kind == ';');
        if (open_ifs == 0 || !has_else(follower, at))
            break;
        open_ifs--;
    }
    return MIN(at, follower->count);
}

static void run_to(Follower *follower, uint32_t end)
{
    while (follower->at < end && follower->flow == FLOW_ON)
        follow_statement(follower);
}

/* A guard that gives up is the unusual way. */
static bool is_guard(const Follower *follower, uint32_t from, uint32_t to)
{
    enum {
        LONGEST_GUARD = 40
    };
    for (uint32_t at = from; at < to && to - from < LONGEST_GUARD; at++)
        if (TOKEN_IN(&follower->tokens[at], "return", "raise", "throw", "goto", "break", "continue"))
            return true;
    return false;
}

static void run_if(Follower *follower)
{
    const uint32_t body = follow_body_of(follower, follower->at), after = follow_end_of(follower, body);
    const uint32_t brackets = follower->reader->language == LANGUAGE_C;
    const uint32_t from = follower->at + 1 + brackets, to = body - brackets;
    follower->at = from;
    const Thing condition = follow_expression(follower);
    int32_t truth = follower->at == to ? follow_truth(&condition) : -1;
    const uint32_t negated = follower->tokens[from].kind == '!' || token_is(&follower->tokens[from], "not");
    /* A constant that stands alone is a switch for the driver's user, who may set it the other way. */
    const Token *only = to == from + negated + 1 ? &follower->tokens[from + negated] : NULL;
    const bool is_switch =
        only != NULL && only->kind == TOKEN_NAME && follow_variable(follower, token_name(only), false) == NULL;
    if (truth < 0 || is_switch) {
        const uint32_t usual = (truth < 0 ? is_guard(follower, body, after) : truth == 0) ^ negated;
        truth = follow_decide(follower, from + negated, to, 2, usual) == negated;
    }
    follower->at = truth == 1 ? body : after;
    if (truth == 1 || has_else(follower, after))
        follow_statement(follower);
}

/* The positions of a switch's labels, or of the arms of a match. Gives the one that is taken, or `end`. */
static uint32_t choose_arm(Follower *follower, uint32_t head, uint32_t body, uint16_t mark)
{
    follower->at = head;
    const Thing value = follow_expression(follower);
    const uint32_t end = follower->partners[body];
    uint32_t arms[MAX_PATHS], count = 0;
    for (uint32_t at = body + 1; at < end && count < MAX_PATHS; at = follow_pass(follower, at)) {
        const Token *token = &follower->tokens[at];
        if (mark == ':' ? !TOKEN_IN(token, "case", "default") : token->kind != mark)
            continue;
        follower->at = mark == ':' ? at + 1 : at - 1;
        const bool is_default = token_is(token, "default") || token_is(token - 1, "_");
        const Thing label = is_default ? value : follow_operand(follower);
        const Thing same = follow_operate(follower, PAIR('=', '='), value, label);
        const uint32_t arm = MIN(follow_find(follower, at, end, mark) + 1, end);
        if (follow_truth(&same) == 1 && count == 0)
            return arm;
        arms[count] = arm;
        count += follow_truth(&same) != 0;
    }
    return count > 0 ? arms[follow_decide(follower, head - 1, body, count, 0)] : end;
}

static void run_switch(Follower *follower)
{
    const uint32_t body = follow_body_of(follower, follower->at);
    if (follower->tokens[body].kind != '{')
        return;
    follower->at = choose_arm(follower, follower->at + 1, body, ':');
    run_to(follower, follower->partners[body]);
    follower->flow = follower->flow == FLOW_BREAK ? FLOW_ON : follower->flow;
}

Thing follow_match(Follower *follower)
{
    const uint32_t body = follow_body_of(follower, follower->at), end = follower->partners[body];
    follower->at = choose_arm(follower, follower->at + 1, body, PAIR('=', '>'));
    follower->result = (Thing){0};
    if (follow_token(follower)->kind == '{')
        follow_statement(follower);
    else
        follow_simple(follower, follow_find(follower, follower->at, end, ','));
    follower->at = follow_pass(follower, body);
    return follower->result;
}

static void store(Follower *follower, Name name, bool is_member, const Thing *index, Thing value)
{
    Thing *list = follow_variable(follower, name, is_member);
    if (list == NULL)
        return;
    if (index->kind != THING_NUMBER || index->number < 0 || index->number >= MAX_TURNS) {
        *list = (Thing){0};
        return;
    }
    const uint32_t at = (uint32_t)index->number;
    if (list->kind != THING_LIST || at >= list->length) {
        const Thing copy = follow_list(follower, MIN(MAX(at + 1, list->length), MAX_TURNS));
        for (uint32_t i = 0; i < copy.length; i++)
            copy.items[i] = follow_item(list, i);
        *list = copy;
    }
    list->items[at] = value;
    follower->wire.progress += value.origin.array != NULL;
}

static bool is_assignment(uint16_t kind)
{
    return kind == '=' || kind == PAIR('+', '=') || kind == PAIR(':', '=') || kind == TOKEN_UPDATE;
}

typedef struct {
    const Token *name;
    uint32_t subscript; /* 0 if it has none */
    bool is_declared, is_member;
} Target;

static Target read_target(const Follower *follower, uint32_t at, uint32_t end)
{
    Target target = {0};
    for (; at < end && follower->tokens[at].kind != ':'; at = follow_pass(follower, at)) {
        const Token *token = &follower->tokens[at];
        if (token->kind == '[' && target.subscript == 0)
            target.subscript = at;
        if (token->kind != TOKEN_NAME || target.subscript != 0)
            continue;
        target.is_member = target.name != NULL && (token[-1].kind == '.' || token[-1].kind == PAIR('-', '>'));
        target.is_declared = target.name != NULL && !target.is_member;
        target.name = token;
    }
    return target;
}

static void assign(Follower *follower, Target target, uint32_t from, uint32_t sign_at)
{
    const Token *sign = &follower->tokens[sign_at];
    Thing value = {0};
    follower->at = sign_at + 1;
    if (!follow_array(follower, target.name, &value))
        value = follow_expression(follower);
    if (target.name == NULL || follow_pin(follower, from, sign_at, &value))
        return;
    const Name name = token_name(target.name);
    const Thing *old = follow_variable(follower, name, target.is_member);
    if (sign->kind == PAIR('+', '=') || sign->kind == TOKEN_UPDATE) {
        const uint16_t operation =
            sign->length == 3 ? (uint16_t)PAIR(sign->text[0], sign->text[1]) : (uint8_t)sign->text[0];
        value = old != NULL && target.subscript == 0 ? follow_operate(follower, operation, *old, value) : (Thing){0};
    }
    if (target.subscript != 0 && !target.is_declared) {
        const uint32_t next = follower->at;
        follower->at = target.subscript + 1;
        const Thing index = follow_expression(follower);
        store(follower, name, target.is_member, &index, value);
        follower->at = next;
        return;
    }
    const bool is_local = !target.is_member && (target.is_declared || follower->reader->language != LANGUAGE_C ||
                                                old != follow_variable(follower, name, true));
    follow_set(follower, name, value, is_local);
    if (!is_local)
        follow_hand_over(follower, &value, false, sign->line);
}

void follow_simple(Follower *follower, uint32_t end)
{
    for (bool declares = false; follower->at < end && follower->flow == FLOW_ON;) {
        const uint32_t from = follower->at, comma = follow_find(follower, from, end, ',');
        uint32_t at = from;
        while (at < comma && !is_assignment(follower->tokens[at].kind))
            at = follow_pass(follower, at);
        Target target = read_target(follower, from, at);
        target.is_declared |= declares && at < comma; /* `int a = 1, b = 2` */
        declares = target.is_declared;
        const Token *first = &follower->tokens[from];
        if (at < comma)
            assign(follower, target, from, at);
        else if (target.is_declared && target.name[1].kind != '(' && first[1].kind != '(' && first[1].kind != '.')
            follow_set(follower, token_name(target.name), (Thing){0}, true);
        else
            follower->result = follow_expression(follower);
        follower->at = comma + 1;
    }
}

static void run_jump(Follower *follower, uint32_t end)
{
    const Token *token = &follower->tokens[follower->at++];
    const bool has_value = token_is(token, "return") && follower->at + 1 < end;
    follower->result = has_value ? follow_expression(follower) : (Thing){0};
    follower->flow = token_is(token, "break") ? FLOW_BREAK : token_is(token, "continue") ? FLOW_CONTINUE : FLOW_RETURN;
}

static void run_compound(Follower *follower)
{
    const Token *token = follow_token(follower);
    if (TOKEN_IN(token, "if", "elif")) {
        run_if(follower);
    } else if (is_loop(token)) {
        follow_loop(follower);
    } else if (token_is(token, "switch")) {
        run_switch(follower);
    } else if (token_is(token, "match")) {
        follow_match(follower);
    } else if (!TOKEN_IN(token, "def", "class", "fn", "except", "catch")) {
        follower->at = follow_body_of(follower, follower->at);
        follow_statement(follower);
    }
}

void follow_statement(Follower *follower)
{
    if (!follow_descend(follower))
        return;
    const uint32_t from = follower->at;
    const Token *token = follow_token(follower);
    uint32_t end = MAX(follow_end_of(follower, from), MIN(from + 1, follower->count));
    if (token->kind == '{') {
        follower->at++;
        run_to(follower, end - 1);
    } else if (is_compound(follower, token)) {
        run_compound(follower);
    } else if (TOKEN_IN(token, "return", "raise", "throw", "goto", "break", "continue")) {
        run_jump(follower, end + (follower->tokens[end - 1].kind != ';'));
    } else if (TOKEN_IN(token, "case", "default")) {
        end = MIN(follow_find(follower, from, end, ':') + 1, end);
        follower->flow = follower->reader->language == LANGUAGE_GO ? FLOW_BREAK : FLOW_ON;
    } else if (from < end) {
        follow_simple(follower, end - (follower->tokens[end - 1].kind == ';'));
    }
    follower->at = end;
    follower->nesting--;
}
