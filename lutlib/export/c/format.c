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

/* Where flash is not mapped like RAM, it takes special instructions to read it. */
static const char flash[] = "\n"
                            "#include <string.h>\n"
                            "#if defined(__AVR__)\n"
                            "#include <avr/pgmspace.h>\n"
                            "#elif defined(ESP8266)\n"
                            "#include <pgmspace.h>\n"
                            "#endif\n"
                            "\n"
                            "/* The arrays stay in flash: read them only through @_COPY(). */\n"
                            "#ifndef @_PROGMEM\n"
                            "#if defined(__AVR__) || defined(ESP8266)\n"
                            "#define @_PROGMEM PROGMEM\n"
                            "#define @_COPY memcpy_P\n"
                            "#else\n"
                            "#define @_PROGMEM\n"
                            "#define @_COPY memcpy\n"
                            "#endif\n"
                            "#endif\n";

static const char loader_opening[] =
    "\n"
    "/* Sends a waveform's LUT and registers. Given NULL, sends nothing and returns false. */\n"
    "@_MAYBE_UNUSED static inline bool $_load($_write_fn write, const $_waveform *waveform)\n"
    "{\n";

static const char loader_guard[] = "    size_t i;\n"
                                   "\n"
                                   "    if (waveform == NULL)\n"
                                   "        return false;\n";

static const char loop_in_ram[] =
    "    for (i = 0; i < waveform->register_count; i++)\n"
    "        write(waveform->registers[i].command, waveform->registers[i].data, waveform->registers[i].length);\n";

static const char loop_in_flash[] = "    for (i = 0; i < waveform->register_count; i++) {\n"
                                    "        $_register entry;\n"
                                    "\n"
                                    "        @_COPY(&entry, &waveform->registers[i], sizeof entry);\n"
                                    "        if (entry.length > 0)\n"
                                    "            @_COPY(buffer, entry.data, entry.length);\n"
                                    "        write(entry.command, buffer, entry.length);\n"
                                    "    }\n";

void lut_header_append_initialiser(LutListing *listing)
{
    lut_listing_append(listing, listing->request->progmem ? " @_PROGMEM = {" : " = {");
}

static void write_loader(LutListing *listing)
{
    uint32_t longest = 1;
    for (guint i = 0; i < listing->layouts->len; i++) {
        const LutChip *layout = listing->layouts->pdata[i];
        for (uint32_t r = 0; r < layout->register_count; r++)
            longest = MAX(longest, layout->registers[r].length);
    }
    lut_listing_append(listing, loader_opening);
    if (listing->request->progmem)
        g_string_append_printf(listing->out, "    uint8_t buffer[%u]; /* so that write() is given data in RAM */\n",
                               longest);
    lut_listing_append(listing, loader_guard);
    lut_listing_append(listing, listing->request->progmem ? loop_in_flash : loop_in_ram);
    lut_listing_append(listing, "    return true;\n}\n");
}

static char *describe_usage(const LutListing *listing)
{
    const LutWaveform *first = listing->request->waveforms[0];
    const char *prefix = listing->request->prefix;
    return g_strdup_printf(LUT_USAGE_OPENING
                           "  void send(uint8_t command, const uint8_t *data, size_t length);\n\n"
                           "  %s_load(send, %s_select(%s_CELSIUS(22)%s)); // by temperature; false if none fits\n"
                           "  %s_load(send, &%s); // or by name",
                           prefix, prefix, listing->macro_prefix, lut_listing_mode_argument(listing, first), prefix,
                           listing->objects[first->slot]);
}

static void write_image(LutListing *listing)
{
    lut_listing_append(listing, "\n@_MAYBE_UNUSED static const uint8_t $_otp");
    g_string_append_printf(listing->out, "[%u]", listing->chip->otp.size);
    lut_header_append_initialiser(listing);
    g_string_append_c(listing->out, '\n');
    lut_listing_write_image(listing);
    g_string_append(listing->out, "};\n");
}

static GBytes *write_c(const LutExportRequest *request, GError **error G_GNUC_UNUSED)
{
    const bool is_image = request->what == LUT_WHAT_OTP;
    LutListing listing;
    lut_listing_init(&listing, request, &lut_syntax_c);
    g_autofree char *usage = is_image ? NULL : describe_usage(&listing);
    lut_listing_write_preface(&listing, usage);
    /* Not "@_H", which is likely to guard the user's own driver. An image may share a file with its waveforms. */
    lut_listing_append(&listing, is_image ? "#ifndef EPDLUT_@_OTP_H\n#define EPDLUT_@_OTP_H\n\n"
                                          : "#ifndef EPDLUT_@_LUT_H\n#define EPDLUT_@_LUT_H\n\n");
    lut_listing_append(&listing, opening);
    lut_listing_append(&listing, request->progmem ? flash : "");
    if (is_image) {
        write_image(&listing);
    } else {
        lut_listing_append(&listing, types);
        lut_header_write_waveforms(&listing);
        lut_header_write_selector(&listing);
        write_loader(&listing);
    }
    lut_listing_append(&listing, "\n#endif\n");
    return lut_listing_finish(&listing);
}

const LutFormat lut_format_c = {
    .name = "c",
    .description = "A header for C or C++, with a selector and a loader",
    .extensions = (const char *const[]){".h", ".hpp", ".c", NULL},
    .is_text = true,
    .holds_several = true,
    .takes = LUT_TAKES_WHAT | LUT_TAKES_PREFIX | LUT_TAKES_PROGMEM | LUT_TAKES_COMMAND_BYTE,
    .has_loader = true,
    .write = write_c,
};
