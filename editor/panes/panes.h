/* Panes that show the document and follow its changes. Each copes with one that has no project or no waveform. */
#pragma once

#include "common/workspace.h"

GtkWidget *ed_preview_pane_new(EdDocument *document);
GtkWidget *ed_findings_pane_new(EdDocument *document);
GtkWidget *ed_bytes_pane_new(EdDocument *document);
