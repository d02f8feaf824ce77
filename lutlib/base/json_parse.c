/* RFC 8259 text to a json-c tree.
 *
 * json-c's own tokenizer silently loses the first of two equal keys, and whatever follows a NUL in a string. */
#include "base/file.h"
#include "base/json.h"
#include "base/text.h"

enum {
    MAX_DEPTH = 32,
    /* json-c needs about a kilobyte for each object, whatever its text's size. No project has a tenth of this. */
    MAX_VALUES = 500000,
};

typedef struct {
    const char *label, *text, *at; /* a NUL ends the text */
    GString *strings;              /* a stack: the keys on the way to here, then the string in hand */
    size_t values;
    GError **error;
} Parser;

G_GNUC_PRINTF(3, 4) static bool fail_at(const Parser *parser, const char *place, const char *format, ...)
{
    size_t line = 1, column = 1;
    for (const char *at = parser->text; at < place; at++) {
        line += *at == '\n';
        column = *at == '\n' ? 1 : column + ((*at & 0xC0) != 0x80);
    }
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *cause = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    return lut_fail(parser->error, LUT_ERROR_INVALID, "%s:%zu:%zu: %s", parser->label, line, column, cause);
}

static bool fail_expected(const Parser *parser, const char *expected)
{
    const char *at = parser->at;
    if (*at == '\0')
        return fail_at(parser, at, "broken JSON: expected %s, but the file ends", expected);
    return fail_at(parser, at, "broken JSON: expected %s, found '%.*s'", expected, (int)(g_utf8_next_char(at) - at),
                   at);
}

static char peek(Parser *parser)
{
    while (*parser->at == ' ' || *parser->at == '\n' || *parser->at == '\r' || *parser->at == '\t')
        parser->at++;
    return *parser->at;
}

static bool take(Parser *parser, char wanted)
{
    const bool is_next = peek(parser) == wanted;
    parser->at += is_next;
    return is_next;
}

/* Reads \uXXXX; 0 if it is not there. */
static gunichar take_code_unit(Parser *parser)
{
    if (strncmp(parser->at, "\\u", 2) != 0)
        return 0;
    gunichar unit = 0;
    for (size_t i = 2; i < 6; i++) {
        if (!g_ascii_isxdigit(parser->at[i]))
            return 0;
        unit = unit * 16 + (gunichar)g_ascii_xdigit_value(parser->at[i]);
    }
    parser->at += 6;
    return unit;
}

static bool read_escape(Parser *parser)
{
    static const char letters[] = "\"\\/bfnrt", meanings[] = "\"\\/\b\f\n\r\t";
    const char *start = parser->at, *letter = start[1] != '\0' ? strchr(letters, start[1]) : NULL;
    if (letter != NULL) {
        g_string_append_c(parser->strings, meanings[letter - letters]);
        parser->at += 2;
        return true;
    }
    if (strncmp(start, "\\u0000", 6) == 0)
        return fail_at(parser, start, "a string holds the character \\u0000");
    gunichar character = take_code_unit(parser);
    if (character >= 0xD800 && character < 0xDC00) {
        const gunichar low = take_code_unit(parser);
        character = low >= 0xDC00 && low < 0xE000 ? 0x10000 + ((character - 0xD800) << 10) + (low - 0xDC00) : 0;
    }
    if (character == 0 || !g_unichar_validate(character))
        return fail_at(parser, start, "broken JSON: this \\ begins no valid escape; write \\\\ for a backslash");
    g_string_append_unichar(parser->strings, character);
    return true;
}

/* From after the opening quote. Appends the string to `strings`. */
static bool read_string(Parser *parser)
{
    for (;;) {
        const char *start = parser->at;
        while ((uint8_t)*parser->at >= ' ' && *parser->at != '"' && *parser->at != '\\')
            parser->at++;
        g_string_append_len(parser->strings, start, parser->at - start);
        if (*parser->at == '"')
            return take(parser, '"');
        if (*parser->at != '\\')
            return fail_at(parser, parser->at, "broken JSON: a string has no closing quote on its line");
        if (!read_escape(parser))
            return false;
    }
}

static bool take_digits(Parser *parser)
{
    const char *start = parser->at;
    while (g_ascii_isdigit(*parser->at))
        parser->at++;
    return parser->at > start || fail_expected(parser, "a digit");
}

static bool read_number(Parser *parser, json_object **value)
{
    enum {
        SAFE_DIGITS = 18
    };
    const char *start = parser->at;
    parser->at += *parser->at == '-';
    if (*parser->at == '0')
        parser->at++;
    else if (!take_digits(parser))
        return false;
    const char *whole_end = parser->at;
    if (*parser->at == '.') {
        parser->at++;
        if (!take_digits(parser))
            return false;
    }
    if (*parser->at == 'e' || *parser->at == 'E') {
        parser->at += parser->at[1] == '+' || parser->at[1] == '-' ? 2 : 1;
        if (!take_digits(parser))
            return false;
    }
    if (parser->at == whole_end && whole_end - start <= SAFE_DIGITS) {
        *value = json_object_new_int64(strtoll(start, NULL, 10));
        return true;
    }
    g_autofree char *spelling = g_strndup(start, (size_t)(parser->at - start));
    *value = json_object_new_double_s(g_ascii_strtod(spelling, NULL), spelling);
    return true;
}

static bool read_word(Parser *parser, json_object **value)
{
    static const char *const words[] = {"false", "true", "null"};
    for (size_t i = 0; i < G_N_ELEMENTS(words); i++) {
        if (strncmp(parser->at, words[i], strlen(words[i])) != 0)
            continue;
        parser->at += strlen(words[i]);
        *value = i < 2 ? json_object_new_boolean(i == 1) : NULL;
        return true;
    }
    return fail_expected(parser, "a value");
}

static bool read_value(Parser *parser, uint32_t depth, json_object **value);

static bool read_element(Parser *parser, uint32_t depth, json_object *array)
{
    json_object *element = NULL;
    const bool ok = read_value(parser, depth, &element);
    json_object_array_add(array, element);
    return ok;
}

static bool read_member(Parser *parser, uint32_t depth, json_object *object)
{
    if (!take(parser, '"'))
        return fail_expected(parser, "a key in double quotes");
    const char *place = parser->at - 1;
    const size_t key = parser->strings->len;
    if (!read_string(parser) || (!take(parser, ':') && !fail_expected(parser, "':'")))
        return false;
    g_string_append_c(parser->strings, '\0');

    json_object *member = NULL;
    const bool ok = read_value(parser, depth, &member);
    const int count = json_object_object_length(object);
    json_object_object_add(object, parser->strings->str + key, member);
    if (ok && json_object_object_length(object) == count)
        return fail_at(parser, place, "the key \"%.64s\" appears twice", parser->strings->str + key);
    g_string_truncate(parser->strings, key);
    return ok;
}

static bool read_container(Parser *parser, uint32_t depth, json_object **value)
{
    enum {
        USUAL_LENGTH = 4
    };
    if (depth == MAX_DEPTH)
        return fail_at(parser, parser->at, "broken JSON: nesting too deep, past %d levels", MAX_DEPTH);
    const bool is_array = *parser->at++ == '[';
    const char closer = is_array ? ']' : '}';
    *value = is_array ? json_object_new_array_ext(USUAL_LENGTH) : json_object_new_object();
    if (take(parser, closer))
        return true;
    do {
        if (!(is_array ? read_element : read_member)(parser, depth + 1, *value))
            return false;
    } while (take(parser, ','));
    return take(parser, closer) || fail_expected(parser, is_array ? "',' or ']'" : "',' or '}'");
}

/* The caller owns `value` even on failure. */
static bool read_value(Parser *parser, uint32_t depth, json_object **value)
{
    const char first = peek(parser);
    if (++parser->values > MAX_VALUES)
        return fail_at(parser, parser->at, "too many values for a project or a chip description");
    if (first == '{' || first == '[')
        return read_container(parser, depth, value);
    if (first == '-' || g_ascii_isdigit(first))
        return read_number(parser, value);
    if (!take(parser, '"'))
        return read_word(parser, value);
    const size_t start = parser->strings->len;
    if (!read_string(parser))
        return false;
    *value = json_object_new_string_len(parser->strings->str + start, (int)(parser->strings->len - start));
    g_string_truncate(parser->strings, start);
    return true;
}

static bool read_root(Parser *parser, size_t length, json_object **root)
{
    const char *bad = NULL;
    if (peek(parser) == '\0')
        return fail_at(parser, parser->text, "the file is empty");
    if (!g_utf8_validate_len(parser->text, length, &bad))
        return fail_at(parser, bad, "the text is not UTF-8; save it as UTF-8");
    if (!read_value(parser, 0, root) || (peek(parser) != '\0' && !fail_expected(parser, "the end of the file")))
        return false;
    return json_object_is_type(*root, json_type_object) || fail_at(parser, parser->text, "expected a JSON object");
}

json_object *lut_json_parse(GBytes *data, const char *label, GError **error)
{
    g_autoptr(GBytes) decoded = lut_file_decode_text(data);
    if (decoded == NULL) {
        lut_fail(error, LUT_ERROR_INVALID, "%s: binary data, not JSON", label);
        return NULL;
    }
    size_t length = 0;
    const char *text = g_bytes_get_data(decoded, &length);
    g_autoptr(GString) strings = g_string_new(NULL);
    g_autoptr(json_object) root = NULL;
    Parser parser = {.label = label, .text = length > 0 ? text : "", .strings = strings, .error = error};
    parser.at = parser.text;
    return read_root(&parser, length, &root) ? g_steal_pointer(&root) : NULL;
}
