#include "temperatures/strip.h"

#include "common/palette.h"
#include "temperatures/drawing.h"
#include "temperatures/ranges.h"

#include <math.h>

enum {
    GRIP = 6,      /* how far from a boundary the pointer still takes it, in pixels */
    DRAG_FROM = 2, /* less motion is a click */
    PAGE_DEGREES = 5,
    PAST_ANY_LIMIT = 1000,
};

#define HELP                                                                                                           \
    "Left and Right choose a boundary, and Up and Down move it; with Shift, only the selected waveform's. Home and "   \
    "End open the range toward cold and hot."

typedef struct {
    bool is_held, has_moved, is_shared;
    EdEnd end;
    EdStripLayout layout; /* as the drag found it */
    double boundary_x;
    char *reason;
} Drag;

struct _EdTemperatureStrip {
    GtkWidget parent;
    EdDocument *document;
    Drag drag;
    bool is_hovering;
    EdStripHandle pointed; /* the boundary that the pointer is over or drags */
    bool at_high_end;      /* which end of the selected range the keys move */
    char *outline;
};

G_DEFINE_FINAL_TYPE(EdTemperatureStrip, ed_temperature_strip, GTK_TYPE_WIDGET)

static const LutProject *project_of(const EdTemperatureStrip *self)
{
    return ed_document_get_project(self->document);
}

/* A waveform for firmware only has no place on the strip. */
static const LutWaveform *selected_of(const EdTemperatureStrip *self)
{
    const LutWaveform *waveform = ed_document_get_waveform(self->document);
    return waveform != NULL && !lut_waveform_is_for_firmware(waveform) ? waveform : NULL;
}

static EdStripLayout layout_of(EdTemperatureStrip *self)
{
    return self->drag.is_held ? self->drag.layout
                              : ed_strip_lay_out(project_of(self), gtk_widget_get_width(GTK_WIDGET(self)));
}

graphene_point_t ed_temperature_strip_get_point(EdTemperatureStrip *self, double celsius, uint32_t mode)
{
    const EdStripLayout layout = layout_of(self);
    return GRAPHENE_POINT_INIT((float)ed_axis_x(&layout.axis, (int32_t)lround(celsius * LUT_DEGREE)),
                               (float)(ed_strip_lane_top(&layout, mode) + layout.lane_height / 2));
}

static EdEnd focused_end(const EdTemperatureStrip *self)
{
    return (EdEnd){ed_document_get_selection(self->document).slot, self->at_high_end};
}

static EdStripHandle handle_of(const EdTemperatureStrip *self, EdEnd end)
{
    return (EdStripHandle){lut_project_at_slot(project_of(self), end.slot)->mode,
                           ed_end_temperature(project_of(self), end), NULL};
}

/* Of the ends that meet at the nearest boundary: the selected waveform's, or else that on the pointer's side. */
static bool find_end(EdTemperatureStrip *self, double x, double y, EdEnd *found)
{
    const LutProject *project = project_of(self);
    const EdStripLayout layout = layout_of(self);
    double best = INFINITY;
    *found = (EdEnd){0};
    for (uint32_t i = 0; i < 2 * lut_project_count_slotted(project); i++) {
        const LutWaveform *waveform = lut_project_get_waveform(project, i / 2);
        const EdEnd end = {waveform->slot, i % 2 == 1};
        const double offset = x - ed_axis_x(&layout.axis, ed_end_temperature(project, end));
        if (lut_waveform_get_mode(waveform) != ed_strip_mode_at(&layout, y) || fabs(offset) > GRIP)
            continue;
        const double score =
            fabs(offset) - (waveform == selected_of(self) ? 0.02 : 0) - ((offset < 0) == end.is_high ? 0.01 : 0);
        if (score <= best) {
            best = score;
            *found = end;
        }
    }
    return isfinite(best);
}

static int32_t degrees_at(const EdStripLayout *layout, double x)
{
    return (int32_t)lround(ed_axis_celsius(&layout->axis, CLAMP(x, layout->axis.left, layout->axis.right)));
}

static void update_accessible(EdTemperatureStrip *self)
{
    const LutWaveform *waveform = selected_of(self);
    if (waveform == NULL || !gtk_widget_has_focus(GTK_WIDGET(self)))
        return;
    const LutRange all = lut_range_all(waveform->chip);
    g_autofree char *range = ed_range_text(waveform->range);
    g_autofree char *text = g_strdup_printf("%s end of \"%s\", %s", self->at_high_end ? "Hot" : "Cold",
                                            lut_waveform_get_name(waveform), range);
    gtk_accessible_update_property(GTK_ACCESSIBLE(self), GTK_ACCESSIBLE_PROPERTY_VALUE_MIN,
                                   (double)all.low / LUT_DEGREE, GTK_ACCESSIBLE_PROPERTY_VALUE_MAX,
                                   (double)all.high / LUT_DEGREE, GTK_ACCESSIBLE_PROPERTY_VALUE_NOW,
                                   (double)ed_end_temperature(waveform->project, focused_end(self)) / LUT_DEGREE,
                                   GTK_ACCESSIBLE_PROPERTY_VALUE_TEXT, text, -1);
}

static void refresh(EdTemperatureStrip *self)
{
    update_accessible(self);
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

static void point_at(EdTemperatureStrip *self, double x, double y)
{
    EdEnd end;
    if (self->drag.is_held || project_of(self) == NULL)
        return;
    const bool was_hovering = self->is_hovering;
    self->is_hovering = find_end(self, x, y, &end);
    if (self->is_hovering)
        self->pointed = handle_of(self, end);
    if (self->is_hovering != was_hovering)
        gtk_widget_set_cursor_from_name(GTK_WIDGET(self), self->is_hovering ? "col-resize" : NULL);
    if (self->is_hovering || was_hovering)
        gtk_widget_queue_draw(GTK_WIDGET(self));
}

static void stop_pointing(EdTemperatureStrip *self)
{
    if (self->drag.is_held || !self->is_hovering)
        return;
    self->is_hovering = false;
    gtk_widget_set_cursor(GTK_WIDGET(self), NULL);
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

static void select_at(EdTemperatureStrip *self, double x, double y)
{
    const EdStripLayout layout = layout_of(self);
    const double celsius = ed_axis_celsius(&layout.axis, CLAMP(x, layout.axis.left, layout.axis.right));
    const int32_t step = lut_chip_temperature_step(project_of(self)->chip);
    const int32_t slot = ed_slot_for_click(project_of(self), ed_strip_mode_at(&layout, y),
                                           (int32_t)ceil(celsius * LUT_DEGREE / step) * step, focused_end(self).slot);
    if (slot >= 0)
        ed_document_select_slot(self->document, (uint32_t)slot);
}

static void begin_drag(EdTemperatureStrip *self, double x, double y)
{
    EdEnd end;
    if (project_of(self) == NULL)
        return;
    gtk_widget_grab_focus(GTK_WIDGET(self));
    if (!find_end(self, x, y, &end)) {
        select_at(self, x, y);
        return;
    }
    const EdStripLayout layout = layout_of(self);
    self->pointed = handle_of(self, end);
    self->drag = (Drag){
        .is_held = true,
        .is_shared = ed_end_neighbour(project_of(self), end) != NULL,
        .end = end,
        .layout = layout,
        .boundary_x = ed_axis_x(&layout.axis, self->pointed.temperature),
    };
    ed_document_begin_gesture(self->document);
    refresh(self);
}

static void update_drag(EdTemperatureStrip *self, double dx, double dy, GtkEventController *gesture)
{
    (void)dy;
    Drag *drag = &self->drag;
    if (!drag->is_held || !ed_document_is_in_gesture(self->document) || (!drag->has_moved && fabs(dx) < DRAG_FROM))
        return;
    drag->has_moved = true;
    const bool alone =
        !drag->is_shared || (gtk_event_controller_get_current_event_state(gesture) & GDK_SHIFT_MASK) != 0;
    const double x = drag->boundary_x + dx;
    const EdAxis *axis = &drag->layout.axis;
    const bool opens = alone && (drag->end.is_high ? x > axis->right : x < axis->left);
    const int32_t open_degrees = drag->end.is_high ? PAST_ANY_LIMIT : -PAST_ANY_LIMIT;
    g_free(drag->reason);
    drag->reason = ed_end_move(self->document, drag->end, opens ? open_degrees : degrees_at(&drag->layout, x), alone,
                               &self->pointed.temperature);
    if (drag->reason == NULL && !opens && (x < axis->left - GRIP || x > axis->right + GRIP))
        drag->reason = g_strdup("the axis ends here; let go, and it grows");
    self->pointed.reason = drag->reason;
    refresh(self);
}

static void finish_drag(EdTemperatureStrip *self, bool keep)
{
    if (!self->drag.is_held)
        return;
    const Drag drag = self->drag;
    self->drag = (Drag){0};
    self->pointed.reason = NULL;
    ed_document_end_gesture(self->document, keep);
    if (keep && !drag.has_moved) {
        ed_document_select_slot(self->document, drag.end.slot);
        self->at_high_end = drag.end.is_high;
    }
    if (keep && drag.reason != NULL)
        ed_document_notice(self->document, "The boundary stopped: %s.", drag.reason);
    g_free(drag.reason);
    stop_pointing(self);
    refresh(self);
}

static void end_drag(EdTemperatureStrip *self, double dx, double dy, GtkEventController *gesture)
{
    update_drag(self, dx, dy, gesture);
    finish_drag(self, true);
}

static void cancel_drag(EdTemperatureStrip *self)
{
    finish_drag(self, false);
}

static void move_focused_end(EdTemperatureStrip *self, int32_t degrees, bool alone)
{
    int32_t reached = 0;
    g_autofree char *reason = ed_end_move(self->document, focused_end(self), degrees, alone, &reached);
    if (reason != NULL)
        ed_document_notice(self->document, "The boundary stopped: %s.", reason);
}

/* An open end comes in from the end of the axis. */
static void nudge(EdTemperatureStrip *self, int32_t by, bool alone)
{
    const int32_t temperature = ed_end_temperature(project_of(self), focused_end(self));
    if (ed_temperature_is_open(temperature) && (temperature > 0) == (by > 0)) {
        ed_document_notice(self->document, "This end of the range is already open.");
        return;
    }
    const LutRange span = layout_of(self).axis.span;
    const double from = (double)CLAMP(temperature, span.low, span.high) / LUT_DEGREE;
    move_focused_end(self, (int32_t)(by > 0 ? floor(from) : ceil(from)) + by, alone);
}

static bool run_key(EdTemperatureStrip *self, guint key, bool shift)
{
    static const struct {
        guint key;
        int32_t by;
    } nudges[] = {
        {GDK_KEY_Up, 1},     {GDK_KEY_Down, -1},        {GDK_KEY_plus, 1},
        {GDK_KEY_minus, -1}, {GDK_KEY_KP_Add, 1},       {GDK_KEY_Page_Up, PAGE_DEGREES},
        {GDK_KEY_equal, 1},  {GDK_KEY_KP_Subtract, -1}, {GDK_KEY_Page_Down, -PAGE_DEGREES},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(nudges); i++) {
        if (nudges[i].key != key)
            continue;
        /* Many keyboards need Shift for the sign itself. */
        nudge(self, nudges[i].by, shift && gdk_keyval_to_unicode(key) == 0);
        return true;
    }
    if (key == GDK_KEY_Left || key == GDK_KEY_Right) {
        const EdEnd end = ed_end_step(project_of(self), focused_end(self), key == GDK_KEY_Right);
        self->at_high_end = end.is_high;
        ed_document_select_slot(self->document, end.slot);
        return true;
    }
    if (key != GDK_KEY_Home && key != GDK_KEY_End)
        return false;
    self->at_high_end = key == GDK_KEY_End;
    move_focused_end(self, self->at_high_end ? PAST_ANY_LIMIT : -PAST_ANY_LIMIT, true);
    return true;
}

static gboolean press_key(EdTemperatureStrip *self, guint key, guint code, GdkModifierType state)
{
    (void)code;
    if (self->drag.is_held && key == GDK_KEY_Escape) {
        cancel_drag(self);
        return TRUE;
    }
    if (self->drag.is_held || (state & (GDK_CONTROL_MASK | GDK_ALT_MASK)) != 0 || selected_of(self) == NULL ||
        !run_key(self, key, (state & GDK_SHIFT_MASK) != 0))
        return FALSE;
    stop_pointing(self);
    refresh(self);
    return TRUE;
}

static char *describe_point(EdTemperatureStrip *self, double x, double y)
{
    const LutProject *project = project_of(self);
    const EdStripLayout layout = layout_of(self);
    if (y > ed_strip_lane_top(&layout, layout.lanes) + layout.lane_height) {
        g_autofree char *operating = lut_range_describe(project->panel.operating);
        return g_strdup_printf("The green line marks the panel's operating temperatures, %s.", operating);
    }
    g_autofree char *pick =
        ed_describe_pick(project, ed_strip_mode_at(&layout, y), degrees_at(&layout, x) * LUT_DEGREE);
    EdEnd end;
    if (!find_end(self, x, y, &end))
        return g_steal_pointer(&pick);
    if (ed_end_neighbour(project, end) == NULL)
        return g_strdup_printf("%s\nDrag to move this end; past the end of the axis it is open.", pick);
    return g_strdup_printf("%s\nDrag to move the boundary; with Shift, only the end of \"%s\".", pick,
                           lut_project_at_slot(project, end.slot)->name);
}

static gboolean query_tooltip(GtkWidget *widget, int x, int y, gboolean by_keyboard, GtkTooltip *tooltip)
{
    EdTemperatureStrip *self = ED_TEMPERATURE_STRIP(widget);
    if (project_of(self) == NULL || self->drag.is_held)
        return FALSE;
    g_autofree char *text = by_keyboard ? g_strdup(HELP) : describe_point(self, x, y);
    gtk_tooltip_set_text(tooltip, text);
    return TRUE;
}

static void snapshot(GtkWidget *widget, GtkSnapshot *snapshot)
{
    EdTemperatureStrip *self = ED_TEMPERATURE_STRIP(widget);
    if (project_of(self) == NULL)
        return;
    const LutWaveform *selected = selected_of(self);
    const bool is_pointed = self->drag.is_held || self->is_hovering;
    const bool is_focused = selected != NULL && gtk_widget_has_visible_focus(widget);
    const EdStripHandle handle = is_focused && !is_pointed ? handle_of(self, focused_end(self)) : self->pointed;
    const EdStripLayout layout = layout_of(self);
    const graphene_rect_t bounds =
        GRAPHENE_RECT_INIT(0, 0, (float)gtk_widget_get_width(widget), (float)gtk_widget_get_height(widget));
    gtk_snapshot_append_color(snapshot, &ed_palette()->background, &bounds);
    cairo_t *cr = gtk_snapshot_append_cairo(snapshot, &bounds);
    ed_strip_draw(widget, cr, &layout, project_of(self), selected, is_pointed || is_focused ? &handle : NULL);
    cairo_destroy(cr);
}

/* A digest of all that the strip shows of the project, so that an edit in the timeline does not redraw it. */
static GString *outline_of(const LutProject *project)
{
    GString *outline = g_string_new(NULL);
    g_string_printf(outline, "%d %d %d %d", project->panel.operating.low, project->panel.operating.high,
                    project->unterminated, lut_project_is_for_firmware(project));
    for (uint32_t i = 0; i < lut_project_count_slotted(project); i++) {
        const LutWaveform *waveform = lut_project_get_waveform(project, i);
        g_string_append_printf(outline, "\n%u %u %d %d %s", waveform->slot, lut_waveform_get_mode(waveform),
                               waveform->range.low, waveform->range.high, lut_waveform_get_name(waveform));
    }
    return outline;
}

static void follow_document(EdTemperatureStrip *self, guint what)
{
    if ((what & (ED_CHANGE_CONTENT | ED_CHANGE_WAVEFORM)) == 0)
        return;
    if ((what & ED_CHANGE_CHIP) != 0) {
        g_free(self->drag.reason);
        self->drag = (Drag){0};
    }
    g_autofree char *before = self->outline;
    self->outline = g_string_free(outline_of(project_of(self)), FALSE);
    if ((what & ED_CHANGE_WAVEFORM) == 0 && g_strcmp0(before, self->outline) == 0)
        return;
    stop_pointing(self);
    refresh(self);
}

static void ed_temperature_strip_finalize(GObject *object)
{
    EdTemperatureStrip *self = ED_TEMPERATURE_STRIP(object);
    g_object_unref(self->document);
    g_free(self->drag.reason);
    g_free(self->outline);
    G_OBJECT_CLASS(ed_temperature_strip_parent_class)->finalize(object);
}

static void ed_temperature_strip_class_init(EdTemperatureStripClass *class)
{
    G_OBJECT_CLASS(class)->finalize = ed_temperature_strip_finalize;
    GTK_WIDGET_CLASS(class)->snapshot = snapshot;
    GTK_WIDGET_CLASS(class)->query_tooltip = query_tooltip;
    gtk_widget_class_set_accessible_role(GTK_WIDGET_CLASS(class), GTK_ACCESSIBLE_ROLE_SLIDER);
}

static void ed_temperature_strip_init(EdTemperatureStrip *self)
{
    GtkWidget *widget = GTK_WIDGET(self);
    gtk_widget_set_name(widget, "temperature-strip");
    gtk_widget_set_size_request(widget, 200, ED_STRIP_HEIGHT);
    gtk_widget_set_focusable(widget, TRUE);
    gtk_widget_set_has_tooltip(widget, TRUE);
    gtk_accessible_update_property(GTK_ACCESSIBLE(self), GTK_ACCESSIBLE_PROPERTY_LABEL, "Temperature ranges",
                                   GTK_ACCESSIBLE_PROPERTY_DESCRIPTION, HELP, -1);

    GtkEventController *drag = GTK_EVENT_CONTROLLER(gtk_gesture_drag_new());
    g_signal_connect_swapped(drag, "drag-begin", G_CALLBACK(begin_drag), self);
    g_signal_connect_swapped(drag, "drag-update", G_CALLBACK(update_drag), self);
    g_signal_connect_swapped(drag, "drag-end", G_CALLBACK(end_drag), self);
    g_signal_connect_swapped(drag, "cancel", G_CALLBACK(cancel_drag), self);
    gtk_widget_add_controller(widget, drag);
    GtkEventController *motion = gtk_event_controller_motion_new();
    g_signal_connect_swapped(motion, "motion", G_CALLBACK(point_at), self);
    g_signal_connect_swapped(motion, "leave", G_CALLBACK(stop_pointing), self);
    gtk_widget_add_controller(widget, motion);
    GtkEventController *keys = gtk_event_controller_key_new();
    g_signal_connect_swapped(keys, "key-pressed", G_CALLBACK(press_key), self);
    gtk_widget_add_controller(widget, keys);
    g_signal_connect(self, "notify::has-focus", G_CALLBACK(refresh), NULL);
}

GtkWidget *ed_temperature_strip_new(EdDocument *document)
{
    EdTemperatureStrip *self = g_object_new(ED_TYPE_TEMPERATURE_STRIP, NULL);
    self->document = g_object_ref(document);
    g_signal_connect_object(document, "changed", G_CALLBACK(follow_document), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(adw_style_manager_get_default(), "notify::dark", G_CALLBACK(refresh), self,
                            G_CONNECT_SWAPPED);
    return GTK_WIDGET(self);
}
