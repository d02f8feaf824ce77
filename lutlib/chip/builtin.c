/* The descriptions that are compiled in. Each is read when it is first asked for. */
#include "chip/read.h"

#include "base/embedded.h"
#include "base/remedy.h"
#include "base/text.h"

enum {
    MAX_BUILTIN = 64
};

/* Recursive, since reading one description may ask for the one that it extends. */
static GRecMutex lock;
static LutChip *chips[MAX_BUILTIN];

const char *const *lut_chip_list_ids(void)
{
    static const char *ids[MAX_BUILTIN + 1];
    G_GNUC_UNUSED g_autoptr(GRecMutexLocker) locker = g_rec_mutex_locker_new(&lock);
    for (size_t i = 0; lut_embedded_chips[i].name != NULL; i++)
        if (ids[i] == NULL)
            ids[i] = lut_embedded_chips[i].name;
    return ids;
}

static LutChip *get_builtin(size_t index)
{
    G_GNUC_UNUSED g_autoptr(GRecMutexLocker) locker = g_rec_mutex_locker_new(&lock);
    if (chips[index] == NULL) {
        const LutEmbedded *file = &lut_embedded_chips[index];
        g_autoptr(GBytes) data = g_bytes_new_static(file->text, file->length);
        g_autoptr(GError) error = NULL;
        chips[index] = lut_chip_parse(data, file->name, &error);
        if (chips[index] == NULL)
            g_error("a built-in description is broken: %s", error->message);
        chips[index]->is_builtin = true;
    }
    return chips[index];
}

static void fail_unknown(const char *id, GError **error)
{
    const char *const *ids = lut_chip_list_ids();
    for (size_t i = 0; ids[i] != NULL; i++) {
        const LutChip *chip = get_builtin(i);
        for (const char **part = chip->same_layout; *part != NULL; part++) {
            if (g_ascii_strcasecmp(id, *part) != 0)
                continue;
            lut_fail(error, LUT_ERROR_INVALID,
                     "unknown chip \"%s\". The %s has the LUT layout of the %s, so its waveforms can be authored as "
                     "%s, but never burned.",
                     id, *part, chip->name, chip->id);
            return;
        }
    }
    const char *nearest = lut_text_nearest(id, ids);
    g_autofree char *hint = nearest != NULL ? g_strdup_printf("; did you mean %s?", nearest) : g_strdup(".");
    g_autofree char *known = lut_text_alternatives(ids);
    lut_refuse(error, LUT_ERROR_INVALID, LUT_REMEDY_DESCRIBE_CHIP, NULL, "unknown chip \"%.64s\"%s Choose %s.", id,
               hint, known);
}

LutChip *lut_chip_find(const char *id, GError **error)
{
    for (size_t i = 0; lut_embedded_chips[i].name != NULL; i++)
        if (g_ascii_strcasecmp(id, lut_embedded_chips[i].name) == 0)
            return lut_chip_ref(get_builtin(i));
    if (error != NULL)
        fail_unknown(id, error);
    return NULL;
}
