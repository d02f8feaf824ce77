/* Whether two chip descriptions say the same of a chip. */
#include "chip/chip.h"

#include "base/json.h"

/* What only people read, or only an import or a trial. */
static bool is_cosmetic(const char *key)
{
    return g_strv_contains(LUT_KEYS("format", "id", "extends", "name", "names", "label", "summary", "text", "facts",
                                    "evidence", "loader_note", "same_layout", "maker", "aliases", "layouts",
                                    "chosen_by", "lengths", "stored_size", "setup", "draw", "refresh", "refresh_mode_2",
                                    "finish"),
                           key);
}

static bool is_number(const json_object *value)
{
    return json_object_is_type(value, json_type_int) || json_object_is_type(value, json_type_double);
}

static bool differ(json_object *a, json_object *b, const char *ignored, GString *path);

/* Each leaves `path` at the place of the difference. */
static bool members_differ(json_object *a, json_object *b, const char *ignored, GString *path)
{
    const size_t length = path->len;
    json_object_object_foreach(a, key, value)
    {
        g_string_append_printf(path, "%s%s", length > 0 ? "." : "", key);
        if (!is_cosmetic(key) && g_strcmp0(path->str, ignored) != 0 &&
            differ(value, json_object_object_get(b, key), ignored, path))
            return true;
        g_string_truncate(path, length);
    }
    return false;
}

static bool differ(json_object *a, json_object *b, const char *ignored, GString *path)
{
    if (is_number(a) && is_number(b))
        return json_object_get_double(a) != json_object_get_double(b);
    if (json_object_get_type(a) != json_object_get_type(b))
        return true;
    if (json_object_is_type(a, json_type_object))
        return members_differ(a, b, ignored, path) || members_differ(b, a, ignored, path);
    if (!json_object_is_type(a, json_type_array))
        return !json_object_equal(a, b);
    const size_t length = path->len;
    for (size_t i = 0; i < MAX(json_object_array_length(a), json_object_array_length(b)); i++) {
        g_string_append_printf(path, "[%zu]", i);
        if (differ(json_object_array_get_idx(a, i), json_object_array_get_idx(b, i), ignored, path))
            return true;
        g_string_truncate(path, length);
    }
    return false;
}

char *lut_chip_find_difference(const LutChip *chip, const LutChip *known)
{
    g_autoptr(GString) path = g_string_new(NULL);
    const char *ignored = known->crc.evidence == LUT_EVIDENCE_UNKNOWN ? "crc.algorithm" : NULL;
    return differ(chip->description, known->description, ignored, path) ? g_strdup(path->str) : NULL;
}
