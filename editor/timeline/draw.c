/* The whole picture, and what surrounds the lanes: names, net drive, the cursor and the pointer's label. */
#include "timeline/scene.h"

#include "base/text.h"

#include <math.h>

static void draw_name(const EdPainter *painter, const EdScene *scene, uint32_t row)
{
    const EdPalette *palette = painter->palette;
    const EdStrip strip = scene->layout.lanes[row].whole;
    const LutRow *about = &scene->layout.chip->rows[row];
    const bool is_selected = row == scene->selection.row;
    if (is_selected) {
        ed_paint_box(painter, ed_fade(palette->accent, 0.08), (EdBox){0, strip.top, scene->layout.left, strip.bottom});
        ed_paint_box(painter, scene->has_focus ? palette->accent : palette->dim_text,
                     (EdBox){0, strip.top, 3, strip.bottom});
    }
    const char *name = lut_waveform_get_row_name(scene->waveform, row);
    g_autofree char *key = g_ascii_strup(about->key, -1);
    const EdText *title = ed_text(painter, ED_FONT_NAME, "%c%s", g_ascii_toupper(name[0]), name + (name[0] != '\0'));
    const bool has_key = g_ascii_strcasecmp(name, key) != 0 && strip.bottom - strip.top > title->height + 16;
    const double middle = (strip.top + strip.bottom) / 2 - (has_key ? 6 : 0);
    ed_paint_text(painter, title, is_selected ? palette->accent : palette->text, 10, middle, 0);
    if (has_key)
        ed_paint_text(painter, ed_text(painter, ED_FONT_TINY, "%.11s", key), palette->dim_text, 10,
                      middle + title->height / 2 + 7, 0);
}

/* Where labels would touch, those of the lower level codes win. */
static void draw_volts(const EdPainter *painter, const EdScene *scene, uint32_t row)
{
    const EdLayout *layout = &scene->layout;
    const EdStrip lane = layout->lanes[row].whole;
    double taken[LUT_LEVELS];
    uint32_t count = 0;
    for (uint32_t level = 0; level < LUT_LEVELS; level++) {
        /* In a low lane the outer levels lie closer to the edge than half a label. */
        const double y = CLAMP(ed_layout_level_y(layout, row, level), lane.top + 5, lane.bottom - 7);
        bool has_room = lut_chip_level(layout->chip, row, level)->allowed;
        for (uint32_t i = 0; i < count; i++)
            has_room &= fabs(taken[i] - y) >= 8;
        if (!has_room)
            continue;
        taken[count++] = y;
        g_autofree char *volts = ed_format_level(scene, row, level);
        ed_paint_text(painter, ed_text(painter, ED_FONT_TINY, "%s", volts), painter->palette->levels[level],
                      layout->left - 4, y, 1);
    }
}

static void draw_drive(const EdPainter *painter, const EdScene *scene, uint32_t row)
{
    const EdPalette *palette = painter->palette;
    const EdLayout *layout = &scene->layout;
    const double y = ed_layout_y(layout, row, 0), middle = floor((layout->right + layout->width) / 2);
    g_autofree char *drive = ed_format_drive(scene, scene->timing.rows[row].net_volt_seconds);
    if (!ed_scene_is_unbalanced(scene, row)) {
        ed_paint_text(painter, ed_text(painter, ED_FONT_SMALL, "%s", drive), palette->dim_text, middle, y, 0.5);
        return;
    }
    ed_paint_pill(painter, ed_fade(palette->warning, 0.14),
                  (EdBox){layout->right + 3, y - 16, layout->width - 2, y + 16});
    const EdText *text = ed_text(painter, ED_FONT_SMALL_BOLD, "%s", drive);
    if (text->width > layout->width - layout->right - 8)
        text = ed_text(painter, ED_FONT_SMALL, "%s", drive);
    ed_paint_text(painter, text, palette->warning, middle, y - 6, 0.5);
    ed_paint_text(painter, ed_text(painter, ED_FONT_TINY, "unbalanced"), palette->warning, middle, y + 7, 0.5);
}

static void draw_caption(const EdPainter *painter, const char *caption, double x, EdStrip strip, double align)
{
    if (strip.bottom > strip.top)
        ed_paint_text(painter, ed_text(painter, ED_FONT_SMALL, "%s", caption), painter->palette->dim_text, x,
                      (strip.top + strip.bottom) / 2, align);
}

static void draw_margins(const EdPainter *painter, const EdScene *scene)
{
    const EdLayout *layout = &scene->layout;
    const GdkRGBA grid = painter->palette->grid;
    const double middle = floor((layout->right + layout->width) / 2);
    for (uint32_t row = 0; row < lut_chip_count_rows(layout->chip); row++) {
        const double top = layout->lanes[row].whole.top;
        draw_name(painter, scene, row);
        draw_volts(painter, scene, row);
        draw_drive(painter, scene, row);
        if (top > 0)
            ed_paint_box(painter, grid, (EdBox){0, top - 1, layout->width, top});
    }
    ed_paint_box(painter, grid, (EdBox){0, layout->axis.top, layout->width, layout->axis.top + 1});
    ed_paint_box(painter, grid, (EdBox){layout->left - 1, 0, layout->left, layout->axis.top});
    ed_paint_box(painter, grid, (EdBox){layout->right, 0, layout->right + 1, layout->axis.top});
    draw_caption(painter, "Net drive", middle, layout->per_row ? layout->lanes[0].header : layout->frames, 0.5);
    const char *time = scene->timing.time_estimated ? "Estimated time" : "Time";
    draw_caption(painter, time, layout->left - 8, layout->axis, 1);
    if (layout->per_row)
        return;
    draw_caption(painter, lut_chip_count_phases(layout->chip) > 1 ? "Group" : "Phase", layout->left - 8,
                 layout->lanes[0].header, 1);
    draw_caption(painter, "Pair", layout->left - 8, layout->lanes[0].pairs, 1);
    draw_caption(painter, "Frames", layout->left - 8, layout->frames, 1);
}

static void draw_cursor(const EdPainter *painter, const EdScene *scene)
{
    const EdLayout *layout = &scene->layout;
    const GdkRGBA colour = painter->palette->error;
    for (uint32_t row = 0; row < lut_chip_count_rows(layout->chip); row++) {
        const double x = ed_layout_x_at_time(layout, row, scene->cursor);
        ed_paint_box(painter, colour, (EdBox){x, layout->lanes[row].plot.top, x + 1, layout->lanes[row].plot.bottom});
    }
    const double x = ed_layout_x_at_time(layout, scene->selection.row, scene->cursor);
    if (x < layout->left || x > layout->right)
        return;
    g_autofree char *time = lut_describe_seconds(scene->cursor);
    const EdText *text = ed_text(painter, ED_FONT_SMALL_BOLD, "%s", time);
    const double width = text->width + 10, left = CLAMP(round(x - width / 2), layout->left, layout->right - width);
    const EdBox flag = {left, layout->axis.top + 5, left + width, layout->axis.bottom - 2};
    ed_paint_box(painter, colour, (EdBox){x, layout->axis.top, x + 1, flag.top});
    ed_paint_pill(painter, colour, flag);
    ed_paint_text_in(painter, text, painter->palette->background, flag);
}

/* Beside the pointer, and clear of the lane or the strip that it is about. */
static void draw_callout(const EdPainter *painter, const EdScene *scene)
{
    g_autoptr(GString) heading = g_string_new(NULL);
    g_autoptr(GString) details = g_string_new(NULL);
    if (!ed_describe_hot_part(scene, heading, details))
        return;
    const EdLayout *layout = &scene->layout;
    const EdText *first = ed_text(painter, ED_FONT_BOLD, "%s", heading->str);
    const EdText *second = ed_text(painter, ED_FONT_PLAIN, "%s", details->str);
    const double width = fmax(first->width, second->width) + 18, height = first->height + second->height + 13;
    EdBox part = {.top = scene->pointer_y - 10, .bottom = scene->pointer_y + 18};
    if (scene->is_dragging || scene->pointer_y >= layout->frames.bottom)
        ed_part_locate(layout, scene->hot, &part);
    const double below = fmax(part.bottom + 4, scene->is_dragging ? 0 : scene->pointer_y + 18);
    const double top = round(below + height <= layout->height ? below : fmax(part.top - 4 - height, 0));
    const double left = round(fmax(fmin(scene->pointer_x + 10, layout->width - width - 4), 4));

    GskRoundedRect outline;
    gsk_rounded_rect_init_from_rect(&outline, &GRAPHENE_RECT_INIT((float)left, (float)top, (float)width, (float)height),
                                    6);
    gtk_snapshot_push_rounded_clip(painter->snapshot, &outline);
    ed_paint_box(painter, painter->palette->text, (EdBox){left, top, left + width, top + height});
    gtk_snapshot_pop(painter->snapshot);
    ed_paint_text(painter, first, painter->palette->background, left + 9, top + 6 + first->height / 2, 0);
    ed_paint_text(painter, second, painter->palette->background, left + 9, top + height - 6 - second->height / 2, 0);
}

static void draw_invitation(const EdPainter *painter, const char *heading, const char *advice, double x, double y)
{
    const EdText *first = ed_text(painter, ED_FONT_BOLD, "%s", heading);
    const EdText *second = ed_text(painter, ED_FONT_PLAIN, "%s", advice);
    const double half = round(fmax(first->width, second->width) / 2) + 20;
    const EdBox card = {round(x) - half, round(y) - 34, round(x) + half, round(y) + 34};
    ed_paint_box(painter, painter->palette->band, card);
    ed_paint_outline(painter, painter->palette->grid, card);
    ed_paint_text(painter, first, painter->palette->text, x, y - 10, 0.5);
    ed_paint_text(painter, second, painter->palette->dim_text, x, y + 10, 0.5);
}

static void draw_plots(const EdPainter *whole, const EdScene *scene)
{
    const EdLayout *layout = &scene->layout;
    EdPainter painter = *whole;
    painter.left = layout->left;
    painter.right = layout->right;
    gtk_snapshot_push_clip(
        painter.snapshot,
        &GRAPHENE_RECT_INIT((float)layout->left, 0, (float)(layout->right - layout->left), (float)layout->height));
    for (uint32_t row = 0; row < lut_chip_count_rows(layout->chip); row++) {
        if (row == 0 || layout->per_row) {
            ed_draw_bands(&painter, scene, row);
            ed_draw_headers(&painter, scene, row);
        }
        ed_draw_lane(&painter, scene, row);
    }
    ed_draw_axis(&painter, scene);
    if (scene->cursor >= 0 && scene->cursor <= scene->timing.seconds + 1e-6)
        draw_cursor(&painter, scene);
    gtk_snapshot_pop(painter.snapshot);
}

static bool shows_no_group(const EdLayout *layout)
{
    for (uint32_t row = 0; row < lut_chip_count_rows(layout->chip); row++)
        if (layout->lanes[row].shown > 0)
            return false;
    return true;
}

void ed_draw_scene(const EdPainter *painter, const EdScene *scene)
{
    const EdLayout *layout = &scene->layout;
    ed_paint_box(painter, painter->palette->background, (EdBox){0, 0, layout->width, layout->height});
    if (scene->waveform == NULL) {
        draw_invitation(painter, "No waveform yet", "Add one to the list, import a table, or paste one here.",
                        layout->width / 2, layout->height / 2);
        return;
    }
    draw_plots(painter, scene);
    draw_margins(painter, scene);
    if (shows_no_group(layout))
        draw_invitation(painter, "This waveform is empty",
                        lut_chip_count_phases(layout->chip) > 1
                            ? "Click + to add a group, then drag its phases into shape."
                            : "Click + to add a phase, then drag it into shape.",
                        (layout->left + layout->right) / 2, layout->height / 2);
    draw_callout(painter, scene);
}
