#include "module/programmer.h"

#include "base/text.h"
#include "sequences/family.h"
#include "virtual/bridge.h"

#include <errno.h>
#include <glib/gstdio.h>

GPtrArray *ed_list_bridges(void)
{
    GPtrArray *bridges = g_ptr_array_new();
    for (const ProgBridge *const *bridge = prog_bridges(); *bridge != NULL; bridge++)
        g_ptr_array_insert(bridges, *bridge == &prog_virtual ? 0 : -1, (void *)*bridge);
    return bridges;
}

/* People put a space after a comma. */
static GString *join_options(const ProgBridge *bridge, const char *options)
{
    GString *text = g_string_new(bridge->name);
    g_string_append_c(text, ':');
    g_auto(GStrv) pairs = g_strsplit(options, ",", -1);
    for (char **pair = pairs; *pair != NULL; pair++)
        g_string_append_printf(text, "%s,", g_strstrip(*pair));
    return text;
}

static char *kept_module_path(const LutChip *chip)
{
    g_autofree char *name =
        g_strconcat(chip->link.sequences != NULL ? chip->link.sequences : chip->base->id, ".json", NULL);
    return g_build_filename(g_get_user_state_dir(), "epdlut", "virtual", name, NULL);
}

static bool add_kept_module(GString *text, const LutChip *chip, GError **error)
{
    g_autofree char *path = kept_module_path(chip);
    g_autofree char *folder = g_path_get_dirname(path);
    if (strchr(path, ',') != NULL)
        return lut_fail(error, LUT_ERROR_IO, "%s: a virtual module's path cannot hold a comma. Give file=PATH.", path);
    if (g_mkdir_with_parents(folder, 0700) != 0)
        return lut_fail(error, LUT_ERROR_IO, "%s: cannot keep the virtual module there: %s. Give file=PATH.", folder,
                        g_strerror(errno));
    g_string_append_printf(text, "file=%s,", path);
    return true;
}

char *ed_programmer_compose(const ProgBridge *bridge, const char *options, const LutChip *chip, GError **error)
{
    g_autoptr(GString) text = join_options(bridge, options);
    g_autoptr(ProgOptions) given = prog_options_parse(text->str, error);
    if (given == NULL || prog_family_find(chip, error) == NULL)
        return NULL;
    if (bridge == &prog_virtual && prog_options_text(given, "file") == NULL && !add_kept_module(text, chip, error))
        return NULL;
    if (bridge == &prog_virtual && prog_options_text(given, "bus") == NULL && chip->link.reading == LUT_READING_SWEEP)
        g_string_append(text, "bus=8080,");
    return g_strndup(text->str, text->len - 1);
}

bool ed_programmer_uses_kept_module(const ProgBridge *bridge, const char *options)
{
    g_autoptr(GString) text = join_options(bridge, options);
    g_autoptr(ProgOptions) given = prog_options_parse(text->str, NULL);
    return bridge == &prog_virtual && given != NULL && prog_options_text(given, "file") == NULL;
}

bool ed_programmer_discard_kept_module(const LutChip *chip, GError **error)
{
    if (prog_family_find(chip, error) == NULL)
        return false;
    g_autofree char *path = kept_module_path(chip);
    return g_unlink(path) == 0 || errno == ENOENT ||
           lut_fail(error, LUT_ERROR_IO, "%s: cannot remove the virtual module: %s", path, g_strerror(errno));
}
