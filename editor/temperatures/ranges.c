#include "temperatures/ranges.h"

#include "design/ladder.h"
#include "model/edit.h"
#include "temperatures/axis.h"

#include <math.h>

void ed_waveforms_commit(EdDocument *document, LutProject *draft, const LutWaveform *selected, const char *label)
{
    const LutWaveform *overlay = ed_document_get_overlay(document);
    const LutWaveform *moved = overlay != NULL ? lut_project_find(draft, overlay->name, NULL) : NULL;
    const int32_t slot = moved != NULL && strcmp(moved->name, overlay->name) == 0 ? (int32_t)moved->slot : -1;
    ed_document_commit(document, draft, selected, label);
    if (overlay != NULL)
        ed_document_set_overlay(document, slot);
}

static void arrange_and_commit(EdDocument *document, LutProject *draft, const LutWaveform *selected, const char *label)
{
    lut_project_arrange(draft);
    ed_waveforms_commit(document, draft, selected, label);
}

static int32_t degrees_below(int32_t temperature)
{
    return (int32_t)ceil((double)temperature / LUT_DEGREE) - 1;
}

static int32_t degrees_above(int32_t temperature)
{
    return (int32_t)floor((double)temperature / LUT_DEGREE) + 1;
}

/* The range, with each open end brought in to the operating temperatures, or to a little past its other end. */
static LutRange useful_part(const LutWaveform *waveform)
{
    enum {
        BEYOND = 20 * LUT_DEGREE
    };
    const LutRange operating = waveform->project->panel.operating, range = waveform->range;
    LutRange part = range;
    if (ed_temperature_is_open(range.low))
        part.low = MAX(range.low, MIN(operating.low, range.high - BEYOND));
    if (ed_temperature_is_open(range.high))
        part.high = MIN(range.high, MAX(operating.high, range.low + BEYOND));
    return part;
}

static int32_t useful_width(const LutWaveform *waveform)
{
    const LutRange part = useful_part(waveform);
    return part.high - part.low;
}

/* The source if it has degrees to spare, else the widest of its display mode; NULL if none has. */
static LutWaveform *find_donor(LutWaveform *source)
{
    if (useful_width(source) >= 2 * LUT_DEGREE)
        return source;
    LutWaveform *widest = source;
    for (uint32_t i = 0; i < lut_project_count_slotted(source->project); i++) {
        LutWaveform *other = lut_project_get_waveform(source->project, i);
        if (other->mode == source->mode && useful_width(other) > useful_width(widest))
            widest = other;
    }
    return useful_width(widest) >= 2 * LUT_DEGREE ? widest : NULL;
}

static LutRange make_room(LutWaveform *source)
{
    if (lut_waveform_is_for_firmware(source))
        return source->range;
    g_autoptr(GArray) gaps = lut_project_uncovered(source->project, source->mode);
    for (guint i = 0; i < gaps->len; i++)
        if (g_array_index(gaps, LutRange, i).high - g_array_index(gaps, LutRange, i).low >= LUT_DEGREE)
            return g_array_index(gaps, LutRange, i);
    LutWaveform *donor = find_donor(source);
    if (donor == NULL)
        return source->range;
    const LutRange part = useful_part(donor);
    const LutRange hotter = {(int32_t)lround((part.low + part.high) / (2.0 * LUT_DEGREE)) * LUT_DEGREE,
                             donor->range.high};
    donor->range.high = hotter.low;
    return hotter;
}

/* Without a source it is the project's first waveform. NULL, after a notice, if no slot is free. */
static LutWaveform *add_beside(EdDocument *document, LutProject *draft, LutWaveform *source)
{
    g_autoptr(GError) error = NULL;
    const LutRange range = source != NULL ? make_room(source) : lut_range_all(draft->chip);
    LutWaveform *added = source != NULL ? lut_project_add_copy(draft, source, &error)
                                        : lut_project_add_waveform(draft, "", LUT_ANY_SLOT, &error);
    if (added == NULL) {
        ed_document_notice(document, "No room: %s", error->message);
        return NULL;
    }
    added->range = range;
    return added;
}

static void take_name(LutWaveform *waveform, char *name)
{
    g_free(waveform->name);
    waveform->name = name;
}

bool ed_waveforms_add(EdDocument *document)
{
    LutWaveform *selected = NULL;
    g_autoptr(LutProject) draft = ed_document_draft(document, &selected);
    g_autofree char *name = lut_project_unique_name(draft, "waveform");
    LutWaveform *added = add_beside(document, draft, selected);
    if (added == NULL)
        return false;
    take_name(added, g_steal_pointer(&name));
    for (uint32_t group = 0; group < lut_chip_count_groups(added->chip); group++)
        lut_waveform_clear_group(added, LUT_ALL_ROWS, group);
    lut_waveform_insert_group(added, LUT_ALL_ROWS, 0, NULL);
    arrange_and_commit(document, g_steal_pointer(&draft), added, "Add waveform");
    return true;
}

bool ed_waveforms_duplicate(EdDocument *document, uint32_t slot)
{
    g_autoptr(LutProject) draft = ed_document_draft(document, NULL);
    LutWaveform *source = lut_project_at_slot(draft, slot);
    const LutWaveform *added = source != NULL ? add_beside(document, draft, source) : NULL;
    if (added == NULL)
        return false;
    arrange_and_commit(document, g_steal_pointer(&draft), added, "Duplicate waveform");
    return true;
}

bool ed_waveforms_rename(EdDocument *document, uint32_t slot, const char *name)
{
    g_autoptr(LutProject) draft = ed_document_draft(document, NULL);
    LutWaveform *waveform = lut_project_at_slot(draft, slot);
    g_autofree char *wanted = g_strstrip(g_utf8_make_valid(name, -1));
    if (waveform == NULL || strcmp(wanted, lut_waveform_get_name(waveform)) == 0)
        return waveform != NULL;
    if (*wanted == '\0') {
        ed_document_notice(document, "A waveform needs a name.");
        return false;
    }
    g_autofree char *unique = lut_project_unique_name(draft, wanted);
    if (strcmp(unique, wanted) != 0) {
        ed_document_notice(document, "Another waveform is already named \"%s\".", wanted);
        return false;
    }
    take_name(waveform, g_steal_pointer(&wanted));
    ed_document_commit(document, g_steal_pointer(&draft), NULL, "Rename waveform");
    return true;
}

void ed_waveforms_delete(EdDocument *document, uint32_t slot)
{
    LutWaveform *selected = NULL;
    g_autoptr(LutProject) draft = ed_document_draft(document, &selected);
    LutWaveform *doomed = lut_project_at_slot(draft, slot);
    if (doomed == NULL)
        return;
    if (selected == doomed)
        selected = NULL;
    lut_project_remove_waveform(draft, doomed);
    arrange_and_commit(document, g_steal_pointer(&draft), selected, "Delete waveform");
}

void ed_waveforms_make_fallback(EdDocument *document, uint32_t slot)
{
    LutWaveform *selected = NULL;
    g_autoptr(LutProject) draft = ed_document_draft(document, &selected);
    LutWaveform *chosen = lut_project_at_slot(draft, slot), *former = lut_project_at_slot(draft, 0);
    if (chosen == NULL || lut_waveform_is_for_firmware(chosen) || !draft->chip->otp.has_fallback)
        return;
    if (former != NULL)
        former->slot = slot;
    chosen->slot = 0;
    lut_project_sort(draft);
    ed_waveforms_commit(document, g_steal_pointer(&draft), selected, "Change fallback");
}

int32_t ed_end_temperature(const LutProject *project, EdEnd end)
{
    const LutRange range = lut_project_at_slot(project, end.slot)->range;
    return end.is_high ? range.high : range.low;
}

static LutWaveform *find_neighbour(const LutProject *project, EdEnd end)
{
    const LutWaveform *owner = lut_project_at_slot(project, end.slot);
    const int32_t temperature = ed_end_temperature(project, end);
    for (uint32_t i = lut_project_count_slotted(project); i-- > 0;) {
        LutWaveform *other = lut_project_get_waveform(project, i);
        if (other != owner && other->mode == owner->mode && other->range.low < other->range.high &&
            (end.is_high ? other->range.low : other->range.high) == temperature)
            return other;
    }
    return NULL;
}

const LutWaveform *ed_end_neighbour(const LutProject *project, EdEnd end)
{
    return find_neighbour(project, end);
}

static int64_t order_of(const LutWaveform *waveform)
{
    const int64_t temperatures = LUT_HOTTEST - LUT_COLDEST + 1;
    return (lut_waveform_get_mode(waveform) * temperatures + waveform->range.low) * LUT_MAX_SLOTS + waveform->slot;
}

EdEnd ed_end_step(const LutProject *project, EdEnd end, bool forward)
{
    if (end.is_high != forward)
        return (EdEnd){end.slot, forward};
    const int64_t from = order_of(lut_project_at_slot(project, end.slot));
    int64_t nearest = INT64_MAX;
    for (uint32_t i = 0; i < lut_project_count_slotted(project); i++) {
        const LutWaveform *other = lut_project_get_waveform(project, i);
        const int64_t distance = forward ? order_of(other) - from : from - order_of(other);
        if (distance > 0 && distance < nearest) {
            nearest = distance;
            end = (EdEnd){other->slot, !forward};
        }
    }
    return end;
}

char *ed_end_move(EdDocument *document, EdEnd end, int32_t degrees, bool alone, int32_t *reached)
{
    LutWaveform *selected = NULL;
    LutProject *draft = ed_document_draft(document, &selected);
    LutWaveform *owner = lut_project_at_slot(draft, end.slot), *neighbour = alone ? NULL : find_neighbour(draft, end);
    LutWaveform *colder = end.is_high ? owner : neighbour, *hotter = end.is_high ? neighbour : owner;
    const LutWaveform *squeezed = NULL;
    if (colder != NULL && degrees < degrees_above(colder->range.low)) {
        degrees = degrees_above(colder->range.low);
        squeezed = colder;
    } else if (hotter != NULL && degrees > degrees_below(hotter->range.high)) {
        degrees = degrees_below(hotter->range.high);
        squeezed = hotter;
    }
    const LutRange all = lut_range_all(draft->chip);
    *reached = (int32_t)CLAMP((int64_t)degrees * LUT_DEGREE, all.low, all.high);
    if (colder != NULL)
        colder->range.high = *reached;
    if (hotter != NULL)
        hotter->range.low = *reached;
    /* A list of boundaries whose last one goes to the top has an end again. */
    if (colder != NULL && *reached == all.high)
        draft->unterminated = false;
    char *reason = squeezed != NULL ? g_strdup_printf("\"%s\" must keep at least one degree", squeezed->name) : NULL;
    arrange_and_commit(document, draft, selected, "Move temperature boundary");
    return reason;
}
