#include "timeline/paint.h"

#include <math.h>

enum {
    MOST_TEXTS = 2000,
    NAME_WIDTH = 66
};

#define CURVE_WIDTH 1.2F
#define DASH_PERIOD 7.0F

GdkRGBA ed_fade(GdkRGBA colour, double alpha)
{
    colour.alpha *= (float)alpha;
    return colour;
}

/* False if nothing is left. */
static bool cut(const EdPainter *painter, EdBox box, graphene_rect_t *rect)
{
    const double left = fmax(box.left, painter->left), right = fmin(box.right, painter->right);
    *rect = GRAPHENE_RECT_INIT((float)left, (float)box.top, (float)(right - left), (float)(box.bottom - box.top));
    return right > left && box.bottom > box.top;
}

void ed_paint_box(const EdPainter *painter, GdkRGBA colour, EdBox box)
{
    graphene_rect_t rect;
    if (cut(painter, box, &rect))
        gtk_snapshot_append_color(painter->snapshot, &colour, &rect);
}

void ed_paint_pill(const EdPainter *painter, GdkRGBA colour, EdBox box)
{
    ed_paint_box(painter, colour, (EdBox){box.left + 1, box.top, box.right - 1, box.top + 1});
    ed_paint_box(painter, colour, (EdBox){box.left, box.top + 1, box.right, box.bottom - 1});
    ed_paint_box(painter, colour, (EdBox){box.left + 1, box.bottom - 1, box.right - 1, box.bottom});
}

void ed_paint_outline(const EdPainter *painter, GdkRGBA colour, EdBox box)
{
    ed_paint_box(painter, colour, (EdBox){box.left, box.top, box.right, box.top + 1});
    ed_paint_box(painter, colour, (EdBox){box.left, box.bottom - 1, box.right, box.bottom});
    ed_paint_box(painter, colour, (EdBox){box.left, box.top + 1, box.left + 1, box.bottom - 1});
    ed_paint_box(painter, colour, (EdBox){box.right - 1, box.top + 1, box.right, box.bottom - 1});
}

void ed_paint_dashes(const EdPainter *painter, GdkRGBA colour, EdBox box)
{
    graphene_rect_t rect;
    if (!cut(painter, box, &rect))
        return;
    if (fmaxf(rect.size.width, rect.size.height) <= DASH_PERIOD) {
        gtk_snapshot_append_color(painter->snapshot, &colour, &rect);
        return;
    }
    const GdkRGBA gap = ed_fade(colour, 0);
    const GskColorStop stops[] = {{0, colour}, {0.57F, colour}, {0.58F, gap}, {1, gap}};
    const bool is_level = rect.size.width > rect.size.height;
    const graphene_point_t end = {rect.origin.x + (is_level ? DASH_PERIOD : 0),
                                  rect.origin.y + (is_level ? 0 : DASH_PERIOD)};
    gtk_snapshot_append_repeating_linear_gradient(painter->snapshot, &rect, &rect.origin, &end, stops,
                                                  G_N_ELEMENTS(stops));
}

static void paint_segment(const EdPainter *painter, GdkRGBA colour, graphene_point_t from, graphene_point_t to)
{
    const float dx = to.x - from.x, dy = to.y - from.y;
    if (fabsf(dy) < 1 || dx < 1) {
        const double top = floorf(fminf(from.y, to.y)), bottom = floorf(fmaxf(from.y, to.y)) + 1;
        ed_paint_box(painter, colour, (EdBox){from.x, top, fmaxf(to.x, from.x + (fabsf(dy) >= 1 ? 1.0F : 0)), bottom});
        return;
    }
    gtk_snapshot_save(painter->snapshot);
    gtk_snapshot_translate(painter->snapshot, &from);
    gtk_snapshot_rotate(painter->snapshot, atan2f(dy, dx) * (float)(180 / G_PI));
    gtk_snapshot_append_color(painter->snapshot, &colour,
                              &GRAPHENE_RECT_INIT(0, -CURVE_WIDTH / 2, hypotf(dx, dy), CURVE_WIDTH));
    gtk_snapshot_restore(painter->snapshot);
}

static void stroke_curve(const EdPainter *painter, GdkRGBA colour, const graphene_point_t *points, guint count)
{
    graphene_rect_t bounds = {points[0], {0, 0}};
    for (guint i = 1; i < count; i++)
        graphene_rect_expand(&bounds, &points[i], &bounds);
    graphene_rect_inset(&bounds, -2, -2);
    graphene_rect_round_extents(&bounds, &bounds);
    cairo_t *cr = gtk_snapshot_append_cairo(painter->snapshot, &bounds);
    for (guint i = 0; i < count; i++)
        cairo_line_to(cr, points[i].x, points[i].y);
    ed_set_colour(cr, &colour, 1);
    cairo_set_line_width(cr, CURVE_WIDTH);
    cairo_set_line_join(cr, CAIRO_LINE_JOIN_BEVEL);
    cairo_stroke(cr);
    cairo_destroy(cr);
}

void ed_paint_curve(const EdPainter *painter, GdkRGBA colour, const GArray *points)
{
    if (points->len < 2)
        return;
    const graphene_point_t *at = &g_array_index(points, graphene_point_t, 0);
    GtkNative *native = gtk_widget_get_native(painter->widget);
    GskRenderer *renderer = native != NULL ? gtk_native_get_renderer(native) : NULL;
    /* Turned rectangles are much the faster in software, but OpenGL leaves their sides jagged. */
    if (renderer != NULL && !GSK_IS_CAIRO_RENDERER(renderer)) {
        stroke_curve(painter, colour, at, points->len);
        return;
    }
    for (guint i = 1; i < points->len; i++)
        paint_segment(painter, colour, at[i - 1], at[i]);
}

static void free_text(void *data)
{
    EdText *text = data;
    g_object_unref(text->layout);
    g_free(text);
}

GHashTable *ed_text_cache_new(void)
{
    return g_hash_table_new_full(g_str_hash, g_str_equal, g_free, free_text);
}

void ed_text_cache_trim(GHashTable *texts)
{
    if (g_hash_table_size(texts) > MOST_TEXTS)
        g_hash_table_remove_all(texts);
}

static EdText *make_text(GtkWidget *widget, EdFont font, const char *string)
{
    static const int pixels[] = {9, 10, 10, 12, 12, 12};
    EdText *text = g_new(EdText, 1);
    text->layout = gtk_widget_create_pango_layout(widget, string);
    PangoAttrList *attributes = pango_attr_list_new();
    pango_attr_list_insert(attributes, pango_attr_size_new_absolute(pixels[font] * PANGO_SCALE));
    pango_attr_list_insert(attributes, pango_attr_font_features_new("tnum"));
    if (font == ED_FONT_SMALL_BOLD || font >= ED_FONT_BOLD)
        pango_attr_list_insert(attributes, pango_attr_weight_new(PANGO_WEIGHT_BOLD));
    pango_layout_set_attributes(text->layout, attributes);
    pango_attr_list_unref(attributes);
    if (font == ED_FONT_NAME) {
        pango_layout_set_width(text->layout, NAME_WIDTH * PANGO_SCALE);
        pango_layout_set_height(text->layout, -2);
        pango_layout_set_wrap(text->layout, PANGO_WRAP_WORD_CHAR);
        pango_layout_set_ellipsize(text->layout, PANGO_ELLIPSIZE_END);
    }
    int width = 0, height = 0;
    pango_layout_get_pixel_size(text->layout, &width, &height);
    text->width = width;
    text->height = height;
    return text;
}

const EdText *ed_text(const EdPainter *painter, EdFont font, const char *format, ...)
{
    char key[512] = {(char)('0' + font)};
    va_list arguments;
    va_start(arguments, format);
    g_vsnprintf(key + 1, sizeof key - 1, format, arguments);
    va_end(arguments);
    EdText *text = g_hash_table_lookup(painter->texts, key);
    if (text != NULL)
        return text;
    g_autofree char *valid = g_utf8_make_valid(key + 1, -1); /* it may have been cut within a character */
    text = make_text(painter->widget, font, valid);
    g_hash_table_insert(painter->texts, g_strdup(key), text);
    return text;
}

void ed_paint_text(const EdPainter *painter, const EdText *text, GdkRGBA colour, double x, double y, double align)
{
    const double left = round(x - text->width * align);
    if (left + text->width < painter->left || left > painter->right)
        return;
    gtk_snapshot_save(painter->snapshot);
    gtk_snapshot_translate(painter->snapshot,
                           &GRAPHENE_POINT_INIT((float)left, (float)floor(y - text->height / 2 + 0.5)));
    gtk_snapshot_append_layout(painter->snapshot, text->layout, &colour);
    gtk_snapshot_restore(painter->snapshot);
}

bool ed_paint_text_in(const EdPainter *painter, const EdText *text, GdkRGBA colour, EdBox box)
{
    const double left = fmax(box.left, painter->left), right = fmin(box.right, painter->right);
    if (text->width > right - left)
        return false;
    ed_paint_text(painter, text, colour, (left + right) / 2, (box.top + box.bottom) / 2, 0.5);
    return true;
}
