/* The colours of everything that is drawn by hand, for the light and the dark style. */
#pragma once

#include "chip/chip.h"

#include <adwaita.h>

typedef struct {
    GdkRGBA background, band, grid, text, dim_text, accent, error, warning, success;
    GdkRGBA levels[LUT_LEVELS];
} EdPalette;

/* For the style that is in use. GTK redraws all widgets when the style changes. */
const EdPalette *ed_palette(void);
/* Sets the source colour, with its alpha multiplied. */
void ed_set_colour(cairo_t *cr, const GdkRGBA *colour, double alpha);
