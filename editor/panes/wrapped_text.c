#include "panes/wrapped_text.h"

enum {
    LEAST_WIDTH = 160
};

struct _EdWrappedText {
    GtkWidget parent;
    PangoLayout *layout;
};

G_DEFINE_FINAL_TYPE(EdWrappedText, ed_wrapped_text, GTK_TYPE_WIDGET)

static int height_for(EdWrappedText *self, int width)
{
    int height = 0;
    pango_layout_set_width(self->layout, width * PANGO_SCALE);
    pango_layout_get_pixel_size(self->layout, NULL, &height);
    return height;
}

static GtkSizeRequestMode ed_wrapped_text_get_request_mode(G_GNUC_UNUSED GtkWidget *widget)
{
    return GTK_SIZE_REQUEST_HEIGHT_FOR_WIDTH;
}

static void ed_wrapped_text_measure(GtkWidget *widget, GtkOrientation orientation, int for_size, int *minimum,
                                    int *natural, int *minimum_baseline, int *natural_baseline)
{
    if (orientation == GTK_ORIENTATION_HORIZONTAL)
        *minimum = LEAST_WIDTH;
    else
        *minimum = for_size > 0 ? height_for(ED_WRAPPED_TEXT(widget), for_size) : 0;
    *natural = *minimum;
    *minimum_baseline = *natural_baseline = -1;
}

static void ed_wrapped_text_snapshot(GtkWidget *widget, GtkSnapshot *snapshot)
{
    EdWrappedText *self = ED_WRAPPED_TEXT(widget);
    const int top = (gtk_widget_get_height(widget) - height_for(self, gtk_widget_get_width(widget))) / 2;
    gtk_snapshot_render_layout(snapshot, gtk_widget_get_style_context(widget), 0, top, self->layout);
}

static void ed_wrapped_text_finalize(GObject *object)
{
    g_object_unref(ED_WRAPPED_TEXT(object)->layout);
    G_OBJECT_CLASS(ed_wrapped_text_parent_class)->finalize(object);
}

static void ed_wrapped_text_class_init(EdWrappedTextClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->finalize = ed_wrapped_text_finalize;
    widget_class->get_request_mode = ed_wrapped_text_get_request_mode;
    widget_class->measure = ed_wrapped_text_measure;
    widget_class->snapshot = ed_wrapped_text_snapshot;
    gtk_widget_class_set_accessible_role(widget_class, GTK_ACCESSIBLE_ROLE_LABEL);
}

static void ed_wrapped_text_init(EdWrappedText *self)
{
    self->layout = gtk_widget_create_pango_layout(GTK_WIDGET(self), "");
    pango_layout_set_wrap(self->layout, PANGO_WRAP_WORD_CHAR);
}

GtkWidget *ed_wrapped_text_new(void)
{
    return g_object_new(ED_TYPE_WRAPPED_TEXT, "hexpand", TRUE, NULL);
}

void ed_wrapped_text_set_text(EdWrappedText *self, const char *text)
{
    GtkWidget *widget = GTK_WIDGET(self);
    const int width = gtk_widget_get_width(widget), old_height = width > 0 ? height_for(self, width) : 0;
    pango_layout_set_text(self->layout, text, -1);
    gtk_accessible_update_property(GTK_ACCESSIBLE(self), GTK_ACCESSIBLE_PROPERTY_LABEL, text, -1);
    if (width > 0 && height_for(self, width) == old_height)
        gtk_widget_queue_draw(widget);
    else
        gtk_widget_queue_resize(widget);
}
