/* The actions for import and export. */
#pragma once

#include "common/workspace.h"

/* Adds "import", "paste" (of text from the clipboard, as an import) and "export". */
void ed_transfer_add_actions(GtkWindow *window);
