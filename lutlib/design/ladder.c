#include "design/ladder.h"

#include "base/text.h"

enum {
    ROOM_TEMPERATURE = 25 * LUT_DEGREE
};

/* What becomes of a waveform that is not the source. */
typedef enum {
    KEPT,
    NARROWED,
    SPLIT, /* it reaches past both ends of the bands */
    REMOVED
} Fate;

void lut_ladder_report_free(LutLadderReport *report)
{
    if (report == NULL)
        return;
    g_ptr_array_unref(report->notes);
    g_clear_pointer(&report->uncovered, g_array_unref);
    g_free(report);
}

/* Fills in factor_count + 1 edges. */
static bool find_edges(const LutChip *chip, const LutLadder *ladder, int32_t *edges, GError **error)
{
    const uint32_t bands = ladder->factor_count;
    if (bands == 0)
        return lut_fail(error, LUT_ERROR_INVALID, "a ladder needs at least one factor");
    if (ladder->boundary_count != bands + 1 && ladder->boundary_count != bands - 1)
        return lut_fail(error, LUT_ERROR_INVALID,
                        "the factors and boundaries do not match: for %u band%s give %u boundaries, or only the inner "
                        "%u, not %u",
                        bands, bands == 1 ? "" : "s", bands + 1, bands - 1, ladder->boundary_count);
    if (bands > chip->otp.slots)
        return lut_fail(error, LUT_ERROR_RANGE, "%u bands are too many: the %s has %u slots", bands, chip->name,
                        chip->otp.slots);
    edges[0] = lut_range_all(chip).low;
    edges[bands] = lut_range_all(chip).high;
    int32_t *given = ladder->boundary_count > bands ? edges : edges + 1;
    for (uint32_t i = 0; i < ladder->boundary_count; i++)
        if (!lut_temperature_from_celsius(chip, ladder->boundaries[i], &given[i], error))
            return false;
    for (uint32_t i = 0; i < bands; i++) {
        if (edges[i] < edges[i + 1])
            continue;
        g_autofree char *range = lut_range_describe((LutRange){edges[i], edges[i + 1]});
        return lut_fail(error, LUT_ERROR_RANGE, "the band from %s holds no temperature; the boundaries must rise",
                        range);
    }
    return true;
}

static bool check_mode(const LutWaveform *source, GError **error)
{
    return source->mode <= source->chip->otp.modes ||
           lut_fail(error, LUT_ERROR_RANGE, "bands take slots, and those of the %s have no display mode 2",
                    source->chip->name);
}

static bool is_fallback(const LutWaveform *waveform)
{
    return waveform->chip->otp.has_fallback && waveform->slot == 0;
}

static Fate fate_of(const LutWaveform *other, uint32_t mode, LutRange span)
{
    const bool colder = other->range.low<span.low, hotter = other->range.high> span.high;
    if (other->mode != mode || other->range.high <= span.low || other->range.low >= span.high)
        return KEPT;
    if (colder && hotter)
        return is_fallback(other) ? KEPT : SPLIT;
    return colder || hotter ? NARROWED : REMOVED;
}

static bool check_room(const LutWaveform *source, LutRange span, uint32_t bands, GError **error)
{
    static const uint32_t slots[] = {[KEPT] = 1, [NARROWED] = 1, [SPLIT] = 2, [REMOVED] = 0};
    const LutChip *chip = source->chip;
    uint32_t taken = 0;
    for (uint32_t i = 0; i < lut_project_count_slotted(source->project); i++) {
        const LutWaveform *other = lut_project_get_waveform(source->project, i);
        taken += other == source ? 0 : slots[fate_of(other, source->mode, span)];
    }
    return taken + bands <= chip->otp.slots ||
           lut_fail(error, LUT_ERROR_RANGE,
                    "%u bands are too many: the %s has %u slots, and the other waveforms take %u", bands, chip->name,
                    chip->otp.slots, taken);
}

/* Each band as it will be, but for its name and slot. */
static bool scale_bands(const LutWaveform *source, const LutLadder *ladder, const int32_t *edges, LutWaveform *bands,
                        LutLadderReport *report, GError **error)
{
    for (uint32_t i = 0; i < ladder->factor_count; i++) {
        bands[i] = *source;
        bands[i].slot = 0; /* so that its copy takes one, even if the source has none */
        bands[i].range = (LutRange){edges[i], edges[i + 1]};
        if (lut_scale_waveform(&bands[i], ladder->factors[i], &report->bands[i].scale, error))
            continue;
        g_autofree char *range = lut_range_describe(bands[i].range);
        g_prefix_error(error, "the band from %s: ", range);
        return false;
    }
    return true;
}

static void narrow(LutWaveform *other, LutRange span, GPtrArray *notes)
{
    if (other->range.low < span.low)
        other->range.high = span.low;
    else
        other->range.low = span.high;
    g_autofree char *range = lut_range_describe(other->range);
    g_ptr_array_add(notes,
                    g_strdup_printf("\"%s\" now serves only %s, which the bands leave to it", other->name, range));
}

static void make_way(LutProject *project, uint32_t mode, LutRange span, GPtrArray *notes)
{
    g_autoptr(GPtrArray) overlapping = g_ptr_array_new();
    for (uint32_t i = 0; i < lut_project_count_slotted(project);) {
        LutWaveform *other = lut_project_get_waveform(project, i);
        const Fate fate = fate_of(other, mode, span);
        g_autofree char *range = lut_range_describe(other->range);
        if (fate == REMOVED) {
            g_ptr_array_add(notes, g_strdup_printf("removed \"%s\" (%s): the bands take all of its temperatures",
                                                   other->name, range));
            lut_project_remove_waveform(project, other);
            continue;
        }
        if (fate != KEPT)
            g_ptr_array_add(overlapping, other);
        else if (other->mode == mode)
            g_ptr_array_add(notes, g_strdup_printf("kept \"%s\" (%s) for outside the bands", other->name, range));
        i++;
    }
    for (uint32_t i = 0; i < overlapping->len; i++) {
        LutWaveform *other = overlapping->pdata[i];
        LutWaveform *hotter = fate_of(other, mode, span) == SPLIT ? lut_project_add_copy(project, other, NULL) : NULL;
        narrow(other, span, notes);
        if (hotter != NULL) {
            hotter->range.low = span.low;
            narrow(hotter, span, notes);
        }
    }
}

static char *name_band(const char *stem, LutRange range, LutRange all)
{
    if (range.low == all.low && range.high < all.high)
        return g_strdup_printf("%s up to %s °C", stem, lut_number((double)range.high / LUT_DEGREE).text);
    if (range.low > all.low && range.high == all.high)
        return g_strdup_printf("%s above %s °C", stem, lut_number((double)range.low / LUT_DEGREE).text);
    g_autofree char *text = lut_range_describe(range);
    return g_strdup_printf("%s %s", stem, text);
}

static const LutWaveform *add_band(LutProject *project, const char *stem, LutWaveform band)
{
    g_autofree char *name = name_band(stem, band.range, lut_range_all(project->chip));
    band.name = name;
    return lut_project_add_copy(project, &band, NULL);
}

/* A free fallback slot serves for too cold and too hot alike, so it gets the band nearest to room temperature. */
static void add_bands(LutProject *project, const char *stem, const LutWaveform *bands, LutLadderReport *report)
{
    if (project->chip->otp.has_fallback && lut_project_at_slot(project, 0) == NULL) {
        uint32_t room = 0;
        while (room + 1 < report->band_count && bands[room].range.high < ROOM_TEMPERATURE)
            room++;
        report->bands[room].waveform = add_band(project, stem, bands[room]);
    }
    for (uint32_t i = 0; i < report->band_count; i++)
        if (report->bands[i].waveform == NULL)
            report->bands[i].waveform = add_band(project, stem, bands[i]);
    lut_project_arrange(project);
    project->unterminated = false;
}

/* Tells where the chip picks a band outside its range: a fallback slot and a list of boundaries both do. */
static void note_stretched(const LutProject *project, const LutWaveform *band, LutRange span, GPtrArray *notes)
{
    const LutRange all = lut_range_all(project->chip);
    const bool colder = span.low > all.low && lut_project_select_slot(project, span.low, band->mode) == (int)band->slot;
    const bool hotter =
        span.high < all.high && lut_project_select_slot(project, span.high + LUT_DEGREE, band->mode) == (int)band->slot;
    if (!colder && !hotter)
        return;
    const char *where = colder ? "below" : "above";
    g_ptr_array_add(notes, g_strdup_printf("%s the bands the %s picks \"%s\"%s", colder && hotter ? "outside" : where,
                                           project->chip->name, band->name,
                                           is_fallback(band) ? ", since slot 0 is the fallback" : ""));
}

GArray *lut_project_uncovered(const LutProject *project, uint32_t mode)
{
    GArray *uncovered = g_array_new(FALSE, FALSE, sizeof(LutRange));
    const LutRange operating = project->panel.operating;
    for (int32_t low = operating.low; low < operating.high;) {
        int32_t covered_to = low, next = operating.high;
        for (uint32_t i = 0; i < lut_project_count_slotted(project); i++) {
            const LutWaveform *waveform = lut_project_get_waveform(project, i);
            if (waveform->mode != mode || waveform->range.low >= waveform->range.high)
                continue;
            if (waveform->range.low <= low)
                covered_to = MAX(covered_to, waveform->range.high);
            else
                next = MIN(next, waveform->range.low);
        }
        const LutRange gap = {low, next};
        if (covered_to == low)
            g_array_append_val(uncovered, gap);
        low = covered_to == low ? next : covered_to;
    }
    return uncovered;
}

LutLadderReport *lut_project_ladder(LutProject *project, LutWaveform *source, const LutLadder *ladder, GError **error)
{
    int32_t edges[LUT_MAX_SLOTS + 1] = {0};
    if (!check_mode(source, error) || !find_edges(project->chip, ladder, edges, error))
        return NULL;
    const LutRange span = {edges[0], edges[ladder->factor_count]};
    g_autoptr(LutLadderReport) report = g_new0(LutLadderReport, 1);
    report->band_count = ladder->factor_count;
    report->notes = g_ptr_array_new_with_free_func(g_free);
    g_autofree LutWaveform *bands = g_new0(LutWaveform, report->band_count);
    if (!check_room(source, span, report->band_count, error) ||
        !scale_bands(source, ladder, edges, bands, report, error))
        return NULL;

    const uint32_t mode = source->mode;
    g_autofree char *stem = g_strdup(source->name);
    lut_project_remove_waveform(project, source);
    make_way(project, mode, span, report->notes);
    add_bands(project, stem, bands, report);
    for (uint32_t i = 0; i < report->band_count; i++)
        note_stretched(project, report->bands[i].waveform, span, report->notes);
    report->uncovered = lut_project_uncovered(project, mode);
    return g_steal_pointer(&report);
}
