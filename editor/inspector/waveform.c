/* A waveform's range, slot, display mode, and what its rows mean. */
#include "inspector/catalogue.h"

#include "base/text.h"

static bool has_slot(const EdView *view)
{
    return !lut_waveform_is_for_firmware(view->waveform);
}

static EdReading read_for_firmware(G_GNUC_UNUSED const EdProperty *self, const EdView *view)
{
    return (EdReading){.code = lut_waveform_is_for_firmware(view->waveform)};
}

static bool write_for_firmware(G_GNUC_UNUSED const EdProperty *self, G_GNUC_UNUSED LutProject *draft,
                               LutWaveform *waveform, EdInput input, GError **error)
{
    return lut_waveform_set_for_firmware(waveform, input.code != 0, error);
}

static EdReading read_range(const EdProperty *self, const EdView *view)
{
    return ed_reading_of_range_end(view->waveform->range, self->index);
}

/* Where the chip holds boundaries, a waveform shares each end with its neighbour. */
static bool move_neighbour(LutProject *draft, const LutWaveform *waveform, uint32_t end, GError **error)
{
    guint position = 0;
    g_ptr_array_find(draft->waveforms, waveform, &position);
    LutWaveform *neighbour = lut_project_get_waveform(draft, end == 0 ? position - 1 : position + 1);
    if (neighbour == NULL || lut_waveform_is_for_firmware(neighbour))
        return true;
    if (end == 0)
        neighbour->range.high = waveform->range.low;
    else
        neighbour->range.low = waveform->range.high;
    return neighbour->range.low < neighbour->range.high ||
           lut_fail(error, LUT_ERROR_RANGE, "that would leave no temperature for \"%s\", which shares this boundary",
                    neighbour->name);
}

static bool write_range(const EdProperty *self, LutProject *draft, LutWaveform *waveform, EdInput input, GError **error)
{
    if (!ed_input_range_end(input, draft->chip, self->index, &waveform->range, error))
        return false;
    return draft->chip->otp.selection != LUT_SELECT_FIRST_BOUNDARY ||
           move_neighbour(draft, waveform, self->index, error);
}

static EdReading read_slot(G_GNUC_UNUSED const EdProperty *self, const EdView *view)
{
    EdReading reading = ed_reading_of_number(view->waveform->slot);
    reading.code = view->waveform->slot;
    reading.note = view->project->chip->otp.has_fallback && reading.code == 0 ? g_strdup("the fallback") : NULL;
    return reading;
}

static void list_slots(G_GNUC_UNUSED const EdProperty *self, const EdView *view, GArray *options)
{
    for (uint32_t slot = 0; slot < lut_chip_count_slots(lut_project_get_chip(view->project)); slot++) {
        const bool is_taken = slot != view->waveform->slot && lut_project_at_slot(view->project, slot) != NULL;
        ed_options_add(options, slot, g_strdup_printf("%u%s", slot, is_taken ? " (swap)" : ""));
    }
}

static bool write_slot(G_GNUC_UNUSED const EdProperty *self, LutProject *draft, LutWaveform *waveform, EdInput input,
                       G_GNUC_UNUSED GError **error)
{
    LutWaveform *holder = lut_project_at_slot(draft, input.code);
    if (holder != NULL)
        holder->slot = waveform->slot;
    waveform->slot = input.code;
    lut_project_sort(draft);
    return true;
}

static bool has_modes(const EdView *view)
{
    return lut_waveform_count_modes(view->waveform) > 1;
}

static EdReading read_mode(G_GNUC_UNUSED const EdProperty *self, const EdView *view)
{
    return (EdReading){.code = lut_waveform_get_mode(view->waveform)};
}

static void list_modes(G_GNUC_UNUSED const EdProperty *self, const EdView *view, GArray *options)
{
    for (uint32_t mode = 1; mode <= lut_waveform_count_modes(view->waveform); mode++)
        ed_options_add(options, mode, g_strdup_printf("%u", mode));
}

static bool write_mode(G_GNUC_UNUSED const EdProperty *self, G_GNUC_UNUSED LutProject *draft, LutWaveform *waveform,
                       EdInput input, GError **error)
{
    return lut_waveform_set_mode(waveform, input.code, error);
}

static EdReading read_layout(G_GNUC_UNUSED const EdProperty *self, const EdView *view)
{
    EdReading reading = {.text = g_strdup(view->waveform->chip->id)};
    while (lut_chip_layout(view->project->chip, reading.code) != view->waveform->chip)
        reading.code++;
    return reading;
}

static void list_layouts(G_GNUC_UNUSED const EdProperty *self, const EdView *view, GArray *options)
{
    for (uint32_t i = 0; lut_chip_layout(view->project->chip, i) != NULL; i++)
        ed_options_add(options, i, g_strdup(lut_chip_layout(view->project->chip, i)->id));
}

static bool write_layout(G_GNUC_UNUSED const EdProperty *self, LutProject *draft, LutWaveform *waveform, EdInput input,
                         G_GNUC_UNUSED GError **error)
{
    lut_waveform_set_layout(waveform, lut_chip_layout(draft->chip, input.code));
    return true;
}

static EdReading read_rows(G_GNUC_UNUSED const EdProperty *self, const EdView *view)
{
    return (EdReading){.text = g_strdup(lut_rows_names[view->waveform->rows]), .code = view->waveform->rows};
}

static void list_rows(G_GNUC_UNUSED const EdProperty *self, const EdView *view, GArray *options)
{
    for (uint32_t rows = 0; rows < LUT_ROWS_COUNT; rows++)
        if (view->waveform->chip->meanings[rows])
            ed_options_add(options, rows, g_strdup(lut_rows_names[rows]));
}

static bool write_rows(G_GNUC_UNUSED const EdProperty *self, G_GNUC_UNUSED LutProject *draft, LutWaveform *waveform,
                       EdInput input, G_GNUC_UNUSED GError **error)
{
    waveform->rows = (LutRows)input.code;
    return true;
}

static bool has_other_layout(const EdView *view)
{
    return view->waveform->other_layout != NULL;
}

static EdReading read_other_layout(G_GNUC_UNUSED const EdProperty *self, const EdView *view)
{
    return (EdReading){.code = 1, .note = lut_text_printable(view->waveform->other_layout), .assumed = true};
}

static bool write_other_layout(G_GNUC_UNUSED const EdProperty *self, G_GNUC_UNUSED LutProject *draft,
                               LutWaveform *waveform, EdInput input, G_GNUC_UNUSED GError **error)
{
    if (input.code == 0)
        g_clear_pointer(&waveform->other_layout, g_free);
    return true;
}

void ed_add_waveform_properties(EdProperties *properties, const LutChip *chip)
{
    const bool by_boundary = chip->otp.selection == LUT_SELECT_FIRST_BOUNDARY;
    const EdProperty all[] = {
        {"range-low", "Range above", "The waveform is for temperatures above this one", .index = 0, .applies = has_slot,
         .read = read_range, .write = write_range},
        {"range-high", "Range up to", "The waveform is for temperatures up to and including this one", .index = 1,
         .applies = has_slot, .read = read_range, .write = write_range},
        {"slot", "Slot",
         by_boundary ? "On this chip the slots follow the order of the ranges"
                     : "Its place in OTP. Where ranges overlap, the chip picks the highest slot.",
         .kind = by_boundary ? ED_PROPERTY_RESULT : ED_PROPERTY_CHOICE, .applies = has_slot, .read = read_slot,
         .list = list_slots, .write = write_slot},
        {"mode", "Display mode",
         chip->mode != 0
             ? "The mode decides how this chip reads the bytes: as three colours in 1, as black and white in 2"
             : "The chip picks only among the waveforms of the mode that firmware asks for",
         .kind = ED_PROPERTY_CHOICE, .has_fixed_options = true, .applies = has_modes, .read = read_mode,
         .list = list_modes, .write = write_mode},
        {"layout", "Read as", "How the chip reads these bytes. No byte changes; to carry a waveform over, use Convert.",
         .kind = ED_PROPERTY_CHOICE, .has_fixed_options = true, .read = read_layout, .list = list_layouts,
         .write = write_layout},
        {"rows", "Rows are", "What the rows stand for. It names them and guides the DC balance check; no byte changes.",
         .kind = ED_PROPERTY_CHOICE, .has_fixed_options = true, .read = read_rows, .list = list_rows,
         .write = write_rows},
        {"for-firmware", "For firmware only",
         "It has no slot and no range: it is exported and tried by name, and never burned", .kind = ED_PROPERTY_FLAG,
         .read = read_for_firmware, .write = write_for_firmware},
        {"other-layout", "Looks like",
         "Its source spoke for this layout, and another was chosen. Untick this if the choice was right.",
         .kind = ED_PROPERTY_FLAG, .applies = has_other_layout, .read = read_other_layout, .write = write_other_layout},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(all); i++)
        if ((all[i].read != read_mode || lut_chip_has_mode_2(chip)) &&
            (all[i].read != read_layout || (chip->base->layout_count > 1 && chip->mode == 0)))
            ed_properties_add(properties, ED_SECTION_WAVEFORM, all[i]);
}
