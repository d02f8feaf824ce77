/* Which row drives each pixel. */
#include "preview/preview.h"

#include "model/pattern.h"
#include "preview/ink.h"

#include <math.h>

static LutPicture *picture_new(uint32_t width, uint32_t height)
{
    LutPicture *picture = g_malloc(sizeof *picture + (size_t)width * height);
    picture->width = width;
    picture->height = height;
    return picture;
}

LutPicture *lut_picture_of_pattern(const LutWaveform *waveform)
{
    const LutProject *project = waveform->project;
    LutPicture *picture = picture_new(project->panel.width, project->panel.height);
    for (uint32_t y = 0; y < picture->height; y++)
        for (uint32_t x = 0; x < picture->width; x++)
            picture->rows[y * picture->width + x] = (uint8_t)lut_pattern_row(waveform, x, y);
    return picture;
}

/* Each part is 0 to 1. */
typedef struct {
    double red, green, blue;
} Colour;

/* What a row is meant to show. */
typedef struct {
    bool is_used, is_red;
    double lightness;
} Aim;

/* Tables differ in which grey is the darkest, so the greys are ranked by where the model leaves them. */
static void aim_at_greys(const LutWaveform *waveform, Aim *aims)
{
    const LutChip *chip = waveform->chip;
    const uint32_t steps = MAX(chip->row_count - (chip->vcom_row >= 0), 2) - 1;
    double ends[LUT_MAX_ROWS] = {0};
    for (uint32_t row = 0; row < chip->row_count; row++)
        ends[row] = aims[row].is_used ? lut_ink_at(waveform, row, INFINITY).lightness : INFINITY;
    for (uint32_t row = 0; row < chip->row_count; row++) {
        uint32_t rank = 0;
        for (uint32_t other = 0; other < chip->row_count; other++)
            rank += ends[other] < ends[row] ||
                    (ends[other] == ends[row] && chip->rows[other].pixel < chip->rows[row].pixel);
        aims[row].lightness = (double)rank / steps;
    }
}

static void find_aims(const LutWaveform *waveform, Aim *aims)
{
    for (uint32_t row = 0; row < waveform->chip->row_count; row++) {
        const LutRow *described = &waveform->chip->rows[row];
        const bool is_red = lut_ink_row_is_red(waveform, row);
        const bool is_spare = waveform->rows == LUT_ROWS_COLOURS && described->pixel > 1 && !is_red;
        aims[row] = (Aim){!described->is_vcom && !is_spare, is_red, described->pixel & 1};
    }
    if (waveform->rows == LUT_ROWS_GREYS)
        aim_at_greys(waveform, aims);
}

static uint8_t nearest_row(const LutWaveform *waveform, const Aim *aims, Colour colour, bool was_white)
{
    const LutChip *chip = waveform->chip;
    const bool is_red = colour.red - MAX(colour.green, colour.blue) > 1.0 / 3;
    const double lightness = 0.299 * colour.red + 0.587 * colour.green + 0.114 * colour.blue;
    uint32_t best = chip->vcom_row == 0;
    double least = INFINITY;
    for (uint32_t row = 0; row < chip->row_count; row++) {
        const bool starts_wrong = waveform->rows == LUT_ROWS_TRANSITIONS && (chip->rows[row].pixel > 1) != was_white;
        if (!aims[row].is_used || starts_wrong || (aims[row].is_red && !is_red))
            continue;
        const double distance = aims[row].is_red ? -1 : fabs(aims[row].lightness - lightness);
        if (distance < least) {
            least = distance;
            best = row;
        }
    }
    return (uint8_t)best;
}

/* The mean of the source's pixels under pixel x, y of a copy that is `width` by `height`. */
static Colour sample(const LutCanvas *source, uint32_t x, uint32_t y, uint32_t width, uint32_t height)
{
    const size_t left = (size_t)x * source->width / width, top = (size_t)y * source->height / height;
    const size_t right = MAX((size_t)(x + 1) * source->width / width, left + 1);
    const size_t bottom = MAX((size_t)(y + 1) * source->height / height, top + 1);
    Colour sum = {0};
    for (size_t line = top; line < bottom; line++) {
        for (size_t column = left; column < right; column++) {
            const uint8_t *pixel = source->pixels + (line * source->width + column) * LUT_RGB;
            sum = (Colour){sum.red + pixel[0], sum.green + pixel[1], sum.blue + pixel[2]};
        }
    }
    const double full = (double)((right - left) * (bottom - top)) * UINT8_MAX;
    return (Colour){sum.red / full, sum.green / full, sum.blue / full};
}

LutPicture *lut_picture_of_canvas(const LutWaveform *waveform, const LutCanvas *source)
{
    const LutPanel *panel = &waveform->project->panel;
    const bool turns =
        source->width != source->height && (source->width > source->height) != (panel->width > panel->height);
    LutPicture *picture = turns ? picture_new(panel->height, panel->width) : picture_new(panel->width, panel->height);
    const double scale = MIN((double)picture->width / source->width, (double)picture->height / source->height);
    const uint32_t width = (uint32_t)MAX(round(source->width * scale), 1);
    const uint32_t height = (uint32_t)MAX(round(source->height * scale), 1);
    const uint32_t left = (picture->width - width) / 2, top = (picture->height - height) / 2;

    Aim aims[LUT_MAX_ROWS] = {0};
    find_aims(waveform, aims);
    for (uint32_t y = 0; y < picture->height; y++) {
        for (uint32_t x = 0; x < picture->width; x++) {
            const bool is_inside = x >= left && x < left + width && y >= top && y < top + height;
            const Colour colour = is_inside ? sample(source, x - left, y - top, width, height) : (Colour){1, 1, 1};
            picture->rows[y * picture->width + x] = nearest_row(waveform, aims, colour, 2 * x < picture->width);
        }
    }
    return picture;
}
