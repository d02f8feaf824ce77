/* The temperature strip: each waveform's range on an axis, with boundaries to drag. parts.h has its constructor. */
#pragma once

#include "common/workspace.h"

#define ED_TYPE_TEMPERATURE_STRIP (ed_temperature_strip_get_type())
G_DECLARE_FINAL_TYPE(EdTemperatureStrip, ed_temperature_strip, ED, TEMPERATURE_STRIP, GtkWidget)

/* Where a temperature lies in the widget, in the middle of a display mode's lane. A project must be open. */
graphene_point_t ed_temperature_strip_get_point(EdTemperatureStrip *self, double celsius, uint32_t mode);

GtkWidget *ed_temperature_strip_new(EdDocument *document);
