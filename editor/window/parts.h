/* The parts that the window is made of. Each holds a reference to the document, follows its "changed" signal, and copes
 * with a document that has no project or no waveform. */
#pragma once

#include "window/window.h"

/* The timeline with its tool bar. Grabbing its focus focuses the drawing. */
GtkWidget *ed_timeline_pane_new(EdDocument *document);
GtkWidget *ed_inspector_new(EdDocument *document);
GtkWidget *ed_waveform_list_new(EdDocument *document);
GtkWidget *ed_temperature_strip_new(EdDocument *document);
GtkWidget *ed_preview_pane_new(EdDocument *document);
GtkWidget *ed_findings_pane_new(EdDocument *document);
GtkWidget *ed_bytes_pane_new(EdDocument *document);
/* Also adds the window's actions "try", "try-group", "try-muted" and "program". */
GtkWidget *ed_module_pane_new(EdWindow *window);

/* Adds "balance", "scale", "ladder" and "convert". */
void ed_tools_add_actions(EdWindow *window);
/* Adds "import", "paste" (of text from the clipboard, as an import) and "export". */
void ed_transfer_add_actions(EdWindow *window);
/* Each offers the tables that it finds. */
void ed_import_file(EdWindow *window, const char *path);
void ed_import_text(EdWindow *window, const char *text);
