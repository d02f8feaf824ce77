/* One lane: voltage over time, the curve of net drive, the overlay, and the selection. */
#include "timeline/scene.h"

#include <math.h>

typedef struct {
    const EdPainter *painter;
    const EdScene *scene;
    uint32_t row;
    const EdLane *lane;
    double ys[LUT_LEVELS], zero;
    GArray *spans;
} Lane;

static const EdTrackPhase *phase_of(const EdTrack *track, const EdSpan *span)
{
    return &track->groups[span->group].phases[span->phase];
}

static GdkRGBA level_colour(const Lane *lane, uint32_t level)
{
    const bool is_allowed = lut_chip_level(lane->scene->layout.chip, lane->row, level)->allowed;
    return is_allowed ? lane->painter->palette->levels[level] : lane->painter->palette->error;
}

static void draw_guides(const Lane *lane)
{
    const EdPainter *painter = lane->painter;
    for (uint32_t level = 0; level < LUT_LEVELS; level++)
        if (lut_chip_level(lane->scene->layout.chip, lane->row, level)->allowed)
            ed_paint_box(painter, ed_fade(painter->palette->grid, level == 0 ? 1 : 0.45),
                         (EdBox){painter->left, lane->ys[level], painter->right, lane->ys[level] + 1});
}

static void draw_level(const Lane *lane, const EdSpan *span, uint32_t level)
{
    const GdkRGBA colour = level_colour(lane, level);
    const double y = lane->ys[level], strength = span->run > 0 ? 0.55 : 1;
    if (lane->lane->track.volts[level] != 0)
        ed_paint_box(lane->painter, ed_fade(colour, 0.24 * strength),
                     (EdBox){span->left, fmin(y, lane->zero), span->right, fmax(y, lane->zero)});
    ed_paint_box(lane->painter, ed_fade(colour, span->is_envelope ? 0.4 : strength),
                 (EdBox){span->left, y - 1, span->right, y + 1});
}

/* Each side of 0 V has the colour of the level on that side. */
static void draw_step(const Lane *lane, const EdSpan *span, uint32_t from, uint32_t to)
{
    const uint32_t upper = lane->ys[from] < lane->ys[to] ? from : to, lower = upper == from ? to : from;
    const double top = lane->ys[upper], bottom = lane->ys[lower], middle = CLAMP(lane->zero, top, bottom);
    const double x = span->left, strength = span->run > 0 ? 0.5 : 0.9;
    if (middle > top)
        ed_paint_box(lane->painter, ed_fade(level_colour(lane, upper), strength), (EdBox){x - 1, top - 1, x, middle});
    if (middle < bottom)
        ed_paint_box(lane->painter, ed_fade(level_colour(lane, lower), strength),
                     (EdBox){x - 1, middle, x, bottom + 1});
}

/* It takes no time, so a faint line crosses it, and a dot shows its own level. */
static void draw_skipped(const Lane *lane, const EdSpan *span, uint32_t crossing)
{
    const uint32_t level = phase_of(&lane->lane->track, span)->level;
    const double middle = floor((span->left + span->right) / 2), y = lane->ys[level];
    ed_paint_box(lane->painter, ed_fade(level_colour(lane, crossing), 0.25),
                 (EdBox){span->left, lane->ys[crossing] - 1, span->right, lane->ys[crossing] + 1});
    ed_paint_box(lane->painter, ed_fade(level_colour(lane, level), 0.6), (EdBox){middle - 1, y - 1, middle + 1, y + 1});
}

/* The level at which the line crosses the skipped phases from `index` on: of the levels on either side, the one nearer
 * to 0 V, or 0 V itself if that lies between them. So every step stands against the block that it belongs to. */
static uint32_t crossing_level(const Lane *lane, guint index, uint32_t before)
{
    uint32_t after = 0;
    for (guint i = lane->spans->len; i-- > index;) {
        const EdSpan *span = &g_array_index(lane->spans, EdSpan, i);
        after = span->end > span->start ? phase_of(&lane->lane->track, span)->level : after;
    }
    const double from = lane->lane->heights[before], to = lane->lane->heights[after];
    return from * to <= 0 ? 0 : fabs(from) < fabs(to) ? before : after;
}

static void draw_trace(const Lane *lane)
{
    const EdSpan *span = NULL;
    uint32_t before = 0;
    for (guint i = 0; i < lane->spans->len; i++) {
        span = &g_array_index(lane->spans, EdSpan, i);
        if (span->right == span->left)
            continue;
        uint32_t now = span->is_envelope ? 0 : phase_of(&lane->lane->track, span)->level;
        const bool is_skipped = span->end == span->start;
        if (is_skipped) {
            now = crossing_level(lane, i, before);
            draw_skipped(lane, span, now);
        }
        for (uint32_t level = 0; level < LUT_LEVELS && !is_skipped; level++)
            if (span->levels & 1U << level)
                draw_level(lane, span, level);
        if (before != now)
            draw_step(lane, span, before, now);
        before = now;
    }
    if (before != 0)
        draw_step(lane, &(EdSpan){.left = span->right, .run = span->run}, before, 0);
}

static void add_point(GArray *points, graphene_point_t point)
{
    graphene_point_t *end = points->len > 0 ? &g_array_index(points, graphene_point_t, points->len - 1) : NULL;
    if (end != NULL && point.x == end->x && fabsf(point.y - end->y) < 0.5F)
        return;
    /* A point in line with the last two replaces the last. */
    if (end != NULL && points->len > 1 && point.x > end->x && end->x > end[-1].x &&
        fabsf(end[-1].y + (point.y - end[-1].y) * (end->x - end[-1].x) / (point.x - end[-1].x) - end->y) < 0.3F)
        *end = point;
    else
        g_array_append_val(points, point);
}

static double drive_y(const Lane *lane, double seconds)
{
    const double height = ed_scene_drive_at(lane->scene, lane->row, seconds) / fmax(lane->scene->peak_drive, 1e-9);
    return ed_layout_y(&lane->scene->layout, lane->row, 0.85 * CLAMP(height, -1, 1));
}

/* Folded, the curve follows a first run and then steps by what the other runs add. */
static void draw_drive_curve(const Lane *lane)
{
    const EdPainter *painter = lane->painter;
    g_autoptr(GArray) points = g_array_new(FALSE, FALSE, sizeof(graphene_point_t));
    const EdSpan *span = NULL;
    double reach = 0;
    for (guint i = 0; i < lane->spans->len; i++) {
        span = &g_array_index(lane->spans, EdSpan, i);
        const double ends[] = {fmax(span->left, painter->left - 2), fmin(span->right, painter->right + 2)};
        for (size_t end = 0; end < 2 && ends[1] > ends[0]; end++) {
            const double part = (ends[end] - span->left) / (span->right - span->left);
            const double y = drive_y(lane, span->start + part * (span->end - span->start));
            add_point(points, GRAPHENE_POINT_INIT((float)ends[end], (float)y));
            reach = fmax(reach, fabs(y - lane->zero));
        }
    }
    if (span != NULL && span->right < painter->right) {
        const double y = drive_y(lane, lane->lane->track.seconds);
        add_point(points, GRAPHENE_POINT_INIT((float)span->right, (float)y));
        add_point(points, GRAPHENE_POINT_INIT((float)painter->right, (float)y));
        reach = fmax(reach, fabs(y - lane->zero));
    }
    if (reach >= 0.5)
        ed_paint_curve(painter, ed_fade(painter->palette->text, 0.42), points);
}

/* The height of the overlay's level: that of the lane's own level, moved by as much as the rails differ. */
static double ghost_y(const Lane *lane, uint32_t level)
{
    const double own = lane->lane->track.volts[level], other = lane->scene->overlay[lane->row].volts[level];
    const double height = lane->lane->heights[level] * (own != 0 ? other / own : 1);
    return round(ed_layout_y(&lane->scene->layout, lane->row, CLAMP(height, -1.1, 1.1)));
}

/* It lies a little above the trace, so that both show where they agree. */
static void draw_ghost(const Lane *lane)
{
    const EdTrack *track = &lane->scene->overlay[lane->row];
    const GdkRGBA colour = ed_fade(lane->painter->palette->text, 0.8);
    g_autoptr(GArray) spans = ed_layout_ghost_spans(&lane->scene->layout, lane->row, track);
    double before = NAN;
    for (guint i = 0; i < spans->len; i++) {
        EdSpan span = g_array_index(spans, EdSpan, i);
        while (i + 1 < spans->len && g_array_index(spans, EdSpan, i + 1).levels == span.levels)
            span.right = g_array_index(spans, EdSpan, ++i).right;
        double y = NAN;
        for (uint32_t level = 0; level < LUT_LEVELS; level++) {
            if ((span.levels & 1U << level) == 0)
                continue;
            y = ghost_y(lane, level) - 3;
            ed_paint_dashes(lane->painter, colour, (EdBox){span.left, y, span.right, y + 1});
        }
        y = span.is_envelope ? NAN : y;
        if (!isnan(before) && !isnan(y))
            ed_paint_dashes(lane->painter, colour, (EdBox){span.left, fmin(y, before), span.left + 1, fmax(y, before)});
        before = y;
    }
}

/* In the ruler where the rows share their timing, and else on the empty side of the selected lane. */
static void draw_frame_counts(const Lane *lane)
{
    const EdScene *scene = lane->scene;
    const EdPalette *palette = lane->painter->palette;
    for (guint i = 0; i < lane->spans->len; i++) {
        const EdSpan *span = &g_array_index(lane->spans, EdSpan, i);
        const EdTrackPhase *phase = phase_of(&lane->lane->track, span);
        if (span->run > 0 || span->right - span->left < 4)
            continue;
        EdBox box = {span->left, scene->layout.frames.top, span->right - 1, scene->layout.frames.bottom - 1};
        if (scene->layout.per_row) {
            box.top = lane->zero + (lane->ys[phase->level] > lane->zero ? -15 : 2);
            box.bottom = box.top + 14;
        } else {
            ed_paint_box(lane->painter, palette->grid, (EdBox){box.right, box.top + 5, span->right, box.bottom});
        }
        const bool is_selected = span->group == scene->selection.group && span->phase == scene->selection.phase;
        if (phase->seconds > 0)
            ed_paint_text_in(lane->painter, ed_text(lane->painter, ED_FONT_SMALL, "%u", phase->frames),
                             is_selected ? palette->accent : palette->dim_text, box);
    }
}

static void draw_hot_part(const Lane *lane)
{
    const EdPart hot = lane->scene->hot;
    const EdStrip plot = lane->lane->plot;
    const bool is_edge = hot.kind == ED_PART_EDGE && (hot.row == lane->row || !lane->scene->layout.per_row);
    if (!is_edge && (hot.kind != ED_PART_PHASE || hot.row != lane->row))
        return;
    for (guint i = 0; i < lane->spans->len; i++) {
        const EdSpan *span = &g_array_index(lane->spans, EdSpan, i);
        if (span->group != hot.group || span->phase != hot.phase || span->run != hot.run)
            continue;
        if (is_edge)
            ed_paint_box(lane->painter, lane->painter->palette->accent,
                         (EdBox){span->right - 2, plot.top, span->right + 1, plot.bottom});
        else
            ed_paint_box(lane->painter, ed_fade(lane->painter->palette->text, 0.06),
                         (EdBox){span->left, plot.top, span->right, plot.bottom});
    }
}

/* An outline, with a grip on the edge that can be dragged. */
static void draw_selection(const Lane *lane, EdBox box)
{
    const GdkRGBA accent = lane->painter->palette->accent;
    box.left = fmax(box.left - 1, fmin(box.left, lane->scene->layout.left));
    box.right = fmax(box.right, box.left + 3);
    box.bottom--;
    ed_paint_outline(lane->painter, ed_fade(accent, lane->scene->has_focus ? 1 : 0.5), box);
    ed_paint_pill(lane->painter, accent, (EdBox){box.right - 3, lane->zero - 7, box.right + 2, lane->zero + 7});
}

void ed_draw_lane(const EdPainter *painter, const EdScene *scene, uint32_t row)
{
    g_autoptr(GArray) spans = ed_layout_spans(&scene->layout, row);
    Lane lane = {painter, scene, row, &scene->layout.lanes[row], {0}, ed_layout_y(&scene->layout, row, 0), spans};
    for (uint32_t level = 0; level < LUT_LEVELS; level++)
        lane.ys[level] = ed_layout_level_y(&scene->layout, row, level);
    draw_guides(&lane);
    EdBox selected;
    const bool is_selected = row == scene->selection.row,
               has_selection = is_selected && ed_scene_locate_selection(scene, &selected);
    if (has_selection)
        ed_paint_box(painter, ed_fade(painter->palette->accent, 0.08), selected);
    draw_drive_curve(&lane);
    draw_trace(&lane);
    if (scene->has_overlay)
        draw_ghost(&lane);
    if (is_selected)
        draw_frame_counts(&lane);
    if (has_selection)
        draw_selection(&lane, selected);
    draw_hot_part(&lane);
}
