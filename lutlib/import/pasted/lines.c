#include "import/pasted/lines.h"

#define ESCAPE '\x1B'
#define END_OF_FILE '\x1A'

enum {
    LONGEST_PREFIX = 80,
    FARTHEST_PEEK = 3
};

static char *skip_spaces(char *at)
{
    return at + strspn(at, " ");
}

/* In the pattern, 9 stands for any digit. */
static bool matches(const char *text, const char *pattern)
{
    for (; *pattern != '\0'; text++, pattern++)
        if (*pattern == '9' ? !g_ascii_isdigit(*text) : *text != *pattern)
            return false;
    return true;
}

/* Each skip_ function gives what follows its prefix, or NULL if the text does not start with one. */
static char *skip_time(char *text, bool is_expected)
{
    const bool dated = matches(text, "9999-99-99 99:") || matches(text, "9999-99-99T99:");
    char *at = dated ? text + strlen("9999-99-99 ") : text;
    if (!matches(at, "99:99:99") && !matches(at, "9:99:99"))
        return NULL;
    at = strchr(at, ':') + strlen(":99:99");
    const bool fraction = matches(at, ".9") || matches(at, ",999 ") || matches(at, ":999 ");
    if (fraction)
        at += 1 + strspn(at + 1, LUT_DIGITS);
    if (dated)
        at += strspn(at, "Z+-:" LUT_DIGITS);
    char *rest = skip_spaces(at);
    if (matches(rest, "->") || *rest == '>')
        return strchr(rest, '>') + 1;
    if (dated || fraction)
        return *rest == ':' ? rest + 1 : rest;
    /* "12:34:56" is also three bytes between colons. */
    if (*rest == '\0')
        return is_expected ? rest : NULL;
    const bool more_bytes = strspn(rest, LUT_HEX_DIGITS) == 2 && rest[2] == ':' && g_ascii_isxdigit(rest[3]);
    return (rest > at || *at == '\t') && !more_bytes ? rest : NULL;
}

/* "module: " */
static char *skip_tag(char *text)
{
    char *tag = skip_spaces(text);
    char *end = tag + strcspn(tag, ": ");
    return end > tag && *end == ':' ? end + 1 : text;
}

/* "[  1.234567]", "[D][epd:12]:", but not "[80 48 40]" or a title such as "[full]". */
static char *skip_brackets(char *text)
{
    char *end = *text == '[' ? memchr(text, ']', strnlen(text, LONGEST_PREFIX)) : NULL;
    if (end == NULL)
        return NULL;
    char *inside = skip_spaces(text + 1);
    const size_t length = (size_t)(end - inside);
    if (strspn(inside, LUT_HEX_DIGITS "x, ") >= length && strcspn(inside, ", ]") < length)
        return NULL;
    if (end[1] == '\0' && g_ascii_isalpha(*inside))
        return NULL;
    return end[1] == ':' ? end + 2 : end + 1;
}

/* ESP-IDF's "I (1234) tag:" and Zephyr's "<inf> tag:". */
static char *skip_level(char *text)
{
    if (*text != '\0' && strchr("EWIDV", *text) != NULL && matches(text + 1, " (9")) {
        char *end = text + 3 + strspn(text + 3, LUT_DIGITS ":.");
        return *end == ')' ? skip_tag(end + 1) : NULL;
    }
    if (matches(text, "<inf>") || matches(text, "<dbg>") || matches(text, "<wrn>") || matches(text, "<err>"))
        return skip_tag(text + strlen("<inf>"));
    return NULL;
}

static void drop_prefixes(LutLines *lines)
{
    lines->text = skip_spaces(lines->buffer->str);
    char *rest = skip_time(lines->text, lines->is_stamped);
    lines->is_logged = rest != NULL;
    lines->is_stamped |= rest != NULL;
    if (rest != NULL)
        lines->text = skip_spaces(rest);
    while ((rest = skip_brackets(lines->text)) != NULL || (rest = skip_level(lines->text)) != NULL) {
        lines->text = skip_spaces(rest);
        lines->is_logged = true;
    }
}

static const char *skip_escape(const char *at)
{
    if (at[1] != '[')
        return at + 1;
    at += 2 + strspn(at + 2, LUT_DIGITS ";?");
    return g_ascii_isalpha(*at) ? at + 1 : at;
}

LutLines lut_lines_start(const char *text)
{
    return (LutLines){.at = text, .buffer = g_string_new(NULL)};
}

void lut_lines_clear(LutLines *lines)
{
    g_string_free(lines->buffer, TRUE);
}

bool lut_lines_next(LutLines *lines)
{
    const char *at = lines->at;
    if (*at == '\0')
        return false;
    GString *line = g_string_truncate(lines->buffer, 0);
    while (*at != '\0' && *at != '\n' && *at != '\r') {
        if (*at == ESCAPE) {
            at = skip_escape(at);
            continue;
        }
        const size_t plain = strcspn(at, "\n\r\v\f\x1A\x1B\xC2");
        if (plain > 0) {
            g_string_append_len(line, at, (gssize)plain);
            at += plain;
            continue;
        }
        /* Web pages and mail turn spaces into no-break ones. */
        const bool no_break = at[0] == '\xC2' && at[1] == '\xA0';
        const bool blank = no_break || *at == END_OF_FILE || *at == '\v' || *at == '\f';
        g_string_append_c(line, blank ? ' ' : *at);
        at += no_break ? 2 : 1;
    }
    lines->at = at + (at[0] == '\r' && at[1] == '\n' ? 2 : *at != '\0');
    lines->number++;
    g_strchomp(line->str);
    drop_prefixes(lines);
    return true;
}

char *lut_lines_peek(const LutLines *lines, LutLines *ahead)
{
    ahead->at = lines->at;
    ahead->is_stamped = lines->is_stamped;
    for (uint32_t i = 0; i < FARTHEST_PEEK && lut_lines_next(ahead); i++)
        if (*ahead->text != '\0')
            return ahead->text;
    return NULL;
}

static bool is_separator(char c)
{
    return c == ' ' || c == '\t' || c == ',' || c == ';' || c == ':' || c == '"' || c == '\'' || c == '[' || c == ']';
}

static bool starts_mark(const char *at)
{
    return (at[0] == '0' || at[0] == '\\') && g_ascii_tolower(at[1]) == 'x';
}

static void find_digits(LutWord *word)
{
    const char *start = word->text, *end = start + word->length;
    if (word->length > 2 && starts_mark(start))
        start += 2;
    else if (*start == '$')
        start++;
    else if (g_ascii_tolower(end[-1]) == 'h' && (word->length <= 3 || g_ascii_isdigit(*start)))
        end--;
    for (const char *at = start; at < end; at++)
        if (!g_ascii_isxdigit(*at))
            return;
    word->digit_count = (size_t)(end - start);
    word->digits = start < end ? start : NULL;
    word->is_marked = word->digit_count < word->length;
}

bool lut_word_next(const char **at, LutWord *word)
{
    const char *start = *at;
    /* A dash before a number is its sign, and stays with it. */
    while (is_separator(*start) || (start[0] == '-' && start[1] == ' '))
        start++;
    if (*start == '\0')
        return false;
    const char *end = start + 1;
    while (*end != '\0' && *end != '-' && !is_separator(*end) &&
           !(starts_mark(start) && end > start + 2 && starts_mark(end)))
        end++;
    *word = (LutWord){.text = start, .length = (size_t)(end - start)};
    find_digits(word);
    *at = *end == '-' ? end + 1 : end;
    return true;
}

bool lut_word_has_decimal_digit(const LutWord *word)
{
    for (size_t i = 0; i < word->length; i++)
        if (g_ascii_isdigit(word->text[i]))
            return true;
    return false;
}

LutWordCount lut_words_count(const char *text)
{
    LutWordCount count = {0};
    for (LutWord word; lut_word_next(&text, &word);) {
        if (count.numbers + count.others == 0)
            count.first = word;
        count.numbers += word.digits != NULL;
        count.others += word.digits == NULL;
    }
    return count;
}

bool lut_line_has_clock(const char *line)
{
    for (const char *at = line; *at != '\0'; at++) {
        if (at > line && at[-1] != ' ')
            continue;
        if (matches(at, "9999-99-99") || (matches(at, "99:99:99") && at[strlen("99:99:99")] != ':'))
            return true;
    }
    return false;
}

size_t lut_line_offset_length(const char *line)
{
    const char *at = line;
    LutWord offset, next;
    if (!lut_word_next(&at, &offset) || offset.digits == NULL || offset.digit_count > 16 ||
        !lut_word_has_decimal_digit(&offset))
        return 0;
    const char *end = offset.text + offset.length;
    if (!lut_word_next(&at, &next) || next.digits == NULL)
        return 0;
    if (*end == ':')
        return end[1] == ' ' || end[1] == '\t' || (offset.digit_count >= 4 && next.digit_count <= 2)
                   ? (size_t)(end + 1 - line)
                   : 0;
    if (*end != ' ' && *end != '\t')
        return 0;
    /* Without a colon, only its width tells an offset from a group of bytes. A shorter last group is not enough. */
    const bool stands_out =
        offset.digit_count == 7 || (offset.digit_count >= 4 && next.digit_count < offset.digit_count);
    const bool is_last_group = *at == '\0' && end[1] != ' ' && offset.digit_count != 7;
    return stands_out && !is_last_group ? (size_t)(end - line) : 0;
}
