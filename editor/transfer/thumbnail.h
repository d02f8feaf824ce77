/* A small plot of a waveform, with its duration. */
#pragma once

#include "model/project.h"

#include <gtk/gtk.h>

GtkWidget *ed_thumbnail_new(void);
/* The waveform must last until the next call. NULL hides the plot. */
void ed_thumbnail_show(GtkWidget *thumbnail, const LutWaveform *waveform);
