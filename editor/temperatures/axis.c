#include "temperatures/axis.h"

#include "base/text.h"

#include <math.h>

enum {
    OPEN_FROM = 127 * LUT_DEGREE,
    LEAST_MARGIN_DEGREES = 5
};

bool ed_temperature_is_open(int32_t temperature)
{
    return ABS(temperature) >= OPEN_FROM;
}

static LutNumber celsius_text(int32_t temperature)
{
    return lut_number((double)temperature / LUT_DEGREE);
}

char *ed_range_text(LutRange range)
{
    const bool from_coldest = ed_temperature_is_open(range.low), to_hottest = ed_temperature_is_open(range.high);
    if (range.low >= range.high || (!from_coldest && !to_hottest))
        return lut_range_describe(range);
    if (from_coldest && to_hottest)
        return g_strdup("all temperatures");
    return from_coldest ? g_strdup_printf("up to %s °C", celsius_text(range.high).text)
                        : g_strdup_printf("above %s °C", celsius_text(range.low).text);
}

bool ed_is_fallback(const LutWaveform *waveform)
{
    return waveform->chip->otp.has_fallback && waveform->slot == 0;
}

static void take_in(LutRange *span, LutRange range)
{
    const int32_t ends[] = {range.low, range.high};
    for (size_t i = 0; i < G_N_ELEMENTS(ends); i++)
        if (!ed_temperature_is_open(ends[i]))
            *span = (LutRange){MIN(span->low, ends[i]), MAX(span->high, ends[i])};
}

EdAxis ed_axis_fit(const LutProject *project, double left, double right)
{
    LutRange span = {LUT_HOTTEST, LUT_COLDEST};
    take_in(&span, project->panel.operating);
    for (uint32_t i = 0; i < lut_project_count_slotted(project); i++)
        take_in(&span, lut_project_get_waveform(project, i)->range);
    if (span.low > span.high)
        span = lut_range_all(lut_project_get_chip(project));
    const double low = floor((double)span.low / LUT_DEGREE), high = ceil((double)span.high / LUT_DEGREE);
    const double margin = fmax(LEAST_MARGIN_DEGREES, ceil((high - low) / 6));
    span = (LutRange){MAX((int32_t)(low - margin) * LUT_DEGREE, -OPEN_FROM),
                      MIN((int32_t)(high + margin) * LUT_DEGREE, OPEN_FROM)};
    return (EdAxis){span, left, fmax(right, left + 1)};
}

double ed_axis_x(const EdAxis *axis, int32_t temperature)
{
    const double part = (double)(temperature - axis->span.low) / (axis->span.high - axis->span.low);
    return axis->left + CLAMP(part, 0, 1) * (axis->right - axis->left);
}

double ed_axis_celsius(const EdAxis *axis, double x)
{
    const double part = (x - axis->left) / (axis->right - axis->left);
    return (axis->span.low + part * (axis->span.high - axis->span.low)) / LUT_DEGREE;
}

static bool holds(const LutWaveform *waveform, uint32_t mode, int32_t temperature)
{
    return lut_waveform_get_mode(waveform) == mode && waveform->range.low < temperature &&
           temperature <= waveform->range.high;
}

/* The chip keeps no range for a fallback, so that is no rival. */
static const LutWaveform *find_rival(const LutWaveform *picked, int32_t temperature)
{
    for (uint32_t i = 0; i < lut_project_count_slotted(picked->project); i++) {
        const LutWaveform *other = lut_project_get_waveform(picked->project, i);
        if (other != picked && !ed_is_fallback(other) && holds(other, picked->mode, temperature))
            return other;
    }
    return NULL;
}

static EdPickKind kind_of(const LutProject *project, int32_t slot, int32_t temperature)
{
    if (slot < 0)
        return ED_PICK_NOTHING;
    const LutWaveform *picked = lut_project_at_slot(project, (uint32_t)slot);
    if (picked == NULL)
        return ED_PICK_ERASED;
    if (!holds(picked, picked->mode, temperature))
        return ed_is_fallback(picked) ? ED_PICK_FALLBACK : ED_PICK_STRETCHED;
    return find_rival(picked, temperature) != NULL ? ED_PICK_OVERLAP : ED_PICK_OWN;
}

/* The first end of any range inside `within`, or else its high end. */
static int32_t next_end(const LutProject *project, LutRange within)
{
    for (uint32_t i = 0; i < lut_project_count_slotted(project); i++) {
        const LutRange range = lut_project_get_waveform(project, i)->range;
        if (range.low > within.low)
            within.high = MIN(within.high, range.low);
        if (range.high > within.low)
            within.high = MIN(within.high, range.high);
    }
    return within.high;
}

GArray *ed_list_picks(const LutProject *project, uint32_t mode)
{
    g_autoptr(GArray) bands = lut_project_bands(project, mode);
    GArray *picks = g_array_new(FALSE, FALSE, sizeof(EdPick));
    for (guint i = 0; i < bands->len; i++) {
        const LutBand band = g_array_index(bands, LutBand, i);
        for (LutRange rest = band.range; rest.low < rest.high;) {
            const int32_t end = next_end(project, rest);
            const EdPick pick = {{rest.low, end}, kind_of(project, band.slot, end), band.slot};
            EdPick *last = picks->len > 0 ? &g_array_index(picks, EdPick, picks->len - 1) : NULL;
            if (last != NULL && last->slot == pick.slot && last->kind == pick.kind)
                last->range.high = end;
            else
                g_array_append_val(picks, pick);
            rest.low = end;
        }
    }
    return picks;
}

static void describe_picked(GString *text, const LutWaveform *picked, EdPickKind kind, int32_t temperature)
{
    g_autofree char *range = ed_range_text(picked->range);
    g_string_append_printf(text, "\"%s\" (%s)", picked->name, range);
    if (kind == ED_PICK_FALLBACK)
        g_string_append(text, ", since no range matches and slot 0 is the fallback");
    if (kind == ED_PICK_STRETCHED)
        g_string_append(text, ", since its list of boundaries has no gaps and no ends");
    if (kind == ED_PICK_OVERLAP)
        g_string_append_printf(text, " and not \"%s\", since %s", find_rival(picked, temperature)->name,
                               picked->chip->otp.selection == LUT_SELECT_LAST_MATCH ? "the last slot that matches wins"
                                                                                    : "the lowest boundary wins");
}

char *ed_describe_pick(const LutProject *project, uint32_t mode, int32_t temperature)
{
    if (lut_project_is_for_firmware(project))
        return g_strdup("Firmware picks these waveforms by name, not by temperature.");
    GString *text = g_string_new(NULL);
    g_string_printf(text, "At %s °C ", celsius_text(temperature).text);
    if (project->chip->otp.modes > 1)
        g_string_append_printf(text, "in display mode %u ", mode);
    g_string_append_printf(text, "the %s picks ", lut_chip_get_name(lut_project_get_chip(project)));
    const int32_t slot = lut_project_select_slot(project, temperature, mode);
    const EdPickKind kind = kind_of(project, slot, temperature);
    if (kind == ED_PICK_NOTHING)
        g_string_append(text, "no waveform");
    else if (kind == ED_PICK_ERASED)
        g_string_append_printf(text, "slot %d, which has no waveform, and would run its erased bytes", slot);
    else
        describe_picked(text, lut_project_at_slot(project, (uint32_t)slot), kind, temperature);
    g_string_append_c(text, '.');
    if (temperature < project->panel.operating.low || temperature > project->panel.operating.high)
        g_string_append(text, " That is outside the panel's operating temperatures.");
    return g_string_free(text, FALSE);
}

int32_t ed_slot_for_click(const LutProject *project, uint32_t mode, int32_t temperature, uint32_t selected)
{
    const int32_t picked = lut_project_select_slot(project, temperature, mode);
    const LutWaveform *current = lut_project_at_slot(project, selected);
    const uint32_t slots = lut_chip_count_slots(lut_project_get_chip(project));
    const bool is_here = current != NULL && !lut_waveform_is_for_firmware(current) &&
                         (picked == (int32_t)selected || holds(current, mode, temperature));
    if (!is_here)
        return picked >= 0 && lut_project_at_slot(project, (uint32_t)picked) != NULL ? picked : -1;
    for (uint32_t step = 1; step < slots; step++) {
        const LutWaveform *other = lut_project_at_slot(project, (selected + step) % slots);
        if (other != NULL && ((int32_t)other->slot == picked || holds(other, mode, temperature)))
            return (int32_t)other->slot;
    }
    return (int32_t)selected;
}
