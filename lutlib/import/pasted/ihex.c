/* Intel HEX that holds one unbroken run of bytes. */
#include "base/text.h"
#include "import/pasted/readers.h"

typedef enum {
    RECORD_DATA,
    RECORD_END,
    RECORD_SEGMENT,
    RECORD_START_SEGMENT,
    RECORD_LINEAR,
    RECORD_START_LINEAR,
} RecordType;

enum {
    HEADER = 4, /* length, address and type */
    OVERHEAD = HEADER + 1
};

typedef struct {
    uint64_t address;
    uint32_t line, start, length; /* the last two place its data in Reader.data */
} Piece;

typedef struct {
    GArray *pieces;
    GByteArray *data;
    uint64_t base;
    bool ended;
} Reader;

bool lut_ihex_recognise(const char *text)
{
    g_auto(LutLines) lines = lut_lines_start(text);
    while (lut_lines_next(&lines))
        if (*lines.text != '\0')
            return lines.text[0] == ':' && strspn(lines.text + 1, LUT_HEX_DIGITS) >= 2 * HEADER;
    return false;
}

/* Returns what is wrong with the record, or NULL. */
static const char *read_record(Reader *reader, const char *text, uint32_t line)
{
    if (reader->ended)
        return "there is more after the end record";
    g_autoptr(GBytes) record = *text == ':' ? lut_hex_parse(text + 1) : NULL;
    size_t size = 0;
    const uint8_t *bytes = record != NULL ? g_bytes_get_data(record, &size) : NULL;
    if (size < OVERHEAD)
        return "this is not a whole Intel HEX record: a colon, then pairs of hex digits";
    if (size != (size_t)bytes[0] + OVERHEAD)
        return "the record is not as long as its first byte says";
    uint8_t sum = 0;
    for (size_t i = 0; i < size; i++)
        sum = (uint8_t)(sum + bytes[i]);
    if (sum != 0)
        return "the record's checksum is wrong";

    const uint8_t length = bytes[0], type = bytes[3], *data = bytes + HEADER;
    if (type > RECORD_START_LINEAR)
        return "the record's type is not one of Intel HEX's, 00 to 05";
    if (type == RECORD_SEGMENT || type == RECORD_LINEAR) {
        if (length != 2)
            return "an extended address takes two bytes";
        reader->base = (uint64_t)(data[0] << 8 | data[1]) << (type == RECORD_LINEAR ? 16 : 4);
    }
    if (type == RECORD_DATA && length > 0) {
        const Piece piece = {reader->base + (uint64_t)(bytes[1] << 8 | bytes[2]), line, reader->data->len, length};
        g_array_append_val(reader->pieces, piece);
        g_byte_array_append(reader->data, data, length);
    }
    reader->ended = type == RECORD_END;
    return NULL;
}

static gint by_address(gconstpointer a, gconstpointer b)
{
    const Piece *left = a, *right = b;
    return (left->address > right->address) - (left->address < right->address);
}

static void join(const Reader *reader, LutBlocks *blocks)
{
    g_array_sort(reader->pieces, by_address);
    for (guint i = 0; i < reader->pieces->len; i++) {
        const Piece *piece = &g_array_index(reader->pieces, Piece, i);
        const uint64_t expected = i > 0 ? piece[-1].address + piece[-1].length : piece->address;
        if (piece->address != expected) {
            lut_blocks_refuse(blocks, piece->line,
                              "the data at 0x%04" G_GINT64_MODIFIER
                              "X %s the data that ends before 0x%04" G_GINT64_MODIFIER "X",
                              piece->address, piece->address > expected ? "leaves a gap after" : "overlaps", expected);
            return;
        }
        lut_blocks_add_bytes(blocks, reader->data->data + piece->start, piece->length, piece->line);
    }
}

void lut_ihex_read(const char *text, LutBlocks *blocks)
{
    g_autoptr(GArray) pieces = g_array_new(FALSE, FALSE, sizeof(Piece));
    g_autoptr(GByteArray) data = g_byte_array_new();
    Reader reader = {.pieces = pieces, .data = data};
    g_auto(LutLines) lines = lut_lines_start(text);
    const char *cause = NULL;
    while (cause == NULL && lut_lines_next(&lines))
        if (*lines.text != '\0')
            cause = read_record(&reader, lines.text, lines.number);
    if (cause == NULL && !reader.ended)
        cause = "the file is cut off: it lacks the end record, :00000001FF";
    if (cause != NULL)
        lut_blocks_refuse(blocks, lines.number, "%s", cause);
    join(&reader, blocks);
}
