/* Plain RGB pixels: labels on them, and PNG files of them. */
#pragma once

#include <epdlut/epdlut.h>

enum {
    LUT_RGB = 3, /* bytes in a pixel */
    LUT_CANVAS_MAX_PIXELS = 32 * 1000 * 1000,
    LUT_LABEL_HEIGHT = 18,
};

typedef struct {
    uint32_t width, height;
    uint8_t pixels[]; /* line after line, with no padding */
} LutCanvas;
G_DEFINE_AUTOPTR_CLEANUP_FUNC(LutCanvas, g_free)

/* A canvas is one block, to be freed with g_free(). It is filled with this grey. */
LutCanvas *lut_canvas_new(uint32_t width, uint32_t height, uint8_t grey);
uint8_t *lut_canvas_at(LutCanvas *canvas, uint32_t x, uint32_t y);

/* Reads any kind of PNG, with what is transparent laid on white. Refuses more than LUT_CANVAS_MAX_PIXELS. */
LutCanvas *lut_canvas_read_png(GBytes *data, const char *label, GError **error);
GBytes *lut_canvas_write_png(const LutCanvas *canvas, GError **error);

/* The font has the digits and what else the strip's labels need; any other character is left blank. */
uint32_t lut_label_width(const char *text);
/* Draws in black, from this top left corner, what fits on the canvas. */
void lut_label_draw(LutCanvas *canvas, uint32_t x, uint32_t y, const char *text);
