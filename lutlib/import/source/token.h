/* The tokens of every language that the source reader knows. */
#pragma once

#include <epdlut/epdlut.h>
#include <string.h>

typedef enum {
    LANGUAGE_C, /* with C++ and Arduino */
    LANGUAGE_PYTHON,
    LANGUAGE_RUST,
    LANGUAGE_GO,
    LANGUAGE_DEVICETREE,
} Language;

/* Elixir is read as Python, and the others as kin of C. */
typedef enum {
    DIALECT_NONE,
    DIALECT_SCRIPT, /* JavaScript and TypeScript */
    DIALECT_JAVA,   /* with Kotlin */
    DIALECT_SHARP,
    DIALECT_DART,
    DIALECT_LUA,
    DIALECT_ELIXIR,
} Dialect;

/* Punctuation is of the kind that is its own character, or PAIR() of its two. */
enum {
    TOKEN_END,
    TOKEN_NAME,
    TOKEN_NUMBER,
    TOKEN_STRING,    /* with its prefix and quotes */
    TOKEN_FRACTION,  /* a floating-point number */
    TOKEN_DIRECTIVE, /* a preprocessor line, from after its '#' */
    TOKEN_BAD,
    TOKEN_UNCLOSED, /* a comment or string that takes the rest of the file */
    TOKEN_ELLIPSIS,
    TOKEN_UPDATE, /* any assignment with an operator, but += */
};
#define PAIR(first, second) ((first) << 8 | (second))

typedef struct {
    const char *text; /* not ended by a NUL */
    union {
        int64_t number;
        const char *cause; /* of a bad or unclosed token: words that follow its quoted text */
    };
    uint32_t length, line;
    uint32_t origin; /* the macro expansion that made it, or 0 */
    uint32_t branch; /* the innermost undecided #if branch around it, or 0 */
    uint32_t doubts; /* how many doubts the preprocessor had met before it */
    uint16_t kind;
    uint16_t column; /* 1 + its indentation if it is the first of its line, else 0 */
} Token;

typedef struct {
    const char *at, *end;   /* `end` points at a NUL, a line end or a space */
    const char *line_start; /* NULL once the line has had a token */
    uint32_t line;
    Language language;
} Lexer;

void source_lex(Lexer *lexer, Token *token);
/* By the extension of `label`, or else by the text. */
Language source_language(const char *text, size_t length, const char *label);
/* `extensions` is in lower case, as ".c.h.". */
bool source_has_extension(const char *label, const char *extensions);
Dialect source_dialect(const char *text, size_t length, const char *label);
/* A copy of the text that the lexer can take, with every line and value at the same offset. */
char *source_respell(const char *text, size_t length, Dialect dialect);
bool source_names_dialect(const char *label);

/* Sets the kind and value of a token that starts with a digit. */
void source_decode_number(Token *token, Language language);

typedef struct {
    bool is_bytes;     /* written b"..." */
    bool has_codes;    /* holds hex or octal escapes */
    const char *cause; /* why it cannot be read, if so */
} StringForm;
/* Appends the bytes of a string or character literal. */
StringForm source_decode_string(const Token *token, Language language, GByteArray *bytes);

static inline bool token_is(const Token *token, const char *name)
{
    return token->kind == TOKEN_NAME && token->length == strlen(name) && memcmp(token->text, name, token->length) == 0;
}

static inline bool token_same(const Token *one, const Token *other)
{
    return one->length == other->length && (one->length == 0 || memcmp(one->text, other->text, one->length) == 0);
}

static inline bool token_opens(const Token *token)
{
    return token->kind == '(' || token->kind == '[' || token->kind == '{';
}

static inline bool token_closes(const Token *token)
{
    return token->kind == ')' || token->kind == ']' || token->kind == '}';
}

/* Whether the token is a name in the NULL-ended list. */
bool token_among(const Token *token, const char *const *names);
#define TOKEN_IN(token, ...) token_among(token, (const char *const[]){__VA_ARGS__, NULL})
