/* Where things lie on the temperature strip, and how they are drawn. */
#pragma once

#include "temperatures/axis.h"

#include <gtk/gtk.h>

enum {
    ED_STRIP_HEIGHT = 62
};

/* There is a lane for display mode 1, and one for mode 2 if a waveform has it. */
typedef struct {
    EdAxis axis;
    uint32_t lanes;
    double lane_height;
} EdStripLayout;

EdStripLayout ed_strip_lay_out(const LutProject *project, double width);
double ed_strip_lane_top(const EdStripLayout *layout, uint32_t mode);
/* Of the nearest lane. */
uint32_t ed_strip_mode_at(const EdStripLayout *layout, double y);

/* The boundary under the pointer, in a drag, or with the keyboard focus. */
typedef struct {
    uint32_t mode;
    int32_t temperature;
    const char *reason; /* why it goes no further; may be NULL */
} EdStripHandle;

/* `selected` and `handle` may be NULL. */
void ed_strip_draw(GtkWidget *widget, cairo_t *cr, const EdStripLayout *layout, const LutProject *project,
                   const LutWaveform *selected, const EdStripHandle *handle);
