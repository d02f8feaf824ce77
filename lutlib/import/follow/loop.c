/* Loops. One is followed for as long as its turns send something known. One that cannot be counted is followed once. */
#include "import/follow/follower.h"

enum {
    MOST_REPEATS = 8
};

/* Follows the body. False if the loop ends here. */
static bool turn(Follower *follower, uint32_t body, uint32_t turns)
{
    const uint32_t progress = follower->wire.progress, calls = follower->wire.calls;
    follower->at = body;
    follow_statement(follower);
    const Flow flow = follower->flow;
    follower->flow = flow == FLOW_RETURN ? flow : FLOW_ON;
    if (flow == FLOW_RETURN || flow == FLOW_BREAK)
        return false;
    if (turns < MAX_TURNS && (turns < 2 || follower->wire.progress != progress))
        return true;
    /* How much more it would send is not known. */
    if (follower->wire.calls != calls && follower->wire.is_open)
        follower->wire.length = MAX_TURNS;
    return false;
}

static int32_t test(Follower *follower, uint32_t from, uint32_t to)
{
    follower->at = from;
    const Thing condition = from < to ? follow_expression(follower) : follow_number(follower, 1);
    return follower->at >= to ? follow_truth(&condition) : -1;
}

static void forget_counter(Follower *follower, uint32_t from, uint32_t to)
{
    for (uint32_t at = from; at < to; at++) {
        Thing *variable = follow_variable(follower, token_name(&follower->tokens[at]), false);
        if (variable != NULL && variable->kind == THING_NUMBER) {
            *variable = (Thing){0};
            return;
        }
    }
}

/* The condition lies in `from` to `middle`, and what ends each turn between that and `to`. */
static void run_while(Follower *follower, uint32_t from, uint32_t middle, uint32_t to, uint32_t body)
{
    for (uint32_t turns = 0; follower->flow == FLOW_ON; turns++) {
        const int32_t truth = test(follower, from, middle);
        if (truth == 0 || (truth < 0 && turns > 0))
            return;
        if (truth < 0)
            forget_counter(follower, middle, to);
        const uint32_t doubts = follower->doubts;
        const bool is_endless = middle - from <= 1;
        if (!turn(follower, body, turns) || (is_endless && follower->doubts != doubts))
            break;
        follower->at = middle + 1;
        follow_simple(follower, to);
    }
    forget_counter(follower, middle, to);
}

static void run_each(Follower *follower, uint32_t name_at, uint32_t over_at, uint32_t body)
{
    const Name name = token_name(&follower->tokens[name_at]);
    follower->at = over_at;
    const Thing over = follow_expression(follower);
    const bool is_counted = thing_is_sequence(&over) || over.kind == THING_RANGE;
    uint32_t repeats = 0;
    for (uint32_t turns = 0; turns < (is_counted ? over.length : 1) && follower->flow == FLOW_ON; turns++) {
        const uint32_t commands = follower->wire.commands, command = follower->wire.command;
        follow_set(follower, name, follow_item(&over, turns), true);
        if (!turn(follower, body, turns))
            return;
        /* Turn after turn that ends in one command is a picture, sent line by line. */
        repeats = follower->wire.commands != commands && follower->wire.command == command ? repeats + 1 : 0;
        if (over.kind == THING_RANGE && repeats == MOST_REPEATS)
            return;
    }
}

void follow_loop(Follower *follower)
{
    const Token *tokens = follower->tokens;
    const uint32_t head = follower->at, body = follow_body_of(follower, head);
    if (token_is(&tokens[head], "do") || body < head + 2) {
        turn(follower, body, 0);
        return;
    }
    const uint32_t brackets = follower->reader->language == LANGUAGE_C;
    const uint32_t from = head + 1 + brackets, to = MAX(body - brackets, from);
    const uint32_t first = follow_find(follower, from, to, ';');
    if (first < to) {
        follower->at = from;
        follow_simple(follower, first);
        run_while(follower, first + 1, follow_find(follower, first + 1, to, ';'), to, body);
        return;
    }
    for (uint32_t at = from + 1; token_is(&tokens[head], "for") && at < to; at = follow_pass(follower, at)) {
        if (tokens[at].kind == ':' || tokens[at].kind == PAIR(':', '=') || TOKEN_IN(&tokens[at], "in", "of")) {
            /* In Go `range` is a keyword, and in Python a function. */
            const bool is_keyword = tokens[at].kind == PAIR(':', '=') && token_is(&tokens[at + 1], "range");
            run_each(follower, at - 1, at + 1 + is_keyword, body);
            return;
        }
    }
    run_while(follower, from, to, to, body);
}
