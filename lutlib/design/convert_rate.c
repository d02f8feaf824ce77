/* The frame time: a rate for each group, a field in hertz, or lines times the line time. */
#include "base/text.h"
#include "design/convert_steps.h"
#include "model/timing.h"

#include <math.h>

#define ROUNDING 1e-9

/* The frame rates of the groups that run. */
typedef struct {
    double slowest, fastest;
    bool assumed; /* never set, or set to an undocumented code */
} Rates;

static bool is_unknown(const LutWaveform *waveform, const LutField *field)
{
    return field != NULL && (lut_waveform_is_assumed(waveform, field) ||
                             lut_scale_find_code(&field->scale, lut_waveform_get_code(waveform, field)) == NULL);
}

static double group_hertz(const LutWaveform *waveform, uint32_t group)
{
    return 1 / lut_waveform_frame_seconds(waveform, MIN(group, waveform->chip->group_count - 1), NULL);
}

static Rates find_rates(const LutWaveform *waveform)
{
    const LutChip *chip = waveform->chip;
    Rates rates = {INFINITY, 0,
                   is_unknown(waveform, chip->frame_rate) || is_unknown(waveform, chip->line_time) ||
                       is_unknown(waveform, chip->dummy_lines)};
    for (uint32_t group = 0; chip->group_rates.count > 0 && group < chip->group_count; group++) {
        if (lut_waveform_group_frames(waveform, 0, group) == 0)
            continue;
        rates.slowest = fmin(rates.slowest, group_hertz(waveform, group));
        rates.fastest = fmax(rates.fastest, group_hertz(waveform, group));
        rates.assumed |= lut_scale_find_code(&chip->group_rates,
                                             lut_waveform_get_cell(waveform, LUT_CELL_RATE, 0, group, 0)) == NULL;
    }
    if (rates.fastest == 0)
        rates.slowest = rates.fastest = group_hertz(waveform, 0);
    return rates;
}

/* Of equally near ways, the one with the source's dummy lines, or else nearest to the chip's usual number. */
static void set_lines(LutConverter *converter, Rates rates)
{
    const LutChip *chip = converter->to->chip;
    if (rates.assumed && fabs(group_hertz(converter->to, 0) - rates.fastest) < ROUNDING)
        return;
    const LutField *own = converter->from->chip->dummy_lines;
    const double usual = own != NULL ? lut_waveform_get_field(converter->from, own, NULL)
                                     : lut_waveform_get_field(converter->to, chip->dummy_lines, NULL);
    const LutScale *times = &chip->line_time->scale;
    const double height = converter->target->panel.height, microseconds = 1e6 / rates.fastest;
    double least = INFINITY;
    for (const LutChoice *time = times->choices; time < times->choices + times->count; time++) {
        const LutChoice *dummy = lut_scale_nearest(&chip->dummy_lines->scale, microseconds / time->value - height);
        const double cost =
            fabs((height + dummy->value) * time->value - microseconds) + 1e-6 * fabs(dummy->value - usual);
        if (cost >= least)
            continue;
        least = cost;
        lut_convert_set_code(converter, chip->line_time, time->code, rates.assumed);
        lut_convert_set_code(converter, chip->dummy_lines, dummy->code, rates.assumed);
    }
}

static void convert_group(const LutConverter *converter, Rates rates, LutDraftGroup *group, uint32_t index)
{
    const LutScale *codes = &converter->to->chip->group_rates;
    const double hertz = group_hertz(converter->from, index);
    if (codes->count > 0) {
        if (!lut_convert_same_scale(codes, &converter->from->chip->group_rates))
            group->rate = lut_scale_nearest(codes, hertz)->code;
        return;
    }
    group->rate = 0;
    for (uint32_t phase = 0; phase < LUT_MAX_PHASES; phase++)
        group->frames[phase] = (uint64_t)llround((double)group->frames[phase] * rates.fastest / hertz);
}

void lut_convert_rate(LutConverter *converter, LutDraft *draft)
{
    const LutChip *chip = converter->to->chip;
    const Rates rates = find_rates(converter->from);
    if (chip->group_rates.count == 0 && rates.slowest < rates.fastest)
        lut_convert_lose(converter, "timing",
                         "All run at the fastest, and the slower groups have more frames to last as long.",
                         "its groups run at %s to %s Hz, and the %s has one frame rate for a waveform",
                         lut_number(rates.slowest).text, lut_number(rates.fastest).text, chip->name);
    for (uint32_t track = 0; track < lut_draft_count_tracks(draft); track++)
        for (uint32_t i = 0; i < draft->tracks[track]->len; i++)
            convert_group(converter, rates, &g_array_index(draft->tracks[track], LutDraftGroup, i), i);
    if (chip->line_time != NULL)
        set_lines(converter, rates);
    else if (chip->frame_rate != NULL)
        lut_convert_set_code(converter, chip->frame_rate,
                             lut_scale_nearest(&chip->frame_rate->scale, rates.fastest)->code, rates.assumed);
}

static char *describe_rates(const LutWaveform *waveform)
{
    const Rates rates = find_rates(waveform);
    const LutTiming timing = lut_waveform_timing(waveform);
    const char *doubt = timing.time_estimated ? " (estimated)" : "";
    g_autofree char *slowest =
        rates.slowest < rates.fastest ? g_strdup_printf("%s to ", lut_number(rates.slowest).text) : g_strdup("");
    return g_strdup_printf("%s ms at %s%s Hz%s", lut_number(round(timing.seconds * 1e4) / 10).text, slowest,
                           lut_number(round(rates.fastest * 100) / 100).text, rates.assumed ? " (assumed)" : doubt);
}

void lut_convert_report_duration(LutConverter *converter)
{
    const LutChip *chip = converter->to->chip;
    const LutField *field = chip->line_time != NULL ? chip->line_time : chip->frame_rate;
    const double before = lut_waveform_get_seconds(converter->from), after = lut_waveform_get_seconds(converter->to);
    const double percent = before > 0 ? round((after / before - 1) * 1000) / 10 : 0;
    g_autofree char *old = describe_rates(converter->from);
    g_autofree char *new = describe_rates(converter->to);
    g_autoptr(GString) text = g_string_new(NULL);
    g_string_printf(text, "%s becomes %s", old, new);
    if (percent != 0)
        g_string_append_printf(text, ", %s%% %s", lut_number(fabs(percent)).text, percent > 0 ? "longer" : "shorter");
    if (percent != 0 && field != NULL && field->scope == LUT_SCOPE_PANEL && converter->to != converter->lead)
        g_string_append(text, "; one frame rate serves all waveforms");
    if (field == NULL && find_rates(converter->from).assumed)
        g_string_append(text, "; the assumed rate is now part of the table, and no longer marked");
    lut_convert_note(converter, "timing", "%s", text->str);
}
