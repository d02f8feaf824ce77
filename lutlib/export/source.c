#include "export/source.h"

#include "base/text.h"

enum {
    LONGEST_WORDS = 40
};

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

void lut_source_append_comment(GString *out, const char *indent, const char *text)
{
    g_string_append(out, indent);
    if (strlen(indent) + strlen(text) + strlen("/*  */") <= LUT_SOURCE_COLUMNS) {
        g_string_append(out, "/* ");
        lut_source_append_text(out, text);
    } else {
        g_autofree char *margin = g_strconcat(indent, " * ", NULL);
        g_string_append(out, "/*\n");
        lut_source_append_wrapped(out, margin, text);
        g_string_append(out, indent);
    }
    g_string_append(out, " */\n");
}

void lut_source_append_bytes(GString *out, const uint8_t *bytes, size_t length)
{
    static const char digits[] = "0123456789ABCDEF";
    if (length == 0)
        return;
    /* A printf for each byte would take most of an export's time. */
    const size_t start = out->len, width = strlen("0x00, ");
    g_string_set_size(out, start + length * width);
    for (size_t i = 0; i < length; i++) {
        const char text[] = {'0', 'x', digits[bytes[i] >> 4], digits[bytes[i] & 0xF], ',', ' '};
        memcpy(out->str + start + i * width, text, width);
    }
    g_string_truncate(out, out->len - 1);
}
