#include "timeline/layout.h"

#include "model/edit.h"

#include <math.h>

/* In pixels. */
#define NAMES_WIDTH 112.0
#define DRIVE_WIDTH 78.0
#define ADD_ROOM 34.0
#define NUMBER_WIDTH 19.0
#define WIDEST_FRAME 80.0
#define LONGEST_PHASE_WHEN_CROWDED 28.0

#define LEVEL_SPACING 0.36
#define MOST_SPANS 160

/* Keeps the levels of one sign in the order of their volts, and far enough apart to see and to aim at. A level with no
 * rail, other than the first, goes just below 0 V. */
static void space_levels(EdLane *lane, double strongest, double sign)
{
    double sizes[LUT_LEVELS];
    for (uint32_t level = 0; level < LUT_LEVELS; level++) {
        const double volts = lane->track.volts[level];
        sizes[level] = sign * (volts == 0 && level > 0 ? -1e-6 : volts / strongest);
    }
    for (uint32_t level = 0; level < LUT_LEVELS; level++) {
        uint32_t above = 0, below = 0;
        for (uint32_t other = 0; other < LUT_LEVELS; other++) {
            const bool is_above = sizes[other] > sizes[level] || (sizes[other] == sizes[level] && other < level);
            above += is_above;
            below += !is_above && other != level && sizes[other] > 0;
        }
        if (sizes[level] > 0 && above == 0)
            lane->heights[level] = sign * fmin(fmax(sizes[level], LEVEL_SPACING * (below + 1)), 1);
        else if (sizes[level] > 0)
            lane->heights[level] = sign * CLAMP(sizes[level], LEVEL_SPACING * (below + 1), 1 - LEVEL_SPACING * above);
    }
}

void ed_layout_read(EdLayout *layout, const LutWaveform *waveform)
{
    layout->chip = waveform != NULL ? waveform->chip : NULL;
    if (waveform == NULL)
        return;
    layout->per_row = waveform->chip->cells[LUT_CELL_FRAMES].per_row;
    double strongest = 1;
    for (uint32_t row = 0; row < lut_chip_count_rows(layout->chip); row++) {
        EdLane *lane = &layout->lanes[row];
        ed_track_read(&lane->track, waveform, row);
        lane->used = row == 0 || layout->per_row ? lut_waveform_count_used_groups(waveform, row) : lane[-1].used;
        lane->shown = lane->used;
        for (uint32_t level = 0; level < LUT_LEVELS; level++) {
            strongest = fmax(strongest, fabs(lane->track.volts[level]));
            lane->heights[level] = 0;
        }
    }
    for (uint32_t row = 0; row < lut_chip_count_rows(layout->chip); row++) {
        space_levels(&layout->lanes[row], strongest, 1);
        space_levels(&layout->lanes[row], strongest, -1);
    }
}

void ed_layout_show_group(EdLayout *layout, uint32_t row, uint32_t group)
{
    for (uint32_t i = 0; i < lut_chip_count_rows(layout->chip); i++)
        if (i == row || !layout->per_row)
            layout->lanes[i].shown = MAX(layout->lanes[i].shown, group + 1);
}

double ed_layout_badge_width(uint32_t runs)
{
    return runs < 10 ? 20 : runs < 100 ? 26 : runs < 1000 ? 32 : 44;
}

static EdStrip take_strip(double *y, double height)
{
    *y += height;
    return (EdStrip){*y - height, *y};
}

static void stack_lanes(EdLayout *layout)
{
    const uint32_t rows = lut_chip_count_rows(layout->chip);
    const bool has_pairs = layout->chip->cells[LUT_CELL_PAIR_RUNS].width > 0;
    double y = 0;
    const EdStrip header = take_strip(&y, layout->per_row ? 0 : 24);
    const EdStrip pairs = take_strip(&y, layout->per_row || !has_pairs ? 0 : 18);
    layout->frames = take_strip(&y, layout->per_row ? 0 : 17);
    const double height = floor((layout->height - ED_AXIS_HEIGHT - y) / rows);
    layout->axis = (EdStrip){y + height * rows, y + height * rows + ED_AXIS_HEIGHT};
    const bool is_roomy = height >= 100;
    for (uint32_t row = 0; row < rows; row++) {
        EdLane *lane = &layout->lanes[row];
        lane->whole = (EdStrip){y, y + height};
        lane->header = layout->per_row ? take_strip(&y, is_roomy ? 20 : 15) : header;
        lane->pairs = layout->per_row ? take_strip(&y, !has_pairs ? 0 : is_roomy ? 17 : 13) : pairs;
        lane->plot = (EdStrip){y, lane->whole.bottom};
        y = lane->whole.bottom;
    }
}

static void place_unrolled(const EdLayout *layout, EdLane *lane, uint32_t index)
{
    const EdTrackGroup *group = &lane->track.groups[index];
    EdGroupPlace *place = &lane->groups[index];
    place->left = group->start * layout->scale;
    place->right = group->end * layout->scale;
    for (uint32_t i = 0; i < lane->track.phase_count; i++) {
        place->starts[i] = group->phases[i].start * layout->scale;
        place->ends[i] = (group->phases[i].start + group->phases[i].seconds) * layout->scale;
    }
}

/* Widens `count` phases alike, until together they are as wide as `least`. */
static void widen(double *widths, uint32_t count, double least)
{
    for (uint32_t i = 0; i < count; i++)
        least -= widths[i];
    for (uint32_t i = 0; i < count && least > 0; i++)
        widths[i] += least / count;
}

static void place_folded(const EdLayout *layout, EdLane *lane, uint32_t index)
{
    const LutChip *chip = layout->chip;
    const EdTrackGroup *group = &lane->track.groups[index];
    double widths[LUT_MAX_PHASES + 1] = {0};
    for (uint32_t i = 0; i < lut_chip_count_phases(chip); i++) {
        const double seconds = group->phases[i].seconds;
        widths[i] = seconds > 0 ? fmax(seconds * layout->scale, ED_NARROWEST_PHASE) : ED_SKIPPED_WIDTH;
    }
    for (uint32_t i = 0; i + 1 < lut_chip_count_phases(chip) && chip->cells[LUT_CELL_PAIR_RUNS].width > 0; i += 2)
        if (group->phases[i].frames + group->phases[i + 1].frames > 0)
            widen(&widths[i], 2, ed_layout_badge_width(group->phases[i].pair_runs));
    if (chip->cells[LUT_CELL_GROUP_RUNS].width > 0)
        widen(widths, lut_chip_count_phases(chip), NUMBER_WIDTH + ed_layout_badge_width(group->runs));
    else if (group->run_seconds > 0)
        widen(widths, lut_chip_count_phases(chip), NUMBER_WIDTH);

    EdGroupPlace *place = &lane->groups[index];
    place->left = place->right = lane->length;
    for (uint32_t i = 0; i < lut_chip_count_phases(chip); i++) {
        place->starts[i] = place->right;
        place->ends[i] = place->right += widths[i];
    }
}

static bool end_together(const EdTrackGroup *first, const EdTrackGroup *second)
{
    return first->runs == second->runs && first->run_seconds > 0 && fabs(first->start - second->start) < 1e-6 &&
           fabs(first->end - second->end) < 1e-6;
}

/* Rows whose groups take the same time line up, even if the least widths of their phases add up differently. */
static void line_up(EdLayout *layout, uint32_t row, uint32_t index)
{
    EdLane *lane = &layout->lanes[row];
    const EdTrackGroup *group = &lane->track.groups[index];
    EdGroupPlace *place = &lane->groups[index];
    double slack = 0;
    for (uint32_t other = 0; other < lut_chip_count_rows(layout->chip); other++)
        if (index < layout->lanes[other].shown && end_together(group, &layout->lanes[other].track.groups[index]))
            slack = fmax(slack, layout->lanes[other].groups[index].right - place->right);
    place->right += slack;
    for (uint32_t i = lane->track.phase_count; slack > 0 && i-- > 0;) {
        place->ends[i] += slack;
        if (group->phases[i].seconds > 0)
            break;
        place->starts[i] += slack;
    }
}

static void place_group(EdLayout *layout, uint32_t index)
{
    for (uint32_t row = 0; row < lut_chip_count_rows(layout->chip); row++) {
        EdLane *lane = &layout->lanes[row];
        if (index >= lane->shown)
            continue;
        if (row > 0 && !layout->per_row)
            lane->groups[index] = layout->lanes[0].groups[index];
        else
            (layout->unrolled ? place_unrolled : place_folded)(layout, lane, index);
    }
    for (uint32_t row = 0; row < lut_chip_count_rows(layout->chip); row++) {
        EdLane *lane = &layout->lanes[row];
        if (index >= lane->shown)
            continue;
        if (layout->per_row && !layout->unrolled)
            line_up(layout, row, index);
        lane->length = lane->groups[index].right;
        layout->length = fmax(layout->length, lane->length + ADD_ROOM);
    }
}

void ed_layout_arrange(EdLayout *layout)
{
    layout->left = NAMES_WIDTH;
    layout->right = fmax(layout->width - DRIVE_WIDTH, layout->left + 2 * ADD_ROOM);
    layout->length = 0;
    if (layout->chip == NULL)
        return;
    stack_lanes(layout);
    for (uint32_t row = 0; row < lut_chip_count_rows(layout->chip); row++)
        layout->lanes[row].length = 0;
    layout->length = (layout->unrolled ? layout->least_seconds * layout->scale : 0) + ADD_ROOM;
    for (uint32_t group = 0; group < lut_chip_count_groups(layout->chip); group++)
        place_group(layout, group);
}

double ed_layout_largest_scale(const EdLayout *layout)
{
    return layout->chip != NULL ? WIDEST_FRAME / layout->lanes[0].track.groups[0].frame_seconds : 1;
}

static double length_at(EdLayout *layout, double scale)
{
    const double kept = layout->scale;
    layout->scale = scale;
    ed_layout_arrange(layout);
    layout->scale = kept;
    return layout->length;
}

double ed_layout_fitting_scale(EdLayout *layout)
{
    ed_layout_arrange(layout);
    double longest_row = 0, longest_phase = 0;
    for (uint32_t row = 0; layout->chip != NULL && row < lut_chip_count_rows(layout->chip); row++) {
        const EdTrack *track = &layout->lanes[row].track;
        longest_row = fmax(longest_row, track->seconds);
        for (uint32_t group = 0; group < layout->lanes[row].shown; group++)
            for (uint32_t phase = 0; phase < track->phase_count; phase++)
                longest_phase = fmax(longest_phase, track->groups[group].phases[phase].seconds);
    }
    const double room = layout->right - layout->left, largest = ed_layout_largest_scale(layout);
    if (longest_row == 0)
        return largest / 10;
    if (layout->unrolled)
        return fmin((room - ADD_ROOM) / fmax(longest_row, layout->least_seconds), largest);

    /* The least widths make the length a bent function of the scale, but one that only rises. */
    double low = fmin(ED_NARROWEST_PHASE / longest_phase, largest), high = fmin(room / longest_phase, largest);
    if (length_at(layout, low) > room)
        return fmin(LONGEST_PHASE_WHEN_CROWDED / longest_phase, largest);
    while (high > low * 1.001) {
        const double middle = sqrt(low * high);
        *(length_at(layout, middle) > room ? &high : &low) = middle;
    }
    return low;
}

double ed_layout_x(const EdLayout *layout, double position)
{
    return round(layout->left + position - layout->scroll);
}

double ed_layout_y(const EdLayout *layout, uint32_t row, double height)
{
    const EdStrip plot = layout->lanes[row].plot;
    const double half = (plot.bottom - plot.top) / 2;
    return floor(plot.top + half) - height * fmax(floor(half - CLAMP(half * 0.22, 4, 18)), 3);
}

double ed_layout_level_y(const EdLayout *layout, uint32_t row, uint32_t level)
{
    return round(ed_layout_y(layout, row, layout->lanes[row].heights[level]));
}

double ed_layout_x_at_time(const EdLayout *layout, uint32_t row, double seconds)
{
    const EdLane *lane = &layout->lanes[row];
    uint32_t group = 0, phase = 0;
    if (layout->unrolled)
        return ed_layout_x(layout, seconds * layout->scale);
    if (!ed_track_fold(&lane->track, &seconds, &group, &phase))
        return ed_layout_x(layout, lane->length);
    const EdTrackPhase *found = &lane->track.groups[group].phases[phase];
    const double start = lane->groups[group].starts[phase], end = lane->groups[group].ends[phase];
    return ed_layout_x(layout, start + (end - start) * (seconds - found->start) / found->seconds);
}

double ed_layout_time_at_x(const EdLayout *layout, uint32_t row, double x)
{
    const EdLane *lane = &layout->lanes[row];
    const double position = fmax(x - layout->left + layout->scroll, 0);
    if (layout->unrolled)
        return position / layout->scale;
    for (uint32_t group = 0; group < lane->shown; group++) {
        for (uint32_t i = 0; i < lane->track.phase_count; i++) {
            const EdTrackPhase *phase = &lane->track.groups[group].phases[i];
            const double start = lane->groups[group].starts[i], end = lane->groups[group].ends[i];
            if (position < end)
                return phase->start + phase->seconds * (position - start) / (end - start);
        }
    }
    return lane->track.seconds;
}

/* Appends what a track does during `window`, spread over the window's pixels and cut to the view. */
static void walk_window(const EdLayout *layout, const EdTrack *track, EdSpan window, GArray *spans)
{
    const double scale = (window.right - window.left) / (window.end - window.start);
    const double left = fmax(window.left, layout->left - 8), right = fmin(window.right, layout->right + 8);
    if (right <= left)
        return;
    const guint first = spans->len;
    const double most = MOST_SPANS * (right - left) / (layout->right - layout->left) + LUT_MAX_PHASES;
    for (uint32_t finest = 2; finest <= 512 && (finest == 2 || spans->len - first > most); finest *= 2) {
        g_array_set_size(spans, first);
        ed_track_walk(track, window.start + (left - window.left) / scale, window.start + (right - window.left) / scale,
                      finest / scale, spans);
    }
    for (guint i = first; i < spans->len; i++) {
        EdSpan *span = &g_array_index(spans, EdSpan, i);
        span->left = round(fmax(window.left + (span->start - window.start) * scale, window.left));
        span->right = round(fmin(window.left + (span->end - window.start) * scale, window.right));
    }
}

/* From a moment and its position on, at the view's scale, to beyond the view. */
static EdSpan open_window(const EdLayout *layout, double seconds, double position)
{
    const double left = layout->left + position - layout->scroll, width = fmax(layout->right + 8 - left, 1);
    return (EdSpan){.start = seconds, .end = seconds + width / layout->scale, .left = left, .right = left + width};
}

GArray *ed_layout_spans(const EdLayout *layout, uint32_t row)
{
    const EdLane *lane = &layout->lanes[row];
    GArray *spans = g_array_sized_new(FALSE, FALSE, sizeof(EdSpan), MOST_SPANS);
    if (layout->unrolled) {
        walk_window(layout, &lane->track, open_window(layout, 0, 0), spans);
        return spans;
    }
    for (uint32_t group = 0; group < lane->shown; group++) {
        for (uint32_t i = 0; i < lane->track.phase_count; i++) {
            const EdTrackPhase *phase = &lane->track.groups[group].phases[i];
            const EdSpan span = {.start = phase->start,
                                 .end = phase->start + phase->seconds,
                                 .left = ed_layout_x(layout, lane->groups[group].starts[i]),
                                 .right = ed_layout_x(layout, lane->groups[group].ends[i]),
                                 .group = group,
                                 .phase = i,
                                 .levels = 1U << phase->level};
            if (span.right >= layout->left && span.left <= layout->right)
                g_array_append_val(spans, span);
        }
    }
    return spans;
}

GArray *ed_layout_ghost_spans(const EdLayout *layout, uint32_t row, const EdTrack *ghost)
{
    const EdLane *lane = &layout->lanes[row];
    GArray *spans = g_array_new(FALSE, FALSE, sizeof(EdSpan));
    if (layout->unrolled) {
        walk_window(layout, ghost, open_window(layout, 0, 0), spans);
        return spans;
    }
    g_autoptr(GArray) windows = ed_layout_spans(layout, row);
    for (guint i = 0; i < windows->len; i++)
        if (g_array_index(windows, EdSpan, i).end > g_array_index(windows, EdSpan, i).start)
            walk_window(layout, ghost, g_array_index(windows, EdSpan, i), spans);
    walk_window(layout, ghost, open_window(layout, lane->track.seconds, lane->length), spans);
    return spans;
}
