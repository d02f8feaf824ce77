/* Plain text, wrapped to the width that it is given. A wrapping GtkLabel searches for its best width, and shapes its
 * text anew for each try, which is too slow for a long list. */
#pragma once

#include <gtk/gtk.h>

#define ED_TYPE_WRAPPED_TEXT (ed_wrapped_text_get_type())
G_DECLARE_FINAL_TYPE(EdWrappedText, ed_wrapped_text, ED, WRAPPED_TEXT, GtkWidget)

GtkWidget *ed_wrapped_text_new(void);
void ed_wrapped_text_set_text(EdWrappedText *self, const char *text);
