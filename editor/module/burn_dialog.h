/* The dialog that inspects a module, shows what a burn would do, and runs it once the user has agreed. */
#pragma once

#include "module/worker.h"

#include <adwaita.h>

#define ED_TYPE_BURN_DIALOG (ed_burn_dialog_get_type())
G_DECLARE_FINAL_TYPE(EdBurnDialog, ed_burn_dialog, ED, BURN_DIALOG, AdwBin)

/* Shows it, for a copy of the project, over the window of `widget`. The worker must be idle. */
GtkWindow *ed_burn_dialog_present(GtkWidget *widget, EdWorker *worker, const char *programmer,
                                  const LutProject *project);
