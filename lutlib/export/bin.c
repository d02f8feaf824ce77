/* The bytes and nothing else. */
#include "export/formats.h"

static GBytes *write_bin(const LutExportRequest *request, GError **error G_GNUC_UNUSED)
{
    return lut_export_bytes(request);
}

const LutFormat lut_format_bin = {
    .name = "bin",
    .description = "The raw bytes",
    .extensions = (const char *const[]){".bin", NULL},
    .takes = LUT_TAKES_WHAT,
    .write = write_bin,
};
