/* Loops. One is followed for as long as its turns send something known. One that cannot be counted is followed once. */
#include "import/follow/follower.h"

enum {
    TURNS_OF_COMMANDS = 16,
    TURNS_OF_PADDING = 160
};

/* Follows the body. False if the loop ends here. */
static bool turn(Follower *follower, uint32_t body, uint32_t turns)
{
    Wire *wire = &follower->wire;
    const uint32_t progress = wire->progress, calls = wire->calls, commands = wire->commands, known = wire->known;
    follower->at = body;
    follow_statement(follower);
    const Flow flow = follower->flow;
    follower->flow = flow == FLOW_RETURN ? flow : FLOW_ON;
    if (flow == FLOW_RETURN || flow == FLOW_BREAK)
        return false;
    /* Tables are long, their padding is shorter, and commands that come again and again are for a picture. */
    const uint32_t most = wire->progress != progress   ? MAX_TURNS
                          : wire->commands != commands ? TURNS_OF_COMMANDS
                          : wire->known != known       ? TURNS_OF_PADDING
                                                       : 2;
    if (turns < most)
        return true;
    /* How much more it would send is not known. */
    if (wire->calls != calls && wire->is_open)
        wire->length = MAX_TURNS;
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
    for (uint32_t turns = 0; turns < (is_counted ? over.length : 1) && follower->flow == FLOW_ON; turns++) {
        follow_set(follower, name, follow_item(&over, turns), true);
        if (!turn(follower, body, turns))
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
            run_each(follower, at - 1, at + 1 + (follower->reader->language == LANGUAGE_GO), body);
            return;
        }
    }
    run_while(follower, from, to, to, body);
}
