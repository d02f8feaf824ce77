/* The choices of a burn, as far as they apply to a chip. Signal: "changed". */
#pragma once

#include "burn/burn.h"

#include <adwaita.h>

#define ED_TYPE_BURN_FORM (ed_burn_form_get_type())
G_DECLARE_FINAL_TYPE(EdBurnForm, ed_burn_form, ED, BURN_FORM, GtkBox)

/* The project must outlive the form. */
GtkWidget *ed_burn_form_new(const LutProject *project);
/* Fills in the project and the choices, and clears the rest. */
bool ed_burn_form_read(EdBurnForm *self, ProgBurnRequest *request, GError **error);
