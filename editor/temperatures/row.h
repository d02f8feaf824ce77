/* One line of the waveform list. */
#pragma once

#include "document/document.h"

#include <gtk/gtk.h>

#define ED_TYPE_WAVEFORM_ROW (ed_waveform_row_get_type())
G_DECLARE_FINAL_TYPE(EdWaveformRow, ed_waveform_row, ED, WAVEFORM_ROW, GtkListBoxRow)

GtkWidget *ed_waveform_row_new(EdDocument *document);
/* Touches only the labels whose text differs. */
void ed_waveform_row_show(EdWaveformRow *self, const LutWaveform *waveform, bool with_mode);
uint32_t ed_waveform_row_get_slot(const EdWaveformRow *self);
/* Puts an entry in place of the name. Enter, or leaving it, renames; Escape does not. */
void ed_waveform_row_start_renaming(EdWaveformRow *self);
