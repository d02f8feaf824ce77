#include "inspector/inspector.h"

#include "base/text.h"
#include "common/widgets.h"
#include "inspector/row.h"

#define ED_TYPE_INSPECTOR (ed_inspector_get_type())
G_DECLARE_FINAL_TYPE(EdInspector, ed_inspector, ED, INSPECTOR, GtkBox)

typedef struct {
    GtkWidget *box, *heading;
    GPtrArray *rows;
} Section;

struct _EdInspector {
    GtkBox parent;
    EdDocument *document;
    GtkWidget *duration, *frames, *stack, *place, *share;
    Section sections[ED_SECTIONS];
    LutChip *chip;               /* that the rows were made for */
    GtkEventController *watcher; /* on the window */
};

G_DEFINE_FINAL_TYPE(EdInspector, ed_inspector, GTK_TYPE_BOX)

static void rebuild(EdInspector *self, LutChip *chip)
{
    g_clear_pointer(&self->chip, lut_chip_unref);
    self->chip = lut_chip_ref(chip);
    g_autoptr(EdProperties) properties = ed_properties_new(chip);
    for (uint32_t i = 0; i < ED_SECTIONS; i++) {
        const Section *section = &self->sections[i];
        while (section->rows->len > 0) {
            EdPropertyRow *old = g_ptr_array_steal_index(section->rows, 0);
            ed_property_row_retire(old);
            gtk_box_remove(GTK_BOX(section->box), GTK_WIDGET(old));
        }
        for (guint p = 0; p < properties->sections[i]->len; p++) {
            EdPropertyRow *row =
                ed_property_row_new(self->document, &g_array_index(properties->sections[i], EdProperty, p));
            g_ptr_array_add(section->rows, row);
            gtk_box_append(GTK_BOX(section->box), GTK_WIDGET(row));
        }
    }
}

static void show_summary(EdInspector *self, const LutWaveform *waveform)
{
    const LutTiming timing = lut_waveform_timing(waveform);
    g_autofree char *time = lut_describe_seconds(timing.seconds);
    g_autofree char *duration = g_strconcat(timing.time_estimated ? "≈" : "", time, NULL);
    g_autofree char *frames =
        g_strdup_printf("%" G_GUINT64_FORMAT " frame%s", timing.frames, timing.frames == 1 ? "" : "s");
    ed_label_update(self->duration, duration);
    ed_label_update(self->frames, frames);

    const EdSelection at = ed_document_get_selection(self->document);
    const char *row = lut_waveform_get_row_name(waveform, at.row);
    g_autofree char *place = lut_chip_count_phases(waveform->chip) > 1
                                 ? g_strdup_printf("%s, group %u, phase %c", row, at.group, (char)('A' + at.phase))
                                 : g_strdup_printf("%s, phase %u", row, at.group);
    ed_label_update(self->place, place);
}

static void on_changed(EdInspector *self, guint what)
{
    const LutProject *project = ed_document_get_project(self->document);
    const LutWaveform *waveform = ed_document_get_waveform(self->document);
    if (project == NULL || (what & (ED_CHANGE_CONTENT | ED_CHANGE_SELECTION)) == 0)
        return;
    if (ed_document_get_layout(self->document) != self->chip)
        rebuild(self, lut_chip_find_layout(project->chip, ed_document_get_layout(self->document)->id));
    for (uint32_t i = 0; i < ED_SECTIONS; i++) {
        bool shows = false;
        for (guint r = 0; r < self->sections[i].rows->len; r++)
            shows |= ed_property_row_update(g_ptr_array_index(self->sections[i].rows, r), what);
        gtk_widget_set_visible(self->sections[i].box, shows);
    }
    gtk_widget_set_visible(self->share, lut_project_count_waveforms(project) > 1);
    if (waveform != NULL) {
        show_summary(self, waveform);
        return;
    }
    ed_label_update(self->duration, "No waveform");
    ed_label_update(self->frames, "");
}

static bool is_command(GdkEvent *event)
{
    if (gdk_event_get_event_type(event) != GDK_KEY_PRESS ||
        (gdk_event_get_modifier_state(event) & GDK_CONTROL_MASK) == 0)
        return false;
    const guint key = gdk_keyval_to_lower(gdk_key_event_get_keyval(event));
    return key >= GDK_KEY_a && key <= GDK_KEY_z && strchr("acvx", (int)key) == NULL;
}

static bool is_press_outside(GdkEvent *event, GtkWidget *window, GtkWidget *row)
{
    const GdkEventType type = gdk_event_get_event_type(event);
    double x = 0, y = 0, left = 0, top = 0;
    if ((type != GDK_BUTTON_PRESS && type != GDK_TOUCH_BEGIN) || !gdk_event_get_position(event, &x, &y))
        return false;
    gtk_native_get_surface_transform(GTK_NATIVE(window), &left, &top);
    GtkWidget *target = gtk_widget_pick(window, x - left, y - top, GTK_PICK_DEFAULT);
    return target == NULL || !gtk_widget_is_ancestor(target, row);
}

/* A click may move the selection, and a shortcut may save, before the focus leaves or without it leaving. Typed text
 * is applied ahead of both, while it still means what the user meant. */
static gboolean on_window_event(EdInspector *self, GdkEvent *event)
{
    GtkRoot *root = gtk_widget_get_root(GTK_WIDGET(self));
    GtkWidget *focus = gtk_root_get_focus(root);
    GtkWidget *row = focus != NULL ? gtk_widget_get_ancestor(focus, ED_TYPE_PROPERTY_ROW) : NULL;
    if (row != NULL && (is_command(event) || is_press_outside(event, GTK_WIDGET(root), row)))
        ed_property_row_flush(ED_PROPERTY_ROW(row));
    return GDK_EVENT_PROPAGATE;
}

static void ed_inspector_realize(GtkWidget *widget)
{
    EdInspector *self = ED_INSPECTOR(widget);
    GTK_WIDGET_CLASS(ed_inspector_parent_class)->realize(widget);
    self->watcher = gtk_event_controller_legacy_new();
    gtk_event_controller_set_propagation_phase(self->watcher, GTK_PHASE_CAPTURE);
    g_signal_connect_object(self->watcher, "event", G_CALLBACK(on_window_event), self, G_CONNECT_SWAPPED);
    gtk_widget_add_controller(GTK_WIDGET(gtk_widget_get_root(widget)), self->watcher);
}

static void ed_inspector_unrealize(GtkWidget *widget)
{
    EdInspector *self = ED_INSPECTOR(widget);
    gtk_widget_remove_controller(gtk_event_controller_get_widget(self->watcher), self->watcher);
    GTK_WIDGET_CLASS(ed_inspector_parent_class)->unrealize(widget);
}

static void ed_inspector_finalize(GObject *object)
{
    EdInspector *self = ED_INSPECTOR(object);
    for (uint32_t i = 0; i < ED_SECTIONS; i++)
        g_ptr_array_unref(self->sections[i].rows);
    g_clear_pointer(&self->chip, lut_chip_unref);
    g_object_unref(self->document);
    G_OBJECT_CLASS(ed_inspector_parent_class)->finalize(object);
}

static void ed_inspector_class_init(EdInspectorClass *class)
{
    G_OBJECT_CLASS(class)->finalize = ed_inspector_finalize;
    GTK_WIDGET_CLASS(class)->realize = ed_inspector_realize;
    GTK_WIDGET_CLASS(class)->unrealize = ed_inspector_unrealize;
}

static GtkWidget *add_label(GtkWidget *box, const char *text, const char *style)
{
    GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "label", text, "xalign", 0.0, "valign", GTK_ALIGN_BASELINE, NULL);
    gtk_widget_add_css_class(label, style);
    gtk_box_append(GTK_BOX(box), label);
    return label;
}

/* A label that takes the rest of its line, and never asks for more. */
static GtkWidget *add_remark(GtkWidget *box, const char *name)
{
    GtkWidget *label = add_label(box, "", "dim-label");
    g_object_set(label, "name", name, "hexpand", TRUE, "xalign", 1.0, "ellipsize", PANGO_ELLIPSIZE_END,
                 "max-width-chars", 1, NULL);
    return label;
}

static void add_page(EdInspector *self, const char *title, EdSection first, EdSection last)
{
    static const char *const titles[ED_SECTIONS] = {"Selection",         "Rails",  "Waveform", "Panel",
                                                    "Registers and IDs", "Project"};
    GtkWidget *page = gtk_box_new(GTK_ORIENTATION_VERTICAL, 8);
    gtk_widget_add_css_class(page, "inspector-page");
    for (uint32_t i = first; i <= last; i++) {
        Section *section = &self->sections[i];
        section->box = gtk_box_new(GTK_ORIENTATION_VERTICAL, 2);
        section->heading = g_object_new(GTK_TYPE_BOX, "spacing", 8, "margin-bottom", 2, NULL);
        section->rows = g_ptr_array_new();
        add_label(section->heading, titles[i], "heading");
        gtk_box_append(GTK_BOX(section->box), section->heading);
        gtk_box_append(GTK_BOX(page), section->box);
    }
    GtkWidget *viewport = g_object_new(GTK_TYPE_VIEWPORT, "child", page, "scroll-to-focus", TRUE, NULL);
    GtkWidget *scroller =
        g_object_new(GTK_TYPE_SCROLLED_WINDOW, "hscrollbar-policy", GTK_POLICY_NEVER, "child", viewport, NULL);
    gtk_stack_add_titled(GTK_STACK(self->stack), scroller, title, title);
}

static void on_share(EdInspector *self)
{
    ed_share_rails(self->document);
}

static void ed_inspector_init(EdInspector *self)
{
    GtkWidget *summary =
        g_object_new(GTK_TYPE_BOX, "spacing", 8, "margin-start", 12, "margin-end", 12, "margin-top", 6, NULL);
    gtk_widget_set_tooltip_text(summary,
                                "How long the waveform lasts. A ≈ marks what rests on an assumed or inferred value.");
    self->duration = add_label(summary, "", "title-3");
    gtk_widget_set_name(self->duration, "inspector-duration");
    self->frames = add_remark(summary, "inspector-total-frames");
    self->stack = g_object_new(GTK_TYPE_STACK, "vexpand", TRUE, "hhomogeneous", FALSE, "vhomogeneous", FALSE, NULL);
    add_page(self, "Waveform", ED_SECTION_SELECTION, ED_SECTION_WAVEFORM);
    add_page(self, "Panel", ED_SECTION_PANEL, ED_SECTION_PROJECT);
    self->place = add_remark(self->sections[ED_SECTION_SELECTION].heading, "inspector-place");
    self->share = g_object_new(GTK_TYPE_BUTTON, "label", "Give to All Waveforms", "name", "inspector-share-rails",
                               "has-frame", FALSE, "hexpand", TRUE, "halign", GTK_ALIGN_END, "tooltip-text",
                               "Give every waveform the voltages of this one", NULL);
    gtk_widget_add_css_class(self->share, "heading-action");
    g_signal_connect_object(self->share, "clicked", G_CALLBACK(on_share), self, G_CONNECT_SWAPPED);
    gtk_box_append(GTK_BOX(self->sections[ED_SECTION_RAILS].heading), self->share);

    gtk_box_append(GTK_BOX(self), summary);
    gtk_box_append(GTK_BOX(self), g_object_new(GTK_TYPE_STACK_SWITCHER, "stack", self->stack, "name", "inspector-pages",
                                               "margin-start", 12, "margin-end", 12, NULL));
    gtk_box_append(GTK_BOX(self), self->stack);
    gtk_widget_add_css_class(GTK_WIDGET(self), "inspector");
}

GtkWidget *ed_inspector_new(EdDocument *document)
{
    EdInspector *self = g_object_new(ED_TYPE_INSPECTOR, "name", "inspector", "orientation", GTK_ORIENTATION_VERTICAL,
                                     "spacing", 4, "hexpand", FALSE, NULL);
    self->document = g_object_ref(document);
    g_signal_connect_object(document, "changed", G_CALLBACK(on_changed), self, G_CONNECT_SWAPPED);
    on_changed(self, G_MAXUINT);
    return GTK_WIDGET(self);
}

void ed_inspector_reveal(GtkWidget *widget, const char *property)
{
    g_autofree char *name = g_strconcat("inspector-", property, NULL);
    GtkWidget *control = ed_widget_find(GTK_WIDGET(gtk_widget_get_root(widget)), name);
    if (control == NULL)
        return;
    GtkWidget *page = gtk_widget_get_ancestor(control, GTK_TYPE_SCROLLED_WINDOW);
    gtk_stack_set_visible_child(GTK_STACK(gtk_widget_get_parent(page)), page);
    gtk_widget_grab_focus(control);
    gtk_window_set_focus_visible(GTK_WINDOW(gtk_widget_get_root(widget)), TRUE);
}
