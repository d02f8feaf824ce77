/* A Rust module that needs only `core`. It has no inner attributes, so that include!() takes it too. */
#include "export/listing/constants.h"

#include "base/text.h"

#define MAYBE_UNUSED "#[allow(dead_code)]\n"

static const char types[] = "\n" MAYBE_UNUSED "#[derive(Clone, Copy, Debug, PartialEq, Eq)]\n"
                            "pub struct Waveform {\n"
                            "    pub slot: u8,\n"
                            "    /// Each command with its data, in the order in which they are sent.\n"
                            "    pub registers: &'static [(u8, &'static [u8])],\n"
                            "}\n";

static const char celsius[] = "\n"
                              "/// Degrees Celsius as the sixteenths of a degree that `select` takes.\n" MAYBE_UNUSED
                              "pub const fn celsius(degrees: i32) -> i32 {\n"
                              "    degrees * 16\n"
                              "}\n\n";

static const char loader[] =
    "\n"
    "/// Sends a waveform's LUT and registers, and stops at the first error.\n" MAYBE_UNUSED
    "pub fn load<E>(mut write: impl FnMut(u8, &[u8]) -> Result<(), E>, waveform: &Waveform) -> Result<(), E> {\n"
    "    waveform.registers.iter().try_for_each(|&(command, data)| write(command, data))\n"
    "}\n";

static char *describe_usage(const LutListing *listing)
{
    const LutWaveform *first = listing->request->waveforms[0];
    return g_strdup_printf(
        LUT_USAGE_OPENING
        "  fn send(command: u8, data: &[u8]) -> Result<(), Error>\n\n"
        "  if let Some(waveform) = select(celsius(22)%s) { load(send, waveform)?; } // by temperature\n"
        "  load(send, &%s)?; // or by name",
        lut_listing_mode_argument(listing, first), listing->objects[first->slot]);
}

static void open_array(LutListing *listing, const char *name, uint32_t length, bool is_sent)
{
    g_string_append_printf(listing->out, "%spub const %s: [u8; %u] = [", is_sent ? "" : MAYBE_UNUSED, name, length);
}

static void open_waveform(LutListing *listing, const LutWaveform *waveform)
{
    g_string_append_printf(listing->out,
                           MAYBE_UNUSED "pub const %s: Waveform = Waveform {\n    slot: %u,\n    registers: &[\n",
                           listing->objects[waveform->slot], lut_listing_slot(waveform));
}

/* A constant cannot be indexed by a range, but it can be split. */
static void write_entry(LutListing *listing, const LutRegister *reg, const char *array, bool is_part)
{
    if (is_part)
        g_string_append_printf(listing->out, "(0x%02X, %s.split_at(%u).1.split_at(%u).0),\n", reg->command, array,
                               reg->offset, reg->length);
    else
        g_string_append_printf(listing->out, "(0x%02X, &%s),\n", reg->command, array);
}

/* The arms of a match, which cover every temperature once. */
static void append_bands(LutListing *listing, uint32_t mode)
{
    const int32_t step = lut_chip_temperature_step(listing->chip);
    g_autoptr(GArray) bands = lut_listing_bands(listing, mode);
    int32_t low = INT32_MIN;
    for (uint32_t i = 0; i < bands->len; i++) {
        const LutBand *band = &g_array_index(bands, LutBand, i);
        const int32_t high = i + 1 < bands->len ? band->range.high + step - 1 : INT32_MAX;
        const LutNumber from = lut_number(low), to = lut_number(high);
        g_autofree char *range =
            g_strdup_printf("%s..=%s", i > 0 ? from.text : "i32::MIN", high < INT32_MAX ? to.text : "i32::MAX");
        g_autofree char *result =
            band->slot >= 0 ? g_strdup_printf("Some(&%s)", listing->objects[band->slot]) : g_strdup("None");
        if (lut_listing_count_modes(listing) > 1)
            g_string_append_printf(listing->out, "        (%s, %u) => %s,", range, mode, result);
        else
            g_string_append_printf(listing->out, "        %s => %s,", range, result);
        if (high < INT32_MAX) {
            g_string_append_printf(listing->out, " // up to %s C",
                                   lut_number((double)band->range.high / LUT_DEGREE).text);
            low = high + 1;
        }
        g_string_append_c(listing->out, '\n');
    }
}

static void write_functions(LutListing *listing)
{
    const bool has_modes = lut_listing_count_modes(listing) > 1;
    g_string_append(listing->out, celsius);
    lut_listing_describe_selector(listing, "None", "sixteenths of a degree");
    g_string_append_printf(listing->out,
                           MAYBE_UNUSED "pub const fn select(temperature: i32%s) -> Option<&'static Waveform> {\n"
                                        "    match %s {\n",
                           has_modes ? ", mode: u8" : "", has_modes ? "(temperature, mode)" : "temperature");
    for (uint32_t mode = 1; mode <= lut_listing_count_modes(listing); mode++)
        append_bands(listing, mode);
    g_string_append_printf(listing->out, "%s    }\n}\n%s", has_modes ? "        _ => None,\n" : "", loader);
}

static GBytes *write_rust(const LutExportRequest *request, GError **error G_GNUC_UNUSED)
{
    static const LutDialect dialect = {
        .syntax = &lut_syntax_rust,
        .describe_usage = describe_usage,
        .types = types,
        .open_array = open_array,
        .close_array = "];",
        .open_waveform = open_waveform,
        .write_entry = write_entry,
        .entry_indent = "        ",
        .close_waveform = "    ],\n};\n",
        .write_functions = write_functions,
    };
    return lut_constants_write(request, &dialect);
}

const LutFormat lut_format_rust = {
    .name = "rust",
    .description = "A no_std Rust module, with a selector and a loader",
    .extensions = (const char *const[]){".rs", NULL},
    .is_text = true,
    .holds_several = true,
    .takes = LUT_TAKES_WHAT | LUT_TAKES_PREFIX,
    .has_loader = true,
    .write = write_rust,
};
