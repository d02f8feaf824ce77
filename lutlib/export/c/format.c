/* A header for firmware in C99 or C++11: the tables, a selector and a loader. */
#include "export/c/header.h"

static const char opening[] = "#include <stdbool.h>\n"
                              "#include <stddef.h>\n"
                              "#include <stdint.h>\n"
                              "\n"
                              "#ifdef __GNUC__\n"
                              "#define @_MAYBE_UNUSED __attribute__((unused))\n"
                              "#else\n"
                              "#define @_MAYBE_UNUSED\n"
                              "#endif\n";

static const char types[] = "\n"
                            "/* Your function that sends a command byte, then its data. */\n"
                            "typedef void (*$_write_fn)(uint8_t command, const uint8_t *data, size_t length);\n"
                            "\n"
                            "typedef struct {\n"
                            "    uint8_t command;\n"
                            "    const uint8_t *data;\n"
                            "    size_t length;\n"
                            "} $_register;\n"
                            "\n"
                            "typedef struct {\n"
                            "    uint8_t slot;\n"
                            "    const $_register *registers; /* in the order in which they are sent */\n"
                            "    size_t register_count;\n"
                            "} $_waveform;\n";

static const char loader[] =
    "\n"
    "/* Sends a waveform's LUT and registers. Given NULL, sends nothing and returns false. */\n"
    "@_MAYBE_UNUSED static inline bool $_load($_write_fn write, const $_waveform *waveform)\n"
    "{\n"
    "    size_t i;\n"
    "\n"
    "    if (waveform == NULL)\n"
    "        return false;\n"
    "    for (i = 0; i < waveform->register_count; i++)\n"
    "        write(waveform->registers[i].command, waveform->registers[i].data, waveform->registers[i].length);\n"
    "    return true;\n"
    "}\n";

static GBytes *write_c(const LutExportJob *job, GError **error G_GNUC_UNUSED)
{
    LutHeader header;
    lut_header_init(&header, job);
    lut_header_write_preface(&header);
    /* Not "@_H", which is likely to guard the user's own driver. An image may share a file with its waveforms. */
    if (job->what == LUT_WHAT_OTP) {
        lut_header_append(&header, "#ifndef EPDLUT_@_OTP_H\n#define EPDLUT_@_OTP_H\n\n");
        lut_header_append(&header, opening);
        lut_header_write_image(&header);
    } else {
        lut_header_append(&header, "#ifndef EPDLUT_@_LUT_H\n#define EPDLUT_@_LUT_H\n\n");
        lut_header_append(&header, opening);
        lut_header_append(&header, types);
        lut_header_write_waveforms(&header);
        lut_header_write_selector(&header);
        lut_header_append(&header, loader);
    }
    lut_header_append(&header, "\n#endif\n");
    return lut_header_finish(&header);
}

const LutFormat lut_format_c = {
    .name = "c",
    .extensions = (const char *const[]){".h", ".hpp", ".c", NULL},
    .holds_several = true,
    .has_loader = true,
    .write = write_c,
};
