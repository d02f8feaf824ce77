#include "temperatures/drawing.h"

#include "base/text.h"
#include "common/palette.h"

#include <math.h>

enum {
    SIDE = 18,
    MODE_GUTTER = 46,
    TOP = 5,
    LANE_GAP = 2,
    AXIS_TOP = 43,
    ARROW = 7,
    RADIUS = 4,
    HATCH_PITCH = 6,
    LEAST_TICK_PITCH = 44,
    LEAST_LABEL_WIDTH = 20,
};

typedef struct {
    cairo_t *cr;
    PangoLayout *text;
    const EdPalette *palette;
    const EdStripLayout *layout;
    const LutProject *project;
    const LutWaveform *selected;
    double top; /* of the lane in hand */
} Painter;

EdStripLayout ed_strip_lay_out(const LutProject *project, double width)
{
    uint32_t lanes = 1;
    for (uint32_t i = 0; i < lut_project_count_slotted(project); i++)
        lanes = MAX(lanes, lut_project_get_waveform(project, i)->mode);
    return (EdStripLayout){
        .axis = ed_axis_fit(project, SIDE + (lanes > 1 ? MODE_GUTTER : 0), width - SIDE),
        .lanes = lanes,
        .lane_height = floor((double)(AXIS_TOP - TOP) / lanes) - LANE_GAP,
    };
}

double ed_strip_lane_top(const EdStripLayout *layout, uint32_t mode)
{
    return TOP + (mode - 1) * (layout->lane_height + LANE_GAP);
}

uint32_t ed_strip_mode_at(const EdStripLayout *layout, double y)
{
    return layout->lanes > 1 && y >= ed_strip_lane_top(layout, 2) ? 2 : 1;
}

static double x_of(const Painter *painter, int32_t temperature)
{
    return round(ed_axis_x(&painter->layout->axis, temperature));
}

static graphene_size_t set_text(const Painter *painter, const char *text, double room)
{
    int width = 0, height = 0;
    pango_layout_set_width(painter->text, room > 0 ? (int)room * PANGO_SCALE : -1);
    pango_layout_set_text(painter->text, text, -1);
    pango_layout_get_pixel_size(painter->text, &width, &height);
    return GRAPHENE_SIZE_INIT((float)width, (float)height);
}

/* Centred on the point. With no `room` it is never shortened. */
static void draw_text(const Painter *painter, const char *text, double x, double y, double room, const GdkRGBA *colour)
{
    const graphene_size_t size = set_text(painter, text, room);
    ed_set_colour(painter->cr, colour, 1);
    cairo_move_to(painter->cr, round(x - size.width / 2.0), round(y - size.height / 2.0));
    pango_cairo_show_layout(painter->cr, painter->text);
    cairo_new_path(painter->cr);
}

/* Adds the right side of a box from the top down or, with a `way` of -1, the left side from the bottom up. */
static void trace_side(cairo_t *cr, double x, double middle, double half_height, double way, double radius, bool open)
{
    if (open) {
        cairo_line_to(cr, x, middle - way * half_height);
        cairo_line_to(cr, x + way * ARROW, middle);
        cairo_line_to(cr, x, middle + way * half_height);
        return;
    }
    const double angle = way > 0 ? 0 : G_PI, reach = way * (half_height - radius);
    cairo_arc(cr, x - way * radius, middle - reach, radius, angle - G_PI_2, angle);
    cairo_arc(cr, x - way * radius, middle + reach, radius, angle, angle + G_PI_2);
}

static void trace_block(const Painter *painter, LutRange range)
{
    const double left = x_of(painter, range.low) + 1.5, right = fmax(left, x_of(painter, range.high) - 1.5);
    const double half = painter->layout->lane_height / 2, radius = fmin(RADIUS, (right - left) / 2);
    cairo_new_path(painter->cr);
    trace_side(painter->cr, right, painter->top + half, half - 0.5, 1, radius, ed_temperature_is_open(range.high));
    trace_side(painter->cr, left, painter->top + half, half - 0.5, -1, radius, ed_temperature_is_open(range.low));
    cairo_close_path(painter->cr);
}

static void fill_block(const Painter *painter, LutRange range, const GdkRGBA *colour, double fill, double outline)
{
    trace_block(painter, range);
    ed_set_colour(painter->cr, colour, fill);
    cairo_fill_preserve(painter->cr);
    ed_set_colour(painter->cr, colour, outline);
    cairo_stroke(painter->cr);
}

static void hatch(const Painter *painter, LutRange range, const GdkRGBA *colour, double alpha)
{
    cairo_t *cr = painter->cr;
    const double left = x_of(painter, range.low), right = x_of(painter, range.high);
    const int height = (int)painter->layout->lane_height;
    if (range.low >= range.high)
        return;
    cairo_save(cr);
    cairo_rectangle(cr, left, painter->top, fmax(2, right - left), height);
    cairo_clip(cr);
    for (int x = (((int)left - height) / HATCH_PITCH - 1) * HATCH_PITCH; x < right; x += HATCH_PITCH) {
        cairo_move_to(cr, x, painter->top + height);
        cairo_rel_line_to(cr, height, -height);
    }
    ed_set_colour(cr, colour, alpha);
    cairo_stroke(cr);
    cairo_restore(cr);
}

/* `detail` may be NULL, and is left out where there is no room for it. */
static void label_block(const Painter *painter, LutRange range, const char *name, const char *detail,
                        const GdkRGBA *colour)
{
    const double left = x_of(painter, range.low), right = x_of(painter, range.high), room = right - left - 8;
    const double x = (left + right) / 2, y = painter->top + painter->layout->lane_height / 2;
    if (room < LEAST_LABEL_WIDTH)
        return;
    const bool has_detail = detail != NULL && painter->layout->lanes == 1 && set_text(painter, detail, 0).width <= room;
    if (has_detail)
        draw_text(painter, detail, x, y + 7, 0, &painter->palette->dim_text);
    draw_text(painter, name, x, has_detail ? y - 7 : y, room, colour);
}

static void draw_gap(const Painter *painter, const EdPick *pick)
{
    const LutRange operating = painter->project->panel.operating;
    const LutRange inside = {MAX(pick->range.low, operating.low), MIN(pick->range.high, operating.high)};
    const LutRange faulty = pick->kind == ED_PICK_ERASED ? pick->range : inside;
    hatch(painter, pick->range, &painter->palette->dim_text, 0.3);
    hatch(painter, faulty, &painter->palette->error, 0.6);
    const double left = x_of(painter, faulty.low), right = x_of(painter, faulty.high);
    const double y = painter->top + painter->layout->lane_height / 2;
    const char *word = pick->kind == ED_PICK_ERASED ? "erased" : "gap";
    const graphene_size_t size = set_text(painter, word, 0);
    if (size.width + 12 > right - left)
        return;
    cairo_rectangle(painter->cr, (left + right - size.width) / 2 - 3, y - 7, size.width + 6, 14);
    ed_set_colour(painter->cr, &painter->palette->background, 1);
    cairo_fill(painter->cr);
    draw_text(painter, word, (left + right) / 2, y, 0, &painter->palette->error);
}

/* Where the chip picks a waveform outside its range. */
static void draw_borrowed(const Painter *painter, const EdPick *pick)
{
    static const double dashes[] = {3, 3};
    const LutWaveform *waveform = lut_project_at_slot(painter->project, (uint32_t)pick->slot);
    g_assert(waveform != NULL);
    const bool is_lit = waveform == painter->selected;
    cairo_set_dash(painter->cr, dashes, G_N_ELEMENTS(dashes), 0);
    fill_block(painter, pick->range, is_lit ? &painter->palette->accent : &painter->palette->text, is_lit ? 0.07 : 0,
               is_lit ? 0.8 : 0.3);
    cairo_set_dash(painter->cr, NULL, 0, 0);
    label_block(painter, pick->range, lut_waveform_get_name(waveform),
                pick->kind == ED_PICK_FALLBACK ? "fallback" : "stretched", &painter->palette->dim_text);
}

/* Draws the picks from `first` on that are of one waveform inside its range, and returns the one after them. */
static guint draw_own(const Painter *painter, const GArray *picks, guint first)
{
    const EdPick *all = &g_array_index(picks, EdPick, 0);
    const LutWaveform *waveform = lut_project_at_slot(painter->project, (uint32_t)all[first].slot);
    g_assert(waveform != NULL);
    guint end = first;
    for (; end < picks->len && all[end].slot == all[first].slot && all[end].kind <= ED_PICK_OVERLAP; end++) {
        if (all[end].kind != ED_PICK_OVERLAP)
            continue;
        const double left = x_of(painter, all[end].range.low), width = x_of(painter, all[end].range.high) - left;
        hatch(painter, all[end].range, &painter->palette->warning, 0.3);
        cairo_rectangle(painter->cr, left, painter->top + painter->layout->lane_height - 3, fmax(2, width), 3);
        ed_set_colour(painter->cr, &painter->palette->warning, 1);
        cairo_fill(painter->cr);
    }
    const LutRange range = {all[first].range.low, all[end - 1].range.high};
    if (waveform != painter->selected)
        fill_block(painter, range, &painter->palette->text, 0.07, 0.22);
    g_autofree char *stated = ed_range_text(waveform->range);
    /* A ladder's names end with their range, which need not be said twice. */
    g_autofree char *name = g_strdup(lut_waveform_get_name(waveform));
    if (g_str_has_suffix(name, stated) && strlen(name) > strlen(stated))
        name[strlen(name) - strlen(stated)] = '\0';
    label_block(painter, range, g_strchomp(name), stated, &painter->palette->text);
    return end;
}

static void draw_lane(Painter *painter, uint32_t mode)
{
    const LutWaveform *selected = painter->selected;
    painter->top = ed_strip_lane_top(painter->layout, mode);
    if (lut_project_is_for_firmware(painter->project)) {
        const EdAxis *axis = &painter->layout->axis;
        draw_text(painter, "Every waveform is for firmware only", (axis->left + axis->right) / 2,
                  painter->top + painter->layout->lane_height / 2, axis->right - axis->left,
                  &painter->palette->dim_text);
        return;
    }
    if (painter->layout->lanes > 1)
        draw_text(painter, mode == 1 ? "Mode 1" : "Mode 2", (SIDE + MODE_GUTTER - ARROW) / 2.0,
                  painter->top + painter->layout->lane_height / 2, 0, &painter->palette->dim_text);
    if (selected != NULL && selected->mode == mode && selected->range.low < selected->range.high)
        fill_block(painter, selected->range, &painter->palette->accent, 0.25, 1);
    g_autoptr(GArray) picks = ed_list_picks(painter->project, mode);
    for (guint i = 0; i < picks->len;) {
        const EdPick *pick = &g_array_index(picks, EdPick, i);
        if (pick->kind <= ED_PICK_OVERLAP) {
            i = draw_own(painter, picks, i);
            continue;
        }
        const bool is_visible = x_of(painter, pick->range.low) < x_of(painter, pick->range.high);
        if (pick->kind >= ED_PICK_ERASED && (is_visible || !ed_temperature_is_open(pick->range.low)))
            draw_gap(painter, pick);
        else if (is_visible)
            draw_borrowed(painter, pick);
        i++;
    }
}

static int32_t tick_degrees(const EdAxis *axis)
{
    static const int32_t steps[] = {1, 2, 5, 10, 20, 50};
    const double pixels = (axis->right - axis->left) * LUT_DEGREE / (axis->span.high - axis->span.low);
    size_t i = 0;
    while (i + 1 < G_N_ELEMENTS(steps) && steps[i] * pixels < LEAST_TICK_PITCH)
        i++;
    return steps[i];
}

static void draw_axis(const Painter *painter)
{
    cairo_t *cr = painter->cr;
    const EdAxis *axis = &painter->layout->axis;
    const LutRange operating = painter->project->panel.operating;
    ed_set_colour(cr, &painter->palette->text, 0.2);
    cairo_rectangle(cr, axis->left, AXIS_TOP + 1, axis->right - axis->left, 1);
    cairo_fill(cr);
    ed_set_colour(cr, &painter->palette->success, 1);
    cairo_rectangle(cr, x_of(painter, operating.low), AXIS_TOP,
                    fmax(0, x_of(painter, operating.high) - x_of(painter, operating.low)), 3);
    cairo_fill(cr);
    const int32_t step = tick_degrees(axis) * LUT_DEGREE;
    for (int32_t tick = (int32_t)ceil((double)axis->span.low / step) * step; tick <= axis->span.high; tick += step) {
        char text[16];
        g_snprintf(text, sizeof text, "%d°", tick / LUT_DEGREE);
        const bool operates = tick >= operating.low && tick <= operating.high;
        ed_set_colour(cr, operates ? &painter->palette->success : &painter->palette->dim_text, operates ? 1 : 0.6);
        cairo_rectangle(cr, x_of(painter, tick) - 0.5, AXIS_TOP + 1, 1, 4);
        cairo_fill(cr);
        draw_text(painter, text, x_of(painter, tick) + 2, AXIS_TOP + 11, 0,
                  operates ? &painter->palette->text : &painter->palette->dim_text);
    }
}

static void draw_handle(const Painter *painter, const EdStripHandle *handle)
{
    cairo_t *cr = painter->cr;
    const EdAxis *axis = &painter->layout->axis;
    const double x = x_of(painter, handle->temperature), top = ed_strip_lane_top(painter->layout, handle->mode);
    g_autoptr(GString) text = g_string_new("open end");
    if (!ed_temperature_is_open(handle->temperature))
        g_string_printf(text, "%s °C", lut_number((double)handle->temperature / LUT_DEGREE).text);
    if (handle->reason != NULL)
        g_string_append_printf(text, ": %s", handle->reason);
    const double room = axis->right + SIDE - 16, half = set_text(painter, text->str, room).width / 2.0 + 6;
    const double middle = fmax(half + 2, fmin(x, axis->right + SIDE - half - 2)), y = AXIS_TOP + 10;
    ed_set_colour(cr, handle->reason != NULL ? &painter->palette->warning : &painter->palette->accent, 1);
    cairo_rectangle(cr, x - 1.5, top - 2, 3, AXIS_TOP + 4 - top);
    cairo_fill(cr);
    trace_side(cr, middle + half, y, 8, 1, RADIUS, false);
    trace_side(cr, middle - half, y, 8, -1, RADIUS, false);
    cairo_fill(cr);
    draw_text(painter, text->str, middle, y, room, &painter->palette->background);
}

void ed_strip_draw(GtkWidget *widget, cairo_t *cr, const EdStripLayout *layout, const LutProject *project,
                   const LutWaveform *selected, const EdStripHandle *handle)
{
    g_autoptr(PangoLayout) text = gtk_widget_create_pango_layout(widget, NULL);
    PangoFontDescription *font =
        pango_font_description_copy(pango_context_get_font_description(pango_layout_get_context(text)));
    pango_font_description_set_absolute_size(font, 11 * PANGO_SCALE);
    pango_layout_set_font_description(text, font);
    pango_font_description_free(font);
    pango_layout_set_ellipsize(text, PANGO_ELLIPSIZE_MIDDLE);
    pango_layout_set_single_paragraph_mode(text, TRUE);

    Painter painter = {cr, text, ed_palette(), layout, project, selected, 0};
    cairo_set_line_width(cr, 1);
    for (uint32_t mode = 1; mode <= layout->lanes; mode++)
        draw_lane(&painter, mode);
    draw_axis(&painter);
    if (handle != NULL)
        draw_handle(&painter, handle);
}
