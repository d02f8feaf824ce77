/* The widget: it follows the document, and keeps the view. */
#include "timeline/private.h"

#include <math.h>

enum {
    LEAST_WIDTH = 360,
    LEAST_HEIGHT = 240,
    REVEAL_MARGIN = 40
};

G_DEFINE_FINAL_TYPE(EdTimeline, ed_timeline, GTK_TYPE_WIDGET)

static void scroll_to(EdTimeline *self, double scroll)
{
    EdLayout *layout = &self->scene->layout;
    const double page = layout->right - layout->left;
    /* During a drag the view stands still, even if the waveform shrinks. */
    const double upper = fmax(floor(layout->length), page + (self->press.is_held ? layout->scroll : 0));
    layout->scroll = round(CLAMP(scroll, 0, upper - page));
    gtk_adjustment_configure(self->adjustment, layout->scroll, 0, upper, page / 10, page * 0.9, page);
}

/* Of a selection that is wider than the view, any part will do. */
static double scroll_to_selection(const EdScene *scene)
{
    const EdLayout *layout = &scene->layout;
    EdBox box;
    if (!ed_scene_locate_selection(scene, &box) || (box.left >= layout->left && box.right <= layout->right))
        return layout->scroll;
    const double to_start = box.left - layout->left - REVEAL_MARGIN, to_end = box.right - layout->right + REVEAL_MARGIN;
    return layout->scroll + CLAMP(0, fmin(to_start, to_end), fmax(to_start, to_end));
}

static void read_document(EdTimeline *self)
{
    EdScene *scene = self->scene;
    EdLayout *layout = &scene->layout;
    ed_scene_read(scene, self->document);
    const EdSelection at = scene->selection = ed_document_get_selection(self->document);
    if (scene->waveform == NULL)
        return;
    const bool is_untouched = scene->timing.frames == 0 && at.group == 0 && at.phase == 0 && !self->press.is_held;
    if (!is_untouched)
        ed_layout_show_group(layout, at.row, at.group);
}

void ed_timeline_update(EdTimeline *self)
{
    EdLayout *layout = &self->scene->layout;
    if (self->needs_reading)
        read_document(self);
    self->needs_reading = false;
    if (!self->needs_arranging)
        return;
    self->needs_arranging = false;
    if (self->is_fitted && !self->press.is_held)
        layout->scale = ed_layout_fitting_scale(layout);
    ed_layout_arrange(layout);
    scroll_to(self, self->needs_revealing ? scroll_to_selection(self->scene) : layout->scroll);
    self->needs_revealing = false;
    ed_pointer_hover(self);
}

void ed_timeline_invalidate(EdTimeline *self)
{
    self->needs_reading = self->needs_arranging = true;
    /* At once, because the scrollbar must not change while the window is being drawn. */
    if (gtk_widget_get_mapped(GTK_WIDGET(self)))
        ed_timeline_update(self);
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

static void on_changed(EdTimeline *self, guint what)
{
    self->scene->cursor = ed_document_get_cursor(self->document);
    if (what == ED_CHANGE_CURSOR)
        gtk_widget_queue_draw(GTK_WIDGET(self));
    if ((what & ~(guint)(ED_CHANGE_CURSOR | ED_CHANGE_FILE)) == 0)
        return;
    const bool is_taken_over = self->press.in_gesture && !ed_document_is_in_gesture(self->document);
    if (self->press.is_held && (is_taken_over || (what & ED_CHANGE_WAVEFORM) != 0))
        ed_pointer_release(self, true);
    /* A label that the keyboard has left behind would only be in the way. */
    if ((what & ED_CHANGE_SELECTION) != 0 && !self->press.is_held) {
        self->needs_revealing = true;
        self->has_pointer = false;
    }
    if ((what & ED_CHANGE_CHIP) != 0)
        ed_timeline_fit(self);
    else
        ed_timeline_invalidate(self);
}

static void on_scrolled(EdTimeline *self)
{
    self->scene->layout.scroll = round(gtk_adjustment_get_value(self->adjustment));
    if (!self->needs_reading)
        ed_pointer_hover(self);
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

static void ed_timeline_snapshot(GtkWidget *widget, GtkSnapshot *snapshot)
{
    EdTimeline *self = ED_TIMELINE(widget);
    ed_timeline_update(self);
    const guint serial = pango_context_get_serial(gtk_widget_get_pango_context(widget));
    if (serial != self->font_serial)
        g_hash_table_remove_all(self->texts);
    self->font_serial = serial;
    ed_text_cache_trim(self->texts);
    self->scene->has_focus = gtk_widget_is_focus(widget);
    const EdPainter painter = {snapshot, widget, ed_palette(), self->texts, 0, self->scene->layout.width};
    ed_draw_scene(&painter, self->scene);
}

static void ed_timeline_size_allocate(GtkWidget *widget, int width, int height, int baseline)
{
    (void)baseline;
    EdTimeline *self = ED_TIMELINE(widget);
    EdLayout *layout = &self->scene->layout;
    self->needs_arranging |= width != layout->width || height != layout->height;
    layout->width = width;
    layout->height = height;
    ed_timeline_update(self);
}

static void ed_timeline_state_flags_changed(GtkWidget *widget, GtkStateFlags before)
{
    if (((gtk_widget_get_state_flags(widget) ^ before) & GTK_STATE_FLAG_FOCUSED) != 0)
        gtk_widget_queue_draw(widget);
    GTK_WIDGET_CLASS(ed_timeline_parent_class)->state_flags_changed(widget, before);
}

static void ed_timeline_finalize(GObject *object)
{
    EdTimeline *self = ED_TIMELINE(object);
    g_object_unref(self->document);
    g_object_unref(self->adjustment);
    g_hash_table_unref(self->texts);
    g_free(self->scene);
    G_OBJECT_CLASS(ed_timeline_parent_class)->finalize(object);
}

static void ed_timeline_class_init(EdTimelineClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->finalize = ed_timeline_finalize;
    widget_class->snapshot = ed_timeline_snapshot;
    widget_class->size_allocate = ed_timeline_size_allocate;
    widget_class->state_flags_changed = ed_timeline_state_flags_changed;
    gtk_widget_class_set_css_name(widget_class, "timeline");
    gtk_widget_class_set_accessible_role(widget_class, GTK_ACCESSIBLE_ROLE_GROUP);
    g_signal_new("menu", ED_TYPE_TIMELINE, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 2, G_TYPE_DOUBLE,
                 G_TYPE_DOUBLE);
    g_signal_new("view-changed", ED_TYPE_TIMELINE, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
}

static void ed_timeline_init(EdTimeline *self)
{
    GtkWidget *widget = GTK_WIDGET(self);
    self->adjustment = g_object_ref_sink(gtk_adjustment_new(0, 0, 0, 0, 0, 0));
    self->texts = ed_text_cache_new();
    self->scene = g_new0(EdScene, 1);
    self->is_fitted = self->needs_reading = self->needs_arranging = true;
    self->scene->layout.scale = 1;
    gtk_widget_set_focusable(widget, TRUE);
    gtk_widget_set_hexpand(widget, TRUE);
    gtk_widget_set_vexpand(widget, TRUE);
    gtk_widget_set_size_request(widget, LEAST_WIDTH, LEAST_HEIGHT);
    g_signal_connect_object(self->adjustment, "value-changed", G_CALLBACK(on_scrolled), self, G_CONNECT_SWAPPED);
    ed_pointer_attach(self);
}

GtkWidget *ed_timeline_new(EdDocument *document)
{
    EdTimeline *self = g_object_new(ED_TYPE_TIMELINE, NULL);
    self->document = g_object_ref(document);
    self->scene->cursor = ed_document_get_cursor(document);
    g_signal_connect_object(document, "changed", G_CALLBACK(on_changed), self, G_CONNECT_SWAPPED);
    return GTK_WIDGET(self);
}

GtkAdjustment *ed_timeline_get_adjustment(EdTimeline *self)
{
    return self->adjustment;
}

void ed_timeline_fit(EdTimeline *self)
{
    self->is_fitted = true;
    ed_timeline_invalidate(self);
    g_signal_emit_by_name(self, "view-changed");
}

bool ed_timeline_is_fitted(EdTimeline *self)
{
    return self->is_fitted;
}

void ed_timeline_zoom_at(EdTimeline *self, double factor, double x)
{
    EdLayout *layout = &self->scene->layout;
    ed_timeline_update(self);
    if (layout->chip == NULL || self->press.is_held)
        return;
    const uint32_t row = self->scene->hot.kind != ED_PART_NONE ? self->scene->hot.row : self->scene->selection.row;
    x = CLAMP(x, layout->left, layout->right);
    const double seconds = ed_layout_time_at_x(layout, row, x), before = ed_layout_x_at_time(layout, row, seconds);
    const double scale = fmin(layout->scale * factor, ed_layout_largest_scale(layout));
    if (scale <= ed_layout_fitting_scale(layout) * 1.001) {
        ed_timeline_fit(self);
        return;
    }
    self->is_fitted = false;
    layout->scale = scale;
    ed_layout_arrange(layout);
    scroll_to(self, layout->scroll + ed_layout_x_at_time(layout, row, seconds) - before);
    ed_timeline_invalidate(self);
    g_signal_emit_by_name(self, "view-changed");
}

void ed_timeline_zoom(EdTimeline *self, double factor)
{
    const EdLayout *layout = &self->scene->layout;
    ed_timeline_update(self);
    EdBox box;
    const bool is_in_view =
        ed_scene_locate_selection(self->scene, &box) && box.right >= layout->left && box.left <= layout->right;
    ed_timeline_zoom_at(self, factor, is_in_view ? (box.left + box.right) / 2 : (layout->left + layout->right) / 2);
}

void ed_timeline_set_unrolled(EdTimeline *self, bool unrolled)
{
    if (unrolled == self->scene->layout.unrolled)
        return;
    ed_pointer_release(self, true);
    self->scene->layout.unrolled = unrolled;
    self->needs_revealing = true;
    ed_timeline_invalidate(self);
    g_signal_emit_by_name(self, "view-changed");
}

bool ed_timeline_is_unrolled(EdTimeline *self)
{
    return self->scene->layout.unrolled;
}

void ed_timeline_reveal_selection(EdTimeline *self)
{
    self->needs_revealing = true;
    ed_timeline_invalidate(self);
}

uint32_t ed_timeline_count_groups(EdTimeline *self, uint32_t row)
{
    const EdLayout *layout = &self->scene->layout;
    ed_timeline_update(self);
    return layout->chip != NULL && row < lut_chip_count_rows(layout->chip) ? MAX(layout->lanes[row].shown, 1) : 0;
}

static bool locate_box(const EdLayout *layout, EdTimelinePart which, EdPart part, EdBox *box)
{
    if (which == ED_TIMELINE_LEVEL) {
        if (part.phase >= LUT_LEVELS)
            return false;
        const double y = ed_layout_level_y(layout, part.row, part.phase);
        *box = (EdBox){layout->left, y - 1, layout->right, y + 1};
        return true;
    }
    if (!ed_part_locate(layout, part, box))
        return false;
    EdBox badge;
    if (which == ED_TIMELINE_PHASE) {
        const uint32_t level = layout->lanes[part.row].track.groups[part.group].phases[part.phase].level;
        box->top = ed_layout_level_y(layout, part.row, level) - 4;
        box->bottom = box->top + 8;
    } else if (which == ED_TIMELINE_GROUP_HEADER &&
               ed_part_locate(layout, (EdPart){ED_PART_GROUP_BADGE, part.row, part.group, 0, 0}, &badge)) {
        box->right = badge.left;
    }
    return true;
}

bool ed_timeline_locate(EdTimeline *self, EdTimelinePart part, uint32_t row, uint32_t group, uint32_t phase,
                        graphene_rect_t *bounds)
{
    static const EdPartKind kinds[] = {
        [ED_TIMELINE_PHASE] = ED_PART_PHASE,
        [ED_TIMELINE_EDGE] = ED_PART_EDGE,
        [ED_TIMELINE_PAIR_BADGE] = ED_PART_PAIR_BADGE,
        [ED_TIMELINE_GROUP_BADGE] = ED_PART_GROUP_BADGE,
        [ED_TIMELINE_GROUP_HEADER] = ED_PART_HEADER,
        [ED_TIMELINE_ADD] = ED_PART_ADD,
        [ED_TIMELINE_LEVEL] = ED_PART_NONE,
    };
    const EdLayout *layout = &self->scene->layout;
    ed_timeline_update(self);
    const bool has_phase = part <= ED_TIMELINE_PAIR_BADGE || part == ED_TIMELINE_LEVEL;
    EdBox box;
    if (layout->chip == NULL || row >= lut_chip_count_rows(layout->chip) ||
        !locate_box(layout, part, (EdPart){kinds[part], row, group, has_phase ? phase : 0, 0}, &box))
        return false;
    graphene_rect_init(bounds, (float)box.left, (float)box.top, (float)(box.right - box.left),
                       (float)(box.bottom - box.top));
    return true;
}
