/* The choice of a programmer: a bridge and its options. Its button for a blank module activates "module.blank". */
#pragma once

#include "module/programmer.h"

#include <adwaita.h>

#define ED_TYPE_CHOOSER (ed_chooser_get_type())
G_DECLARE_FINAL_TYPE(EdChooser, ed_chooser, ED, CHOOSER, GtkBox)

GtkWidget *ed_chooser_new(void);
/* As ed_programmer_compose(). */
char *ed_chooser_get_programmer(EdChooser *self, const LutChip *chip, GError **error);
