#include "base/text.h"

#include <math.h>

const char *lut_version(void)
{
    return EPDLUT_VERSION;
}

bool lut_fail(GError **error, LutError code, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_propagate_error(error, g_error_new_valist(LUT_ERROR, (gint)code, format, arguments));
    va_end(arguments);
    return false;
}

LutNumber lut_number_fixed(double value, uint32_t decimals)
{
    LutNumber number;
    char format[8];
    g_snprintf(format, sizeof format, fabs(value) < 1e20 ? "%%.%uf" : "%%.%ug", MIN(decimals, 9));
    g_ascii_formatd(number.text, sizeof number.text, format, value);
    const bool is_negative_zero = number.text[0] == '-' && number.text[strspn(number.text, "-0.")] == '\0';
    if (is_negative_zero)
        memmove(number.text, number.text + 1, strlen(number.text));
    return number;
}

LutNumber lut_number(double value)
{
    LutNumber number = lut_number_fixed(value, 6);
    if (strchr(number.text, '.') == NULL || strchr(number.text, 'e') != NULL)
        return number;
    char *last = number.text + strlen(number.text) - 1;
    while (*last == '0')
        *last-- = '\0';
    if (*last == '.')
        *last = '\0';
    return number;
}

char *lut_describe_seconds(double seconds)
{
    const double milliseconds = seconds * 1000;
    if (milliseconds < 1000)
        return g_strdup_printf("%s ms", lut_number(round(milliseconds * 10) / 10).text);
    static const struct {
        const char *name;
        double seconds, below;
    } units[] = {{"s", 1, 1000}, {"min", 60, 120}, {"h", 3600, INFINITY}};
    size_t unit = 0;
    while (unit + 1 < G_N_ELEMENTS(units) && seconds / units[unit].seconds >= units[unit].below)
        unit++;
    return g_strdup_printf("%s %s", lut_number(round(seconds / units[unit].seconds * 100) / 100).text,
                           units[unit].name);
}

bool lut_number_parse(const char *text, double *value)
{
    if (*text == '\0' || text[strspn(text, "0123456789+-.eE")] != '\0')
        return false;
    char *end = NULL;
    *value = g_ascii_strtod(text, &end);
    return *end == '\0' && isfinite(*value);
}

bool lut_hex_parse_number(const char *text, uint32_t max, uint32_t *value)
{
    const bool has_prefix = g_ascii_strncasecmp(text, "0x", 2) == 0;
    const char *digits = has_prefix ? text + 2 : text;
    const char *at = digits;
    uint64_t sum = 0;
    for (; g_ascii_isxdigit(*at) && sum <= max; at++)
        sum = sum * 16 + (uint64_t)g_ascii_xdigit_value(*at);
    const bool has_ended = *at == '\0' || (!has_prefix && g_ascii_strcasecmp(at, "h") == 0);
    if (at == digits || sum > max || !has_ended)
        return false;
    *value = (uint32_t)sum;
    return true;
}

char *lut_hex_format(const uint8_t *data, size_t length, const char *separator)
{
    static const char digits[] = "0123456789ABCDEF";
    GString *text = g_string_sized_new(length * (2 + strlen(separator)));
    for (size_t i = 0; i < length; i++) {
        if (i > 0 && *separator != '\0')
            g_string_append(text, separator);
        g_string_append_c(text, digits[data[i] >> 4]);
        g_string_append_c(text, digits[data[i] & 0x0F]);
    }
    return g_string_free(text, FALSE);
}

GBytes *lut_hex_parse(const char *text)
{
    g_autoptr(GByteArray) bytes = g_byte_array_sized_new((guint)(strlen(text) / 2 + 1));
    while (*text != '\0') {
        if (g_ascii_isspace(*text)) {
            text++;
            continue;
        }
        if (!g_ascii_isxdigit(text[0]) || !g_ascii_isxdigit(text[1]))
            return NULL;
        const uint8_t byte = (uint8_t)(g_ascii_xdigit_value(text[0]) * 16 + g_ascii_xdigit_value(text[1]));
        g_byte_array_append(bytes, &byte, 1);
        text += 2;
    }
    return g_byte_array_free_to_bytes(g_steal_pointer(&bytes));
}

static bool is_printable(gunichar character)
{
    const GUnicodeType type = g_unichar_type(character);
    const bool reorders = (character >= 0x202A && character <= 0x202E) || (character >= 0x2066 && character <= 0x2069);
    return type != G_UNICODE_CONTROL && type != G_UNICODE_LINE_SEPARATOR && type != G_UNICODE_PARAGRAPH_SEPARATOR &&
           !reorders;
}

char *lut_text_printable(const char *text)
{
    GString *safe = g_string_sized_new(strlen(text));
    while (*text != '\0') {
        const gunichar character = g_utf8_get_char_validated(text, -1);
        if (!g_unichar_validate(character)) {
            g_string_append_printf(safe, "\\x%02X", (uint8_t)*text++);
            continue;
        }
        if (is_printable(character))
            g_string_append_unichar(safe, character);
        else
            g_string_append_printf(safe, character < 0x80 ? "\\x%02X" : "\\u%04X", character);
        text = g_utf8_next_char(text);
    }
    return g_string_free(safe, FALSE);
}

enum {
    LONGEST_NAME = 64
};

/* Insertions, deletions, changes and swaps of neighbours, whatever the letter case. */
static size_t edit_distance(const char *first, const char *second)
{
    const size_t height = MIN(strlen(first), LONGEST_NAME), width = MIN(strlen(second), LONGEST_NAME);
    size_t cost[LONGEST_NAME + 1][LONGEST_NAME + 1];
    for (size_t i = 0; i <= height; i++) {
        for (size_t j = 0; j <= width; j++) {
            if (i == 0 || j == 0) {
                cost[i][j] = i + j;
                continue;
            }
            const size_t change = g_ascii_tolower(first[i - 1]) != g_ascii_tolower(second[j - 1]);
            cost[i][j] = MIN(MIN(cost[i - 1][j], cost[i][j - 1]) + 1, cost[i - 1][j - 1] + change);
            if (i > 1 && j > 1 && first[i - 1] == second[j - 2] && first[i - 2] == second[j - 1])
                cost[i][j] = MIN(cost[i][j], cost[i - 2][j - 2] + 1);
        }
    }
    return cost[height][width];
}

const char *lut_text_nearest(const char *name, const char *const *names)
{
    const char *nearest = NULL;
    const size_t length = strlen(name);
    size_t least = length / 3 + 2;
    for (; *names != NULL; names++) {
        const size_t distance = edit_distance(name, *names);
        /* Of two that are as close, the one that begins as typed is meant: vsh1, not vgh, for "vsh". */
        const bool wins_tie = nearest != NULL && distance == least && g_ascii_strncasecmp(name, *names, length) == 0 &&
                              g_ascii_strncasecmp(name, nearest, length) != 0;
        if (wins_tie || (distance < least && distance < MAX(length, strlen(*names)))) {
            least = distance;
            nearest = *names;
        }
    }
    return nearest;
}

int32_t lut_text_index(const char *name, const char *const *names)
{
    for (int32_t i = 0; names[i] != NULL; i++)
        if (strcmp(name, names[i]) == 0)
            return i;
    return -1;
}

char *lut_text_alternatives(const char *const *names)
{
    GString *text = g_string_new(NULL);
    for (size_t i = 0; names[i] != NULL; i++) {
        if (i > 0)
            g_string_append(text, names[i + 1] == NULL ? " or " : ", ");
        g_string_append(text, names[i]);
    }
    return g_string_free(text, FALSE);
}

bool lut_bytes_all(const uint8_t *data, size_t length, uint8_t value)
{
    for (size_t i = 0; i < length; i++)
        if (data[i] != value)
            return false;
    return true;
}

char *lut_text_some_of(const char *const *words)
{
    enum {
        NAMED = 4
    };
    const guint count = g_strv_length((char **)words);
    if (count <= NAMED + 1)
        return lut_text_alternatives(words);
    g_autofree char *rest = g_strdup_printf("%u more", count - NAMED);
    const char *some[NAMED + 2] = {[NAMED] = rest};
    memcpy((void *)some, (const void *)words, NAMED * sizeof *words);
    return lut_text_alternatives(some);
}
