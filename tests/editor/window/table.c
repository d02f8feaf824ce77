#include "table.h"

#include "desktop.h"

static void set_bits(Table *table, unsigned byte, unsigned shift, unsigned width, unsigned value)
{
    cr_assert(byte < table->size && value < 1U << width);
    const unsigned mask = ((1U << width) - 1) << shift;
    table->bytes[byte] = (uint8_t)((table->bytes[byte] & ~mask) | value << shift);
}

static unsigned uc8253_group(const Table *table, unsigned row, unsigned group)
{
    return row * (table->size / table->rows) + 7 * group;
}

void table_set_level(Table *table, unsigned row, unsigned phase, unsigned code)
{
    if (table->layout == LAYOUT_SSD1607)
        set_bits(table, phase, 2 * row, 2, code);
    else if (table->layout == LAYOUT_UC8253)
        set_bits(table, uc8253_group(table, row, phase / 4) + 1 + phase % 4, 6, 2, code);
    else
        set_bits(table, (table->layout == LAYOUT_SSD1680 ? 12 : 7) * row + phase / 4, 6 - 2 * (phase % 4), 2, code);
}

void table_set_frames(Table *table, unsigned row, unsigned phase, unsigned frames)
{
    const unsigned group = phase / 4, index = phase % 4;
    if (table->layout == LAYOUT_SSD1607)
        set_bits(table, 20 + phase / 2, 4 * (phase % 2), 4, frames);
    else if (table->layout == LAYOUT_SSD1619A)
        set_bits(table, 35 + 5 * group + index, 0, 8, frames);
    else if (table->layout == LAYOUT_SSD1680)
        set_bits(table, 60 + 7 * group + index + index / 2, 0, 8, frames);
    else
        set_bits(table, uc8253_group(table, row, group) + 1 + index, 0, 6, frames);
}

void table_set_group_runs(Table *table, unsigned row, unsigned group, unsigned runs)
{
    if (table->layout == LAYOUT_SSD1619A)
        set_bits(table, 35 + 5 * group + 4, 0, 8, runs - 1);
    else if (table->layout == LAYOUT_SSD1680)
        set_bits(table, 60 + 7 * group + 6, 0, 8, runs - 1);
    else if (table->layout == LAYOUT_UC8253)
        set_bits(table, uc8253_group(table, row, group), 0, 8, runs);
}

void table_set_pair_runs(Table *table, unsigned row, unsigned pair, unsigned runs)
{
    if (table->layout == LAYOUT_SSD1680)
        set_bits(table, 60 + 7 * (pair / 2) + 2 + 3 * (pair % 2), 0, 8, runs - 1);
    else if (table->layout == LAYOUT_UC8253)
        set_bits(table, uc8253_group(table, row, pair / 2) + 5 + pair % 2, 0, 8, runs);
}

unsigned table_frames(unsigned phase)
{
    static const unsigned frames[TABLE_PHASES] = {8, 12, 6, 10, 9, 7, 11, 5, 4, 13, 8, 6};
    return frames[phase];
}

void table_fill_group(Table *table, unsigned row, unsigned group, unsigned from)
{
    for (unsigned i = 0; i < 4; i++) {
        table_set_frames(table, row, 4 * group + i, table_frames(4 * from + i));
        table_set_level(table, row, 4 * group + i, (4 * from + i + row) % 3);
        table_set_pair_runs(table, row, 2 * group + i / 2, 1);
    }
    table_set_group_runs(table, row, group, 1);
    if (table->layout == LAYOUT_SSD1680)
        set_bits(table, 144 + group / 2, group % 2 == 0 ? 4 : 0, 4, 2); /* the frame rate */
}

Table table_new(const char *chip)
{
    static const Table blanks[] = {
        {"ssd1607", LAYOUT_SSD1607, 4, 30, {0}},   {"il3829", LAYOUT_SSD1607, 4, 30, {0}},
        {"ssd1619a", LAYOUT_SSD1619A, 5, 70, {0}}, {"ssd1680", LAYOUT_SSD1680, 5, 153, {0}},
        {"uc8253", LAYOUT_UC8253, 4, 224, {0}},    {"uc8253-kw", LAYOUT_UC8253, 5, 210, {0}},
    };
    size_t i = 0;
    while (i < G_N_ELEMENTS(blanks) && !g_str_equal(blanks[i].chip, chip))
        i++;
    cr_assert(i < G_N_ELEMENTS(blanks), "the layout of the %s is not written down here", chip);
    Table table = blanks[i];
    for (unsigned row = 0; row < table.rows; row++)
        for (unsigned group = 0; group < TABLE_PHASES / 4; group++)
            table_fill_group(&table, row, group, group);
    return table;
}

void table_write_project(const Table *table)
{
    test_write("start.bin", table->bytes, table->size);
    test_expect(0, "rm -f " PROJECT " && epdlut import start.bin --chip %s -o " PROJECT, table->chip);
}

void table_assert_saved_as(const Table *table, const char *waveform)
{
    test_expect(0, "epdlut export " PROJECT " --format bin --what lut -o saved.bin %s %s",
                waveform != NULL ? "--waveform" : "", waveform != NULL ? waveform : "");
    g_autoptr(GBytes) saved = test_read("saved.bin");
    const uint8_t *bytes = g_bytes_get_data(saved, NULL);
    cr_assert_eq(g_bytes_get_size(saved), table->size);
    for (unsigned i = 0; i < table->size; i++)
        cr_assert_eq(bytes[i], table->bytes[i], "%s: byte %u is %02X, not %02X", table->chip, i, bytes[i],
                     table->bytes[i]);
}

void table_assert_saved(const Table *table)
{
    table_assert_saved_as(table, NULL);
}

Table table_start(const char *chip)
{
    const Table table = table_new(chip);
    table_write_project(&table);
    desktop_start(PROJECT);
    return table;
}

void table_save_and_assert(const Table *table)
{
    desktop_save();
    table_assert_saved(table);
}
