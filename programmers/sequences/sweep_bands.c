/* What the bands of a sweep say: a project, or how they differ from one. */
#include "base/text.h"
#include "sequences/sweep.h"

static bool is_empty(const LutChip *chip, const uint8_t *lut)
{
    return lut_bytes_all(lut, chip->lut_size, 0x00);
}

bool prog_sweep_is_blank(const LutChip *chip, const GArray *bands)
{
    for (uint32_t i = 0; i < bands->len; i++)
        if (!is_empty(chip, g_array_index(bands, ProgBand, i).lut))
            return false;
    return true;
}

static LutWaveform *add_waveform(LutProject *project, const ProgBand *band, uint32_t slot, GError **error)
{
    g_autofree char *name = g_strdup_printf("slot %u", slot);
    LutWaveform *waveform =
        lut_project_add_in_layout(project, lut_chip_layout_for_mode(project->chip, band->mode), name, slot, error);
    if (waveform == NULL)
        return NULL;
    lut_waveform_set_bytes(waveform, band->lut, band->length);
    waveform->mode = band->mode;
    return waveform;
}

/* The waveforms in `open` can each be stretched over the later ones, since the last match wins. If one has the band's
 * bytes, this stretches it to the band's end and closes those that it now lies under. */
static bool stretch(GPtrArray *open, const ProgBand *band)
{
    for (uint32_t i = 0; i < open->len; i++) {
        LutWaveform *waveform = open->pdata[i];
        if (memcmp(waveform->setting, band->lut, band->length) == 0) {
            waveform->range.high = MAX(waveform->range.high, band->range.high);
            g_ptr_array_set_size(open, (int)i + 1);
            return true;
        }
    }
    return false;
}

LutProject *prog_sweep_to_project(LutChip *chip, const GArray *bands, GError **error)
{
    g_autoptr(LutProject) project = lut_project_new(chip);
    g_autoptr(GPtrArray) open = g_ptr_array_new();
    const ProgBand *coldest = &g_array_index(bands, ProgBand, 0);
    const bool has_fallback = chip->otp.has_fallback && !is_empty(chip, coldest->lut);
    if (has_fallback)
        g_ptr_array_add(open, add_waveform(project, coldest, 0, NULL));

    /* Every mode begins with a band in which nothing is picked, and that closes the waveforms of the mode before. */
    uint32_t slot = chip->otp.has_fallback ? 1 : 0;
    for (uint32_t i = 0; i < bands->len; i++) {
        const ProgBand *band = &g_array_index(bands, ProgBand, i);
        if (!has_fallback && is_empty(chip, band->lut)) {
            g_ptr_array_set_size(open, 0);
        } else if (!stretch(open, band)) {
            LutWaveform *waveform = add_waveform(project, band, slot++, error);
            if (waveform == NULL)
                return NULL;
            waveform->range = (LutRange){MAX(band->range.low, LUT_COLDEST), band->range.high};
            g_ptr_array_add(open, waveform);
        }
    }
    return g_steal_pointer(&project);
}

static char *describe_difference(const ProgBand *band, const LutProject *project, int32_t temperature)
{
    const LutChip *chip = project->chip;
    const int32_t slot = lut_project_select_slot(project, temperature, band->mode);
    const LutWaveform *waveform = slot >= 0 ? lut_project_at_slot(project, (uint32_t)slot) : NULL;
    const bool expects_none = waveform == NULL || is_empty(chip, waveform->setting);
    if (expects_none)
        return is_empty(chip, band->lut) ? NULL : g_strdup("the module loads a waveform, and the project has none");
    if (is_empty(chip, band->lut))
        return g_strdup_printf("the module loads nothing, and the project has \"%s\"", waveform->name);
    for (uint32_t i = 0; i < band->length; i++)
        if (band->lut[i] != waveform->setting[i])
            return g_strdup_printf("byte %u is 0x%02X in the module and 0x%02X in waveform \"%s\"", i, band->lut[i],
                                   waveform->setting[i], waveform->name);
    return NULL;
}

char *prog_sweep_compare(const GArray *bands, const LutProject *project)
{
    for (uint32_t i = 0; i < bands->len; i++) {
        const ProgBand *band = &g_array_index(bands, ProgBand, i);
        const int32_t step = lut_chip_temperature_step(project->chip);
        for (int32_t temperature = band->range.low + step; temperature <= band->range.high; temperature += step) {
            g_autofree char *difference = describe_difference(band, project, temperature);
            if (difference != NULL)
                return g_strdup_printf("at %s °C%s, %s", lut_number((double)temperature / LUT_DEGREE).text,
                                       band->mode == 2 ? " in display mode 2" : "", difference);
        }
    }
    return NULL;
}

const char *prog_sweep_coverage(void)
{
    return "the LUT that the chip loads at each temperature, and its rails where the chip shows them (one without "
           "read-back "
           "over SPI does not); not the slots that are never picked";
}

bool prog_sweeps_equal(const GArray *first, const GArray *second)
{
    for (uint32_t i = 0; i < MIN(first->len, second->len); i++) {
        const ProgBand *a = &g_array_index(first, ProgBand, i), *b = &g_array_index(second, ProgBand, i);
        if (a->range.low != b->range.low || a->range.high != b->range.high || a->mode != b->mode ||
            memcmp(a->lut, b->lut, a->length) != 0)
            return false;
    }
    return first->len == second->len;
}
