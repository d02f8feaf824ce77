/* Solomon chips: the display RAM, its window, its address counters and the CRC over it. */
#include "solomon.h"

enum {
    ENTRY_X_UP = 0x01,
    ENTRY_Y_UP = 0x02,
    ENTRY_Y_FIRST = 0x04,
    CRC_BY_COUNT = 0x10,
    FILL_MILLISECONDS = 10,
    CRC_MILLISECONDS = 20,
};

/* An address is `width` bytes at `index`, low byte first. A byte that has not come stays as in `kept`. */
static unsigned incoming_address(const VirtualModule *module, size_t index, size_t width, unsigned kept)
{
    const unsigned high = width > 1 ? model_incoming(module, index + 1, (uint8_t)(kept >> 8)) : 0;
    return high << 8 | model_incoming(module, index, (uint8_t)kept);
}

static void set_column(const VirtualModule *module, size_t index, size_t width, uint16_t *column)
{
    const SolomonChip *chip = module->chip->solomon;
    const unsigned unit = chip->x_counts_pixels ? 8 : 1;
    *column = (uint16_t)(incoming_address(module, index, width, *column * unit) / unit & chip->column_mask);
}

static void set_row(const VirtualModule *module, size_t index, size_t width, uint16_t *row)
{
    *row = (uint16_t)(incoming_address(module, index, width, *row) & module->chip->solomon->row_mask);
}

void solomon_set_x_window(VirtualModule *module)
{
    const size_t width = module->command->length / 2;
    set_column(module, 0, width, &module->solomon.x.start);
    set_column(module, width, width, &module->solomon.x.end);
}

void solomon_set_y_window(VirtualModule *module)
{
    const size_t width = module->command->length / 2;
    set_row(module, 0, width, &module->solomon.y.start);
    set_row(module, width, width, &module->solomon.y.end);
}

void solomon_set_x_counter(VirtualModule *module)
{
    set_column(module, 0, module->command->length, &module->solomon.x.counter);
}

void solomon_set_y_counter(VirtualModule *module)
{
    set_row(module, 0, module->command->length, &module->solomon.y.counter);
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
        if (step(y, entry & ENTRY_Y_UP, chip->row_mask))
            step(x, entry & ENTRY_X_UP, chip->column_mask);
    } else if (step(x, entry & ENTRY_X_UP, chip->column_mask)) {
        step(y, entry & ENTRY_Y_UP, chip->row_mask);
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

static void start_crc(VirtualModule *module, const uint8_t *data, size_t length)
{
    module->solomon.crc = model_crc(&module->crc, data, length);
    model_start(module, OPERATION_OTHER, CRC_MILLISECONDS);
}

/* Over RAM, as the SSD1683's datasheet shows. That it takes an image's length is assumed. */
void solomon_compute_crc(VirtualModule *module)
{
    start_crc(module, module->ram[0], MIN(module->chip->areas[AREA_WAVEFORMS].length, module->ram_length));
}

/* Over the window, or over as many bytes as 41h counts. That these start at the first cell is assumed. */
void solomon_compute_window_crc(VirtualModule *module)
{
    const SolomonChip *chip = module->chip->solomon;
    const uint8_t option = model_register(module, SOLOMON_READ_RAM_OPTION, 0, 0);
    const uint8_t *ram = module->ram[option & 1];
    if (option & CRC_BY_COUNT) {
        const size_t image = module->chip->areas[AREA_WAVEFORMS].length;
        const size_t count = (size_t)model_register(module, SOLOMON_READ_RAM_OPTION, 2, (uint8_t)(image >> 8)) << 8 |
                             model_register(module, SOLOMON_READ_RAM_OPTION, 1, (uint8_t)image);
        start_crc(module, ram, MIN(count, module->ram_length));
        return;
    }
    const SolomonAxis *x = &module->solomon.x, *y = &module->solomon.y;
    g_autoptr(GByteArray) window = g_byte_array_new();
    for (size_t row = y->start; row <= y->end && row < chip->rows; row++)
        for (size_t column = x->start; column <= x->end && column < chip->columns; column++)
            g_byte_array_append(window, &ram[row * chip->columns + column], 1);
    start_crc(module, window->data, window->len);
}

void solomon_read_crc(VirtualModule *module)
{
    model_reply_byte(module, (uint8_t)(module->solomon.crc >> 8));
    model_reply_byte(module, (uint8_t)module->solomon.crc);
}
