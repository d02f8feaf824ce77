/* The export dialog. Its choices are remembered while the window lives. */
#pragma once

#include "common/workspace.h"

/* The window must have a project. */
void ed_export_dialog_show(GtkWindow *window);
