/* What a selector picks. It comes from the model's bands, so each chip's rule is coded only once. */
#include "export/listing/listing.h"

static const char *describe_rule(const LutOtp *otp)
{
    if (otp->selection == LUT_SELECT_FIRST_BOUNDARY)
        return "the first whose upper boundary the temperature, in whole degrees, does not exceed";
    return otp->has_fallback ? "the last with low < temperature <= high, or else the one in slot 0"
                             : "the last with low < temperature <= high";
}

/* Extends the last band if it has the same result. Slots that are not in the file count as none. */
static void add_band(const LutListing *listing, GArray *bands, int32_t high, int32_t slot)
{
    const LutBand band = {.range.high = high, .slot = slot >= 0 && listing->objects[slot] != NULL ? slot : -1};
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
GArray *lut_listing_bands(const LutListing *listing, uint32_t mode)
{
    const LutProject *project = listing->request->project;
    g_autoptr(GArray) inner = lut_project_bands(project, mode);
    GArray *bands = g_array_new(FALSE, FALSE, sizeof(LutBand));
    add_band(listing, bands, LUT_COLDEST, slot_at(project, LUT_COLDEST, mode));
    for (uint32_t i = 0; i < inner->len; i++) {
        const LutBand *band = &g_array_index(inner, LutBand, i);
        add_band(listing, bands, band->range.high, band->slot);
    }
    add_band(listing, bands, INT32_MAX, slot_at(project, LUT_HOTTEST + 1, mode));
    return bands;
}

void lut_listing_describe_selector(LutListing *listing, const char *nothing, const char *unit)
{
    const LutOtp *otp = &listing->chip->otp;
    const bool is_part = listing->request->count < lut_project_count_waveforms(listing->request->project);
    g_autofree char *comment = g_strdup_printf(
        "The waveform that the chip would pick%s: %s. %s if it would pick none%s. The temperature is in %s Celsius.",
        otp->modes > 1 ? " of those for display mode 1 or 2" : "", describe_rule(otp), nothing,
        is_part ? ", or one that is not in this file" : "", unit);
    lut_listing_comment(listing, "", comment);
}

const char *lut_listing_mode_argument(const LutWaveform *waveform)
{
    if (waveform->chip->otp.modes <= 1)
        return "";
    return waveform->mode == 1 ? ", 1" : ", 2";
}
