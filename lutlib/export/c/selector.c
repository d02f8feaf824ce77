/* The function that picks a waveform. It is written from the model's bands, so each chip's rule is coded only once. */
#include "export/c/header.h"

#include "base/text.h"
#include "export/source.h"

static const char *describe_rule(const LutOtp *otp)
{
    if (otp->selection == LUT_SELECT_FIRST_BOUNDARY)
        return "the first whose upper boundary the temperature, in whole degrees, does not exceed";
    return otp->has_fallback ? "the last with low < temperature <= high, or else the one in slot 0"
                             : "the last with low < temperature <= high";
}

/* Extends the last band if it has the same result. Slots that are not in the header count as none. */
static void add_band(const LutHeader *header, GArray *bands, int32_t high, int32_t slot)
{
    const LutBand band = {.range.high = high, .slot = slot >= 0 && header->objects[slot] != NULL ? slot : -1};
    if (bands->len > 0 && g_array_index(bands, LutBand, bands->len - 1).slot == band.slot)
        g_array_index(bands, LutBand, bands->len - 1).range.high = high;
    else
        g_array_append_val(bands, band);
}

static int32_t slot_at(const LutProject *project, int32_t temperature, uint32_t mode)
{
    const LutWaveform *waveform = lut_project_select(project, (double)temperature / LUT_DEGREE, mode);
    return waveform != NULL ? (int32_t)waveform->slot : -1;
}

/* The model's bands, and what lies beyond the widest range at either end. Only their upper ends are kept. */
static GArray *list_bands(const LutHeader *header, uint32_t mode)
{
    const LutProject *project = header->job->project;
    g_autoptr(GArray) inner = lut_project_bands(project, mode);
    GArray *bands = g_array_new(FALSE, FALSE, sizeof(LutBand));
    add_band(header, bands, LUT_COLDEST, slot_at(project, LUT_COLDEST, mode));
    for (uint32_t i = 0; i < inner->len; i++) {
        const LutBand *band = &g_array_index(inner, LutBand, i);
        add_band(header, bands, band->range.high, band->slot);
    }
    add_band(header, bands, INT32_MAX, slot_at(project, LUT_HOTTEST + 1, mode));
    return bands;
}

static void append_test(LutHeader *header, int32_t high)
{
    const char *prefix = header->macro_prefix;
    const int32_t degrees = high / LUT_DEGREE;
    if (lut_chip_temperature_step(header->chip) == LUT_DEGREE)
        g_string_append_printf(header->out, "if (temperature < %s_CELSIUS(%d)) /* reads as %d C or less */\n", prefix,
                               degrees + 1, degrees);
    else if (high % LUT_DEGREE == 0)
        g_string_append_printf(header->out, "if (temperature <= %s_CELSIUS(%d))\n", prefix, degrees);
    else
        g_string_append_printf(header->out, "if (temperature <= %d) /* %s C */\n", high,
                               lut_number((double)high / LUT_DEGREE).text);
}

static void append_return(LutHeader *header, const char *indent, int32_t slot)
{
    g_string_append_printf(header->out, "%sreturn %s%s;\n", indent, slot >= 0 ? "&" : "",
                           slot >= 0 ? header->objects[slot] : "NULL");
}

static void append_bands(LutHeader *header, const char *indent, uint32_t mode)
{
    g_autoptr(GArray) bands = list_bands(header, mode);
    if (bands->len == 1)
        g_string_append_printf(header->out, "%s(void)temperature;\n", indent);
    for (uint32_t i = 0; i < bands->len; i++) {
        const LutBand *band = &g_array_index(bands, LutBand, i);
        if (i + 1 < bands->len) {
            g_string_append(header->out, indent);
            append_test(header, band->range.high);
            g_string_append(header->out, "    ");
        }
        append_return(header, indent, band->slot);
    }
}

void lut_header_write_selector(LutHeader *header)
{
    const LutOtp *otp = &header->chip->otp;
    lut_header_append(header, "\n/* Degrees Celsius as the sixteenths of a degree that $_select() takes. */\n"
                              "#define @_CELSIUS(degrees) ((degrees) * 16)\n\n");
    g_autofree char *comment = g_strdup_printf(
        "The waveform that the chip would pick%s: %s. NULL if it would pick none%s. The temperature is in sixteenths "
        "of a degree Celsius.",
        otp->modes > 1 ? " of those for display mode 1 or 2" : "", describe_rule(otp),
        header->job->count < lut_project_count_waveforms(header->job->project) ? ", or one that is not in this file"
                                                                               : "");
    lut_source_append_comment(header->out, "", comment);
    lut_header_append(header, "@_MAYBE_UNUSED static inline const $_waveform *$_select(int32_t temperature");
    if (otp->modes <= 1) {
        g_string_append(header->out, ")\n{\n");
        append_bands(header, "    ", 1);
        g_string_append(header->out, "}\n");
        return;
    }
    g_string_append(header->out, ", int mode)\n{\n");
    for (uint32_t mode = 1; mode <= otp->modes; mode++) {
        g_string_append_printf(header->out, "    if (mode == %u) {\n", mode);
        append_bands(header, "        ", mode);
        g_string_append(header->out, "    }\n");
    }
    g_string_append(header->out, "    return NULL;\n}\n");
}
