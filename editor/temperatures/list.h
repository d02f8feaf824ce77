/* The list of the project's waveforms. */
#pragma once

#include "common/workspace.h"

GtkWidget *ed_waveform_list_new(EdDocument *document);
