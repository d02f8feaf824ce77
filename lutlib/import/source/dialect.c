/* Languages that are read as one of the known ones. Their text is first respelt, with every value left in its place. */
#include "import/array.h"
#include "import/source/token.h"

enum {
    SAMPLE_SIZE = 64 * 1024
};

static const struct {
    const char *extensions, *sign;
} dialects[] = {
    [DIALECT_SCRIPT] = {".js.mjs.cjs.jsx.ts.mts.tsx.", "\\b(Uint8Array|Buffer\\.from)[(.]|^(export )?const \\w+ = \\["},
    [DIALECT_JAVA] = {".java.kt.", "\\bfinal (byte|int)\\[\\] \\w|\\bbyteArrayOf\\("},
    [DIALECT_SHARP] = {".cs.", "\\bbyte\\[\\] \\w+ =|\\bnew byte\\["},
    [DIALECT_DART] = {".dart.", "\\bUint8List\\b|\\bList<int> \\w+ ="},
    [DIALECT_LUA] = {".lua.", "^\\h*local \\w+ = "},
    [DIALECT_ELIXIR] = {".ex.exs.", "^\\h*(defmodule [\\w.]+ do|@\\w+ <<)"},
};

Dialect source_dialect(const char *text, size_t length, const char *label)
{
    for (size_t i = DIALECT_NONE + 1; i < G_N_ELEMENTS(dialects); i++)
        if (source_has_extension(label, dialects[i].extensions))
            return (Dialect)i;
    if (lut_source_is_named(label))
        return DIALECT_NONE;
    for (size_t i = DIALECT_NONE + 1; i < G_N_ELEMENTS(dialects); i++) {
        g_autoptr(GRegex) sign = g_regex_new(dialects[i].sign, G_REGEX_RAW | G_REGEX_MULTILINE, 0, NULL);
        if (g_regex_match_full(sign, text, (gssize)MIN(length, SAMPLE_SIZE), 0, 0, NULL, NULL))
            return (Dialect)i;
    }
    return DIALECT_NONE;
}

bool source_names_dialect(const char *label)
{
    for (size_t i = DIALECT_NONE + 1; i < G_N_ELEMENTS(dialects); i++)
        if (source_has_extension(label, dialects[i].extensions))
            return true;
    return false;
}

static bool starts(const char *at, const char *prefix)
{
    return *at == *prefix && strncmp(at, prefix, strlen(prefix)) == 0;
}

static char *past(char *at, const char *closer)
{
    while (*at != '\0' && !starts(at, closer))
        at++;
    return *at != '\0' ? at + strlen(closer) : at;
}

static char *blank(char *at, const char *end)
{
    for (; at < end; at++)
        if (*at != '\n' && *at != '\r')
            *at = ' ';
    return at;
}

static size_t word_length(const char *at)
{
    size_t length = 0;
    while (g_ascii_isalnum(at[length]) || at[length] == '_')
        length++;
    return length;
}

static char *pass_string(char *at)
{
    const char quote = *at++;
    while (*at != '\0' && *at != quote && *at != '\n' && *at != '\r')
        at += at[0] == '\\' && at[1] != '\0' ? 2 : 1;
    return *at == quote ? at + 1 : at;
}

/* Each of these takes one piece of the text, and gives what follows it, or NULL if nothing there is its concern. */
static char *respell_lua(char *at)
{
    if (starts(at, "--[[") || starts(at, "[["))
        return blank(at, past(at, "]]"));
    if (starts(at, "--"))
        return blank(at, at + strcspn(at, "\r\n"));
    if (starts(at, "local "))
        memcpy(at, (const char[]){'c', 'o', 'n', 's', 't'}, strlen("const"));
    /* A power, a length and a division, which C would take for something else. */
    if (*at == '^' || *at == '#' || starts(at, "//"))
        *at = '$';
    return NULL;
}

static char *respell_elixir(char *at, bool starts_line)
{
    if (*at == '#')
        return at + strcspn(at, "\r\n");
    if (starts(at, "\"\"\""))
        return past(at + 3, "\"\"\"");
    if (starts(at, "<<<") || starts(at, ">>>") || starts(at, "|||") || starts(at, "&&&")) {
        blank(at + (*at == '<' || *at == '>' ? 2 : 1), at + 3);
        return at + 3;
    }
    if (starts(at, "<<") || starts(at, ">>") || starts(at, "<>") || starts(at, "++")) {
        at[0] = (char)(starts(at, "<<") ? '[' : *at == '>' ? ']' : '+');
        return blank(at + 1, at + 2);
    }
    if (*at != '@')
        return NULL;
    const size_t length = word_length(at + 1);
    memmove(at, at + 1, length);
    /* `@name value` defines, unless the line goes on with a list or an expression. */
    const char *rest = at + length + 1;
    const bool defines = starts_line && *rest == ' ' && strchr("|&+-*#>]", rest[1]) == NULL && !starts(rest, " <>");
    at[length] = defines ? '=' : ' ';
    return at + length + 1;
}

static char *respell_braces(char *at, Dialect dialect)
{
    if (starts(at, "//"))
        return at + strcspn(at, "\r\n");
    if (starts(at, "/*"))
        return past(at + 2, "*/");
    if (*at == '`')
        return blank(at, past(at + 1, "`"));
    if (starts(at, "as const") || starts(at, ".toByte()"))
        return blank(at, at + strlen(*at == 'a' ? "as const" : ".toByte()"));
    if (starts(at, "#region") || starts(at, "#endregion"))
        return blank(at, at + strcspn(at, "\r\n"));
    return *at == '#' && dialect == DIALECT_SCRIPT ? blank(at, at + 1) : NULL;
}

char *source_respell(const char *text, size_t length, Dialect dialect)
{
    char *copy = g_strndup(text, length);
    const bool has_octal = dialect == DIALECT_SCRIPT || dialect == DIALECT_JAVA;
    bool starts_line = true;
    for (char *at = copy; *at != '\0';) {
        if (g_ascii_isspace(*at) || *at == ',') {
            starts_line = *at == '\n' || *at == '\r' || (starts_line && *at != ',');
            at++;
            continue;
        }
        while (!has_octal && at[0] == '0' && g_ascii_isdigit(at[1]))
            *at++ = ' ';
        char *next = dialect == DIALECT_LUA      ? respell_lua(at)
                     : dialect == DIALECT_ELIXIR ? respell_elixir(at, starts_line)
                                                 : respell_braces(at, dialect);
        if (next == NULL)
            next = *at == '"' || *at == '\'' ? pass_string(at) : at + MAX(word_length(at), 1);
        at = next;
        starts_line = false;
    }
    return copy;
}
