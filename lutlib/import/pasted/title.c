#include "import/pasted/title.h"

#define PUNCTUATION " \t:;,=()[]{}<>\"'#*/$`"

enum {
    LONGEST_TITLE = 200,
    MOST_WORDS = LONGEST_TITLE / 2 + 1
};

/* The names are in lower case. */
static bool is_one_of(const char *word, const char *const *names)
{
    for (; word != NULL && *names != NULL; names++)
        if ((*word | 0x20) == **names && g_ascii_strcasecmp(word, *names) == 0)
            return true;
    return false;
}

static size_t count_in(const char *word)
{
    if (word == NULL || !g_ascii_isdigit(*word))
        return 0;
    char *end = NULL;
    const uint64_t count = g_ascii_strtoull(word, &end, g_str_has_prefix(word, "0x") ? 16 : 10);
    return *end == '\0' && count <= UINT32_MAX ? (size_t)count : 0;
}

/* Returns how many of the NULL-ended words state the count or the base. */
static size_t read_statement(LutTitle *title, char *const *words)
{
    static const char *const units[] = {"bytes", "byte", "bytes.", "bytes...", "values", NULL};
    static const char *const lengths[] = {"len", "length", "size", "count", NULL};
    if (is_one_of(words[0], (const char *const[]){"hex", "hexadecimal", NULL})) {
        title->base = LUT_BASE_HEX;
        return 1;
    }
    /* "Dec 21" is a date. */
    if (is_one_of(words[0], (const char *const[]){"dec", "decimal", NULL}) &&
        (strcmp(words[0], "Dec") != 0 || count_in(words[1]) == 0)) {
        title->base = LUT_BASE_DECIMAL;
        return 1;
    }
    if (count_in(words[0]) > 0 && is_one_of(words[1], units)) {
        if (is_one_of(words[2], (const char *const[]){"per", "a", "each", NULL}))
            return 0;
        title->count = count_in(words[0]);
        return 2;
    }
    if (is_one_of(words[0], lengths) && count_in(words[1]) > 0) {
        title->count = count_in(words[1]);
        return is_one_of(words[2], units) ? 3 : 2;
    }
    return 0;
}

LutTitle lut_title_parse(const char *text)
{
    char copy[LONGEST_TITLE + 1] = "";
    memcpy(copy, text, strnlen(text, LONGEST_TITLE));
    char *words[MOST_WORDS + 2] = {NULL}, *rest = NULL;
    size_t count = 0;
    for (char *word = strtok_r(copy, PUNCTUATION, &rest); word != NULL; word = strtok_r(NULL, PUNCTUATION, &rest))
        if (word[strspn(word, "-_.")] != '\0')
            words[count++] = word;

    LutTitle title = {0};
    for (size_t i = 0, length = 0; i < count;) {
        const size_t used = read_statement(&title, words + i);
        if (used == 0 && length + 2 < sizeof title.name) {
            if (length > 0)
                title.name[length++] = ' ';
            length += g_strlcpy(title.name + length, words[i], sizeof title.name - length);
        }
        i += MAX(used, 1);
    }
    return title;
}
