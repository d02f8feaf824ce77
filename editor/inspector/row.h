/* One line of the inspector: a property's label, its note and its control. */
#pragma once

#include "inspector/property.h"

#include <gtk/gtk.h>

#define ED_TYPE_PROPERTY_ROW (ed_property_row_get_type())
G_DECLARE_FINAL_TYPE(EdPropertyRow, ed_property_row, ED, PROPERTY_ROW, GtkBox)

/* The property is copied. Its control is named "inspector-" and the property's name. */
EdPropertyRow *ed_property_row_new(EdDocument *document, const EdProperty *property);
/* Shows the document's value, or hides the row. `what` is a mask of EdChange. Returns whether the row shows. */
bool ed_property_row_update(EdPropertyRow *self, guint what);
/* Applies text that was typed and not yet entered. */
void ed_property_row_flush(EdPropertyRow *self);
/* Forgets such text, and takes no more edits: the row is about to be removed. */
void ed_property_row_retire(EdPropertyRow *self);
