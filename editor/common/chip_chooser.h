/* A button that opens a list of chips, grouped by maker and with a search field. It emits "changed". */
#pragma once

#include "chip/chip.h"

#include <adwaita.h>

#define ED_TYPE_CHIP_CHOOSER (ed_chip_chooser_get_type())
G_DECLARE_FINAL_TYPE(EdChipChooser, ed_chip_chooser, ED, CHIP_CHOOSER, AdwBin)

/* Lists the built-in chips and `custom`, which may be NULL. With `allows_none` the list begins with "Not chosen". */
EdChipChooser *ed_chip_chooser_new(LutChip *custom, bool allows_none);
/* NULL if none is chosen. The chooser owns the reference. */
LutChip *ed_chip_chooser_get(const EdChipChooser *self);
void ed_chip_chooser_set(EdChipChooser *self, LutChip *chip);
/* Opens the list. */
void ed_chip_chooser_open(EdChipChooser *self);
