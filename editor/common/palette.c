#include "common/palette.h"

#define RGB(hex)                                                                                                       \
    {                                                                                                                  \
        ((hex) >> 16) / 255.0F, ((hex) >> 8 & 0xFF) / 255.0F, ((hex)&0xFF) / 255.0F, 1                                 \
    }

/* The levels are grey, orange, blue and purple, after Okabe and Ito's set for colour-blind readers. */
static const EdPalette light = {
    .background = RGB(0xFFFFFF),
    .band = RGB(0xF3F4F7),
    .grid = RGB(0xD9DBE1),
    .text = RGB(0x2E3036),
    .dim_text = RGB(0x686C76),
    .accent = RGB(0x1C71D8),
    .error = RGB(0xC01C28),
    .warning = RGB(0x9C6E03),
    .success = RGB(0x1B8553),
    .levels = {RGB(0x777C87), RGB(0xD96C00), RGB(0x0072B2), RGB(0xB8508F)},
};

static const EdPalette dark = {
    .background = RGB(0x1E1E1E),
    .band = RGB(0x28292C),
    .grid = RGB(0x3F4147),
    .text = RGB(0xEEEEF0),
    .dim_text = RGB(0x9DA1AA),
    .accent = RGB(0x78AEED),
    .error = RGB(0xFF7B63),
    .warning = RGB(0xF8E45C),
    .success = RGB(0x8FF0A4),
    .levels = {RGB(0x969BA6), RGB(0xF5A42B), RGB(0x56B4E9), RGB(0xE08BBB)},
};

const EdPalette *ed_palette(void)
{
    /* A picture can be drawn with no display, where there is no style to ask for. */
    const bool is_dark =
        gdk_display_get_default() != NULL && adw_style_manager_get_dark(adw_style_manager_get_default());
    return is_dark ? &dark : &light;
}

void ed_set_colour(cairo_t *cr, const GdkRGBA *colour, double alpha)
{
    cairo_set_source_rgba(cr, colour->red, colour->green, colour->blue, colour->alpha * alpha);
}
