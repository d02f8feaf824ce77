/* What `chips` tells of one chip. */
#pragma once

#include "chip/chip.h"

void cli_chip_print(const LutChip *chip);
void cli_chip_add_json(const LutChip *chip, json_object *list);
/* How far a chip goes, in a word: "yes", "sweep", "raw" or "no"; and "yes", "inferred" or "no". */
const char *cli_chip_reading(const LutChip *chip);
const char *cli_chip_burning(const LutChip *chip);
