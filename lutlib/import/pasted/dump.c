#include "import/pasted/dump.h"

enum {
    LONGEST_ROW = 256,
    MOST_REPEATED = 1 << 20,
    /* hexdump without -C, and od, print offsets this wide: one in hex, the other in octal. */
    BARE_OFFSET_DIGITS = 7
};

typedef enum {
    OFFSET_HEX,
    OFFSET_DECIMAL,
    OFFSET_OCTAL,
    OFFSET_ROW_NUMBER,
    OFFSET_WAYS,
} OffsetWay;

typedef struct {
    uint8_t bytes[LONGEST_ROW];
    size_t length, group;
} Row;

static uint64_t distance(const LutDump *dump, const char *offset, guint base)
{
    return g_ascii_strtoull(offset, NULL, base) - g_ascii_strtoull(dump->run.first_offset, NULL, base);
}

static void repeat_row(LutDump *dump, const char *offset, uint32_t line)
{
    const GByteArray *bytes = lut_blocks_current(dump->blocks);
    const uint64_t gap = distance(dump, offset, 16) - bytes->len;
    const size_t length = dump->run.row_length;
    const uint32_t star_line = dump->run.star_line;
    dump->run.star_line = 0;
    dump->run.ruled_out |= ~(1U << OFFSET_HEX);
    if (strlen(offset) == BARE_OFFSET_DIGITS) {
        lut_blocks_refuse(
            dump->blocks, star_line,
            "\"*\" hides lines, and the offsets may be hex or octal. Make the dump with od -v or hexdump -v.");
        return;
    }
    if (gap > INT64_MAX || length == 0 || length > LONGEST_ROW || gap % length != 0)
        return; /* the offset is then refused for not following on */
    if (gap > MOST_REPEATED - dump->repeated) {
        lut_blocks_refuse(dump->blocks, star_line, "\"*\" lines stand for more than %d MiB, the most that can be read",
                          MOST_REPEATED >> 20);
        return;
    }
    dump->repeated += gap;
    uint8_t row[LONGEST_ROW];
    memcpy(row, bytes->data + bytes->len - length, length);
    for (uint64_t done = 0; done < gap; done += length)
        lut_blocks_add_bytes(dump->blocks, row, length, line);
}

static void follow_offset(LutDump *dump, const LutWord *word, uint32_t line)
{
    char offset[sizeof dump->run.first_offset] = "";
    memcpy(offset, word->digits, MIN(word->digit_count, sizeof offset - 1));
    if (dump->run.rows == 0)
        memcpy(dump->run.first_offset, offset, sizeof offset);
    if (dump->run.star_line != 0)
        repeat_row(dump, offset, line);

    static const guint bases[OFFSET_WAYS] = {16, 10, 8, 10};
    const size_t length = lut_blocks_current(dump->blocks)->len;
    for (uint32_t way = 0; way < OFFSET_WAYS; way++) {
        /* Octal 20 is sixteen, so it would hide that every other line of a hex dump is lost. */
        const bool applies = way != OFFSET_OCTAL || word->digit_count == BARE_OFFSET_DIGITS;
        if (!applies || distance(dump, offset, bases[way]) != (way == OFFSET_ROW_NUMBER ? dump->run.rows : length))
            dump->run.ruled_out |= 1U << way;
    }
    if ((~dump->run.ruled_out & ((1U << OFFSET_WAYS) - 1)) == 0)
        lut_blocks_refuse(dump->blocks, line,
                          "offset %s does not follow from the %zu bytes before it: a line is missing, repeated or cut",
                          offset, length);
    dump->run.rows++;
    dump->run.line = line;
}

/* Spaces are passed over on both sides, since pasting trims them and some dumps add one in the middle. */
static bool shows(const char *column, const Row *row, bool swapped)
{
    for (size_t i = 0; i < row->length; i++) {
        const size_t start = i - i % row->group, end = MIN(start + row->group, row->length);
        const uint8_t byte = row->bytes[swapped ? end - 1 - (i - start) : i];
        if (byte == ' ')
            continue;
        column += strspn(column, " ");
        if (*column++ != (g_ascii_isprint(byte) ? (char)byte : '.'))
            return false;
    }
    return column[strspn(column, " ")] == '\0';
}

static bool is_symmetric(const Row *row)
{
    for (size_t i = 0; i < row->length; i++) {
        const size_t start = i - i % row->group, end = MIN(start + row->group, row->length);
        if (row->bytes[i] != row->bytes[end - 1 - (i - start)])
            return false;
    }
    return true;
}

/* Reads groups of hex pairs up to the text column, which it returns; "" if there is none, NULL if it disagrees. */
static const char *read_groups(const char *at, Row *row)
{
    for (;;) {
        const size_t gap = strspn(at, " \t");
        at += gap;
        if (*at == '\0' || (gap > 1 && row->length > 0 && (shows(at, row, false) || shows(at, row, true))))
            return at;
        const size_t digits = strspn(at, LUT_HEX_DIGITS);
        if (digits == 0 || digits % 2 != 0 || row->length + digits / 2 > LONGEST_ROW ||
            (at[digits] != '\0' && !g_ascii_isspace(at[digits])))
            return NULL;
        if (row->length == 0)
            row->group = digits / 2;
        for (const char *end = at + digits; at < end; at += 2)
            row->bytes[row->length++] = (uint8_t)(g_ascii_xdigit_value(at[0]) * 16 + g_ascii_xdigit_value(at[1]));
    }
}

static void refuse_swapped(const LutDump *dump, uint32_t line, const char *verb)
{
    lut_blocks_refuse(dump->blocks, line,
                      "the bytes of each group %s swapped, as xxd -e and plain hexdump print them. Make the dump with "
                      "xxd -g1 or hexdump -C.",
                      verb);
}

static void check_order(LutDump *dump, const Row *row, const char *text, const char *column, uint32_t line)
{
    /* xxd -e pads a short last group on the left. */
    const char *gap = strstr(text, "  ");
    const bool is_padded = gap != NULL && gap + strspn(gap, " ") < column;
    if (*column != '\0' && (!shows(column, row, false) || (is_padded && dump->run.unordered_line != 0)))
        refuse_swapped(dump, line, "are");
    else if ((*column != '\0' && !shows(column, row, true)) || (row->length % row->group != 0 && !is_padded))
        dump->run.is_ordered = true;
    else if (row->group > 1 && dump->run.unordered_line == 0 && !is_symmetric(row))
        dump->run.unordered_line = line;
    if (row->group == 2 && is_padded && row->length % 2 != 0)
        refuse_swapped(dump, line, "are");
    /* Pairs are what xxd prints unasked. */
    if (row->group == 2 && !is_padded)
        dump->run.is_ordered = true;
}

static void read_row(LutDump *dump, const char *text, bool has_colon, uint32_t line)
{
    const LutWordCount words = lut_words_count(text);
    if (!has_colon && words.first.digit_count > 2) {
        refuse_swapped(dump, line, "may be");
        return;
    }
    Row row = {.group = 1};
    const char *column = read_groups(text, &row);
    const size_t before = lut_blocks_current(dump->blocks)->len;
    const char *bar = strchr(text, '|');
    if (column != NULL && (*column != '\0' || row.group > 1)) {
        check_order(dump, &row, text, column, line);
        lut_blocks_add_bytes(dump->blocks, row.bytes, row.length, line);
    } else {
        g_autofree char *numbers = g_strndup(text, bar != NULL ? (size_t)(bar - text) : strlen(text));
        lut_blocks_add_words(dump->blocks, numbers, line);
    }
    dump->run.row_length = lut_blocks_current(dump->blocks)->len - before;
}

/* Some dumps number their columns first. */
static bool counts_up(const GByteArray *bytes)
{
    for (guint i = 0; i < bytes->len; i++)
        if (bytes->data[i] != i)
            return false;
    return true;
}

bool lut_dump_read_line(LutDump *dump, const char *text, uint32_t line)
{
    if (dump->run.rows > 0 && strcmp(text, "*") == 0) {
        dump->run.star_line = line;
        return true;
    }
    size_t length = lut_line_offset_length(text);
    const char *at = text;
    LutWord offset = {0};
    if (!lut_word_next(&at, &offset) || offset.digits == NULL)
        return false;
    const bool is_as_wide =
        dump->run.rows > 0 && offset.digit_count >= 4 && offset.digit_count == strlen(dump->run.first_offset);
    if (length == 0 && !is_as_wide)
        return false;
    length = length != 0 ? length : (size_t)(at - text) + (*at == ':');

    const GByteArray *before = lut_blocks_current(dump->blocks);
    if (dump->run.rows == 0 && before->len > 0 && counts_up(before))
        lut_blocks_restart(dump->blocks);
    follow_offset(dump, &offset, line);
    if (text[length] != '\0')
        read_row(dump, text + length, text[length - 1] == ':', line);
    return true;
}

void lut_dump_end(LutDump *dump)
{
    if (dump->run.star_line != 0)
        lut_blocks_refuse(dump->blocks, dump->run.star_line,
                          "the dump is cut off after \"*\", so the number of repeated lines is unknown");
    if (dump->run.unordered_line != 0 && !dump->run.is_ordered)
        refuse_swapped(dump, dump->run.unordered_line, "may be");
    memset(&dump->run, 0, sizeof dump->run);
}
