#include "panes/paragraph.h"

enum {
    LEAST_WIDTH = 160
};

struct _EdParagraph {
    GtkWidget parent;
    PangoLayout *layout;
};

G_DEFINE_FINAL_TYPE(EdParagraph, ed_paragraph, GTK_TYPE_WIDGET)

static int height_for(EdParagraph *self, int width)
{
    int height = 0;
    pango_layout_set_width(self->layout, width * PANGO_SCALE);
    pango_layout_get_pixel_size(self->layout, NULL, &height);
    return height;
}

static GtkSizeRequestMode ed_paragraph_get_request_mode(G_GNUC_UNUSED GtkWidget *widget)
{
    return GTK_SIZE_REQUEST_HEIGHT_FOR_WIDTH;
}

static void ed_paragraph_measure(GtkWidget *widget, GtkOrientation orientation, int for_size, int *minimum,
                                 int *natural, int *minimum_baseline, int *natural_baseline)
{
    if (orientation == GTK_ORIENTATION_HORIZONTAL)
        *minimum = LEAST_WIDTH;
    else
        *minimum = for_size > 0 ? height_for(ED_PARAGRAPH(widget), for_size) : 0;
    *natural = *minimum;
    *minimum_baseline = *natural_baseline = -1;
}

static void ed_paragraph_snapshot(GtkWidget *widget, GtkSnapshot *snapshot)
{
    EdParagraph *self = ED_PARAGRAPH(widget);
    const int top = (gtk_widget_get_height(widget) - height_for(self, gtk_widget_get_width(widget))) / 2;
    gtk_snapshot_render_layout(snapshot, gtk_widget_get_style_context(widget), 0, top, self->layout);
}

static void ed_paragraph_finalize(GObject *object)
{
    g_object_unref(ED_PARAGRAPH(object)->layout);
    G_OBJECT_CLASS(ed_paragraph_parent_class)->finalize(object);
}

static void ed_paragraph_class_init(EdParagraphClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->finalize = ed_paragraph_finalize;
    widget_class->get_request_mode = ed_paragraph_get_request_mode;
    widget_class->measure = ed_paragraph_measure;
    widget_class->snapshot = ed_paragraph_snapshot;
    gtk_widget_class_set_accessible_role(widget_class, GTK_ACCESSIBLE_ROLE_LABEL);
}

static void ed_paragraph_init(EdParagraph *self)
{
    self->layout = gtk_widget_create_pango_layout(GTK_WIDGET(self), "");
    pango_layout_set_wrap(self->layout, PANGO_WRAP_WORD_CHAR);
}

GtkWidget *ed_paragraph_new(void)
{
    return g_object_new(ED_TYPE_PARAGRAPH, "hexpand", TRUE, NULL);
}

void ed_paragraph_set_text(EdParagraph *self, const char *text)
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
