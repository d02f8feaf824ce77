/* The menus of the waveform list. Their "waveforms." actions take a slot. */
#pragma once

#include "document/document.h"

#include <gio/gio.h>

/* The caller owns each. */
GMenuModel *ed_waveform_menu_new(const EdDocument *document, const LutWaveform *waveform);
/* Offers every waveform but the selected one as the overlay. */
GMenuModel *ed_compare_menu_new(const EdDocument *document);
