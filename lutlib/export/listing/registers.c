#include "export/listing/registers.h"

enum {
    BITS = 8
};

LutScope lut_register_scope(const LutRegister *reg)
{
    for (uint32_t i = 0; i < reg->length; i++)
        if (reg->bytes[i].source == LUT_SOURCE_SETTING)
            return LUT_SCOPE_SETTING;
    return LUT_SCOPE_PANEL;
}

uint32_t lut_register_field_bits(const LutRegisterByte *byte, const LutField *field)
{
    const LutSource source = field->scope == LUT_SCOPE_PANEL ? LUT_SOURCE_PANEL : LUT_SOURCE_SETTING;
    const uint32_t mask = ((1U << field->width) - 1) << field->bit % BITS;
    if (byte->source != source || byte->offset < field->bit / BITS || byte->offset > field->bit / BITS + 1)
        return 0;
    return (byte->offset == field->bit / BITS ? mask : mask >> BITS) & byte->value;
}

bool lut_register_holds(const LutRegister *reg, const LutField *field)
{
    for (uint32_t i = 0; i < reg->length; i++)
        if (lut_register_field_bits(&reg->bytes[i], field) != 0)
            return true;
    return false;
}

bool lut_register_is_slice(const LutRegister *reg)
{
    for (uint32_t i = 0; i < reg->length; i++)
        if (reg->bytes[i].source != LUT_SOURCE_SETTING || reg->bytes[i].value != UINT8_MAX ||
            reg->bytes[i].offset != reg->bytes[0].offset + i)
            return false;
    return reg->length > 0;
}

char *lut_field_describe_value(const LutWaveform *waveform, const LutField *field)
{
    const uint32_t code = lut_waveform_get_code(waveform, field);
    if (lut_scale_find_code(&field->scale, code) == NULL)
        return g_strdup_printf("%s: an undocumented code", field->label);
    g_autofree char *meaning = lut_scale_describe(&field->scale, code);
    return g_strdup_printf("%s: %s%s", field->label, meaning,
                           field->scale.evidence >= LUT_EVIDENCE_INFERRED ? " (an estimate)" : "");
}

char *lut_register_describe_values(const LutWaveform *waveform, const LutRegister *reg)
{
    GString *text = g_string_new(NULL);
    for (uint32_t f = 0; f < waveform->chip->field_count; f++) {
        if (!lut_register_holds(reg, &waveform->chip->fields[f]))
            continue;
        g_autofree char *value = lut_field_describe_value(waveform, &waveform->chip->fields[f]);
        g_string_append_printf(text, "%s%s", text->len > 0 ? "; " : "", value);
    }
    return g_string_free(g_string_append(text, text->len == 0 ? reg->name : ""), FALSE);
}

char *lut_register_describe_omission(const LutWaveform *waveform, const LutRegister *reg, const char *name)
{
    GString *text = g_string_new(name);
    const char *separator = " is left out, since the project has only an assumed ";
    for (uint32_t f = 0; f < waveform->chip->field_count; f++) {
        const LutField *field = &waveform->chip->fields[f];
        if (lut_register_holds(reg, field) && lut_waveform_is_assumed(waveform, field)) {
            g_string_append(g_string_append(text, separator), field->label);
            separator = ", ";
        }
    }
    return g_string_free(g_string_append_c(text, '.'), FALSE);
}
