/* The preview: the approximate ink picture, and the controls that move the document's cursor. */
#include "panes/panes.h"

#include "base/text.h"
#include "common/dialogs.h"
#include "common/widgets.h"
#include "panes/ink_view.h"

#define ED_TYPE_PREVIEW_PANE (ed_preview_pane_get_type())
G_DECLARE_FINAL_TYPE(EdPreviewPane, ed_preview_pane, ED, PREVIEW_PANE, GtkBox)

struct _EdPreviewPane {
    GtkBox parent;
    EdDocument *document;
    EdInkView *view;
    GtkWidget *play, *slider, *moment, *pattern;
    double seconds; /* of the waveform */
    bool is_estimate;
    bool is_quiet;    /* the slider is being moved to follow the document */
    guint tick;       /* 0 unless it plays */
    gint64 last_tick; /* 0 before the first */
};

G_DEFINE_FINAL_TYPE(EdPreviewPane, ed_preview_pane, GTK_TYPE_BOX)

static void show_play_button(EdPreviewPane *self)
{
    const char *label = self->tick != 0 ? "Pause" : "Play in real time";
    gtk_button_set_icon_name(GTK_BUTTON(self->play),
                             self->tick != 0 ? "media-playback-pause-symbolic" : "media-playback-start-symbolic");
    gtk_widget_set_tooltip_text(self->play, label);
    gtk_accessible_update_property(GTK_ACCESSIBLE(self->play), GTK_ACCESSIBLE_PROPERTY_LABEL, label, -1);
}

static void stop(EdPreviewPane *self)
{
    if (self->tick == 0)
        return;
    gtk_widget_remove_tick_callback(GTK_WIDGET(self), self->tick);
    self->tick = 0;
    show_play_button(self);
}

/* It goes on from wherever the cursor is, so the cursor can be moved while it plays. */
static gboolean on_tick(GtkWidget *widget, GdkFrameClock *clock, G_GNUC_UNUSED void *data)
{
    EdPreviewPane *self = ED_PREVIEW_PANE(widget);
    const gint64 now = gdk_frame_clock_get_frame_time(clock);
    const double passed = self->last_tick != 0 ? (double)(now - self->last_tick) / G_USEC_PER_SEC : 0;
    const double moment = MIN(ed_document_get_cursor(self->document) + passed, self->seconds);
    self->last_tick = now;
    ed_document_set_cursor(self->document, moment);
    if (moment >= self->seconds)
        stop(self);
    return G_SOURCE_CONTINUE;
}

static void on_play(EdPreviewPane *self)
{
    if (self->tick != 0) {
        stop(self);
        return;
    }
    const double cursor = ed_document_get_cursor(self->document);
    if (cursor < 0 || cursor >= self->seconds)
        ed_document_set_cursor(self->document, 0);
    self->last_tick = 0;
    self->tick = gtk_widget_add_tick_callback(GTK_WIDGET(self), on_tick, NULL, NULL);
    show_play_button(self);
}

static void on_slid(EdPreviewPane *self)
{
    if (!self->is_quiet)
        ed_document_set_cursor(self->document, gtk_range_get_value(GTK_RANGE(self->slider)) * self->seconds);
}

static void on_changed(EdPreviewPane *self, guint what)
{
    if ((what & (ED_CHANGE_CONTENT | ED_CHANGE_WAVEFORM)) != 0) {
        const LutWaveform *waveform = ed_document_get_waveform(self->document);
        const LutTiming timing = waveform != NULL ? lut_waveform_timing(waveform) : (LutTiming){0};
        self->seconds = timing.seconds;
        gtk_widget_set_opacity(self->moment, waveform != NULL);
        self->is_estimate = timing.time_estimated;
        gtk_widget_set_sensitive(gtk_widget_get_parent(self->play), timing.seconds > 0);
    }
    const double cursor = ed_document_get_cursor(self->document);
    if (cursor < 0)
        stop(self);
    const bool is_at_end = cursor < 0 || cursor >= self->seconds;
    g_autofree char *time = lut_describe_seconds(MAX(cursor, 0));
    g_autofree char *moment = g_strconcat("at ", self->is_estimate && cursor > 0 ? "≈" : "", time, NULL);
    ed_label_update(self->moment, is_at_end ? "at the end" : moment);
    self->is_quiet = true;
    gtk_range_set_value(GTK_RANGE(self->slider), is_at_end ? 1 : cursor / self->seconds);
    self->is_quiet = false;
}

static void on_png_chosen(GtkWidget *widget, const char *path)
{
    EdPreviewPane *self = ED_PREVIEW_PANE(widget);
    g_autoptr(GError) error = NULL;
    if (ed_ink_view_show_png(self->view, path, &error))
        gtk_widget_set_visible(self->pattern, TRUE);
    else
        ed_show_message(widget, "The Picture Cannot Be Shown", error->message);
}

static void on_choose_png(GtkWidget *widget)
{
    ed_choose_file_to_open(widget, "Preview a Picture", "*.png", on_png_chosen);
}

static void on_pattern(EdPreviewPane *self)
{
    ed_ink_view_show_pattern(self->view);
    gtk_widget_grab_focus(gtk_widget_get_next_sibling(self->pattern));
    gtk_widget_set_visible(self->pattern, FALSE);
}

static GtkWidget *add_label(GtkWidget *box, const char *text, const char *style)
{
    GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "label", text, "xalign", 0.0, NULL);
    gtk_widget_add_css_class(label, style);
    gtk_box_append(GTK_BOX(box), label);
    return label;
}

static GtkWidget *add_button(EdPreviewPane *self, GtkWidget *box, const char *label, const char *name,
                             const char *tooltip, GCallback clicked)
{
    GtkWidget *button = g_object_new(GTK_TYPE_BUTTON, "label", label, "name", name, "tooltip-text", tooltip, NULL);
    g_signal_connect_object(button, "clicked", clicked, self, G_CONNECT_SWAPPED);
    gtk_box_append(GTK_BOX(box), button);
    return button;
}

static GtkWidget *build_side(EdPreviewPane *self)
{
    GtkWidget *side =
        g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 3, "width-request", 108, NULL);
    add_label(side, "Ink preview", "heading");
    gtk_widget_set_tooltip_text(add_label(side, "approximate", "dim-label"),
                                "A picture of the idea, not a prediction. It never decides a check or a burn.");
    self->moment = add_label(side, "", "numeric");
    g_object_set(self->moment, "name", "preview-moment", "vexpand", TRUE, "yalign", 0.0, "ellipsize",
                 PANGO_ELLIPSIZE_END, "max-width-chars", 1, NULL);
    self->pattern = add_button(self, side, "Test Pattern", "preview-pattern", "Show the test pattern again",
                               G_CALLBACK(on_pattern));
    gtk_widget_set_visible(self->pattern, FALSE);
    add_button(self, side, "Picture…", "preview-picture", "Show a PNG of your own", G_CALLBACK(on_choose_png));
    return side;
}

static GtkWidget *build_transport(EdPreviewPane *self)
{
    GtkWidget *box = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 0);
    self->play = g_object_new(GTK_TYPE_BUTTON, "name", "preview-play", "valign", GTK_ALIGN_CENTER, NULL);
    show_play_button(self);
    g_signal_connect_object(self->play, "clicked", G_CALLBACK(on_play), self, G_CONNECT_SWAPPED);
    self->slider =
        g_object_new(GTK_TYPE_SCALE, "name", "preview-slider", "adjustment", gtk_adjustment_new(1, 0, 1, 0.01, 0.1, 0),
                     "hexpand", TRUE, "tooltip-text", "The moment that is shown", NULL);
    gtk_accessible_update_property(GTK_ACCESSIBLE(self->slider), GTK_ACCESSIBLE_PROPERTY_LABEL, "Moment", -1);
    g_signal_connect_object(self->slider, "value-changed", G_CALLBACK(on_slid), self, G_CONNECT_SWAPPED);
    gtk_box_append(GTK_BOX(box), self->play);
    gtk_box_append(GTK_BOX(box), self->slider);
    return box;
}

static void ed_preview_pane_init(EdPreviewPane *self)
{
    gtk_widget_add_css_class(GTK_WIDGET(self), "preview");
    g_signal_connect(self, "unmap", G_CALLBACK(stop), NULL);
}

static void ed_preview_pane_finalize(GObject *object)
{
    g_object_unref(ED_PREVIEW_PANE(object)->document);
    G_OBJECT_CLASS(ed_preview_pane_parent_class)->finalize(object);
}

static void ed_preview_pane_class_init(EdPreviewPaneClass *class)
{
    G_OBJECT_CLASS(class)->finalize = ed_preview_pane_finalize;
}

GtkWidget *ed_preview_pane_new(EdDocument *document)
{
    EdPreviewPane *self = g_object_new(ED_TYPE_PREVIEW_PANE, "name", "preview", "orientation", GTK_ORIENTATION_VERTICAL,
                                       "spacing", 4, "hexpand", FALSE, "vexpand", FALSE, "height-request", 186, NULL);
    self->document = g_object_ref(document);
    self->view = ed_ink_view_new(document);
    gtk_widget_set_hexpand(GTK_WIDGET(self->view), TRUE);
    GtkWidget *top = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 10);
    gtk_box_append(GTK_BOX(top), GTK_WIDGET(self->view));
    gtk_box_append(GTK_BOX(top), build_side(self));
    gtk_box_append(GTK_BOX(self), top);
    gtk_box_append(GTK_BOX(self), build_transport(self));
    g_signal_connect_object(document, "changed", G_CALLBACK(on_changed), self, G_CONNECT_SWAPPED);
    on_changed(self, G_MAXUINT);
    return GTK_WIDGET(self);
}
