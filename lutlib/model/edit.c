#include "model/edit.h"

#include "base/text.h"
#include "model/timing.h"

enum {
    NEW_GROUP_FRAMES = 5
};

static uint32_t reach(const LutChip *chip, uint32_t row)
{
    return chip->cells[LUT_CELL_FRAMES].per_row ? row : LUT_ALL_ROWS;
}

/* Steps through the cells of a group that an edit of `row` takes in. Cells that all rows share go with all rows only.
 */
static bool next_in_group(const LutChip *chip, uint32_t row, uint32_t group, LutPlace *at)
{
    const uint32_t only = reach(chip, row);
    while (lut_place_next(chip, at))
        if (at->group == group && (only == LUT_ALL_ROWS || (chip->cells[at->cell].per_row && at->row == only)))
            return true;
    return false;
}

static uint32_t get(const LutWaveform *waveform, LutPlace at)
{
    return lut_waveform_get_cell(waveform, at.cell, at.row, at.group, at.index);
}

static void put(LutWaveform *waveform, LutPlace at, uint32_t value)
{
    lut_waveform_set_cell(waveform, at.cell, at.row, at.group, at.index, value, NULL);
}

static bool is_used(const LutWaveform *waveform, uint32_t row, uint32_t group)
{
    for (LutPlace at = LUT_PLACE_START; next_in_group(waveform->chip, row, group, &at);)
        if ((at.cell == LUT_CELL_LEVEL || at.cell == LUT_CELL_FRAMES) && get(waveform, at) != 0)
            return true;
    return false;
}

uint32_t lut_waveform_count_used_groups(const LutWaveform *waveform, uint32_t row)
{
    const uint32_t only = reach(waveform->chip, row);
    uint32_t count = 0;
    for (LutPlace at = LUT_PLACE_START; lut_place_next(waveform->chip, &at) && at.cell <= LUT_CELL_FRAMES;)
        if (at.group >= count && (only == LUT_ALL_ROWS || at.row == only) && get(waveform, at) != 0)
            count = at.group + 1;
    return count;
}

void lut_waveform_copy_group(LutWaveform *waveform, uint32_t row, uint32_t group, const LutWaveform *source,
                             uint32_t source_row, uint32_t source_group)
{
    for (LutPlace at = LUT_PLACE_START; next_in_group(waveform->chip, row, group, &at);) {
        const uint32_t from = reach(waveform->chip, source_row) == LUT_ALL_ROWS ? at.row : source_row;
        put(waveform, at, get(source, (LutPlace){at.cell, from, source_group, at.index}));
    }
}

void lut_waveform_clear_group(LutWaveform *waveform, uint32_t row, uint32_t group)
{
    for (LutPlace at = LUT_PLACE_START; next_in_group(waveform->chip, row, group, &at);)
        put(waveform, at, lut_cell_min(waveform->chip, at.cell));
}

void lut_waveform_mute_group(LutWaveform *waveform, uint32_t row, uint32_t group)
{
    for (LutPlace at = LUT_PLACE_START; next_in_group(waveform->chip, row, group, &at);)
        if (at.cell == LUT_CELL_LEVEL)
            put(waveform, at, 0);
}

void lut_waveform_move_group(LutWaveform *waveform, uint32_t row, uint32_t from, uint32_t to)
{
    const LutWaveform before = *waveform;
    for (uint32_t group = MIN(from, to); group <= MAX(from, to); group++) {
        const uint32_t source = group == to ? from : from < to ? group + 1 : group - 1;
        lut_waveform_copy_group(waveform, row, group, &before, row, source);
    }
}

void lut_waveform_delete_group(LutWaveform *waveform, uint32_t row, uint32_t group)
{
    lut_waveform_clear_group(waveform, row, group);
    lut_waveform_move_group(waveform, row, group, waveform->chip->group_count - 1);
}

void lut_waveform_isolate_group(LutWaveform *waveform, uint32_t group)
{
    lut_waveform_move_group(waveform, LUT_ALL_ROWS, group, 0);
    for (uint32_t other = 1; other < waveform->chip->group_count; other++)
        lut_waveform_clear_group(waveform, LUT_ALL_ROWS, other);
}

/* Moves the last unused group to `group`, and clears it. */
static bool open_gap(LutWaveform *waveform, uint32_t row, uint32_t group, GError **error)
{
    const LutChip *chip = waveform->chip;
    for (uint32_t unused = chip->group_count; unused-- > group;) {
        if (is_used(waveform, row, unused))
            continue;
        lut_waveform_move_group(waveform, row, unused, group);
        lut_waveform_clear_group(waveform, row, group);
        return true;
    }
    return lut_fail(error, LUT_ERROR_RANGE, "the %s has %u %s, and none from here on is free. Delete one first.",
                    chip->name, chip->group_count, chip->phase_count > 1 ? "groups" : "phases");
}

static uint32_t neighbours_rate(const LutWaveform *waveform, uint32_t group)
{
    const LutChip *chip = waveform->chip;
    for (uint32_t distance = 1; distance < chip->group_count; distance++) {
        if (distance <= group && lut_waveform_group_frames(waveform, 0, group - distance) > 0)
            return lut_waveform_get_cell(waveform, LUT_CELL_RATE, 0, group - distance, 0);
        if (lut_waveform_group_frames(waveform, 0, group + distance) > 0)
            return lut_waveform_get_cell(waveform, LUT_CELL_RATE, 0, group + distance, 0);
    }
    const LutChoice *usual = lut_scale_nearest(&chip->group_rates, LUT_ASSUMED_HERTZ);
    return usual != NULL ? usual->code : 0;
}

bool lut_waveform_set_frames(LutWaveform *waveform, uint32_t row, uint32_t group, uint32_t phase, uint32_t frames,
                             GError **error)
{
    const bool was_idle = lut_waveform_group_frames(waveform, row, group) == 0;
    if (!lut_waveform_set_cell(waveform, LUT_CELL_FRAMES, row, group, phase, frames, error))
        return false;
    if (frames == 0)
        return true;
    const LutPlace runs[] = {{LUT_CELL_PAIR_RUNS, row, group, phase / 2}, {LUT_CELL_GROUP_RUNS, row, group, 0}};
    for (size_t i = 0; i < G_N_ELEMENTS(runs); i++)
        put(waveform, runs[i], MAX(get(waveform, runs[i]), 1));
    const LutPlace rate = {LUT_CELL_RATE, row, group, 0};
    if (was_idle && get(waveform, rate) == 0)
        put(waveform, rate, neighbours_rate(waveform, group));
    return true;
}

bool lut_waveform_insert_group(LutWaveform *waveform, uint32_t row, uint32_t group, GError **error)
{
    const LutChip *chip = waveform->chip;
    if (!open_gap(waveform, row, group, error))
        return false;
    const uint32_t frames = MIN(NEW_GROUP_FRAMES, lut_cell_max(chip, LUT_CELL_FRAMES));
    for (LutPlace at = LUT_PLACE_START; next_in_group(chip, row, group, &at);)
        if (at.cell == LUT_CELL_FRAMES)
            lut_waveform_set_frames(waveform, at.row, group, at.index, frames, NULL);
    return true;
}

bool lut_waveform_duplicate_group(LutWaveform *waveform, uint32_t row, uint32_t group, GError **error)
{
    if (!open_gap(waveform, row, group + 1, error))
        return false;
    lut_waveform_copy_group(waveform, row, group + 1, waveform, row, group);
    return true;
}

bool lut_waveform_copy_row(LutWaveform *waveform, uint32_t row, const LutWaveform *source, uint32_t source_row,
                           GError **error)
{
    const LutChip *chip = waveform->chip;
    LutWaveform result = *waveform;
    for (LutPlace at = LUT_PLACE_START; lut_place_next(chip, &at);) {
        if (!chip->cells[at.cell].per_row || at.row != row)
            continue;
        const uint32_t value = get(source, (LutPlace){at.cell, source_row, at.group, at.index});
        if (at.cell == LUT_CELL_LEVEL &&
            lut_chip_level(chip, row, value)->rail != lut_chip_level(chip, source_row, value)->rail)
            return lut_fail(error, LUT_ERROR_RANGE, "the row \"%s\" cannot have the level %s",
                            lut_waveform_get_row_name(waveform, row), lut_chip_level(chip, source_row, value)->name);
        put(&result, at, value);
    }
    *waveform = result;
    return true;
}
