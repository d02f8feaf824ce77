/* Fields, their scales, and what refers to them: frame time and limits. */
#include "chip/read.h"

#include "base/text.h"

#include <math.h>

#define LARGEST_VALUE 1e6

/* A run of codes: evenly spaced values, a list of values, or a list of names. */
static void read_codes(const LutJson *node, LutScale *scale, uint32_t highest)
{
    const LutJson names = lut_json_member(node, "names"), values = lut_json_member(node, "values");
    const LutJson *list = names.value != NULL ? &names : values.value != NULL ? &values : NULL;
    lut_json_object(node, list
                              ? LUT_KEYS("first", "step", "evidence", list->key)
                              : LUT_KEYS("first", "last", "step", "value", "increment", "values", "names", "evidence"));
    const uint32_t first = lut_json_uint(node, "first", 0, highest), step = lut_json_uint_or(node, "step", 1, 255, 1);
    const uint32_t count = list != NULL ? lut_json_array(list, 1, (highest - first) / step + 1)
                                        : (lut_json_uint(node, "last", first, highest) - first) / step + 1;
    const double value = list != NULL ? 0 : lut_json_number(node, "value", -LARGEST_VALUE, LARGEST_VALUE);
    const double increment = list != NULL ? 0 : lut_json_number(node, "increment", -LARGEST_VALUE, LARGEST_VALUE);
    const bool is_measured =
        lut_json_has(node, "evidence") && lut_json_choice(node, "evidence", LUT_KEYS("field")) == 0;
    if (scale->count > 0 && first <= scale->choices[scale->count - 1].code)
        lut_json_fail(node, "codes must rise from one entry to the next");

    for (uint32_t i = 0; i < count && lut_json_ok(node); i++) {
        LutChoice choice = {.code = first + i * step, .value = value + i * increment, .is_measured = is_measured};
        const LutJson entry = list != NULL ? lut_json_element(list, i) : *node;
        if (list == &values)
            choice.value = lut_json_number(&entry, NULL, -LARGEST_VALUE, LARGEST_VALUE);
        if (list == &names) {
            choice.name = lut_chip_read_text(&entry, NULL, NULL);
            choice.value = choice.code;
            if (!g_ascii_isalpha(*choice.name) || lut_scale_find_name(scale, choice.name) != NULL)
                lut_json_fail(&entry, "a name must begin with a letter, and differ from the others");
        }
        choice.value = round(choice.value * 1e6) / 1e6;
        scale->choices[scale->count++] = choice;
    }
}

static LutScale read_scale(LutChip *chip, const LutJson *node, uint32_t width)
{
    LutScale scale = {
        .unit = lut_chip_read_text(node, "unit", ""),
        .evidence = lut_chip_read_evidence(node),
        .choices = lut_chip_allocate(chip, 1U << width, sizeof(LutChoice)),
    };
    const LutJson codes = lut_json_member(node, "codes");
    const uint32_t count = lut_json_array(&codes, 1, 256);
    for (uint32_t i = 0; i < count; i++) {
        const LutJson run = lut_json_element(&codes, i);
        read_codes(&run, &scale, (1U << width) - 1);
    }
    return scale;
}

/* A value, a name or a raw code. */
static uint32_t read_initial(const LutJson *node, const LutField *field)
{
    if (json_object_is_type(node->value, json_type_string)) {
        const LutChoice *named = lut_scale_find_name(&field->scale, json_object_get_string(node->value));
        return named != NULL ? named->code : lut_json_uint(node, NULL, 0, (1U << field->width) - 1);
    }
    g_autoptr(GError) error = NULL;
    const double value = lut_json_number(node, NULL, -LARGEST_VALUE, LARGEST_VALUE);
    const LutChoice *choice = lut_scale_require(&field->scale, field->label, value, &error);
    return choice != NULL ? choice->code : lut_json_fail(node, "%s", error->message);
}

static void read_field(LutChip *chip, const LutJson *node, LutField *field, uint8_t *unused_panel)
{
    lut_json_object(node, LUT_KEYS("label", "scope", "byte", "bit", "width", "unit", "evidence", "codes", "assumed",
                                   "default", "copies"));
    field->key = lut_chip_read_name(node, node->key);
    field->label = lut_chip_read_text(node, "label", field->key);
    if (lut_json_has(node, "scope"))
        field->scope = (LutScope)lut_json_choice(node, "scope", LUT_KEYS("setting", "panel"));
    field->bit = lut_json_uint(node, "byte", 0, LUT_MAX_SETTING) * 8 + lut_json_uint_or(node, "bit", 0, 7, 0);
    field->width = lut_json_uint_or(node, "width", 1, 8, 8);
    field->scale = read_scale(chip, node, field->width);
    const uint32_t room = field->scope == LUT_SCOPE_PANEL || field->bit % 8 + field->width > 8
                              ? 0
                              : chip->setting_size - MIN(field->bit / 8 + 1, chip->setting_size);
    field->copies = lut_json_uint_or(node, "copies", 0, room, 0);

    field->initial_is_assumed = lut_json_has(node, "assumed");
    if (field->initial_is_assumed == lut_json_has(node, "default"))
        lut_json_fail(node, "give either \"assumed\" or \"default\"");
    const LutJson initial = lut_json_member(node, field->initial_is_assumed ? "assumed" : "default");
    field->initial = read_initial(&initial, field);

    if (field->scope == LUT_SCOPE_PANEL)
        lut_chip_claim_bits(node, unused_panel, LUT_PANEL_BYTES, field->bit, field->width);
    else
        lut_chip_claim_bits(node, chip->reserved, chip->setting_size, field->bit, field->width);
}

const LutField *lut_chip_read_field_name(const LutChip *chip, const LutJson *node, const char *key)
{
    if (!lut_json_has(node, key))
        return NULL;
    const char *keys[LUT_MAX_FIELDS + 1] = {NULL};
    for (uint32_t i = 0; i < chip->field_count; i++)
        keys[i] = chip->fields[i].key;
    const uint32_t index = lut_json_choice(node, key, keys);
    return lut_json_ok(node) ? &chip->fields[index] : NULL;
}

static void read_limit(const LutChip *chip, const LutJson *node, LutLimit *limit)
{
    lut_json_object(node, LUT_KEYS("first", "second", "min", "max", "text", "advice"));
    *limit = (LutLimit){
        .first = lut_chip_read_field_name(chip, node, "first"),
        .second = lut_chip_read_field_name(chip, node, "second"),
        .min = lut_json_has(node, "min") ? lut_json_number(node, "min", -LARGEST_VALUE, LARGEST_VALUE) : -INFINITY,
        .max = lut_json_has(node, "max") ? lut_json_number(node, "max", -LARGEST_VALUE, LARGEST_VALUE) : INFINITY,
        .text = lut_chip_read_text(node, "text", NULL),
        .is_advice = lut_json_flag(node, "advice", false),
    };
    if (limit->first == NULL || limit->second == NULL)
        lut_json_fail(node, "give the fields \"first\" and \"second\"");
}

void lut_chip_read_fields(LutChip *chip, const LutJson *root)
{
    uint8_t unused_panel[LUT_PANEL_BYTES];
    memset(unused_panel, 0xFF, sizeof unused_panel);
    const LutJson fields = lut_json_member(root, "fields"), limits = lut_json_member(root, "limits");
    for (const char **key = lut_chip_read_keys(chip, &fields, LUT_MAX_FIELDS); *key != NULL; key++) {
        const LutJson node = lut_json_member(&fields, *key);
        LutField *field = &chip->fields[chip->field_count];
        field->index = chip->field_count++;
        read_field(chip, &node, field, unused_panel);
    }
    chip->limit_count = limits.value != NULL ? lut_json_array(&limits, 0, LUT_MAX_LIMITS) : 0;
    for (uint32_t i = 0; i < chip->limit_count; i++) {
        const LutJson node = lut_json_element(&limits, i);
        read_limit(chip, &node, &chip->limits[i]);
    }
}

static void require_amounts(const LutJson *node, const LutScale *scale, const char *unit, double least)
{
    if (strcmp(scale->unit, unit) != 0)
        lut_json_fail(node, "needs values in %s, not \"%s\"", unit, scale->unit);
    for (uint32_t i = 0; i < scale->count; i++)
        if (scale->choices[i].value < least)
            lut_json_fail(node, "needs values of at least %s %s", lut_number(least).text, unit);
}

static const LutField *read_time_field(const LutChip *chip, const LutJson *timing, const char *key, const char *unit,
                                       double least)
{
    const LutJson node = lut_json_member(timing, key);
    const LutField *field = lut_chip_read_field_name(chip, timing, key);
    if (field != NULL)
        require_amounts(&node, &field->scale, unit, least);
    return field;
}

void lut_chip_read_timing(LutChip *chip, const LutJson *root)
{
    const LutJson timing = lut_json_member(root, "timing"), rates = lut_json_member(&timing, "group_rates");
    if (timing.value != NULL)
        lut_json_object(&timing, LUT_KEYS("frame_rate", "line_time", "dummy_lines", "group_rates"));
    chip->frame_rate = read_time_field(chip, &timing, "frame_rate", "Hz", 1);
    chip->line_time = read_time_field(chip, &timing, "line_time", "us", 1);
    chip->dummy_lines = read_time_field(chip, &timing, "dummy_lines", "lines", 0);
    chip->group_rates.unit = "Hz";
    if ((rates.value != NULL) != (chip->cells[LUT_CELL_RATE].width > 0))
        lut_json_fail(&timing, "\"group_rates\" and the cell \"rate\" go together");
    else if ((rates.value != NULL) + (chip->frame_rate != NULL) + (chip->line_time != NULL) > 1)
        lut_json_fail(&timing, "give only one of \"frame_rate\", \"line_time\" and \"group_rates\"");
    else if ((chip->line_time != NULL) != (chip->dummy_lines != NULL))
        lut_json_fail(&timing, "\"line_time\" and \"dummy_lines\" go together");
    else if (rates.value != NULL && lut_json_object(&rates, LUT_KEYS("unit", "evidence", "codes"))) {
        chip->group_rates = read_scale(chip, &rates, chip->cells[LUT_CELL_RATE].width);
        require_amounts(&rates, &chip->group_rates, "Hz", 1);
    }
}
