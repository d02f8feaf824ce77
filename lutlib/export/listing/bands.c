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

static int32_t first_of_mode(const LutExportRequest *request, uint32_t mode)
{
    for (uint32_t i = 0; i < request->count; i++)
        if (request->waveforms[i]->mode == mode)
            return (int32_t)request->waveforms[i]->slot;
    return -1;
}

uint32_t lut_listing_count_modes(const LutListing *listing)
{
    const LutProject *project = listing->request->project;
    uint32_t modes = listing->chip->otp.modes;
    for (uint32_t i = 0; lut_project_is_for_firmware(project) && i < project->waveforms->len; i++)
        modes = MAX(modes, lut_project_get_waveform(project, i)->mode);
    return modes;
}

/* The model's bands, and what lies beyond the widest range at either end. Only their upper ends are kept. */
GArray *lut_listing_bands(const LutListing *listing, uint32_t mode)
{
    const LutProject *project = listing->request->project;
    GArray *bands = g_array_new(FALSE, FALSE, sizeof(LutBand));
    if (lut_project_is_for_firmware(project)) {
        add_band(listing, bands, INT32_MAX, first_of_mode(listing->request, mode));
        return bands;
    }
    g_autoptr(GArray) inner = lut_project_bands(project, mode);
    add_band(listing, bands, LUT_COLDEST, slot_at(project, LUT_COLDEST, mode));
    for (uint32_t i = 0; i < inner->len; i++) {
        const LutBand *band = &g_array_index(inner, LutBand, i);
        add_band(listing, bands, band->range.high, band->slot);
    }
    add_band(listing, bands, INT32_MAX, slot_at(project, LUT_HOTTEST + 1, mode));
    return bands;
}

static char *describe_selector(const LutListing *listing, const char *nothing, const char *unit)
{
    const LutExportRequest *request = listing->request;
    if (lut_project_is_for_firmware(request->project) && lut_listing_count_modes(listing) == 1)
        return g_strdup("No waveform has a slot, so this gives the first one at every temperature.");
    if (lut_project_is_for_firmware(request->project))
        return g_strdup_printf("No waveform has a slot, so this gives the first one of the display mode, 1 or 2, at "
                               "every temperature. %s if that mode has none.",
                               nothing);
    const LutOtp *otp = &listing->chip->otp;
    const bool is_part = request->count < lut_project_count_waveforms(request->project);
    const bool has_unslotted = lut_waveform_is_for_firmware(request->waveforms[request->count - 1]);
    return g_strdup_printf(
        "The waveform that the chip would pick%s: %s. %s if it would pick none%s. The temperature is in %s Celsius.%s",
        otp->modes > 1 ? " of those for display mode 1 or 2" : "", describe_rule(otp), nothing,
        is_part ? ", or one that is not in this file" : "", unit,
        has_unslotted ? " It never gives a waveform that is for firmware only: load those by name." : "");
}

void lut_listing_describe_selector(LutListing *listing, const char *nothing, const char *unit)
{
    g_autofree char *comment = describe_selector(listing, nothing, unit);
    lut_listing_comment(listing, "", comment);
}

const char *lut_listing_mode_argument(const LutListing *listing, const LutWaveform *waveform)
{
    if (lut_listing_count_modes(listing) == 1)
        return "";
    return waveform->mode == 1 ? ", 1" : ", 2";
}
