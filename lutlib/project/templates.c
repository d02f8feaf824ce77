/* Templates are written once, for a chip that does not exist, and converted. */
#include "project/templates.h"

#include "base/embedded.h"
#include "base/text.h"
#include "design/balance.h"
#include "design/convert.h"
#include "model/timing.h"
#include "project/format.h"

#include <math.h>

#define NEAR_ENOUGH 0.02

enum {
    RED = 2
};

static const char *const template_names[] = {"full", "partial", "greys", "three-colour", "temperatures", NULL};

/* What the layout lacks for a template, or NULL. */
static const char *find_lack(const LutChip *chip, const char *name)
{
    if (strcmp(name, "three-colour") == 0)
        return chip->meanings[LUT_ROWS_COLOURS] && lut_chip_find_pixel(chip, RED) >= 0 &&
                       chip->source_levels[LUT_LEVELS - 1].rail != NULL
                   ? NULL
                   : "it has no row that drives a third colour";
    if (strcmp(name, "partial") == 0)
        return chip->meanings[LUT_ROWS_TRANSITIONS]
                   ? NULL
                   : "its rows are chosen by the new colour alone, not by a pixel's change";
    if (strcmp(name, "greys") == 0)
        return chip->meanings[LUT_ROWS_GREYS] ? NULL : "it has too few source rows";
    return chip->meanings[LUT_ROWS_COLOURS] || lut_chip_find_pixel(chip, 0) >= 0
               ? NULL
               : "it drives only the pixels that change";
}

/* The first layout that has the template, or NULL. */
static const LutChip *find_layout(const LutChip *chip, const char *name)
{
    for (uint32_t i = 0; i < chip->base->layout_count; i++)
        if (find_lack(lut_chip_layout(chip, i), name) == NULL)
            return lut_chip_layout(chip, i);
    return NULL;
}

/* Where the display mode picks the layout, the plain name stands for them all. */
static bool has_template(const LutChip *chip, const char *name)
{
    return chip->mode != 0 && chip == chip->base ? find_layout(chip, name) != NULL : find_lack(chip, name) == NULL;
}

char **lut_template_names(const LutChip *chip)
{
    g_autoptr(GStrvBuilder) names = g_strv_builder_new();
    for (const char *const *name = template_names; *name != NULL; name++)
        if (has_template(chip, *name))
            g_strv_builder_add(names, *name);
    return g_strv_builder_end(names);
}

static void explain_missing(const LutChip *chip, const char *name, GError **error)
{
    g_auto(GStrv) offered = lut_template_names(chip);
    g_autofree char *choices = lut_text_alternatives((const char *const *)offered);
    g_autofree char *printable = lut_text_printable(name);
    if (lut_text_index(name, template_names) < 0) {
        lut_fail(error, LUT_ERROR_INVALID, "unknown template \"%s\". For %s, choose %s.", printable, chip->id, choices);
        return;
    }
    const LutChip *other = find_layout(chip, name);
    for (LutChip *const *builtin = lut_chip_list_builtin(); other == NULL && *builtin != NULL; builtin++)
        other = (*builtin)->otp.modes > 1 ? find_layout(*builtin, name) : NULL;
    lut_fail(error, LUT_ERROR_INVALID, "%s has no template \"%s\": %s. Choose %s%s%s.", chip->id, name,
             find_lack(chip, name), choices, other != NULL ? ", or use that template with chip " : "",
             other != NULL ? other->id : "");
}

static GBytes *find_file(const char *name)
{
    const LutEmbedded *file = lut_embedded_templates;
    while (strcmp(file->name, name) != 0)
        file++;
    return g_bytes_new_static(file->text, file->length);
}

static LutProject *open_master(const LutChip *target, const char *name, GError **error)
{
    g_autoptr(GBytes) description = find_file("any-chip"), text = find_file(name);
    g_autoptr(LutChip) chip = lut_chip_parse(description, "any-chip", error);
    LutProject *master = chip != NULL ? lut_project_parse(text, name, chip, error) : NULL;
    /* The full refresh beside a partial one is only for a chip that can hold both modes. */
    const bool has_both_modes = target->otp.modes > 1 && (target->mode == 0 || target == target->base);
    if (master != NULL && strcmp(name, "partial") == 0 && !has_both_modes)
        lut_project_remove_waveform(master, lut_project_select(master, 0, 1));
    return master;
}

/* The chip's own dummy lines and line time are kept where they come near enough to the master's frame rate. */
static void prefer_usual_lines(LutWaveform *waveform)
{
    const LutChip *chip = waveform->chip;
    if (chip->line_time == NULL)
        return;
    const LutChoice *time = lut_scale_find_code(&chip->line_time->scale, chip->line_time->initial);
    const LutChoice *lines = lut_scale_find_code(&chip->dummy_lines->scale, chip->dummy_lines->initial);
    if (time == NULL || lines == NULL ||
        fabs((chip->gates + lines->value) * time->value / 1e6 * LUT_ASSUMED_HERTZ - 1) > NEAR_ENOUGH)
        return;
    lut_waveform_set_code(waveform, chip->line_time, time->code);
    lut_waveform_set_code(waveform, chip->dummy_lines, lines->code);
}

/* Nothing in a template is a guess about a file, and other rails than the master's need other counts of frames. */
static void settle(LutProject *project)
{
    project->panel.assumed = 0;
    for (uint32_t i = 0; i < project->waveforms->len; i++) {
        LutWaveform *waveform = lut_project_get_waveform(project, i);
        waveform->assumed = 0;
        prefer_usual_lines(waveform);
        lut_balance_waveform(waveform, &(LutBalanceReport){0}, NULL);
    }
}

LutProject *lut_template_open(LutChip *chip, const char *name, GError **error)
{
    if (lut_text_index(name, template_names) < 0 || !has_template(chip, name)) {
        explain_missing(chip, name, error);
        return NULL;
    }
    g_autoptr(LutProject) master = open_master(chip, name, error);
    g_autoptr(LutConversion) conversion = master != NULL ? lut_convert(master, chip, true, error) : NULL;
    if (conversion == NULL)
        return NULL;
    settle(conversion->project);
    return g_steal_pointer(&conversion->project);
}
