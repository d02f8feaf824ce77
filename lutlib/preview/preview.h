/* Pictures of a panel during a refresh, by the approximate model of ink.h. */
#pragma once

#include "model/project.h"
#include "preview/canvas.h"

/* The source row that drives each pixel. It is one block, to be freed with g_free(). */
typedef struct {
    uint32_t width, height;
    uint8_t rows[]; /* line after line */
} LutPicture;
G_DEFINE_AUTOPTR_CLEANUP_FUNC(LutPicture, g_free)

/* The test pattern that `try` draws, at the panel's size. */
LutPicture *lut_picture_of_pattern(const LutWaveform *waveform);
/* A user's picture, scaled to fit the panel and centred on white. The panel is turned on its side where that suits the
 * picture. Each pixel gets the nearest colour or grey that the waveform has, without dithering. Transitions start from
 * a page that is white on the left and black on the right, so that all four show. */
LutPicture *lut_picture_of_canvas(const LutWaveform *waveform, const LutCanvas *source);

/* Paints the panel at a moment: LUT_RGB bytes for each pixel of the picture, with lines `stride` bytes apart. */
void lut_preview_paint(const LutWaveform *waveform, const LutPicture *picture, double seconds, uint8_t *rgb,
                       size_t stride);

enum {
    LUT_PREVIEW_MAX_MOMENTS = 64
};
/* Evenly spaced moments from the start to the end, side by side and labelled; a single moment is the end. Refuses a
 * strip of more than LUT_CANVAS_MAX_PIXELS. */
LutCanvas *lut_preview_strip(const LutWaveform *waveform, const LutPicture *picture, uint32_t moments, GError **error);
