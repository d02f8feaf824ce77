/* Groups: their bands and headers, the brackets and badges of repeats, and the button that adds one. */
#include "timeline/scene.h"

#include "base/text.h"

#include <math.h>

static bool is_hot(const EdScene *scene, EdPart part)
{
    const EdPart hot = scene->hot;
    return hot.kind == part.kind && hot.group == part.group && hot.phase == part.phase &&
           (hot.row == part.row || !scene->layout.per_row);
}

/* From the header down through every lane that the group is in. False if it is out of view. */
static bool locate_band(const EdLayout *layout, uint32_t row, uint32_t group, EdBox *box)
{
    if (!ed_part_locate(layout, (EdPart){.kind = ED_PART_HEADER, .row = row, .group = group}, box))
        return false;
    box->bottom = layout->per_row ? layout->lanes[row].whole.bottom : layout->axis.top;
    return box->right > fmax(box->left, layout->left) && box->left < layout->right;
}

static void draw_drop_mark(const EdPainter *painter, const EdScene *scene)
{
    const EdPart held = scene->hot;
    const GdkRGBA accent = painter->palette->accent;
    EdBox box;
    if (locate_band(&scene->layout, held.row, held.group, &box))
        ed_paint_box(painter, ed_fade(accent, 0.12), box);
    if (scene->drop == held.group || !locate_band(&scene->layout, held.row, scene->drop, &box))
        return;
    const double x = scene->drop > held.group ? box.right - 1 : box.left + 1;
    ed_paint_box(painter, accent, (EdBox){x - 2, box.top, x + 2, box.bottom});
    ed_paint_pill(painter, accent, (EdBox){x - 5, box.top, x + 5, box.top + 5});
    ed_paint_pill(painter, accent, (EdBox){x - 5, box.bottom - 5, x + 5, box.bottom});
}

void ed_draw_bands(const EdPainter *painter, const EdScene *scene, uint32_t row)
{
    const EdLayout *layout = &scene->layout;
    for (uint32_t group = 0; group < layout->lanes[row].shown; group++) {
        EdBox box;
        if (!locate_band(layout, row, group, &box))
            continue;
        if (group % 2 == 1)
            ed_paint_box(painter, painter->palette->band, box);
        ed_paint_box(painter, painter->palette->grid, (EdBox){box.right - 1, box.top, box.right, box.bottom});
    }
}

static void draw_badge(const EdPainter *painter, const EdScene *scene, EdPart part, EdBox box, uint32_t runs)
{
    const EdPalette *palette = painter->palette;
    const bool is_lit = is_hot(scene, part);
    const double inset = floor(fmax(box.bottom - box.top - 14, 0) / 2);
    const EdBox pill = {box.left, box.top + inset, box.right, fmin(box.top + inset + 14, box.bottom - 1)};
    const GdkRGBA fill = runs == 0 ? palette->dim_text : palette->accent;
    if (runs == 1 && !is_lit) {
        ed_paint_text(painter, ed_text(painter, ED_FONT_SMALL, "×1"), ed_fade(palette->dim_text, 0.65),
                      (box.left + box.right) / 2, (pill.top + pill.bottom) / 2, 0.5);
        return;
    }
    const bool is_solid = is_lit || (part.kind == ED_PART_GROUP_BADGE && runs > 1);
    ed_paint_pill(painter, ed_fade(fill, is_solid ? 1 : 0.16), pill);
    ed_paint_text(painter, ed_text(painter, ED_FONT_SMALL_BOLD, "×%u", runs), is_solid ? palette->background : fill,
                  (box.left + box.right) / 2, (pill.top + pill.bottom) / 2, 0.5);
}

/* An arm on either side of the badge, each with its end turned down. */
static void draw_bracket(const EdPainter *painter, double left, double right, EdBox badge)
{
    const GdkRGBA colour = ed_fade(painter->palette->accent, 0.7);
    const double y = floor((badge.top + badge.bottom) / 2) - 1;
    if (badge.left - left < 5 || right - badge.right < 5)
        return;
    ed_paint_box(painter, colour, (EdBox){left + 2, y, badge.left, y + 1});
    ed_paint_box(painter, colour, (EdBox){badge.right, y, right - 3, y + 1});
    ed_paint_box(painter, colour, (EdBox){left + 2, y + 1, left + 3, y + 6});
    ed_paint_box(painter, colour, (EdBox){right - 4, y + 1, right - 3, y + 6});
}

static void draw_pair(const EdPainter *painter, const EdScene *scene, EdPart part)
{
    const EdLayout *layout = &scene->layout;
    const EdLane *lane = &layout->lanes[part.row];
    const EdTrackPhase *pair = &lane->track.groups[part.group].phases[part.phase];
    const EdBox extent = ed_pair_box(layout, part);
    EdBox box;
    if (pair->gates_on) {
        const EdStrip strip = lane->pairs.bottom > lane->pairs.top ? lane->pairs : lane->header;
        const EdBox mark = {extent.left, strip.top, extent.right, strip.bottom};
        const EdText *text = ed_text(painter, ED_FONT_TINY, "gates on");
        ed_paint_box(painter, ed_fade(painter->palette->success, 0.16), mark);
        ed_paint_box(painter, painter->palette->success, (EdBox){mark.left, mark.bottom - 2, mark.right, mark.bottom});
        if (mark.right - mark.left > 2 * text->width + 48 && pair->pair_runs == 1)
            ed_paint_text(painter, text, painter->palette->success, mark.left + 5, (mark.top + mark.bottom) / 2 - 1, 0);
    }
    if (!ed_part_locate(layout, part, &box))
        return;
    if (pair->pair_runs > 1)
        draw_bracket(painter, extent.left, extent.right, box);
    draw_badge(painter, scene, part, box, pair->pair_runs);
}

static const EdText *rate_text(const EdPainter *painter, const EdScene *scene, uint32_t group)
{
    bool estimated = false;
    const double hertz = 1 / lut_waveform_frame_seconds(scene->waveform, group, &estimated);
    return ed_text(painter, ED_FONT_SMALL, "%s%s Hz", estimated ? "≈" : "", lut_number(round(hertz * 10) / 10).text);
}

/* The number and the rate, as far as there is room. */
static void draw_title(const EdPainter *painter, const EdScene *scene, EdPart part, EdBox room, GdkRGBA colour)
{
    const LutChip *chip = scene->layout.chip;
    const bool runs = scene->layout.lanes[part.row].track.groups[part.group].run_seconds > 0;
    const EdText *rate = chip->group_rates.count > 0 && runs ? rate_text(painter, scene, part.group) : NULL;
    const EdText *title = ed_text(painter, ED_FONT_SMALL_BOLD, "%u", part.group);
    const double left = fmax(room.left, painter->left) + 5, y = (room.top + room.bottom) / 2;
    if (lut_chip_count_phases(chip) == 1) {
        ed_paint_text_in(painter, title, colour, room);
        return;
    }
    if (left + title->width > room.right + 1)
        return;
    ed_paint_text(painter, title, colour, left, y, 0);
    const double end = left + title->width + 6;
    if (rate != NULL && end + rate->width + 2 <= room.right)
        ed_paint_text(painter, rate, painter->palette->dim_text, end, y, 0);
}

static void draw_header(const EdPainter *painter, const EdScene *scene, EdPart part, EdBox box)
{
    const EdPalette *palette = painter->palette;
    const EdLayout *layout = &scene->layout;
    const EdTrackGroup *group = &layout->lanes[part.row].track.groups[part.group];
    const bool is_selected =
        part.group == scene->selection.group && (part.row == scene->selection.row || !layout->per_row);
    const double tint = (is_selected ? 0.15 : 0.06) + (is_hot(scene, part) ? 0.07 : 0);
    ed_paint_box(painter, ed_fade(is_selected ? palette->accent : palette->text, tint),
                 (EdBox){box.left, box.top, box.right - 1, box.bottom});

    EdPart badge = part;
    badge.kind = ED_PART_GROUP_BADGE;
    EdBox badge_box, room = box;
    if (ed_part_locate(layout, badge, &badge_box)) {
        draw_badge(painter, scene, badge, badge_box, group->runs);
        room.right = badge_box.left;
    }
    const GdkRGBA quiet = group->run_seconds > 0 ? palette->text : ed_fade(palette->dim_text, 0.8);
    draw_title(painter, scene, part, room, is_selected ? palette->accent : quiet);
    if (group->runs < 2 || group->run_seconds == 0)
        return;
    const double y = box.bottom - 1;
    ed_paint_box(painter, palette->accent, (EdBox){box.left + 1, y, box.right - 2, y + 1});
    ed_paint_box(painter, palette->accent, (EdBox){box.left + 1, y + 1, box.left + 2, y + 5});
    ed_paint_box(painter, palette->accent, (EdBox){box.right - 3, y + 1, box.right - 2, y + 5});
}

static void draw_add_button(const EdPainter *painter, const EdScene *scene, uint32_t row)
{
    const EdPart part = {.kind = ED_PART_ADD, .row = row};
    EdBox box;
    if (!ed_part_locate(&scene->layout, part, &box))
        return;
    const bool is_lit = is_hot(scene, part) || scene->layout.lanes[row].shown == 0;
    const double inset = box.bottom - box.top > 20 ? 3 : 1;
    const double x = (box.left + box.right) / 2, y = floor((box.top + box.bottom) / 2);
    const GdkRGBA accent = painter->palette->accent, ink = is_lit ? painter->palette->background : accent;
    ed_paint_pill(painter, ed_fade(accent, is_lit ? 1 : 0.14),
                  (EdBox){box.left, box.top + inset, box.right, 2 * y - box.top - inset});
    ed_paint_box(painter, ink, (EdBox){x - 4, y - 1, x + 4, y + 1});
    ed_paint_box(painter, ink, (EdBox){x - 1, y - 4, x + 1, y + 4});
}

void ed_draw_headers(const EdPainter *painter, const EdScene *scene, uint32_t row)
{
    const EdLayout *layout = &scene->layout;
    for (uint32_t group = 0; group < layout->lanes[row].shown; group++) {
        const EdPart header = {.kind = ED_PART_HEADER, .row = row, .group = group};
        EdBox box;
        if (!locate_band(layout, row, group, &box))
            continue;
        box.bottom = layout->lanes[row].header.bottom;
        draw_header(painter, scene, header, box);
        for (uint32_t phase = 0; phase < lut_chip_count_phases(layout->chip); phase += 2)
            draw_pair(painter, scene, (EdPart){ED_PART_PAIR_BADGE, row, group, phase, 0});
    }
    draw_add_button(painter, scene, row);
    if (scene->is_dragging && scene->hot.kind == ED_PART_HEADER && (row == scene->hot.row || !layout->per_row))
        draw_drop_mark(painter, scene);
}
