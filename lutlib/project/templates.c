#include "project/templates.h"

#include "base/embedded.h"
#include "base/text.h"
#include "project/format.h"

static const char *const template_names[] = {"full", "partial", "greys", "three-colour", "temperatures", NULL};

/* Whole names are compared, since one chip's id can begin another's. */
static const LutEmbedded *find_sample(const char *chip_id, const char *template_name)
{
    g_autofree char *name = g_strdup_printf("%s-%s", chip_id, template_name);
    for (const LutEmbedded *sample = lut_embedded_samples; sample->name != NULL; sample++)
        if (strcmp(sample->name, name) == 0)
            return sample;
    return NULL;
}

char **lut_template_names(const LutChip *chip)
{
    g_autoptr(GStrvBuilder) names = g_strv_builder_new();
    for (const char *const *name = template_names; *name != NULL; name++)
        if (chip->is_builtin && find_sample(chip->id, *name) != NULL)
            g_strv_builder_add(names, *name);
    return g_strv_builder_end(names);
}

static char *list_chips_with(const char *template_name)
{
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    for (const char *const *id = lut_chip_list_ids(); *id != NULL; id++)
        if (find_sample(*id, template_name) != NULL)
            g_strv_builder_add(builder, *id);
    g_auto(GStrv) ids = g_strv_builder_end(builder);
    return lut_text_alternatives((const char *const *)ids);
}

/* What a chip must lack for this template to be missing. */
static const char *missing_ability(const char *template_name)
{
    if (strcmp(template_name, "three-colour") == 0)
        return "it has no row that drives a third colour";
    if (strcmp(template_name, "partial") == 0)
        return "its rows are chosen by the new colour alone, not by a pixel's change";
    return "it has too few source rows";
}

static void explain_missing(const LutChip *chip, const char *name, const char *const *offered, GError **error)
{
    g_autofree char *choices = lut_text_alternatives(offered);
    if (lut_text_index(name, template_names) < 0) {
        g_autofree char *printable = lut_text_printable(name);
        lut_fail(error, LUT_ERROR_INVALID, "unknown template \"%s\". For %s, choose %s.", printable, chip->id, choices);
        return;
    }
    g_autofree char *chips = list_chips_with(name);
    lut_fail(error, LUT_ERROR_INVALID, "%s has no template \"%s\": %s. Choose %s, or use that template with chip %s.",
             chip->id, name, missing_ability(name), choices, chips);
}

LutProject *lut_template_open(LutChip *chip, const char *name, GError **error)
{
    g_auto(GStrv) names = lut_template_names(chip);
    const char *const *offered = (const char *const *)names;
    if (offered[0] == NULL) {
        lut_fail(error, LUT_ERROR_INVALID, "%s has no templates: only built-in chips do. Import a table instead.",
                 chip->id);
        return NULL;
    }
    if (lut_text_index(name, offered) < 0) {
        explain_missing(chip, name, offered, error);
        return NULL;
    }
    const LutEmbedded *sample = find_sample(chip->id, name);
    g_autoptr(GBytes) text = g_bytes_new_static(sample->text, sample->length);
    return lut_project_parse(text, sample->name, NULL, error);
}
