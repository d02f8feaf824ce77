/* The import dialog. */
#pragma once

#include "common/workspace.h"

/* Each offers the tables that it finds. */
void ed_import_file(GtkWindow *window, const char *path);
void ed_import_text(GtkWindow *window, const char *text);
