/* The list of the tables that a search found. Only the lines in view have widgets. */
#pragma once

#include "import/tables.h"

#include <gtk/gtk.h>

/* Its model is a GtkSingleSelection, in the order of the candidates. */
GtkListView *ed_table_list_new(void);
/* `found` (which may be NULL) must last until the next call. `selected` is a place in its candidates, or -1. */
void ed_table_list_show(GtkListView *list, const LutTables *found, int32_t selected);
/* NULL if none is selected. */
const LutCandidate *ed_table_list_get_selected(GtkListView *list);
/* Gives the selected line the keyboard. */
void ed_table_list_focus(GtkListView *list);
