/* A drop-down for each row of a set, where the file does not say which table is which. */
#pragma once

#include "import/tables.h"

#include <gtk/gtk.h>

/* It starts with the importer's guess, and calls `changed` with `data` at each choice. `found` must outlast it. */
GtkWidget *ed_set_rows_new(const LutTables *found, const LutCandidate *set, GCallback changed, void *data);
/* The choices as lut_tables_take() wants them. It fails while a row has no table. */
char *ed_set_rows_get_assignments(GtkWidget *widget, GError **error);
