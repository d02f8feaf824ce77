#include "import/source/token.h"

bool token_among(const Token *token, const char *const *names)
{
    if (token->kind != TOKEN_NAME)
        return false;
    for (; *names != NULL; names++)
        if (**names == token->text[0] && token_is(token, *names))
            return true;
    return false;
}

static bool is_line_end(char c)
{
    return c == '\n' || c == '\r';
}

static bool is_word(char c)
{
    return g_ascii_isalnum(c) || c == '_' || (uint8_t)c >= 0x80;
}

static void pass_line_end(Lexer *lexer)
{
    lexer->at += lexer->at[0] == '\r' && lexer->at[1] == '\n' ? 2 : 1;
    lexer->line++;
}

static void pass_character(Lexer *lexer)
{
    if (is_line_end(*lexer->at))
        pass_line_end(lexer);
    else
        lexer->at++;
}

static bool has_directives(const Lexer *lexer)
{
    return lexer->language == LANGUAGE_C || lexer->language == LANGUAGE_DEVICETREE;
}

/* In C a backslash carries a comment on to the next line, but 5Ch is also the second byte of many GBK characters. */
static bool comment_continues(const char *start, const char *end)
{
    if (end == start || end[-1] != '\\')
        return false;
    size_t high = 0;
    for (const char *at = end - 1; at > start && (uint8_t)at[-1] >= 0x80; at--)
        high++;
    return high == 0 || g_utf8_validate_len(start, (gsize)(end - start), NULL);
}

static void pass_line_comment(Lexer *lexer)
{
    for (;;) {
        const char *start = lexer->at;
        while (lexer->at < lexer->end && !is_line_end(*lexer->at))
            lexer->at++;
        if (lexer->at >= lexer->end || lexer->language != LANGUAGE_C || !comment_continues(start, lexer->at))
            return;
        pass_line_end(lexer);
    }
}

static bool pass_block_comment(Lexer *lexer)
{
    size_t depth = 1;
    lexer->at += 2;
    while (lexer->at < lexer->end) {
        if (lexer->at[0] == '*' && lexer->at[1] == '/') {
            lexer->at += 2;
            if (--depth == 0)
                return true;
        } else if (lexer->language == LANGUAGE_RUST && lexer->at[0] == '/' && lexer->at[1] == '*') {
            lexer->at += 2;
            depth++;
        } else {
            pass_character(lexer);
        }
    }
    return false;
}

/* False at a comment that is never closed, which `token` then describes. */
static bool pass_blanks(Lexer *lexer, Token *token)
{
    const bool is_python = lexer->language == LANGUAGE_PYTHON;
    while (lexer->at < lexer->end) {
        const char *at = lexer->at;
        if (*at == ' ' || *at == '\t' || *at == '\f' || *at == '\v') {
            lexer->at++;
        } else if (is_line_end(*at)) {
            pass_line_end(lexer);
            lexer->line_start = lexer->at;
        } else if (*at == '\\' && is_line_end(at[1])) {
            lexer->at++;
            pass_line_end(lexer);
        } else if (is_python ? *at == '#' : *at == '/' && at[1] == '/') {
            pass_line_comment(lexer);
        } else if (!is_python && *at == '/' && at[1] == '*') {
            *token = (Token){.text = at, .length = 2, .line = lexer->line, .kind = TOKEN_UNCLOSED};
            token->cause = "opens a comment that is never closed";
            if (!pass_block_comment(lexer))
                return false;
        } else if (*at == '\xC2' && at[1] == '\xA0') { /* the no-break space of text copied from a web page */
            lexer->at += 2;
        } else {
            break;
        }
    }
    return true;
}

/* Reads up to and including `closer`. */
static void lex_until(Lexer *lexer, Token *token, const char *closer, bool has_escapes, bool spans_lines)
{
    const size_t length = strlen(closer);
    token->kind = TOKEN_STRING;
    while (lexer->at < lexer->end && (spans_lines || !is_line_end(*lexer->at))) {
        if (*lexer->at == *closer && strncmp(lexer->at, closer, length) == 0) {
            lexer->at += length;
            return;
        }
        if (has_escapes && *lexer->at == '\\' && lexer->at + 1 < lexer->end)
            lexer->at++;
        pass_character(lexer);
    }
    token->kind = lexer->at < lexer->end ? TOKEN_BAD : TOKEN_UNCLOSED;
    token->cause = "opens a string that is never closed";
}

static void lex_character(Lexer *lexer, Token *token)
{
    const char *at = lexer->at++;
    if (lexer->language == LANGUAGE_RUST && at[1] != '\\' && at[1] != '\0' && (uint8_t)at[1] < 0x80 && at[2] != '\'') {
        while (is_word(*lexer->at))
            lexer->at++;
        token->kind = '\''; /* a lifetime */
        return;
    }
    lex_until(lexer, token, "'", true, false);
    if (token->kind != TOKEN_STRING)
        return;
    g_autoptr(GByteArray) bytes = g_byte_array_new();
    token->length = (uint32_t)(lexer->at - token->text);
    if (source_decode_string(token, lexer->language, bytes).cause == NULL && bytes->len == 1) {
        token->kind = TOKEN_NUMBER;
        token->number = bytes->data[0];
    } else {
        token->kind = TOKEN_BAD;
        token->cause = "is not a character of one byte";
    }
}

static void lex_quoted(Lexer *lexer, Token *token)
{
    const char *at = lexer->at;
    const char closer[] = {*at, *at, *at, '\0'};
    const bool is_python = lexer->language == LANGUAGE_PYTHON;
    if (*at == '\'' && !is_python) {
        lex_character(lexer, token);
    } else if (is_python && at[1] == *at && at[2] == *at) {
        lexer->at += 3;
        lex_until(lexer, token, closer, true, true);
    } else {
        lexer->at++;
        lex_until(lexer, token, closer + 2, *at != '`', *at == '`' || lexer->language == LANGUAGE_RUST);
    }
}

/* R"tag(...)tag" in C++ and r#"..."# in Rust. */
static bool lex_raw_string(Lexer *lexer, Token *token)
{
    enum {
        MAX_TAG = 16
    };
    char closer[MAX_TAG + 3];
    const char *at = lexer->at;
    int tag = 0;
    if (lexer->language == LANGUAGE_RUST && TOKEN_IN(token, "r", "br")) {
        while (tag < MAX_TAG && at[tag] == '#')
            tag++;
        if (at[tag] != '"')
            return false;
        g_snprintf(closer, sizeof closer, "\"%.*s", tag, at);
    } else if (lexer->language == LANGUAGE_C && *at == '"' && TOKEN_IN(token, "R", "u8R", "LR")) {
        while (tag < MAX_TAG && at[tag + 1] != '(' && at[tag + 1] != '\0')
            tag++;
        g_snprintf(closer, sizeof closer, ")%.*s\"", tag, at + 1);
    } else {
        return false;
    }
    lexer->at += tag + 1;
    lex_until(lexer, token, closer, false, true);
    return true;
}

static void lex_word(Lexer *lexer, Token *token)
{
    while (is_word(*lexer->at) && !(lexer->at[0] == '\xC2' && lexer->at[1] == '\xA0'))
        lexer->at++;
    token->kind = TOKEN_NAME;
    token->length = (uint32_t)(lexer->at - token->text);
    const char next = *lexer->at;
    if ((next != '"' && next != '\'' && next != '#') || lex_raw_string(lexer, token) || next == '#')
        return;
    if (token->length <= 2 && strspn(token->text, "bBrRuUfFL8") == token->length)
        lex_quoted(lexer, token);
}

static void lex_number(Lexer *lexer, Token *token)
{
    const char *at = lexer->at;
    while (g_ascii_isalnum(*at) || *at == '_' || (*at == '.' && at[1] != '.' && !g_ascii_isalpha(at[1])) ||
           (*at == '\'' && lexer->language == LANGUAGE_C && g_ascii_isxdigit(at[1])))
        at++;
    lexer->at = at;
    token->length = (uint32_t)(at - token->text);
    source_decode_number(token, lexer->language);
}

/* In devicetree a '#' also starts names such as #address-cells. */
static bool starts_directive(const Lexer *lexer, const Token *token)
{
    if (token->column == 0 || !has_directives(lexer))
        return false;
    const char *at = lexer->at + 1;
    while (is_word(*at))
        at++;
    return lexer->language == LANGUAGE_C || (*at != '-' && *at != ',');
}

static void lex_directive(Lexer *lexer, Token *token)
{
    token->kind = TOKEN_DIRECTIVE;
    token->text = ++lexer->at;
    while (lexer->at < lexer->end && !is_line_end(*lexer->at)) {
        const Lexer before = *lexer;
        const char *at = lexer->at;
        if (*at == '/' && at[1] == '/') {
            pass_line_comment(lexer);
        } else if (*at == '/' && at[1] == '*') {
            if (!pass_block_comment(lexer)) {
                *lexer = before;
                return;
            }
        } else if (*at == '"') {
            Token string;
            lexer->at++;
            lex_until(lexer, &string, "\"", true, false);
        } else {
            lexer->at += *at == '\\' && is_line_end(at[1]) ? 1 : 0;
            pass_character(lexer);
        }
    }
}

static void lex_punctuation(Lexer *lexer, Token *token)
{
    static const char pairs[] = "<<>><=>===!=&&||::->=>:=+=++--..**//&^##";
    const char *at = lexer->at++;
    token->kind = (uint8_t)*at;
    if (*at < ' ') {
        token->kind = TOKEN_BAD;
        token->cause = "is a control character";
        return;
    }
    if (*at == ',' || *at == ';' || token_opens(token) || token_closes(token) || !g_ascii_ispunct(at[1]))
        return;
    if (*at == '.' && at[1] == '.' && at[2] == '.') {
        token->kind = TOKEN_ELLIPSIS;
        lexer->at += 2;
    } else if (at[1] == '=' && strchr("-*/%&|^", *at) != NULL) {
        token->kind = TOKEN_UPDATE;
        lexer->at++;
    } else if (at[1] == *at && at[2] == '=' && strchr("<>*/", *at) != NULL) {
        token->kind = TOKEN_UPDATE;
        lexer->at += 2;
    } else {
        for (const char *pair = pairs; *pair != '\0'; pair += 2) {
            if (pair[0] != at[0] || pair[1] != at[1] || (*at == '*' && lexer->language != LANGUAGE_PYTHON) ||
                (*at == ':' && at[1] == ':' && lexer->language == LANGUAGE_PYTHON))
                continue;
            token->kind = (uint16_t)PAIR(at[0], at[1]);
            lexer->at++;
            return;
        }
    }
}

void source_lex(Lexer *lexer, Token *token)
{
    if (!pass_blanks(lexer, token))
        return;
    *token = (Token){.text = lexer->at, .line = lexer->line};
    if (lexer->at >= lexer->end)
        return;
    if (lexer->line_start != NULL) {
        token->column = (uint16_t)MIN(lexer->at - lexer->line_start + 1, UINT16_MAX);
        lexer->line_start = NULL;
    }

    const char first = *lexer->at;
    if (g_ascii_isdigit(first))
        lex_number(lexer, token);
    else if (is_word(first))
        lex_word(lexer, token);
    else if (first == '"' || first == '\'' || (first == '`' && lexer->language == LANGUAGE_GO))
        lex_quoted(lexer, token);
    else if (first == '#' && starts_directive(lexer, token))
        lex_directive(lexer, token);
    else
        lex_punctuation(lexer, token);
    token->length = (uint32_t)(lexer->at - token->text);
}
