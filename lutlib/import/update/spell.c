/* Writes a value in the style of the literal that it replaces. */
#include "import/update/literals.h"

/* How far to look for the case of hex digits: past the zeros of the longest table. */
enum {
    NEIGHBOURS = 1024
};

/* A literal is a prefix, digits with any separators, and a suffix. */
typedef struct {
    const char *text;
    size_t prefix, digits, length;
    unsigned base;
} Spelling;

static Spelling spelling_of(const Source *source, guint index)
{
    const Literal *literal = update_literal(source, index);
    const char *text = (const char *)g_bytes_get_data(source->text, NULL) + literal->offset;
    const char letter = (char)(literal->length > 1 ? g_ascii_tolower(text[1]) : 0);
    Spelling spelling = {text, 0, literal->length, literal->length, literal->form == FORM_PAIR ? 16 : 10};
    if (literal->form == FORM_PAIR || literal->form == FORM_OTHER)
        return spelling;
    if (letter == 'x' || (literal->form == FORM_NUMBER && (letter == 'b' || letter == 'o'))) {
        spelling.prefix = 2;
        spelling.base = letter == 'x' ? 16 : letter == 'b' ? 2 : 8;
    } else if (*text == 'B') {
        spelling.prefix = 1;
        spelling.base = 2;
    } else if (g_ascii_isdigit(letter) && (*text == '\\' || (*text == '0' && source->language != LANGUAGE_RUST &&
                                                             source->language != LANGUAGE_PYTHON))) {
        spelling.prefix = 1;
        spelling.base = 8;
    }
    const char *digits = text + spelling.prefix;
    size_t count = 0;
    while (spelling.prefix + count < literal->length &&
           (g_ascii_isxdigit(digits[count]) || strchr("_'", digits[count])))
        count++;
    while (count > 0 && digits[count - 1] == '_')
        count--;
    spelling.digits = count;
    return spelling;
}

/* The first hex digit that is a letter, or NUL. */
static char letter_of(const Source *source, guint index)
{
    if (index >= source->literals->len)
        return '\0';
    const Spelling spelling = spelling_of(source, index);
    for (size_t i = 0; spelling.base == 16 && i < spelling.digits; i++)
        if (g_ascii_isalpha(spelling.text[spelling.prefix + i]))
            return spelling.text[spelling.prefix + i];
    return '\0';
}

static bool is_lower_case(const Source *source, guint index)
{
    for (guint distance = 0; distance <= NEIGHBOURS; distance++) {
        char letter = letter_of(source, index - MIN(distance, index));
        if (letter == '\0')
            letter = letter_of(source, index + distance);
        if (letter != '\0')
            return g_ascii_islower(letter);
    }
    return update_literal(source, index)->form != FORM_NUMBER;
}

/* A bare 0 has no base of its own, and takes that of the nearest other number on its line if that is hex. */
static Spelling spelling_of_zero(const Source *source, guint index)
{
    const uint32_t line = update_literal(source, index)->line;
    for (guint step = 2; step <= NEIGHBOURS; step++) {
        const guint other = step % 2 == 0 ? index - step / 2 : index + step / 2;
        const Literal *literal = other < source->literals->len ? update_literal(source, other) : NULL;
        if (literal == NULL || literal->line != line || literal->form != FORM_NUMBER || !literal->is_element ||
            (literal->length == 1 && literal->value == 0))
            continue;
        const Spelling spelling = spelling_of(source, other);
        return spelling.base == 16 ? spelling : spelling_of(source, index);
    }
    return spelling_of(source, index);
}

static Spelling spelling_of_character(const Source *source, guint index)
{
    const Spelling old = spelling_of(source, index);
    /* An escape must not swallow the character after it, as C's \x and a short octal one would. */
    const bool is_open = source->language == LANGUAGE_C && g_ascii_isxdigit(old.text[old.length]);
    if (is_open || (old.base == 8 && source->language != LANGUAGE_RUST))
        return (Spelling){"\\000", 1, 3, 4, 8};
    return old.base == 16 ? old : (Spelling){"\\x00", 2, 2, 4, 16};
}

static void append_value(GString *out, const Source *source, const Change *change)
{
    const Literal *literal = update_literal(source, change->literal);
    const Spelling spelling = literal->form == FORM_CHARACTER ? spelling_of_character(source, change->literal)
                              : literal->length == 1 && literal->value == 0 ? spelling_of_zero(source, change->literal)
                                                                            : spelling_of(source, change->literal);
    const char *old = spelling.text + spelling.prefix;
    const char *figures =
        spelling.base == 16 && is_lower_case(source, change->literal) ? "0123456789abcdef" : "0123456789ABCDEF";
    const bool is_padded = spelling.base != 10 || (source->language == LANGUAGE_RUST && *old == '0');
    g_string_append_len(out, spelling.text, (gssize)spelling.prefix);

    const gssize start = (gssize)out->len;
    size_t room = is_padded ? spelling.digits : 0;
    unsigned rest = change->value;
    do {
        if (room > 0 && !g_ascii_isxdigit(old[--room])) {
            g_string_insert_c(out, start, old[room]);
        } else {
            g_string_insert_c(out, start, figures[rest % spelling.base]);
            rest /= spelling.base;
        }
    } while (rest > 0 || room > 0);
    g_string_append_len(out, old + spelling.digits, (gssize)(spelling.length - spelling.prefix - spelling.digits));
}

GBytes *update_spell(const Source *source, const Change *changes, size_t count)
{
    size_t length = 0, done = 0;
    const char *text = g_bytes_get_data(source->text, &length);
    GString *out = g_string_sized_new(length + count);
    for (size_t i = 0; i < count; i++) {
        const Literal *literal = update_literal(source, changes[i].literal);
        if (literal->value == changes[i].value)
            continue;
        g_string_append_len(out, text + done, (gssize)(literal->offset - done));
        append_value(out, source, &changes[i]);
        done = literal->offset + literal->length;
    }
    return g_string_free_to_bytes(g_string_append_len(out, text + done, (gssize)(length - done)));
}
