/* The descriptions that are compiled in. Each is read when it is first asked for, and kept. */
#include "chip/read.h"

#include "base/embedded.h"
#include "base/text.h"

enum {
    MAX_BUILTIN = 64
};

/* Recursive, since reading one description may ask for another. */
static GRecMutex lock;
static LutChip *chips[MAX_BUILTIN + 1];

static LutChip *get_builtin(size_t index)
{
    G_GNUC_UNUSED g_autoptr(GRecMutexLocker) locker = g_rec_mutex_locker_new(&lock);
    g_assert(index < MAX_BUILTIN);
    if (chips[index] == NULL) {
        const LutEmbedded *file = &lut_embedded_chips[index];
        g_autoptr(json_object) given = json_tokener_parse(file->text);
        g_autoptr(GError) error = NULL;
        chips[index] = lut_chip_from_json(given, file->name, &error);
        if (chips[index] == NULL)
            g_error("a built-in description is broken: %s", error->message);
        for (uint32_t i = 0; i < chips[index]->layout_count; i++)
            chips[index]->layouts[i]->is_builtin = true;
    }
    return chips[index];
}

LutChip *const *lut_chip_list_builtin(void)
{
    for (size_t i = 0; lut_embedded_chips[i].name != NULL; i++)
        get_builtin(i);
    return chips;
}

const char *const *lut_chip_list_ids(void)
{
    static const char *ids[MAX_BUILTIN * LUT_MAX_LAYOUTS + 1];
    G_GNUC_UNUSED g_autoptr(GRecMutexLocker) locker = g_rec_mutex_locker_new(&lock);
    if (ids[0] != NULL)
        return ids;
    size_t count = 0;
    for (LutChip *const *chip = lut_chip_list_builtin(); *chip != NULL; chip++)
        for (uint32_t i = 0; i < (*chip)->layout_count; i++)
            ids[count++] = (*chip)->layouts[i]->id;
    return ids;
}

/* The file that is named as the part of an id before its layout; -1 if there is none. */
static int32_t find_file(const char *id)
{
    const size_t length = strcspn(id, "-");
    for (int32_t i = 0; lut_embedded_chips[i].name != NULL; i++)
        if (strlen(lut_embedded_chips[i].name) == length &&
            g_ascii_strncasecmp(id, lut_embedded_chips[i].name, length) == 0)
            return i;
    return -1;
}

/* Only an alias costs the reading of other chips' descriptions. */
LutChip *lut_chip_find(const char *id, GError **error)
{
    const int32_t file = find_file(id);
    LutChip *chip = file >= 0 ? lut_chip_find_layout(get_builtin((size_t)file), id) : NULL;
    for (size_t i = 0; file < 0 && chip == NULL && lut_embedded_chips[i].name != NULL; i++)
        chip = lut_chip_find_layout(get_builtin(i), id);
    if (chip != NULL)
        return lut_chip_ref(chip);
    if (error != NULL)
        lut_chip_fail_unknown(id, error);
    return NULL;
}

json_object *lut_description_of_builtin(const char *id, GError **error)
{
    const int32_t file = strchr(id, '-') == NULL ? find_file(id) : -1;
    if (file >= 0) {
        g_autoptr(json_object) given = json_tokener_parse(lut_embedded_chips[file].text);
        g_autoptr(GError) unused = NULL;
        const LutJson root = lut_json_root(given, id, &unused);
        return lut_json_has(&root, "extends") ? lut_description_resolve(&root) : g_steal_pointer(&given);
    }
    g_autoptr(LutChip) chip = lut_chip_find(id, error);
    json_object *description = NULL;
    if (chip != NULL)
        json_object_deep_copy(chip->description, &description, NULL);
    return description;
}
