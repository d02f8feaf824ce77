#include "model/project.h"

#include "base/remedy.h"
#include "base/text.h"

static void free_waveform(void *data)
{
    LutWaveform *waveform = data;
    g_free(waveform->name);
    g_free(waveform->other_layout);
    g_free(waveform);
}

LutProject *lut_project_new(LutChip *chip)
{
    LutProject *project = g_new0(LutProject, 1);
    project->chip = lut_chip_ref(chip);
    project->waveforms = g_ptr_array_new_with_free_func(free_waveform);
    project->panel = (LutPanel){
        .width = chip->sources,
        .height = chip->gates,
        .operating = {0, 40 * LUT_DEGREE},
        .ink_volt_seconds = LUT_DEFAULT_INK_VOLT_SECONDS,
    };
    for (const LutField *field = chip->fields; field < chip->fields + chip->field_count; field++) {
        if (field->scope != LUT_SCOPE_PANEL)
            continue;
        lut_panel_set_code(&project->panel, field, field->initial);
        project->panel.assumed |= (uint32_t)field->initial_is_assumed << field->index;
    }
    return project;
}

void lut_project_free(LutProject *project)
{
    if (project == NULL)
        return;
    for (uint32_t i = 0; i < LUT_MAX_ITEMS; i++)
        g_bytes_unref(project->panel.items[i]);
    g_ptr_array_unref(project->waveforms);
    g_free(project->description);
    g_free(project->underlay);
    lut_chip_unref(project->chip);
    g_free(project);
}

static void *copy_waveform(const void *source, void *project)
{
    LutWaveform *copy = g_memdup2(source, sizeof *copy);
    copy->project = project;
    copy->name = g_strdup(copy->name);
    copy->other_layout = g_strdup(copy->other_layout);
    return copy;
}

LutProject *lut_project_copy(const LutProject *project)
{
    LutProject *copy = g_memdup2(project, sizeof *copy);
    lut_chip_ref(copy->chip);
    copy->description = g_strdup(project->description);
    copy->underlay = g_memdup2(project->underlay, project->chip->otp.size);
    copy->waveforms = g_ptr_array_copy(project->waveforms, copy_waveform, copy);
    for (uint32_t i = 0; i < LUT_MAX_ITEMS; i++)
        if (copy->panel.items[i] != NULL)
            g_bytes_ref(copy->panel.items[i]);
    return copy;
}

static bool ranges_equal(LutRange first, LutRange second)
{
    return first.low == second.low && first.high == second.high;
}

static bool waveforms_equal(const LutWaveform *first, const LutWaveform *second)
{
    return strcmp(first->name, second->name) == 0 && first->slot == second->slot && first->mode == second->mode &&
           ranges_equal(first->range, second->range) && first->rows == second->rows && first->chip == second->chip &&
           first->assumed == second->assumed && memcmp(first->setting, second->setting, LUT_MAX_SETTING) == 0 &&
           g_strcmp0(first->other_layout, second->other_layout) == 0;
}

static bool panels_equal(const LutPanel *first, const LutPanel *second)
{
    for (uint32_t i = 0; i < LUT_MAX_ITEMS; i++)
        if (first->items[i] != second->items[i] &&
            (first->items[i] == NULL || second->items[i] == NULL || !g_bytes_equal(first->items[i], second->items[i])))
            return false;
    return first->width == second->width && first->height == second->height &&
           ranges_equal(first->operating, second->operating) && first->ink_volt_seconds == second->ink_volt_seconds &&
           first->assumed == second->assumed && memcmp(first->registers, second->registers, LUT_PANEL_BYTES) == 0 &&
           first->setup_length == second->setup_length &&
           memcmp(first->setup, second->setup, first->setup_length * sizeof *first->setup) == 0;
}

static bool images_equal(const LutProject *first, const LutProject *second)
{
    if (first->bank != second->bank || first->unterminated != second->unterminated)
        return false;
    if (first->underlay == NULL || second->underlay == NULL)
        return first->underlay == second->underlay;
    return memcmp(first->underlay, second->underlay, first->chip->otp.size) == 0;
}

bool lut_project_equal(const LutProject *first, const LutProject *second)
{
    if (first->chip != second->chip || first->waveforms->len != second->waveforms->len)
        return false;
    for (uint32_t i = 0; i < first->waveforms->len; i++)
        if (!waveforms_equal(lut_project_get_waveform(first, i), lut_project_get_waveform(second, i)))
            return false;
    return g_strcmp0(first->description, second->description) == 0 && first->untuned == second->untuned &&
           first->chip_is_guessed == second->chip_is_guessed && panels_equal(&first->panel, &second->panel) &&
           first->has_crc == second->has_crc && lut_crc_equal(lut_project_crc(first), lut_project_crc(second)) &&
           images_equal(first, second);
}

LutChip *lut_project_get_chip(const LutProject *project)
{
    return project->chip;
}

const LutCrc *lut_project_crc(const LutProject *project)
{
    return project->has_crc ? &project->crc : &project->chip->crc.algorithm;
}

uint32_t lut_project_count_waveforms(const LutProject *project)
{
    return project->waveforms->len;
}

LutWaveform *lut_project_get_waveform(const LutProject *project, uint32_t index)
{
    return index < project->waveforms->len ? g_ptr_array_index(project->waveforms, index) : NULL;
}

LutWaveform *lut_project_at_slot(const LutProject *project, uint32_t slot)
{
    LutWaveform *waveform = NULL;
    for (uint32_t i = 0; (waveform = lut_project_get_waveform(project, i)) != NULL && waveform->slot != slot;)
        i++;
    return waveform;
}

static LutWaveform *find_name(const LutProject *project, const char *name)
{
    LutWaveform *waveform = NULL;
    for (uint32_t i = 0; (waveform = lut_project_get_waveform(project, i)) != NULL; i++)
        if (strcmp(waveform->name, name) == 0)
            break;
    return waveform;
}

LutWaveform *lut_project_add_waveform(LutProject *project, const char *name, uint32_t slot, GError **error)
{
    return lut_project_add_in_layout(project, project->chip, name, slot, error);
}

static LutWaveform *add_empty(LutProject *project, const LutChip *chip, const char *name, uint32_t slot)
{
    LutWaveform *waveform = g_new0(LutWaveform, 1);
    *waveform = (LutWaveform){
        .project = project,
        .chip = chip,
        .name = g_utf8_make_valid(name, -1),
        .slot = slot,
        .mode = MAX(chip->mode, 1),
        .range = lut_range_all(chip),
    };
    while (!chip->meanings[waveform->rows])
        waveform->rows++;
    for (uint32_t i = 0; i < chip->setting_size; i++)
        waveform->setting[i] = lut_waveform_usual_reserved(waveform, i);
    for (const LutField *field = chip->fields; field < chip->fields + chip->field_count; field++) {
        if (field->scope != LUT_SCOPE_SETTING)
            continue;
        lut_waveform_set_code(waveform, field, field->initial);
        waveform->assumed |= (uint32_t)field->initial_is_assumed << field->index;
    }
    g_ptr_array_add(project->waveforms, waveform);
    lut_project_sort(project);
    return waveform;
}

LutWaveform *lut_project_add_in_layout(LutProject *project, const LutChip *chip, const char *name, uint32_t slot,
                                       GError **error)
{
    return lut_project_choose_slot(project, &slot, error) ? add_empty(project, chip, name, slot) : NULL;
}

LutWaveform *lut_project_add_for_firmware(LutProject *project, const LutChip *layout, const char *name, GError **error)
{
    uint32_t slot = 0;
    return lut_project_choose_no_slot(project, &slot, error) ? add_empty(project, layout, name, slot) : NULL;
}

LutWaveform *lut_project_add_copy(LutProject *project, const LutWaveform *source, GError **error)
{
    g_autofree char *name = lut_project_unique_name(project, source->name);
    LutWaveform *copy = lut_waveform_is_for_firmware(source)
                            ? lut_project_add_for_firmware(project, source->chip, name, error)
                            : lut_project_add_in_layout(project, source->chip, name, LUT_ANY_SLOT, error);
    if (copy == NULL)
        return NULL;
    copy->mode = source->mode;
    copy->range = source->range;
    copy->rows = source->rows;
    copy->assumed = source->assumed;
    copy->other_layout = g_strdup(source->other_layout);
    memcpy(copy->setting, source->setting, sizeof copy->setting);
    return copy;
}

void lut_project_remove_waveform(LutProject *project, LutWaveform *waveform)
{
    g_ptr_array_remove(project->waveforms, waveform);
    lut_project_sort(project);
}

char *lut_project_unique_name(const LutProject *project, const char *name)
{
    g_autofree char *valid = g_utf8_make_valid(name, -1);
    char *unique = g_strdup(valid);
    for (uint32_t number = 2; find_name(project, unique) != NULL; number++) {
        g_free(unique);
        unique = g_strdup_printf("%s %u", valid, number);
    }
    return unique;
}

LutWaveform *lut_project_find(const LutProject *project, const char *name_or_slot, GError **error)
{
    const uint32_t count = project->waveforms->len;
    if (name_or_slot == NULL && count == 1)
        return lut_project_get_waveform(project, 0);
    LutWaveform *found = name_or_slot != NULL ? find_name(project, name_or_slot) : NULL;
    guint64 slot = 0;
    if (found == NULL && name_or_slot != NULL &&
        g_ascii_string_to_unsigned(name_or_slot, 10, 0, LUT_MAX_SLOTS - 1, &slot, NULL))
        found = lut_project_at_slot(project, (uint32_t)slot);
    if (found != NULL)
        return found;

    g_autoptr(GString) list = g_string_new(NULL);
    for (uint32_t i = 0; i < count; i++) {
        const LutWaveform *waveform = lut_project_get_waveform(project, i);
        g_string_append_printf(list, "%s\"%s\" (%s)", i > 0 ? ", " : "", waveform->name,
                               lut_waveform_describe_slot(waveform).text);
    }
    if (count == 0)
        lut_fail(error, LUT_ERROR_INVALID, "the project has no waveform");
    else if (name_or_slot == NULL)
        lut_refuse(error, LUT_ERROR_INVALID, LUT_REMEDY_CHOOSE_WAVEFORM, NULL, "there are %u waveforms: %s.", count,
                   list->str);
    else
        lut_fail(error, LUT_ERROR_INVALID, "no waveform has the name or slot \"%s\"; the project has %s", name_or_slot,
                 list->str);
    return NULL;
}

bool lut_project_set_vcom(LutProject *project, double volts, GError **error)
{
    const LutField *field = lut_chip_field(project->chip, "vcom");
    if (field == NULL)
        return lut_fail(error, LUT_ERROR_INVALID, "the description of the %s has no VCOM", project->chip->name);
    const LutChoice *choice = lut_scale_require(&field->scale, field->label, volts, error);
    if (choice == NULL)
        return false;
    if (field->scope == LUT_SCOPE_PANEL)
        lut_panel_set_code(&project->panel, field, choice->code);
    for (uint32_t i = 0; i < project->waveforms->len; i++)
        lut_waveform_set_code(lut_project_get_waveform(project, i), field, choice->code);
    return true;
}
