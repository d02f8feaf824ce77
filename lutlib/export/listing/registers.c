#include "export/listing/registers.h"

bool lut_register_is_slice(const LutChip *chip, const LutRegister *reg)
{
    return reg->is_table && reg->offset + reg->length <= chip->setting_size;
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
