/* Operators, with each language's precedence. */
#include "import/source/reader.h"

static const char not_understood[] = "is not understood here";

static int precedence(const Reader *reader)
{
    const bool is_go = reader->language == LANGUAGE_GO;
    const bool is_c = reader->preprocessor != NULL;
    switch (reader->in.token.kind) {
    case '*':
    case '/':
    case '%':
    case PAIR('/', '/'):
        return 11;
    case '+':
    case '-':
        return 10;
    case PAIR('<', '<'):
    case PAIR('>', '>'):
        return is_go ? 11 : 9;
    case PAIR('&', '^'):
    case '&':
        return is_go ? 11 : 6;
    case '^':
        return is_go ? 10 : 5;
    case '|':
        return is_go ? 10 : 4;
    case '<':
    case '>':
    case PAIR('<', '='):
    case PAIR('>', '='):
        return is_c ? 8 : 3;
    case PAIR('=', '='):
    case PAIR('!', '='):
        return is_c ? 7 : 3;
    case PAIR('&', '&'):
        return 2;
    case PAIR('|', '|'):
        return 1;
    default:
        return 0;
    }
}

static bool power(int64_t base, int64_t exponent, int64_t *result)
{
    *result = 1;
    if (exponent < 0 || exponent > 63)
        return false;
    while (exponent-- > 0)
        if (__builtin_mul_overflow(*result, base, result))
            return false;
    return true;
}

/* Widths and signs of types are not followed, so operands for which they would matter are refused. */
static bool divide(Language language, uint16_t kind, int64_t left, int64_t right, int64_t *result)
{
    const bool is_python = language == LANGUAGE_PYTHON;
    if (left < 0 || right < 0 || (left > UINT32_MAX && !is_python) || (kind == '/' && is_python))
        return false;
    if (kind == PAIR('>', '>'))
        *result = right < 63 ? left >> right : 0;
    else if (right == 0)
        return false;
    else
        *result = kind == '%' ? left % right : left / right;
    return true;
}

static int64_t combine_plainly(uint16_t kind, int64_t left, int64_t right)
{
    switch (kind) {
    case '&':
        return left & right;
    case PAIR('&', '^'):
        return left & ~right;
    case '|':
        return left | right;
    case '^':
        return left ^ right;
    case '<':
        return left < right;
    case '>':
        return left > right;
    case PAIR('<', '='):
        return left <= right;
    case PAIR('>', '='):
        return left >= right;
    case PAIR('=', '='):
        return left == right;
    case PAIR('!', '='):
        return left != right;
    case PAIR('&', '&'):
        return left != 0 && right != 0;
    default:
        return left != 0 || right != 0;
    }
}

static bool calculate(Language language, uint16_t kind, int64_t left, int64_t right, int64_t *result)
{
    switch (kind) {
    case '+':
        return !__builtin_add_overflow(left, right, result);
    case '-':
        return !__builtin_sub_overflow(left, right, result);
    case '*':
        return !__builtin_mul_overflow(left, right, result);
    case PAIR('*', '*'):
        return power(left, right, result);
    case PAIR('<', '<'):
        return right >= 0 && right < 63 && !__builtin_mul_overflow(left, INT64_C(1) << right, result);
    case '/':
    case '%':
    case PAIR('/', '/'):
    case PAIR('>', '>'):
        return divide(language, kind, left, right, result);
    case '<':
    case '>':
    case PAIR('<', '='):
    case PAIR('>', '='):
    case PAIR('=', '='):
    case PAIR('!', '='):
        if (language == LANGUAGE_PYTHON) /* where comparisons chain */
            return false;
        break;
    default:
        break;
    }
    *result = combine_plainly(kind, left, right);
    return true;
}

static void swap(Value *one, Value *other)
{
    const Value kept = *one;
    *one = *other;
    *other = kept;
}

/* Whether an operand is bytes written here, or ones that Python may be building a new array from. */
static bool is_material(const Reader *reader, const Token *sign, const Value *value)
{
    return source_has_bytes(value) &&
           (value->bytes != NULL || (reader->language == LANGUAGE_PYTHON && (sign->kind == '+' || sign->kind == '*')));
}

static void combine_lists(Reader *reader, const Token *sign, Value *left, Value *right)
{
    if (!is_material(reader, sign, left))
        swap(left, right);
    const bool is_python = reader->language == LANGUAGE_PYTHON;
    if (sign->kind == '+' && left->kind == right->kind && (is_python || left->kind == VALUE_TEXT))
        source_join(reader, left, right);
    else if (sign->kind == '*' && right->kind == VALUE_NUMBER && is_python)
        source_repeat(reader, left, right->number);
    else
        source_spoil(reader, left, right->kind == VALUE_UNKNOWN ? right->fault : token_fault(sign, not_understood));
}

/* `0 && X` and `1 || X` need no X. */
static bool settles(const Token *sign, const Value *value)
{
    return value->kind == VALUE_NUMBER && sign->kind == (value->number == 0 ? PAIR('&', '&') : PAIR('|', '|'));
}

/* Leaves the result in `left`, and clears `right`. */
static void combine(Reader *reader, const Token *sign, Value *left, Value *right)
{
    int64_t result = 0;
    if (is_material(reader, sign, left) || is_material(reader, sign, right))
        combine_lists(reader, sign, left, right);
    else if (settles(sign, left) || settles(sign, right))
        *left = source_number(sign->kind == PAIR('|', '|'), left->line);
    else if (left->kind == VALUE_UNKNOWN || right->kind == VALUE_UNKNOWN)
        *left = (Value){.fault = (left->kind == VALUE_UNKNOWN ? left : right)->fault, .line = left->line};
    else if (left->kind != VALUE_NUMBER || right->kind != VALUE_NUMBER)
        *left = source_unknown(sign, not_understood);
    else if (calculate(reader->language, sign->kind, left->number, right->number, &result))
        *left = source_number(result, left->line);
    else
        *left = source_unknown(sign, "gives no whole number that is sure, with these operands");
    left->use = USE_NONE;
    source_clear(right);
}

static bool is_prefix(const Reader *reader)
{
    const uint16_t kind = reader->in.token.kind;
    return kind == '-' || kind == '+' || kind == '~' || kind == '!' ||
           (kind == '^' && reader->language == LANGUAGE_GO) ||
           ((kind == '&' || kind == '*') && reader->language != LANGUAGE_PYTHON);
}

static void apply_prefix(Reader *reader, const Token *sign, Value *value)
{
    const bool is_address = sign->kind == '&' || sign->kind == '*';
    if (is_address && value->kind != VALUE_NUMBER && !(reader->language == LANGUAGE_C && sign->kind == '*'))
        return;
    value->use = USE_NONE;
    if (value->kind == VALUE_LIST && value->bytes == NULL)
        *value = source_unknown(sign, not_understood);
    else if (value->kind != VALUE_NUMBER || is_address || value->number == INT64_MIN)
        source_spoil(reader, value, token_fault(sign, not_understood));
    else if (sign->kind == '-')
        value->number = -value->number;
    else if (sign->kind == '!' && reader->language != LANGUAGE_RUST)
        value->number = value->number == 0;
    else if (sign->kind != '+')
        value->number = ~value->number;
}

Value source_unary(Reader *reader)
{
    const Token first = reader->in.token;
    if (!source_descend(reader))
        return source_unknown(&first, not_understood);
    Value value;
    if (is_prefix(reader)) {
        source_advance(reader);
        if (reader->language == LANGUAGE_RUST && token_is(&reader->in.token, "mut"))
            source_advance(reader);
        value = source_unary(reader);
        apply_prefix(reader, &first, &value);
    } else {
        value = source_operand(reader);
        const Token sign = reader->in.token;
        if (source_accept(reader, PAIR('*', '*'))) {
            Value exponent = source_unary(reader);
            combine(reader, &sign, &value, &exponent);
        }
    }
    reader->nesting--;
    return value;
}

static Value read_binary(Reader *reader, int lowest)
{
    Value left = source_unary(reader);
    while (reader->language == LANGUAGE_RUST && token_is(&reader->in.token, "as")) {
        source_advance(reader);
        source_cast(reader, &left, &reader->in.token, source_type_bits(&reader->in.token));
        source_accept(reader, TOKEN_NAME);
    }
    for (int level = precedence(reader); level >= lowest && !source_at_line_end(reader); level = precedence(reader)) {
        const Token sign = reader->in.token;
        source_advance(reader);
        Value right = read_binary(reader, level + 1);
        combine(reader, &sign, &left, &right);
    }
    return left;
}

Value source_evaluate(Reader *reader)
{
    Value condition = read_binary(reader, 1);
    const Token sign = reader->in.token;
    if (sign.kind != '?' || reader->preprocessor == NULL || !source_descend(reader))
        return condition;
    source_advance(reader);
    Value chosen = source_evaluate(reader);
    const bool is_whole = source_accept(reader, ':');
    Value other = source_evaluate(reader);
    reader->nesting--;
    if (condition.kind == VALUE_NUMBER && condition.number == 0)
        swap(&chosen, &other);
    if (condition.kind != VALUE_NUMBER || !is_whole) {
        if (chosen.bytes == NULL)
            chosen = source_number(0, sign.line);
        source_spoil(reader, &chosen,
                     condition.kind == VALUE_UNKNOWN ? condition.fault : token_fault(&sign, not_understood));
    }
    source_clear(&condition);
    source_clear(&other);
    return chosen;
}

Value source_evaluate_at(Reader *reader, const Place *place)
{
    const Place *outer = reader->place;
    reader->place = place;
    const Value value = source_evaluate(reader);
    reader->place = outer;
    return value;
}

/* Python has no sign for the end of a statement, so after a bracket left open only the next one shows it. */
static bool starts_python_statement(const Reader *reader)
{
    const Stream *in = &reader->in;
    return reader->language == LANGUAGE_PYTHON && in->token.column != 0 && in->token.kind == TOKEN_NAME &&
           (in->next.kind == '=' || TOKEN_IN(&in->token, "def", "class", "return", "import"));
}

bool source_at_separator(const Reader *reader)
{
    const Token *token = &reader->in.token;
    return token->kind == ',' || token->kind == ';' || token->kind == TOKEN_END || token->kind == TOKEN_UNCLOSED ||
           token_closes(token) || (reader->brackets == 0 && source_at_line_end(reader)) ||
           starts_python_statement(reader);
}

/* A list within what is not understood. In Python it is what the value is made from; elsewhere, it is in a closure. */
static void take_stray(Reader *reader, Value *value, Value *stray, Fault fault)
{
    if (source_has_bytes(value)) {
        value->elements = MAX(value->elements, stray->elements);
    } else if (reader->language != LANGUAGE_PYTHON) {
        source_emit(reader, NULL, stray);
    } else if (stray->kind == VALUE_LIST) {
        swap(value, stray);
        source_spoil(reader, value, fault);
    }
    source_clear(stray);
}

void source_finish(Reader *reader, Value *value)
{
    if (source_at_separator(reader))
        return;
    const Token *token = &reader->in.token;
    Fault fault = token_fault(token, token->kind == TOKEN_BAD ? token->cause : not_understood);
    if (token->kind == TOKEN_NUMBER || (token->kind == TOKEN_NAME && !g_ascii_islower(token->text[0])))
        fault.cause = "has no comma before it";
    if (value->kind == VALUE_LIST && value->bytes == NULL && reader->language != LANGUAGE_PYTHON)
        *value = source_number(0, token->line);
    if (value->kind == VALUE_UNKNOWN && token_is(token, "for"))
        value->fault = fault;
    source_spoil(reader, value, fault);
    while (!source_at_separator(reader)) {
        if (!source_starts_operand(reader) || TOKEN_IN(token, "for", "in", "if", "else", "and", "or", "not")) {
            source_advance(reader);
            continue;
        }
        Value stray = source_evaluate_at(reader, NULL);
        take_stray(reader, value, &stray, fault);
    }
}

void source_close_bracket(Reader *reader, const Token *opener, Value *value)
{
    const Token *token = &reader->in.token;
    if (source_accept(reader, opener->kind == '(' ? ')' : opener->kind == '[' ? ']' : '}'))
        return;
    if (token->kind == TOKEN_END || token->kind == TOKEN_UNCLOSED) {
        g_clear_pointer(&value->problem, g_free);
        value->is_cut_off = true;
        source_spoil(reader, value,
                     token->kind == TOKEN_END
                         ? token_fault(opener, "is never closed: the file ends first, and may have been cut off")
                         : token_fault(token, token->cause));
    } else {
        source_spoil(reader, value, token_fault(opener, "is not closed"));
    }
}
