/* What the files of the window share. */
#pragma once

#include "window/recovery.h"
#include "window/window.h"

/* What takes the open project's place once its unsaved changes are settled. With no project, the window closes. */
typedef struct {
    LutProject *project;
    EdOrigin origin;
    bool modified;
    EdRecovery *recovery; /* the copy that the project comes from, or NULL */
} EdSuccessor;

struct _EdWindow {
    AdwApplicationWindow parent;
    EdDocument *document;
    char *hold;
    bool must_leave; /* a signal has come */
    guint leave_source;

    AdwWindowTitle *title;
    AdwToastOverlay *toasts;
    AdwToast *toast; /* the one that shows, or NULL */
    GtkStack *pages, *panes;
    GtkWidget *undo_button, *redo_button, *history_buttons, *project_buttons, *timeline;
    GtkLabel *findings_count;

    EdOrigin origin;
    EdSuccessor *successor;
    EdRecovery *recovery;
    guint recovery_source;
    bool recovery_failed;
};

/* window.c */
EdWindow *ed_window_new(GtkApplication *application, LutChip *custom_chip);
void ed_window_show_title(EdWindow *self);
/* Ends the window without asking, as soon as nothing holds it. Unsaved work is left to be recovered. */
void ed_window_leave(EdWindow *self);

/* files.c */
/* Opens a project, after asking about unsaved changes. Any other file is imported. */
void ed_window_open(EdWindow *self, const char *path);
/* Takes the contents of `successor`, and asks about unsaved changes first. */
void ed_window_replace(EdWindow *self, EdSuccessor successor);
void ed_window_drop_successor(EdWindow *self);
void ed_window_save(EdWindow *self, bool under_new_name);
/* "panel.lut.json", in UTF-8, also for a project that has no file yet. */
char *ed_origin_file_name(const EdOrigin *origin);

/* autosave.c */
void ed_window_schedule_recovery(EdWindow *self);
/* Does at once what is scheduled, and leaves the copy for the next start. */
void ed_window_release_recovery(EdWindow *self);
void ed_window_discard_recovery(EdWindow *self);
void ed_window_offer_recovery(EdWindow *self);

/* actions.c */
void ed_window_add_actions(EdWindow *self);

/* welcome.c */
GtkWidget *ed_welcome_page_new(EdWindow *window);
void ed_show_new_dialog(EdWindow *window);
