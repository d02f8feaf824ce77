/* Tells which layout of a chip a table is in, where the user has given only the chip's plain name. */
#include "import/tables/search.h"

#include "image/image.h"

uint64_t lut_tables_open_layouts(const LutTables *found)
{
    const bool is_open = found->layout == NULL && found->chip == found->chip->base;
    uint64_t layouts = 0;
    for (guint i = 0; i < found->chip->base->layout_count; i++)
        if (is_open || found->chips->pdata[i] == (found->layout != NULL ? found->layout : found->chip))
            layouts |= UINT64_C(1) << i;
    return layouts;
}

/* 1 or -1 if the file sends the command that chooses the layout, with or without its bits; else 0. */
static int32_t weigh_sign(const LutChip *layout, const LutTable *table)
{
    for (guint i = 0; layout->sign.mask != 0 && table->registers != NULL && i < table->registers->len; i++) {
        const LutSent *sent = &g_array_index(table->registers, LutSent, i);
        const uint8_t *data = sent->data != NULL ? g_bytes_get_data(sent->data, NULL) : NULL;
        if (sent->command == layout->sign.command && data != NULL)
            return (data[0] & layout->sign.mask) == layout->sign.mask ? 1 : -1;
    }
    return 0;
}

static bool uses_third_rail(const LutChip *chip, const LutTable *table)
{
    uint8_t setting[LUT_MAX_SETTING] = {0};
    memcpy(setting + chip->lut_offset, g_bytes_get_data(table->bytes, NULL), chip->lut_size);
    for (LutPlace at = LUT_PLACE_START; lut_place_next(chip, &at) && at.cell == LUT_CELL_LEVEL;) {
        const uint32_t level = lut_cell_get(chip, setting, at);
        if (level == LUT_LEVELS - 1 && lut_chip_level(chip, at.row, level)->rail != NULL &&
            lut_cell_get(chip, setting, (LutPlace){LUT_CELL_FRAMES, at.row, at.group, at.index}) > 0)
            return true;
    }
    return false;
}

/* What the driver says counts most, then a red that is driven, then how many of the set's tables are rows. */
static int32_t weigh_set(const LutTables *found, LutChip *layout, const LutCandidate *set, const char *assign)
{
    g_autoptr(LutTable) table = lut_set_assemble(found, layout, set, assign, NULL);
    if (table == NULL)
        return INT32_MIN;
    const bool is_red = layout->meanings[LUT_ROWS_COLOURS] && uses_third_rail(layout, table);
    return 100 * weigh_sign(layout, table) + 10 * is_red + (int32_t)lut_chip_count_tables(layout);
}

static int32_t weigh_whole(const LutChip *layout, const LutTable *table)
{
    const LutTableKind kind = lut_table_kind(layout, table->bytes != NULL ? g_bytes_get_size(table->bytes) : 0);
    if (kind == LUT_TABLE_IMAGE)
        return lut_image_layout(layout, g_bytes_get_data(table->bytes, NULL)) == layout;
    return kind != LUT_TABLE_MISFIT ? weigh_sign(layout, table) : INT32_MIN;
}

LutChip *lut_tables_choose_layout(const LutTables *found, const LutCandidate *candidate, const char *assign)
{
    const uint64_t open = lut_tables_open_layouts(found);
    LutChip *best = NULL;
    int32_t most = INT32_MIN;
    for (guint i = 0; i < found->chip->base->layout_count; i++) {
        LutChip *layout = found->chips->pdata[i];
        if ((open >> i & 1) == 0)
            continue;
        const int32_t weight = candidate == NULL || candidate->is_set
                                   ? weigh_set(found, layout, candidate, assign)
                                   : weigh_whole(layout, candidate->tables->pdata[0]);
        if (best == NULL || weight > most) {
            best = layout;
            most = weight;
        }
    }
    return best;
}
