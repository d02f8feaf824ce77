#include "import/pasted/blocks.h"

#include "base/text.h"
#include "import/pasted/title.h"

enum {
    LONGEST_QUOTE = 24,
    MOST_BLOCKS = 10000,
    SHORTEST_ROW = 4
};

/* What the way a number is written says of its base. */
typedef enum {
    SIGN_MARKED,       /* 0x4A */
    SIGN_LETTER,       /* 4A */
    SIGN_RUN,          /* 804800 */
    SIGN_ONE_DIGIT,    /* 4 */
    SIGN_THREE_DIGITS, /* 128 */
    SIGN_TWO_WAYS,     /* 48: any bare number but 0 to 9, which are the same in both */
    SIGN_COUNT,
} Sign;

typedef struct {
    uint32_t line; /* 0 if there is none */
    char text[LONGEST_QUOTE + sizeof "..."];
} Example;

typedef struct {
    LutTitle title;
    uint32_t line;
    GByteArray *hex, *decimal; /* both readings */
    Example first[SIGN_COUNT];
    char *problem;
    LutRemedy remedy;   /* for the problem */
    LutTitle row_label; /* of the last row */
    size_t row_length;
    bool is_named_by_row;
} Block;

struct LutBlocks {
    const char *label;
    LutRemedy remedy;
    GPtrArray *done;
    Block *block;
    LutBase stated; /* by a line that says nothing else, for all that follows */
    uint32_t overflow_line;
};

static Block *block_new(void)
{
    Block *block = g_new0(Block, 1);
    block->hex = g_byte_array_new();
    block->decimal = g_byte_array_new();
    return block;
}

static void block_free(gpointer data)
{
    Block *block = data;
    g_byte_array_unref(block->hex);
    g_byte_array_unref(block->decimal);
    g_free(block->problem);
    g_free(block);
}

LutBlocks *lut_blocks_new(const char *label, LutRemedy remedy)
{
    LutBlocks *blocks = g_new(LutBlocks, 1);
    *blocks = (LutBlocks){
        .label = label, .remedy = remedy, .done = g_ptr_array_new_with_free_func(block_free), .block = block_new()};
    return blocks;
}

void lut_blocks_free(LutBlocks *blocks)
{
    g_ptr_array_unref(blocks->done);
    block_free(blocks->block);
    g_free(blocks);
}

static bool is_empty(const Block *block)
{
    return block->hex->len == 0 && block->problem == NULL;
}

static void end_block(LutBlocks *blocks)
{
    Block *block = blocks->block;
    if (is_empty(block))
        return;
    if (block->title.base == LUT_BASE_UNKNOWN)
        block->title.base = blocks->stated;
    /* "Temperature: 25" is a remark in a log. */
    const bool is_remark = block->is_named_by_row && block->hex->len < SHORTEST_ROW;
    if (!is_remark && blocks->done->len == MOST_BLOCKS && blocks->overflow_line == 0)
        blocks->overflow_line = block->line;
    if (is_remark || blocks->overflow_line != 0)
        block_free(block);
    else
        g_ptr_array_add(blocks->done, block);
    blocks->block = block_new();
}

void lut_blocks_title(LutBlocks *blocks, const char *text, uint32_t line)
{
    end_block(blocks);
    Block *block = blocks->block;
    const LutTitle title = lut_title_parse(text);
    if (title.name[0] != '\0') {
        block->title = title;
        block->line = line;
        return;
    }
    if (title.count != 0)
        block->title.count = title.count;
    if (title.base != LUT_BASE_UNKNOWN)
        blocks->stated = title.base;
}

static bool differ_only_in_digits(const char *a, const char *b)
{
    for (;; a++, b++) {
        a += strspn(a, LUT_DIGITS);
        b += strspn(b, LUT_DIGITS);
        if (*a != *b || *a == '\0')
            return *a == *b;
    }
}

static bool row_continues(const Block *block, const LutTitle *label, size_t count)
{
    if (block->hex->len < block->title.count)
        return true;
    if (block->title.count != 0 || block->row_label.name[0] == '\0')
        return false;
    if (strcmp(block->row_label.name, label->name) == 0)
        return block->row_length <= 32;
    if (block->row_length >= LUT_SHORTEST_TABLE || count >= LUT_SHORTEST_TABLE)
        return false;
    return (block->hex->len >= SHORTEST_ROW && count > 1) || differ_only_in_digits(block->row_label.name, label->name);
}

void lut_blocks_row(LutBlocks *blocks, const char *label, size_t count, uint32_t line)
{
    const LutTitle name = label != NULL ? lut_title_parse(label) : (LutTitle){0};
    if (name.name[0] != '\0' && !row_continues(blocks->block, &name, count))
        end_block(blocks);
    Block *block = blocks->block;
    if (label != NULL && is_empty(block)) {
        block->is_named_by_row = block->title.count == 0;
        if (block->title.name[0] == '\0' || (count >= LUT_SHORTEST_TABLE && block->title.count <= count)) {
            const LutTitle above = block->title;
            lut_blocks_title(blocks, label, line);
            block->title.base = name.base != LUT_BASE_UNKNOWN ? name.base : above.base;
            block->title.count = name.count != 0 ? name.count : above.count;
        }
    }
    block->row_label = name;
    block->row_length = count;
}

static void refuse(const LutBlocks *blocks, Block *block, uint32_t line, const char *cause)
{
    if (block->problem == NULL)
        block->problem = g_strdup_printf("%s:%u: %s", blocks->label, line, cause);
    if (block->line == 0)
        block->line = line;
}

void lut_blocks_refuse(LutBlocks *blocks, uint32_t line, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *cause = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    refuse(blocks, blocks->block, line, cause);
}

static Example example_of(const LutWord *word, uint32_t line)
{
    Example example = {.line = line};
    memcpy(example.text, word->text, MIN(word->length, LONGEST_QUOTE));
    if (word->length > LONGEST_QUOTE)
        g_strlcat(example.text, "...", sizeof example.text);
    return example;
}

static void refuse_example(const LutBlocks *blocks, Block *block, Example example, const char *cause)
{
    if (block->problem != NULL)
        return;
    g_autofree char *safe = lut_text_printable(example.text);
    g_autofree char *message = g_strdup_printf("\"%s\" %s", safe, cause);
    refuse(blocks, block, example.line, message);
}

static void note(Block *block, Sign sign, const LutWord *word, uint32_t line)
{
    if (block->first[sign].line == 0)
        block->first[sign] = example_of(word, line);
}

static uint32_t value_of(const char *digits, size_t count, uint32_t base)
{
    uint32_t value = 0;
    for (size_t i = 0; i < count; i++)
        value = value * base + (uint32_t)g_ascii_xdigit_value(digits[i]);
    return value;
}

static void append(Block *block, const char *digits, size_t count)
{
    const uint8_t hex = (uint8_t)value_of(digits, count, 16), decimal = (uint8_t)value_of(digits, count, 10);
    g_byte_array_append(block->hex, &hex, 1);
    g_byte_array_append(block->decimal, &decimal, 1);
}

/* Returns why the word is not one or more bytes, or NULL. */
static const char *add_word(const LutBlocks *blocks, Block *block, const LutWord *word, uint32_t line)
{
    const size_t count = word->digit_count;
    if (word->digits == NULL || (count == 10 && word->digits[1] == 'b' && strspn(word->digits, "01b") == count)) {
        if (block->problem == NULL)
            block->remedy = blocks->remedy;
        return "is not a hex byte such as 4A or 0x4A.";
    }
    if (word->is_marked) {
        /* Assemblers write 0FFh. */
        if (count > 3 || (count == 3 && word->digits[0] != '0'))
            return "is wider than a byte, which is at most 0xFF";
        note(block, SIGN_MARKED, word, line);
        append(block, word->digits, count);
        return NULL;
    }
    const bool has_letter = strspn(word->digits, LUT_DIGITS) < count;
    if (count == 3 && !has_letter && value_of(word->digits, count, 10) > UINT8_MAX)
        return "is above 255, the most that a byte holds";
    if (count % 2 != 0 && count > (has_letter ? 1 : 3))
        return "has an odd number of digits; without separators, each byte takes two";
    if (has_letter)
        note(block, SIGN_LETTER, word, line);
    if (count != 2)
        note(block, count == 1 ? SIGN_ONE_DIGIT : count == 3 ? SIGN_THREE_DIGITS : SIGN_RUN, word, line);
    if (has_letter || count > 2 || (count == 2 && word->digits[0] != '0'))
        note(block, SIGN_TWO_WAYS, word, line);
    const size_t step = count > 3 ? 2 : count;
    for (size_t i = 0; i < count; i += step)
        append(block, word->digits + i, step);
    return NULL;
}

void lut_blocks_add_words(LutBlocks *blocks, const char *text, uint32_t line)
{
    Block *block = blocks->block;
    if (block->line == 0)
        block->line = line;
    for (LutWord word; lut_word_next(&text, &word);) {
        const char *cause = add_word(blocks, block, &word, line);
        if (cause == NULL)
            continue;
        refuse_example(blocks, block, example_of(&word, line), cause);
        append(block, "0", 1); /* so that the count of elements is right */
    }
}

void lut_blocks_add_bytes(LutBlocks *blocks, const uint8_t *data, size_t length, uint32_t line)
{
    Block *block = blocks->block;
    if (block->line == 0)
        block->line = line;
    g_byte_array_append(block->hex, data, (guint)length);
    g_byte_array_append(block->decimal, data, (guint)length);
}

const GByteArray *lut_blocks_current(const LutBlocks *blocks)
{
    return blocks->block->hex;
}

void lut_blocks_restart(LutBlocks *blocks)
{
    Block *fresh = block_new();
    fresh->title = blocks->block->title;
    fresh->line = blocks->block->line;
    block_free(blocks->block);
    blocks->block = fresh;
}

static bool has(const Block *block, Sign sign)
{
    return block->first[sign].line != 0;
}

bool lut_blocks_has_runs(const LutBlocks *blocks)
{
    return has(blocks->block, SIGN_RUN);
}

static LutBase own_base(const Block *block)
{
    if (block->title.base != LUT_BASE_UNKNOWN)
        return block->title.base;
    if (has(block, SIGN_LETTER) || has(block, SIGN_RUN))
        return LUT_BASE_HEX;
    if (has(block, SIGN_THREE_DIGITS))
        return LUT_BASE_DECIMAL;
    /* Only hex is written two digits wide throughout. */
    return has(block, SIGN_TWO_WAYS) && !has(block, SIGN_ONE_DIGIT) ? LUT_BASE_HEX : LUT_BASE_UNKNOWN;
}

/* The base of the other tables that were printed without padding, if they agree. */
static LutBase shared_base(const GPtrArray *done)
{
    bool seen[LUT_BASE_DECIMAL + 1] = {false};
    for (guint i = 0; i < done->len; i++) {
        const Block *block = done->pdata[i];
        if (block->problem == NULL && block->hex->len >= LUT_SHORTEST_TABLE && has(block, SIGN_ONE_DIGIT) &&
            block->title.base == LUT_BASE_UNKNOWN)
            seen[own_base(block)] = true;
    }
    if (seen[LUT_BASE_HEX] == seen[LUT_BASE_DECIMAL])
        return LUT_BASE_UNKNOWN;
    return seen[LUT_BASE_HEX] ? LUT_BASE_HEX : LUT_BASE_DECIMAL;
}

static void check_base(const LutBlocks *blocks, Block *block, LutBase base)
{
    const Example *first = block->first;
    /* Beside "0x80", a bare "10" would be ten to a compiler. */
    if (has(block, SIGN_MARKED) && has(block, SIGN_TWO_WAYS))
        refuse_example(blocks, block, first[SIGN_TWO_WAYS], "lacks the 0x that other bytes have, so it may not be hex");
    if (has(block, SIGN_RUN) &&
        (base == LUT_BASE_DECIMAL || (has(block, SIGN_THREE_DIGITS) && !has(block, SIGN_LETTER))))
        refuse_example(blocks, block, first[SIGN_RUN], "is above 255, the most that a byte holds");
    if (has(block, SIGN_RUN) && has(block, SIGN_ONE_DIGIT))
        refuse_example(blocks, block, first[SIGN_RUN], "is wider than a byte, among numbers that are one byte each");
    if (base == LUT_BASE_HEX && has(block, SIGN_THREE_DIGITS))
        refuse_example(blocks, block, first[SIGN_THREE_DIGITS], "has an odd number of digits, among bytes in hex");
    if (base == LUT_BASE_DECIMAL && has(block, SIGN_LETTER))
        refuse_example(blocks, block, first[SIGN_LETTER], "is not decimal, as the title says the numbers are");
    if (base == LUT_BASE_UNKNOWN && has(block, SIGN_TWO_WAYS))
        refuse_example(blocks, block, first[SIGN_TWO_WAYS],
                       "could be hex or decimal, and nothing in the text tells which. Put a line that says \"hex\" or "
                       "\"decimal\" above the numbers.");
}

static LutArray *to_array(const LutBlocks *blocks, Block *block, LutBase shared)
{
    const LutBase base = own_base(block) != LUT_BASE_UNKNOWN ? own_base(block) : shared;
    check_base(blocks, block, base);
    if (block->title.count != 0 && block->title.count != block->hex->len) {
        g_autofree char *cause =
            g_strdup_printf("the title says %zu bytes, but %u follow", block->title.count, block->hex->len);
        refuse(blocks, block, block->line, cause);
    }
    g_autofree char *name = block->title.name[0] != '\0' ? g_utf8_make_valid(block->title.name, -1) : NULL;
    LutArray *array = lut_array_new(name, block->line);
    array->elements = MAX(block->hex->len, block->title.count);
    array->problem = g_steal_pointer(&block->problem);
    array->remedy = block->remedy;
    const bool is_decimal = base == LUT_BASE_DECIMAL && !has(block, SIGN_MARKED);
    if (array->problem == NULL)
        array->bytes = g_byte_array_free_to_bytes(g_byte_array_ref(is_decimal ? block->decimal : block->hex));
    return array;
}

GPtrArray *lut_blocks_finish(LutBlocks *blocks, GError **error)
{
    end_block(blocks);
    if (blocks->overflow_line != 0) {
        lut_fail(error, LUT_ERROR_RANGE, "%s:%u: more than %d blocks of numbers, the most that can be read",
                 blocks->label, blocks->overflow_line, MOST_BLOCKS);
        return NULL;
    }
    const LutBase shared = shared_base(blocks->done);
    GPtrArray *arrays = g_ptr_array_new_with_free_func((GDestroyNotify)lut_array_free);
    for (guint i = 0; i < blocks->done->len; i++)
        g_ptr_array_add(arrays, to_array(blocks, blocks->done->pdata[i], shared));
    return arrays;
}
