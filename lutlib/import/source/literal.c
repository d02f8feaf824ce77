/* The values of numbers and strings, by each language's rules. */
#include "import/source/token.h"

static int digit_value(char c)
{
    if (c >= '0' && c <= '9')
        return c - '0';
    const int lower = c | 0x20;
    return lower >= 'a' && lower <= 'f' ? lower - 'a' + 10 : 16;
}

/* Moves past the prefix. A leading zero means octal in C and Go, nothing in Rust, and is an error in Python. */
static int read_base(const char **at, const char *end, Language language)
{
    if (end - *at < 2 || **at != '0')
        return 10;
    const int letter = (*at)[1] | 0x20;
    const int base = letter == 'x' ? 16 : letter == 'b' ? 2 : letter == 'o' ? 8 : 0;
    if (base == 0)
        return language == LANGUAGE_RUST || language == LANGUAGE_PYTHON ? 10 : 8;
    *at += 2;
    return base;
}

static bool is_suffix(const char *at, const char *end, Language language)
{
    const Token suffix = {.text = at, .length = (uint32_t)(end - at), .kind = TOKEN_NAME};
    if (TOKEN_IN(&suffix, "u8", "u16", "u32", "u64", "usize", "i8", "i16", "i32", "i64", "isize"))
        return language == LANGUAGE_RUST || language == LANGUAGE_C;
    return language != LANGUAGE_RUST && suffix.length <= 3 && strspn(at, "uUlL") >= suffix.length;
}

void source_decode_number(Token *token, Language language)
{
    const char *at = token->text, *end = at + token->length;
    const int base = read_base(&at, end, language);
    int64_t value = 0;
    bool has_digits = false, overflows = false;
    for (; at < end; at++) {
        const int digit = digit_value(*at);
        if (digit < base) {
            overflows |= __builtin_mul_overflow(value, base, &value) || __builtin_add_overflow(value, digit, &value);
            has_digits = true;
        } else if (*at != '_' && *at != '\'') {
            break;
        }
    }

    token->kind = TOKEN_BAD;
    if (at < end && memchr(at, '.', (size_t)(end - at)) != NULL) {
        token->kind = TOKEN_FRACTION;
    } else if (!has_digits || (at < end && !is_suffix(at, end, language))) {
        token->cause = base == 8 ? "is not a number: a leading 0 means octal" : "is not a number";
    } else if (overflows) {
        token->cause = "is far above 255";
    } else if (language == LANGUAGE_PYTHON && base == 10 && token->text[0] == '0' && value != 0) {
        token->cause = "is not a number: Python allows no leading 0";
    } else {
        token->kind = TOKEN_NUMBER;
        token->number = value;
    }
}

typedef struct {
    const char *at, *end;
    Language language;
    GByteArray *bytes;
    StringForm form;
} Decoder;

static void put(Decoder *decoder, int byte)
{
    const uint8_t value = (uint8_t)byte;
    g_byte_array_append(decoder->bytes, &value, 1);
}

static void decode_code(Decoder *decoder, int base, size_t min_digits, size_t max_digits)
{
    int value = 0;
    size_t digits = 0;
    for (; digits < max_digits && decoder->at < decoder->end && digit_value(*decoder->at) < base; digits++) {
        value = value * base + digit_value(*decoder->at++);
        value = MIN(value, UINT8_MAX + 1);
    }
    if (digits < min_digits)
        decoder->form.cause = "holds an escape with too few digits";
    else if (value > UINT8_MAX)
        decoder->form.cause = "holds an escape above 255";
    decoder->form.has_codes = true;
    put(decoder, value);
}

static void decode_escape(Decoder *decoder)
{
    static const char letters[] = "abfnrtv\\'\"", meanings[] = "\a\b\f\n\r\t\v\\'\"";
    const Language language = decoder->language;
    const char c = *decoder->at++;
    const char *letter = c != '\0' ? strchr(letters, c) : NULL;
    if (letter != NULL) {
        put(decoder, meanings[letter - letters]);
    } else if (c == 'x') {
        decode_code(decoder, 16, language == LANGUAGE_C ? 1 : 2, language == LANGUAGE_C ? SIZE_MAX : 2);
    } else if (c >= '0' && c <= '7') {
        decoder->at--;
        decode_code(decoder, 8, 1, language == LANGUAGE_RUST ? 1 : 3);
    } else if (c == '\n' || c == '\r') {
        /* Only Rust drops the indentation of the next line. */
        decoder->at += c == '\r' && *decoder->at == '\n' ? 1 : 0;
        while (language == LANGUAGE_RUST && decoder->at < decoder->end && g_ascii_isspace(*decoder->at))
            decoder->at++;
    } else if (language == LANGUAGE_PYTHON) {
        put(decoder, '\\');
        put(decoder, c);
    } else {
        decoder->form.cause = "holds an escape that is not a byte";
    }
}

StringForm source_decode_string(const Token *token, Language language, GByteArray *bytes)
{
    Decoder decoder = {token->text, token->text + token->length, language, bytes, {0}};
    bool is_raw = false;
    for (; g_ascii_isalnum(*decoder.at); decoder.at++) {
        decoder.form.is_bytes |= (*decoder.at | 0x20) == 'b';
        is_raw |= (*decoder.at | 0x20) == 'r';
        if ((*decoder.at | 0x20) == 'f')
            decoder.form.cause = "is a formatted string";
    }
    const char quote = *decoder.at;
    if (is_raw && (language == LANGUAGE_C || quote == '#'))
        return (StringForm){.cause = "is a raw string"};
    const bool is_triple = language == LANGUAGE_PYTHON && decoder.end - decoder.at >= 6 && decoder.at[1] == quote;
    decoder.at += is_triple ? 3 : 1;
    decoder.end -= is_triple ? 3 : 1;

    while (decoder.at < decoder.end) {
        const char c = *decoder.at++;
        if (c == '\\' && !is_raw && quote != '`') {
            decode_escape(&decoder);
        } else if (c == '\r') {
            decoder.at += *decoder.at == '\n' ? 1 : 0;
            put(&decoder, '\n');
        } else {
            if ((uint8_t)c >= 0x80 && decoder.form.is_bytes)
                decoder.form.cause = "holds a character that is not ASCII";
            put(&decoder, c);
        }
    }
    return decoder.form;
}
