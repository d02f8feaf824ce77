/* Solomon chips: the display RAM, its window and its address counters. */
#include "solomon.h"

enum {
    ENTRY_X_UP = 0x01,
    ENTRY_Y_UP = 0x02,
    ENTRY_Y_FIRST = 0x04,
    ROW_MASK = 0x1FF,
    FILL_MILLISECONDS = 10,
};

static uint16_t incoming_column(const VirtualModule *module, size_t index)
{
    return module->incoming.data[index] & module->chip->solomon->column_mask;
}

static uint16_t incoming_row(const VirtualModule *module, size_t index)
{
    return (uint16_t)((module->incoming.data[index + 1] << 8 | module->incoming.data[index]) & ROW_MASK);
}

void solomon_set_x_window(VirtualModule *module)
{
    module->solomon.x.start = incoming_column(module, 0);
    module->solomon.x.end = incoming_column(module, 1);
}

void solomon_set_y_window(VirtualModule *module)
{
    module->solomon.y.start = incoming_row(module, 0);
    module->solomon.y.end = incoming_row(module, 2);
}

void solomon_set_x_counter(VirtualModule *module)
{
    module->solomon.x.counter = incoming_column(module, 0);
}

void solomon_set_y_counter(VirtualModule *module)
{
    module->solomon.y.counter = incoming_row(module, 0);
}

/* Returns whether the counter went back to the start of the window. */
static bool step(SolomonAxis *axis, bool up, uint16_t mask)
{
    const bool wraps = axis->counter == axis->end;
    axis->counter = wraps ? axis->start : (uint16_t)((axis->counter + (up ? 1 : mask)) & mask);
    return wraps;
}

/* Returns the cell under the counters, or NULL if the RAM has none there, and moves the counters on. */
static uint8_t *next_cell(VirtualModule *module, size_t plane)
{
    const SolomonChip *chip = module->chip->solomon;
    SolomonAxis *x = &module->solomon.x, *y = &module->solomon.y;
    const bool exists = x->counter < chip->columns && y->counter < chip->rows;
    uint8_t *cell = exists ? &module->ram[plane][y->counter * chip->columns + x->counter] : NULL;

    const uint8_t entry = model_register(module, SOLOMON_DATA_ENTRY, 0, ENTRY_X_UP | ENTRY_Y_UP);
    if (entry & ENTRY_Y_FIRST) {
        if (step(y, entry & ENTRY_Y_UP, ROW_MASK))
            step(x, entry & ENTRY_X_UP, chip->column_mask);
    } else if (step(x, entry & ENTRY_X_UP, chip->column_mask)) {
        step(y, entry & ENTRY_Y_UP, ROW_MASK);
    }
    return cell;
}

void solomon_put_cell(VirtualModule *module, size_t plane, uint8_t data)
{
    uint8_t *cell = next_cell(module, plane);
    if (cell)
        *cell = data;
}

void solomon_write_ram(VirtualModule *module, uint8_t data)
{
    solomon_put_cell(module, module->command->code == SOLOMON_WRITE_RED_RAM, data);
}

uint8_t solomon_read_ram(VirtualModule *module)
{
    if (module->position == 0)
        return MODEL_DUMMY_BYTE;
    const uint8_t *cell = next_cell(module, model_register(module, SOLOMON_READ_RAM_OPTION, 0, 0) & 1U);
    return cell ? *cell : 0x00;
}

/* A chequerboard: bit 7 is the first square's value, bits 6:4 its height and bits 2:0 its width, as 8 << n pixels. */
void solomon_fill_ram(VirtualModule *module)
{
    const SolomonChip *chip = module->chip->solomon;
    const unsigned pattern = module->incoming.data[0];
    uint8_t *cell = module->ram[module->command->code == SOLOMON_FILL_RED_RAM];
    for (unsigned y = 0; y < chip->rows; y++)
        for (unsigned x = 0; x < chip->columns; x++)
            *cell++ = (pattern >> 7 ^ y >> (3 + (pattern >> 4 & 7)) ^ x >> (pattern & 7)) & 1 ? 0xFF : 0x00;
    model_start(module, OPERATION_OTHER, FILL_MILLISECONDS);
}
