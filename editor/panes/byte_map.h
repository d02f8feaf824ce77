/* What the bytes of a setting hold. No widget is known. */
#pragma once

#include "document/document.h"

/* A byte that holds one of the selection's cells, or a part of it. */
typedef struct {
    LutCell cell;
    uint32_t offset;
    uint8_t mask;
} EdLitByte;

enum {
    ED_MAX_LIT_BYTES = 2 * LUT_CELLS
};
/* Fills `lit` in the order of the cells, and returns the count. The document must have a waveform. */
uint32_t ed_list_lit_bytes(const EdDocument *document, EdLitByte *lit);

/* Moves `at` to the nearest place that has a cell in this byte. False if the byte holds no cell. */
bool ed_byte_find_place(const LutChip *chip, uint32_t offset, EdSelection *at);
/* The first field that lies in it, or NULL. */
const LutField *ed_byte_find_field(const LutChip *chip, uint32_t offset);
bool ed_byte_is_assumed(const LutWaveform *waveform, uint32_t offset);
/* A line for the byte, and one for each cell and field in it. */
char *ed_byte_describe(const LutWaveform *waveform, uint32_t offset);
/* "Level", "Pair runs". */
extern const char *const ed_cell_titles[LUT_CELLS];
