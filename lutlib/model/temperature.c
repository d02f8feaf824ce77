/* Ranges, and which slot a chip picks. */
#include "model/project.h"

#include "base/text.h"

#include <math.h>

static bool picks_by_boundary(const LutChip *chip)
{
    return chip->otp.selection == LUT_SELECT_FIRST_BOUNDARY;
}

int32_t lut_chip_temperature_step(const LutChip *chip)
{
    return chip->otp.range_size < 3 ? LUT_DEGREE : 1;
}

int32_t lut_chip_read_temperature(const LutChip *chip, int32_t temperature)
{
    return temperature - (temperature - LUT_COLDEST) % lut_chip_temperature_step(chip);
}

LutRange lut_range_all(const LutChip *chip)
{
    return (LutRange){LUT_COLDEST, LUT_HOTTEST + 1 - lut_chip_temperature_step(chip)};
}

static LutNumber celsius_text(int32_t temperature)
{
    return lut_number((double)temperature / LUT_DEGREE);
}

char *lut_range_describe(LutRange range)
{
    return g_strdup_printf("%s to %s °C", celsius_text(range.low).text, celsius_text(range.high).text);
}

bool lut_temperature_from_celsius(const LutChip *chip, double celsius, int32_t *temperature, GError **error)
{
    const LutRange all = lut_range_all(chip);
    const double exact = celsius * LUT_DEGREE;
    if (!(exact >= all.low && exact <= all.high)) {
        g_autofree char *widest = lut_range_describe(all);
        return lut_fail(error, LUT_ERROR_RANGE, "%s °C is outside what the %s holds, %s", lut_number(celsius).text,
                        chip->name, widest);
    }
    const int32_t step = lut_chip_temperature_step(chip), below = (int32_t)floor(exact / step) * step;
    if (below != exact)
        return lut_fail(error, LUT_ERROR_RANGE, "the %s holds %s, not %s °C; the nearest are %s and %s", chip->name,
                        step == 1 ? "sixteenths of a degree" : "whole degrees", lut_number(celsius).text,
                        celsius_text(below).text, celsius_text(below + step).text);
    *temperature = below;
    return true;
}

bool lut_range_parse(const LutChip *chip, const char *text, LutRange *range, GError **error)
{
    g_auto(GStrv) ends = g_strsplit(text, ":", 3);
    double low = 0, high = 0;
    if (g_strv_length(ends) != 2 || !lut_number_parse(ends[0], &low) || !lut_number_parse(ends[1], &high))
        return lut_fail(error, LUT_ERROR_INVALID, "\"%s\" is no range; write LOW:HIGH in °C, such as -5:15", text);
    if (low >= high)
        return lut_fail(error, LUT_ERROR_RANGE, "the range %s holds no temperature; LOW must be below HIGH", text);
    return lut_temperature_from_celsius(chip, low, &range->low, error) &&
           lut_temperature_from_celsius(chip, high, &range->high, error);
}

int32_t lut_project_boundary(const LutProject *project, uint32_t slot)
{
    const LutOtp *otp = &project->chip->otp;
    const LutWaveform *waveform = lut_project_at_slot(project, slot);
    const bool is_last =
        waveform != NULL && waveform == lut_project_get_waveform(project, lut_project_count_slotted(project) - 1);
    if (slot + 1 >= otp->slots || (is_last && !project->unterminated))
        return INT8_MAX;
    if (waveform != NULL)
        return waveform->range.high / LUT_DEGREE;
    const uint32_t offset = project->bank * otp->bank_size + otp->range_offset + slot;
    const uint8_t stored = project->underlay != NULL ? project->underlay[offset] : otp->erased;
    return stored > INT8_MAX ? stored - 256 : stored;
}

int32_t lut_project_select_slot(const LutProject *project, int32_t temperature, uint32_t mode)
{
    const LutOtp *otp = &project->chip->otp;
    temperature = lut_chip_read_temperature(project->chip, temperature);
    if (picks_by_boundary(project->chip)) {
        uint32_t slot = 0;
        while (slot + 1 < otp->slots && temperature > lut_project_boundary(project, slot) * LUT_DEGREE)
            slot++;
        return (int32_t)slot;
    }
    for (uint32_t i = lut_project_count_slotted(project); i-- > 0;) {
        const LutWaveform *waveform = lut_project_get_waveform(project, i);
        if ((otp->modes == 1 || waveform->mode == mode) && waveform->range.low < temperature &&
            temperature <= waveform->range.high)
            return (int32_t)waveform->slot;
    }
    return otp->has_fallback ? 0 : -1;
}

LutWaveform *lut_project_select(const LutProject *project, double celsius, uint32_t mode)
{
    if (isnan(celsius))
        return NULL;
    /* Rounding up keeps low < T <= high true of the temperature as it was given. */
    const double temperature = CLAMP(ceil(celsius * LUT_DEGREE), LUT_COLDEST, LUT_HOTTEST + 1);
    const double held = picks_by_boundary(project->chip) ? MIN(temperature, LUT_HOTTEST) : temperature;
    const int32_t slot = lut_project_select_slot(project, (int32_t)held, mode);
    return slot >= 0 ? lut_project_at_slot(project, (uint32_t)slot) : NULL;
}

static int compare_temperatures(const void *first, const void *second)
{
    return *(const int32_t *)first - *(const int32_t *)second;
}

GArray *lut_project_bands(const LutProject *project, uint32_t mode)
{
    const LutRange all = lut_range_all(project->chip);
    int32_t edges[3 * LUT_MAX_SLOTS + 1] = {all.high};
    size_t count = 1;
    for (uint32_t i = lut_project_count_slotted(project); i-- > 0;) {
        edges[count++] = lut_project_get_waveform(project, i)->range.low;
        edges[count++] = lut_project_get_waveform(project, i)->range.high;
    }
    for (uint32_t slot = 0; picks_by_boundary(project->chip) && slot < project->chip->otp.slots; slot++)
        edges[count++] = lut_project_boundary(project, slot) * LUT_DEGREE;
    qsort(edges, count, sizeof *edges, compare_temperatures);

    GArray *bands = g_array_new(FALSE, FALSE, sizeof(LutBand));
    int32_t low = all.low;
    for (size_t i = 0; i < count; i++) {
        if (edges[i] <= low)
            continue;
        const LutBand band = {{low, edges[i]}, lut_project_select_slot(project, edges[i], mode)};
        LutBand *last = bands->len > 0 ? &g_array_index(bands, LutBand, bands->len - 1) : NULL;
        if (last != NULL && last->slot == band.slot)
            last->range.high = band.range.high;
        else
            g_array_append_val(bands, band);
        low = edges[i];
    }
    return bands;
}
