/* The selected waveform's setting as lines of hex. */
#pragma once

#include "document/document.h"

#include <gtk/gtk.h>

#define ED_TYPE_BYTE_GRID (ed_byte_grid_get_type())
G_DECLARE_FINAL_TYPE(EdByteGrid, ed_byte_grid, ED, BYTE_GRID, GtkWidget)

GtkWidget *ed_byte_grid_new(EdDocument *document);
