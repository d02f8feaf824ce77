/* Rows, levels and the layout of the cells. */
#include "chip/read.h"

#include "base/text.h"

enum {
    FARTHEST = LUT_MAX_SETTING * 8
};

static void read_row(LutChip *chip, const LutJson *node, uint32_t index)
{
    LutRow *row = &chip->rows[index];
    row->is_vcom = lut_json_flag(node, "vcom", false);
    lut_json_object(node, row->is_vcom ? LUT_KEYS("key", "vcom")
                                       : LUT_KEYS("key", "vcom", "pixel", "colours", "transitions", "greys"));
    row->key = lut_chip_read_name(node, lut_json_string(node, "key"));
    row->pixel = row->is_vcom ? 0 : lut_json_uint(node, "pixel", 0, 3);
    for (uint32_t meaning = 0; meaning < LUT_ROWS_COUNT; meaning++) {
        row->names[meaning] = lut_chip_read_text(node, lut_rows_names[meaning], row->is_vcom ? "VCOM" : row->key);
        chip->meanings[meaning] |= lut_json_has(node, lut_rows_names[meaning]);
    }
    for (const LutRow *other = chip->rows; other < row; other++)
        if (strcmp(other->key, row->key) == 0 || (other->is_vcom == row->is_vcom && other->pixel == row->pixel))
            lut_json_fail(node, "has the key or the job of the row \"%s\"", other->key);
    if (row->is_vcom)
        chip->vcom_row = (int32_t)index;
}

static void read_rows(LutChip *chip, const LutJson *root)
{
    const LutJson rows = lut_json_member(root, "rows");
    chip->vcom_row = -1;
    chip->row_count = lut_json_array(&rows, 1, LUT_MAX_ROWS);
    for (uint32_t i = 0; i < chip->row_count; i++) {
        const LutJson node = lut_json_element(&rows, i);
        read_row(chip, &node, i);
    }
    if (!chip->meanings[LUT_ROWS_COLOURS] && !chip->meanings[LUT_ROWS_TRANSITIONS] && !chip->meanings[LUT_ROWS_GREYS])
        lut_json_fail(&rows, "say what the source rows drive, under \"colours\", \"transitions\" or \"greys\"");
}

static void read_levels(const LutChip *chip, const LutJson *list, LutLevel *levels)
{
    const uint32_t count = lut_json_array(list, LUT_LEVELS, LUT_LEVELS);
    for (uint32_t i = 0; i < count; i++) {
        const LutJson node = lut_json_element(list, i);
        lut_json_object(&node, LUT_KEYS("name", "rail", "negated", "allowed"));
        levels[i] = (LutLevel){
            .name = lut_chip_read_name(&node, lut_json_string(&node, "name")),
            .rail = lut_chip_read_field_name(chip, &node, "rail"),
            .negated = lut_json_flag(&node, "negated", false),
            .allowed = lut_json_flag(&node, "allowed", true),
        };
        if (levels[i].rail != NULL && strcmp(levels[i].rail->scale.unit, "V") != 0)
            lut_json_fail(&node, "the rail \"%s\" is not in V", levels[i].rail->key);
        if (i == 0 && (levels[i].rail != NULL || !levels[i].allowed))
            lut_json_fail(&node, "level 0 must be the one that does not drive");
        for (uint32_t other = 0; other < i; other++)
            if (strcmp(levels[other].name, levels[i].name) == 0)
                lut_json_fail(&node, "two levels are named \"%s\"", levels[i].name);
    }
}

/* A stride in bits, or a list with an offset for each. */
static void read_offsets(const LutJson *cell, const char *key, int32_t *offsets, uint32_t count)
{
    const LutJson node = lut_json_member(cell, key);
    const bool is_list = json_object_is_type(node.value, json_type_array);
    if ((node.value == NULL && count == 1) || (is_list && lut_json_array(&node, count, count) == 0))
        return;
    for (uint32_t i = 0; i < count; i++) {
        const LutJson entry = is_list ? lut_json_element(&node, i) : node;
        offsets[i] = lut_json_int(&entry, NULL, -FARTHEST, FARTHEST) * (is_list ? 1 : (int32_t)i);
    }
}

static uint32_t count_indices(const LutChip *chip, LutCell cell)
{
    if (cell == LUT_CELL_LEVEL || cell == LUT_CELL_FRAMES)
        return chip->phase_count;
    return cell == LUT_CELL_PAIR_RUNS || cell == LUT_CELL_GATES_ON ? (chip->phase_count + 1) / 2 : 1;
}

static void read_split(const LutJson *cell, LutCellLayout *layout)
{
    const LutJson node = lut_json_member(cell, "split");
    layout->low_width = layout->width;
    if (node.value == NULL || !lut_json_object(&node, LUT_KEYS("after", "rest_at")))
        return;
    layout->low_width = lut_json_uint(&node, "after", 1, MAX(layout->width - 1, 1));
    layout->high_offset = lut_json_int(&node, "rest_at", -FARTHEST, FARTHEST);
}

static void read_cell(LutChip *chip, const LutJson *node, LutCell cell)
{
    LutCellLayout *layout = &chip->cells[cell];
    const bool is_runs = cell == LUT_CELL_PAIR_RUNS || cell == LUT_CELL_GROUP_RUNS;
    const uint32_t only_width = cell == LUT_CELL_LEVEL ? 2 : cell == LUT_CELL_GATES_ON ? 1 : 0;
    lut_json_object(node, LUT_KEYS("byte", "bit", "width", "row", "group", "index", "split", is_runs ? "bias" : NULL));
    layout->bit = lut_json_int(node, "byte", 0, LUT_MAX_SETTING) * 8 + (int32_t)lut_json_uint_or(node, "bit", 0, 7, 0);
    layout->width = lut_json_uint(node, "width", MAX(only_width, 1), only_width > 0 ? only_width : 8);
    layout->bias = lut_json_uint_or(node, "bias", 0, 1, 0);
    layout->per_row = cell == LUT_CELL_LEVEL || lut_json_has(node, "row");
    if (layout->per_row)
        read_offsets(node, "row", layout->row, chip->row_count);
    read_offsets(node, "group", layout->group, chip->group_count);
    layout->per_group = cell == LUT_CELL_GATES_ON && layout->count > 1 && !lut_json_has(node, "index");
    if (!layout->per_group)
        read_offsets(node, "index", layout->index, layout->count);
    read_split(node, layout);

    const bool own_timing = chip->cells[LUT_CELL_FRAMES].per_row;
    if (is_runs && layout->per_row != own_timing)
        lut_json_fail(node, "must vary by row if, and only if, the frames do");
    if ((cell == LUT_CELL_RATE || cell == LUT_CELL_GATES_ON) && layout->per_row)
        lut_json_fail(node, "holds for all rows, and cannot vary by row");
    if (cell == LUT_CELL_RATE && own_timing)
        lut_json_fail(node, "a rate for each group needs rows that share their timing");
}

static void read_cells(LutChip *chip, const LutJson *root)
{
    static const char *const keys[] = {"level", "frames", "pair_runs", "group_runs", "rate", "gates_on", NULL};
    const LutJson cells = lut_json_member(root, "cells");
    lut_json_object(&cells, keys);
    for (uint32_t cell = 0; cell < LUT_CELLS; cell++) {
        const LutJson node = lut_json_member(&cells, keys[cell]);
        chip->cells[cell].count = count_indices(chip, (LutCell)cell);
        if (node.value != NULL || cell == LUT_CELL_LEVEL || cell == LUT_CELL_FRAMES)
            read_cell(chip, &node, (LutCell)cell);
    }
    for (LutPlace place = LUT_PLACE_START; lut_json_ok(root) && lut_place_next(chip, &place);) {
        const LutJson node = lut_json_member(&cells, keys[place.cell]);
        const LutCellLayout *layout = &chip->cells[place.cell];
        const uint32_t low = layout->low_width;
        if (layout->per_group && place.index > 0)
            continue;
        lut_chip_claim_bits(&node, chip->reserved, chip->setting_size, (int32_t)lut_cell_bit(chip, place, 0), low);
        if (low < layout->width)
            lut_chip_claim_bits(&node, chip->reserved, chip->setting_size, (int32_t)lut_cell_bit(chip, place, low),
                                layout->width - low);
    }
}

void lut_chip_read_table(LutChip *chip, const LutJson *root)
{
    chip->group_count = lut_json_uint(root, "groups", 1, LUT_MAX_GROUPS);
    chip->phase_count = lut_json_uint(root, "phases", 1, LUT_MAX_PHASES);
    if (json_object_is_type(lut_json_member(root, "may_end_early").value, json_type_string))
        chip->ending_phases = lut_json_choice(root, "may_end_early", LUT_KEYS("pair", "group")) ? chip->phase_count : 2;
    else if (lut_json_flag(root, "may_end_early", false))
        chip->ending_phases = 2;
    read_rows(chip, root);

    const LutJson levels = lut_json_member(root, "levels");
    const LutJson source = lut_json_member(&levels, "source"), vcom = lut_json_member(&levels, "vcom");
    lut_json_object(&levels, LUT_KEYS("source", "vcom"));
    read_levels(chip, &source, chip->source_levels);
    if (chip->vcom_row >= 0)
        read_levels(chip, &vcom, chip->vcom_levels);
    read_cells(chip, root);
}
