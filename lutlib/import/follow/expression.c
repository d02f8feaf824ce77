/* Operators. */
#include "import/follow/follower.h"

enum {
    LOGICAL_OR = PAIR('|', '|'),
    LOGICAL_AND = PAIR('&', '&'),
    EQUAL = PAIR('=', '='),
    UNEQUAL = PAIR('!', '='),
    UP_TO = PAIR('.', '.'),
    LARGEST = 1 << 30
};

Thing follow_number(const Follower *follower, int64_t number)
{
    if (number > LARGEST || number < -LARGEST)
        return (Thing){0};
    return (Thing){
        .kind = THING_NUMBER, .number = number, .origin = {NULL, LUT_NO_PLACE, follow_token(follower)->line}};
}

int32_t follow_truth(const Thing *thing)
{
    if (thing->kind == THING_UNKNOWN || thing->is_each)
        return -1;
    return thing->kind == THING_NUMBER ? thing->number != 0 : thing->kind != THING_NULL;
}

static bool calculate(uint16_t sign, int64_t a, int64_t b, int64_t *result)
{
    const bool shifts = b >= 0 && b < 31 && a >= 0;
    const struct {
        uint16_t sign;
        bool is_defined;
        int64_t result;
    } results[] = {
        {'+', true, a + b},
        {'-', true, a - b},
        {'*', true, a * b},
        {'/', b != 0, b != 0 ? a / b : 0},
        {PAIR('/', '/'), b != 0, b != 0 ? a / b : 0},
        {'%', b != 0, b != 0 ? a % b : 0},
        {'&', true, a & b},
        {'|', true, a | b},
        {'^', true, a ^ b},
        {PAIR('<', '<'), shifts, shifts ? a << b : 0},
        {PAIR('>', '>'), shifts, shifts ? a >> b : 0},
        {'<', true, a < b},
        {'>', true, a > b},
        {PAIR('<', '='), true, a <= b},
        {PAIR('>', '='), true, a >= b},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(results); i++) {
        *result = results[i].result;
        if (results[i].sign == sign)
            return results[i].is_defined;
    }
    return false;
}

static Thing compare(const Follower *follower, const Thing *a, const Thing *b, bool wants_equal)
{
    bool same = a->kind == b->kind;
    if (a->kind == THING_UNKNOWN || b->kind == THING_UNKNOWN || a->is_each || b->is_each)
        return (Thing){0};
    if (same && a->kind == THING_TEXT)
        same = follow_same(a->text, b->text);
    else if (same && thing_is_sequence(a))
        same = a->items == b->items && a->origin.array == b->origin.array && a->origin.index == b->origin.index;
    return follow_number(follower, (same && a->number == b->number) == wants_equal);
}

static Thing join(Follower *follower, const Thing *head, const Thing *tail, int64_t times)
{
    const int64_t length = head->length + tail->length * times;
    if (times < 0 || length > MAX_TURNS)
        return (Thing){0};
    const Thing list = follow_list(follower, (uint32_t)length);
    for (uint32_t i = 0; i < list.length; i++)
        list.items[i] = i < head->length ? follow_item(head, i) : follow_item(tail, (i - head->length) % tail->length);
    return list;
}

static Thing operate_on_sequence(Follower *follower, uint16_t sign, Thing left, const Thing *right)
{
    if (sign == '+' && thing_is_sequence(right))
        return join(follower, &left, right, 1);
    if (sign == '*' && right->kind == THING_NUMBER)
        return join(follower, &(Thing){0}, &left, right->number);
    if (sign == '+' && right->kind == THING_NUMBER)
        return follow_slice(left, right->number, left.length);
    left.is_each = true;
    return sign == '+' && follower->reader->language == LANGUAGE_C ? left : (Thing){0};
}

Thing follow_operate(Follower *follower, uint16_t sign, Thing left, Thing right)
{
    int64_t number = 0;
    if (sign == EQUAL || sign == UNEQUAL)
        return compare(follower, &left, &right, sign == EQUAL);
    if (sign == LOGICAL_AND || sign == LOGICAL_OR) {
        const int32_t a = follow_truth(&left), b = follow_truth(&right), decisive = sign == LOGICAL_OR;
        return a == decisive ? left : a >= 0 || b == decisive ? right : (Thing){0};
    }
    if (thing_is_sequence(&left) && !left.is_each)
        return operate_on_sequence(follower, sign, left, &right);
    if (left.kind != THING_NUMBER || right.kind != THING_NUMBER)
        return (Thing){0};
    if (sign == UP_TO)
        return (Thing){
            .kind = THING_RANGE, .number = left.number, .length = (uint32_t)MAX(right.number - left.number, 0)};
    if (!calculate(sign, left.number, right.number, &number))
        return (Thing){0};
    return sign == '&' && right.number == UINT8_MAX && number == left.number ? left : follow_number(follower, number);
}

/* 0 for what is no operator. Python and Rust compare after their bitwise operators, and C before. */
static uint32_t rank_of(uint16_t sign, Language language)
{
    static const uint16_t ranks[][4] = {{UP_TO},
                                        {LOGICAL_OR},
                                        {LOGICAL_AND},
                                        {0},
                                        {'|'},
                                        {'^'},
                                        {'&'},
                                        {EQUAL, UNEQUAL},
                                        {'<', '>', PAIR('<', '='), PAIR('>', '=')},
                                        {PAIR('<', '<'), PAIR('>', '>')},
                                        {'+', '-'},
                                        {'*', '/', '%', PAIR('/', '/')}};
    for (uint32_t rank = 0; sign > TOKEN_UPDATE && sign != ',' && sign != ')' && rank < G_N_ELEMENTS(ranks); rank++)
        for (size_t i = 0; i < G_N_ELEMENTS(ranks[0]); i++)
            if (ranks[rank][i] == sign)
                return language != LANGUAGE_C && (rank == 7 || rank == 8) ? 4 : rank + 1;
    return 0;
}

/* The operator in hand, and how many tokens it takes. */
static uint16_t read_sign(const Follower *follower, uint32_t *width)
{
    const Token *token = follow_token(follower);
    *width = 1;
    if (token->kind != TOKEN_NAME || follower->reader->language != LANGUAGE_PYTHON)
        return token->kind;
    if (token_is(token, "is")) {
        *width += token_is(token + 1, "not");
        return *width == 1 ? EQUAL : UNEQUAL;
    }
    return token_is(token, "and") ? LOGICAL_AND : token_is(token, "or") ? LOGICAL_OR : TOKEN_NAME;
}

static Thing climb(Follower *follower, uint32_t least)
{
    Thing left = follow_operand(follower);
    for (uint32_t width = 0;;) {
        const uint16_t sign = read_sign(follower, &width);
        const uint32_t rank = rank_of(sign, follower->reader->language);
        if (rank < least || (sign == UP_TO && follow_token(follower)[1].kind == ']'))
            return left;
        follower->at += width;
        const bool is_inclusive = sign == UP_TO && follow_accept(follower, '=');
        Thing right = climb(follower, rank + 1);
        right.number += is_inclusive;
        left = follow_operate(follower, sign, left, right);
    }
}

static Thing follow_unless(Follower *follower, bool is_passed_over)
{
    Thing thing = {0};
    follower->muted += is_passed_over;
    if (follow_descend(follower)) {
        thing = follow_expression(follower);
        follower->nesting--;
    }
    follower->muted -= is_passed_over;
    return thing;
}

Thing follow_expression(Follower *follower)
{
    uint32_t from = follower->at;
    Thing first = climb(follower, 1), condition = first;
    const bool is_python = follower->reader->language == LANGUAGE_PYTHON;
    if (is_python ? !token_is(follow_token(follower), "if") : follow_token(follower)->kind != '?')
        return first;
    if (is_python) {
        from = ++follower->at;
        condition = climb(follower, 1);
    }
    const int32_t truth = follow_truth(&condition);
    const bool holds = truth >= 0 ? truth == 1 : follow_decide(follower, from, follower->at, 2, 0) == 0;
    if (is_python && !token_is(follow_token(follower), "else"))
        return (Thing){0};
    follower->at++;
    if (!is_python) {
        first = follow_unless(follower, !holds);
        follow_accept(follower, ':');
    }
    const Thing second = follow_unless(follower, holds);
    return holds ? first : second;
}
