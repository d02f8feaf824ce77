/* Where a file names chips. */
#include "import/judge/judge.h"

enum {
    MOST_MENTIONS = 256,
    FEWEST_DIGITS = 4,
    NEAR = 25, /* lines above a table */
    NAMED = 8,
    NAMED_NEARBY = 4,
    NAMED_IN_CONSTANT = 1
};

static bool continues(const char *text, size_t at, size_t length)
{
    return at < length && (g_ascii_isdigit(text[at]) ||
                           (g_ascii_isalpha(text[at]) && (at + 1 == length || !g_ascii_isalpha(text[at + 1]))));
}

/* Tries a name against the text, in which its digits would start at `at`. */
static void match(const char *name, const char *text, size_t length, size_t at, uint64_t bit, LutMention *found)
{
    const size_t letters = strcspn(name, "0123456789"), whole = strlen(name);
    const size_t stem = letters + strspn(name + letters, "0123456789"), start = at - letters;
    if (letters > at || start + stem > length || g_ascii_strncasecmp(text + start, name, stem) != 0)
        return;
    const bool is_whole = start + whole <= length && g_ascii_strncasecmp(text + start, name, whole) == 0 &&
                          !continues(text, start + whole, length);
    if (!is_whole && continues(text, start + stem, length))
        return;
    LutMention *mention = &found[!is_whole];
    const size_t end = start + (is_whole ? whole : stem);
    mention->chips |= bit;
    mention->is_prefix =
        end + 2 < length && text[end] == '_' && g_ascii_isupper(text[end + 1]) && g_ascii_isupper(text[end + 2]);
}

static void add_mention(GArray *mentions, const LutMention *mention)
{
    const LutMention *last = mentions->len > 0 ? &g_array_index(mentions, LutMention, mentions->len - 1) : NULL;
    const bool is_repeat = last != NULL && last->chips == mention->chips && mention->is_prefix;
    if (mention->chips != 0 && !is_repeat && mentions->len < MOST_MENTIONS)
        g_array_append_vals(mentions, mention, 1);
}

static void scan(const LutSearch *search, const char *text, size_t length, uint32_t line, GArray *mentions)
{
    for (size_t at = 2; at + FEWEST_DIGITS <= length; at++) {
        line += line > 0 && text[at] == '\n';
        if (!g_ascii_isdigit(text[at]) || !g_ascii_isalpha(text[at - 1]) || !g_ascii_isalpha(text[at - 2]) ||
            !g_ascii_isdigit(text[at + FEWEST_DIGITS - 1]))
            continue;
        LutMention found[] = {{.line = line}, {.line = line, .is_shortened = true}};
        for (guint i = 0; i < search->chips->len; i++) {
            const LutChip *chip = ((const LutChip *)search->chips->pdata[i])->base;
            match(chip->name, text, length, at, UINT64_C(1) << i, found);
            for (const char **alias = chip->aliases; *alias != NULL; alias++)
                match(*alias, text, length, at, UINT64_C(1) << i, found);
        }
        /* "SSD1680" is no short form of "SSD1680A", since it is a chip itself. */
        add_mention(mentions, &found[found[0].chips == 0]);
    }
}

GArray *lut_mentions_find(const LutSearch *search, GBytes *text)
{
    GArray *mentions = g_array_new(FALSE, FALSE, sizeof(LutMention));
    g_autofree char *name = g_path_get_basename(search->path);
    scan(search, name, strlen(name), 0, mentions);
    for (guint i = 0; i < mentions->len; i++)
        g_array_index(mentions, LutMention, i).is_prefix = false;
    if (text != NULL)
        scan(search, g_bytes_get_data(text, NULL), g_bytes_get_size(text), 1, mentions);
    return mentions;
}

int32_t lut_mentions_weigh(const LutSearch *search, uint32_t chip, uint32_t line)
{
    int32_t score = 0;
    const LutMention *nearest = NULL;
    for (guint i = 0; i < search->mentions->len; i++) {
        const LutMention *mention = &g_array_index(search->mentions, LutMention, i);
        if (!mention->is_prefix && mention->line <= line && (mention->line == 0 || mention->line + NEAR >= line))
            nearest = nearest != NULL && nearest->line == 0 ? nearest : mention;
        if ((mention->chips >> chip & 1) != 0)
            score = MAX(score, mention->is_prefix ? NAMED_IN_CONSTANT : NAMED - mention->is_shortened);
    }
    return score + (nearest != NULL && (nearest->chips >> chip & 1) != 0 ? NAMED_NEARBY : 0);
}
