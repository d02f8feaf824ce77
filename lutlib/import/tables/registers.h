/* The rails and other registers that a file has beside a table. */
#pragma once

#include "import/tables/search.h"
#include "model/project.h"

/* Each gives a list for LutTable.registers, or NULL if there is nothing. */

/* The last value of each command. With several waveforms in a script, a command that changes belongs to none. */
GArray *lut_registers_of_script(const LutSearch *search, const GArray *commands, bool has_several);
/* Zephyr's ssd16xx properties. */
GArray *lut_registers_of_properties(const GArray *properties);
/* Arrays named as in an exported header: STEM_gate_voltage beside STEM_lut. What cannot be read becomes a remark. */
GArray *lut_registers_of_neighbours(const LutSearch *search, LutTable *table);
/* Whether the array is such a neighbour for any chip, and so no table whatever else its name holds. */
bool lut_registers_include(const LutSearch *search, const LutArray *array);

/* Puts them into a waveform, and appends what was taken and what was not to `notes`. In a project that has other
 * waveforms, the panel keeps the values that it has been given. */
void lut_registers_apply(const GArray *registers, LutWaveform *waveform, GPtrArray *notes);
