/* Shapes and text as render nodes. Nearly all is made of rectangles on whole pixels, which every renderer draws fast,
 * and which need no surface in between. */
#pragma once

#include "common/palette.h"
#include "timeline/layout.h"

typedef enum {
    ED_FONT_TINY,
    ED_FONT_SMALL,
    ED_FONT_SMALL_BOLD,
    ED_FONT_PLAIN,
    ED_FONT_BOLD,
    ED_FONT_NAME, /* wraps, to the room for a row's name */
} EdFont;

typedef struct {
    GtkSnapshot *snapshot;
    GtkWidget *widget;
    const EdPalette *palette;
    GHashTable *texts;
    double left, right; /* nothing is drawn beyond these */
} EdPainter;

/* For EdPainter.texts. Empty it when the fonts change. */
GHashTable *ed_text_cache_new(void);

GdkRGBA ed_fade(GdkRGBA colour, double alpha);
void ed_paint_box(const EdPainter *painter, GdkRGBA colour, EdBox box);
/* With its corners taken off. */
void ed_paint_pill(const EdPainter *painter, GdkRGBA colour, EdBox box);
void ed_paint_outline(const EdPainter *painter, GdkRGBA colour, EdBox box);
/* A thin box, dashed along its length. */
void ed_paint_dashes(const EdPainter *painter, GdkRGBA colour, EdBox box);
/* A thin line through an array of graphene_point_t, which go from left to right. */
void ed_paint_curve(const EdPainter *painter, GdkRGBA colour, const GArray *points);

typedef struct {
    PangoLayout *layout;
    double width, height;
} EdText;

/* Plain text. It lasts until the next ed_text_cache_trim(). */
const EdText *ed_text(const EdPainter *painter, EdFont font, const char *format, ...) G_GNUC_PRINTF(3, 4);
void ed_text_cache_trim(GHashTable *texts);
/* `align` is 0 for text that starts at x, 0.5 for centred text and 1 for text that ends there; y is its middle. */
void ed_paint_text(const EdPainter *painter, const EdText *text, GdkRGBA colour, double x, double y, double align);
/* Centred, and only if it fits. */
bool ed_paint_text_in(const EdPainter *painter, const EdText *text, GdkRGBA colour, EdBox box);
