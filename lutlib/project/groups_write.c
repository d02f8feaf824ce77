#include "project/groups.h"
#include "project/values.h"

/* One group of one list. */
typedef struct {
    const LutWaveform *waveform;
    uint32_t row, group;
} Group;

static bool holds(Group at, LutCell cell)
{
    return lut_format_list_holds(at.waveform->chip, at.row, cell);
}

static uint32_t get(Group at, LutCell cell, uint32_t index)
{
    return lut_waveform_get_cell(at.waveform, cell, at.row == LUT_SHARED_ROW ? 0 : at.row, at.group, index);
}

/* Whether the group stores only zeros in the cells of this kind that its list holds. */
static bool are_zero(Group at, LutCell cell)
{
    if (!holds(at, cell))
        return true;
    const LutChip *chip = at.waveform->chip;
    const LutCellLayout *layout = &chip->cells[cell];
    const bool spans_rows = at.row == LUT_SHARED_ROW && layout->per_row;
    for (uint32_t row = 0; row < (spans_rows ? chip->row_count : 1); row++) {
        const Group part = {at.waveform, spans_rows ? row : at.row, at.group};
        for (uint32_t index = 0; index < layout->count; index++)
            if (get(part, cell, index) != layout->bias)
                return false;
    }
    return true;
}

static bool is_zero(Group at)
{
    for (uint32_t cell = 0; cell < LUT_CELLS; cell++)
        if (!are_zero(at, (LutCell)cell))
            return false;
    return true;
}

static void add_level(json_object *parent, const char *key, Group at, uint32_t phase)
{
    const uint32_t level = get(at, LUT_CELL_LEVEL, phase);
    lut_json_add_string(parent, key, lut_chip_level(at.waveform->chip, at.row, level)->name);
}

static void add_phase(json_object *phases, Group at, uint32_t phase)
{
    const LutChip *chip = at.waveform->chip;
    json_object *object = lut_json_inline(lut_json_add_object(phases, NULL));
    lut_json_add_int(object, "frames", get(at, LUT_CELL_FRAMES, phase));
    if (at.row != LUT_SHARED_ROW) {
        add_level(object, "level", at, phase);
        return;
    }
    json_object *levels = lut_json_add_object(object, "levels");
    for (at.row = 0; at.row < chip->row_count; at.row++)
        add_level(levels, chip->rows[at.row].key, at, phase);
}

static void add_group(json_object *list, Group at)
{
    const LutChip *chip = at.waveform->chip;
    json_object *object = lut_json_add_object(list, NULL);
    if (holds(at, LUT_CELL_GROUP_RUNS))
        lut_json_add_int(object, "runs", get(at, LUT_CELL_GROUP_RUNS, 0));
    if (holds(at, LUT_CELL_RATE))
        lut_format_add_code(object, "rate", &chip->group_rates, get(at, LUT_CELL_RATE, 0));
    if (holds(at, LUT_CELL_PAIR_RUNS)) {
        json_object *runs = lut_json_add_array(object, "pair_runs");
        for (uint32_t pair = 0; pair < chip->cells[LUT_CELL_PAIR_RUNS].count; pair++)
            lut_json_add_int(runs, NULL, get(at, LUT_CELL_PAIR_RUNS, pair));
    }
    if (!are_zero(at, LUT_CELL_GATES_ON)) {
        json_object *gates = lut_json_add_array(object, "gates_on");
        for (uint32_t pair = 0; pair < chip->cells[LUT_CELL_GATES_ON].count; pair++)
            lut_json_add_bool(gates, NULL, get(at, LUT_CELL_GATES_ON, pair) != 0);
    }

    const bool is_idle = are_zero(at, LUT_CELL_FRAMES) && are_zero(at, LUT_CELL_LEVEL);
    if (is_idle || chip->phase_count == 1)
        lut_json_inline(object);
    if (is_idle)
        return;
    json_object *phases = lut_json_add_array(object, "phases");
    for (uint32_t phase = 0; phase < chip->phase_count; phase++)
        add_phase(phases, at, phase);
}

static uint32_t count_listed(const LutWaveform *waveform, uint32_t row)
{
    uint32_t count = waveform->chip->group_count;
    while (count > 0 && is_zero((Group){waveform, row, count - 1}))
        count--;
    return count;
}

static void add_list(json_object *parent, const char *key, const LutWaveform *waveform, uint32_t row)
{
    json_object *list = lut_json_add_array(parent, key);
    const uint32_t count = count_listed(waveform, row);
    for (uint32_t group = 0; group < count; group++)
        add_group(list, (Group){waveform, row, group});
}

void lut_format_add_groups(json_object *object, const LutWaveform *waveform)
{
    const LutChip *chip = waveform->chip;
    const bool has_own_timing = chip->cells[LUT_CELL_FRAMES].per_row;
    if (!has_own_timing || count_listed(waveform, LUT_SHARED_ROW) > 0)
        add_list(object, "groups", waveform, LUT_SHARED_ROW);
    if (!has_own_timing)
        return;
    json_object *tables = lut_json_add_object(object, "tables");
    for (uint32_t row = 0; row < chip->row_count; row++)
        add_list(tables, chip->rows[row].key, waveform, row);
}
