/* The list of differences, and their wording. */
#include "design/diff_parts.h"

#include "base/text.h"

static void free_difference(void *data)
{
    LutDifference *difference = data;
    g_free(difference->waveform);
    g_free(difference->field);
    g_free(difference->before);
    g_free(difference->after);
    g_free(difference->unit);
    g_free(difference->message);
    g_free(difference);
}

LutDiff *lut_diff_new(void)
{
    LutDiff *diff = g_new(LutDiff, 1);
    diff->differences = g_ptr_array_new_with_free_func(free_difference);
    diff->effects = g_ptr_array_new_with_free_func(free_difference);
    diff->notes = g_ptr_array_new_with_free_func(g_free);
    return diff;
}

void lut_diff_free(LutDiff *diff)
{
    if (diff == NULL)
        return;
    g_ptr_array_unref(diff->differences);
    g_ptr_array_unref(diff->effects);
    g_ptr_array_unref(diff->notes);
    g_free(diff);
}

LutDiffAt lut_diff_at(GPtrArray *list, const LutWaveform *waveform)
{
    LutDiffAt at = {list, NULL, {-1, -1, -1, -1, -1, -1}};
    if (waveform != NULL) {
        at.waveform = waveform->name;
        at.place.slot = lut_waveform_is_for_firmware(waveform) ? -1 : (int32_t)waveform->slot;
    }
    return at;
}

static void add(LutDiffAt at, const char *field, const char *where, const char *before, const char *after,
                const char *unit)
{
    if (g_strcmp0(before, after) == 0)
        return;
    g_autoptr(GString) message = g_string_new(NULL);
    if (at.waveform != NULL)
        g_string_printf(message, "waveform \"%s\"%s", at.waveform, *where != '\0' ? ", " : "");
    g_string_append_printf(message, "%s: %s -> %s", where, before != NULL ? before : "none",
                           after != NULL ? after : "none");
    if (unit != NULL && *unit != '\0')
        g_string_append_printf(message, " %s", unit);

    LutDifference *difference = g_new(LutDifference, 1);
    *difference = (LutDifference){
        .place = at.place,
        .waveform = g_strdup(at.waveform),
        .field = g_strdup(field),
        .before = g_strdup(before),
        .after = g_strdup(after),
        .unit = g_strdup(unit),
        .message = lut_text_printable(message->str),
    };
    g_ptr_array_add(at.list, difference);
}

void lut_diff_text(LutDiffAt at, const char *field, const char *where, const char *before, const char *after)
{
    add(at, field, where, before, after, NULL);
}

void lut_diff_number(LutDiffAt at, const char *field, const char *where, double before, double after, const char *unit)
{
    add(at, field, where, lut_number(before).text, lut_number(after).text, unit);
}

void lut_diff_slots(LutDiffAt at, const LutWaveform *before, const LutWaveform *after)
{
    const LutNumber from = lut_number(before->slot), to = lut_number(after->slot);
    add(at, "slot", "slot", lut_waveform_is_for_firmware(before) ? NULL : from.text,
        lut_waveform_is_for_firmware(after) ? NULL : to.text, "");
}

void lut_diff_byte(LutDiffAt at, const char *field, const char *where, uint8_t before, uint8_t after)
{
    g_autofree char *first = g_strdup_printf("0x%02X", before), *second = g_strdup_printf("0x%02X", after);
    lut_diff_text(at, field, where, first, second);
}

void lut_diff_range(LutDiffAt at, const char *field, const char *where, LutRange before, LutRange after)
{
    g_autofree char *first = lut_range_describe(before), *second = lut_range_describe(after);
    lut_diff_text(at, field, where, first, second);
}

static char *describe_code(const LutScale *scale, LutDiffCode value, bool with_code)
{
    g_autofree char *text = lut_scale_describe(scale, value.code);
    const char *mark = value.assumed ? " (assumed)" : "";
    return with_code ? g_strdup_printf("%s (code 0x%02X)%s", text, value.code, mark) : g_strconcat(text, mark, NULL);
}

void lut_diff_code(LutDiffAt at, const char *field, const char *where, const LutScale *scale, LutDiffCode before,
                   LutDiffCode after)
{
    const LutChoice *from = lut_scale_find_code(scale, before.code), *to = lut_scale_find_code(scale, after.code);
    const bool are_amounts = from != NULL && to != NULL && from->name == NULL && to->name == NULL;
    if (are_amounts && from->value != to->value && !before.assumed && !after.assumed) {
        lut_diff_number(at, field, where, from->value, to->value, scale->unit);
        return;
    }
    /* Two codes may mean the same, and are still different bits. */
    g_autofree char *was = lut_scale_describe(scale, before.code), *is = lut_scale_describe(scale, after.code);
    const bool with_code = before.code != after.code && strcmp(was, is) == 0;
    g_autofree char *first = describe_code(scale, before, with_code), *second = describe_code(scale, after, with_code);
    lut_diff_text(at, field, where, first, second);
}
