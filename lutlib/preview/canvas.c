#include "preview/canvas.h"

#include "base/text.h"

#include <png.h>

LutCanvas *lut_canvas_new(uint32_t width, uint32_t height, uint8_t grey)
{
    const size_t size = (size_t)width * height * LUT_RGB;
    LutCanvas *canvas = g_malloc(sizeof *canvas + size);
    canvas->width = width;
    canvas->height = height;
    memset(canvas->pixels, grey, size);
    return canvas;
}

uint8_t *lut_canvas_at(LutCanvas *canvas, uint32_t x, uint32_t y)
{
    return canvas->pixels + ((size_t)y * canvas->width + x) * LUT_RGB;
}

static LutCanvas *refuse_broken(const png_image *image, const char *label, GError **error)
{
    lut_fail(error, LUT_ERROR_INVALID, "%s: the PNG is damaged or cut off (%s)", label, image->message);
    return NULL;
}

LutCanvas *lut_canvas_read_png(GBytes *data, const char *label, GError **error)
{
    enum {
        SIGNATURE = 8
    };
    size_t size = 0;
    const uint8_t *bytes = g_bytes_get_data(data, &size);
    if (size < SIGNATURE || png_sig_cmp(bytes, 0, SIGNATURE) != 0) {
        lut_fail(error, LUT_ERROR_INVALID, "%s: this is not a PNG file; save the picture as one", label);
        return NULL;
    }
    png_image image = {.version = PNG_IMAGE_VERSION};
    if (!png_image_begin_read_from_memory(&image, bytes, size))
        return refuse_broken(&image, label, error);
    if ((uint64_t)image.width * image.height > LUT_CANVAS_MAX_PIXELS) {
        lut_fail(error, LUT_ERROR_RANGE, "%s: %u x %u pixels; at most %d million are read. Scale the picture down.",
                 label, image.width, image.height, LUT_CANVAS_MAX_PIXELS / 1000000);
        png_image_free(&image);
        return NULL;
    }
    image.format = PNG_FORMAT_RGB;
    /* Otherwise 16-bit samples count as linear light, which is not how drawing programs write them. */
    image.flags |= PNG_IMAGE_FLAG_16BIT_sRGB;
    g_autoptr(LutCanvas) canvas = lut_canvas_new(image.width, image.height, UINT8_MAX);
    /* With no background given, libpng lays the picture over what the buffer holds. */
    if (!png_image_finish_read(&image, NULL, canvas->pixels, 0, NULL))
        return refuse_broken(&image, label, error);
    return g_steal_pointer(&canvas);
}

GBytes *lut_canvas_write_png(const LutCanvas *canvas, GError **error)
{
    png_image image = {
        .version = PNG_IMAGE_VERSION, .width = canvas->width, .height = canvas->height, .format = PNG_FORMAT_RGB};
    png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(image);
    g_autofree uint8_t *data = g_malloc(size);
    if (!png_image_write_to_memory(&image, data, &size, 0, canvas->pixels, 0, NULL)) {
        lut_fail(error, LUT_ERROR_IO, "the PNG could not be made (%s)", image.message);
        return NULL;
    }
    return g_bytes_new(data, size);
}
