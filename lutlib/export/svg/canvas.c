#include "export/svg/canvas.h"

#include "base/text.h"

static const char *const pens[] = {
    [LUT_PEN_TRACE] = "stroke=\"#000\" stroke-width=\"1.8\"",
    [LUT_PEN_PADDING] = "stroke=\"#000\" stroke-width=\"1.2\" stroke-dasharray=\"5 4\"",
    [LUT_PEN_RULE] = "stroke=\"#333\"",
    [LUT_PEN_GUIDE] = "stroke=\"#ddd\" stroke-width=\"0.7\"",
    [LUT_PEN_EDGE] = "stroke=\"#888\" stroke-width=\"0.7\" stroke-dasharray=\"3 3\"",
};

static const char *const fonts[] = {
    [LUT_FONT_TITLE] = " font-size=\"17\" font-weight=\"bold\"",
    [LUT_FONT_NAME] = " font-size=\"12\" font-weight=\"bold\"",
    [LUT_FONT_PLAIN] = " font-size=\"12\"",
    [LUT_FONT_NOTE] = " fill=\"#555\"",
    [LUT_FONT_CENTRED] = " text-anchor=\"middle\"",
    [LUT_FONT_FAINT] = " text-anchor=\"middle\" fill=\"#555\"",
    [LUT_FONT_CAPTION] = " text-anchor=\"end\" fill=\"#555\"",
};

static LutNumber pixels(double value)
{
    return lut_number_fixed(value, 1);
}

/* XML has no way to write U+FFFE and U+FFFF. */
static char *escape(const char *text)
{
    g_autofree char *printable = lut_text_printable(text);
    g_autoptr(GString) safe = g_string_new(printable);
    g_string_replace(safe, "\xEF\xBF\xBE", "\xEF\xBF\xBD", 0);
    g_string_replace(safe, "\xEF\xBF\xBF", "\xEF\xBF\xBD", 0);
    return g_markup_escape_text(safe->str, -1);
}

void lut_svg_step(GString *path, char command, double x, double y)
{
    g_string_append_printf(path, "%c%s %s", command, pixels(x).text, pixels(y).text);
}

void lut_svg_path(GString *out, LutPen pen, const GString *path)
{
    if (path->len > 0)
        g_string_append_printf(out, "<path d=\"%s\" fill=\"none\" %s/>\n", path->str, pens[pen]);
}

void lut_svg_line(GString *out, LutPen pen, double x1, double y1, double x2, double y2)
{
    g_autoptr(GString) path = g_string_new(NULL);
    lut_svg_step(path, 'M', x1, y1);
    lut_svg_step(path, 'L', x2, y2);
    lut_svg_path(out, pen, path);
}

void lut_svg_text(GString *out, LutFont font, double x, double y, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_autofree char *escaped = escape(text);
    g_string_append_printf(out, "<text x=\"%s\" y=\"%s\"%s>%s</text>\n", pixels(x).text, pixels(y).text, fonts[font],
                           escaped);
}

GBytes *lut_svg_finish(const GString *body, const char *title, double width, double height)
{
    const LutNumber across = lut_number_fixed(width, 0), down = lut_number_fixed(height, 0);
    g_autofree char *escaped = escape(title);
    GString *out = g_string_new("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
    g_string_append_printf(out,
                           "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%s\" height=\"%s\" viewBox=\"0 0 %s %s\" "
                           "font-family=\"Helvetica, Arial, sans-serif\" font-size=\"11\">\n"
                           "<title>%s</title>\n<rect width=\"100%%\" height=\"100%%\" fill=\"#fff\"/>\n%s</svg>\n",
                           across.text, down.text, across.text, down.text, escaped, body->str);
    return g_string_free_to_bytes(out);
}

char *lut_svg_shorten(const char *text, long most)
{
    g_autofree char *printable = lut_text_printable(text);
    if (g_utf8_strlen(printable, -1) <= most)
        return g_steal_pointer(&printable);
    g_autofree char *start = g_utf8_substring(printable, 0, most - 1);
    return g_strconcat(start, "…", NULL);
}
