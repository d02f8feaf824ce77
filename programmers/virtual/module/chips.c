/* Finds a chip in the families' tables, and gives a module that chip's memories. */
#include "model.h"

#include <string.h>

static const ModelChip *const tables[] = {model_solomon_chips, model_ultrachip_chips};

static void *collect_names(G_GNUC_UNUSED void *unused)
{
    GPtrArray *names = g_ptr_array_new();
    for (size_t i = 0; i < G_N_ELEMENTS(tables); i++)
        for (const ModelChip *chip = tables[i]; chip->name; chip++)
            g_ptr_array_add(names, (void *)chip->name);
    g_ptr_array_add(names, NULL);
    return g_ptr_array_free(names, false);
}

const char *const *virtual_module_list_chips(void)
{
    static GOnce once = G_ONCE_INIT;
    return g_once(&once, collect_names, NULL);
}

static const ModelChip *find_chip(const char *name)
{
    for (size_t i = 0; i < G_N_ELEMENTS(tables); i++)
        for (const ModelChip *chip = tables[i]; chip->name; chip++)
            if (g_strcmp0(name, chip->name) == 0)
                return chip;
    return NULL;
}

bool model_make_blank(VirtualModule *module, const char *chip, GError **error)
{
    module->chip = find_chip(chip);
    if (!module->chip) {
        g_autofree char *shown = g_strescape(chip ? chip : "", NULL);
        g_set_error(error, G_FILE_ERROR, G_FILE_ERROR_INVAL, "there is no virtual module for chip \"%s\"", shown);
        return false;
    }
    const ModelFamily *family = module->chip->family;
    for (size_t area = 0; area < MODEL_MAX_AREAS; area++) {
        const size_t length = module->chip->areas[area].length;
        if (model_has_area(module, area))
            module->otp[area] = memset(g_malloc(length), family->erased, length);
    }
    module->ram_length = family->ram_length(module->chip);
    for (size_t plane = 0; plane < G_N_ELEMENTS(module->ram); plane++)
        module->ram[plane] = g_malloc0(module->ram_length);
    return true;
}
