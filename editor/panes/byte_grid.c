#include "panes/byte_grid.h"

#include "common/palette.h"
#include "inspector/inspector.h"
#include "panes/byte_map.h"

/* The legend and the lit bits have the same in style.css. */
#define LIT_ALPHA 0.35F
#define FIELD_ALPHA 0.12F

enum {
    MARGIN = 30, /* for the offsets */
    LEAST_PITCH = 17,
    MOST_PITCH = 24,
    FEWEST_COLUMNS = 8,
    MOST_COLUMNS = 32,
};

typedef struct {
    uint32_t columns, lines;
    int pitch, line_height, font_size;
} Shape;

/* The hex digits of a font. Placing them by hand makes a line one piece of text to draw, whatever its spacing. */
typedef struct {
    PangoFont *font;
    int size, advance;
    PangoGlyph glyphs[16];
} Digits;

struct _EdByteGrid {
    GtkWidget parent;
    EdDocument *document;
    Digits digits;
    uint32_t focused; /* the byte that the keyboard is on */
};

G_DEFINE_FINAL_TYPE(EdByteGrid, ed_byte_grid, GTK_TYPE_WIDGET)

static uint32_t count_bytes(const EdByteGrid *self)
{
    const LutWaveform *waveform = ed_document_get_waveform(self->document);
    return waveform != NULL ? waveform->chip->setting_size : 0;
}

static Shape shape_for(const EdByteGrid *self, int width)
{
    const uint32_t size = count_bytes(self);
    uint32_t columns = size > 3 * MOST_COLUMNS ? MOST_COLUMNS : MOST_COLUMNS / 2;
    while (columns > FEWEST_COLUMNS && MARGIN + (int)columns * LEAST_PITCH > width)
        columns /= 2;
    const int pitch = CLAMP((width - MARGIN) / (int)columns, LEAST_PITCH, MOST_PITCH);
    const bool is_roomy = pitch >= MOST_PITCH - 2;
    const uint32_t lines = (size + columns - 1) / columns;
    return (Shape){columns, lines, pitch, is_roomy || lines <= 6 ? 17 : 14, is_roomy ? 13 : 10};
}

static Shape current_shape(EdByteGrid *self)
{
    return shape_for(self, gtk_widget_get_width(GTK_WIDGET(self)));
}

static graphene_rect_t box_of(const Shape *shape, uint32_t offset)
{
    const int column = (int)(offset % shape->columns), line = (int)(offset / shape->columns);
    return GRAPHENE_RECT_INIT((float)(MARGIN + column * shape->pitch), (float)(line * shape->line_height),
                              (float)shape->pitch, (float)shape->line_height);
}

static bool find_byte(EdByteGrid *self, double x, double y, uint32_t *offset)
{
    const Shape shape = current_shape(self);
    if (x < MARGIN || y < 0 || x >= MARGIN + (int)shape.columns * shape.pitch)
        return false;
    *offset = (uint32_t)(y / shape.line_height) * shape.columns + (uint32_t)((x - MARGIN) / shape.pitch);
    return *offset < count_bytes(self);
}

static void load_digits(EdByteGrid *self, int size)
{
    Digits *digits = &self->digits;
    if (digits->size == size)
        return;
    g_autoptr(PangoFontDescription) description = pango_font_description_from_string("Monospace");
    pango_font_description_set_absolute_size(description, size * PANGO_SCALE);
    g_clear_object(&digits->font);
    digits->font = pango_context_load_font(gtk_widget_get_pango_context(GTK_WIDGET(self)), description);
    digits->size = size;
    if (digits->font == NULL)
        return;
    for (uint32_t i = 0; i < G_N_ELEMENTS(digits->glyphs); i++)
        hb_font_get_nominal_glyph(pango_font_get_hb_font(digits->font), (uint8_t) "0123456789ABCDEF"[i],
                                  &digits -> glyphs[i]);
    PangoRectangle extents;
    pango_font_get_glyph_extents(digits->font, digits->glyphs[0], NULL, &extents);
    digits->advance = PANGO_PIXELS(extents.width);
}

static void add_digit(PangoGlyphString *line, const Digits *digits, uint32_t digit, int x)
{
    pango_glyph_string_set_size(line, line->num_glyphs + 1);
    line->glyphs[line->num_glyphs - 1] =
        (PangoGlyphInfo){.glyph = digits->glyphs[digit], .geometry.x_offset = x * PANGO_SCALE};
}

static void draw_digits(GtkSnapshot *snapshot, const Digits *digits, PangoGlyphString *line, const GdkRGBA *colour,
                        float baseline)
{
    g_autoptr(GskRenderNode) node = gsk_text_node_new(digits->font, line, colour, &GRAPHENE_POINT_INIT(0, baseline));
    if (node != NULL)
        gtk_snapshot_append_node(snapshot, node);
}

static void draw_line(EdByteGrid *self, GtkSnapshot *snapshot, const Shape *shape, uint32_t first)
{
    const LutWaveform *waveform = ed_document_get_waveform(self->document);
    const Digits *digits = &self->digits;
    PangoGlyphString *plain = pango_glyph_string_new();
    PangoGlyphString *dim = pango_glyph_string_new();
    int x = MARGIN - 6;
    for (uint32_t rest = first; rest > 0 || dim->num_glyphs == 0; rest /= 10) {
        x -= digits->advance;
        add_digit(dim, digits, rest % 10, x);
    }
    for (uint32_t offset = first; offset < MIN(first + shape->columns, count_bytes(self)); offset++) {
        PangoGlyphString *line = ed_byte_is_assumed(waveform, offset) ? dim : plain;
        const int middle = (int)box_of(shape, offset).origin.x + shape->pitch / 2;
        add_digit(line, digits, waveform->setting[offset] >> 4, middle - digits->advance);
        add_digit(line, digits, waveform->setting[offset] & 0xF, middle);
    }
    const int below_top = (shape->line_height + digits->size * 3 / 4 + 1) / 2;
    const float baseline = box_of(shape, first).origin.y + (float)below_top;
    draw_digits(snapshot, digits, dim, &ed_palette()->dim_text, baseline);
    draw_digits(snapshot, digits, plain, &ed_palette()->text, baseline);
    pango_glyph_string_free(dim);
    pango_glyph_string_free(plain);
}

static void fill(GtkSnapshot *snapshot, graphene_rect_t box, GdkRGBA colour, float alpha)
{
    colour.alpha *= alpha;
    gtk_snapshot_append_color(snapshot, &colour, &box);
}

static void draw_marks(EdByteGrid *self, GtkSnapshot *snapshot, const Shape *shape)
{
    const LutWaveform *waveform = ed_document_get_waveform(self->document);
    const LutWaveform *overlay = ed_document_get_overlay(self->document);
    const LutChip *chip = waveform->chip;
    const EdPalette *palette = ed_palette();
    for (uint32_t offset = 0; offset < chip->setting_size; offset++) {
        const graphene_rect_t box = box_of(shape, offset);
        if (offset < chip->lut_offset || offset >= chip->lut_offset + chip->lut_size)
            fill(snapshot, box, palette->text, FIELD_ALPHA);
        if (overlay != NULL && overlay->setting[offset] != waveform->setting[offset])
            fill(snapshot,
                 GRAPHENE_RECT_INIT(box.origin.x + 2, box.origin.y + box.size.height - 2, box.size.width - 4, 2),
                 palette->warning, 1);
    }
    EdLitByte lit[ED_MAX_LIT_BYTES];
    for (uint32_t i = ed_list_lit_bytes(self->document, lit); i-- > 0;)
        if (i == 0 || lit[i - 1].offset != lit[i].offset)
            fill(snapshot, box_of(shape, lit[i].offset), palette->accent, LIT_ALPHA);
    if (!gtk_widget_has_visible_focus(GTK_WIDGET(self)) || self->focused >= chip->setting_size)
        return;
    const GskRoundedRect outline = {.bounds = box_of(shape, self->focused)};
    gtk_snapshot_append_border(snapshot, &outline, (const float[]){1, 1, 1, 1},
                               (const GdkRGBA[]){palette->accent, palette->accent, palette->accent, palette->accent});
}

static void ed_byte_grid_snapshot(GtkWidget *widget, GtkSnapshot *snapshot)
{
    EdByteGrid *self = ED_BYTE_GRID(widget);
    const Shape shape = current_shape(self);
    load_digits(self, shape.font_size);
    if (shape.lines == 0 || self->digits.font == NULL)
        return;
    draw_marks(self, snapshot, &shape);
    for (uint32_t line = 0; line < shape.lines; line++)
        draw_line(self, snapshot, &shape, line * shape.columns);
}

static GtkSizeRequestMode ed_byte_grid_get_request_mode(G_GNUC_UNUSED GtkWidget *widget)
{
    return GTK_SIZE_REQUEST_HEIGHT_FOR_WIDTH;
}

static void ed_byte_grid_measure(GtkWidget *widget, GtkOrientation orientation, int for_size, int *minimum,
                                 int *natural, int *minimum_baseline, int *natural_baseline)
{
    const Shape shape = shape_for(ED_BYTE_GRID(widget), for_size < 0 ? MARGIN + MOST_COLUMNS * LEAST_PITCH : for_size);
    const int height = (int)shape.lines * shape.line_height;
    *minimum = *natural = orientation == GTK_ORIENTATION_HORIZONTAL ? MARGIN + FEWEST_COLUMNS * LEAST_PITCH : height;
    *minimum_baseline = *natural_baseline = -1;
}

static gboolean ed_byte_grid_query_tooltip(GtkWidget *widget, int x, int y, gboolean by_keyboard, GtkTooltip *tooltip)
{
    EdByteGrid *self = ED_BYTE_GRID(widget);
    uint32_t offset = self->focused;
    if (by_keyboard ? offset >= count_bytes(self) : !find_byte(self, x, y, &offset))
        return FALSE;
    g_autofree char *text = ed_byte_describe(ed_document_get_waveform(self->document), offset);
    gtk_tooltip_set_text(tooltip, text);
    return TRUE;
}

/* A field has its place in the inspector, and going there takes the focus along. */
static void go_to_byte(EdByteGrid *self, uint32_t offset, bool may_leave)
{
    const LutWaveform *waveform = ed_document_get_waveform(self->document);
    const LutField *field = ed_byte_find_field(waveform->chip, offset);
    g_autofree char *text = ed_byte_describe(waveform, offset);
    gtk_accessible_update_property(GTK_ACCESSIBLE(self), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION, text, -1);
    self->focused = offset;
    gtk_widget_queue_draw(GTK_WIDGET(self));
    EdSelection at = ed_document_get_selection(self->document);
    if (ed_byte_find_place(waveform->chip, offset, &at)) {
        ed_document_select(self->document, at);
    } else if (field != NULL && may_leave) {
        g_autofree char *property = g_strconcat("field-", field->key, NULL);
        ed_inspector_reveal(GTK_WIDGET(self), property);
    }
}

static void on_pressed(EdByteGrid *self, G_GNUC_UNUSED int presses, double x, double y)
{
    uint32_t offset = 0;
    if (find_byte(self, x, y, &offset))
        go_to_byte(self, offset, true);
}

static gboolean on_key(EdByteGrid *self, guint key)
{
    const int64_t columns = current_shape(self).columns;
    int64_t offset = self->focused < count_bytes(self) ? self->focused : 0;
    if (key == GDK_KEY_Left || key == GDK_KEY_Right)
        offset += key == GDK_KEY_Left ? -1 : 1;
    else if (key == GDK_KEY_Up || key == GDK_KEY_Down)
        offset += key == GDK_KEY_Up ? -columns : columns;
    else if (key != GDK_KEY_Return)
        return GDK_EVENT_PROPAGATE;
    if (offset >= 0 && offset < count_bytes(self))
        go_to_byte(self, (uint32_t)offset, key == GDK_KEY_Return);
    return GDK_EVENT_STOP;
}

static void on_changed(GtkWidget *widget, guint what)
{
    if ((what & (ED_CHANGE_WAVEFORM | ED_CHANGE_CHIP)) != 0 || gtk_widget_get_height(widget) == 0)
        gtk_widget_queue_resize(widget);
    if ((what & (ED_CHANGE_CONTENT | ED_CHANGE_SELECTION | ED_CHANGE_OVERLAY)) != 0)
        gtk_widget_queue_draw(widget);
}

static void ed_byte_grid_finalize(GObject *object)
{
    g_clear_object(&ED_BYTE_GRID(object)->digits.font);
    g_object_unref(ED_BYTE_GRID(object)->document);
    G_OBJECT_CLASS(ed_byte_grid_parent_class)->finalize(object);
}

static void ed_byte_grid_class_init(EdByteGridClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->finalize = ed_byte_grid_finalize;
    widget_class->snapshot = ed_byte_grid_snapshot;
    widget_class->get_request_mode = ed_byte_grid_get_request_mode;
    widget_class->measure = ed_byte_grid_measure;
    widget_class->query_tooltip = ed_byte_grid_query_tooltip;
}

static void ed_byte_grid_init(EdByteGrid *self)
{
    GtkGesture *click = gtk_gesture_click_new();
    GtkEventController *keys = gtk_event_controller_key_new();
    g_signal_connect_swapped(click, "pressed", G_CALLBACK(on_pressed), self);
    g_signal_connect_swapped(keys, "key-pressed", G_CALLBACK(on_key), self);
    g_signal_connect(self, "state-flags-changed", G_CALLBACK(gtk_widget_queue_draw), NULL);
    gtk_widget_add_controller(GTK_WIDGET(self), GTK_EVENT_CONTROLLER(click));
    gtk_widget_add_controller(GTK_WIDGET(self), keys);
    gtk_accessible_update_property(GTK_ACCESSIBLE(self), GTK_ACCESSIBLE_PROPERTY_LABEL, "The waveform's bytes", -1);
}

GtkWidget *ed_byte_grid_new(EdDocument *document)
{
    EdByteGrid *self =
        g_object_new(ED_TYPE_BYTE_GRID, "name", "bytes-grid", "focusable", TRUE, "has-tooltip", TRUE, NULL);
    self->document = g_object_ref(document);
    g_signal_connect_object(document, "changed", G_CALLBACK(on_changed), self, G_CONNECT_SWAPPED);
    return GTK_WIDGET(self);
}
