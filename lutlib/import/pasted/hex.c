/* Plain hex and serial logs: tells each line's title, label and numbers apart. */
#include "import/pasted/dump.h"
#include "import/pasted/readers.h"
#include "import/pasted/title.h"

typedef struct {
    const char *label;   /* NULL if there is none */
    const char *numbers; /* NULL on a title line */
    LutWordCount words;  /* of the numbers */
} Line;

typedef struct {
    LutLines lines, ahead;
    LutDump dump;
    LutBlocks *blocks;
    bool follows_blank;
    guint length_at_comment; /* of the current block */
} Listing;

static void cut_comment(char *text)
{
    for (char *at = text; *at != '\0'; at++)
        if ((*at == '#' || (at[0] == '/' && at[1] == '/')) && (at == text || strchr(" \t,", at[-1]) != NULL)) {
            *at = '\0';
            return;
        }
}

static bool follows_number(const char *text, const char *at)
{
    const char *start = at;
    while (start > text && g_ascii_isxdigit(start[-1]))
        start--;
    return start < at && start > text && (start[-1] == ' ' || start[-1] == ':');
}

/* The colon or equals sign that ends a label. A colon between two digits separates bytes instead. */
static char *find_label_end(char *text, const LutWordCount *words)
{
    char *end = NULL;
    for (char *at = strpbrk(text, ":="); at != NULL; at = strpbrk(at + 1, ":=")) {
        const bool is_spaced = at[1] == ' ' || at[1] == '\t' || (at[1] == '\0' && (at - text < 3 || at[-3] != ':'));
        if (*at == '=' || is_spaced || (end == NULL && words->first.digits == NULL && !follows_number(text, at)))
            end = at;
    }
    return end;
}

/* "LUT 80 48 40": words, then nothing but numbers. */
static char *find_bare_label_end(char *text)
{
    const char *at = text, *end = text;
    size_t numbers = 0;
    for (LutWord word; lut_word_next(&at, &word);) {
        if (word.digits == NULL && numbers >= 3)
            break;
        numbers = word.digits != NULL ? numbers + 1 : 0;
        end = word.digits != NULL ? end : word.text + word.length;
    }
    return numbers >= 3 ? text + (end - text) : NULL;
}

/* A mistyped byte, such as "8O" or "O0", must not pass for a label. */
static bool starts_like_numbers(const char *text, const LutWordCount *words)
{
    const LutWord *first = &words->first;
    if (words->others == 0)
        return true;
    if (first->digits == NULL)
        return words->numbers > words->others &&
               (g_ascii_isdigit(*first->text) || *first->text == '-' || (first->length <= 2 && *first->text != 'L'));
    return words->numbers > words->others ||
           (lut_word_has_decimal_digit(first) && first->length > 1 && lut_title_parse(text).count == 0);
}

/* A label is cut off in place. */
static Line split(char *text)
{
    const LutWordCount all = lut_words_count(text);
    char *end = find_label_end(text, &all);
    if (end == NULL && starts_like_numbers(text, &all))
        return (Line){.numbers = text, .words = all};
    if (end == NULL && all.numbers >= 3)
        end = find_bare_label_end(text);
    const LutWordCount words = end != NULL ? lut_words_count(end + 1) : (LutWordCount){0};
    if (end == NULL || words.numbers <= words.others || lut_line_has_clock(end + 1))
        return (Line){.label = text};
    *end = '\0';
    return (Line){.label = text, .numbers = end + 1, .words = words};
}

/* The words of the next line, if that is numbers without a label; else none. */
static LutWordCount peek_numbers(Listing *listing)
{
    char *text = lut_lines_peek(&listing->lines, &listing->ahead);
    if (text == NULL)
        return (LutWordCount){0};
    if (lut_line_offset_length(text) > 0)
        return (LutWordCount){.numbers = LUT_SHORTEST_TABLE};
    cut_comment(text);
    const Line line = split(text);
    return line.label == NULL ? line.words : (LutWordCount){0};
}

/* Titles such as "face add" and "BB" are made of hex digits. */
static bool is_spelt_title(Listing *listing, const Line *line)
{
    const LutWord *first = &line->words.first;
    if (line->words.numbers + line->words.others > 3 || strpbrk(line->numbers, LUT_DIGITS ",") != NULL ||
        first->length > 8 || first->length < 2 || first->is_marked || lut_blocks_has_runs(listing->blocks))
        return false;
    const LutWordCount next = peek_numbers(listing);
    if (first->length == 2)
        return line->words.numbers == 1 && g_ascii_strcasecmp(line->numbers, "FF") != 0 && next.numbers > 3;
    const bool is_unlike_next =
        next.numbers > 1 ? next.first.length != first->length : next.first.length > first->length;
    return first->length % 2 != 0 || is_unlike_next;
}

static void start_block(Listing *listing, const char *title)
{
    lut_dump_end(&listing->dump);
    listing->length_at_comment = 0;
    lut_blocks_title(listing->blocks, title, listing->lines.number);
}

static void read_labelled(Listing *listing, const Line *line)
{
    const bool heads_more = peek_numbers(listing).numbers > 0;
    /* "Length: 153" or "Command: 32", above the table itself. */
    if (line->words.numbers == 1) {
        g_autofree char *whole = g_strconcat(line->label, " ", line->numbers, NULL);
        if (heads_more || lut_title_parse(whole).count != lut_title_parse(line->label).count) {
            start_block(listing, whole);
            return;
        }
    }
    if (heads_more || listing->dump.run.rows > 0)
        start_block(listing, line->label);
    lut_blocks_row(listing->blocks, line->label, line->words.numbers, listing->lines.number);
    lut_blocks_add_words(listing->blocks, line->numbers, listing->lines.number);
}

/* A comment is a title only where a table can begin. */
static void read_comment(Listing *listing, const char *text)
{
    const guint length = lut_blocks_current(listing->blocks)->len;
    const guint since = length - MIN(listing->length_at_comment, length);
    if (length == 0 || since >= LUT_SHORTEST_TABLE || (length >= LUT_SHORTEST_TABLE && listing->follows_blank))
        start_block(listing, text);
    listing->length_at_comment = lut_blocks_current(listing->blocks)->len;
}

/* A logger's own tag may stand before each line of a dump: "lut: 00000010: 80 48". */
static bool read_dump_line(Listing *listing, const char *text)
{
    if (lut_dump_read_line(&listing->dump, text, listing->lines.number))
        return true;
    const char *rest = strstr(text, ": ");
    if (rest == NULL || lut_line_offset_length(rest + 2) < strlen("0000:"))
        return false;
    return lut_dump_read_line(&listing->dump, rest + 2, listing->lines.number);
}

static void read_line(Listing *listing, char *text)
{
    const uint32_t number = listing->lines.number;
    if (read_dump_line(listing, text))
        return;
    if (*text == '#' || g_str_has_prefix(text, "//")) {
        read_comment(listing, text);
        return;
    }
    cut_comment(text);
    if (text[strspn(text, "-=_,; \t")] == '\0')
        return;
    const Line line = split(text);
    if (line.numbers == NULL || (line.label == NULL && is_spelt_title(listing, &line))) {
        start_block(listing, text);
        return;
    }
    if (line.label != NULL) {
        read_labelled(listing, &line);
        return;
    }
    if (listing->dump.run.rows > 0)
        lut_blocks_refuse(listing->blocks, number, "this line lacks the offset that the lines above it have");
    lut_blocks_row(listing->blocks, NULL, line.words.numbers, number);
    lut_blocks_add_words(listing->blocks, line.numbers, number);
}

void lut_listing_read(const char *text, LutBlocks *blocks)
{
    Listing listing = {
        .lines = lut_lines_start(text), .ahead = lut_lines_start(text), .dump = {.blocks = blocks}, .blocks = blocks};
    while (lut_lines_next(&listing.lines)) {
        const bool is_blank = *listing.lines.text == '\0';
        if (!is_blank)
            read_line(&listing, listing.lines.text);
        listing.follows_blank = is_blank;
    }
    lut_dump_end(&listing.dump);
    lut_lines_clear(&listing.lines);
    lut_lines_clear(&listing.ahead);
}
