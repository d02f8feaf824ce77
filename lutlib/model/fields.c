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
    lut_field_put(field, waveform->setting, code);
    waveform->assumed &= ~(1U << field->index);
}

bool lut_waveform_is_assumed(const LutWaveform *waveform, const LutField *field)
{
    if (field->scope == LUT_SCOPE_PANEL)
        return lut_panel_is_assumed(&waveform->project->panel, field);
    return waveform->assumed >> field->index & 1;
}

uint8_t lut_waveform_usual_reserved(const LutWaveform *waveform, uint32_t offset)
{
    const LutChip *chip = waveform->chip;
    for (const LutField *field = chip->fields; field < chip->fields + chip->field_count; field++)
        if (offset > field->bit / 8 && offset <= field->bit / 8 + field->copies)
            return (uint8_t)(lut_waveform_get_code(waveform, field) << field->bit % 8);
    return chip->reserved[offset] == 0xFF ? chip->otp.erased : 0;
}

static bool copies_differ(const LutWaveform *waveform, const LutField *field)
{
    const uint32_t first = field->bit / 8 + 1;
    return field->copies > 0 &&
           !lut_bytes_all(waveform->setting + first, field->copies, lut_waveform_usual_reserved(waveform, first));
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
                      lut_waveform_is_assumed(waveform, field) || copies_differ(waveform, field);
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

uint32_t lut_register_part_bits(const LutRegisterPart *part, const LutField *field)
{
    const uint32_t mask = ((1U << field->width) - 1) << field->bit % 8;
    if (part->scope != field->scope || part->offset < field->bit / 8 || part->offset > field->bit / 8 + 1)
        return 0;
    return (part->offset == field->bit / 8 ? mask : mask >> 8) & part->mask;
}

static bool byte_holds(const LutRegisterByte *byte, const LutField *field)
{
    for (uint32_t i = 0; i < byte->part_count; i++)
        if (lut_register_part_bits(&byte->parts[i], field) != 0)
            return true;
    return false;
}

bool lut_register_holds(const LutRegister *reg, const LutField *field)
{
    for (uint32_t i = 0; i < reg->length; i++)
        if (byte_holds(&reg->bytes[i], field))
            return true;
    return false;
}

LutScope lut_register_scope(const LutRegister *reg)
{
    for (const LutRegisterByte *byte = reg->bytes; byte < reg->bytes + reg->length; byte++)
        for (uint32_t i = 0; i < byte->part_count; i++)
            if (byte->parts[i].scope == LUT_SCOPE_SETTING)
                return LUT_SCOPE_SETTING;
    return LUT_SCOPE_PANEL;
}

bool lut_waveform_has_register(const LutWaveform *waveform, const LutRegister *reg)
{
    return !reg->is_extra || !lut_bytes_all(waveform->setting + reg->offset, reg->length, 0);
}

bool lut_waveform_get_register(const LutWaveform *waveform, const LutRegister *reg, uint8_t *data)
{
    const LutChip *chip = waveform->chip;
    for (uint32_t i = 0; i < reg->length; i++) {
        const LutRegisterByte *byte = &reg->bytes[i];
        data[i] = byte->constant;
        for (const LutRegisterPart *part = byte->parts; part < byte->parts + byte->part_count; part++) {
            const bool is_panel = part->scope == LUT_SCOPE_PANEL;
            data[i] |= lut_register_part_send(
                part, (is_panel ? waveform->project->panel.registers : waveform->setting)[part->offset]);
        }
    }
    for (const LutField *field = chip->fields; !reg->is_table && field < chip->fields + chip->field_count; field++)
        if (lut_waveform_is_assumed(waveform, field) && lut_register_holds(reg, field))
            return false;
    return true;
}

/* Returns whether the waveform would send just this byte. */
static bool take_byte(LutWaveform *waveform, const LutRegisterByte *byte, uint8_t data)
{
    uint32_t movable = 0;
    for (uint32_t i = 0; i < byte->part_count; i++)
        movable |= lut_register_part_send(&byte->parts[i], UINT8_MAX);
    if ((data & ~movable & ~(uint32_t)byte->constant) != 0)
        return false;
    for (const LutRegisterPart *part = byte->parts; part < byte->parts + byte->part_count; part++) {
        const bool is_panel = part->scope == LUT_SCOPE_PANEL;
        uint8_t *stored = (is_panel ? waveform->project->panel.registers : waveform->setting) + part->offset;
        *stored = (uint8_t)((*stored & ~part->mask) | lut_register_part_take(part, data));
    }
    const LutChip *chip = waveform->chip;
    for (const LutField *field = chip->fields; field < chip->fields + chip->field_count; field++)
        if (byte_holds(byte, field))
            lut_waveform_set_code(waveform, field, lut_waveform_get_code(waveform, field));
    return (data & ~movable) == byte->constant;
}

bool lut_waveform_set_register(LutWaveform *waveform, const LutRegister *reg, const uint8_t *data, size_t length)
{
    bool is_whole = length <= reg->length || lut_bytes_all(data + reg->length, length - reg->length, 0);
    for (size_t i = 0; i < MIN(length, reg->length); i++)
        is_whole &= take_byte(waveform, &reg->bytes[i], data[i]);
    return is_whole;
}
