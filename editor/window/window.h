/* The main window: it holds one document, and lays out the parts that show it. */
#pragma once

#include "document/document.h"

#include <adwaita.h>

#define ED_TYPE_WINDOW (ed_window_get_type())
G_DECLARE_FINAL_TYPE(EdWindow, ed_window, ED, WINDOW, AdwApplicationWindow)

EdDocument *ed_window_get_document(EdWindow *self);
/* The description that --chip-file gave, or NULL. It is offered beside the built-in chips. */
LutChip *ed_window_get_custom_chip(EdWindow *self);
/* Takes a project that has no file yet and opens it, after asking about unsaved changes. `name` is offered on saving.
 */
void ed_window_adopt(EdWindow *self, LutProject *project, const char *name);
/* The project's file name without its extensions: "panel". */
char *ed_window_get_stem(EdWindow *self);
/* While there is a reason, the window refuses to close and says it. NULL lifts the hold. */
void ed_window_hold(EdWindow *self, const char *reason);
/* Shows a page of the lower pane: "findings", "bytes" or "module". */
void ed_window_show_pane(EdWindow *self, const char *name);
void ed_window_focus_timeline(EdWindow *self);
