#include "panes/ink_view.h"

#include "base/file.h"
#include "common/palette.h"
#include "preview/preview.h"

#include <math.h>

enum {
    LEAST_SIDE = 96,
    PNG_SIDE = 160, /* a user's picture is shrunk to this once, since every edit reads it again */
};

struct _EdInkView {
    GtkWidget parent;
    EdDocument *document;
    LutCanvas *png;      /* NULL for the test pattern */
    LutPicture *picture; /* NULL when it is out of date */
    uint32_t width, height;
    GBytes *pixels; /* of the texture */
    GdkTexture *texture;
};

G_DEFINE_FINAL_TYPE(EdInkView, ed_ink_view, GTK_TYPE_WIDGET)

/* The picture is made for a panel of the size that it has on the screen: that is quick, and keeps fine lines sharp. */
static void make_picture(EdInkView *self, const LutWaveform *waveform)
{
    LutProject project = *waveform->project;
    LutWaveform stand_in = *waveform;
    project.panel.width = self->width;
    project.panel.height = self->height;
    stand_in.project = &project;
    g_free(self->picture);
    self->picture = self->png != NULL ? lut_picture_of_canvas(&stand_in, self->png) : lut_picture_of_pattern(&stand_in);
}

static void fit_picture(EdInkView *self, const LutWaveform *waveform)
{
    GtkWidget *widget = GTK_WIDGET(self);
    const LutPanel *panel = &waveform->project->panel;
    const bool turns = self->png != NULL && self->png->width != self->png->height &&
                       (self->png->width > self->png->height) != (panel->width > panel->height);
    const double across = turns ? panel->height : panel->width, down = turns ? panel->width : panel->height;
    const double scale = MIN((gtk_widget_get_width(widget) - 2) / across, (gtk_widget_get_height(widget) - 2) / down);
    const uint32_t width = (uint32_t)MAX(round(across * scale), 1), height = (uint32_t)MAX(round(down * scale), 1);
    if (self->picture != NULL && width == self->width && height == self->height)
        return;
    self->width = width;
    self->height = height;
    make_picture(self, waveform);
}

/* The texture is kept while it looks the same, so that nothing is drawn again. */
static void paint(EdInkView *self, const LutWaveform *waveform)
{
    const double cursor = ed_document_get_cursor(self->document);
    const LutPicture *picture = self->picture;
    const size_t stride = (size_t)picture->width * LUT_RGB, size = stride * picture->height;
    uint8_t *rgb = g_malloc(size);
    lut_preview_paint(waveform, picture, cursor >= 0 ? cursor : INFINITY, rgb, stride);
    g_autoptr(GBytes) pixels = g_bytes_new_take(rgb, size);
    if (self->texture != NULL && gdk_texture_get_width(self->texture) == (int)picture->width &&
        g_bytes_equal(pixels, self->pixels))
        return;
    g_clear_object(&self->texture);
    g_clear_pointer(&self->pixels, g_bytes_unref);
    self->texture =
        gdk_memory_texture_new((int)picture->width, (int)picture->height, GDK_MEMORY_R8G8B8, pixels, stride);
    self->pixels = g_steal_pointer(&pixels);
}

static void ed_ink_view_snapshot(GtkWidget *widget, GtkSnapshot *snapshot)
{
    EdInkView *self = ED_INK_VIEW(widget);
    const LutWaveform *waveform = ed_document_get_waveform(self->document);
    if (waveform == NULL)
        return;
    fit_picture(self, waveform);
    paint(self, waveform);
    const float width = (float)self->picture->width, height = (float)self->picture->height;
    const float x = floorf(((float)gtk_widget_get_width(widget) - width) / 2);
    const float y = floorf(((float)gtk_widget_get_height(widget) - height) / 2);
    gtk_snapshot_append_color(snapshot, &ed_palette()->dim_text,
                              &GRAPHENE_RECT_INIT(x - 1, y - 1, width + 2, height + 2));
    gtk_snapshot_append_texture(snapshot, self->texture, &GRAPHENE_RECT_INIT(x, y, width, height));
}

/* Which row shows a colour of the user's picture depends on the waveform; the test pattern does not. */
static void on_changed(EdInkView *self, guint what)
{
    const guint remakes =
        self->png != NULL ? ED_CHANGE_CONTENT | ED_CHANGE_WAVEFORM : ED_CHANGE_CHIP | ED_CHANGE_WAVEFORM;
    if ((what & remakes) != 0)
        g_clear_pointer(&self->picture, g_free);
    if ((what & (ED_CHANGE_CONTENT | ED_CHANGE_WAVEFORM | ED_CHANGE_CURSOR)) != 0)
        gtk_widget_queue_draw(GTK_WIDGET(self));
}

static void take_png(EdInkView *self, LutCanvas *png)
{
    g_free(self->png);
    self->png = png;
    on_changed(self, ED_CHANGE_CHIP | ED_CHANGE_CONTENT);
}

static LutCanvas *shrink(const LutCanvas *source)
{
    const double scale = MIN((double)PNG_SIDE / MAX(source->width, source->height), 1);
    LutCanvas *small = lut_canvas_new((uint32_t)MAX(round(source->width * scale), 1),
                                      (uint32_t)MAX(round(source->height * scale), 1), UINT8_MAX);
    g_autoptr(GdkPixbuf) from =
        gdk_pixbuf_new_from_data(source->pixels, GDK_COLORSPACE_RGB, FALSE, 8, (int)source->width, (int)source->height,
                                 (int)source->width * LUT_RGB, NULL, NULL);
    g_autoptr(GdkPixbuf) to = gdk_pixbuf_new_from_data(small->pixels, GDK_COLORSPACE_RGB, FALSE, 8, (int)small->width,
                                                       (int)small->height, (int)small->width * LUT_RGB, NULL, NULL);
    gdk_pixbuf_scale(from, to, 0, 0, (int)small->width, (int)small->height, 0, 0, (double)small->width / source->width,
                     (double)small->height / source->height, GDK_INTERP_TILES);
    return small;
}

bool ed_ink_view_show_png(EdInkView *self, const char *path, GError **error)
{
    g_autoptr(GBytes) data = lut_file_read(path, error);
    g_autoptr(LutCanvas) png = data != NULL ? lut_canvas_read_png(data, path, error) : NULL;
    if (png != NULL)
        take_png(self, shrink(png));
    return png != NULL;
}

void ed_ink_view_show_pattern(EdInkView *self)
{
    take_png(self, NULL);
}

static void ed_ink_view_finalize(GObject *object)
{
    EdInkView *self = ED_INK_VIEW(object);
    g_object_unref(self->document);
    g_free(self->png);
    g_free(self->picture);
    g_clear_pointer(&self->pixels, g_bytes_unref);
    g_clear_object(&self->texture);
    G_OBJECT_CLASS(ed_ink_view_parent_class)->finalize(object);
}

static void ed_ink_view_class_init(EdInkViewClass *class)
{
    G_OBJECT_CLASS(class)->finalize = ed_ink_view_finalize;
    GTK_WIDGET_CLASS(class)->snapshot = ed_ink_view_snapshot;
    gtk_widget_class_set_accessible_role(GTK_WIDGET_CLASS(class), GTK_ACCESSIBLE_ROLE_IMG);
}

static void ed_ink_view_init(EdInkView *self)
{
    gtk_widget_set_size_request(GTK_WIDGET(self), LEAST_SIDE, LEAST_SIDE);
    gtk_accessible_update_property(GTK_ACCESSIBLE(self), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                   "An approximate picture of the panel", -1);
}

EdInkView *ed_ink_view_new(EdDocument *document)
{
    EdInkView *self = g_object_new(ED_TYPE_INK_VIEW, "name", "preview-panel", NULL);
    self->document = g_object_ref(document);
    g_signal_connect_object(document, "changed", G_CALLBACK(on_changed), self, G_CONNECT_SWAPPED);
    return self;
}
