/* Whether bytes decode to something that a panel could run. In a wrong layout much of a table has no effect, its rows
 * differ in length, and it lasts for minutes or not at all. */
#include "import/judge/judge.h"

enum {
    LONG_REFRESH = 5000, /* frames; the slowest real ones have about 4000 */
    ENDLESS_REFRESH = 20000
};

typedef struct {
    uint32_t used, wasted; /* in halves of a phase */
    uint64_t frames, driven;
    bool has_gap;
} Tally;

static uint32_t runs_of(const LutChip *chip, const uint8_t *setting, LutPlace at)
{
    return chip->cells[at.cell].width > 0 ? lut_cell_get(chip, setting, at) + chip->cells[at.cell].bias : 1;
}

static bool has_level(const LutChip *chip, const uint8_t *setting, LutPlace at, uint32_t *forbidden)
{
    const uint32_t end = chip->cells[LUT_CELL_FRAMES].per_row ? at.row + 1 : chip->row_count;
    bool has_any = false;
    for (at.cell = LUT_CELL_LEVEL; at.row < end; at.row++) {
        const uint32_t level = lut_cell_get(chip, setting, at);
        has_any |= level != 0;
        *forbidden += !chip->rows[at.row].is_vcom && !lut_chip_level(chip, at.row, level)->allowed ? 6 : 0;
    }
    return has_any;
}

static Tally tally_row(const LutChip *chip, const uint8_t *setting, uint32_t row)
{
    Tally tally = {0};
    bool has_ended = false;
    for (uint32_t group = 0; group < chip->group_count; group++) {
        const uint32_t runs = runs_of(chip, setting, (LutPlace){LUT_CELL_GROUP_RUNS, row, group, 0});
        const uint64_t before = tally.frames;
        for (uint32_t phase = 0; phase < chip->phase_count; phase++) {
            const LutPlace at = {LUT_CELL_FRAMES, row, group, phase};
            const uint64_t frames = lut_cell_get(chip, setting, at);
            const uint64_t all =
                frames * runs * runs_of(chip, setting, (LutPlace){LUT_CELL_PAIR_RUNS, row, group, phase / 2});
            const bool drives = has_level(chip, setting, at, &tally.wasted);
            tally.used += all > 0 ? 2 : 0;
            /* Vendors switch phases off and leave their levels in place, more often where the rows share them. */
            tally.wasted += all > 0 ? 0 : frames > 0 ? 2 : drives;
            tally.frames += all;
            tally.driven += drives ? all : 0;
        }
        tally.has_gap |= has_ended && tally.frames > before;
        has_ended |= tally.frames == before;
    }
    return tally;
}

static int32_t weigh_rows(const LutChip *chip, const Tally *rows, uint32_t count)
{
    uint64_t longest = 0, driven = 0;
    int32_t score = 0;
    for (uint32_t row = 0; row < count; row++) {
        longest = MAX(longest, rows[row].frames);
        driven += count > 1 && chip->rows[row].is_vcom ? 0 : rows[row].driven;
    }
    for (uint32_t row = 0; row < count; row++) {
        const bool is_ragged = rows[row].frames > 0 && 10 * rows[row].frames < 9 * longest;
        score -= 2 * is_ragged + (rows[row].has_gap ? (count > 1 ? 1 : 3) : 0);
        score -= count > 1 && chip->rows[row].is_vcom && 2 * rows[row].driven > longest ? 2 : 0;
    }
    return score - (driven == 0 ? 20 : 0) - (longest > ENDLESS_REFRESH ? 20 : longest > LONG_REFRESH ? 10 : 0);
}

int32_t lut_judge_content(const LutChip *layout, const uint8_t *setting)
{
    Tally rows[LUT_MAX_ROWS];
    const uint32_t count = layout->cells[LUT_CELL_FRAMES].per_row ? layout->row_count : 1;
    uint32_t used = 1, wasted = 0;
    for (uint32_t row = 0; row < count; row++) {
        rows[row] = tally_row(layout, setting, row);
        used += rows[row].used;
        wasted += rows[row].wasted;
    }
    for (uint32_t at = layout->lut_offset; at < layout->lut_offset + layout->lut_size; at++)
        wasted += layout->reserved[at] == UINT8_MAX && setting[at] != 0 ? 6 : 0;
    return weigh_rows(layout, rows, count) - (int32_t)(20 * wasted / (used + wasted));
}

bool lut_judge_are_alike(const LutChip *one, const LutChip *other)
{
    const LutCellLayout *a = &one->cells[LUT_CELL_FRAMES], *b = &other->cells[LUT_CELL_FRAMES];
    if (a->per_row != b->per_row || a->width != b->width || a->group[1] != b->group[1])
        return false;
    return a->per_row ? (lut_chip_count_tables(one) > 1) == (lut_chip_count_tables(other) > 1)
                      : a->bit == b->bit && one->lut_size == other->lut_size;
}
