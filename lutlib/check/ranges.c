/* Rules about temperature ranges. They compare what each waveform states with what the chip would pick. */
#include "check/rules.h"

#include "base/text.h"

static bool is_empty(LutRange range)
{
    return range.low >= range.high;
}

static LutRange intersect(LutRange a, LutRange b)
{
    return (LutRange){MAX(a.low, b.low), MIN(a.high, b.high)};
}

/* An empty range is left out. */
static void append_range(GString *list, LutRange range)
{
    if (is_empty(range))
        return;
    g_autofree char *text = lut_range_describe(range);
    lut_list_append(list, "%s", text);
}

static bool is_fallback(const LutChip *chip, uint32_t slot)
{
    return chip->otp.has_fallback && slot == 0;
}

static void check_gaps(GPtrArray *findings, const LutProject *project, const GArray *bands, uint32_t mode)
{
    g_autoptr(GString) gaps = g_string_new(NULL);
    for (uint32_t i = 0; i < bands->len; i++) {
        const LutBand *band = &g_array_index(bands, LutBand, i);
        if (band->slot < 0)
            append_range(gaps, intersect(band->range, project->panel.operating));
    }
    if (gaps->len == 0)
        return;
    if (project->chip->otp.modes > 1)
        g_string_append_printf(gaps, " in display mode %u", mode);
    g_autofree char *operating = lut_range_describe(project->panel.operating);
    lut_findings_add(findings, LUT_RULE_RANGE_GAP, LUT_SEVERITY_ERROR, NULL,
                     "no waveform covers %s, although the panel operates from %s. Widen a range, add a waveform, or "
                     "narrow the panel's operating temperatures.",
                     gaps->str, operating);
}

static const char *erased_block_remedy(const LutProject *project, uint32_t slot)
{
    const LutWaveform *last = project->waveforms->pdata[lut_project_count_slotted(project) - 1];
    if (is_fallback(project->chip, slot))
        return "It is the fallback for temperatures that no range holds: put a waveform in it.";
    if (project->unterminated && slot > last->slot)
        return "End the list of boundaries: extend the last waveform's range to 127 °C.";
    return "Put a waveform in it, or number the slots from 0 without a hole.";
}

/* Any temperature counts, not only the operating ones: a sensor can read anything. */
static void check_erased_blocks(GPtrArray *findings, const LutProject *project, const GArray *bands)
{
    g_autoptr(GString) ranges = g_string_new(NULL);
    for (uint32_t slot = 0; slot < project->chip->otp.slots; slot++) {
        if (lut_project_at_slot(project, slot) != NULL)
            continue;
        g_string_truncate(ranges, 0);
        for (uint32_t i = 0; i < bands->len; i++)
            if (g_array_index(bands, LutBand, i).slot == (int32_t)slot)
                append_range(ranges, g_array_index(bands, LutBand, i).range);
        if (ranges->len > 0)
            lut_findings_add(findings, LUT_RULE_ERASED_BLOCK, LUT_SEVERITY_ERROR, NULL,
                             "slot %u has no waveform, yet the chip would pick it from %s and run its erased bytes. %s",
                             slot, ranges->str, erased_block_remedy(project, slot));
    }
}

/* Lists the parts of a waveform's range for which the chip picks another. False if it never picks this one. */
static bool find_lost_ranges(const LutWaveform *waveform, const GArray *bands, GString *lost)
{
    bool picked = false;
    for (uint32_t i = 0; i < bands->len; i++) {
        const LutBand *band = &g_array_index(bands, LutBand, i);
        const LutRange overlap = intersect(band->range, waveform->range);
        picked |= band->slot == (int32_t)waveform->slot;
        if (band->slot < 0 || band->slot == (int32_t)waveform->slot || is_empty(overlap))
            continue;
        const LutWaveform *winner = lut_project_at_slot(waveform->project, (uint32_t)band->slot);
        if (winner == NULL)
            continue;
        g_autofree char *name = lut_text_printable(winner->name);
        g_autofree char *range = lut_range_describe(overlap);
        lut_list_append(lost, "\"%s\" from %s", name, range);
    }
    return picked;
}

static void check_shadowed(GPtrArray *findings, const LutWaveform *waveform, const GArray *bands)
{
    const LutChip *chip = waveform->chip;
    g_autoptr(GString) lost = g_string_new(NULL);
    if (!find_lost_ranges(waveform, bands, lost)) {
        lut_findings_add(findings, LUT_RULE_SHADOWED_RANGE, LUT_SEVERITY_WARNING, waveform,
                         "the chip never picks it%s%s. Give it temperatures of its own, or remove it.",
                         lost->len > 0 ? ", but " : "", lost->str);
        return;
    }
    if (lost->len == 0 || is_fallback(chip, waveform->slot))
        return;
    const LutRange all = lut_range_all(chip);
    if (waveform->range.low <= all.low && waveform->range.high >= all.high)
        lut_findings_add(findings, LUT_RULE_SHADOWED_RANGE, LUT_SEVERITY_NOTE, waveform,
                         "it serves all temperatures, except that the chip picks %s.", lost->str);
    else
        lut_findings_add(findings, LUT_RULE_SHADOWED_RANGE, LUT_SEVERITY_WARNING, waveform,
                         "inside its range the chip picks %s. Narrow one of the ranges so that they only meet.",
                         lost->str);
}

/* Only a list of boundaries and a fallback slot can do this. For the fallback it is the slot's purpose. */
static void check_stretched(GPtrArray *findings, const LutWaveform *waveform, const GArray *bands)
{
    g_autoptr(GString) extra = g_string_new(NULL);
    for (uint32_t i = 0; i < bands->len; i++) {
        const LutBand *band = &g_array_index(bands, LutBand, i);
        if (band->slot != (int32_t)waveform->slot)
            continue;
        const LutRange picked = intersect(band->range, waveform->project->panel.operating);
        append_range(extra, (LutRange){picked.low, MIN(picked.high, waveform->range.low)});
        append_range(extra, (LutRange){MAX(picked.low, waveform->range.high), picked.high});
    }
    if (extra->len == 0)
        return;
    const bool fallback = is_fallback(waveform->chip, waveform->slot);
    g_autofree char *stated = lut_range_describe(waveform->range);
    lut_findings_add(findings, LUT_RULE_RANGE_STRETCHED, fallback ? LUT_SEVERITY_NOTE : LUT_SEVERITY_WARNING, waveform,
                     "its range is %s, but the chip also picks it from %s, since %s. Widen its range, add a waveform, "
                     "or narrow the panel's operating temperatures.",
                     stated, extra->str, fallback ? "it is the fallback" : "a list of boundaries has no gaps");
}

static void report_inverted(GPtrArray *findings, const LutWaveform *waveform, const char *what, LutRange range)
{
    g_autofree char *text = lut_range_describe(range);
    lut_findings_add(findings, LUT_RULE_INVERTED_RANGE, LUT_SEVERITY_ERROR, waveform,
                     "%s, %s, holds no temperature. Put the low end below the high end.", what, text);
}

static bool has_mode(const LutProject *project, uint32_t mode)
{
    for (uint32_t i = 0; i < lut_project_count_slotted(project); i++)
        if (lut_project_get_waveform(project, i)->mode == mode)
            return true;
    return false;
}

static void check_mode(GPtrArray *findings, const LutProject *project, uint32_t mode)
{
    g_autoptr(GArray) bands = lut_project_bands(project, mode);
    check_gaps(findings, project, bands, mode);
    check_erased_blocks(findings, project, bands);
    for (uint32_t i = 0; i < lut_project_count_slotted(project); i++) {
        const LutWaveform *waveform = project->waveforms->pdata[i];
        if (waveform->mode != mode)
            continue;
        /* Equal ends are how a chip stores an unused range: such a waveform is only never picked. */
        if (waveform->range.low > waveform->range.high) {
            report_inverted(findings, waveform, "its range", waveform->range);
            continue;
        }
        check_shadowed(findings, waveform, bands);
        check_stretched(findings, waveform, bands);
    }
}

void lut_check_ranges(GPtrArray *findings, const LutProject *project)
{
    if (is_empty(project->panel.operating))
        report_inverted(findings, NULL, "panel: the operating range", project->panel.operating);
    if (lut_project_is_for_firmware(project))
        return;
    if (has_mode(project, 1))
        check_mode(findings, project, 1);
    else
        lut_findings_add(findings, LUT_RULE_NO_MODE_1, LUT_SEVERITY_NOTE, NULL,
                         "every waveform is for display mode 2, so a module burned with these alone would not refresh "
                         "in mode 1. Add a full refresh for mode 1 before a burn.");
    if (has_mode(project, 2))
        check_mode(findings, project, 2);
}
