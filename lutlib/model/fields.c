/* A waveform's rails and other fields, and the registers that carry them. */
#include "model/project.h"

#include "base/text.h"

uint32_t lut_panel_get_code(const LutPanel *panel, const LutField *field)
{
    return lut_bits_get(panel->registers, field->bit, field->width);
}

void lut_panel_set_code(LutPanel *panel, const LutField *field, uint32_t code)
{
    lut_bits_set(panel->registers, field->bit, field->width, code);
    panel->assumed &= ~(1U << field->index);
}

bool lut_panel_is_assumed(const LutPanel *panel, const LutField *field)
{
    return panel->assumed >> field->index & 1;
}

uint32_t lut_waveform_get_code(const LutWaveform *waveform, const LutField *field)
{
    if (field->scope == LUT_SCOPE_PANEL)
        return lut_panel_get_code(&waveform->project->panel, field);
    return lut_bits_get(waveform->setting, field->bit, field->width);
}

void lut_waveform_set_code(LutWaveform *waveform, const LutField *field, uint32_t code)
{
    if (field->scope == LUT_SCOPE_PANEL) {
        lut_panel_set_code(&waveform->project->panel, field, code);
        return;
    }
    lut_bits_set(waveform->setting, field->bit, field->width, code);
    waveform->assumed &= ~(1U << field->index);
}

bool lut_waveform_is_assumed(const LutWaveform *waveform, const LutField *field)
{
    if (field->scope == LUT_SCOPE_PANEL)
        return lut_panel_is_assumed(&waveform->project->panel, field);
    return waveform->assumed >> field->index & 1;
}

/* Between two close documented codes the scale is taken to be straight. Elsewhere nothing is known. */
static double estimate(const LutField *field, uint32_t code)
{
    enum {
        CLOSE = 4
    };
    for (uint32_t i = 1; i < field->scale.count; i++) {
        const LutChoice *below = &field->scale.choices[i - 1], *above = below + 1;
        const uint32_t gap = above->code - below->code;
        const bool is_regular = i + 1 < field->scale.count ? above[1].code - above->code == gap : i > 1;
        if (below->code < code && code < above->code && gap <= CLOSE && is_regular)
            return below->value + (above->value - below->value) * (code - below->code) / gap;
    }
    const LutChoice *initial = lut_scale_find_code(&field->scale, field->initial);
    return initial != NULL ? initial->value : 0;
}

double lut_waveform_get_field(const LutWaveform *waveform, const LutField *field, bool *estimated)
{
    const uint32_t code = lut_waveform_get_code(waveform, field);
    const LutChoice *choice = lut_scale_find_code(&field->scale, code);
    if (estimated != NULL)
        *estimated |= choice == NULL || field->scale.evidence != LUT_EVIDENCE_DATASHEET ||
                      lut_waveform_is_assumed(waveform, field);
    return choice != NULL ? choice->value : estimate(field, code);
}

bool lut_waveform_set_value(LutWaveform *waveform, const char *key, double value, GError **error)
{
    const LutField *field = lut_chip_field(waveform->chip, key);
    if (field == NULL)
        return lut_fail(error, LUT_ERROR_INVALID, "the %s has no field \"%s\"", waveform->chip->name, key);
    const LutChoice *choice = lut_scale_require(&field->scale, field->label, value, error);
    if (choice != NULL)
        lut_waveform_set_code(waveform, field, choice->code);
    return choice != NULL;
}

static bool holds(const LutRegisterByte *byte, const LutField *field)
{
    return byte->source == (field->scope == LUT_SCOPE_PANEL ? LUT_SOURCE_PANEL : LUT_SOURCE_SETTING) &&
           byte->offset >= field->bit / 8 && byte->offset <= (field->bit + field->width - 1) / 8;
}

bool lut_waveform_get_register(const LutWaveform *waveform, const LutRegister *reg, uint8_t *data)
{
    const LutChip *chip = waveform->chip;
    bool is_known = true;
    for (uint32_t i = 0; i < reg->length; i++) {
        const LutRegisterByte *byte = &reg->bytes[i];
        const uint8_t *source =
            byte->source == LUT_SOURCE_PANEL ? waveform->project->panel.registers : waveform->setting;
        data[i] = byte->source == LUT_SOURCE_CONSTANT ? byte->value : source[byte->offset] & byte->value;
        for (uint32_t f = 0; !reg->is_table && f < chip->field_count; f++)
            is_known &= !holds(byte, &chip->fields[f]) || !lut_waveform_is_assumed(waveform, &chip->fields[f]);
    }
    return is_known;
}

bool lut_waveform_set_register(LutWaveform *waveform, const LutRegister *reg, const uint8_t *data, size_t length)
{
    const LutChip *chip = waveform->chip;
    bool is_whole = true;
    for (size_t i = 0; i < MIN(length, reg->length); i++) {
        const LutRegisterByte *byte = &reg->bytes[i];
        if (byte->source == LUT_SOURCE_CONSTANT)
            continue;
        if ((data[i] & ~byte->value) != 0) {
            is_whole = false;
            continue;
        }
        uint8_t *target = byte->source == LUT_SOURCE_PANEL ? waveform->project->panel.registers : waveform->setting;
        target[byte->offset] = (uint8_t)((target[byte->offset] & ~byte->value) | data[i]);
        for (const LutField *field = chip->fields; field < chip->fields + chip->field_count; field++)
            if (holds(byte, field))
                lut_waveform_set_code(waveform, field, lut_waveform_get_code(waveform, field));
    }
    return is_whole;
}
