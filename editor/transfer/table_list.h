/* The list of the tables that a search found, each with a check box. Only the lines in view have widgets. */
#pragma once

#include "import/tables.h"

#include <gtk/gtk.h>

/* Its model is a GtkSingleSelection, in the order of the candidates. */
GtkListView *ed_table_list_new(void);
/* Has `ticked` called with `data` whenever the user ticks or unticks a table. */
void ed_table_list_on_tick(GtkListView *list, GHookFunc ticked, void *data);
/* `found` (which may be NULL) must last until the next call. `selected` is a place in its candidates, or -1. `ticks`
 * (which may be NULL) lists some of them. */
void ed_table_list_show(GtkListView *list, const LutTables *found, int32_t selected, const GPtrArray *ticks);
/* A new list of the ticked candidates, in the order of the file. */
GPtrArray *ed_table_list_get_ticks(GtkListView *list);
/* Ticks or unticks the selected line, as the user would. */
void ed_table_list_toggle(GtkListView *list);
/* NULL if none is selected. */
const LutCandidate *ed_table_list_get_selected(GtkListView *list);
/* Gives the selected line the keyboard. */
void ed_table_list_focus(GtkListView *list);
