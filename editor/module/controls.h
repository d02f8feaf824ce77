/* What the widgets of this folder are built with. */
#pragma once

#include <adwaita.h>

/* Gives a control its stable name, its tooltip and, unless `label` is NULL, an accessible label. Returns it. */
GtkWidget *ed_control(GtkWidget *widget, const char *name, const char *label, const char *tooltip);
/* A label of plain text that wraps, and starts at the left. `style` is a CSS class or NULL. */
GtkWidget *ed_paragraph_new(const char *text, const char *style);
/* A box of the NULL-ended widgets. */
GtkWidget *ed_box_of(GtkOrientation orientation, int spacing, ...) G_GNUC_NULL_TERMINATED;
void ed_set_margins(GtkWidget *widget, int vertical, int horizontal);
/* Sets a label's text, and hides it while that is NULL or empty. */
void ed_show_text(GtkWidget *label, const char *text);
