#include "chip/chip.h"

#include "base/text.h"

#include <math.h>

const LutChoice *lut_scale_find_code(const LutScale *scale, uint32_t code)
{
    for (uint32_t i = 0; i < scale->count; i++)
        if (scale->choices[i].code == code)
            return &scale->choices[i];
    return NULL;
}

const LutChoice *lut_scale_nearest(const LutScale *scale, double value)
{
    const LutChoice *nearest = NULL;
    for (uint32_t i = 0; i < scale->count; i++)
        if (nearest == NULL || fabs(scale->choices[i].value - value) <= fabs(nearest->value - value))
            nearest = &scale->choices[i];
    return nearest;
}

const LutChoice *lut_scale_find_value(const LutScale *scale, double value)
{
    const LutChoice *nearest = lut_scale_nearest(scale, value);
    return nearest != NULL && fabs(nearest->value - value) < 1e-6 ? nearest : NULL;
}

const LutChoice *lut_scale_find_name(const LutScale *scale, const char *name)
{
    for (uint32_t i = 0; i < scale->count; i++)
        if (g_strcmp0(scale->choices[i].name, name) == 0)
            return &scale->choices[i];
    return NULL;
}

const LutChoice *lut_scale_require(const LutScale *scale, const char *what, double value, GError **error)
{
    const LutChoice *found = lut_scale_find_value(scale, value);
    if (found != NULL)
        return found;

    double below = -INFINITY, above = INFINITY, least = INFINITY, most = -INFINITY;
    for (uint32_t i = 0; i < scale->count; i++) {
        const double other = scale->choices[i].value;
        below = other < value ? MAX(below, other) : below;
        above = other > value ? MIN(above, other) : above;
        least = MIN(least, other);
        most = MAX(most, other);
    }
    const char *space = *scale->unit != '\0' ? " " : "";
    const bool is_inside = isfinite(below) && isfinite(above);
    lut_fail(error, LUT_ERROR_RANGE, "the chip has no %s of %s%s%s; %s %s %s %s%s%s", what, lut_number(value).text,
             space, scale->unit, is_inside ? "the nearest are" : "it goes from",
             lut_number(is_inside ? below : least).text, is_inside ? "and" : "to",
             lut_number(is_inside ? above : most).text, space, scale->unit);
    return NULL;
}

char *lut_scale_describe(const LutScale *scale, uint32_t code)
{
    const LutChoice *choice = lut_scale_find_code(scale, code);
    if (choice == NULL)
        return g_strdup_printf("0x%02X (undocumented)", code);
    if (choice->name != NULL)
        return g_strdup(choice->name);
    return g_strchomp(g_strdup_printf("%s %s", lut_number(choice->value).text, scale->unit));
}
