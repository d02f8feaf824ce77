/* What the panes and dialogs of one window share, and how they ask the window for something without knowing it.
 *
 * Signals, each emitted by the function of the same name:
 *   "adopt" (LutProject *project, const char *name), "hold" (const char *reason), "show-pane" (const char *name),
 *   "focus-timeline", and "get-stem", which returns a char *. */
#pragma once

#include "document/document.h"

#include <adwaita.h>

#define ED_TYPE_WORKSPACE (ed_workspace_get_type())
G_DECLARE_FINAL_TYPE(EdWorkspace, ed_workspace, ED, WORKSPACE, GObject)

struct _EdWorkspace {
    GObject parent;
    EdDocument *document;
    LutChip *custom_chip; /* the description that --chip-file gave, or NULL. It is offered beside the built-in chips */
};

/* The window owns the result. */
EdWorkspace *ed_workspace_attach(GtkWindow *window, EdDocument *document, LutChip *custom_chip);
/* That of the window which is, or holds, the widget. */
EdWorkspace *ed_workspace_of(void *widget);

/* Takes a project that has no file yet, to be opened after a question about unsaved changes. `name` is offered on
 * saving. */
void ed_workspace_adopt(EdWorkspace *self, LutProject *project, const char *name);
/* While there is a reason, the window refuses to close and says it. NULL lifts the hold. */
void ed_workspace_hold(EdWorkspace *self, const char *reason);
/* A page of the lower pane: "findings", "bytes" or "module". */
void ed_workspace_show_pane(EdWorkspace *self, const char *name);
void ed_workspace_focus_timeline(EdWorkspace *self);
/* The project's file name without its extensions: "panel". The caller frees it. */
char *ed_workspace_get_stem(EdWorkspace *self);
