/* The lower pane's page for a module. window/parts.h declares how it is made. */
#pragma once

#include "common/workspace.h"

#define ED_TYPE_MODULE_PANE (ed_module_pane_get_type())
G_DECLARE_FINAL_TYPE(EdModulePane, ed_module_pane, ED, MODULE_PANE, GtkBox)

/* Also adds the window's actions "try", "try-group", "try-muted" and "program". */
GtkWidget *ed_module_pane_new(GtkWindow *window);
