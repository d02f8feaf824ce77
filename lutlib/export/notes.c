/* What users should know about an export, and would not see in its bytes. */
#include "export/formats.h"

#include "base/text.h"
#include "check/check.h"
#include "image/image.h"

static void add_to_list(GString *list, const char *item)
{
    g_string_append(list, list->len > 0 ? ", " : "");
    g_string_append(list, item);
}

/* Any bytes must come back, so errors stop nothing here. */
static void note_errors(const LutExportRequest *request, GPtrArray *notes)
{
    g_autoptr(GPtrArray) findings = lut_project_check(request->project);
    for (uint32_t i = 0; i < findings->len; i++) {
        const LutFinding *finding = findings->pdata[i];
        if (finding->severity == LUT_SEVERITY_ERROR)
            lut_notes_add(notes, "the project fails the check \"%s\": %s", finding->rule, finding->message);
    }
}

/* The labels of the fields that are assumed in any of the waveforms. */
static GString *list_assumed(const LutExportRequest *request, bool with_panel)
{
    GString *list = g_string_new(NULL);
    for (uint32_t f = 0; f < request->chip->field_count; f++) {
        const LutField *field = &request->chip->fields[f];
        bool assumed = false;
        for (uint32_t i = 0; i < request->count; i++)
            assumed = assumed || lut_waveform_is_assumed(request->waveforms[i], field);
        if (assumed && (with_panel || field->scope == LUT_SCOPE_SETTING))
            add_to_list(list, field->label);
    }
    return list;
}

static void note_assumed_bytes(const LutExportRequest *request, GPtrArray *notes)
{
    g_autoptr(GString) list = list_assumed(request, false);
    if (list->len > 0)
        lut_notes_add(notes,
                      "the %s holds assumed values: %s. Set them in the project, from the "
                      "panel's datasheet, before these bytes drive a panel.",
                      request->what == LUT_WHAT_OTP ? "image" : "setting", list->str);
}

static void note_unsent(const LutExportRequest *request, GPtrArray *notes)
{
    g_autoptr(GString) list = list_assumed(request, true);
    if (list->len > 0)
        lut_notes_add(notes,
                      "the loader leaves out registers that hold an assumed value: %s. Set "
                      "them in the project, or send them from your firmware.",
                      list->str);
}

static void note_modes(const LutExportRequest *request, GPtrArray *notes)
{
    g_autoptr(GString) slots = g_string_new(NULL);
    for (uint32_t i = 0; i < request->count; i++)
        if (request->waveforms[i]->mode != 1)
            add_to_list(slots, lut_number(request->waveforms[i]->slot).text);
    if (slots->len > 0)
        g_ptr_array_add(notes, lut_note_new(LUT_REMEDY_BURN_WAVEFORMS, NULL,
                                            "an image cannot carry display modes: the mode 2 bit of slot %s must be "
                                            "burned separately.",
                                            slots->str));
}

/* Only a loader can carry a table that lies behind the setting. */
static void note_extra_tables(const LutExportRequest *request, GPtrArray *notes)
{
    for (uint32_t i = 0; i < request->count; i++) {
        const LutWaveform *waveform = request->waveforms[i];
        const LutChip *chip = waveform->chip;
        for (const LutRegister *reg = chip->registers; reg < chip->registers + chip->register_count; reg++)
            if (reg->is_extra && reg->offset >= chip->setting_size && lut_waveform_has_register(waveform, reg))
                lut_notes_add(notes, "the extra table for %02Xh of %s has no place in these bytes, and is left out.",
                              reg->command,
                              lut_waveform_is_for_firmware(waveform) ? "the waveform"
                                                                     : lut_waveform_describe_slot(waveform).text);
    }
}

void lut_export_add_notes(const LutExportRequest *request)
{
    GPtrArray *notes = request->notes;
    g_autofree char *left_out = request->what == LUT_WHAT_OTP ? lut_image_describe_left_out(request->project) : NULL;
    if (left_out != NULL)
        lut_notes_add(notes, "%s", left_out);
    note_errors(request, notes);
    if (request->what != LUT_WHAT_LUT)
        note_assumed_bytes(request, notes);
    if (request->what == LUT_WHAT_OTP || (!request->format->has_loader && (request->format->takes & LUT_TAKES_WHAT)))
        note_extra_tables(request, notes);
    if (request->what == LUT_WHAT_OTP)
        note_modes(request, notes);
    else if (request->format->has_loader)
        note_unsent(request, notes);
}
