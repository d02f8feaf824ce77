/* LUTs laid out by hand as the datasheets have them, so that what a test expects owes nothing to the editor's codec.
 * Phases are counted from the start of the row, across groups. */
#pragma once

#include "support/support.h"

#define PROJECT "p.lut.json"

enum {
    TABLE_PHASES = 12
};

typedef struct {
    const char *chip;
    enum {
        LAYOUT_SSD1607,
        LAYOUT_SSD1619A,
        LAYOUT_SSD1680,
        LAYOUT_UC8253
    } layout;
    unsigned rows, size;
    uint8_t bytes[256];
} Table;

/* TABLE_PHASES phases that run once: phase n has table_frames(n) frames, and level code (n + row) % 3. */
Table table_new(const char *chip);
unsigned table_frames(unsigned phase);

void table_set_level(Table *table, unsigned row, unsigned phase, unsigned code);
/* The row counts only on a UC8253. */
void table_set_frames(Table *table, unsigned row, unsigned phase, unsigned frames);
void table_set_group_runs(Table *table, unsigned row, unsigned group, unsigned runs);
/* For an SSD1680 or a UC8253. */
void table_set_pair_runs(Table *table, unsigned row, unsigned pair, unsigned runs);
/* Gives a group of four phases, in one row, the frames and levels that group `from` has in table_new(). */
void table_fill_group(Table *table, unsigned row, unsigned group, unsigned from);

/* Writes PROJECT with this as its only waveform. */
void table_write_project(const Table *table);
/* Opens a project of table_new() in the editor. */
Table table_start(const char *chip);
/* Asserts that this is the waveform of PROJECT with that name or slot. */
void table_assert_saved_as(const Table *table, const char *waveform);
/* Asserts that this is the only waveform of PROJECT. */
void table_assert_saved(const Table *table);
/* The same after saving in the editor. */
void table_save_and_assert(const Table *table);

/* The chips whose bytes a Table knows. */
#define TABLE_CHIPS LUT_KEYS("ssd1607", "il3829", "ssd1619a", "ssd1680", "uc8253", "uc8253-kw")
