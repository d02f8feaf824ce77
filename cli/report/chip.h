/* What `chips` tells of one chip. */
#pragma once

#include "chip/chip.h"

void cli_chip_print(const LutChip *chip);
void cli_chip_add_json(const LutChip *chip, json_object *list);
