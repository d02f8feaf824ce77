#include "base/json.h"
#include "base/text.h"

#include <math.h>

json_object *lut_json_add(json_object *parent, const char *key, json_object *value)
{
    if (key != NULL)
        json_object_object_add(parent, key, value);
    else
        json_object_array_add(parent, value);
    return value;
}

json_object *lut_json_add_object(json_object *parent, const char *key)
{
    return lut_json_add(parent, key, json_object_new_object());
}

json_object *lut_json_add_array(json_object *parent, const char *key)
{
    return lut_json_add(parent, key, json_object_new_array());
}

void lut_json_add_string(json_object *parent, const char *key, const char *text)
{
    g_autofree char *valid = text != NULL ? g_utf8_make_valid(text, -1) : NULL;
    lut_json_add(parent, key, valid != NULL ? json_object_new_string(valid) : NULL);
}

void lut_json_add_int(json_object *parent, const char *key, int64_t value)
{
    lut_json_add(parent, key, json_object_new_int64(value));
}

void lut_json_add_number(json_object *parent, const char *key, double value)
{
    lut_json_add(parent, key, isfinite(value) ? json_object_new_double_s(value, lut_number(value).text) : NULL);
}

void lut_json_add_bool(json_object *parent, const char *key, bool value)
{
    lut_json_add(parent, key, json_object_new_boolean(value));
}

static char inline_mark;

json_object *lut_json_inline(json_object *container)
{
    json_object_set_userdata(container, &inline_mark, NULL);
    return container;
}

static bool is_container(const json_object *value)
{
    return json_object_is_type(value, json_type_object) || json_object_is_type(value, json_type_array);
}

static bool takes_one_line(json_object *container)
{
    if (json_object_get_userdata(container) == &inline_mark)
        return true;
    if (json_object_is_type(container, json_type_object))
        return json_object_object_length(container) == 0;
    for (size_t i = 0; i < json_object_array_length(container); i++)
        if (is_container(json_object_array_get_idx(container, i)))
            return false;
    return true;
}

static void print_plain(GString *text, json_object *value)
{
    g_string_append(text, json_object_to_json_string_ext(value, JSON_C_TO_STRING_NOSLASHESCAPE));
}

enum {
    ONE_LINE = -1
};

static void start_entry(GString *text, size_t index, int32_t depth)
{
    if (index > 0)
        g_string_append(text, depth == ONE_LINE ? ", " : ",");
    if (depth != ONE_LINE)
        g_string_append_printf(text, "\n%*s", 2 * depth, "");
}

/* json-c's own layouts put every value on a line, or all on one. */
static void print_value(GString *text, json_object *value, int32_t depth)
{
    if (!is_container(value)) {
        print_plain(text, value);
        return;
    }
    const bool is_array = json_object_is_type(value, json_type_array);
    const int32_t inner = depth == ONE_LINE || takes_one_line(value) ? ONE_LINE : depth + 1;
    size_t index = 0;
    g_string_append_c(text, is_array ? '[' : '{');
    if (is_array) {
        for (; index < json_object_array_length(value); index++) {
            start_entry(text, index, inner);
            print_value(text, json_object_array_get_idx(value, index), inner);
        }
    } else {
        json_object_iter member;
        json_object_object_foreachC(value, member)
        {
            g_autoptr(json_object) key = json_object_new_string(member.key);
            start_entry(text, index++, inner);
            print_plain(text, key);
            print_value(g_string_append(text, ": "), member.val, inner);
        }
    }
    if (inner != ONE_LINE)
        start_entry(text, 0, depth);
    g_string_append_c(text, is_array ? ']' : '}');
}

char *lut_json_print(json_object *value)
{
    GString *text = g_string_new(NULL);
    print_value(text, value, 0);
    return g_string_free(g_string_append_c(text, '\n'), FALSE);
}
