/* The main window: it holds one document, and lays out the parts that show it. */
#pragma once

#include "common/workspace.h"

#define ED_TYPE_WINDOW (ed_window_get_type())
G_DECLARE_FINAL_TYPE(EdWindow, ed_window, ED, WINDOW, AdwApplicationWindow)

/* These answer the workspace's signals. */
void ed_window_adopt(EdWindow *self, LutProject *project, const char *name);
char *ed_window_get_stem(EdWindow *self);
void ed_window_hold(EdWindow *self, const char *reason);
void ed_window_show_pane(EdWindow *self, const char *name);
void ed_window_focus_timeline(EdWindow *self);
