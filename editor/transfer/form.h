/* The pieces that the import and export dialogs are built of. Every text is plain. */
#pragma once

#include <adwaita.h>

/* Gives a control its name for tests, its accessible label and its tooltip, and returns it. */
GtkWidget *ed_form_name(GtkWidget *control, const char *name, const char *label, const char *tooltip);
/* An empty label that wraps. `style` is a CSS class, or NULL. */
GtkLabel *ed_form_text_new(const char *style);
/* NULL or an empty text hides the label. */
void ed_form_text_set(GtkLabel *label, const char *text);
/* Of a drop-down that never grows wider for a long item. It takes the model, which may be NULL. */
GtkDropDown *ed_form_drop_down_new(GListModel *strings);
/* Enter in it presses the dialog's default button. */
GtkEditable *ed_form_entry_new(const char *placeholder);

GtkGrid *ed_form_new(void);
/* Adds a line, whose label (with a mnemonic) is shown and enabled whenever the control is. */
void ed_form_add(GtkGrid *form, const char *label, GtkWidget *control);
/* A column with margins that scrolls if it must. Children go into `column`. */
GtkWidget *ed_form_column_new(int width, GtkBox **column);

/* Shows the library's LutNotes in the box, in place of those it had. NULL shows none. */
void ed_form_show_notes(GtkBox *box, const GPtrArray *notes);
