/* The file that keeps a module between runs: {"format": 1, "chip": NAME, "otp": {AREA: HEX}}. */
#include "model.h"

#include <json.h>

enum {
    FORMAT = 1,
};

typedef json_object ModelJson;
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ModelJson, json_object_put)

G_GNUC_PRINTF(2, 3) static bool refuse(GError **error, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_propagate_error(error, g_error_new_valist(G_FILE_ERROR, G_FILE_ERROR_INVAL, format, arguments));
    va_end(arguments);
    return false;
}

static json_object *parse(const char *text, size_t length, GError **error)
{
    json_tokener *tokener = json_tokener_new();
    json_tokener_set_flags(tokener, JSON_TOKENER_STRICT);
    /* The terminator is passed too: it tells json-c that no more text will follow. */
    json_object *root = json_tokener_parse_ex(tokener, text, (int)MIN(length + 1, G_MAXINT));
    const enum json_tokener_error result = json_tokener_get_error(tokener);
    const size_t end = json_tokener_get_parse_end(tokener);
    json_tokener_free(tokener);

    if (result != json_tokener_success)
        refuse(error, "not a virtual module: invalid JSON at byte %zu: %s", end, json_tokener_error_desc(result));
    else if (end < length || !json_object_is_type(root, json_type_object))
        refuse(error, "not a virtual module: expected one JSON object");
    else
        return root;
    json_object_put(root);
    return NULL;
}

static json_object *member(const json_object *object, const char *key, json_type type, GError **error)
{
    json_object *value = json_object_object_get(object, key);
    if (json_object_is_type(value, type))
        return value;
    refuse(error, "damaged virtual module: \"%s\" is missing or not of type %s", key, json_type_to_name(type));
    return NULL;
}

static bool read_area(const json_object *otp, const ModelArea *area, uint8_t *cells, GError **error)
{
    json_object *value = member(otp, area->name, json_type_string, error);
    if (!value)
        return false;
    const size_t digits = (size_t)json_object_get_string_len(value);
    if (digits != 2 * area->length)
        return refuse(error, "damaged virtual module: area \"%s\" has %zu hex digits instead of %zu", area->name,
                      digits, 2 * area->length);

    const char *hex = json_object_get_string(value);
    for (size_t i = 0; i < area->length; i++) {
        const int high = g_ascii_xdigit_value(hex[2 * i]), low = g_ascii_xdigit_value(hex[2 * i + 1]);
        if (high < 0 || low < 0)
            return refuse(error, "damaged virtual module: byte %zu of area \"%s\" is not hex", i, area->name);
        cells[i] = (uint8_t)(high << 4 | low);
    }
    return true;
}

static bool read_module(VirtualModule *module, const json_object *root, GError **error)
{
    json_object *format = member(root, "format", json_type_int, error);
    if (!format)
        return false;
    const int version = json_object_get_int(format);
    if (version > FORMAT)
        return refuse(error, "format %d is newer than this release reads (%d); update epdlut", version, FORMAT);
    if (version != FORMAT)
        return refuse(error, "damaged virtual module: there is no format %d", version);

    json_object *chip = member(root, "chip", json_type_string, error);
    if (!chip || !model_make_blank(module, json_object_get_string(chip), error))
        return false;
    const json_object *otp = member(root, "otp", json_type_object, error);
    if (!otp)
        return false;
    size_t count = 0;
    for (size_t area = 0; area < MODEL_MAX_AREAS; area++) {
        if (!model_has_area(module, area))
            continue;
        if (!read_area(otp, &module->chip->areas[area], module->otp[area], error))
            return false;
        count++;
    }
    /* The next save would drop it. */
    if ((size_t)json_object_object_length(otp) != count)
        return refuse(error, "damaged virtual module: \"otp\" has an area that the %s lacks", module->chip->name);
    return true;
}

bool model_load(VirtualModule *module, GError **error)
{
    if (!g_file_test(module->path, G_FILE_TEST_IS_REGULAR))
        return refuse(error, "%s: not a virtual module: not a regular file", module->path);
    g_autofree char *text = NULL;
    size_t length = 0;
    if (!g_file_get_contents(module->path, &text, &length, error))
        return false;

    g_autoptr(ModelJson) root = parse(text, length, error);
    if (root && read_module(module, root, error))
        return true;
    g_prefix_error(error, "%s: ", module->path);
    return false;
}

static json_object *write_area(const uint8_t *cells, size_t length)
{
    g_autoptr(GString) hex = g_string_sized_new(2 * length);
    for (size_t i = 0; i < length; i++)
        g_string_append_printf(hex, "%02X", cells[i]);
    return json_object_new_string(hex->str);
}

bool virtual_module_save(const VirtualModule *module, GError **error)
{
    if (!module->path)
        return true;
    const ModelChip *chip = module->chip;
    json_object *otp = json_object_new_object();
    for (size_t area = 0; area < MODEL_MAX_AREAS; area++)
        if (model_has_area(module, area))
            json_object_object_add(otp, chip->areas[area].name,
                                   write_area(module->otp[area], chip->areas[area].length));
    g_autoptr(ModelJson) root = json_object_new_object();
    json_object_object_add(root, "format", json_object_new_int(FORMAT));
    json_object_object_add(root, "chip", json_object_new_string(chip->name));
    json_object_object_add(root, "otp", otp);

    const char *json = json_object_to_json_string_ext(root, JSON_C_TO_STRING_PRETTY | JSON_C_TO_STRING_SPACED);
    g_autofree char *text = g_strconcat(json, "\n", NULL);
    if (g_file_set_contents(module->path, text, -1, error))
        return true;
    g_prefix_error(error, "%s: cannot save the virtual module: ", module->path);
    return false;
}
