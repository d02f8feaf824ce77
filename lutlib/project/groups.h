/* A waveform's cells in a project file. What all rows share is listed in "groups", and what each row has of its own in
 * "tables". Levels go with the frames. */
#pragma once

#include "model/project.h"

void lut_format_add_groups(json_object *object, const LutWaveform *waveform);
/* Sets every cell. The node's `place` must name the waveform. */
void lut_format_read_groups(const LutJson *node, LutWaveform *waveform);

/* The row of the list that belongs to no single row. */
#define LUT_SHARED_ROW UINT32_MAX

/* Whether the list of groups of this row holds that kind of cell. */
static inline bool lut_format_list_holds(const LutChip *chip, uint32_t row, LutCell cell)
{
    const LutCellLayout *layout = &chip->cells[cell == LUT_CELL_LEVEL ? LUT_CELL_FRAMES : cell];
    return layout->width > 0 && layout->per_row == (row != LUT_SHARED_ROW);
}
