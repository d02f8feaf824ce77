/* Small helpers for widgets that follow the document. */
#pragma once

#include <gtk/gtk.h>

/* Sets plain text. It costs no layout if the label already has it. */
void ed_label_update(GtkWidget *label, const char *text);
void ed_widget_set_class(GtkWidget *widget, const char *css_class, gboolean is_set);
/* The tooltip is its accessible label too. */
GtkWidget *ed_icon_button_new(const char *icon, const char *name, const char *tooltip);
/* The first widget at or below `widget` with that name, which is its type's unless it was given one; or NULL. */
GtkWidget *ed_widget_find(GtkWidget *widget, const char *name);
