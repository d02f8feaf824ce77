/* The panel at the document's cursor, or at the end of the waveform where there is none. */
#pragma once

#include "document/document.h"

#include <gtk/gtk.h>

#define ED_TYPE_INK_VIEW (ed_ink_view_get_type())
G_DECLARE_FINAL_TYPE(EdInkView, ed_ink_view, ED, INK_VIEW, GtkWidget)

EdInkView *ed_ink_view_new(EdDocument *document);
/* A file that cannot be read leaves the picture as it is. */
bool ed_ink_view_show_png(EdInkView *self, const char *path, GError **error);
void ed_ink_view_show_pattern(EdInkView *self);
