/* The small dialogs that all parts use. Every text is plain, never markup. `widget` is any widget of the parent window.
 */
#pragma once

#include "chip/chip.h"

#include <adwaita.h>

void ed_show_message(GtkWidget *widget, const char *heading, const char *body);

typedef struct {
    const char *id, *label;
    AdwResponseAppearance appearance;
} EdAnswer;
/* Shows a question, and returns the dialog, whose "response" gives the id. `answers` ends with a NULL id; Escape gives
 * the first, and Enter the last. */
GtkWidget *ed_ask(GtkWidget *widget, const char *heading, const char *body, const EdAnswer *answers);

/* File choosers start in the folder of the last file that was chosen, or given here. */
void ed_remember_folder_of(const char *path);
/* Called only if a file was chosen and the widget still lives. */
typedef void (*EdFileChosen)(GtkWidget *widget, const char *path);
/* `pattern` ("*.lut.json") may be NULL; all files are offered too. */
void ed_choose_file_to_open(GtkWidget *widget, const char *title, const char *pattern, EdFileChosen chosen);
void ed_choose_file_to_save(GtkWidget *widget, const char *title, const char *suggested_name, EdFileChosen chosen);

/* A modal window with a header bar, not yet shown, that Escape closes. With an `action` label it has Cancel, and a
 * default button that is given in `button`; without, a close button. */
GtkWindow *ed_dialog_new(GtkWidget *widget, const char *title, GtkWidget *content, const char *action,
                         GtkWidget **button);
