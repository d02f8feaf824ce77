#include "timeline/grab.h"

#include <math.h>

/* In pixels. */
#define EDGE_REACH 5.0
#define LEAST_FRAME_TRAVEL 0.2

static bool in_strip(EdStrip strip, double y)
{
    return y >= strip.top && y < strip.bottom;
}

static EdBox make_box(const EdLayout *layout, double start, double end, EdStrip strip)
{
    return (EdBox){ed_layout_x(layout, start), strip.top, ed_layout_x(layout, end), strip.bottom};
}

/* Badges stay in view for as long as what they count does. */
static EdBox cut_to_view(const EdLayout *layout, EdBox box, double least)
{
    const double left = fmin(fmax(box.left, layout->left), box.right - least);
    return (EdBox){left, box.top, fmax(fmin(box.right, layout->right), left + least), box.bottom};
}

EdBox ed_pair_box(const EdLayout *layout, EdPart part)
{
    const EdLane *lane = &layout->lanes[part.row];
    const uint32_t first = part.phase & ~1U, second = MIN(first + 1, lane->track.phase_count - 1);
    const double start = lane->groups[part.group].starts[first], once = lane->groups[part.group].ends[second] - start;
    const uint32_t runs = layout->unrolled ? lane->track.groups[part.group].phases[first].pair_runs : 1;
    return make_box(layout, start, start + once * runs, lane->pairs);
}

static bool locate_pair_badge(const EdLayout *layout, EdPart part, EdBox *box)
{
    const EdTrackPhase *pair = &layout->lanes[part.row].track.groups[part.group].phases[part.phase & ~1U];
    if (layout->chip->cells[LUT_CELL_PAIR_RUNS].width == 0 || pair[0].frames + pair[1].frames == 0)
        return false;
    const double width = ed_layout_badge_width(pair->pair_runs);
    const EdBox whole = ed_pair_box(layout, part), room = cut_to_view(layout, whole, width);
    const double left = floor((room.left + room.right - width) / 2);
    *box = (EdBox){left, room.top, left + width, room.bottom};
    return whole.right - whole.left + 1 >= width;
}

static bool locate_group_badge(const EdLayout *layout, EdPart part, EdBox *box)
{
    const EdLane *lane = &layout->lanes[part.row];
    const EdGroupPlace *place = &lane->groups[part.group];
    const double width = ed_layout_badge_width(lane->track.groups[part.group].runs);
    *box = cut_to_view(layout, make_box(layout, place->left, place->right, lane->header), width + 3);
    box->right -= 3;
    box->left = box->right - width;
    return layout->chip->cells[LUT_CELL_GROUP_RUNS].width > 0 && place->right - place->left >= width + 6;
}

bool ed_part_locate(const EdLayout *layout, EdPart part, EdBox *box)
{
    const LutChip *chip = layout->chip;
    if (chip == NULL || part.row >= lut_chip_count_rows(chip))
        return false;
    const EdLane *lane = &layout->lanes[part.row];
    if (part.kind == ED_PART_ADD) {
        *box = make_box(layout, lane->length + 5, lane->length + 29, lane->header);
        return lane->used < lut_chip_count_groups(chip);
    }
    if (part.group >= lane->shown || part.phase >= lut_chip_count_phases(chip))
        return false;
    const EdGroupPlace *place = &lane->groups[part.group];
    const double end = place->ends[part.phase];
    switch (part.kind) {
    case ED_PART_PHASE:
        *box = make_box(layout, place->starts[part.phase], end, lane->plot);
        return true;
    case ED_PART_EDGE:
        *box = make_box(layout, end - 1, end + 1, lane->plot);
        return true;
    case ED_PART_HEADER:
        *box = make_box(layout, place->left, place->right, lane->header);
        return true;
    case ED_PART_PAIR_BADGE:
        return locate_pair_badge(layout, part, box);
    case ED_PART_GROUP_BADGE:
        return locate_group_badge(layout, part, box);
    default:
        return false;
    }
}

static bool is_under(const EdLayout *layout, EdPart part, double x, double y)
{
    EdBox box;
    return ed_part_locate(layout, part, &box) && x >= box.left && x < box.right && y >= box.top && y < box.bottom;
}

static EdPart find_above_plot(const EdLayout *layout, uint32_t row, double x, double y)
{
    static const EdPartKind kinds[] = {ED_PART_GROUP_BADGE, ED_PART_HEADER, ED_PART_PAIR_BADGE};
    if (is_under(layout, (EdPart){.kind = ED_PART_ADD, .row = row}, x, y))
        return (EdPart){.kind = ED_PART_ADD, .row = row};
    for (EdPart part = {.row = row}; part.group < layout->lanes[row].shown; part.group++) {
        for (size_t i = 0; i < G_N_ELEMENTS(kinds); i++) {
            part.kind = kinds[i];
            for (part.phase = 0; part.phase < lut_chip_count_phases(layout->chip); part.phase += 2)
                if (is_under(layout, part, x, y))
                    return part;
        }
    }
    return (EdPart){0};
}

/* An edge takes at most a quarter of the phase on either side, so that a slim phase keeps a body. */
static EdPart find_in_plot(const EdLayout *layout, uint32_t row, double x)
{
    g_autoptr(GArray) spans = ed_layout_spans(layout, row);
    EdPart before = {0};
    double end = -INFINITY;
    for (guint i = 0; i < spans->len; i++) {
        const EdSpan *span = &g_array_index(spans, EdSpan, i);
        const double reach = fmin(EDGE_REACH, (span->right - span->left) / 4);
        const EdPart edge = {span->is_envelope ? ED_PART_NONE : ED_PART_EDGE, row, span->group, span->phase, span->run};
        if (x < span->right && x < end + reach && before.kind == ED_PART_EDGE)
            return before;
        if (x < span->right && x >= span->right - reach && edge.kind == ED_PART_EDGE)
            return edge;
        if (x < span->right)
            return (EdPart){ED_PART_PHASE, row, span->group, span->phase, span->run};
        before = edge;
        end = span->right;
    }
    return x < end + EDGE_REACH ? before : (EdPart){0};
}

EdPart ed_part_at(const EdLayout *layout, double x, double y, uint32_t selected_row)
{
    if (layout->chip == NULL)
        return (EdPart){0};
    uint32_t row = selected_row;
    for (uint32_t i = 0; i < lut_chip_count_rows(layout->chip); i++)
        row = in_strip(layout->lanes[i].whole, y) ? i : row;
    const EdLane *lane = &layout->lanes[row];
    if (in_strip(layout->axis, y))
        return (EdPart){.kind = ED_PART_AXIS, .row = row};
    if (x < layout->left || x >= layout->right) {
        const EdPartKind kind = x < layout->left ? ED_PART_NAME : ED_PART_DRIVE;
        return (EdPart){.kind = in_strip(lane->whole, y) ? kind : ED_PART_NONE, .row = row};
    }
    if (in_strip(lane->plot, y) || in_strip(layout->frames, y))
        return find_in_plot(layout, row, x);
    return find_above_plot(layout, row, x, y);
}

LutPlace ed_part_place(EdPart part)
{
    if (part.kind == ED_PART_GROUP_BADGE)
        return (LutPlace){LUT_CELL_GROUP_RUNS, part.row, part.group, 0};
    if (part.kind == ED_PART_PAIR_BADGE)
        return (LutPlace){LUT_CELL_PAIR_RUNS, part.row, part.group, part.phase / 2};
    return (LutPlace){part.kind == ED_PART_EDGE ? LUT_CELL_FRAMES : LUT_CELL_LEVEL, part.row, part.group, part.phase};
}

uint32_t ed_level_at(const EdLayout *layout, uint32_t row, double y)
{
    uint32_t nearest = 0;
    double least = INFINITY;
    for (uint32_t level = 0; level < LUT_LEVELS; level++) {
        const double distance = fabs(ed_layout_level_y(layout, row, level) - y);
        if (lut_chip_level(layout->chip, row, level)->allowed && distance < least) {
            nearest = level;
            least = distance;
        }
    }
    return nearest;
}

uint32_t ed_drop_place(const EdLayout *layout, EdPart header, double x)
{
    const EdLane *lane = &layout->lanes[header.row];
    uint32_t group = 0;
    while (group + 1 < lane->shown && x >= ed_layout_x(layout, lane->groups[group].right))
        group++;
    return group;
}

int64_t ed_frames_for_distance(const EdLayout *layout, EdPart edge, double pixels)
{
    /* The edge of a later run is pushed along by all the runs before it. */
    const double frame = layout->lanes[edge.row].track.groups[edge.group].frame_seconds * layout->scale;
    return llround(pixels / fmax(frame * (edge.run + 1), LEAST_FRAME_TRAVEL));
}

int64_t ed_runs_for_distance(double pixels)
{
    return (int64_t)(pixels / 10 + pow(pixels / 50, 3));
}
