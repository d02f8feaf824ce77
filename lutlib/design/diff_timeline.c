/* Two waveforms of different chips: what each row gets in each frame. */
#include "design/diff_parts.h"

#include "model/timing.h"

#include <math.h>

#define NEVER UINT64_MAX

/* The frames from `start` up to `end`, which repeat with this period. */
typedef struct {
    uint64_t start, end, period;
} Stretch;

enum {
    IN_STEP,
    IN_PAIR,
    IN_GROUP,
    DEPTHS
};

typedef struct {
    uint32_t level;
    Stretch within[DEPTHS];
} Position;

/* A row that has ended, or that the chip lacks (-1), rests at level 0. */
static Position locate(const LutWaveform *waveform, int32_t index, uint64_t frame)
{
    const uint32_t row = (uint32_t)index;
    LutStep step = {0};
    if (index < 0 || !lut_waveform_step_at_frame(waveform, row, frame, &step)) {
        Stretch rest = {0, NEVER, 1};
        for (uint32_t i = 0; index >= 0 && i < waveform->chip->group_count; i++)
            rest.start += lut_waveform_group_frames(waveform, row, i);
        return (Position){0, {rest, rest, rest}};
    }

    Stretch group = {0};
    for (uint32_t i = 0; i <= step.group; i++)
        group = (Stretch){group.end, group.end + lut_waveform_group_frames(waveform, row, i), 0};
    const uint32_t runs = lut_waveform_get_cell(waveform, LUT_CELL_GROUP_RUNS, row, step.group, 0);
    group.period = (group.end - group.start) / runs;

    Stretch pair = {.end = frame - (frame - group.start) % group.period};
    for (uint32_t phase = 0; phase <= step.phase; phase += 2) {
        pair.period = (uint64_t)lut_waveform_get_cell(waveform, LUT_CELL_FRAMES, row, step.group, phase) +
                      lut_waveform_get_cell(waveform, LUT_CELL_FRAMES, row, step.group, phase + 1);
        pair.start = pair.end;
        pair.end += pair.period * lut_waveform_get_cell(waveform, LUT_CELL_PAIR_RUNS, row, step.group, phase / 2);
    }
    return (Position){step.level, {{step.first_frame, step.first_frame + step.frames, 1}, pair, group}};
}

/* How far two rows that agree up to and in their present steps are sure to agree. Repeats that have agreed for the sum
 * of their periods agree until one ends (the theorem of Fine and Wilf), so the counts are never walked. */
static uint64_t agree_until(const Position *first, const Position *second)
{
    const uint64_t known = MIN(first->within[IN_STEP].end, second->within[IN_STEP].end);
    uint64_t until = known;
    for (const Stretch *a = first->within; a < first->within + DEPTHS; a++)
        for (const Stretch *b = second->within; b < second->within + DEPTHS; b++)
            if (known - MAX(a->start, b->start) >= a->period + b->period)
                until = MAX(until, MIN(a->end, b->end));
    return until;
}

typedef struct {
    const LutWaveform *waveform;
    int32_t row; /* -1 for the VCOM row of a chip that has none */
} Lane;

static const char *level_name(Lane lane, uint32_t level)
{
    return lane.row < 0 ? "dc" : lut_chip_level(lane.waveform->chip, (uint32_t)lane.row, level)->name;
}

static void compare_lanes(LutDiffAt at, const char *name, Lane before, Lane after)
{
    for (uint64_t frame = 0; frame != NEVER;) {
        const Position from = locate(before.waveform, before.row, frame), to = locate(after.waveform, after.row, frame);
        if (from.level == to.level) {
            frame = agree_until(&from, &to);
            continue;
        }
        LutStep step;
        if (after.row >= 0 && lut_waveform_step_at_frame(after.waveform, (uint32_t)after.row, frame, &step)) {
            at.place.group = (int32_t)step.group;
            at.place.phase = (int32_t)step.phase;
        }
        at.place.row = after.row;
        at.place.frame = (int64_t)frame;
        g_autofree char *where = g_strdup_printf("row %s, first difference in frame %" G_GUINT64_FORMAT, name, frame);
        g_autofree char *first = g_strdup_printf("%s (code %u)", level_name(before, from.level), from.level);
        g_autofree char *second = g_strdup_printf("%s (code %u)", level_name(after, to.level), to.level);
        lut_diff_text(at, "level", where, first, second);
        return;
    }
}

int32_t lut_diff_find_row(const LutWaveform *waveform, uint32_t row, const LutWaveform *other)
{
    const LutRow *own = &waveform->chip->rows[row];
    if (own->is_vcom)
        return other->chip->vcom_row;
    /* Between colours and transitions, rows go together by the colour that they end in. */
    if (waveform->rows == LUT_ROWS_TRANSITIONS && other->rows == LUT_ROWS_COLOURS)
        return lut_chip_find_pixel(other->chip, own->pixel & 1);
    if (waveform->rows == LUT_ROWS_COLOURS && other->rows == LUT_ROWS_TRANSITIONS)
        return own->pixel > 1 ? -1 : lut_chip_find_pixel(other->chip, own->pixel == 0 ? 2 : 1);
    /* Between colours and greys, white goes with the lightest grey. */
    if (waveform->rows != other->rows && (waveform->rows == LUT_ROWS_COLOURS || other->rows == LUT_ROWS_COLOURS) &&
        own->pixel & 1) {
        const uint32_t white = waveform->rows == LUT_ROWS_COLOURS ? 1 : 3;
        return own->pixel == white ? lut_chip_find_pixel(other->chip, white ^ 2) : -1;
    }
    return lut_chip_find_pixel(other->chip, own->pixel);
}

/* A row that only one side has counts unless it is idle, or repeats a row of a lower pixel value. */
static bool has_own_drive(const LutWaveform *waveform, uint32_t row)
{
    const LutRowTiming timing = lut_waveform_timing(waveform).rows[row];
    if (timing.frames_by_level[0] == timing.frames)
        return false;
    const uint32_t lower = waveform->chip->rows[row].pixel;
    g_autoptr(LutDiff) scratch = lut_diff_new();
    for (uint32_t pixel = 0; pixel < lower; pixel++) {
        const Lane plain = {waveform, lut_chip_find_pixel(waveform->chip, pixel)};
        compare_lanes(lut_diff_at(scratch->differences, NULL), "", plain, (Lane){waveform, (int32_t)row});
    }
    return scratch->differences->len == lower;
}

static void compare_row(LutDiffAt at, const char *name, Lane before, Lane after)
{
    const Lane present = after.row >= 0 ? after : before;
    if ((before.row >= 0 && after.row >= 0) || present.row == present.waveform->chip->vcom_row) {
        compare_lanes(at, name, before, after);
    } else if (has_own_drive(present.waveform, (uint32_t)present.row)) {
        g_autofree char *where = g_strconcat("row ", name, NULL);
        at.place.row = present.row;
        lut_diff_text(at, "row", where, before.row >= 0 ? "driven" : NULL, after.row >= 0 ? "driven" : NULL);
    }
}

static void compare_rows(LutDiffAt at, const LutWaveform *before, const LutWaveform *after)
{
    uint32_t done[LUT_MAX_ROWS] = {0};
    for (uint32_t row = 0; row < after->chip->row_count; row++) {
        const int32_t other = lut_diff_find_row(after, row, before);
        done[row] = other >= 0 ? 1U << other : 0;
        compare_row(at, lut_waveform_get_row_name(after, row), (Lane){before, other}, (Lane){after, (int32_t)row});
    }
    for (uint32_t row = 0; row < before->chip->row_count; row++) {
        const int32_t other = lut_diff_find_row(before, row, after);
        if (other < 0 || !(done[other] >> row & 1))
            compare_row(at, lut_waveform_get_row_name(before, row), (Lane){before, (int32_t)row}, (Lane){after, other});
    }
}

static uint32_t longest_row(const LutTiming *timing)
{
    uint32_t row = 0;
    while (timing->rows[row].frames < timing->frames)
        row++;
    return row;
}

/* Tells each new pair of rates where it begins. */
static void compare_rates(LutDiffAt at, const LutWaveform *before, const LutWaveform *after)
{
    const LutTiming first = lut_waveform_timing(before), second = lut_waveform_timing(after);
    const uint32_t first_row = longest_row(&first), second_row = longest_row(&second);
    double last_from = 0, last_to = 0;
    LutStep a, b;
    for (uint64_t frame = 0; lut_waveform_step_at_frame(before, first_row, frame, &a) &&
                             lut_waveform_step_at_frame(after, second_row, frame, &b);) {
        const double from = round(100 / a.frame_seconds) / 100, to = round(100 / b.frame_seconds) / 100;
        g_autofree char *where = g_strdup_printf("frame rate from frame %" G_GUINT64_FORMAT, frame);
        at.place.frame = (int64_t)frame;
        at.place.group = (int32_t)b.group;
        if (from != last_from || to != last_to)
            lut_diff_number(at, "rate", where, from, to, "Hz");
        last_from = from;
        last_to = to;
        const Position x = locate(before, (int32_t)first_row, frame), y = locate(after, (int32_t)second_row, frame);
        frame = MIN(x.within[IN_GROUP].end, y.within[IN_GROUP].end);
    }
}

/* A source row that spends time at this level, or -1. */
static int32_t row_that_uses(const LutWaveform *waveform, uint32_t level)
{
    const LutTiming timing = lut_waveform_timing(waveform);
    for (uint32_t row = 0; row < waveform->chip->row_count; row++)
        if (!waveform->chip->rows[row].is_vcom && timing.rows[row].frames_by_level[level] > 0)
            return (int32_t)row;
    return -1;
}

static void compare_volts(LutDiffAt at, const LutWaveform *before, const LutWaveform *after)
{
    for (uint32_t level = 0; level < LUT_LEVELS; level++) {
        const int32_t from = row_that_uses(before, level), to = row_that_uses(after, level);
        if (from < 0 || to < 0)
            continue;
        const LutLevel *named = &after->chip->source_levels[level];
        g_autofree char *where = g_strconcat("level ", named->name, NULL);
        lut_diff_number(at, named->rail != NULL ? named->rail->key : named->name, where,
                        lut_waveform_level_volts(before, (uint32_t)from, level, NULL),
                        lut_waveform_level_volts(after, (uint32_t)to, level, NULL), "V");
    }
    static const char *const common[] = {"vgh", "vcom"};
    for (size_t i = 0; i < G_N_ELEMENTS(common); i++) {
        const LutField *from = lut_chip_field(before->chip, common[i]), *to = lut_chip_field(after->chip, common[i]);
        if (from != NULL && to != NULL && !lut_waveform_is_assumed(before, from) && !lut_waveform_is_assumed(after, to))
            lut_diff_number(at, to->key, to->label, lut_waveform_get_field(before, from, NULL),
                            lut_waveform_get_field(after, to, NULL), "V");
    }
}

/* Chips differ in the hottest temperature that they hold, which is no difference between waveforms. */
static LutRange range_within(const LutWaveform *waveform, const LutChip *other)
{
    return (LutRange){waveform->range.low, MIN(waveform->range.high, lut_range_all(other).high)};
}

void lut_diff_timelines(LutDiff *diff, const LutWaveform *before, const LutWaveform *after, LutHolds holds)
{
    const LutDiffAt at = lut_diff_at(diff->differences, after);
    if (holds >= LUT_HOLDS_IMAGE)
        lut_diff_range(at, "range", "range", range_within(before, after->chip), range_within(after, before->chip));
    if (holds >= LUT_HOLDS_SETTING)
        compare_volts(at, before, after);
    compare_rates(at, before, after);
    compare_rows(at, before, after);
    lut_diff_number(at, "frames", "timeline", (double)lut_waveform_timing(before).frames,
                    (double)lut_waveform_timing(after).frames, "frames");
}
