#include "base/json.h"
#include "base/text.h"

#include <math.h>

LutJson lut_json_root(json_object *value, const char *label, GError **error)
{
    return (LutJson){.value = value, .key = label, .error = error};
}

LutJson lut_json_member(const LutJson *object, const char *key)
{
    LutJson member = {.parent = object, .key = key, .error = object->error};
    json_object_object_get_ex(object->value, key, &member.value);
    return member;
}

LutJson lut_json_element(const LutJson *array, size_t index)
{
    const bool is_array = json_object_is_type(array->value, json_type_array);
    json_object *value = is_array ? json_object_array_get_idx(array->value, index) : NULL;
    return (LutJson){.value = value, .parent = array, .index = index, .error = array->error};
}

bool lut_json_ok(const LutJson *node)
{
    return *node->error == NULL;
}

bool lut_json_has(const LutJson *object, const char *key)
{
    return lut_json_member(object, key).value != NULL;
}

static char *describe_place(const LutJson *node)
{
    GString *way = g_string_new(NULL);
    for (; node->parent != NULL && node->place == NULL; node = node->parent) {
        g_autofree char *step = node->key ? g_strconcat(".", node->key, NULL) : g_strdup_printf("[%zu]", node->index);
        g_string_prepend(way, step);
    }
    if (way->str[0] == '.')
        g_string_erase(way, 0, 1);
    if (node->place != NULL)
        g_string_prepend(g_string_prepend(way, way->len > 0 ? ", " : ""), node->place);
    while (node->parent != NULL)
        node = node->parent;
    return g_string_free(g_string_prepend(g_string_prepend(way, way->len > 0 ? ": " : ""), node->key), FALSE);
}

bool lut_json_fail(const LutJson *node, const char *format, ...)
{
    if (!lut_json_ok(node))
        return false;
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *cause = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_autofree char *place = describe_place(node);
    return lut_fail(node->error, LUT_ERROR_INVALID, "%s: %s", place, cause);
}

static bool fail_expected(const LutJson *node, const char *expected)
{
    enum {
        QUOTED = 40
    };
    if (!lut_json_ok(node))
        return false;
    if (node->value == NULL)
        return lut_json_fail(node, "missing; expected %s", expected);
    const char *found = json_object_to_json_string_ext(node->value, JSON_C_TO_STRING_NOSLASHESCAPE);
    g_autofree char *start = g_utf8_substring(found, 0, MIN(g_utf8_strlen(found, -1), QUOTED));
    return lut_json_fail(node, "expected %s, found %s%s", expected, start, strlen(start) < strlen(found) ? "..." : "");
}

static bool fail_unknown(const LutJson *node, const char *kind, const char *name, const char *const *names)
{
    const char *nearest = lut_text_nearest(name, names);
    if (nearest != NULL)
        return lut_json_fail(node, "unknown %s \"%.64s\"; did you mean \"%s\"?", kind, name, nearest);
    g_autofree char *known = lut_text_alternatives(names);
    return lut_json_fail(node, "unknown %s \"%.64s\"; expected %s", kind, name, *known != '\0' ? known : "none here");
}

bool lut_json_object(const LutJson *node, const char *const *keys)
{
    if (!json_object_is_type(node->value, json_type_object))
        return fail_expected(node, "an object");
    if (keys == NULL)
        return true;
    json_object_iter member;
    json_object_object_foreachC(node->value, member)
    {
        if (lut_text_index(member.key, keys) < 0)
            return fail_unknown(node, "key", member.key, keys);
    }
    return true;
}

uint32_t lut_json_array(const LutJson *node, uint32_t min, uint32_t max)
{
    if (!json_object_is_type(node->value, json_type_array))
        return fail_expected(node, "a list");
    const size_t length = json_object_array_length(node->value);
    if (length >= min && length <= max)
        return (uint32_t)length;
    const char *bound = min == max ? "" : length < min ? "at least " : "at most ";
    return lut_json_fail(node, "the list has %zu entries; expected %s%u", length, bound, length < min ? min : max);
}

bool lut_json_format(const LutJson *root, uint32_t newest)
{
    const uint32_t format = lut_json_uint(root, "format", 1, UINT32_MAX);
    if (format > newest)
        return lut_fail(root->error, LUT_ERROR_NEWER,
                        "%s: format %u is newer than format %u, the latest that epdlut %s reads. Update epdlut.",
                        root->key, format, newest, lut_version());
    return lut_json_ok(root);
}

static LutJson resolve(const LutJson *node, const char *key)
{
    return key != NULL ? lut_json_member(node, key) : *node;
}

const char *lut_json_string(const LutJson *node, const char *key)
{
    const LutJson item = resolve(node, key);
    if (json_object_is_type(item.value, json_type_string))
        return json_object_get_string(item.value);
    fail_expected(&item, "a string");
    return "";
}

static bool get_number(json_object *value, double *number)
{
    const bool is_number = json_object_is_type(value, json_type_int) || json_object_is_type(value, json_type_double);
    *number = is_number ? json_object_get_double(value) : NAN;
    return isfinite(*number);
}

static int64_t read_integer(const LutJson *node, const char *key, int64_t min, int64_t max)
{
    const LutJson item = resolve(node, key);
    const char *text = json_object_is_type(item.value, json_type_string) ? json_object_get_string(item.value) : "";
    uint32_t hex = 0;
    double number = 0;
    if (g_ascii_strncasecmp(text, "0x", 2) == 0 && lut_hex_parse_number(text, UINT32_MAX, &hex))
        number = hex;
    else
        get_number(item.value, &number);
    if (number == floor(number) && number >= (double)min && number <= (double)max)
        return (int64_t)number;
    g_autofree char *expected =
        g_strdup_printf("a whole number from %" G_GINT64_FORMAT " to %" G_GINT64_FORMAT, min, max);
    fail_expected(&item, expected);
    return min;
}

int32_t lut_json_int(const LutJson *node, const char *key, int32_t min, int32_t max)
{
    return (int32_t)read_integer(node, key, min, max);
}

uint32_t lut_json_uint(const LutJson *node, const char *key, uint32_t min, uint32_t max)
{
    return (uint32_t)read_integer(node, key, min, max);
}

double lut_json_number(const LutJson *node, const char *key, double min, double max)
{
    const LutJson item = resolve(node, key);
    double number = 0;
    if (get_number(item.value, &number) && number >= min && number <= max)
        return number;
    g_autofree char *expected = g_strdup_printf("a number from %s to %s", lut_number(min).text, lut_number(max).text);
    fail_expected(&item, expected);
    return min;
}

uint32_t lut_json_choice(const LutJson *node, const char *key, const char *const *names)
{
    const LutJson item = resolve(node, key);
    if (!json_object_is_type(item.value, json_type_string)) {
        g_autofree char *expected = lut_text_alternatives(names);
        return fail_expected(&item, expected);
    }
    const int32_t index = lut_text_index(json_object_get_string(item.value), names);
    return index >= 0 ? (uint32_t)index : fail_unknown(&item, "name", json_object_get_string(item.value), names);
}

GBytes *lut_json_hex(const LutJson *node, const char *key, size_t min_length, size_t max_length)
{
    const LutJson item = resolve(node, key);
    const bool is_string = json_object_is_type(item.value, json_type_string);
    g_autoptr(GBytes) bytes = is_string ? lut_hex_parse(json_object_get_string(item.value)) : NULL;
    if (bytes == NULL) {
        fail_expected(&item, "bytes in hex, such as \"01 A5\"");
        return NULL;
    }
    const size_t length = g_bytes_get_size(bytes);
    if (length >= min_length && length <= max_length)
        return g_steal_pointer(&bytes);
    const char *bound = min_length == max_length ? "" : length < min_length ? "at least " : "at most ";
    lut_json_fail(&item, "%zu bytes; expected %s%zu", length, bound, length < min_length ? min_length : max_length);
    return NULL;
}

bool lut_json_flag(const LutJson *node, const char *key, bool fallback)
{
    const LutJson item = resolve(node, key);
    if (item.value == NULL)
        return fallback;
    if (!json_object_is_type(item.value, json_type_boolean))
        return fail_expected(&item, "true or false");
    return json_object_get_boolean(item.value);
}

const char *lut_json_string_or(const LutJson *node, const char *key, const char *fallback)
{
    return resolve(node, key).value != NULL ? lut_json_string(node, key) : fallback;
}

uint32_t lut_json_uint_or(const LutJson *node, const char *key, uint32_t min, uint32_t max, uint32_t fallback)
{
    return resolve(node, key).value != NULL ? lut_json_uint(node, key, min, max) : fallback;
}
