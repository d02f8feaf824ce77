#include "chip/chip.h"

const char *const lut_cell_names[] = {"level", "frames", "runs", "runs", "frame rate", "all gates on", NULL};

/* A value is at most 8 bits wide, so it lies in one byte or across two. */
uint32_t lut_bits_get(const uint8_t *bytes, uint32_t bit, uint32_t width)
{
    const uint8_t *at = bytes + bit / 8;
    const uint32_t window = at[0] | (bit % 8 + width > 8 ? (uint32_t)at[1] << 8 : 0);
    return window >> bit % 8 & ((1U << width) - 1);
}

void lut_bits_set(uint8_t *bytes, uint32_t bit, uint32_t width, uint32_t value)
{
    uint8_t *at = bytes + bit / 8;
    const uint32_t mask = ((1U << width) - 1) << bit % 8, bits = value << bit % 8 & mask;
    at[0] = (uint8_t)((at[0] & ~mask) | bits);
    if (mask > 0xFF)
        at[1] = (uint8_t)((at[1] & ~(mask >> 8)) | bits >> 8);
}

static uint8_t shift_left(uint32_t bits, int32_t shift)
{
    return (uint8_t)(shift >= 0 ? bits << shift : bits >> -shift);
}

uint8_t lut_register_part_send(const LutRegisterPart *part, uint8_t stored)
{
    return shift_left(stored & part->mask, part->shift);
}

uint8_t lut_register_part_take(const LutRegisterPart *part, uint8_t sent)
{
    return shift_left(sent, -part->shift) & part->mask;
}

void lut_field_put(const LutField *field, uint8_t *bytes, uint32_t code)
{
    lut_bits_set(bytes, field->bit, field->width, code);
    memset(bytes + field->bit / 8 + 1, (uint8_t)(code << field->bit % 8), field->copies);
}

uint32_t lut_cell_bit(const LutChip *chip, LutPlace place, uint32_t bit)
{
    const LutCellLayout *layout = &chip->cells[place.cell];
    const int32_t first =
        layout->bit + layout->row[place.row] + layout->group[place.group] + layout->index[place.index];
    if (bit < layout->low_width)
        return (uint32_t)first + bit;
    return (uint32_t)(first + layout->high_offset) + bit - layout->low_width;
}

uint32_t lut_cell_get(const LutChip *chip, const uint8_t *setting, LutPlace place)
{
    const uint32_t width = chip->cells[place.cell].width, low = chip->cells[place.cell].low_width;
    const uint32_t value = low > 0 ? lut_bits_get(setting, lut_cell_bit(chip, place, 0), low) : 0;
    return low == width ? value : value | lut_bits_get(setting, lut_cell_bit(chip, place, low), width - low) << low;
}

void lut_cell_put(const LutChip *chip, uint8_t *setting, LutPlace place, uint32_t value)
{
    const uint32_t width = chip->cells[place.cell].width, low = chip->cells[place.cell].low_width;
    if (low > 0)
        lut_bits_set(setting, lut_cell_bit(chip, place, 0), low, value);
    if (low < width)
        lut_bits_set(setting, lut_cell_bit(chip, place, low), width - low, value >> low);
}

uint8_t lut_cell_mask(const LutChip *chip, LutPlace place, uint32_t offset)
{
    uint32_t mask = 0;
    for (uint32_t bit = 0; bit < chip->cells[place.cell].width; bit++) {
        const uint32_t position = lut_cell_bit(chip, place, bit);
        mask |= position / 8 == offset ? 1U << position % 8 : 0;
    }
    return (uint8_t)mask;
}

uint32_t lut_cell_min(const LutChip *chip, LutCell cell)
{
    if (chip->cells[cell].width > 0)
        return chip->cells[cell].bias;
    return cell == LUT_CELL_PAIR_RUNS || cell == LUT_CELL_GROUP_RUNS ? 1 : 0;
}

uint32_t lut_cell_max(const LutChip *chip, LutCell cell)
{
    return lut_cell_min(chip, cell) + (1U << chip->cells[cell].width) - 1;
}

char *lut_cell_describe(const LutChip *chip, LutCell cell, uint32_t row, uint32_t group, uint32_t index)
{
    GString *text = g_string_new(NULL);
    if (chip->cells[cell].per_row)
        g_string_append_printf(text, "row %s, ", chip->rows[row].key);
    g_string_append_printf(text, "%s %u", chip->phase_count > 1 ? "group" : "phase", group);
    if (cell == LUT_CELL_PAIR_RUNS || (cell == LUT_CELL_GATES_ON && !chip->cells[cell].per_group))
        g_string_append_printf(text, ", phases %c%c", (char)('A' + 2 * index), (char)('B' + 2 * index));
    else if ((cell == LUT_CELL_LEVEL || cell == LUT_CELL_FRAMES) && chip->phase_count > 1)
        g_string_append_printf(text, ", phase %c", (char)('A' + index));
    return g_string_free(text, FALSE);
}

bool lut_place_next(const LutChip *chip, LutPlace *place)
{
    const LutCellLayout *layout = &chip->cells[place->cell];
    if (++place->index < layout->count)
        return true;
    place->index = 0;
    if (++place->group < chip->group_count)
        return true;
    place->group = 0;
    if (layout->per_row && ++place->row < chip->row_count)
        return true;
    place->row = 0;
    for (uint32_t cell = place->cell + 1; cell < LUT_CELLS; cell++) {
        if (chip->cells[cell].width > 0) {
            place->cell = (LutCell)cell;
            return true;
        }
    }
    return false;
}
