/* The function that picks a waveform. */
#include "export/c/header.h"

#include "base/text.h"

static void append_test(LutListing *listing, int32_t high)
{
    const char *prefix = listing->macro_prefix;
    const int32_t degrees = high / LUT_DEGREE;
    if (lut_chip_temperature_step(listing->chip) == LUT_DEGREE)
        g_string_append_printf(listing->out, "if (temperature < %s_CELSIUS(%d)) /* reads as %d C or less */\n", prefix,
                               degrees + 1, degrees);
    else if (high % LUT_DEGREE == 0)
        g_string_append_printf(listing->out, "if (temperature <= %s_CELSIUS(%d))\n", prefix, degrees);
    else
        g_string_append_printf(listing->out, "if (temperature <= %d) /* %s C */\n", high,
                               lut_number((double)high / LUT_DEGREE).text);
}

static void append_return(LutListing *listing, const char *indent, int32_t slot)
{
    g_string_append_printf(listing->out, "%sreturn %s%s;\n", indent, slot >= 0 ? "&" : "",
                           slot >= 0 ? listing->objects[slot] : "NULL");
}

static void append_bands(LutListing *listing, const char *indent, uint32_t mode)
{
    g_autoptr(GArray) bands = lut_listing_bands(listing, mode);
    if (bands->len == 1)
        g_string_append_printf(listing->out, "%s(void)temperature;\n", indent);
    for (uint32_t i = 0; i < bands->len; i++) {
        const LutBand *band = &g_array_index(bands, LutBand, i);
        if (i + 1 < bands->len) {
            g_string_append(listing->out, indent);
            append_test(listing, band->range.high);
            g_string_append(listing->out, "    ");
        }
        append_return(listing, indent, band->slot);
    }
}

void lut_header_write_selector(LutListing *listing)
{
    const uint32_t modes = lut_listing_count_modes(listing);
    lut_listing_append(listing, "\n/* Degrees Celsius as the sixteenths of a degree that $_select() takes. */\n"
                                "#define @_CELSIUS(degrees) ((degrees) * 16)\n\n");
    lut_listing_describe_selector(listing, "NULL", "sixteenths of a degree");
    lut_listing_append(listing, "@_MAYBE_UNUSED static inline const $_waveform *$_select(int32_t temperature");
    if (modes <= 1) {
        g_string_append(listing->out, ")\n{\n");
        append_bands(listing, "    ", 1);
        g_string_append(listing->out, "}\n");
        return;
    }
    g_string_append(listing->out, ", int mode)\n{\n");
    for (uint32_t mode = 1; mode <= modes; mode++) {
        g_string_append_printf(listing->out, "    if (mode == %u) {\n", mode);
        append_bands(listing, "        ", mode);
        g_string_append(listing->out, "    }\n");
    }
    g_string_append(listing->out, "    return NULL;\n}\n");
}
