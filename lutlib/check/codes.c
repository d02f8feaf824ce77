/* Rules about codes: those that are undocumented, assumed, or beyond a stated limit.
 *
 * Fields are judged once for each waveform and once for the panel: each of those is a subject. */
#include "check/rules.h"

#include "base/text.h"

#define ROUNDING 1e-6

typedef struct {
    const LutProject *project;
    const LutChip *chip;
    const LutWaveform *waveform; /* NULL for the panel */
    LutScope scope;
    const char *prefix; /* a waveform's findings are given its name instead */
} Subject;

static uint32_t get_code(const Subject *subject, const LutField *field)
{
    return subject->waveform != NULL ? lut_waveform_get_code(subject->waveform, field)
                                     : lut_panel_get_code(&subject->project->panel, field);
}

static bool is_assumed(const Subject *subject, const LutField *field)
{
    return subject->waveform != NULL ? lut_waveform_is_assumed(subject->waveform, field)
                                     : lut_panel_is_assumed(&subject->project->panel, field);
}

/* NULL if the value is assumed or undocumented: a guess breaks no limit. */
static const LutChoice *known_value(const Subject *subject, const LutField *field)
{
    return is_assumed(subject, field) ? NULL : lut_scale_find_code(&field->scale, get_code(subject, field));
}

static void check_limit(GPtrArray *findings, const Subject *subject, const LutLimit *limit)
{
    const bool in_panel = limit->first->scope == LUT_SCOPE_PANEL && limit->second->scope == LUT_SCOPE_PANEL;
    if (in_panel != (subject->scope == LUT_SCOPE_PANEL))
        return;
    const LutChoice *first = known_value(subject, limit->first);
    const LutChoice *second = known_value(subject, limit->second);
    if (first == NULL || second == NULL)
        return;
    const double difference = first->value - second->value;
    if (difference >= limit->min - ROUNDING && difference <= limit->max + ROUNDING)
        return;
    g_autofree char *first_text = lut_scale_describe(&limit->first->scale, first->code);
    g_autofree char *second_text = lut_scale_describe(&limit->second->scale, second->code);
    lut_findings_add(
        findings, LUT_RULE_RAIL_LIMIT, limit->is_advice ? LUT_SEVERITY_WARNING : LUT_SEVERITY_ERROR, subject->waveform,
        "%s%s is %s and %s is %s, which breaks a limit of the %s: %s. Change one of them.", subject->prefix,
        limit->first->key, first_text, limit->second->key, second_text, subject->chip->name, limit->text)
        ->field = limit->first;
}

/* An import of a table never brings the panel's registers, and no waveform burn holds them: hence only a note. */
static void check_assumed(GPtrArray *findings, const Subject *subject)
{
    const LutChip *chip = subject->chip;
    g_autoptr(GString) list = g_string_new(NULL);
    const LutField *first = NULL;
    for (const LutField *field = chip->fields; field < chip->fields + chip->field_count; field++) {
        if (field->scope != subject->scope || !is_assumed(subject, field))
            continue;
        const uint32_t code = get_code(subject, field);
        g_autofree char *value = lut_scale_describe(&field->scale, code);
        lut_list_append(list, "%s (%s)", field->key,
                        lut_scale_find_code(&field->scale, code) != NULL ? value : "no safe default");
        if (first == NULL)
            first = field;
    }
    if (first == NULL)
        return;
    lut_findings_add(findings, LUT_RULE_RAILS_ASSUMED,
                     subject->scope == LUT_SCOPE_PANEL ? LUT_SEVERITY_NOTE : LUT_SEVERITY_WARNING, subject->waveform,
                     "%snever set, and so only assumed: %s. A header's loader and `try` do not send assumed values. "
                     "Set them from the panel's datasheet or its driver.",
                     subject->prefix, list->str)
        ->field = first;
}

/* The undocumented codes of one subject, and the place of the first. */
typedef struct {
    GString *list;
    const LutField *field;
    int32_t row, group, phase;
} Undocumented;

static void find_undocumented_fields(const Subject *subject, Undocumented *found)
{
    const LutChip *chip = subject->chip;
    for (const LutField *field = chip->fields; field < chip->fields + chip->field_count; field++) {
        if (field->scope != subject->scope || is_assumed(subject, field) || known_value(subject, field) != NULL)
            continue;
        if (found->list->len == 0)
            found->field = field;
        lut_list_append(found->list, "%s 0x%02X", field->key, get_code(subject, field));
    }
}

/* A cell of a phase or a group that never runs has no effect, whatever it holds. */
static bool is_undocumented_cell(const LutWaveform *waveform, const LutPlace *place, uint32_t code)
{
    const LutChip *chip = waveform->chip;
    if (place->cell == LUT_CELL_LEVEL)
        return !lut_chip_level(chip, place->row, code)->allowed &&
               lut_waveform_phase_frames(waveform, place->row, place->group, place->index) > 0;
    if (lut_scale_find_code(&chip->group_rates, code) != NULL)
        return false;
    for (uint32_t row = 0; row < chip->row_count; row++)
        if (lut_waveform_group_frames(waveform, row, place->group) > 0)
            return true;
    return false;
}

/* Names the first cell of this kind, which is levels or rates, and counts the rest. */
static void find_undocumented_cells(const LutWaveform *waveform, LutCell cell, Undocumented *found)
{
    uint32_t count = 0;
    LutPlace place = LUT_PLACE_START;
    while (lut_place_next(waveform->chip, &place)) {
        if (place.cell != cell)
            continue;
        const uint32_t code = lut_waveform_get_cell(waveform, cell, place.row, place.group, place.index);
        if (!is_undocumented_cell(waveform, &place, code) || count++ > 0)
            continue;
        if (found->list->len == 0) {
            found->group = (int32_t)place.group;
            found->row = cell == LUT_CELL_LEVEL ? (int32_t)place.row : -1;
            found->phase = cell == LUT_CELL_LEVEL ? (int32_t)place.index : -1;
        }
        g_autofree char *where = lut_cell_describe(waveform->chip, cell, place.row, place.group, place.index);
        lut_list_append(found->list, "%s code %u (%s)", lut_cell_names[cell], code, where);
    }
    if (count > 1)
        g_string_append_printf(found->list, " and %u more of its kind", count - 1);
}

static void check_undocumented(GPtrArray *findings, const Subject *subject)
{
    g_autoptr(GString) list = g_string_new(NULL);
    Undocumented found = {.list = list, .row = -1, .group = -1, .phase = -1};
    if (subject->waveform != NULL) {
        find_undocumented_cells(subject->waveform, LUT_CELL_LEVEL, &found);
        find_undocumented_cells(subject->waveform, LUT_CELL_RATE, &found);
    }
    find_undocumented_fields(subject, &found);
    if (list->len == 0)
        return;
    LutFinding *finding =
        lut_findings_add(findings, LUT_RULE_UNDOCUMENTED_CODE, LUT_SEVERITY_WARNING, subject->waveform,
                         "%sthe %s's datasheet does not provide for %s. Keep what the panel's vendor ships; otherwise "
                         "choose a documented value.",
                         subject->prefix, subject->chip->name, list->str);
    finding->field = found.field;
    finding->row = found.row;
    finding->group = found.group;
    finding->phase = found.phase;
}

static void check_subject(GPtrArray *findings, const Subject *subject)
{
    const LutChip *chip = subject->chip;
    for (uint32_t i = 0; i < chip->limit_count; i++)
        check_limit(findings, subject, &chip->limits[i]);
    check_undocumented(findings, subject);
    check_assumed(findings, subject);
}

void lut_check_panel_codes(GPtrArray *findings, const LutProject *project)
{
    check_subject(findings, &(Subject){project, project->chip, NULL, LUT_SCOPE_PANEL, "panel: "});
}

void lut_check_waveform_codes(GPtrArray *findings, const LutWaveform *waveform)
{
    check_subject(findings, &(Subject){waveform->project, waveform->chip, waveform, LUT_SCOPE_SETTING, ""});
}
