/* Brings two sides to what both hold, and pairs their waveforms. */
#include "design/diff_parts.h"

#include "base/text.h"
#include "image/image.h"

typedef struct {
    LutDiff *diff;
    LutProject *before, *after; /* copies */
    LutHolds holds;             /* what both sides hold */
    bool same_chip;
} Job;

static bool is_same_chip(const LutChip *first, const LutChip *second)
{
    return first == second || json_object_equal(first->description, second->description);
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
        waveform->rows = source->rows;
    }
}

static LutProject *reduce(const Job *job, const LutDiffSide *side, const LutDiffSide *other)
{
    if (!job->same_chip || job->holds != LUT_HOLDS_IMAGE)
        return lut_project_copy(side->project);
    g_autoptr(GBytes) image = lut_image_build(side->project);
    LutProject *parsed = lut_image_decode(side->project->chip, g_bytes_get_data(image, NULL));
    borrow(parsed, side->holds == LUT_HOLDS_PROJECT ? side->project : other->project);
    return parsed;
}

/* Gives a bare LUT or setting the rest of what it is compared with, so that only its own bytes can differ. */
static void complete(LutWaveform *bare, LutHolds holds, const LutWaveform *model)
{
    const LutChip *chip = bare->chip;
    borrow(bare->project, model->project);
    g_free(bare->name);
    bare->name = g_strdup(model->name);
    bare->slot = model->slot;
    bare->rows = model->rows;
    bare->assumed = holds == LUT_HOLDS_LUT ? model->assumed : 0;
    for (uint32_t i = 0; holds == LUT_HOLDS_LUT && i < chip->setting_size; i++)
        if (i < chip->lut_offset || i >= chip->lut_offset + chip->lut_size)
            bare->setting[i] = model->setting[i];
}

static void compare_pair(const Job *job, const LutWaveform *before, const LutWaveform *after)
{
    if (before == NULL || after == NULL) {
        const LutWaveform *lone = before != NULL ? before : after;
        g_autofree char *range = lut_range_describe(lone->range);
        g_autofree char *text = g_strdup_printf("slot %u, %s", lone->slot, range);
        lut_diff_text(lut_diff_at(job->diff->differences, lone), "waveform", before != NULL ? "removed" : "added",
                      before != NULL ? text : NULL, after != NULL ? text : NULL);
        return;
    }
    const guint known = job->diff->differences->len;
    if (job->same_chip)
        lut_diff_waveforms(job->diff, before, after, job->holds);
    else
        lut_diff_timelines(job->diff, before, after, job->holds);
    /* The panel's settings can change the timing of a waveform that is itself the same. */
    if (job->diff->differences->len > known || (job->holds == LUT_HOLDS_PROJECT && known > 0))
        lut_diff_effects(job->diff, before, after);
}

static LutWaveform *find_name(const LutProject *project, const char *name)
{
    for (uint32_t i = 0; i < project->waveforms->len; i++)
        if (strcmp(lut_project_get_waveform(project, i)->name, name) == 0)
            return lut_project_get_waveform(project, i);
    return NULL;
}

static LutWaveform *find_partner(const Job *job, const LutWaveform *waveform)
{
    const LutProject *own = waveform->project, *other = own == job->before ? job->after : job->before;
    LutWaveform *in_slot = lut_project_at_slot(other, waveform->slot);
    if (job->same_chip && job->holds == LUT_HOLDS_IMAGE)
        return in_slot;
    if (own->waveforms->len == 1 && other->waveforms->len == 1)
        return lut_project_get_waveform(other, 0);
    LutWaveform *named = find_name(other, waveform->name);
    if (named != NULL)
        return named;
    return in_slot != NULL && find_name(own, in_slot->name) == NULL ? in_slot : NULL;
}

static void compare_all(const Job *job, bool with_retired)
{
    if (job->same_chip)
        lut_diff_panels(job->diff, job->before, job->after, job->holds, with_retired);
    for (uint32_t i = 0; i < job->before->waveforms->len; i++) {
        const LutWaveform *waveform = lut_project_get_waveform(job->before, i);
        compare_pair(job, waveform, find_partner(job, waveform));
    }
    for (uint32_t i = 0; i < job->after->waveforms->len; i++) {
        const LutWaveform *waveform = lut_project_get_waveform(job->after, i);
        if (find_partner(job, waveform) == NULL)
            compare_pair(job, NULL, waveform);
    }
}

static bool compare_chosen(const Job *job, const LutDiffSide *before, const char *choice, GError **error)
{
    const LutWaveform *first = lut_project_find(job->before, choice, NULL);
    const LutWaveform *second = first == NULL ? lut_project_find(job->after, choice, NULL) : find_partner(job, first);
    if (first == NULL && second == NULL) {
        lut_project_find(job->before, choice, error);
        g_prefix_error(error, "%s: ", before->label);
        return false;
    }
    compare_pair(job, first != NULL ? first : find_partner(job, second), second);
    return true;
}

static LutWaveform *choose(const LutProject *copy, const LutDiffSide *side, const char *choice, GError **error)
{
    LutWaveform *waveform = lut_project_find(copy, side->holds >= LUT_HOLDS_IMAGE ? choice : NULL, error);
    if (waveform == NULL)
        g_prefix_error(error, "%s: ", side->label);
    return waveform;
}

static bool compare_bare(const Job *job, const LutDiffSide *before, const LutDiffSide *after, const char *choice,
                         GError **error)
{
    LutWaveform *first = choose(job->before, before, choice, error);
    LutWaveform *second = first != NULL ? choose(job->after, after, choice, error) : NULL;
    if (second == NULL)
        return false;
    if (job->same_chip && after->holds <= before->holds)
        complete(second, after->holds, first);
    else if (job->same_chip)
        complete(first, before->holds, second);
    compare_pair(job, first, second);
    return true;
}

static void note_scope(const Job *job, bool is_mixed)
{
    static const char *const scopes[] = {
        [LUT_HOLDS_LUT] = "only the LUT is compared, without rails or range",
        [LUT_HOLDS_SETTING] = "only the setting is compared, without its range",
        [LUT_HOLDS_IMAGE] = "only what an image holds is compared: no names, display modes or panel settings",
    };
    if (!job->same_chip)
        g_ptr_array_add(job->diff->notes,
                        g_strdup_printf("the chips differ (%s, %s), so only timelines, volts and ranges are compared",
                                        job->before->chip->id, job->after->chip->id));
    else if (is_mixed)
        g_ptr_array_add(job->diff->notes, g_strdup(scopes[job->holds]));
}

LutDiff *lut_diff(const LutDiffSide *before, const LutDiffSide *after, const char *waveform, GError **error)
{
    g_autoptr(LutDiff) diff = lut_diff_new();
    Job job = {
        .diff = diff,
        .holds = MIN(before->holds, after->holds),
        .same_chip = is_same_chip(before->project->chip, after->project->chip),
    };
    g_autoptr(LutProject) first = reduce(&job, before, after), second = reduce(&job, after, before);
    job.before = first;
    job.after = second;
    note_scope(&job, before->holds != after->holds);

    if (job.holds < LUT_HOLDS_IMAGE)
        return compare_bare(&job, before, after, waveform, error) ? g_steal_pointer(&diff) : NULL;
    if (waveform != NULL)
        return compare_chosen(&job, before, waveform, error) ? g_steal_pointer(&diff) : NULL;
    compare_all(&job, before->holds == after->holds);
    return g_steal_pointer(&diff);
}
