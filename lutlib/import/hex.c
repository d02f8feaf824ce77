#include "import/hex.h"

#include "base/text.h"

#define SEPARATORS " \t\r\n\v\f,\x1A"
#define HEX_DIGITS "0123456789abcdefABCDEF"

enum {
    LONGEST_QUOTE = 24
};

typedef struct {
    const char *text, *label;
    bool prefixed; /* some word has "0x" */
    GByteArray *bytes;
} Reader;

static bool has_prefix(const char *word)
{
    return word[0] == '0' && g_ascii_tolower(word[1]) == 'x';
}

static bool fail_at(const Reader *reader, const char *word, size_t length, const char *cause, GError **error)
{
    size_t line = 1;
    const char *start = reader->text;
    for (const char *at = reader->text; at < word; at++) {
        if (*at == '\n' || (*at == '\r' && at[1] != '\n')) {
            line++;
            start = at + 1;
        }
    }
    g_autofree char *quote = g_strndup(word, MIN(length, LONGEST_QUOTE));
    g_autofree char *safe = lut_text_printable(quote);
    return lut_fail(error, LUT_ERROR_INVALID, "%s:%zu:%zu: \"%s%s\" %s", reader->label, line,
                    (size_t)(word - start) + 1, safe, length > LONGEST_QUOTE ? "..." : "", cause);
}

static void append(Reader *reader, const char *digits, size_t count)
{
    uint8_t byte = 0;
    for (size_t i = 0; i < count; i++)
        byte = (uint8_t)(byte * 16 + g_ascii_xdigit_value(digits[i]));
    g_byte_array_append(reader->bytes, &byte, 1);
}

static bool read_word(Reader *reader, const char *word, size_t length, GError **error)
{
    const char *digits = has_prefix(word) ? word + 2 : word;
    const size_t count = length - (size_t)(digits - word);
    if (count == 0 || strspn(digits, HEX_DIGITS) != count)
        return fail_at(reader, word, length,
                       "is not a hex byte such as 4A or 0x4A. If the file holds raw bytes, give --raw.", error);
    if (digits != word && count > 2)
        return fail_at(reader, word, length, "is wider than a byte, which is at most 0xFF", error);
    /* Beside "0x80", a bare "10" would be ten to a compiler. Only 0 to 9 mean the same either way. */
    if (digits == word && reader->prefixed && (count > 1 || !g_ascii_isdigit(*word)))
        return fail_at(reader, word, length, "lacks the 0x that other bytes have, so it may not be hex", error);
    if (reader->prefixed) {
        append(reader, digits, count);
        return true;
    }
    if (count % 2 != 0)
        return fail_at(reader, word, length, "has an odd number of digits; without 0x, each byte takes two", error);
    for (size_t i = 0; i < count; i += 2)
        append(reader, digits + i, 2);
    return true;
}

static const char *skip_separators(const char *at)
{
    return at + strspn(at, SEPARATORS);
}

static bool any_word_has_prefix(const char *text)
{
    for (const char *at = skip_separators(text); *at != '\0'; at = skip_separators(at + strcspn(at, SEPARATORS)))
        if (has_prefix(at))
            return true;
    return false;
}

GBytes *lut_import_parse_hex(const char *text, const char *label, GError **error)
{
    g_autoptr(GByteArray) bytes = g_byte_array_new();
    Reader reader = {.text = text, .label = label, .prefixed = any_word_has_prefix(text), .bytes = bytes};
    for (const char *word = skip_separators(text); *word != '\0';) {
        const size_t length = strcspn(word, SEPARATORS);
        if (!read_word(&reader, word, length, error))
            return NULL;
        word = skip_separators(word + length);
    }
    return g_byte_array_free_to_bytes(g_steal_pointer(&bytes));
}
