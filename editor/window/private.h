/* What the files of the window share. */
#pragma once

#include "window/window.h"

struct _EdWindow {
    AdwApplicationWindow parent;
    EdDocument *document;
    LutChip *custom_chip;
    char *hold;

    AdwWindowTitle *title;
    AdwToastOverlay *toasts;
    AdwToast *toast; /* the one that shows, or NULL */
    GtkStack *pages, *panes;
    GtkWidget *undo_button, *redo_button, *history_buttons, *project_buttons, *timeline;
    GtkLabel *findings_count;

    char *name; /* offered on saving a project that has no file */
};

EdWindow *ed_window_new(GtkApplication *application, LutChip *custom_chip);
/* Opens a project, after asking about unsaved changes. Any other file is imported. */
void ed_window_open(EdWindow *self, const char *path);
/* "panel.lut.json", in UTF-8, also for a project that has no file yet. */
char *ed_window_get_file_name(EdWindow *self);
void ed_window_add_actions(EdWindow *self);
