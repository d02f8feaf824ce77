/* Slots, ranges and modes, such that the target picks the same waveform at each temperature. */
#include "base/text.h"
#include "design/convert_steps.h"

/* A waveform that the target is to have. An allotment is an array of them, in the order of their slots. */
typedef struct {
    const LutWaveform *source;
    LutRange range;
} Entry;

static Entry *entry_at(const GArray *allotment, uint32_t index)
{
    return &g_array_index(allotment, Entry, index);
}

static bool picks_by_boundary(const LutProject *project)
{
    return project->chip->otp.selection == LUT_SELECT_FIRST_BOUNDARY;
}

static void lose(LutConverter *converter, const LutWaveform *waveform, const char *topic, const char *instead,
                 const char *reason)
{
    converter->from = waveform;
    lut_convert_lose(converter, topic, instead, "%s", reason);
    converter->from = NULL;
}

/* Under its plain name, a chip that has a layout for each mode takes a waveform in the one that fits its rows. */
static const LutChip *choose_layout(const LutChip *chip, const LutWaveform *source)
{
    if (chip->mode == 0 || chip != chip->base)
        return chip;
    return lut_chip_layout_for_rows(lut_chip_layout_for_mode(chip, source->mode), source->rows);
}

/* The only mode that the target keeps, or 0 if it keeps both. */
static uint32_t choose_mode(LutConverter *converter)
{
    const LutProject *source = converter->source;
    const LutChip *chip = converter->target->chip;
    const bool is_bound = chip->mode != 0 && (chip != chip->base || chip->layout_count == 1);
    if (chip->otp.modes > 1 && !is_bound)
        return 0;
    const uint32_t preferred = is_bound ? chip->mode : 1;
    uint32_t mode = 3 - preferred;
    for (uint32_t i = 0; i < lut_project_count_slotted(source); i++)
        mode = lut_project_get_waveform(source, i)->mode == preferred ? preferred : mode;
    if (mode == 2 && !is_bound)
        lut_convert_note(converter, "mode", "the mark of display mode 2 is left out: the %s's slots have no modes",
                         chip->name);
    g_autofree char *reason =
        g_strdup_printf("it is for display mode %u while others are for mode %u, and the %s%s", 3 - mode, mode,
                        is_bound ? chip->label : chip->name, is_bound ? " is for one mode" : "'s slots have no modes");
    for (uint32_t i = 0; i < lut_project_count_slotted(source); i++)
        if (lut_project_get_waveform(source, i)->mode != mode)
            lose(converter, lut_project_get_waveform(source, i), "mode", "It is left out.", reason);
    return mode;
}

/* For a target on which the last match wins, or which picks just as the source does. */
static void allotment_ranges(const LutConverter *converter, uint32_t mode, GArray *allotment)
{
    const LutProject *source = converter->source;
    const LutRange all = lut_range_all(converter->target->chip);
    g_autoptr(GArray) bands = lut_project_bands(source, 1);
    for (uint32_t i = 0; i < lut_project_count_slotted(source); i++) {
        const LutWaveform *waveform = lut_project_get_waveform(source, i);
        Entry entry = {waveform, waveform->range};
        if (source->chip->otp.has_fallback && waveform->slot == 0 && !converter->target->chip->otp.has_fallback)
            entry.range = all;
        if (picks_by_boundary(source) && !picks_by_boundary(converter->target)) {
            entry.range = (LutRange){0};
            for (uint32_t band = 0; band < bands->len; band++)
                if (g_array_index(bands, LutBand, band).slot == (int32_t)waveform->slot)
                    entry.range = g_array_index(bands, LutBand, band).range;
        }
        if (entry.range.high == lut_range_all(source->chip).high)
            entry.range.high = all.high;
        entry.range.low = lut_chip_read_temperature(converter->target->chip, entry.range.low);
        entry.range.high = lut_chip_read_temperature(converter->target->chip, entry.range.high);
        if (mode == 0 || waveform->mode == mode)
            g_array_append_val(allotment, entry);
    }
}

static bool is_planned(const GArray *allotment, const LutWaveform *waveform)
{
    for (uint32_t i = 0; i < allotment->len; i++)
        if (entry_at(allotment, i)->source == waveform)
            return true;
    return false;
}

/* A list of boundaries has a slot for each band, so a waveform that is picked on both sides of another is there twice.
 */
static void allotment_boundaries(LutConverter *converter, uint32_t mode, GArray *allotment)
{
    const LutProject *source = converter->source;
    const LutChip *chip = converter->target->chip;
    g_autoptr(GArray) bands = lut_project_bands(source, mode);
    for (uint32_t i = 0; i < bands->len; i++) {
        const LutBand *band = &g_array_index(bands, LutBand, i);
        const Entry entry = {
            band->slot >= 0 ? lut_project_at_slot(source, (uint32_t)band->slot) : NULL,
            {lut_chip_read_temperature(chip, band->range.low), lut_chip_read_temperature(chip, band->range.high)}};
        if (entry.source == NULL || entry.range.low == entry.range.high)
            continue;
        if (allotment->len > 0 && entry_at(allotment, allotment->len - 1)->source == entry.source)
            entry_at(allotment, allotment->len - 1)->range.high = entry.range.high;
        else
            g_array_append_val(allotment, entry);
    }
    g_autofree char *reason = g_strdup_printf(
        "it is picked at no whole degree, and the %s has a slot only for what it picks", converter->target->chip->name);
    for (uint32_t i = 0; i < lut_project_count_slotted(source); i++) {
        const Entry entry = {lut_project_get_waveform(source, i), lut_range_all(converter->target->chip)};
        if (entry.source->mode != mode || is_planned(allotment, entry.source))
            continue;
        const bool is_only = allotment->len == 0;
        lose(converter, entry.source, "range", is_only ? "It serves all temperatures." : "It is left out.", reason);
        if (is_only)
            g_array_append_val(allotment, entry);
    }
}

/* How much an entry would be missed: by the operating temperatures that it holds, then by the others. */
static int64_t weigh(const Entry *entry, LutRange operating)
{
    const int64_t inside = MIN(entry->range.high, operating.high) - MAX(entry->range.low, operating.low);
    return MAX(inside, 0) * (LUT_HOTTEST - LUT_COLDEST + 1) + entry->range.high - entry->range.low;
}

/* Gives the temperatures of an entry that has gone to a neighbour, the colder if it can: its drive is the longer. */
static const Entry *hand_over(const GArray *allotment, Entry gone)
{
    for (uint32_t i = 0; i < 2 * allotment->len; i++) {
        Entry *entry = entry_at(allotment, i < allotment->len ? i : i - allotment->len);
        const bool touches =
            i < allotment->len ? entry->range.high == gone.range.low : entry->range.low == gone.range.high;
        if (!touches || entry->source->mode != gone.source->mode)
            continue;
        entry->range = (LutRange){MIN(entry->range.low, gone.range.low), MAX(entry->range.high, gone.range.high)};
        return entry;
    }
    return NULL;
}

static void thin_out(LutConverter *converter, GArray *allotment)
{
    const LutChip *chip = converter->target->chip;
    const uint32_t needed = allotment->len;
    while (allotment->len > chip->otp.slots) {
        uint32_t least = 0;
        for (uint32_t i = 1; i < allotment->len; i++)
            if (weigh(entry_at(allotment, i), converter->source->panel.operating) <
                weigh(entry_at(allotment, least), converter->source->panel.operating))
                least = i;
        const Entry gone = *entry_at(allotment, least);
        g_array_remove_index(allotment, least);
        const Entry *heir = hand_over(allotment, gone);
        g_autofree char *range = lut_range_describe(gone.range);
        g_autofree char *instead = heir != NULL
                                       ? g_strdup_printf("\"%s\" is left out, and \"%s\" takes over %s.",
                                                         gone.source->name, heir->source->name, range)
                                       : g_strdup_printf("\"%s\", for %s, is left out.", gone.source->name, range);
        lut_convert_lose(converter, "range", instead, "the waveforms need %u slots; the %s has %u", needed, chip->name,
                         chip->otp.slots);
    }
}

static bool can_keep_slots(const LutProject *target, const GArray *allotment)
{
    return !picks_by_boundary(target) &&
           entry_at(allotment, allotment->len - 1)->source->slot < target->chip->otp.slots &&
           (!target->chip->otp.has_fallback || entry_at(allotment, 0)->source->slot == 0);
}

static void report_place(LutConverter *converter, const LutWaveform *from, LutWaveform *to)
{
    /* The ends of the two chips' widest ranges differ by a fraction of a degree. */
    const bool same_high = from->range.high == to->range.high || (from->range.high == lut_range_all(from->chip).high &&
                                                                  to->range.high == lut_range_all(to->chip).high);
    converter->to = to;
    if (to->chip->mode != 0 && to->mode != from->mode)
        lut_convert_note(converter, "mode", "it is for display mode %u, which has the layout %s", to->mode,
                         to->chip->id);
    converter->to = NULL;
    if (from->slot == to->slot && from->range.low == to->range.low && same_high)
        return;
    g_autofree char *before = lut_range_describe(from->range);
    g_autofree char *after = lut_range_describe(to->range);
    converter->to = to;
    lut_convert_note(converter, "range", "slot %u, %s, becomes slot %u, %s", from->slot, before, to->slot, after);
    converter->to = NULL;
}

static void report_gaps(LutConverter *converter, uint32_t mode)
{
    g_autoptr(GArray) bands = lut_project_bands(converter->source, MAX(mode, 1));
    g_autoptr(GString) list = g_string_new(NULL);
    for (uint32_t i = 0; i < bands->len; i++) {
        const LutBand *band = &g_array_index(bands, LutBand, i);
        if (band->slot >= 0 || lut_project_select_slot(converter->target, band->range.high, 1) < 0)
            continue;
        g_autofree char *range = lut_range_describe(band->range);
        g_string_append_printf(list, "%s%s", list->len > 0 ? ", " : "", range);
    }
    if (list->len > 0)
        lut_convert_note(converter, "range", "no waveform was picked from %s; the %s picks one at every temperature",
                         list->str, converter->target->chip->name);
}

static void add_slotted(LutConverter *converter, const LutWaveform *sources[LUT_MAX_WAVEFORMS])
{
    LutProject *target = converter->target;
    const uint32_t mode = choose_mode(converter);
    g_autoptr(GArray) allotment = g_array_new(FALSE, FALSE, sizeof(Entry));
    if (picks_by_boundary(target) && !picks_by_boundary(converter->source))
        allotment_boundaries(converter, mode, allotment);
    else
        allotment_ranges(converter, mode, allotment);
    thin_out(converter, allotment);

    const bool keeps_slots = can_keep_slots(target, allotment);
    for (uint32_t i = 0; i < allotment->len; i++) {
        const Entry *entry = entry_at(allotment, i);
        g_autofree char *name = lut_project_unique_name(target, entry->source->name);
        const LutChip *layout = choose_layout(target->chip, entry->source);
        LutWaveform *waveform =
            lut_project_add_in_layout(target, layout, name, keeps_slots ? entry->source->slot : i, NULL);
        waveform->range = entry->range;
        if (layout->mode == 0 && mode == 0)
            waveform->mode = entry->source->mode;
        sources[waveform->slot] = entry->source;
        report_place(converter, entry->source, waveform);
    }
    report_gaps(converter, mode);
}

static LutWaveform *add_for_firmware(LutConverter *converter, const LutWaveform *source)
{
    const LutChip *layout = choose_layout(converter->target->chip, source);
    g_autofree char *name = lut_project_unique_name(converter->target, source->name);
    LutWaveform *waveform = converter->to = lut_project_add_for_firmware(converter->target, layout, name, NULL);
    if (layout->mode == 0 && lut_chip_has_mode_2(layout))
        waveform->mode = source->mode;
    if (waveform->mode != source->mode)
        lut_convert_note(converter, "mode", "it is for display mode %u, the only one of the %s", waveform->mode,
                         layout->label);
    converter->to = NULL;
    return waveform;
}

void lut_convert_slots(LutConverter *converter, const LutWaveform *sources[LUT_MAX_WAVEFORMS])
{
    const LutProject *source = converter->source;
    if (!lut_project_is_for_firmware(source))
        add_slotted(converter, sources);
    for (uint32_t i = lut_project_count_slotted(source); i < source->waveforms->len; i++) {
        const LutWaveform *waveform = lut_project_get_waveform(source, i);
        sources[add_for_firmware(converter, waveform)->slot] = waveform;
    }
}
