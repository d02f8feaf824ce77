/* The elements of an SVG picture. They carry their own attributes, since not every program reads style sheets. */
#pragma once

#include <epdlut/epdlut.h>

typedef enum {
    LUT_PEN_TRACE,
    LUT_PEN_PADDING,
    LUT_PEN_RULE,
    LUT_PEN_GUIDE,
    LUT_PEN_EDGE
} LutPen;

typedef enum {
    LUT_FONT_TITLE,
    LUT_FONT_NAME,
    LUT_FONT_PLAIN,
    LUT_FONT_NOTE,
    LUT_FONT_CENTRED,
    LUT_FONT_FAINT,
    LUT_FONT_CAPTION
} LutFont;

/* Appends a step to the data of a path: 'M' or 'L', and a point. */
void lut_svg_step(GString *path, char command, double x, double y);
void lut_svg_path(GString *out, LutPen pen, const GString *path);
void lut_svg_line(GString *out, LutPen pen, double x1, double y1, double x2, double y2);
/* Whatever the text holds, it stays text. */
void lut_svg_text(GString *out, LutFont font, double x, double y, const char *format, ...) G_GNUC_PRINTF(5, 6);
/* The whole file, around the elements in `body`. */
GBytes *lut_svg_finish(const GString *body, const char *title, double width, double height);
/* Users' text, cut to so many characters with an ellipsis. */
char *lut_svg_shorten(const char *text, long most);
