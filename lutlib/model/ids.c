/* The IDs of a project's panel. */
#include "model/project.h"

#include "base/text.h"

static const LutItem *find_item(const LutChip *chip, const char *key, GError **error)
{
    const char *keys[LUT_MAX_ITEMS + 1] = {NULL};
    for (uint32_t i = 0; i < chip->otp.item_count; i++) {
        keys[i] = chip->otp.items[i].key;
        if (g_str_equal(keys[i], key))
            return &chip->otp.items[i];
    }
    g_autofree char *known = keys[0] != NULL ? lut_text_alternatives(keys) : g_strdup("no ID");
    lut_fail(error, LUT_ERROR_INVALID, "unknown ID \"%.64s\"; the %s holds %s", key, chip->name, known);
    return NULL;
}

bool lut_project_set_id(LutProject *project, const char *key, const uint8_t *bytes, size_t length, GError **error)
{
    const LutChip *chip = project->chip;
    const LutItem *item = find_item(chip, key, error);
    if (item == NULL)
        return false;
    if (length != item->length)
        return lut_fail(error, LUT_ERROR_RANGE, "%s: %zu bytes; the %s holds %u", key, length, chip->name,
                        item->length);
    for (size_t i = 0; i < length; i++)
        if (bytes[i] & ~item->mask)
            return lut_fail(error, LUT_ERROR_RANGE, "%s: byte %zu is %02Xh; the %s holds only the bits of %02Xh", key,
                            i, bytes[i], chip->name, item->mask);
    GBytes **place = &project->panel.items[item - chip->otp.items];
    g_bytes_unref(*place);
    *place = g_bytes_new(bytes, length);
    return true;
}
