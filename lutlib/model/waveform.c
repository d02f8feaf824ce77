/* A waveform's cells and rows. */
#include "model/timing.h"

#include "base/text.h"

const char *lut_waveform_get_name(const LutWaveform *waveform)
{
    return waveform->name;
}

const uint8_t *lut_waveform_get_lut(const LutWaveform *waveform, size_t *length)
{
    *length = waveform->chip->lut_size;
    return waveform->setting + waveform->chip->lut_offset;
}

const char *lut_waveform_get_row_name(const LutWaveform *waveform, uint32_t row)
{
    if (row >= lut_waveform_count_rows(waveform))
        return NULL;
    return waveform->chip->rows[row].names[waveform->rows];
}

static bool has_place(const LutChip *chip, LutCell cell, uint32_t row, uint32_t group, uint32_t index)
{
    return (uint32_t)cell < LUT_CELLS && row < chip->row_count && group < chip->group_count &&
           index < chip->cells[cell].count;
}

uint32_t lut_waveform_get_cell(const LutWaveform *waveform, LutCell cell, uint32_t row, uint32_t group, uint32_t index)
{
    const LutChip *chip = waveform->chip;
    if (!has_place(chip, cell, row, group, index))
        return 0;
    return lut_cell_get(chip, waveform->setting, (LutPlace){cell, row, group, index}) + lut_cell_min(chip, cell);
}

static char *explain_limit(const LutChip *chip, LutCell cell, uint32_t value)
{
    const uint32_t min = lut_cell_min(chip, cell), max = lut_cell_max(chip, cell);
    const bool is_runs = cell == LUT_CELL_PAIR_RUNS || cell == LUT_CELL_GROUP_RUNS;
    if (cell == LUT_CELL_FRAMES)
        return g_strdup_printf("%u frames; the %s holds at most %u. Split the phase%s.", value, chip->name, max,
                               chip->cells[LUT_CELL_GROUP_RUNS].width > 0 ? " or use a repeat" : "");
    if (is_runs && min == max)
        return g_strdup_printf("%u runs; the %s cannot repeat %s", value, chip->name,
                               cell == LUT_CELL_PAIR_RUNS ? "a pair of phases" : "a group");
    if (is_runs)
        return g_strdup_printf("%u runs; the %s holds %u to %u. %s", value, chip->name, min, max,
                               value < min ? "To skip phases, give them 0 frames." : "Use another group for the rest.");
    if (min == max)
        return g_strdup_printf("the %s has no \"%s\" for each group", chip->name, lut_cell_names[cell]);
    return g_strdup_printf("%s code %u; the %s has %u to %u", lut_cell_names[cell], value, chip->name, min, max);
}

bool lut_waveform_set_cell(LutWaveform *waveform, LutCell cell, uint32_t row, uint32_t group, uint32_t index,
                           uint32_t value, GError **error)
{
    const LutChip *chip = waveform->chip;
    if (!has_place(chip, cell, row, group, index))
        return lut_fail(error, LUT_ERROR_RANGE,
                        "waveform \"%s\": the %s has no such cell at row %u, group %u, index %u", waveform->name,
                        chip->label, row, group, index);
    const uint32_t min = lut_cell_min(chip, cell);
    if (value < min || value > lut_cell_max(chip, cell)) {
        g_autofree char *place = lut_cell_describe(chip, cell, row, group, index);
        g_autofree char *cause = explain_limit(chip, cell, value);
        return lut_fail(error, LUT_ERROR_RANGE, "waveform \"%s\", %s: %s", waveform->name, place, cause);
    }
    lut_cell_put(chip, waveform->setting, (LutPlace){cell, row, group, index}, value - min);
    return true;
}

void lut_waveform_set_bytes(LutWaveform *waveform, const uint8_t *bytes, size_t length)
{
    const LutChip *chip = waveform->chip;
    g_return_if_fail(length == chip->setting_size || length == chip->lut_size);
    const bool is_setting = length == chip->setting_size;
    const uint32_t start = is_setting ? 0 : chip->lut_offset;
    memcpy(waveform->setting + start, bytes, length);
    for (const LutField *field = chip->fields; field < chip->fields + chip->field_count; field++)
        if (field->bit / 8 >= start && field->bit / 8 < start + length)
            waveform->assumed &= ~(1U << field->index);
    waveform->rows = lut_waveform_guess_rows(waveform);
}

void lut_waveform_set_layout(LutWaveform *waveform, const LutChip *layout)
{
    if (layout == waveform->chip)
        return;
    waveform->chip = layout;
    waveform->mode = layout->mode != 0 ? layout->mode : waveform->mode;
    waveform->assumed &= (uint32_t)((UINT64_C(1) << layout->field_count) - 1);
    memset(waveform->setting + layout->setting_size, 0, LUT_MAX_SETTING - layout->setting_size);
    waveform->rows = lut_waveform_guess_rows(waveform);
}

static bool rows_differ(const LutWaveform *waveform, uint32_t first, uint32_t second)
{
    for (uint32_t group = 0; group < waveform->chip->group_count; group++)
        for (uint32_t phase = 0; phase < waveform->chip->phase_count; phase++)
            if (lut_waveform_phase_frames(waveform, first, group, phase) > 0 &&
                lut_waveform_get_cell(waveform, LUT_CELL_LEVEL, first, group, phase) !=
                    lut_waveform_get_cell(waveform, LUT_CELL_LEVEL, second, group, phase))
                return true;
    return false;
}

/* Four different rows that all drive, and no third rail. */
static bool looks_like_greys(const LutWaveform *waveform, const LutTiming *timing)
{
    const LutChip *chip = waveform->chip;
    for (uint32_t row = 0; row < chip->row_count; row++) {
        if (chip->rows[row].is_vcom)
            continue;
        if (timing->rows[row].frames_by_level[3] > 0 ||
            timing->rows[row].frames_by_level[0] == timing->rows[row].frames)
            return false;
        for (uint32_t other = 0; other < row; other++)
            if (!chip->rows[other].is_vcom && !rows_differ(waveform, row, other))
                return false;
    }
    return true;
}

/* The two rows that change a pixel push opposite ways, and harder than the two that keep it. */
static bool looks_like_transitions(const LutChip *chip, const LutTiming *timing)
{
    int64_t net[4] = {0};
    for (uint32_t row = 0; row < chip->row_count; row++) {
        const uint64_t *frames = timing->rows[row].frames_by_level;
        if (!chip->rows[row].is_vcom)
            net[chip->rows[row].pixel] = (int64_t)frames[1] - (int64_t)frames[2];
    }
    return (net[1] < 0) != (net[2] < 0) && MIN(ABS(net[1]), ABS(net[2])) > MAX(ABS(net[0]), ABS(net[3]));
}

LutRows lut_waveform_guess_rows(const LutWaveform *waveform)
{
    const bool *can = waveform->chip->meanings;
    if (!can[LUT_ROWS_COLOURS])
        return can[LUT_ROWS_TRANSITIONS] ? LUT_ROWS_TRANSITIONS : LUT_ROWS_GREYS;
    const LutTiming timing = lut_waveform_timing(waveform);
    if (can[LUT_ROWS_TRANSITIONS] && (waveform->mode == 2 || looks_like_transitions(waveform->chip, &timing)))
        return LUT_ROWS_TRANSITIONS;
    return can[LUT_ROWS_GREYS] && looks_like_greys(waveform, &timing) ? LUT_ROWS_GREYS : LUT_ROWS_COLOURS;
}
