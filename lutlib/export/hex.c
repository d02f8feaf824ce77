/* The bytes as plain hex, for pasting and for comparing by eye. */
#include "export/formats.h"

#include "base/text.h"

enum {
    BYTES_IN_LINE = 16
};

static GBytes *write_hex(const LutExportRequest *request, GError **error G_GNUC_UNUSED)
{
    g_autoptr(GBytes) bytes = lut_export_bytes(request);
    size_t length = 0;
    const uint8_t *data = g_bytes_get_data(bytes, &length);
    GString *out = g_string_new(NULL);
    for (size_t start = 0; start < length; start += BYTES_IN_LINE) {
        g_autofree char *line = lut_hex_format(data + start, MIN(length - start, BYTES_IN_LINE), " ");
        g_string_append_c(g_string_append(out, line), '\n');
    }
    return g_string_free_to_bytes(out);
}

const LutFormat lut_format_hex = {
    .name = "hex",
    .description = "The bytes as pairs of hex digits, 16 to a line",
    .extensions = (const char *const[]){".hex", NULL},
    .is_text = true,
    .takes = LUT_TAKES_WHAT,
    .write = write_hex,
};
