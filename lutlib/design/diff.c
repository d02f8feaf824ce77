/* Brings two sides to what both hold, and pairs their waveforms. */
#include "design/diff_parts.h"

#include "base/text.h"
#include "image/image.h"

typedef struct {
    LutDiff *diff;
    LutProject *before, *after; /* copies */
    LutHolds holds;             /* what both sides hold */
    bool same_chip;
} Differ;

static bool is_same_chip(const LutChip *first, const LutChip *second)
{
    return first->base == second->base || json_object_equal(first->description, second->description);
}

/* Takes from a project what an image lacks and the messages and the timing need. */
static void borrow(LutProject *parsed, const LutProject *project)
{
    parsed->panel.height = project->panel.height;
    parsed->panel.assumed = project->panel.assumed;
    memcpy(parsed->panel.registers, project->panel.registers, sizeof parsed->panel.registers);
    for (uint32_t i = 0; i < parsed->waveforms->len; i++) {
        LutWaveform *waveform = lut_project_get_waveform(parsed, i);
        const LutWaveform *source = lut_project_at_slot(project, waveform->slot);
        if (source == NULL)
            continue;
        g_free(waveform->name);
        waveform->name = g_strdup(source->name);
        if (source->chip->base == parsed->chip->base)
            lut_waveform_set_layout(waveform, source->chip);
        waveform->rows = source->rows;
    }
}

static LutProject *reduce(const Differ *differ, const LutDiffSide *side, const LutDiffSide *other)
{
    if (!differ->same_chip || differ->holds != LUT_HOLDS_IMAGE)
        return lut_project_copy(side->project);
    g_autoptr(GBytes) image = lut_image_build(side->project);
    LutProject *parsed = lut_image_decode(side->project->chip, g_bytes_get_data(image, NULL));
    borrow(parsed, side->holds == LUT_HOLDS_PROJECT ? side->project : other->project);
    return parsed;
}

/* Gives a bare LUT or setting the rest of what it is compared with, so that only its own bytes can differ. */
static void complete(LutWaveform *bare, LutHolds holds, const LutWaveform *model)
{
    borrow(bare->project, model->project);
    if (model->chip->base == bare->chip->base && model->chip->lut_offset == bare->chip->lut_offset)
        lut_waveform_set_layout(bare, model->chip);
    const LutChip *chip = bare->chip;
    g_free(bare->name);
    bare->name = g_strdup(model->name);
    bare->slot = model->slot;
    bare->rows = chip->meanings[model->rows] ? model->rows : bare->rows;
    bare->assumed = holds == LUT_HOLDS_LUT ? model->assumed : 0;
    for (uint32_t i = 0; holds == LUT_HOLDS_LUT && i < chip->setting_size; i++)
        if (i < chip->lut_offset || i >= chip->lut_offset + chip->lut_size)
            bare->setting[i] = model->setting[i];
}

static void compare_pair(const Differ *differ, const LutWaveform *before, const LutWaveform *after)
{
    if (before == NULL || after == NULL) {
        const LutWaveform *lone = before != NULL ? before : after;
        g_autofree char *range = lut_range_describe(lone->range);
        g_autofree char *text = lut_waveform_is_for_firmware(lone) ? g_strdup(lut_waveform_describe_slot(lone).text)
                                                                   : g_strdup_printf("slot %u, %s", lone->slot, range);
        lut_diff_text(lut_diff_at(differ->diff->differences, lone), "waveform", before != NULL ? "removed" : "added",
                      before != NULL ? text : NULL, after != NULL ? text : NULL);
        return;
    }
    const guint known = differ->diff->differences->len;
    const bool same_layout = differ->same_chip && strcmp(before->chip->id, after->chip->id) == 0;
    if (differ->same_chip && !same_layout)
        lut_diff_text(lut_diff_at(differ->diff->differences, after), "layout", "layout", before->chip->id,
                      after->chip->id);
    if (same_layout)
        lut_diff_waveforms(differ->diff, before, after, differ->holds);
    else
        lut_diff_timelines(differ->diff, before, after, differ->holds);
    /* The panel's settings can change the timing of a waveform that is itself the same. */
    if (differ->diff->differences->len > known || (differ->holds == LUT_HOLDS_PROJECT && known > 0))
        lut_diff_effects(differ->diff, before, after);
}

static LutWaveform *find_name(const LutProject *project, const char *name)
{
    for (uint32_t i = 0; i < project->waveforms->len; i++)
        if (strcmp(lut_project_get_waveform(project, i)->name, name) == 0)
            return lut_project_get_waveform(project, i);
    return NULL;
}

static LutWaveform *find_partner(const Differ *differ, const LutWaveform *waveform)
{
    const LutProject *own = waveform->project, *other = own == differ->before ? differ->after : differ->before;
    LutWaveform *in_slot = lut_project_at_slot(other, waveform->slot);
    if (differ->same_chip && differ->holds == LUT_HOLDS_IMAGE)
        return in_slot;
    if (own->waveforms->len == 1 && other->waveforms->len == 1)
        return lut_project_get_waveform(other, 0);
    LutWaveform *named = find_name(other, waveform->name);
    if (named != NULL)
        return named;
    return in_slot != NULL && find_name(own, in_slot->name) == NULL ? in_slot : NULL;
}

static void compare_all(const Differ *differ, bool with_retired)
{
    if (differ->same_chip)
        lut_diff_panels(differ->diff, differ->before, differ->after, differ->holds, with_retired);
    for (uint32_t i = 0; i < differ->before->waveforms->len; i++) {
        const LutWaveform *waveform = lut_project_get_waveform(differ->before, i);
        compare_pair(differ, waveform, find_partner(differ, waveform));
    }
    for (uint32_t i = 0; i < differ->after->waveforms->len; i++) {
        const LutWaveform *waveform = lut_project_get_waveform(differ->after, i);
        if (find_partner(differ, waveform) == NULL)
            compare_pair(differ, NULL, waveform);
    }
}

static bool compare_chosen(const Differ *differ, const LutDiffSide *before, const char *choice, GError **error)
{
    const LutWaveform *first = lut_project_find(differ->before, choice, NULL);
    const LutWaveform *second =
        first == NULL ? lut_project_find(differ->after, choice, NULL) : find_partner(differ, first);
    if (first == NULL && second == NULL) {
        lut_project_find(differ->before, choice, error);
        g_prefix_error(error, "%s: ", before->label);
        return false;
    }
    compare_pair(differ, first != NULL ? first : find_partner(differ, second), second);
    return true;
}

static LutWaveform *choose(const LutProject *copy, const LutDiffSide *side, const char *choice, GError **error)
{
    LutWaveform *waveform = lut_project_find(copy, side->holds >= LUT_HOLDS_IMAGE ? choice : NULL, error);
    if (waveform == NULL)
        g_prefix_error(error, "%s: ", side->label);
    return waveform;
}

static bool compare_bare(const Differ *differ, const LutDiffSide *before, const LutDiffSide *after, const char *choice,
                         GError **error)
{
    LutWaveform *first = choose(differ->before, before, choice, error);
    LutWaveform *second = first != NULL ? choose(differ->after, after, choice, error) : NULL;
    if (second == NULL)
        return false;
    if (differ->same_chip && after->holds <= before->holds)
        complete(second, after->holds, first);
    else if (differ->same_chip)
        complete(first, before->holds, second);
    compare_pair(differ, first, second);
    return true;
}

static void note_scope(const Differ *differ, bool is_mixed)
{
    static const char *const scopes[] = {
        [LUT_HOLDS_LUT] = "only the LUT is compared, without rails or range",
        [LUT_HOLDS_SETTING] = "only the setting is compared, without its range",
        [LUT_HOLDS_IMAGE] = "only what an image holds is compared: no names, display modes or panel settings",
    };
    if (!differ->same_chip)
        g_ptr_array_add(differ->diff->notes,
                        g_strdup_printf("the chips differ (%s, %s), so only timelines, volts and ranges are compared",
                                        differ->before->chip->id, differ->after->chip->id));
    else if (is_mixed)
        g_ptr_array_add(differ->diff->notes, g_strdup(scopes[differ->holds]));
}

LutDiff *lut_diff(const LutDiffSide *before, const LutDiffSide *after, const char *waveform, GError **error)
{
    g_autoptr(LutDiff) diff = lut_diff_new();
    Differ differ = {
        .diff = diff,
        .holds = MIN(before->holds, after->holds),
        .same_chip = is_same_chip(before->project->chip, after->project->chip),
    };
    g_autoptr(LutProject) first = reduce(&differ, before, after), second = reduce(&differ, after, before);
    differ.before = first;
    differ.after = second;
    note_scope(&differ, before->holds != after->holds);
    char *left_out = differ.same_chip && differ.holds == LUT_HOLDS_IMAGE
                         ? lut_image_describe_left_out((before->holds == LUT_HOLDS_PROJECT ? before : after)->project)
                         : NULL;
    if (left_out != NULL)
        g_ptr_array_add(diff->notes, left_out);

    if (differ.holds < LUT_HOLDS_IMAGE)
        return compare_bare(&differ, before, after, waveform, error) ? g_steal_pointer(&diff) : NULL;
    if (waveform != NULL)
        return compare_chosen(&differ, before, waveform, error) ? g_steal_pointer(&diff) : NULL;
    compare_all(&differ, before->holds == after->holds);
    return g_steal_pointer(&diff);
}
