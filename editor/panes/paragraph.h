/* Plain text, wrapped to the width that it is given. A wrapping GtkLabel searches for its best width, and shapes its
 * text anew for each try, which is too slow for a long list. */
#pragma once

#include <gtk/gtk.h>

#define ED_TYPE_PARAGRAPH (ed_paragraph_get_type())
G_DECLARE_FINAL_TYPE(EdParagraph, ed_paragraph, ED, PARAGRAPH, GtkWidget)

GtkWidget *ed_paragraph_new(void);
void ed_paragraph_set_text(EdParagraph *self, const char *text);
