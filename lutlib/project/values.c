#include "project/values.h"

#include "base/remedy.h"
#include "base/text.h"

static const char *const section_keys[] = {"rails", "settings", "registers"};

bool lut_format_fail_with(const LutJson *node, const GError *cause)
{
    if (!lut_json_ok(node))
        return false;
    g_autofree char *message = lut_text_printable(cause->message);
    lut_json_fail(node, "%s", message);
    (*node->error)->code = cause->code;
    lut_error_inherit_remedy(node->error, cause);
    return false;
}

/* Whether the node is a raw code, such as "0x36". */
static bool is_raw(const LutJson *node)
{
    return json_object_is_type(node->value, json_type_string) &&
           g_ascii_strncasecmp(json_object_get_string(node->value), "0x", 2) == 0;
}

void lut_format_add_raw(json_object *parent, const char *key, uint32_t code)
{
    char text[16];
    g_snprintf(text, sizeof text, "0x%02X", code);
    lut_json_add_string(parent, key, text);
}

static bool reads_back(const LutScale *scale, const LutChoice *choice)
{
    if (choice->name != NULL)
        return lut_scale_find_name(scale, choice->name) == choice;
    double printed = 0;
    return lut_number_parse(lut_number(choice->value).text, &printed) && lut_scale_find_value(scale, printed) == choice;
}

void lut_format_add_code(json_object *parent, const char *key, const LutScale *scale, uint32_t code)
{
    const LutChoice *choice = lut_scale_find_code(scale, code);
    if (choice == NULL || !reads_back(scale, choice))
        lut_format_add_raw(parent, key, code);
    else if (choice->name != NULL)
        lut_json_add_string(parent, key, choice->name);
    else
        lut_json_add_number(parent, key, choice->value);
}

static bool has_amounts(const LutScale *scale)
{
    for (uint32_t i = 0; i < scale->count; i++)
        if (scale->choices[i].name == NULL)
            return true;
    return false;
}

static uint32_t fail_spelling(const LutJson *node, const LutScale *scale)
{
    g_autofree char *amount = g_strconcat("a number", *scale->unit != '\0' ? " in " : "", scale->unit, NULL);
    g_autoptr(GPtrArray) forms = g_ptr_array_new_null_terminated(0, NULL, TRUE);
    if (has_amounts(scale))
        g_ptr_array_add(forms, amount);
    for (uint32_t i = 0; i < scale->count; i++)
        if (scale->choices[i].name != NULL)
            g_ptr_array_add(forms, (char *)scale->choices[i].name);
    g_ptr_array_add(forms, "a raw code such as \"0x01\"");
    g_autofree char *expected = lut_text_alternatives((const char *const *)forms->pdata);
    const char *found = json_object_to_json_string_ext(node->value, JSON_C_TO_STRING_NOSLASHESCAPE);
    g_autofree char *start = g_utf8_substring(found, 0, MIN(g_utf8_strlen(found, -1), 40));
    return lut_json_fail(node, "expected %s, found %s", expected, start);
}

uint32_t lut_format_read_code(const LutJson *node, const LutScale *scale, uint32_t width)
{
    if (is_raw(node))
        return lut_json_uint(node, NULL, 0, (1U << width) - 1);
    if (json_object_is_type(node->value, json_type_string)) {
        const LutChoice *choice = lut_scale_find_name(scale, json_object_get_string(node->value));
        return choice != NULL ? choice->code : fail_spelling(node, scale);
    }
    const bool is_number =
        json_object_is_type(node->value, json_type_int) || json_object_is_type(node->value, json_type_double);
    if (!is_number || !has_amounts(scale))
        return fail_spelling(node, scale);

    g_autoptr(GError) cause = NULL;
    const LutChoice *choice = lut_scale_require(scale, node->key, lut_json_number(node, NULL, -1e9, 1e9), &cause);
    return choice != NULL ? choice->code : lut_format_fail_with(node, cause);
}

static LutSection section_of(const LutField *field)
{
    if (field->scope == LUT_SCOPE_PANEL)
        return LUT_SECTION_REGISTERS;
    return strcmp(field->scale.unit, "V") == 0 ? LUT_SECTION_RAILS : LUT_SECTION_SETTINGS;
}

void lut_format_add_fields(json_object *parent, const LutChip *chip, LutSection section, const uint8_t *bytes,
                           uint32_t assumed)
{
    json_object *fields = NULL;
    for (const LutField *field = chip->fields; field < chip->fields + chip->field_count; field++) {
        if (section_of(field) != section)
            continue;
        if (fields == NULL)
            fields = lut_json_add_object(parent, section_keys[section]);
        const uint32_t code = lut_bits_get(bytes, field->bit, field->width);
        if (assumed & (1U << field->index))
            lut_format_add_code(lut_json_inline(lut_json_add_object(fields, field->key)), "assumed", &field->scale,
                                code);
        else
            lut_format_add_code(fields, field->key, &field->scale, code);
    }
}

static void read_field(const LutJson *fields, const LutField *field, uint8_t *bytes, uint32_t *assumed)
{
    LutJson node = lut_json_member(fields, field->key);
    if (node.value == NULL)
        return;
    *assumed &= ~(1U << field->index);
    if (json_object_is_type(node.value, json_type_object) && lut_json_object(&node, LUT_KEYS("assumed"))) {
        node.value = lut_json_member(&node, "assumed").value;
        *assumed |= 1U << field->index;
    }
    lut_field_put(field, bytes, lut_format_read_code(&node, &field->scale, field->width));
}

/* Chips differ in where they keep a field, so one that is in the wrong section is not a misspelling. */
static void refuse_misplaced(const LutJson *fields, const LutChip *chip, const LutField *field)
{
    const LutSection home = section_of(field);
    if (lut_json_has(fields, field->key))
        lut_json_fail(fields, "on the %s, \"%s\" belongs in %s \"%s\"", chip->name, field->key,
                      home == LUT_SECTION_REGISTERS ? "the panel's" : "a waveform's", section_keys[home]);
}

void lut_format_read_fields(const LutJson *parent, const LutChip *chip, LutSection section, uint8_t *bytes,
                            uint32_t *assumed)
{
    const LutJson fields = lut_json_member(parent, section_keys[section]);
    if (fields.value == NULL)
        return;
    const char *keys[LUT_MAX_FIELDS + 1] = {NULL};
    size_t count = 0;
    for (const LutField *field = chip->fields; field < chip->fields + chip->field_count; field++) {
        if (section_of(field) != section) {
            refuse_misplaced(&fields, chip, field);
            continue;
        }
        keys[count++] = field->key;
        read_field(&fields, field, bytes, assumed);
    }
    lut_json_object(&fields, keys);
}

void lut_format_add_range(json_object *parent, const char *key, LutRange range)
{
    json_object *object = lut_json_inline(lut_json_add_object(parent, key));
    lut_json_add_number(object, "low", (double)range.low / LUT_DEGREE);
    lut_json_add_number(object, "high", (double)range.high / LUT_DEGREE);
}

static void read_temperature(const LutJson *range, const char *key, const LutChip *chip, int32_t *temperature)
{
    const LutJson node = lut_json_member(range, key);
    if (node.value == NULL)
        return;
    g_autoptr(GError) cause = NULL;
    if (!lut_temperature_from_celsius(chip, lut_json_number(&node, NULL, -1e9, 1e9), temperature, &cause))
        lut_format_fail_with(&node, cause);
}

void lut_format_read_range(const LutJson *parent, const char *key, const LutChip *chip, LutRange *range)
{
    const LutJson node = lut_json_member(parent, key);
    if (node.value == NULL || !lut_json_object(&node, LUT_KEYS("low", "high")))
        return;
    read_temperature(&node, "low", chip, &range->low);
    read_temperature(&node, "high", chip, &range->high);
}
