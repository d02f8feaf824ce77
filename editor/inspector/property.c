#include "inspector/catalogue.h"

#include "base/text.h"
#include "document/edits.h"

#include <math.h>

EdProperties *ed_properties_new(const LutChip *chip)
{
    EdProperties *properties = g_new(EdProperties, 1);
    for (uint32_t i = 0; i < ED_SECTIONS; i++)
        properties->sections[i] = g_array_new(FALSE, FALSE, sizeof(EdProperty));
    ed_add_selection_properties(properties, chip);
    ed_add_waveform_properties(properties, chip);
    ed_add_field_properties(properties, chip);
    ed_add_panel_properties(properties, chip);
    return properties;
}

void ed_properties_free(EdProperties *properties)
{
    for (uint32_t i = 0; properties != NULL && i < ED_SECTIONS; i++)
        g_array_unref(properties->sections[i]);
    g_free(properties);
}

void ed_properties_add(EdProperties *properties, EdSection section, EdProperty property)
{
    g_array_append_val(properties->sections[section], property);
}

const char *ed_lasting_text(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    return g_intern_string(text);
}

void ed_reading_clear(EdReading *reading)
{
    g_clear_pointer(&reading->text, g_free);
    g_clear_pointer(&reading->note, g_free);
}

EdReading ed_reading_of_number(double value)
{
    return (EdReading){.text = g_strdup(lut_number(value).text)};
}

EdReading ed_reading_of_range_end(LutRange range, uint32_t end)
{
    EdReading reading = ed_reading_of_number((double)(end == 0 ? range.low : range.high) / LUT_DEGREE);
    reading.note = g_strdup("°C");
    return reading;
}

void ed_options_add(GArray *options, uint32_t code, char *text)
{
    g_array_set_size(options, options->len + 1);
    EdOption *option = &g_array_index(options, EdOption, options->len - 1);
    option->code = code;
    option->text = text;
}

static int compare_choices(const void *first, const void *second)
{
    const LutChoice *a = first, *b = second;
    if (a->name == NULL && b->name == NULL && a->value != b->value)
        return a->value < b->value ? -1 : 1;
    return (int)a->code - (int)b->code;
}

void ed_options_add_scale(GArray *options, const LutScale *scale)
{
    if (scale->count == 0)
        return;
    g_autofree LutChoice *sorted = g_memdup2(scale->choices, scale->count * sizeof *sorted);
    qsort(sorted, scale->count, sizeof *sorted, compare_choices);
    for (const LutChoice *choice = sorted; choice < sorted + scale->count; choice++) {
        g_autofree char *text = lut_scale_describe(scale, choice->code);
        /* Of two codes with one value, the plain value stands for the one that a project file means by it. */
        const bool is_plain = choice->name != NULL || lut_scale_find_value(scale, choice->value)->code == choice->code;
        ed_options_add(options, choice->code,
                       is_plain ? g_steal_pointer(&text) : g_strdup_printf("%s (0x%02X)", text, choice->code));
    }
}

char *ed_scale_note(const LutScale *scale)
{
    if (scale->evidence == LUT_EVIDENCE_DATASHEET)
        return NULL;
    return g_strdup(scale->evidence == LUT_EVIDENCE_FIELD ? "from drivers" : lut_evidence_names[scale->evidence]);
}

bool ed_input_number(EdInput input, double min, double max, double *value, GError **error)
{
    g_autofree char *text = g_strstrip(g_strdup(input.text));
    if (!lut_number_parse(text, value))
        return lut_fail(error, LUT_ERROR_INVALID, "\"%s\" is no number; write one such as 12 or 0.5", text);
    if (*value < min || *value > max)
        return lut_fail(error, LUT_ERROR_RANGE, "%s does not fit; it goes from %s to %s", text, lut_number(min).text,
                        lut_number(max).text);
    return true;
}

bool ed_input_count(EdInput input, uint32_t min, uint32_t max, uint32_t *value, GError **error)
{
    double number = 0;
    if (!ed_input_number(input, min, max, &number, error))
        return false;
    if (number != floor(number))
        return lut_fail(error, LUT_ERROR_RANGE, "%s is not a whole number", input.text);
    *value = (uint32_t)number;
    return true;
}

bool ed_input_range_end(EdInput input, const LutChip *chip, uint32_t end, LutRange *range, GError **error)
{
    double celsius = 0;
    if (!ed_input_number(input, -INFINITY, INFINITY, &celsius, error) ||
        !lut_temperature_from_celsius(chip, celsius, end == 0 ? &range->low : &range->high, error))
        return false;
    g_autofree char *text = lut_range_describe(*range);
    return range->low < range->high ||
           lut_fail(error, LUT_ERROR_RANGE, "%s holds no temperature; the low end must be below the high end", text);
}

static EdView view_of(const EdDocument *document)
{
    return (EdView){ed_document_get_project(document), ed_document_get_waveform(document),
                    ed_document_get_selection(document)};
}

bool ed_property_applies(const EdProperty *property, const EdDocument *document)
{
    const EdView view = view_of(document);
    const bool has_owner = property->of_panel ? view.project != NULL : view.waveform != NULL;
    return has_owner && (property->applies == NULL || property->applies(&view));
}

EdReading ed_property_read(const EdProperty *property, const EdDocument *document)
{
    const EdView view = view_of(document);
    return property->read(property, &view);
}

static void clear_option(void *option)
{
    g_free(((EdOption *)option)->text);
}

GArray *ed_property_list(const EdProperty *property, const EdDocument *document)
{
    const EdView view = view_of(document);
    GArray *options = g_array_new(FALSE, FALSE, sizeof(EdOption));
    g_array_set_clear_func(options, clear_option);
    property->list(property, &view, options);
    g_auto(EdReading) reading = property->read(property, &view);
    for (guint i = 0; i < options->len; i++)
        if (g_array_index(options, EdOption, i).code == reading.code)
            return options;
    const EdOption extra = {reading.code, g_steal_pointer(&reading.text)};
    return g_array_prepend_val(options, extra);
}

static bool refuse(const EdProperty *property, EdDocument *document, const GError *error)
{
    ed_document_notice(document, "%s: %s", property->label, error->message);
    return false;
}

static bool set_cell(const EdProperty *property, EdDocument *document, EdInput input)
{
    const LutChip *chip = ed_document_get_layout(document);
    const LutCell cell = (LutCell)property->index;
    g_autoptr(GError) error = NULL;
    uint32_t value = input.code;
    if (input.text != NULL &&
        !ed_input_count(input, lut_cell_min(chip, cell), lut_cell_max(chip, cell), &value, &error))
        return refuse(property, document, error);
    return ed_edit_set(document, cell, value);
}

bool ed_property_set(const EdProperty *property, EdDocument *document, EdInput input)
{
    if (property->write == NULL)
        return set_cell(property, document, input);
    g_autoptr(GError) error = NULL;
    LutWaveform *waveform = NULL;
    g_autoptr(LutProject) draft = ed_document_draft(document, &waveform);
    if (!property->write(property, draft, waveform, input, &error))
        return refuse(property, document, error);
    g_autofree char *label = g_strdup_printf("Change “%s”", property->label);
    ed_document_commit(document, g_steal_pointer(&draft), waveform, label);
    return true;
}
