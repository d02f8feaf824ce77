/* The inspector, which ed_inspector_new() makes. */
#pragma once

#include "common/workspace.h"

/* Shows and focuses a property, such as "field-vcom", in the inspector of the window that `widget` is in. */
void ed_inspector_reveal(GtkWidget *widget, const char *property);

GtkWidget *ed_inspector_new(EdDocument *document);
