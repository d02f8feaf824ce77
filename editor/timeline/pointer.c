/* The mouse: hovering, clicks, drags and the wheel. */
#include "timeline/private.h"

#include "document/edits.h"

#include <math.h>

/* In pixels. */
#define CLICK_SLACK 3.0
#define NOTCH 60.0

#define ZOOM_BY_NOTCH 1.25

static bool is_badge(EdPart part)
{
    return part.kind == ED_PART_PAIR_BADGE || part.kind == ED_PART_GROUP_BADGE;
}

static void show_cursor(EdTimeline *self)
{
    static const char *const names[] = {
        [ED_PART_PHASE] = "ns-resize",
        [ED_PART_EDGE] = "col-resize",
        [ED_PART_PAIR_BADGE] = "nesw-resize",
        [ED_PART_GROUP_BADGE] = "nesw-resize",
        [ED_PART_HEADER] = "grab",
        [ED_PART_ADD] = "pointer",
        [ED_PART_AXIS] = "text",
    };
    const EdPartKind kind = self->scene->hot.kind;
    const char *name = kind == ED_PART_HEADER && self->press.is_held ? "grabbing" : names[kind];
    GdkCursor *shown = gtk_widget_get_cursor(GTK_WIDGET(self));
    if (g_strcmp0(name, shown != NULL ? gdk_cursor_get_name(shown) : NULL) != 0)
        gtk_widget_set_cursor_from_name(GTK_WIDGET(self), name);
}

void ed_pointer_hover(EdTimeline *self)
{
    EdScene *scene = self->scene;
    if (self->press.is_held)
        return;
    scene->hot = self->has_pointer
                     ? ed_part_at(&scene->layout, scene->pointer_x, scene->pointer_y, scene->selection.row)
                     : (EdPart){0};
    show_cursor(self);
}

static void on_motion(EdTimeline *self, double x, double y)
{
    EdScene *scene = self->scene;
    if (self->press.is_held || (x == scene->pointer_x && y == scene->pointer_y))
        return;
    ed_timeline_update(self);
    const EdPart before = scene->hot;
    const double old_x = scene->pointer_x;
    scene->pointer_x = x;
    scene->pointer_y = y;
    self->has_pointer = true;
    ed_pointer_hover(self);
    if (memcmp(&before, &scene->hot, sizeof before) != 0 || (before.kind != ED_PART_NONE && x != old_x))
        gtk_widget_queue_draw(GTK_WIDGET(self));
}

static void on_leave(EdTimeline *self)
{
    self->has_pointer = false;
    ed_pointer_hover(self);
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

static EdPart part_at(EdTimeline *self, double x, double y)
{
    ed_timeline_update(self);
    self->scene->pointer_x = x;
    self->scene->pointer_y = y;
    return ed_part_at(&self->scene->layout, x, y, self->scene->selection.row);
}

/* A group or a pair keeps the selected phase if that is in it, and else gives its first running one. */
static void select_part(EdTimeline *self, EdPart part)
{
    if (part.kind == ED_PART_NONE || part.kind == ED_PART_AXIS)
        return;
    EdSelection at = self->scene->selection;
    const EdTrack *track = &self->scene->layout.lanes[part.row].track;
    const uint32_t end = part.kind == ED_PART_PAIR_BADGE ? part.phase + 2 : track->phase_count;
    const bool is_within = at.group == part.group && at.phase >= part.phase && at.phase < end;
    if (part.kind == ED_PART_PHASE || part.kind == ED_PART_EDGE) {
        at.group = part.group;
        at.phase = part.phase;
    } else if ((is_badge(part) || part.kind == ED_PART_HEADER) && !is_within) {
        at.group = part.group;
        at.phase = part.phase;
        for (uint32_t phase = end; phase-- > part.phase;)
            at.phase = track->groups[part.group].phases[phase].seconds > 0 ? phase : at.phase;
    }
    at.row = part.row;
    ed_document_select(self->document, at);
}

static int64_t value_of(const EdTimeline *self, EdPart part)
{
    const LutPlace at = ed_part_place(part);
    return lut_waveform_get_cell(self->scene->waveform, at.cell, at.row, at.group, at.index);
}

/* Dragged out to the left, the cursor is put away. */
static void move_cursor(EdTimeline *self, double x)
{
    const EdScene *scene = self->scene;
    const double seconds = fmin(ed_layout_time_at_x(&scene->layout, scene->selection.row, x), scene->timing.seconds);
    ed_document_set_cursor(self->document, x < scene->layout.left - 20 ? -1 : seconds);
}

static void on_press(EdTimeline *self, double x, double y)
{
    gtk_widget_grab_focus(GTK_WIDGET(self));
    ed_pointer_release(self, true);
    const EdPart part = part_at(self, x, y);
    if (part.kind == ED_PART_NONE)
        return;
    self->press = (EdPress){.is_held = true, .x = x, .y = y};
    self->press.first = self->press.last = value_of(self, part);
    self->scene->hot = part;
    self->scene->drop = part.group;
    self->has_pointer = true;
    select_part(self, part);
    if (part.kind == ED_PART_AXIS)
        move_cursor(self, x);
    show_cursor(self);
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

/* Past a limit, asks only once, so that the reason is given once. */
static void drag_value(EdTimeline *self, int64_t value)
{
    const LutPlace place = ed_part_place(self->scene->hot);
    const LutChip *chip = self->scene->layout.chip;
    value = CLAMP(value, (int64_t)lut_cell_min(chip, place.cell) - 1, (int64_t)lut_cell_max(chip, place.cell) + 1);
    if (value == self->press.last)
        return;
    self->press.last = value;
    if (!self->press.in_gesture)
        ed_document_begin_gesture(self->document);
    self->press.in_gesture = true;
    ed_edit_drag(self->document, place, value);
}

/* False while it is still a click. A slim phase is hard to take by its edge, so its body pulls sideways too. */
static bool start_drag(EdTimeline *self, double dx, double dy)
{
    EdScene *scene = self->scene;
    EdBox box;
    if (scene->hot.kind == ED_PART_PHASE && fabs(dx) > fmax(2 * fabs(dy), CLICK_SLACK) &&
        ed_part_locate(&scene->layout, scene->hot, &box) && box.right - box.left <= 2 * ED_NARROWEST_PHASE) {
        scene->hot.kind = ED_PART_EDGE;
        self->press.first = self->press.last = value_of(self, scene->hot);
        show_cursor(self);
    }
    const EdPartKind kind = scene->hot.kind;
    scene->is_dragging = (kind == ED_PART_PHASE  ? fabs(dy)
                          : kind == ED_PART_EDGE ? fabs(dx)
                                                 : hypot(dx, dy)) >= CLICK_SLACK;
    return scene->is_dragging;
}

static void on_drag(EdTimeline *self, double dx, double dy)
{
    EdScene *scene = self->scene;
    if (!self->press.is_held || (!scene->is_dragging && !start_drag(self, dx, dy)))
        return;
    const double x = scene->pointer_x = self->press.x + dx, y = scene->pointer_y = self->press.y + dy;
    if (scene->hot.kind == ED_PART_EDGE)
        drag_value(self, self->press.first + ed_frames_for_distance(&scene->layout, scene->hot, dx));
    else if (scene->hot.kind == ED_PART_PHASE)
        drag_value(self, ed_level_at(&scene->layout, scene->hot.row, y));
    else if (is_badge(scene->hot))
        drag_value(self, self->press.first + ed_runs_for_distance(dx - dy));
    else if (scene->hot.kind == ED_PART_HEADER)
        scene->drop = ed_drop_place(&scene->layout, scene->hot, x);
    else if (scene->hot.kind == ED_PART_AXIS)
        move_cursor(self, x);
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

void ed_pointer_release(EdTimeline *self, bool keep)
{
    const EdPress press = self->press;
    if (!press.is_held)
        return;
    self->press = (EdPress){0};
    self->has_pointer &= !self->scene->is_dragging;
    self->scene->is_dragging = false;
    if (press.in_gesture)
        ed_document_end_gesture(self->document, keep);
    ed_timeline_invalidate(self);
}

static void on_release(EdTimeline *self, double dx, double dy)
{
    on_drag(self, dx, dy);
    if (!self->press.is_held)
        return;
    const EdPart part = self->scene->hot;
    const uint32_t row = self->scene->layout.per_row ? part.row : LUT_ALL_ROWS, drop = self->scene->drop;
    const bool is_still_on = part_at(self, self->press.x + dx, self->press.y + dy).kind == part.kind;
    ed_pointer_release(self, true);
    if (part.kind == ED_PART_HEADER && drop != part.group)
        ed_edit_move_group(self->document, row, part.group, drop);
    else if (part.kind == ED_PART_ADD && is_still_on)
        ed_edit_group(self->document, ED_GROUP_APPEND, row);
}

static void on_cancel(EdTimeline *self)
{
    ed_pointer_release(self, false);
}

static void on_secondary_press(EdTimeline *self, int count, double x, double y)
{
    (void)count;
    if (self->press.is_held)
        return;
    gtk_widget_grab_focus(GTK_WIDGET(self));
    select_part(self, part_at(self, x, y));
    on_leave(self);
    g_signal_emit_by_name(self, "menu", x, y);
}

/* Other keys would edit under the drag, so they do nothing until it ends. */
static gboolean on_key(EdTimeline *self, guint key)
{
    if (!self->press.is_held)
        return GDK_EVENT_PROPAGATE;
    if (key == GDK_KEY_Escape)
        ed_pointer_release(self, false);
    return GDK_EVENT_STOP;
}

static void turn_badge(EdTimeline *self, double notches)
{
    const EdPart part = self->scene->hot;
    self->wheel += notches;
    const double whole = trunc(self->wheel);
    self->wheel -= whole;
    if (whole != 0)
        ed_edit_drag(self->document, ed_part_place(part), value_of(self, part) + (int64_t)whole);
}

static gboolean on_wheel(EdTimeline *self, double dx, double dy, GtkEventControllerScroll *controller)
{
    const GdkModifierType keys = gtk_event_controller_get_current_event_state(GTK_EVENT_CONTROLLER(controller));
    const double notch = gtk_event_controller_scroll_get_unit(controller) == GDK_SCROLL_UNIT_WHEEL ? 1 : 1 / NOTCH;
    ed_timeline_update(self);
    if (self->press.is_held)
        return GDK_EVENT_STOP;
    if ((keys & GDK_CONTROL_MASK) != 0)
        ed_timeline_zoom_at(self, pow(ZOOM_BY_NOTCH, -dy * notch), self->scene->pointer_x);
    else if (is_badge(self->scene->hot) && (keys & GDK_SHIFT_MASK) == 0 && fabs(dy) > fabs(dx))
        turn_badge(self, -dy * notch);
    else
        gtk_adjustment_set_value(self->adjustment,
                                 gtk_adjustment_get_value(self->adjustment) + (dx + dy) * notch * NOTCH);
    return GDK_EVENT_STOP;
}

void ed_pointer_attach(EdTimeline *self)
{
    GtkEventController *motion = gtk_event_controller_motion_new();
    g_signal_connect_swapped(motion, "enter", G_CALLBACK(on_motion), self);
    g_signal_connect_swapped(motion, "motion", G_CALLBACK(on_motion), self);
    g_signal_connect_swapped(motion, "leave", G_CALLBACK(on_leave), self);
    gtk_widget_add_controller(GTK_WIDGET(self), motion);

    GtkGesture *drag = gtk_gesture_drag_new();
    g_signal_connect_swapped(drag, "drag-begin", G_CALLBACK(on_press), self);
    g_signal_connect_swapped(drag, "drag-update", G_CALLBACK(on_drag), self);
    g_signal_connect_swapped(drag, "drag-end", G_CALLBACK(on_release), self);
    g_signal_connect_swapped(drag, "cancel", G_CALLBACK(on_cancel), self);
    gtk_widget_add_controller(GTK_WIDGET(self), GTK_EVENT_CONTROLLER(drag));

    GtkGesture *secondary = gtk_gesture_click_new();
    gtk_gesture_single_set_button(GTK_GESTURE_SINGLE(secondary), GDK_BUTTON_SECONDARY);
    g_signal_connect_swapped(secondary, "pressed", G_CALLBACK(on_secondary_press), self);
    gtk_widget_add_controller(GTK_WIDGET(self), GTK_EVENT_CONTROLLER(secondary));

    GtkEventController *wheel = gtk_event_controller_scroll_new(GTK_EVENT_CONTROLLER_SCROLL_BOTH_AXES);
    g_signal_connect_swapped(wheel, "scroll", G_CALLBACK(on_wheel), self);
    gtk_widget_add_controller(GTK_WIDGET(self), wheel);

    GtkEventController *keys = gtk_event_controller_key_new();
    gtk_event_controller_set_propagation_phase(keys, GTK_PHASE_CAPTURE);
    g_signal_connect_swapped(keys, "key-pressed", G_CALLBACK(on_key), self);
    gtk_widget_add_controller(GTK_WIDGET(self), keys);
}
