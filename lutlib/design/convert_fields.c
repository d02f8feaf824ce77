/* Rails and options: each goes to the target's nearest code. */
#include "base/text.h"
#include "design/convert_steps.h"
#include "model/timing.h"

#include <math.h>

#define ROUNDING 1e-6

/* A field of the source that a field of the target stands for. */
typedef struct {
    const LutField *field;
    double sign;
    bool drives; /* some frame is on this rail */
} Origin;

typedef struct {
    Origin origins[LUT_LEVELS];
    uint32_t count;
} Origins;

bool lut_convert_same_scale(const LutScale *first, const LutScale *second)
{
    if (first->count != second->count)
        return false;
    for (uint32_t i = 0; i < first->count; i++)
        if (first->choices[i].code != second->choices[i].code || first->choices[i].value != second->choices[i].value)
            return false;
    return true;
}

void lut_convert_set_code(LutConverter *converter, const LutField *field, uint32_t code, bool assumed)
{
    if (field->scope == LUT_SCOPE_PANEL && converter->to != converter->lead)
        return;
    lut_waveform_set_code(converter->to, field, code);
    uint32_t *marks = field->scope == LUT_SCOPE_PANEL ? &converter->target->panel.assumed : &converter->to->assumed;
    *marks |= (uint32_t)assumed << field->index;
}

static bool is_timing(const LutChip *chip, const LutField *field)
{
    return field == chip->frame_rate || field == chip->line_time || field == chip->dummy_lines;
}

static bool drives(const LutWaveform *waveform, const LutLevel *level)
{
    const LutTiming timing = lut_waveform_timing(waveform);
    for (uint32_t row = 0; row < waveform->chip->row_count; row++) {
        for (uint32_t code = 0; code < LUT_LEVELS; code++) {
            const LutLevel *other = lut_chip_level(waveform->chip, row, code);
            if (other->rail == level->rail && other->negated == level->negated &&
                timing.rows[row].frames_by_level[code] > 0)
                return true;
        }
    }
    return false;
}

/* A rail is known by the levels that are on it, anything else by its key. */
static Origins find_origins(const LutConverter *converter, const LutField *field)
{
    const LutChip *from = converter->from->chip, *to = converter->to->chip;
    Origins found = {0};
    bool is_rail = false;
    for (uint32_t level = 0; level < LUT_LEVELS; level++) {
        if (to->source_levels[level].rail != field)
            continue;
        is_rail = true;
        const int32_t same = lut_convert_level(to->source_levels, level, from->source_levels);
        if (same < 0)
            continue;
        const LutLevel *origin = &from->source_levels[same];
        found.origins[found.count++] =
            (Origin){origin->rail, origin->negated != to->source_levels[level].negated ? -1 : 1,
                     drives(converter->from, origin)};
    }
    const LutField *namesake = lut_chip_field(from, field->key);
    if (!is_rail && namesake != NULL && strcmp(namesake->scale.unit, field->scale.unit) == 0)
        found.origins[found.count++] = (Origin){namesake, 1, true};
    return found;
}

static bool is_documented(const LutWaveform *waveform, const LutField *field)
{
    return lut_scale_find_code(&field->scale, lut_waveform_get_code(waveform, field)) != NULL;
}

/* VCOM belongs to each panel, so that its initial code is no voltage to carry over. */
static bool is_unset(const LutWaveform *waveform, const LutField *field)
{
    return lut_waveform_is_assumed(waveform, field) && lut_waveform_get_code(waveform, field) == field->initial &&
           (strcmp(field->key, "vcom") == 0 || !is_documented(waveform, field));
}

static void convert_amount(LutConverter *converter, const LutField *field, const Origins *found)
{
    const LutWaveform *from = converter->from;
    const LutField *first = found->origins[0].field;
    if (is_unset(from, first))
        return;
    if (found->origins[found->count - 1].field == first && lut_convert_same_scale(&first->scale, &field->scale) &&
        lut_waveform_get_code(from, first) >> field->width == 0) {
        lut_convert_set_code(converter, field, lut_waveform_get_code(from, first),
                             lut_waveform_is_assumed(from, first));
        return;
    }
    bool any_drives = false, assumed = false;
    for (uint32_t i = 0; i < found->count; i++)
        any_drives |= found->origins[i].drives;
    double sum = 0, count = 0;
    for (const Origin *origin = found->origins; origin < found->origins + found->count; origin++) {
        if (any_drives && !origin->drives)
            continue;
        sum += origin->sign * lut_waveform_get_field(from, origin->field, NULL);
        count++;
        assumed |= lut_waveform_is_assumed(from, origin->field) || !is_documented(from, origin->field);
    }
    lut_convert_set_code(converter, field, lut_scale_nearest(&field->scale, sum / count)->code, assumed);
}

static void convert_option(LutConverter *converter, const LutField *field, const LutField *origin)
{
    const LutChoice *choice = lut_scale_find_code(&origin->scale, lut_waveform_get_code(converter->from, origin));
    const LutChoice *same = choice != NULL ? lut_scale_find_name(&field->scale, choice->name) : NULL;
    if (same != NULL)
        lut_convert_set_code(converter, field, same->code, lut_waveform_is_assumed(converter->from, origin));
}

/* A rail that the source lacks drives nothing. Left assumed, it would keep a loader from sending the others with it. */
static void settle_spare_rails(LutConverter *converter, const Origins *found)
{
    const LutWaveform *to = converter->to;
    const LutLevel *levels = to->chip->source_levels;
    for (const LutLevel *level = levels; level < levels + LUT_LEVELS; level++)
        if (level->rail != NULL && found[level->rail->index].count > 0 && lut_waveform_is_assumed(to, level->rail))
            return;
    for (const LutLevel *level = levels; level < levels + LUT_LEVELS; level++) {
        if (level->rail == NULL || !lut_waveform_is_assumed(to, level->rail))
            continue;
        lut_convert_set_code(converter, level->rail, lut_waveform_get_code(to, level->rail), false);
        g_autofree char *value = lut_scale_describe(&level->rail->scale, lut_waveform_get_code(to, level->rail));
        lut_convert_note(converter, "rail", "%s, which no phase uses, is set to %s", level->rail->label, value);
    }
}

static bool is_within(const LutLimit *limit, double first, double second)
{
    return first - second >= limit->min - ROUNDING && first - second <= limit->max + ROUNDING;
}

/* Moves one of a limit's fields as little as will do. */
static bool move_within(LutConverter *converter, const LutLimit *limit, const LutField *field)
{
    const LutWaveform *to = converter->to;
    const bool is_first = field == limit->first;
    const double now = lut_waveform_get_field(to, field, NULL);
    const double other = lut_waveform_get_field(to, is_first ? limit->second : limit->first, NULL);
    const LutChoice *best = NULL;
    for (const LutChoice *choice = field->scale.choices; choice < field->scale.choices + field->scale.count; choice++)
        if (is_within(limit, is_first ? choice->value : other, is_first ? other : choice->value) &&
            (best == NULL || fabs(choice->value - now) < fabs(best->value - now)))
            best = choice;
    if (best == NULL || (field->scope == LUT_SCOPE_PANEL && to != converter->lead))
        return false;
    lut_convert_set_code(converter, field, best->code, lut_waveform_is_assumed(to, field));
    lut_convert_note(converter, "rail", "%s is held to %s %s by a limit of the %s: %s", field->label,
                     lut_number(best->value).text, field->scale.unit, to->chip->name, limit->text);
    return true;
}

static void respect_limit(LutConverter *converter, const LutLimit *limit)
{
    const LutWaveform *to = converter->to;
    if (!is_within(limit, lut_waveform_get_field(to, limit->first, NULL),
                   lut_waveform_get_field(to, limit->second, NULL)) &&
        !move_within(converter, limit, limit->second) && !move_within(converter, limit, limit->first))
        lut_convert_lose(converter, "rail", "Set them by hand.", "its rails break a limit of the %s: %s",
                         to->chip->name, limit->text);
}

static char *describe(const LutWaveform *waveform, const LutField *field)
{
    g_autofree char *value = lut_scale_describe(&field->scale, lut_waveform_get_code(waveform, field));
    return g_strdup_printf("%s %s%s", field->label, value,
                           lut_waveform_is_assumed(waveform, field) ? " (assumed)" : "");
}

static void report_field(LutConverter *converter, const LutField *field, const Origins *found)
{
    const LutWaveform *from = converter->from, *to = converter->to;
    const bool is_option = *field->scale.unit == '\0';
    g_autoptr(GString) before = g_string_new(NULL);
    bool differs = false;
    uint32_t count = 0;
    for (const Origin *origin = found->origins; origin < found->origins + found->count; origin++) {
        if (is_unset(from, origin->field) || (origin > found->origins && origin->field == origin[-1].field))
            continue;
        const double change =
            origin->sign * lut_waveform_get_field(from, origin->field, NULL) - lut_waveform_get_field(to, field, NULL);
        differs |= fabs(change) > ROUNDING || !is_documented(from, origin->field) ||
                   (lut_waveform_is_assumed(to, field) && !lut_waveform_is_assumed(from, origin->field));
        g_autofree char *text = describe(from, origin->field);
        g_string_append_printf(before, "%s%s", count++ > 0 ? " and " : "", text);
    }
    if (!differs)
        return;
    g_autofree char *after = describe(to, field);
    lut_convert_note(converter, is_option ? "option" : "rail", "%s become%s %s%s%s", before->str, count > 1 ? "" : "s",
                     after, count > 1 ? "; one rail serves both signs" : "",
                     field->scope == LUT_SCOPE_PANEL && to != converter->lead ? "; one value serves all waveforms"
                                                                              : "");
}

/* What was never chosen is not missed, and a rail that drives is reported with its rows. */
static void report_dropped(LutConverter *converter, uint32_t carried)
{
    const LutWaveform *from = converter->from;
    for (const LutField *field = from->chip->fields; field < from->chip->fields + from->chip->field_count; field++) {
        const bool is_option = *field->scale.unit == '\0';
        if ((carried >> field->index & 1) != 0 || is_timing(from->chip, field) ||
            lut_waveform_is_assumed(from, field) ||
            (is_option && lut_waveform_get_code(from, field) == field->initial) ||
            (field->scope == LUT_SCOPE_PANEL && converter->to != converter->lead))
            continue;
        g_autofree char *text = describe(from, field);
        lut_convert_note(converter, "dropped", "%s is left out: the %s has no such setting", text,
                         converter->to->chip->name);
    }
}

void lut_convert_fields(LutConverter *converter)
{
    const LutChip *chip = converter->to->chip;
    Origins found[LUT_MAX_FIELDS] = {0};
    uint32_t carried = 0;
    for (const LutField *field = chip->fields; field < chip->fields + chip->field_count; field++) {
        if (is_timing(chip, field))
            continue;
        Origins *origins = &found[field->index];
        *origins = find_origins(converter, field);
        for (uint32_t i = 0; i < origins->count; i++)
            carried |= 1U << origins->origins[i].field->index;
        if (origins->count > 0 && *field->scale.unit == '\0')
            convert_option(converter, field, origins->origins[0].field);
        else if (origins->count > 0)
            convert_amount(converter, field, origins);
    }
    for (uint32_t i = 0; i < chip->limit_count; i++)
        respect_limit(converter, &chip->limits[i]);
    settle_spare_rails(converter, found);
    for (uint32_t i = 0; i < chip->field_count; i++)
        report_field(converter, &chip->fields[i], &found[i]);
    report_dropped(converter, carried);
}
