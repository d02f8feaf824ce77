/* The cells of the selected phase, its pair and its group. */
#include "inspector/catalogue.h"

#include "base/text.h"

static uint32_t get_cell(const EdView *view, LutCell cell)
{
    const bool by_phase = cell == LUT_CELL_LEVEL || cell == LUT_CELL_FRAMES;
    const bool by_pair = cell == LUT_CELL_PAIR_RUNS || cell == LUT_CELL_GATES_ON;
    const uint32_t index = by_phase ? view->at.phase : by_pair ? view->at.phase / 2 : 0;
    return lut_waveform_get_cell(view->waveform, cell, view->at.row, view->at.group, index);
}

static char *describe_level(const EdView *view, uint32_t code)
{
    const LutLevel *level = lut_chip_level(view->waveform->chip, view->at.row, code);
    if (!level->allowed)
        return g_strdup_printf("%u (not allowed)", code);
    bool estimated = false;
    const double volts = lut_waveform_level_volts(view->waveform, view->at.row, code, &estimated);
    g_autofree char *name = g_ascii_strup(level->name, -1);
    if (level->rail == NULL && (view->waveform->chip->rows[view->at.row].is_vcom || code != 0))
        return g_steal_pointer(&name);
    return g_strdup_printf("%s  %s%s%s V", name, estimated ? "≈" : "", volts > 0 ? "+" : "", lut_number(volts).text);
}

static EdReading read_level(G_GNUC_UNUSED const EdProperty *self, const EdView *view)
{
    const uint32_t code = get_cell(view, LUT_CELL_LEVEL);
    return (EdReading){.text = describe_level(view, code), .note = g_strdup_printf("code %u", code), .code = code};
}

static void list_levels(G_GNUC_UNUSED const EdProperty *self, const EdView *view, GArray *options)
{
    for (uint32_t code = 0; code < LUT_LEVELS; code++)
        if (lut_chip_level(view->waveform->chip, view->at.row, code)->allowed)
            ed_options_add(options, code, describe_level(view, code));
}

static char *describe_frames(const EdView *view, uint64_t frames)
{
    if (frames == 0)
        return g_strdup("skipped");
    bool estimated = false;
    const double each = lut_waveform_frame_seconds(view->waveform, view->at.group, &estimated);
    g_autofree char *time = lut_describe_seconds((double)frames * each);
    return g_strconcat(estimated ? "≈" : "", time, NULL);
}

static EdReading read_cell(const EdProperty *self, const EdView *view)
{
    const uint32_t value = get_cell(view, (LutCell)self->index), pair = view->at.phase / 2 * 2;
    EdReading reading = ed_reading_of_number(value);
    reading.code = value;
    if (self->index == LUT_CELL_FRAMES)
        reading.note = describe_frames(view, value);
    else if (self->index == LUT_CELL_GROUP_RUNS)
        reading.note = describe_frames(view, lut_waveform_group_frames(view->waveform, view->at.row, view->at.group));
    else
        reading.note = g_strdup_printf("%c%c", (char)('A' + pair), (char)('B' + pair));
    return reading;
}

static EdReading read_rate(G_GNUC_UNUSED const EdProperty *self, const EdView *view)
{
    const LutScale *scale = &view->waveform->chip->group_rates;
    const uint32_t code = get_cell(view, LUT_CELL_RATE);
    const LutChoice *choice = lut_scale_find_code(scale, code);
    char *note = choice != NULL && choice->is_measured ? NULL : ed_scale_note(scale);
    return (EdReading){.text = lut_scale_describe(scale, code), .note = note, .code = code};
}

static void list_rates(G_GNUC_UNUSED const EdProperty *self, const EdView *view, GArray *options)
{
    ed_options_add_scale(options, &view->waveform->chip->group_rates);
}

void ed_add_selection_properties(EdProperties *properties, const LutChip *chip)
{
    static const EdProperty cells[LUT_CELLS] = {
        {"level", "Level", "What this row drives during the phase", .kind = ED_PROPERTY_CHOICE, .index = LUT_CELL_LEVEL,
         .read = read_level, .list = list_levels},
        {"frames", "Frames", "How long one run of the phase lasts; 0 skips it", .kind = ED_PROPERTY_COUNT,
         .index = LUT_CELL_FRAMES, .read = read_cell},
        {"pair-runs", "Pair runs", "How often this pair of phases runs", .kind = ED_PROPERTY_COUNT,
         .index = LUT_CELL_PAIR_RUNS, .read = read_cell},
        {"group-runs", "Group runs", "How often the whole group runs", .kind = ED_PROPERTY_COUNT,
         .index = LUT_CELL_GROUP_RUNS, .read = read_cell},
        {"group-rate", "Group rate", "The frame rate of this group", .kind = ED_PROPERTY_CHOICE,
         .has_fixed_options = true, .index = LUT_CELL_RATE, .read = read_rate, .list = list_rates},
        {"gates-on", "All gates on", "Turns every gate line on during this pair of phases", .kind = ED_PROPERTY_FLAG,
         .index = LUT_CELL_GATES_ON, .read = read_cell},
    };
    for (uint32_t i = 0; i < LUT_CELLS; i++)
        if (chip->cells[cells[i].index].width > 0)
            ed_properties_add(properties, ED_SECTION_SELECTION, cells[i]);
}
