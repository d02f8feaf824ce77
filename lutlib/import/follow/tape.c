/* Records the tokens, and finds the brackets, functions and named values among them. */
#include "import/follow/follower.h"

static void put(Tape *tape, uint16_t kind, uint32_t line)
{
    const Token token = {.text = "", .kind = kind, .line = line};
    g_array_append_val(tape->tokens, token);
}

static const Token *last_of(const Tape *tape)
{
    static const Token none = {.kind = ';'};
    return tape->tokens->len > 0 ? &g_array_index(tape->tokens, Token, tape->tokens->len - 1) : &none;
}

/* A block opens at the colon of a compound statement, and closes where the indentation falls back. */
static bool record_python(Tape *tape, const Token *token)
{
    if (tape->brackets == 0 && (token->column != 0 || token->kind == TOKEN_END)) {
        put(tape, ';', token->line);
        for (; tape->depth > 0 && tape->columns[tape->depth - 1] >= token->column; tape->depth--)
            put(tape, '}', token->line);
        tape->column = token->column;
        tape->is_compound = TOKEN_IN(token, "def", "class", "if", "elif", "else", "for", "while", "try", "except",
                                     "finally", "with", "async");
    }
    if (token->kind != ':' || tape->brackets > 0 || !tape->is_compound || tape->depth == MAX_NESTING)
        return false;
    tape->columns[tape->depth++] = tape->column;
    tape->is_compound = false;
    put(tape, '{', token->line);
    return true;
}

void source_record(Reader *reader, const Token *token)
{
    Tape *tape = &reader->tape;
    if (tape->is_paused || tape->tokens->len >= MAX_TAPE) {
        tape->is_full |= !tape->is_paused;
        if (last_of(tape)->kind != TOKEN_BAD)
            put(tape, TOKEN_BAD, token->line);
        return;
    }
    const Token *last = last_of(tape);
    if (reader->language == LANGUAGE_GO && token->column != 0 && (last->kind <= TOKEN_STRING || token_closes(last)))
        put(tape, ';', token->line);
    if (reader->language == LANGUAGE_PYTHON && record_python(tape, token))
        return;
    tape->brackets += token_opens(token);
    tape->brackets -= token_closes(token) && tape->brackets > 0;
    g_array_append_vals(tape->tokens, token, 1);
}

uint32_t follow_pass(const Follower *follower, uint32_t at)
{
    return at >= follower->count ? follower->count : MIN(follower->partners[at] + 1, follower->count);
}

uint32_t follow_find(const Follower *follower, uint32_t at, uint32_t end, uint16_t kind)
{
    while (at < end && follower->tokens[at].kind != kind)
        at = follow_pass(follower, at);
    return MIN(at, end);
}

static void pair_brackets(Follower *follower)
{
    g_autoptr(GArray) open = g_array_new(FALSE, FALSE, sizeof(uint32_t));
    follower->partners = g_new(uint32_t, follower->count + 1);
    for (uint32_t at = 0; at <= follower->count; at++) {
        const Token *token = &follower->tokens[at];
        follower->partners[at] = token_opens(token) ? follower->count : at;
        if (token_opens(token)) {
            g_array_append_val(open, at);
        } else if (token_closes(token) && open->len > 0) {
            follower->partners[g_array_index(open, uint32_t, open->len - 1)] = at;
            g_array_set_size(open, open->len - 1);
        }
    }
}

static Definition *define(Follower *follower, GHashTable *table, Definition definition)
{
    definition.next = g_hash_table_lookup(table, &definition.name);
    return source_table_add(follower->reader, table, &definition, sizeof definition);
}

/* The brace that opens the function whose name is at `at`; 0 if that is no definition. */
static uint32_t find_body(const Follower *follower, uint32_t at, uint32_t *parameters)
{
    enum {
        LONGEST_HEADING = 100
    };
    const Token *tokens = follower->tokens;
    const bool is_announced = at > 0 && TOKEN_IN(&tokens[at - 1], "fn", "def", "function");
    const uint32_t end = MIN(at + LONGEST_HEADING, follower->count);
    *parameters = is_announced ? follow_find(follower, at, end, '(') : at + 1;
    if (tokens[*parameters].kind != '(' || (follower->reader->language == LANGUAGE_PYTHON && !is_announced) ||
        TOKEN_IN(&tokens[at], "func", "pub", "if", "for", "while", "switch", "__attribute__"))
        return 0;
    at = follow_pass(follower, *parameters);
    for (uint32_t i = 0; i < LONGEST_HEADING && at < follower->count; i++, at = follow_pass(follower, at))
        if (tokens[at].kind == '{' || tokens[at].kind == ';' || tokens[at].kind == '=' || tokens[at].kind == '}')
            return tokens[at].kind == '{' ? at : 0;
    return 0;
}

/* What a method gives to a member is known to the others, if it is all that the member is ever given. */
static void index_members(Follower *follower, const Definition *function)
{
    const Token *tokens = follower->tokens;
    for (uint32_t at = function->body; at + 3 < follower->partners[function->body]; at++)
        if (tokens[at + 3].kind == '=' && tokens[at + 2].kind == TOKEN_NAME && TOKEN_IN(&tokens[at], "self", "this"))
            define(follower, follower->values,
                   (Definition){token_name(&tokens[at + 2]), function->owner, at + 4, .line = tokens[at + 2].line,
                                .is_variable = true});
}

typedef struct {
    Name type;         /* that a brace would open */
    const Token *name; /* that a sign would give a value */
    bool is_constant, is_named;
} Heading;

static void index_scope(Follower *follower, uint32_t at, uint32_t end, Name owner, uint32_t depth)
{
    const Token *tokens = follower->tokens;
    Heading heading = {0};
    for (uint32_t fields = 0, parameters = 0; at < end; at = follow_pass(follower, at)) {
        const Token *token = &tokens[at];
        const uint32_t body = token->kind == TOKEN_NAME ? find_body(follower, at, &parameters) : 0;
        if (body != 0) {
            const bool is_qualified = at > 1 && tokens[at - 1].kind == PAIR(':', ':');
            Definition *function = define(follower, follower->functions,
                                          (Definition){token_name(token), is_qualified ? token_name(token - 2) : owner,
                                                       parameters, body, .line = token->line});
            g_ptr_array_add(follower->all_functions, function);
            index_members(follower, function);
            at = body;
            heading = (Heading){0};
        } else if (token->kind == TOKEN_NAME) {
            heading.is_constant |= TOKEN_IN(token, "const", "constexpr", "final");
            heading.type = TOKEN_IN(token, "class", "struct", "impl") ? token_name(token + 1) : heading.type;
            heading.name = heading.is_named || TOKEN_IN(token, "PROGMEM") ? heading.name : token;
        } else if (token->kind == '{' && depth < MAX_CALL_DEPTH) {
            index_scope(follower, at + 1, follower->partners[at], heading.type.length > 0 ? heading.type : owner,
                        depth + 1);
            heading = (Heading){0};
        } else if (token->kind == '=' && heading.name != NULL) {
            const bool is_sequence = token_opens(token + 1) && token[1].kind != '(';
            define(follower, follower->values,
                   (Definition){token_name(heading.name), owner, at + 1, .line = heading.name->line,
                                .is_variable =
                                    follower->reader->language == LANGUAGE_C && !heading.is_constant && !is_sequence});
            /* In C another declarator may follow a list. */
            const uint32_t next = follow_pass(follower, at + 1);
            const bool has_more = is_sequence && follower->reader->language == LANGUAGE_C && tokens[next].kind == ',';
            at = has_more ? next : follow_find(follower, at, end, ';') - 1;
            heading = has_more ? (Heading){.is_constant = heading.is_constant} : heading;
        } else if (token->kind == ';' || token->kind == ',') {
            if (depth > 0 && heading.name != NULL)
                define(follower, follower->fields, (Definition){token_name(heading.name), owner, .at = fields++});
            heading = (Heading){0};
        } else {
            heading.is_named |= heading.name != NULL && (token->kind == '[' || token->kind == ':');
        }
    }
}

void follow_index(Follower *follower)
{
    Tape *tape = &follower->reader->tape;
    source_record(follower->reader, &(Token){.text = ""});
    for (uint32_t i = 0; i < 4; i++) /* so that one may look a little ahead anywhere */
        put(tape, TOKEN_END, 0);
    follower->tokens = &g_array_index(tape->tokens, Token, 0);
    follower->count = tape->tokens->len - 4;
    pair_brackets(follower);
    index_scope(follower, 0, follower->count, (Name){0}, 0);
}
