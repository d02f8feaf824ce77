/* The time axis. Where rows have their own timing, the folded axis is that of the selected row. */
#include "timeline/scene.h"

#include "base/text.h"

#include <math.h>

#define LABEL_SPACING 90.0

typedef struct {
    const EdPainter *painter;
    const EdLayout *layout;
    GArray *taken; /* of EdBox */
} Axis;

static void draw_tick(const Axis *axis, double x, double length)
{
    const double top = axis->layout->axis.top + 1;
    x = fmax(x - 1, fmin(x, axis->layout->left));
    ed_paint_box(axis->painter, ed_fade(axis->painter->palette->dim_text, 0.7), (EdBox){x, top, x + 1, top + length});
}

/* The label is left out if one that was drawn earlier is in its way. */
static void draw_mark(const Axis *axis, double x, const char *label, GdkRGBA colour)
{
    const EdLayout *layout = axis->layout;
    if (x < layout->left || x > layout->right)
        return;
    draw_tick(axis, x, 5);
    const EdText *text = ed_text(axis->painter, ED_FONT_SMALL, "%s", label);
    const double left = CLAMP(x - text->width / 2, layout->left, layout->right - text->width);
    const EdBox box = {left, layout->axis.top + 6, left + text->width, layout->axis.bottom - 2};
    for (guint i = 0; i < axis->taken->len; i++) {
        const EdBox *other = &g_array_index(axis->taken, EdBox, i);
        if (box.left < other->right + 10 && box.right > other->left - 10)
            return;
    }
    g_array_append_val(axis->taken, box);
    ed_paint_text(axis->painter, text, colour, left, (box.top + box.bottom) / 2, 0);
}

static void draw_moment(const Axis *axis, double position, double seconds, GdkRGBA colour)
{
    g_autofree char *label = seconds > 0 ? lut_describe_seconds(seconds) : g_strdup("0");
    draw_mark(axis, ed_layout_x(axis->layout, position), label, colour);
}

static void draw_folded(const Axis *axis, const EdLane *lane)
{
    const GdkRGBA colour = axis->painter->palette->dim_text;
    draw_moment(axis, 0, 0, colour);
    for (uint32_t group = 0; group < lane->shown; group++)
        if (lane->track.groups[group].run_seconds > 0)
            draw_moment(axis, lane->groups[group].right, lane->track.groups[group].end, colour);

    /* An edge within a group has one time only if nothing around it repeats. */
    for (uint32_t group = 0; group < lane->shown; group++) {
        const EdTrackGroup *times = &lane->track.groups[group];
        for (uint32_t i = 1; i < lane->track.phase_count && times->runs == 1; i++) {
            const EdTrackPhase *phase = &times->phases[i];
            if (phase->seconds > 0 && phase->start > times->start && (i % 2 == 0 || phase->pair_runs == 1))
                draw_moment(axis, lane->groups[group].starts[i], phase->start, colour);
        }
    }
}

static void draw_unrolled(const Axis *axis, double duration)
{
    const EdLayout *layout = axis->layout;
    const bool in_hours = LABEL_SPACING / layout->scale > 1000;
    const double unit = in_hours ? 3600 : duration < 1 ? 0.001 : 1, scale = layout->scale * unit;
    const double least = LABEL_SPACING / scale, power = pow(10, floor(log10(least)));
    const double step = power * (least <= power * 2 ? 2 : least <= power * 5 ? 5 : 10);
    const int64_t parts = step == power * 2 ? 4 : 5;
    const double tick = step / (double)parts;
    const int64_t last = (int64_t)((layout->scroll + layout->right - layout->left) / scale / tick);
    for (int64_t i = (int64_t)(layout->scroll / scale / tick); i <= last; i++) {
        const double value = (double)i * tick, x = ed_layout_x(layout, value * scale);
        if (i % parts != 0) {
            draw_tick(axis, x, 2);
            continue;
        }
        const char *name = in_hours ? "h" : unit < 1 ? "ms" : "s";
        g_autofree char *label = i > 0 ? g_strdup_printf("%s %s", lut_number(value).text, name) : g_strdup("0");
        draw_mark(axis, x, label, axis->painter->palette->dim_text);
    }
}

void ed_draw_axis(const EdPainter *painter, const EdScene *scene)
{
    g_autoptr(GArray) taken = g_array_new(FALSE, FALSE, sizeof(EdBox));
    const Axis axis = {painter, &scene->layout, taken};
    const EdLane *lane = &scene->layout.lanes[scene->selection.row];
    draw_moment(&axis, lane->length, lane->track.seconds, painter->palette->text);
    if (scene->layout.unrolled)
        draw_unrolled(&axis, scene->timing.seconds);
    else
        draw_folded(&axis, lane);
}
