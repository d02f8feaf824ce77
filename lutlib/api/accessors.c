/* The public functions that stand in front of a struct, or of a function that also fills in a report. */
#include "base/text.h"
#include "check/check.h"
#include "design/balance.h"
#include "design/scale.h"

const char *lut_chip_get_name(const LutChip *chip)
{
    return chip->name;
}

uint32_t lut_chip_count_slots(const LutChip *chip)
{
    return chip->otp.slots;
}

size_t lut_chip_get_image_size(const LutChip *chip)
{
    return chip->otp.size;
}

uint32_t lut_waveform_get_slot(const LutWaveform *waveform)
{
    return lut_waveform_is_for_firmware(waveform) ? LUT_NO_SLOT : waveform->slot;
}

void lut_waveform_get_range(const LutWaveform *waveform, double *low, double *high)
{
    *low = (double)waveform->range.low / LUT_DEGREE;
    *high = (double)waveform->range.high / LUT_DEGREE;
}

bool lut_waveform_set_range(LutWaveform *waveform, double low, double high, GError **error)
{
    LutRange range;
    if (!lut_temperature_from_celsius(waveform->chip, low, &range.low, error) ||
        !lut_temperature_from_celsius(waveform->chip, high, &range.high, error))
        return false;
    if (range.low >= range.high)
        return lut_fail(error, LUT_ERROR_RANGE,
                        "a range holds no temperature unless its low end is below its high end");
    waveform->range = range;
    lut_project_arrange(waveform->project);
    return true;
}

uint32_t lut_waveform_get_mode(const LutWaveform *waveform)
{
    return waveform->mode;
}

bool lut_waveform_set_mode(LutWaveform *waveform, uint32_t mode, GError **error)
{
    if (mode < 1 || mode > lut_waveform_count_modes(waveform))
        return lut_fail(error, LUT_ERROR_RANGE, "the %s has no display mode %u%s", waveform->chip->name, mode,
                        mode == 2 && lut_chip_has_mode_2(waveform->chip) ? " in a slot, only for firmware" : "");
    const LutChip *layout = lut_chip_layout_for_mode(waveform->chip, mode);
    if (layout->mode != 0 && layout->mode != mode)
        return lut_fail(error, LUT_ERROR_RANGE, "the %s has no layout for display mode %u", layout->label, mode);
    lut_waveform_set_layout(waveform, layout);
    waveform->mode = mode;
    return true;
}

uint32_t lut_waveform_count_rows(const LutWaveform *waveform)
{
    return lut_chip_count_rows(waveform->chip);
}

uint32_t lut_waveform_count_groups(const LutWaveform *waveform, uint32_t row)
{
    return row < lut_waveform_count_rows(waveform) ? lut_chip_count_groups(waveform->chip) : 0;
}

uint32_t lut_waveform_count_phases(const LutWaveform *waveform, uint32_t row)
{
    return row < lut_waveform_count_rows(waveform) ? lut_chip_count_phases(waveform->chip) : 0;
}

bool lut_waveform_get_value(const LutWaveform *waveform, const char *key, double *value, bool *is_estimate,
                            GError **error)
{
    const LutField *field = lut_chip_field(waveform->chip, key);
    if (field == NULL)
        return lut_fail(error, LUT_ERROR_INVALID, "the %s has no field \"%s\"", waveform->chip->name, key);
    if (is_estimate != NULL)
        *is_estimate = false;
    *value = lut_waveform_get_field(waveform, field, is_estimate);
    return true;
}

bool lut_waveform_balance(LutWaveform *waveform, GError **error)
{
    return lut_balance_waveform(waveform, &(LutBalanceReport){0}, error);
}

bool lut_waveform_scale(LutWaveform *waveform, double factor, GError **error)
{
    return lut_scale_waveform(waveform, factor, &(LutScaleReport){0}, error);
}

const char *lut_finding_get_rule(const LutFinding *finding)
{
    return finding->rule;
}

LutSeverity lut_finding_get_severity(const LutFinding *finding)
{
    return finding->severity;
}

const char *lut_finding_get_message(const LutFinding *finding)
{
    return finding->message;
}

void lut_finding_get_place(const LutFinding *finding, int32_t *slot, int32_t *row, int32_t *group, int32_t *phase)
{
    int32_t *const places[] = {slot, row, group, phase};
    const int32_t values[] = {finding->slot < LUT_MAX_SLOTS ? finding->slot : -1, finding->row, finding->group,
                              finding->phase};
    for (size_t i = 0; i < G_N_ELEMENTS(places); i++)
        if (places[i] != NULL)
            *places[i] = values[i];
}
