/* Registers that a file holds as data beside a table, and does not send itself: Zephyr's properties, and the arrays of
 * a header that epdlut has exported. */
#pragma once

#include "import/tables/search.h"

/* A list for LutTable.registers, or NULL if there is nothing. */
GArray *lut_registers_of_properties(const GArray *properties);
/* For a table that has been chosen: STEM_gate_voltage beside STEM_lut. What cannot be read becomes a remark. */
void lut_registers_add_neighbours(const LutSearch *search, LutTable *table);
/* Whether the array is such a neighbour for any chip, and so no table whatever else its name holds. */
bool lut_registers_include(const LutSearch *search, const LutArray *array);
