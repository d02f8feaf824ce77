/* Two waveforms of one chip, and what their differences do. */
#include "design/diff_parts.h"

#include "model/timing.h"

#include <math.h>

static void compare_ranges(LutDiffAt at, const LutWaveform *before, const LutWaveform *after, LutHolds holds)
{
    if (holds == LUT_HOLDS_IMAGE && after->chip->otp.selection == LUT_SELECT_FIRST_BOUNDARY)
        lut_diff_number(at, "range", "upper end of the range", (double)before->range.high / LUT_DEGREE,
                        (double)after->range.high / LUT_DEGREE, "°C");
    else
        lut_diff_range(at, "range", "range", before->range, after->range);
}

static void compare_headings(LutDiffAt at, const LutWaveform *before, const LutWaveform *after)
{
    lut_diff_text(at, "name", "name", before->name, after->name);
    lut_diff_slots(at, before, after);
    lut_diff_text(at, "other_layout", "other layout", before->other_layout, after->other_layout);
    lut_diff_number(at, "mode", "display mode", before->mode, after->mode, "");
    lut_diff_text(at, "rows", "rows", lut_rows_names[before->rows], lut_rows_names[after->rows]);
}

static void compare_fields(LutDiffAt at, const LutWaveform *before, const LutWaveform *after, bool with_marks)
{
    const LutChip *chip = after->chip;
    for (const LutField *field = chip->fields; field < chip->fields + chip->field_count; field++) {
        if (field->scope != LUT_SCOPE_SETTING)
            continue;
        lut_diff_code(
            at, field->key, field->label, &field->scale,
            (LutDiffCode){lut_waveform_get_code(before, field), with_marks && lut_waveform_is_assumed(before, field)},
            (LutDiffCode){lut_waveform_get_code(after, field), with_marks && lut_waveform_is_assumed(after, field)});
    }
}

static char *describe_level(const LutChip *chip, uint32_t row, uint32_t level, uint32_t other)
{
    const char *name = lut_chip_level(chip, row, level)->name;
    const bool is_shared = strcmp(name, lut_chip_level(chip, row, other)->name) == 0;
    return is_shared ? g_strdup_printf("%s (code %u)", name, level) : g_strdup(name);
}

static void add_cell(LutDiffAt at, const LutChip *chip, LutPlace cell, uint32_t before, uint32_t after)
{
    const bool is_pair = cell.cell == LUT_CELL_PAIR_RUNS || cell.cell == LUT_CELL_GATES_ON;
    at.place.row = chip->cells[cell.cell].per_row ? (int32_t)cell.row : -1;
    at.place.group = (int32_t)cell.group;
    if (cell.cell != LUT_CELL_GROUP_RUNS && cell.cell != LUT_CELL_RATE)
        at.place.phase = (int32_t)(is_pair ? 2 * cell.index : cell.index);
    g_autofree char *where = lut_cell_describe(chip, cell.cell, cell.row, cell.group, cell.index);
    g_autofree char *named = g_strdup_printf("%s, %s", where, lut_cell_names[cell.cell]);

    if (cell.cell == LUT_CELL_LEVEL) {
        g_autofree char *from = describe_level(chip, cell.row, before, after);
        g_autofree char *to = describe_level(chip, cell.row, after, before);
        lut_diff_text(at, "level", where, from, to);
    } else if (cell.cell == LUT_CELL_FRAMES) {
        lut_diff_number(at, "frames", where, before, after, "frames");
    } else if (cell.cell == LUT_CELL_RATE) {
        lut_diff_code(at, "rate", named, &chip->group_rates, (LutDiffCode){.code = before},
                      (LutDiffCode){.code = after});
    } else if (cell.cell == LUT_CELL_GATES_ON) {
        lut_diff_text(at, "gates_on", named, before ? "yes" : "no", after ? "yes" : "no");
    } else {
        lut_diff_number(at, is_pair ? "pair_runs" : "runs", where, before, after, "runs");
    }
}

/* Group by group, which is the order in which they run. */
static void compare_cells(LutDiffAt at, const LutWaveform *before, const LutWaveform *after)
{
    const LutChip *chip = after->chip;
    for (uint32_t group = 0; group < chip->group_count; group++) {
        for (LutPlace cell = LUT_PLACE_START; lut_place_next(chip, &cell);) {
            if (cell.group != group || (chip->cells[cell.cell].per_group && cell.index > 0))
                continue;
            const uint32_t from = lut_waveform_get_cell(before, cell.cell, cell.row, group, cell.index);
            const uint32_t to = lut_waveform_get_cell(after, cell.cell, cell.row, group, cell.index);
            if (from != to)
                add_cell(at, chip, cell, from, to);
        }
    }
}

static void compare_reserved(LutDiffAt at, const LutWaveform *before, const LutWaveform *after)
{
    const LutChip *chip = after->chip;
    for (uint32_t i = 0; i < chip->setting_size; i++) {
        const uint8_t from = before->setting[i] & chip->reserved[i], to = after->setting[i] & chip->reserved[i];
        if (from == to)
            continue;
        g_autofree char *where = g_strdup_printf("reserved bits of byte %u", i);
        at.place.byte = (int32_t)i;
        lut_diff_byte(at, "reserved", where, from, to);
    }
}

static void compare_extra_tables(LutDiffAt at, const LutWaveform *before, const LutWaveform *after, LutHolds holds)
{
    const LutChip *chip = after->chip;
    for (const LutRegister *reg = chip->registers; reg < chip->registers + chip->register_count; reg++) {
        if (!reg->is_extra || (reg->offset >= chip->setting_size && holds != LUT_HOLDS_PROJECT))
            continue;
        for (uint32_t i = 0; i < reg->length; i++) {
            const uint8_t from = before->setting[reg->offset + i], to = after->setting[reg->offset + i];
            g_autofree char *where = from != to ? g_strdup_printf("table for %02Xh, byte %u", reg->command, i) : NULL;
            if (from != to)
                lut_diff_byte(at, "extra_tables", where, from, to);
        }
    }
}

void lut_diff_waveforms(LutDiff *diff, const LutWaveform *before, const LutWaveform *after, LutHolds holds)
{
    const LutDiffAt at = lut_diff_at(diff->differences, after);
    if (holds == LUT_HOLDS_PROJECT)
        compare_headings(at, before, after);
    if (holds >= LUT_HOLDS_IMAGE)
        compare_ranges(at, before, after, holds);
    compare_fields(at, before, after, holds == LUT_HOLDS_PROJECT);
    if (memcmp(before->setting, after->setting, LUT_MAX_SETTING) == 0)
        return;
    compare_cells(at, before, after);
    compare_reserved(at, before, after);
    compare_extra_tables(at, before, after, holds);
}

static double to_thousandths(double value)
{
    return round(value * 1000) / 1000;
}

void lut_diff_effects(LutDiff *diff, const LutWaveform *before, const LutWaveform *after)
{
    LutDiffAt at = lut_diff_at(diff->effects, after);
    const LutTiming from = lut_waveform_timing(before), to = lut_waveform_timing(after);
    lut_diff_number(at, "frames", "length", (double)from.frames, (double)to.frames, "frames");
    lut_diff_number(at, "duration", from.time_estimated || to.time_estimated ? "estimated duration" : "duration",
                    round(from.seconds * 1e4) / 10, round(to.seconds * 1e4) / 10, "ms");

    for (uint32_t row = 0; row < after->chip->row_count; row++) {
        const int32_t other =
            strcmp(after->chip->id, before->chip->id) == 0 ? (int32_t)row : lut_diff_find_row(after, row, before);
        if (other < 0)
            continue;
        g_autofree char *where = g_strdup_printf("row %s, %snet drive", lut_waveform_get_row_name(after, row),
                                                 from.drive_estimated || to.drive_estimated ? "estimated " : "");
        at.place.row = (int32_t)row;
        lut_diff_number(at, "net_drive", where, to_thousandths(from.rows[other].net_volt_seconds),
                        to_thousandths(to.rows[row].net_volt_seconds), "V·s");
    }
}
