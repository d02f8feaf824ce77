/* Paints moments of a refresh. */
#include "preview/preview.h"

#include "base/text.h"
#include "model/timing.h"
#include "preview/ink.h"

#include <math.h>

enum {
    GAP = 12,
    BACKGROUND = 0xC8
};

static const char title[] = "approximate ink model";

static void mix(LutInk ink, uint8_t *rgb)
{
    static const uint8_t red[LUT_RGB] = {0xC8, 0x1E, 0x1E};
    for (uint32_t i = 0; i < LUT_RGB; i++)
        rgb[i] = (uint8_t)lround((1 - ink.red) * ink.lightness * UINT8_MAX + ink.red * red[i]);
}

void lut_preview_paint(const LutWaveform *waveform, const LutPicture *picture, double seconds, uint8_t *rgb,
                       size_t stride)
{
    uint8_t colours[LUT_MAX_ROWS][LUT_RGB] = {0};
    for (uint32_t row = 0; row < waveform->chip->row_count; row++)
        if (!waveform->chip->rows[row].is_vcom)
            mix(lut_ink_at(waveform, row, seconds), colours[row]);
    for (size_t y = 0; y < picture->height; y++)
        for (size_t x = 0; x < picture->width; x++)
            memcpy(rgb + y * stride + x * LUT_RGB, colours[picture->rows[y * picture->width + x]], LUT_RGB);
}

static char *describe_moment(const LutTiming *timing, double seconds)
{
    const bool is_long = timing->seconds >= 10;
    return g_strdup_printf("%s%s %s", timing->time_estimated && seconds > 0 ? "~" : "",
                           lut_number_fixed(is_long ? seconds : seconds * 1000, is_long).text, is_long ? "s" : "ms");
}

/* One pixel wide, around a panel, since the ink can be as grey as the background. */
static void draw_border(LutCanvas *canvas, uint32_t x, uint32_t y, const LutPicture *picture)
{
    for (uint32_t line = y - 1; line <= y + picture->height; line++)
        memset(lut_canvas_at(canvas, x - 1, line), BACKGROUND / 2, (picture->width + 2) * LUT_RGB);
}

LutCanvas *lut_preview_strip(const LutWaveform *waveform, const LutPicture *picture, uint32_t moments, GError **error)
{
    g_return_val_if_fail(moments >= 1 && moments <= LUT_PREVIEW_MAX_MOMENTS, NULL);
    const LutTiming timing = lut_waveform_timing(waveform);
    g_autofree char *longest = describe_moment(&timing, timing.seconds);
    const uint32_t pitch = MAX(picture->width, lut_label_width(longest)) + GAP, top = LUT_LABEL_HEIGHT + 2 * GAP;
    const uint32_t width = GAP + MAX(moments * pitch, lut_label_width(title) + GAP), height = 2 * top + picture->height;
    if ((uint64_t)width * height > LUT_CANVAS_MAX_PIXELS) {
        lut_fail(error, LUT_ERROR_RANGE, "%u moments of a %u x %u panel make too large a picture; ask for fewer",
                 moments, picture->width, picture->height);
        return NULL;
    }

    LutCanvas *canvas = lut_canvas_new(width, height, BACKGROUND);
    lut_label_draw(canvas, GAP, GAP, title);
    for (uint32_t i = 0; i < moments; i++) {
        const double seconds = moments > 1 ? timing.seconds * i / (moments - 1) : timing.seconds;
        const uint32_t x = GAP + i * pitch;
        g_autofree char *label = describe_moment(&timing, seconds);
        draw_border(canvas, x, top, picture);
        lut_preview_paint(waveform, picture, seconds, lut_canvas_at(canvas, x, top), (size_t)width * LUT_RGB);
        lut_label_draw(canvas, x, top + picture->height + GAP, label);
    }
    return canvas;
}
