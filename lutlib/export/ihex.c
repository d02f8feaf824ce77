/* The bytes as Intel HEX records, from address 0. */
#include "export/formats.h"

#include "base/text.h"

enum {
    BYTES_IN_RECORD = 16,
    PAGE = 0x10000
};

typedef enum {
    RECORD_DATA = 0,
    RECORD_END = 1,
    RECORD_UPPER_ADDRESS = 4
} RecordType;

static void append_record(GString *out, RecordType type, size_t address, const uint8_t *data, size_t length)
{
    uint8_t record[BYTES_IN_RECORD + 5] = {(uint8_t)length, (uint8_t)(address >> 8), (uint8_t)address, (uint8_t)type};
    for (size_t i = 0; i < length; i++)
        record[4 + i] = data[i];
    uint32_t sum = 0;
    for (size_t i = 0; i < 4 + length; i++)
        sum += record[i];
    record[4 + length] = (uint8_t)(0U - sum);
    g_autofree char *digits = lut_hex_format(record, length + 5, "");
    g_string_append_printf(out, ":%s\n", digits);
}

static GBytes *write_ihex(const LutExportRequest *request, GError **error G_GNUC_UNUSED)
{
    g_autoptr(GBytes) bytes = lut_export_bytes(request);
    size_t length = 0;
    const uint8_t *data = g_bytes_get_data(bytes, &length);
    GString *out = g_string_new(NULL);
    for (size_t start = 0; start < length; start += BYTES_IN_RECORD) {
        if (start > 0 && start % PAGE == 0)
            append_record(out, RECORD_UPPER_ADDRESS, 0, (uint8_t[]){(uint8_t)(start >> 24), (uint8_t)(start >> 16)}, 2);
        append_record(out, RECORD_DATA, start % PAGE, data + start, MIN(length - start, BYTES_IN_RECORD));
    }
    append_record(out, RECORD_END, 0, NULL, 0);
    return g_string_free_to_bytes(out);
}

const LutFormat lut_format_ihex = {
    .name = "ihex",
    .description = "The bytes as Intel HEX, from address 0",
    .extensions = (const char *const[]){".ihex", ".ihx", NULL},
    .is_text = true,
    .takes = LUT_TAKES_WHAT,
    .write = write_ihex,
};
