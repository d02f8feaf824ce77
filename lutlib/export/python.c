/* A module for CPython, MicroPython and CircuitPython. It imports nothing, and uses only what all three have. */
#include "export/listing/constants.h"

#include "base/text.h"

static const char loader[] = "\n\n"
                             "# Sends a waveform's LUT and registers. Given None, sends nothing and returns False.\n"
                             "def load(write, waveform):\n"
                             "    if waveform is None:\n"
                             "        return False\n"
                             "    for command, data in waveform[\"registers\"]:\n"
                             "        write(command, data)\n"
                             "    return True\n";

static char *describe_usage(const LutListing *listing)
{
    const LutWaveform *first = listing->request->waveforms[0];
    return g_strdup_printf(LUT_USAGE_OPENING "  def send(command, data): ...\n\n"
                                             "  load(send, select(22%s))  # by temperature; False if none fits\n"
                                             "  load(send, %s)  # or by name",
                           lut_listing_mode_argument(listing, first), listing->objects[first->slot]);
}

static void open_array(LutListing *listing, const char *name, uint32_t length G_GNUC_UNUSED, bool is_sent G_GNUC_UNUSED)
{
    g_string_append_printf(listing->out, "%s = bytes([", name);
}

static void open_waveform(LutListing *listing, const LutWaveform *waveform)
{
    g_string_append_printf(listing->out, "%s = {\n    \"slot\": %u,\n    \"registers\": (\n",
                           listing->objects[waveform->slot], lut_listing_slot(waveform));
}

static void write_entry(LutListing *listing, const LutRegister *reg, const char *array, bool is_part)
{
    g_string_append_printf(listing->out, "(0x%02X, %s", reg->command, array);
    if (is_part)
        g_string_append_printf(listing->out, "[%u:%u]", reg->offset, reg->offset + reg->length);
    g_string_append(listing->out, "),\n");
}

static void append_bands(LutListing *listing, const char *indent, uint32_t mode)
{
    const bool whole_degrees = lut_chip_temperature_step(listing->chip) == LUT_DEGREE;
    g_autoptr(GArray) bands = lut_listing_bands(listing, mode);
    for (uint32_t i = 0; i < bands->len; i++) {
        const LutBand *band = &g_array_index(bands, LutBand, i);
        if (i + 1 < bands->len)
            g_string_append_printf(listing->out, "%sif temperature %s %s:\n    ", indent, whole_degrees ? "<" : "<=",
                                   lut_number((double)band->range.high / LUT_DEGREE + whole_degrees).text);
        g_string_append_printf(listing->out, "%sreturn %s\n", indent,
                               band->slot >= 0 ? listing->objects[band->slot] : "None");
    }
}

static void write_functions(LutListing *listing)
{
    g_string_append(listing->out, "\n\n");
    lut_listing_describe_selector(listing, "None", "degrees");
    if (lut_listing_count_modes(listing) <= 1) {
        g_string_append(listing->out, "def select(temperature):\n");
        append_bands(listing, "    ", 1);
    } else {
        g_string_append(listing->out, "def select(temperature, mode=1):\n");
        for (uint32_t mode = 1; mode <= lut_listing_count_modes(listing); mode++) {
            g_string_append_printf(listing->out, "    if mode == %u:\n", mode);
            append_bands(listing, "        ", mode);
        }
        g_string_append(listing->out, "    return None\n");
    }
    g_string_append(listing->out, loader);
}

static GBytes *write_python(const LutExportRequest *request, GError **error G_GNUC_UNUSED)
{
    static const LutDialect dialect = {
        .syntax = &lut_syntax_python,
        .describe_usage = describe_usage,
        .types = "",
        .open_array = open_array,
        .close_array = "])",
        .open_waveform = open_waveform,
        .write_entry = write_entry,
        .entry_indent = "        ",
        .close_waveform = "    ),\n}\n",
        .write_functions = write_functions,
    };
    return lut_constants_write(request, &dialect);
}

const LutFormat lut_format_python = {
    .name = "python",
    .description = "A module for CPython, MicroPython or CircuitPython, with a selector and a loader",
    .extensions = (const char *const[]){".py", NULL},
    .is_text = true,
    .holds_several = true,
    .takes = LUT_TAKES_WHAT | LUT_TAKES_PREFIX,
    .has_loader = true,
    .write = write_python,
};
