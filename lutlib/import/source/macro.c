/* The expansion of macros. A body is kept as text and read again at each use. Arguments are put in as they are written
 * and expanded afterwards; each token remembers the macros it came from, which must not expand within it. */
#include "import/source/macro.h"

typedef struct {
    Token names[MAX_PARAMETERS];
    guint starts[MAX_PARAMETERS + 1]; /* of each argument in `tokens` */
    uint32_t count;
    bool is_variadic;
    GArray *tokens;
} Arguments;

static const Origin *origin_at(const Reader *reader, uint32_t origin)
{
    return &g_array_index(reader->in.origins, Origin, origin - 1);
}

static bool comes_from(const Reader *reader, const Token *token, const Macro *macro)
{
    for (uint32_t origin = token->origin; origin != 0; origin = origin_at(reader, origin)->outer)
        if (origin_at(reader, origin)->macro == macro)
            return true;
    return false;
}

static bool read_parameters(Lexer *body, Arguments *arguments)
{
    static const Token rest = {.text = "__VA_ARGS__", .length = sizeof "__VA_ARGS__" - 1};
    Token token, before = {0};
    for (source_lex(body, &token); token.kind != ')'; before = token, source_lex(body, &token)) {
        if (token.kind == TOKEN_END || arguments->count == MAX_PARAMETERS)
            return false;
        arguments->is_variadic |= token.kind == TOKEN_ELLIPSIS;
        if (token.kind == TOKEN_NAME)
            arguments->names[arguments->count++] = token;
        else if (token.kind == TOKEN_ELLIPSIS && before.kind != TOKEN_NAME)
            arguments->names[arguments->count++] = rest;
    }
    return true;
}

/* Reads up to the closing parenthesis. Gives the cause if that fails. */
static const char *read_arguments(Reader *reader, Arguments *arguments)
{
    uint32_t given = 1;
    for (size_t depth = 0;;) {
        Token token;
        source_next_unexpanded(reader, &token);
        if (token.kind == TOKEN_END || token.kind == TOKEN_UNCLOSED || reader->error != NULL)
            return "has arguments that are never closed";
        if (token.kind == ')' && depth == 0)
            break;
        depth += token.kind == '(' ? 1 : 0;
        depth -= token.kind == ')' ? 1 : 0;
        if (token.kind != ',' || depth > 0 || (arguments->is_variadic && given == arguments->count)) {
            if (arguments->tokens->len <= MAX_MACRO_TOKENS)
                g_array_append_val(arguments->tokens, token);
        } else if (given++ < MAX_PARAMETERS) {
            arguments->starts[given - 1] = arguments->tokens->len;
        }
    }
    reader->in.expanded += arguments->tokens->len;
    reader->preprocessor->expanded += arguments->tokens->len;
    if (given + (arguments->is_variadic ? 1 : 0) < arguments->count || given > MAX(arguments->count, 1))
        return "is given the wrong number of arguments";
    for (; given <= arguments->count; given++)
        arguments->starts[given] = arguments->tokens->len;
    return NULL;
}

static void substitute(Reader *reader, const Token *use, Lexer *body, const Arguments *arguments)
{
    GArray *pending = reader->in.pending;
    const guint first = pending->len;
    Token token;
    for (source_lex(body, &token); token.kind != TOKEN_END && pending->len - first <= MAX_MACRO_TOKENS;
         source_lex(body, &token)) {
        uint32_t i = 0;
        while (i < arguments->count && !token_same(&token, &arguments->names[i]))
            i++;
        if (i == arguments->count) {
            token.line = use->line;
            token.column = 0;
            token.origin = reader->in.origins->len;
            g_array_append_val(pending, token);
        } else if (arguments->starts[i + 1] > arguments->starts[i]) {
            g_array_append_vals(pending, &g_array_index(arguments->tokens, Token, arguments->starts[i]),
                                arguments->starts[i + 1] - arguments->starts[i]);
        }
    }
    for (guint low = first, high = pending->len; low + 1 < high; low++, high--) {
        token = g_array_index(pending, Token, low);
        g_array_index(pending, Token, low) = g_array_index(pending, Token, high - 1);
        g_array_index(pending, Token, high - 1) = token;
    }
    reader->in.expanded += pending->len - first + 1;
    /* A long comment in a body takes time too. */
    reader->preprocessor->expanded +=
        MAX(pending->len - first + 1, origin_at(reader, reader->in.origins->len)->macro->length / 16);
}

static bool take_parenthesis(Reader *reader)
{
    Token token;
    source_next_unexpanded(reader, &token);
    if (token.kind != '(')
        g_array_append_val(reader->in.pending, token);
    return token.kind == '(';
}

/* Puts the macro's tokens in the stream. Gives the cause if that fails. */
static const char *expand(Reader *reader, const Macro *macro, const Token *use, bool has_parameters)
{
    const char *text = macro->name.text;
    Lexer body = {text + macro->name.length, text + macro->length, NULL, use->line, reader->language};
    const Origin origin = {macro, use->origin, use->origin != 0 ? origin_at(reader, use->origin)->depth + 1 : 1};
    if (origin.depth > MAX_MACRO_DEPTH)
        return "is a macro within macros deeper than the limit of " G_STRINGIFY(MAX_MACRO_DEPTH);

    Arguments arguments;
    arguments.count = arguments.starts[0] = 0;
    arguments.is_variadic = false;
    g_autoptr(GArray) tokens = has_parameters ? g_array_new(FALSE, FALSE, sizeof(Token)) : NULL;
    arguments.tokens = tokens;
    if (has_parameters) {
        const char *cause = read_parameters(&body, &arguments)
                                ? read_arguments(reader, &arguments)
                                : "has more parameters than the limit of " G_STRINGIFY(MAX_PARAMETERS);
        if (cause != NULL)
            return cause;
    }
    g_array_append_val(reader->in.origins, origin);
    substitute(reader, use, &body, &arguments);
    if (reader->preprocessor->expanded > MAX_EXPANDED_TOKENS)
        source_refuse(reader, use->line,
                      "the file's macros expand to more than the limit of " G_STRINGIFY(MAX_EXPANDED_TOKENS) " tokens");
    if (reader->in.expanded <= MAX_MACRO_TOKENS)
        return NULL;
    g_array_set_size(reader->in.pending, 0);
    return "is part of a macro that expands to more than the limit of " G_STRINGIFY(MAX_MACRO_TOKENS) " tokens";
}

/* Makes `defined NAME` a number, or a bad token if the file does not settle it. */
static void read_defined(Reader *reader, Token *token)
{
    const bool has_parentheses = take_parenthesis(reader);
    source_next_unexpanded(reader, token);
    const int defined = source_is_defined(reader, token);
    token->kind = defined < 0 ? TOKEN_BAD : TOKEN_NUMBER;
    if (defined < 0)
        token->cause = "is not defined in this file";
    else
        token->number = defined;
    Token closer;
    if (has_parentheses)
        source_next_unexpanded(reader, &closer);
}

/* True if the name has given way to other tokens. */
static bool replace(Reader *reader, Token *token)
{
    Preprocessor *preprocessor = reader->preprocessor;
    if (reader->in.is_condition && token_is(token, "defined")) {
        read_defined(reader, token);
        return false;
    }
    const Name key = token_name(token);
    const Macro *macro = g_hash_table_lookup(preprocessor->macros, &key);
    if (macro == NULL || !macro->is_defined || comes_from(reader, token, macro))
        return false;
    if (token->origin == 0 && reader->in.pending->len == 0) {
        g_array_set_size(reader->in.origins, 0);
        reader->in.expanded = 0;
    }
    const bool has_parameters = macro->name.text[macro->name.length] == '(';
    if (!source_branch_holds(reader, macro->branch, preprocessor->branch)) {
        if (reader->in.is_condition)
            return false;
        const Name condition = g_array_index(preprocessor->branches, Branch, macro->branch).condition;
        source_doubt(reader,
                     (Fault){condition.text, "decides a macro used here through #if, and this file does not define it",
                             condition.length, token->line});
    } else if (macro->list != 0) {
        g_array_index(preprocessor->lists, ListMacro, macro->list - 1).is_used = true;
    }
    if (has_parameters && !take_parenthesis(reader))
        return false;
    const char *cause = expand(reader, macro, token, has_parameters);
    if (cause == NULL)
        return true;
    token->kind = TOKEN_BAD;
    token->cause = cause;
    return false;
}

void source_preprocess(Reader *reader, Token *token)
{
    do
        source_next_unexpanded(reader, token);
    while (token->kind == TOKEN_NAME && reader->error == NULL && replace(reader, token));
    token->branch = reader->preprocessor->branch;
    token->doubts = reader->preprocessor->doubts->len;
}
