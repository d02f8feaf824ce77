#include "document/edits.h"

#include "base/text.h"

struct EdClip {
    LutProject *project;
    EdSelection place; /* its row may be LUT_ALL_ROWS */
    bool is_row;
};

/* Commits the draft, or frees it and says why not. */
static bool finish(EdDocument *document, LutProject *draft, const char *label, const GError *error)
{
    if (error == NULL) {
        ed_document_commit(document, draft, NULL, label);
        return true;
    }
    lut_project_free(draft);
    ed_document_notice(document, "%s", error->message);
    return false;
}

LutPlace ed_edit_place(const EdDocument *document, LutCell cell)
{
    const EdSelection at = ed_document_get_selection(document);
    const bool by_phase = cell == LUT_CELL_LEVEL || cell == LUT_CELL_FRAMES;
    const bool by_pair = cell == LUT_CELL_PAIR_RUNS || cell == LUT_CELL_GATES_ON;
    return (LutPlace){cell, at.row, at.group, by_phase ? at.phase : by_pair ? at.phase / 2 : 0};
}

static bool set_cell(LutWaveform *waveform, LutPlace at, uint32_t value, GError **error)
{
    if (at.cell == LUT_CELL_FRAMES)
        return lut_waveform_set_frames(waveform, at.row, at.group, at.index, value, error);
    if (at.cell == LUT_CELL_LEVEL && value < LUT_LEVELS && !lut_chip_level(waveform->chip, at.row, value)->allowed)
        return lut_fail(error, LUT_ERROR_RANGE, "the %s does not allow level code %u on the row \"%s\"",
                        lut_chip_get_name(waveform->chip), value, lut_waveform_get_row_name(waveform, at.row));
    return lut_waveform_set_cell(waveform, at.cell, at.row, at.group, at.index, value, error);
}

static bool edit_cell(EdDocument *document, LutPlace place, uint32_t value)
{
    if (ed_document_get_waveform(document) == NULL)
        return false;
    g_autoptr(GError) error = NULL;
    g_autofree char *label = g_strdup_printf("Change %s", lut_cell_names[place.cell]);
    LutWaveform *waveform = NULL;
    LutProject *draft = ed_document_draft(document, &waveform);
    set_cell(waveform, place, value, &error);
    return finish(document, draft, label, error);
}

bool ed_edit_set(EdDocument *document, LutCell cell, uint32_t value)
{
    return edit_cell(document, ed_edit_place(document, cell), value);
}

bool ed_edit_drag(EdDocument *document, LutPlace place, int64_t value)
{
    if (ed_document_get_waveform(document) == NULL)
        return false;
    const LutChip *chip = ed_document_get_layout(document);
    const uint32_t min = lut_cell_min(chip, place.cell), max = lut_cell_max(chip, place.cell);
    if (!edit_cell(document, place, (uint32_t)CLAMP(value, min, max)))
        return false;
    const char *what = lut_cell_names[place.cell];
    if (value > max && min == max)
        ed_document_notice(document, "The %s has no such repeat.", lut_chip_get_name(chip));
    else if (value > max)
        ed_document_notice(document, "The %s holds at most %u %s here. Go on in another %s.", lut_chip_get_name(chip),
                           max, what, place.cell == LUT_CELL_FRAMES ? "phase" : "group");
    else if (value < min && min > 0)
        ed_document_notice(document, "On the %s this runs at least once. To skip a phase, give it 0 frames.",
                           lut_chip_get_name(chip));
    else if (value < min)
        ed_document_notice(document, "At 0 %s it is skipped; there is no less.", what);
    return value >= min && value <= max;
}

static void select_group(EdDocument *document, uint32_t group, bool from_start)
{
    EdSelection place = ed_document_get_selection(document);
    place.group = group;
    place.phase = from_start ? 0 : place.phase;
    ed_document_select(document, place);
}

bool ed_edit_group(EdDocument *document, EdGroupEdit edit, uint32_t row)
{
    static const char *const labels[] = {"Add group", "Add group", "Duplicate group", "Delete group", "Clear group"};
    if (ed_document_get_waveform(document) == NULL)
        return false;
    g_autoptr(GError) error = NULL;
    LutWaveform *waveform = NULL;
    LutProject *draft = ed_document_draft(document, &waveform);
    const uint32_t used = lut_waveform_count_used_groups(waveform, row);
    uint32_t group = ed_document_get_selection(document).group;
    switch (edit) {
    case ED_GROUP_ADD:
    case ED_GROUP_APPEND:
        group = edit == ED_GROUP_ADD ? MIN(group + 1, used) : used;
        lut_waveform_insert_group(waveform, row, group, &error);
        break;
    case ED_GROUP_DUPLICATE:
        lut_waveform_duplicate_group(waveform, row, group++, &error);
        break;
    case ED_GROUP_DELETE:
        lut_waveform_delete_group(waveform, row, group);
        group -= group > 0 && group + 1 >= used;
        break;
    case ED_GROUP_CLEAR:
        lut_waveform_clear_group(waveform, row, group);
        break;
    }
    if (!finish(document, draft, labels[edit], error))
        return false;
    select_group(document, group, true);
    return true;
}

bool ed_edit_move_group(EdDocument *document, uint32_t row, uint32_t from, uint32_t to)
{
    const LutWaveform *shown = ed_document_get_waveform(document);
    if (shown == NULL || MAX(from, to) >= lut_chip_count_groups(shown->chip))
        return false;
    LutWaveform *waveform = NULL;
    LutProject *draft = ed_document_draft(document, &waveform);
    lut_waveform_move_group(waveform, row, from, to);
    finish(document, draft, "Move group", NULL);
    select_group(document, to, false);
    return true;
}

static EdClip *make_clip(const EdDocument *document, uint32_t row, bool is_row)
{
    if (ed_document_get_waveform(document) == NULL)
        return NULL;
    EdClip *clip = g_new(EdClip, 1);
    *clip = (EdClip){lut_project_copy(ed_document_get_project(document)), ed_document_get_selection(document), is_row};
    clip->place.row = row;
    return clip;
}

EdClip *ed_clip_row(const EdDocument *document)
{
    return make_clip(document, ed_document_get_selection(document).row, true);
}

EdClip *ed_clip_group(const EdDocument *document, uint32_t row)
{
    return make_clip(document, row, false);
}

void ed_clip_free(EdClip *clip)
{
    if (clip != NULL)
        lut_project_free(clip->project);
    g_free(clip);
}

bool ed_edit_paste(EdDocument *document, const EdClip *clip)
{
    if (clip == NULL || ed_document_get_waveform(document) == NULL)
        return false;
    g_autoptr(GError) error = NULL;
    const EdSelection at = ed_document_get_selection(document), from = clip->place;
    const LutWaveform *source = lut_project_at_slot(clip->project, from.slot);
    LutWaveform *waveform = NULL;
    LutProject *draft = ed_document_draft(document, &waveform);
    if (source->chip != waveform->chip)
        lut_fail(&error, LUT_ERROR_INVALID, "what was copied is for the chip %s, not %s", lut_chip_get_id(source->chip),
                 lut_chip_get_id(waveform->chip));
    else if (clip->is_row)
        lut_waveform_copy_row(waveform, at.row, source, from.row, &error);
    else
        lut_waveform_copy_group(waveform, from.row == LUT_ALL_ROWS ? LUT_ALL_ROWS : at.row, at.group, source, from.row,
                                from.group);
    return finish(document, draft, clip->is_row ? "Paste row" : "Paste group", error);
}
