#include "export/listing/source.h"

#include "base/text.h"

enum {
    LONGEST_WORDS = 40
};

const LutSyntax lut_syntax_c = {.open = "/* ", .close = " */", .margin = " *", .has_blocks = true};
const LutSyntax lut_syntax_python = {.open = "# ", .close = "", .margin = "#", .upper_case = true};
const LutSyntax lut_syntax_rust = {.open = "// ", .close = "", .margin = "//", .upper_case = true};
const LutSyntax lut_syntax_devicetree = {
    .open = "/* ", .close = " */", .margin = " *", .has_blocks = true, .bare_bytes = true};

bool lut_source_is_identifier(const char *text)
{
    return *text != '\0' && !g_ascii_isdigit(*text) &&
           text[strspn(text, G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS "_")] == '\0';
}

char *lut_source_words(const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    g_autofree char *ascii = g_str_to_ascii(valid, "C");
    GString *words = g_string_new(NULL);
    for (const char *next = ascii; *next != '\0' && words->len < LONGEST_WORDS; next++) {
        if (!g_ascii_isalnum(*next))
            continue;
        if (words->len > 0 && !g_ascii_isalnum(next[-1]))
            g_string_append_c(words, '_');
        g_string_append_c(words, g_ascii_tolower(*next));
    }
    return g_string_free(words, FALSE);
}

/* The pairs that close a comment, open one, or begin a trigraph. */
static bool must_be_parted(char first, char second)
{
    return (first == '*' && second == '/') || (first == '/' && second == '*') || (first == '?' && second == '?');
}

static bool is_plain(const char *text)
{
    for (; *text != '\0'; text++)
        if (!g_ascii_isprint(*text) || must_be_parted(text[0], text[1]))
            return false;
    return true;
}

void lut_source_append_text(GString *out, const char *text)
{
    if (is_plain(text)) {
        g_string_append(out, text);
        return;
    }
    g_autofree char *printable = lut_text_printable(text);
    for (const char *next = printable; *next != '\0'; next++) {
        g_string_append_c(out, *next);
        if (must_be_parted(next[0], next[1]))
            g_string_append_c(out, '\\');
    }
}

/* As many whole words as fit the room, and at least one. */
static size_t line_length(const char *text, size_t room)
{
    const size_t length = strnlen(text, room + 1);
    if (length <= room)
        return length;
    size_t end = room;
    while (end > 0 && text[end] != ' ')
        end--;
    while (end > 0 && text[end - 1] == ' ')
        end--;
    return end > 0 ? end : strcspn(text, " ");
}

void lut_source_append_wrapped(GString *out, const char *margin, const char *text)
{
    g_autoptr(GString) safe = g_string_new(NULL);
    lut_source_append_text(safe, text);
    const char *rest = g_strstrip(safe->str);
    while (*rest != '\0') {
        const size_t length = line_length(rest, LUT_SOURCE_COLUMNS - strlen(margin));
        g_string_append(out, margin);
        g_string_append_len(out, rest, (gssize)length);
        g_string_append_c(out, '\n');
        rest += length + strspn(rest + length, " ");
    }
}

static void append_one_line(const LutSyntax *syntax, GString *out, const char *indent, const char *text)
{
    g_string_append(g_string_append(out, indent), syntax->open);
    lut_source_append_text(out, text);
    g_string_append_c(g_string_append(out, syntax->close), '\n');
}

void lut_source_append_comment(const LutSyntax *syntax, GString *out, const char *indent, const char *text)
{
    if (strlen(indent) + strlen(syntax->open) + strlen(text) + strlen(syntax->close) <= LUT_SOURCE_COLUMNS) {
        append_one_line(syntax, out, indent, text);
        return;
    }
    g_autofree char *margin = g_strconcat(indent, syntax->margin, " ", NULL);
    if (syntax->has_blocks)
        g_string_append_printf(out, "%s/*\n", indent);
    lut_source_append_wrapped(out, margin, text);
    if (syntax->has_blocks)
        g_string_append_printf(out, "%s */\n", indent);
}

void lut_source_append_remark(const LutSyntax *syntax, GString *out, const char *text)
{
    append_one_line(syntax, out, syntax == &lut_syntax_python ? "  " : " ", text);
}

void lut_source_append_bytes(const LutSyntax *syntax, GString *out, const uint8_t *bytes, size_t length)
{
    static const char digits[] = "0123456789ABCDEF";
    /* A printf for each byte would take most of an export's time. */
    for (size_t i = 0; i < length; i++) {
        const char text[] = {'0', 'x', digits[bytes[i] >> 4], digits[bytes[i] & 0xF], ','};
        if (i > 0)
            g_string_append_c(out, ' ');
        g_string_append_len(out, syntax->bare_bytes ? text + 2 : text, syntax->bare_bytes ? 2 : (gssize)sizeof text);
    }
}
