#include "report/waveform.h"

#include "base/text.h"
#include "check/check.h"
#include "cli.h"
#include "report/columns.h"
#include "report/plot.h"

static void print_range(const LutWaveform *waveform, const GArray *bands)
{
    g_autofree char *range = lut_range_describe(waveform->range);
    g_autoptr(GString) picked = g_string_new(NULL);
    for (guint i = 0; i < bands->len; i++) {
        const LutBand *band = &g_array_index(bands, LutBand, i);
        if (band->slot != (int32_t)waveform->slot)
            continue;
        g_autofree char *text = lut_range_describe(band->range);
        g_string_append_printf(picked, "%s%s", picked->len > 0 ? " and " : "", text);
    }
    const LutRange all = lut_range_all(waveform->chip);
    const bool covers_all = waveform->range.low <= all.low && waveform->range.high >= all.high;
    const char *stated = covers_all ? "all temperatures" : range;
    if (strcmp(picked->str, range) == 0)
        cli_print("  Range  %s", stated);
    else if (picked->len == 0)
        cli_print_wrapped("  Range  ", "%s, but the chip never picks it", stated);
    else
        cli_print_wrapped("  Range  ", "%s; the chip picks it from %s", stated, picked->str);
}

static void print_summary(const LutWaveform *waveform, const LutTiming *timing, const GArray *bands)
{
    const LutOtp *otp = &waveform->chip->otp;
    g_autofree char *title = g_strdup_printf("Waveform \"%s\"", lut_waveform_get_name(waveform));
    g_autofree char *mode = lut_waveform_count_modes(waveform) > 1
                                ? g_strdup_printf(", display mode %u", lut_waveform_get_mode(waveform))
                                : g_strdup("");
    g_autofree char *duration = lut_describe_seconds(timing->seconds);
    cli_print_styled(CLI_BOLD, title, "%s", "");
    if (lut_waveform_is_for_firmware(waveform))
        cli_print("  Slot   none: for firmware only%s", mode);
    else
        cli_print("  Slot   %u%s%s", waveform->slot, otp->has_fallback && waveform->slot == 0 ? ", the fallback" : "",
                  mode);
    if (waveform->chip != waveform->project->chip)
        cli_print("  Layout %s", waveform->chip->id);
    if (!lut_waveform_is_for_firmware(waveform))
        print_range(waveform, bands);
    cli_print("  Rows   %s", lut_rows_names[waveform->rows]);
    cli_print("  Time   %" G_GUINT64_FORMAT " frame%s, %s%s%s", timing->frames, cli_plural(timing->frames),
              timing->time_estimated ? "about " : "", duration,
              timing->time_estimated ? " (the frame time is an estimate)" : "");
    g_autofree char *other = waveform->other_layout != NULL ? lut_describe_other_layout(waveform) : NULL;
    if (other != NULL)
        cli_print_wrapped("  Warning: ", "%s [other-layout]", other);
}

static const char *level_name(const LutWaveform *waveform, uint32_t row, uint32_t group, uint32_t phase)
{
    return lut_chip_level(waveform->chip, row, lut_waveform_get_cell(waveform, LUT_CELL_LEVEL, row, group, phase))
        ->name;
}

/* A column of the phase table, there only if the chip has that kind of cell. */
static void append_if_present(GString *line, const LutChip *chip, LutCell cell, const char *text)
{
    if (chip->cells[cell].width > 0)
        g_string_append_printf(line, "\t%s", text);
}

static void append_group(GString *line, const LutWaveform *waveform, uint32_t row, uint32_t group, bool is_first)
{
    const LutChip *chip = waveform->chip;
    const LutNumber runs = lut_number(lut_waveform_get_cell(waveform, LUT_CELL_GROUP_RUNS, row, group, 0));
    bool estimated = false;
    const LutNumber hertz = lut_number_fixed(1 / lut_waveform_frame_seconds(waveform, group, &estimated), 0);
    g_autofree char *rate = g_strdup_printf("%s%s Hz", estimated ? "~" : "", hertz.text);
    g_string_append(line, is_first ? lut_number(group).text : "");
    append_if_present(line, chip, LUT_CELL_GROUP_RUNS, is_first ? runs.text : "");
    append_if_present(line, chip, LUT_CELL_RATE, is_first ? rate : "");
}

static bool has_gates_on(const LutWaveform *waveform, uint32_t row, uint32_t group, uint32_t phase)
{
    return lut_waveform_get_cell(waveform, LUT_CELL_GATES_ON, row, group, phase / 2) != 0;
}

static void append_phase(GString *line, const LutWaveform *waveform, uint32_t row, uint32_t group, uint32_t phase)
{
    const LutChip *chip = waveform->chip;
    if (lut_chip_count_phases(chip) > 1)
        g_string_append_printf(line, "\t%c", 'A' + (int)phase);
    if (has_gates_on(waveform, row, group, phase))
        g_string_append_c(line, '*');
    g_string_append_printf(line, "\t%u", lut_waveform_get_cell(waveform, LUT_CELL_FRAMES, row, group, phase));
    append_if_present(line, chip, LUT_CELL_PAIR_RUNS,
                      lut_number(lut_waveform_get_cell(waveform, LUT_CELL_PAIR_RUNS, row, group, phase / 2)).text);
    const bool per_row = chip->cells[LUT_CELL_FRAMES].per_row;
    for (uint32_t each = 0; each < lut_chip_count_rows(chip); each++)
        if (!per_row || each == row)
            g_string_append_printf(line, "\t%s", level_name(waveform, each, group, phase));
}

static CliColumns *new_phase_table(const LutChip *chip)
{
    const bool per_row = chip->cells[LUT_CELL_FRAMES].per_row;
    g_autoptr(GString) headings = g_string_new(per_row ? "Row\tGroup" : "Group");
    append_if_present(headings, chip, LUT_CELL_GROUP_RUNS, "Runs");
    append_if_present(headings, chip, LUT_CELL_RATE, "Rate");
    g_string_append(headings, lut_chip_count_phases(chip) > 1 ? "\tPhase\tFrames" : "\tFrames");
    append_if_present(headings, chip, LUT_CELL_PAIR_RUNS, "Pair runs");
    for (uint32_t row = 0; row < (per_row ? 1 : lut_chip_count_rows(chip)); row++)
        g_string_append_printf(headings, "\t%s", per_row ? "Level" : chip->rows[row].key);
    return cli_columns_new(headings->str);
}

/* Phases that do not run are left out, and a row or group is named on its first line only. Returns whether any
 * phase has all gates on. */
static bool add_phases(CliColumns *table, const LutWaveform *waveform, uint32_t row)
{
    const LutChip *chip = waveform->chip;
    const char *row_label = chip->rows[row].key;
    bool gates_on = false;
    for (uint32_t group = 0; group < lut_chip_count_groups(chip); group++) {
        bool is_first = true;
        for (uint32_t phase = 0; phase < lut_chip_count_phases(chip); phase++) {
            if (lut_waveform_phase_frames(waveform, row, group, phase) == 0)
                continue;
            g_autoptr(GString) line = g_string_new(NULL);
            if (chip->cells[LUT_CELL_FRAMES].per_row)
                g_string_printf(line, "%s\t", row_label);
            append_group(line, waveform, row, group, is_first);
            append_phase(line, waveform, row, group, phase);
            cli_columns_add(table, "%s", line->str);
            row_label = "";
            is_first = false;
            gates_on |= has_gates_on(waveform, row, group, phase);
        }
    }
    return gates_on;
}

static void print_phases(const LutWaveform *waveform)
{
    const LutChip *chip = waveform->chip;
    g_autoptr(CliColumns) table = new_phase_table(chip);
    bool gates_on = false;
    for (uint32_t row = 0; row < (chip->cells[LUT_CELL_FRAMES].per_row ? lut_chip_count_rows(chip) : 1); row++)
        gates_on |= add_phases(table, waveform, row);
    cli_columns_print(table);
    if (gates_on)
        cli_print("* with all gates on");
}

static void print_fields(const LutWaveform *waveform)
{
    const LutChip *chip = waveform->chip;
    g_autoptr(CliColumns) table = cli_columns_new("Field\tCode\tValue");
    for (uint32_t i = 0; i < chip->field_count; i++) {
        const LutField *field = &chip->fields[i];
        const uint32_t code = lut_waveform_get_code(waveform, field);
        const bool is_documented = lut_scale_find_code(&field->scale, code) != NULL;
        if (!is_documented && lut_waveform_is_assumed(waveform, field)) {
            cli_columns_add(table, "%s\t0x%02X\tnot set", field->label, code);
            continue;
        }
        const bool is_estimate = is_documented && field->scale.evidence != LUT_EVIDENCE_DATASHEET;
        g_autofree char *value = is_documented ? lut_scale_describe(&field->scale, code) : g_strdup("undocumented");
        g_autofree char *evidence =
            is_estimate ? g_strdup_printf(" (evidence: %s)", lut_evidence_names[field->scale.evidence]) : g_strdup("");
        cli_columns_add(table, "%s\t0x%02X\t%s%s%s", field->label, code, value,
                        lut_waveform_is_assumed(waveform, field) ? ", assumed" : "", evidence);
    }
    cli_columns_print(table);
}

void cli_waveform_print(const LutWaveform *waveform, const GArray *bands)
{
    const LutTiming timing = lut_waveform_timing(waveform);
    print_summary(waveform, &timing, bands);
    cli_print("%s", "");
    if (timing.frames > 0)
        cli_plot(waveform, &timing);
    else
        cli_print("No phase runs, so there is nothing to plot.");
    print_phases(waveform);
    print_fields(waveform);
}

static void add_rows(const LutWaveform *waveform, const LutTiming *timing, json_object *list)
{
    for (uint32_t row = 0; row < lut_waveform_count_rows(waveform); row++) {
        json_object *entry = lut_json_add_object(list, NULL);
        lut_json_add_string(entry, "name", lut_waveform_get_row_name(waveform, row));
        lut_json_add_string(entry, "key", waveform->chip->rows[row].key);
        json_object *frames = lut_json_add_array(entry, "frames_by_level");
        for (uint32_t level = 0; level < LUT_LEVELS; level++)
            lut_json_add_int(frames, NULL, (int64_t)timing->rows[row].frames_by_level[level]);
        lut_json_add_number(entry, "net_volt_seconds", timing->rows[row].net_volt_seconds);
    }
}

/* An undocumented code has null for its value. */
static void add_fields(const LutWaveform *waveform, json_object *object)
{
    for (uint32_t i = 0; i < waveform->chip->field_count; i++) {
        const LutField *field = &waveform->chip->fields[i];
        const uint32_t code = lut_waveform_get_code(waveform, field);
        const LutChoice *choice = lut_scale_find_code(&field->scale, code);
        json_object *entry = lut_json_inline(lut_json_add_object(object, field->key));
        lut_json_add_int(entry, "code", code);
        if (choice != NULL && choice->name == NULL)
            lut_json_add_number(entry, "value", choice->value);
        else
            lut_json_add_string(entry, "value", choice != NULL ? choice->name : NULL);
        lut_json_add_string(entry, "unit", field->scale.unit);
        lut_json_add_bool(entry, "assumed", lut_waveform_is_assumed(waveform, field));
    }
}

void cli_waveform_add_json(const LutWaveform *waveform, json_object *list)
{
    const LutTiming timing = lut_waveform_timing(waveform);
    json_object *entry = lut_json_add_object(list, NULL);
    lut_json_add_string(entry, "name", lut_waveform_get_name(waveform));
    lut_waveform_add_slot_json(waveform, entry);
    lut_json_add_string(entry, "layout", waveform->chip->id);
    lut_json_add_string(entry, "other_layout", waveform->other_layout);
    lut_json_add_int(entry, "mode", lut_waveform_get_mode(waveform));
    json_object *range = lut_json_add_array(entry, "range");
    lut_json_add_number(range, NULL, (double)waveform->range.low / LUT_DEGREE);
    lut_json_add_number(range, NULL, (double)waveform->range.high / LUT_DEGREE);
    lut_json_add_int(entry, "frames", (int64_t)timing.frames);
    lut_json_add_number(entry, "duration_ms", timing.seconds * 1000);
    lut_json_add_bool(entry, "duration_estimated", timing.time_estimated);
    lut_json_add_bool(entry, "net_estimated", timing.drive_estimated);
    add_rows(waveform, &timing, lut_json_add_array(entry, "rows"));
    add_fields(waveform, lut_json_add_object(entry, "fields"));
}
