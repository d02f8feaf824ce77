/* Which waveform has which slot, and which has none. */
#include "model/project.h"

bool lut_waveform_is_for_firmware(const LutWaveform *waveform)
{
    return waveform->slot >= LUT_MAX_SLOTS;
}

uint32_t lut_project_count_slotted(const LutProject *project)
{
    uint32_t count = project->waveforms->len;
    while (count > 0 && lut_waveform_is_for_firmware(lut_project_get_waveform(project, count - 1)))
        count--;
    return count;
}

bool lut_project_is_for_firmware(const LutProject *project)
{
    return project->waveforms->len > 0 && lut_waveform_is_for_firmware(lut_project_get_waveform(project, 0));
}

LutProject *lut_project_copy_slotted(const LutProject *project)
{
    LutProject *copy = lut_project_copy(project);
    g_ptr_array_set_size(copy->waveforms, (gint)lut_project_count_slotted(project));
    return copy;
}

LutNumber lut_waveform_describe_slot(const LutWaveform *waveform)
{
    LutNumber words = {"firmware only"};
    if (!lut_waveform_is_for_firmware(waveform))
        g_snprintf(words.text, sizeof words.text, "slot %u", waveform->slot);
    return words;
}

void lut_waveform_add_slot_json(const LutWaveform *waveform, json_object *object)
{
    if (lut_waveform_is_for_firmware(waveform))
        lut_json_add_string(object, "slot", NULL);
    else
        lut_json_add_int(object, "slot", waveform->slot);
}

uint32_t lut_waveform_count_modes(const LutWaveform *waveform)
{
    return lut_waveform_is_for_firmware(waveform) && lut_chip_has_mode_2(waveform->chip) ? 2
                                                                                         : waveform->chip->otp.modes;
}

static int compare_slots(const void *first, const void *second)
{
    return (int)(*(LutWaveform *const *)first)->slot - (int)(*(LutWaveform *const *)second)->slot;
}

void lut_project_sort(LutProject *project)
{
    g_ptr_array_sort(project->waveforms, compare_slots);
    const uint32_t slotted = lut_project_count_slotted(project);
    for (uint32_t i = slotted; i < project->waveforms->len; i++)
        lut_project_get_waveform(project, i)->slot = LUT_MAX_SLOTS + i - slotted;
}

static int compare_ranges(const void *first, const void *second)
{
    const LutWaveform *one = *(LutWaveform *const *)first, *other = *(LutWaveform *const *)second;
    if (lut_waveform_is_for_firmware(one) || lut_waveform_is_for_firmware(other))
        return compare_slots(first, second);
    return one->range.high - other->range.high;
}

void lut_project_arrange(LutProject *project)
{
    if (project->chip->otp.selection != LUT_SELECT_FIRST_BOUNDARY)
        return;
    g_ptr_array_sort(project->waveforms, compare_ranges);
    for (uint32_t i = lut_project_count_slotted(project); i-- > 0;)
        lut_project_get_waveform(project, i)->slot = i;
}

bool lut_project_choose_slot(const LutProject *project, uint32_t *slot, GError **error)
{
    const LutChip *chip = project->chip;
    if (*slot == LUT_ANY_SLOT) {
        if (lut_project_count_slotted(project) >= chip->otp.slots)
            return lut_fail(error, LUT_ERROR_RANGE, "all %u slots of the %s are in use. Delete a waveform first.",
                            chip->otp.slots, chip->name);
        for (*slot = 0; lut_project_at_slot(project, *slot) != NULL;)
            ++*slot;
    }
    if (*slot >= chip->otp.slots)
        return lut_fail(error, LUT_ERROR_RANGE, "there is no slot %u; the %s has slots 0 to %u", *slot, chip->name,
                        chip->otp.slots - 1);
    const LutWaveform *holder = lut_project_at_slot(project, *slot);
    return holder == NULL || lut_fail(error, LUT_ERROR_INVALID, "slot %u already holds \"%s\"", *slot, holder->name);
}

bool lut_project_choose_no_slot(const LutProject *project, uint32_t *slot, GError **error)
{
    *slot = LUT_MAX_SLOTS + project->waveforms->len - lut_project_count_slotted(project);
    return *slot < LUT_MAX_WAVEFORMS ||
           lut_fail(error, LUT_ERROR_RANGE, "a project holds at most %d waveforms for firmware only",
                    LUT_MAX_FOR_FIRMWARE);
}

bool lut_waveform_set_for_firmware(LutWaveform *waveform, bool for_firmware, GError **error)
{
    LutProject *project = waveform->project;
    if (for_firmware == lut_waveform_is_for_firmware(waveform))
        return true;
    if (waveform->mode > waveform->chip->otp.modes)
        return lut_fail(error, LUT_ERROR_RANGE,
                        "the slots of the %s have no display mode 2. Put \"%s\" in mode 1 first.", waveform->chip->name,
                        waveform->name);
    uint32_t slot = LUT_ANY_SLOT;
    if (!(for_firmware ? lut_project_choose_no_slot : lut_project_choose_slot)(project, &slot, error))
        return false;
    waveform->slot = slot;
    lut_project_sort(project);
    lut_project_arrange(project);
    return true;
}
