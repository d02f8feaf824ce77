#include "base/text.h"
#include "model/timing.h"
#include "project/groups.h"
#include "project/values.h"

enum {
    PLACE_SIZE = 512
};

/* One list of groups, and how far it has been read. */
typedef struct {
    LutWaveform *waveform;
    const LutChip *chip;
    uint32_t row, group;
    uint32_t rate; /* the code for a group that gives none */
    const char *row_keys[LUT_MAX_ROWS + 1];
    const char *level_names[LUT_MAX_ROWS][LUT_LEVELS + 1];
    const char *group_keys[LUT_CELLS + 1];
} List;

static bool holds(const List *list, LutCell cell)
{
    return lut_format_list_holds(list->chip, list->row, cell);
}

static void store(const List *list, LutCell cell, uint32_t row, uint32_t index, uint32_t value)
{
    const LutCellLayout *layout = &list->chip->cells[cell];
    const LutPlace place = {cell, row == LUT_SHARED_ROW ? 0 : row, list->group, index};
    lut_cell_put(list->chip, list->waveform->setting, place, value - layout->bias);
}

/* Frames or runs. */
static void read_count(const List *list, const LutJson *node, LutCell cell, uint32_t index)
{
    const bool is_count = json_object_is_type(node->value, json_type_int) && json_object_get_int64(node->value) >= 0 &&
                          json_object_get_int64(node->value) <= UINT32_MAX;
    const uint32_t count = is_count ? (uint32_t)json_object_get_int64(node->value)
                                    : lut_json_uint_or(node, NULL, lut_cell_min(list->chip, cell),
                                                       lut_cell_max(list->chip, cell), cell == LUT_CELL_FRAMES ? 0 : 1);
    const uint32_t row = list->row == LUT_SHARED_ROW ? 0 : list->row;
    g_autoptr(GError) cause = NULL;
    if (lut_waveform_set_cell(list->waveform, cell, row, list->group, index, count, &cause))
        return;
    /* The cause names the waveform and the cell itself. */
    while (node->parent != NULL)
        node = node->parent;
    lut_format_fail_with(node, cause);
}

static void read_level(const List *list, const LutJson *node, uint32_t row, uint32_t phase)
{
    if (node->value != NULL)
        store(list, LUT_CELL_LEVEL, row, phase, lut_json_choice(node, NULL, list->level_names[row]));
}

/* Most of a project is levels, so this walks the members once instead of looking up each row. */
static void read_levels(const List *list, const LutJson *levels, uint32_t phase)
{
    if (levels->value == NULL || !lut_json_object(levels, NULL))
        return;
    json_object_iter member;
    json_object_object_foreachC(levels->value, member)
    {
        const LutJson node = {.value = member.val, .parent = levels, .key = member.key, .error = levels->error};
        const int32_t row = lut_text_index(member.key, list->row_keys);
        if (row >= 0)
            read_level(list, &node, (uint32_t)row, phase);
        else
            lut_json_object(levels, list->row_keys); /* for its message */
    }
}

static void read_phase(const List *list, const LutJson *node, uint32_t phase)
{
    const char *level_key = list->row == LUT_SHARED_ROW ? "levels" : "level";
    if (!lut_json_object(node, LUT_KEYS("frames", level_key)))
        return;
    const LutJson frames = lut_json_member(node, "frames"), level = lut_json_member(node, level_key);
    read_count(list, &frames, LUT_CELL_FRAMES, phase);
    if (list->row == LUT_SHARED_ROW)
        read_levels(list, &level, phase);
    else
        read_level(list, &level, list->row, phase);
}

/* The length of a list that may be missing, of which the chip has room for `max`. */
static uint32_t count_entries(const LutJson *node, const LutChip *chip, uint32_t max, const char *what)
{
    const uint32_t count = node->value != NULL ? lut_json_array(node, 0, UINT32_MAX) : 0;
    if (count <= max)
        return count;
    g_autoptr(GError) cause = NULL;
    lut_fail(&cause, LUT_ERROR_RANGE, "%u %s; the %s holds at most %u.", count, what, chip->label, max);
    return lut_format_fail_with(node, cause);
}

static void read_phases(const List *list, const LutJson *group)
{
    const LutJson phases = lut_json_member(group, "phases");
    const uint32_t count = count_entries(&phases, list->chip, list->chip->phase_count, "phases in a group");
    if (count == 0)
        return;
    char place[PLACE_SIZE];
    g_snprintf(place, sizeof place, "%s, phase A", group->place);
    char *letter = place + strlen(place) - 1;
    for (uint32_t phase = 0; phase < count; phase++) {
        LutJson node = lut_json_element(&phases, phase);
        *letter = (char)('A' + phase);
        node.place = list->chip->phase_count > 1 ? place : group->place;
        read_phase(list, &node, phase);
    }
}

static void read_pairs(const List *list, const LutJson *group, const char *key, LutCell cell)
{
    if (!holds(list, cell))
        return;
    const LutJson pairs = lut_json_member(group, key);
    const uint32_t room = list->chip->cells[cell].count;
    count_entries(&pairs, list->chip, room, "pairs of phases in a group");
    for (uint32_t pair = 0; pair < room; pair++) {
        const LutJson node = lut_json_element(&pairs, pair);
        if (cell == LUT_CELL_GATES_ON)
            store(list, cell, list->row, pair, lut_json_flag(&node, NULL, false));
        else
            read_count(list, &node, cell, pair);
    }
}

static void read_group(List *list, const LutJson *node)
{
    if (!lut_json_object(node, list->group_keys))
        return;
    const LutJson runs = lut_json_member(node, "runs"), rate = lut_json_member(node, "rate");
    if (holds(list, LUT_CELL_GROUP_RUNS))
        read_count(list, &runs, LUT_CELL_GROUP_RUNS, 0);
    if (rate.value != NULL)
        list->rate = lut_format_read_code(&rate, &list->chip->group_rates, list->chip->cells[LUT_CELL_RATE].width);
    if (holds(list, LUT_CELL_RATE))
        store(list, LUT_CELL_RATE, list->row, 0, list->rate);
    read_pairs(list, node, "pair_runs", LUT_CELL_PAIR_RUNS);
    read_pairs(list, node, "gates_on", LUT_CELL_GATES_ON);
    read_phases(list, node);
}

static List start_list(LutWaveform *waveform, uint32_t row)
{
    static const char *const cell_keys[LUT_CELLS] = {[LUT_CELL_FRAMES] = "phases",
                                                     [LUT_CELL_PAIR_RUNS] = "pair_runs",
                                                     [LUT_CELL_GROUP_RUNS] = "runs",
                                                     [LUT_CELL_RATE] = "rate",
                                                     [LUT_CELL_GATES_ON] = "gates_on"};
    const LutChip *chip = waveform->chip;
    List list = {.waveform = waveform, .chip = chip, .row = row};
    for (uint32_t i = 0; i < chip->row_count; i++) {
        list.row_keys[i] = chip->rows[i].key;
        for (uint32_t level = 0; level < LUT_LEVELS; level++)
            list.level_names[i][level] = lut_chip_level(chip, i, level)->name;
    }
    for (uint32_t cell = 0, count = 0; cell < LUT_CELLS; cell++)
        if (cell_keys[cell] != NULL && holds(&list, (LutCell)cell))
            list.group_keys[count++] = cell_keys[cell];
    if (chip->group_rates.count > 0)
        list.rate = lut_scale_nearest(&chip->group_rates, LUT_ASSUMED_HERTZ)->code;
    return list;
}

static void read_list(const LutJson *node, const char *waveform_place, LutWaveform *waveform, uint32_t row)
{
    List list = start_list(waveform, row);
    const uint32_t count = count_entries(node, list.chip, list.chip->group_count, "groups");
    const bool is_shared = row == LUT_SHARED_ROW;
    for (; list.group < count && lut_json_ok(node); list.group++) {
        char place[PLACE_SIZE];
        g_snprintf(place, sizeof place, "%s%s%s, %s %u", waveform_place, is_shared ? "" : ", row ",
                   is_shared ? "" : list.row_keys[row], list.chip->phase_count > 1 ? "group" : "phase", list.group);
        LutJson group = lut_json_element(node, list.group);
        group.place = place;
        if (is_shared && !holds(&list, LUT_CELL_FRAMES) && lut_json_has(&group, "phases"))
            lut_json_fail(&group, "each row of the %s has its own timing; list its groups under \"tables\"",
                          list.chip->name);
        read_group(&list, &group);
    }
}

static void read_tables(const LutJson *node, LutWaveform *waveform)
{
    const LutJson tables = lut_json_member(node, "tables");
    if (tables.value == NULL)
        return;
    const List first = start_list(waveform, 0);
    if (first.group_keys[0] == NULL)
        lut_json_fail(&tables, "the rows of the %s share their timing; list them under \"groups\"", first.chip->name);
    if (!lut_json_object(&tables, first.row_keys))
        return;
    for (uint32_t row = 0; row < first.chip->row_count; row++) {
        const LutJson groups = lut_json_member(&tables, first.row_keys[row]);
        read_list(&groups, node->place, waveform, row);
    }
}

void lut_format_read_groups(const LutJson *node, LutWaveform *waveform)
{
    const LutChip *chip = waveform->chip;
    for (LutPlace at = LUT_PLACE_START; lut_place_next(chip, &at);)
        lut_cell_put(chip, waveform->setting, at, 0);
    const LutJson groups = lut_json_member(node, "groups");
    read_list(&groups, node->place, waveform, LUT_SHARED_ROW);
    read_tables(node, waveform);
}
