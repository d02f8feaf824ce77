/* Lists every literal that could be a byte of an array. Which array, if any, is for locate.c to find. */
#include "import/update/literals.h"
#include "import/source/reader.h"

typedef enum {
    IN_LIST,
    IN_CALL,
    IN_HEX, /* the argument of fromhex(), or a byte string of devicetree */
} Bracket;

typedef struct {
    const char *text;
    Lexer lexer;
    Token earlier, previous, token, next, later;
    GByteArray *brackets; /* of Bracket: those that are open */
    GArray *literals;
} Scan;

static void advance(Scan *scan)
{
    scan->earlier = scan->previous;
    scan->previous = scan->token;
    scan->token = scan->next;
    scan->next = scan->later;
    do
        source_lex(&scan->lexer, &scan->later);
    while (scan->later.kind == TOKEN_DIRECTIVE);
}

static Bracket innermost(const Scan *scan)
{
    return scan->brackets->len > 0 ? scan->brackets->data[scan->brackets->len - 1] : IN_LIST;
}

static Bracket opened(const Scan *scan)
{
    const Token *name = &scan->previous;
    const Language language = scan->lexer.language;
    ScriptMacro macro;
    if (language == LANGUAGE_DEVICETREE)
        return scan->token.kind == '[' ? IN_HEX : scan->token.kind == '(' ? IN_CALL : IN_LIST;
    if (scan->token.kind == '[' && (language == LANGUAGE_C || language == LANGUAGE_GO))
        return IN_CALL; /* a size or an index */
    if (scan->token.kind != '(')
        return IN_LIST;
    if (name->kind != TOKEN_NAME || source_type_bits(name) != 0)
        return innermost(scan) == IN_CALL && language == LANGUAGE_PYTHON ? IN_LIST : innermost(scan);
    if (TOKEN_IN(name, "fromhex", "unhexlify"))
        return IN_HEX;
    return source_script_macro(name, &macro) || TOKEN_IN(name, "return", "in", "yield") ? IN_LIST : IN_CALL;
}

static void add(Scan *scan, const char *at, size_t length, uint32_t line, LiteralForm form, uint8_t value)
{
    const Literal literal = {(uint32_t)(at - scan->text), (uint32_t)length, line, form, value, true, false, false};
    g_array_append_val(scan->literals, literal);
}

static Literal *last(const Scan *scan)
{
    return &g_array_index(scan->literals, Literal, scan->literals->len - 1);
}

static bool ends_line(const char *at)
{
    return *at == '\n' || (*at == '\r' && at[1] != '\n');
}

static void add_pairs(Scan *scan)
{
    const Token *token = &scan->token;
    const char *end = token->text + token->length;
    uint32_t line = token->line;
    for (const char *at = token->text; at + 1 < end; at++) {
        line += ends_line(at);
        if (*at == '\\' && g_ascii_isalpha(at[1])) {
            at++;
        } else if (g_ascii_isxdigit(at[0]) && g_ascii_isxdigit(at[1])) {
            add(scan, at, 2, line, FORM_PAIR,
                (uint8_t)(g_ascii_xdigit_value(at[0]) * 16 + g_ascii_xdigit_value(at[1])));
            at++;
        }
    }
}

static size_t character_length(const char *at, Language language)
{
    if (*at != '\\')
        return 1;
    if (at[1] == 'x')
        return 2 + MIN(strspn(at + 2, "0123456789abcdefABCDEF"), language == LANGUAGE_C ? 8U : 2U);
    return 1 + CLAMP(strspn(at + 1, "01234567"), 1U, language == LANGUAGE_RUST ? 1U : 3U);
}

static void add_characters(Scan *scan)
{
    const Token *token = &scan->token;
    const Language language = scan->lexer.language;
    g_autoptr(GByteArray) bytes = g_byte_array_new();
    const StringForm form = source_decode_string(token, language, bytes);
    if (form.cause != NULL || (token->kind == TOKEN_STRING && !form.is_bytes && !form.has_codes))
        return;
    const char *at = token->text + strcspn(token->text, "\"'`"), *end = token->text + token->length;
    const size_t quotes = end - at >= 6 && at[1] == *at ? 3 : 1;
    uint32_t line = token->line;
    for (at += quotes; at < end - quotes;) {
        const size_t length = character_length(at, language);
        char quoted[16];
        const Token one = {.text = quoted,
                           .length = (uint32_t)g_snprintf(quoted, sizeof quoted, "\"%.*s\"", (int)length, at)};
        source_decode_string(&one, language, g_byte_array_set_size(bytes, 0));
        if (bytes->len == 1 && *at != '\n' && *at != '\r')
            add(scan, at, length, line, FORM_CHARACTER, bytes->data[0]);
        at += length;
        line += ends_line(at - 1);
    }
}

static bool starts_element(const Token *previous)
{
    return token_opens(previous) || previous->kind == ',';
}

static bool ends_element(const Token *next, Language language)
{
    return token_closes(next) || next->kind == ',' || next->kind == TOKEN_END || token_is(next, "as") ||
           (language == LANGUAGE_PYTHON && next->column != 0 && next->kind == TOKEN_NAME);
}

static bool stands_alone(const Scan *scan)
{
    const Token *previous = &scan->previous, *next = &scan->next;
    const Language language = scan->lexer.language;
    if (innermost(scan) != IN_LIST || language == LANGUAGE_DEVICETREE)
        return innermost(scan) == IN_LIST;
    if (previous->kind == '(' && next->kind == ')')
        return (starts_element(&scan->earlier) || scan->earlier.kind == ')' || scan->earlier.kind == TOKEN_NAME) &&
               ends_element(&scan->later, language);
    /* After a designator, or at the start of a tuple without parentheses. */
    if (previous->kind == '=' || previous->kind == ':' || previous->kind == PAIR('+', '='))
        return next->kind == ',' || next->kind == '}';
    const bool is_cast = previous->kind == ')' && source_type_bits(&scan->earlier) != 0;
    return (starts_element(previous) || is_cast || previous->kind == TOKEN_END) && ends_element(next, language);
}

static bool is_byte(const Token *token, int64_t *value)
{
    if (token->kind == TOKEN_NAME)
        return token->text[0] == 'B' && g_ascii_isdigit(token->text[1]) && source_known_constant(token, value);
    *value = token->number;
    return token->kind == TOKEN_NUMBER && *value <= UINT8_MAX;
}

static void read_operand(Scan *scan)
{
    const Token *token = &scan->token;
    const guint count = scan->literals->len;
    const bool is_first = starts_element(&scan->previous) && innermost(scan) == IN_LIST;
    int64_t value = 0;
    ScriptMacro macro;
    if (innermost(scan) == IN_HEX) {
        add_pairs(scan);
    } else if (token->kind == TOKEN_STRING) {
        add_characters(scan);
    } else if (is_byte(token, &value)) {
        if (token->text[token->length - 1] == '\'')
            add_characters(scan);
        else
            add(scan, token->text, token->length, token->line, FORM_NUMBER, (uint8_t)value);
        if (scan->literals->len > count && !stands_alone(scan)) {
            last(scan)->is_element = false;
            last(scan)->is_inner = !is_first;
        }
    } else if (is_first && source_type_bits(token) == 0 && !source_script_macro(token, &macro)) {
        add(scan, token->text, token->length, token->line, FORM_OTHER, 0);
        last(scan)->is_element = false;
    }
}

GArray *update_scan(GBytes *text, Language language)
{
    size_t length = 0;
    const char *data = g_bytes_get_data(text, &length);
    g_autoptr(GByteArray) brackets = g_byte_array_new();
    Scan scan = {.text = data,
                 .lexer = {data, data + length, data, 1, language},
                 .brackets = brackets,
                 .literals = g_array_new(FALSE, FALSE, sizeof(Literal))};
    advance(&scan);
    advance(&scan);
    for (advance(&scan); scan.token.kind != TOKEN_END; advance(&scan)) {
        if (token_opens(&scan.token)) {
            g_byte_array_append(brackets, &(uint8_t){(uint8_t)opened(&scan)}, 1);
        } else if (!token_closes(&scan.token)) {
            read_operand(&scan);
        } else if (brackets->len > 0) {
            if (scan.literals->len > 0 && innermost(&scan) != IN_CALL && scan.token.kind != ')')
                last(&scan)->is_last = true;
            g_byte_array_set_size(brackets, brackets->len - 1);
        }
    }
    return scan.literals;
}
