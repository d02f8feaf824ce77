/* Rails, frame rate and the chip's other fields. */
#include "inspector/catalogue.h"

#include "base/text.h"

static bool is_rail(const LutField *field)
{
    return strcmp(field->scale.unit, "V") == 0;
}

/* The panel's fields are the same in every layout. */
static const LutField *field_of(const EdProperty *self, const LutProject *project, const LutWaveform *waveform)
{
    return &(waveform != NULL ? waveform->chip : project->chip)->fields[self->index];
}

static EdReading read_field(const EdProperty *self, const EdView *view)
{
    const LutField *field = field_of(self, view->project, view->waveform);
    const LutPanel *panel = &view->project->panel;
    const uint32_t code =
        self->of_panel ? lut_panel_get_code(panel, field) : lut_waveform_get_code(view->waveform, field);
    const bool assumed =
        self->of_panel ? lut_panel_is_assumed(panel, field) : lut_waveform_is_assumed(view->waveform, field);
    const bool is_documented = lut_scale_find_code(&field->scale, code) != NULL;
    if (assumed && !is_documented)
        return (EdReading){
            .text = g_strdup("not set"), .note = ed_scale_note(&field->scale), .code = code, .assumed = true};
    return (EdReading){
        .text = lut_scale_describe(&field->scale, code),
        .note = assumed         ? g_strdup("assumed")
                : is_documented ? ed_scale_note(&field->scale)
                                : NULL,
        .code = code,
        .assumed = assumed,
        .confirmable = assumed,
    };
}

static void list_field(const EdProperty *self, const EdView *view, GArray *options)
{
    ed_options_add_scale(options, &field_of(self, view->project, view->waveform)->scale);
}

static bool write_field(const EdProperty *self, LutProject *draft, LutWaveform *waveform, EdInput input,
                        G_GNUC_UNUSED GError **error)
{
    const LutField *field = field_of(self, draft, waveform);
    if (self->of_panel)
        lut_panel_set_code(&draft->panel, field, input.code);
    else
        lut_waveform_set_code(waveform, field, input.code);
    return true;
}

static EdReading read_hertz(G_GNUC_UNUSED const EdProperty *self, const EdView *view)
{
    bool estimated = false;
    const double hertz = 1 / lut_waveform_frame_seconds(view->waveform, 0, &estimated);
    return (EdReading){.text = g_strdup_printf("%s%s Hz", estimated ? "≈" : "", lut_number_fixed(hertz, 1).text),
                       .note = estimated ? g_strdup("estimate") : NULL};
}

static EdProperty property_of(const LutField *field)
{
    const bool of_panel = field->scope == LUT_SCOPE_PANEL;
    const bool is_sure = field->scale.evidence == LUT_EVIDENCE_DATASHEET;
    g_autoptr(GString) label = g_string_new(field->label);
    g_string_replace(label, " -", " −", 0); /* a line may break after a hyphen, but not after a minus */
    return (EdProperty){
        .name = ed_lasting_text("field-%s", field->key),
        .label = g_intern_string(label->str),
        .tooltip = ed_lasting_text("%s, %s%s", field->label,
                                   of_panel ? "a panel register that all waveforms share" : "for this waveform",
                                   is_sure ? "" : ". What its codes mean is not from this chip's datasheet."),
        .kind = ED_PROPERTY_CHOICE,
        .of_panel = of_panel,
        .has_fixed_options = true,
        .index = field->index,
        .read = read_field,
        .list = list_field,
        .write = write_field,
    };
}

void ed_add_field_properties(EdProperties *properties, const LutChip *chip)
{
    const LutField *end = chip->fields + chip->field_count;
    for (const LutField *field = chip->fields; field < end; field++)
        if (is_rail(field))
            ed_properties_add(properties, ED_SECTION_RAILS, property_of(field));
    for (const LutField *field = chip->fields; field < end; field++) {
        const bool sets_rate = field == chip->frame_rate || field == chip->line_time || field == chip->dummy_lines;
        const EdSection other = field->scope == LUT_SCOPE_PANEL ? ED_SECTION_REGISTERS : ED_SECTION_WAVEFORM;
        if (!is_rail(field))
            ed_properties_add(properties, sets_rate ? ED_SECTION_RAILS : other, property_of(field));
    }
    if (chip->line_time != NULL)
        ed_properties_add(
            properties, ED_SECTION_RAILS,
            (EdProperty){"frame-rate", "Frame rate",
                         "A frame lasts the line time for each gate line of the panel and each dummy line",
                         .kind = ED_PROPERTY_RESULT, .read = read_hertz});
}

void ed_share_rails(EdDocument *document)
{
    const LutWaveform *source = ed_document_get_waveform(document);
    if (source == NULL)
        return;
    LutProject *draft = ed_document_draft(document, NULL);
    const LutChip *chip = draft->chip;
    for (const LutField *field = chip->fields; field < chip->fields + chip->field_count; field++) {
        if (!is_rail(field) || field->scope != LUT_SCOPE_SETTING)
            continue;
        for (uint32_t i = 0; i < lut_project_count_waveforms(draft); i++) {
            LutWaveform *waveform = lut_project_get_waveform(draft, i);
            lut_waveform_set_code(waveform, field, lut_waveform_get_code(source, field));
            waveform->assumed |= source->assumed & 1U << field->index;
        }
    }
    const bool changes = !lut_project_equal(draft, source->project);
    ed_document_commit(document, draft, NULL, "Give all waveforms these rails");
    ed_document_notice(document, "All waveforms %s have these rails.", changes ? "now" : "already");
}
