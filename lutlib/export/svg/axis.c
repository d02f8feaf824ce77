#include "export/svg/axis.h"

#include "base/text.h"

#include <stdlib.h>

/* In pixels. */
#define USUAL_WIDTH 640.0
#define NARROWEST_PHASE 26.0
#define NARROWEST_GROUP 52.0 /* where it has a count or a rate to show */
#define DIGIT_WIDTH 7.0

typedef struct {
    const LutWaveform *waveform;
    LutAxis *axis;
    double pixels_per_second;
    uint64_t starts[LUT_MAX_ROWS][LUT_MAX_GROUPS + 1]; /* frames */
} Spacing;

char *lut_mark_label(const LutMark *mark)
{
    const double milliseconds = mark->seconds * 1000;
    return g_strdup(lut_number_fixed(milliseconds, milliseconds > 0 && milliseconds < 10 ? 1 : 0).text);
}

/* Of one run; 0 if it never runs. */
static double phase_seconds(const LutWaveform *waveform, uint32_t row, uint32_t group, uint32_t phase)
{
    if (lut_waveform_phase_frames(waveform, row, group, phase) == 0)
        return 0;
    return lut_waveform_get_cell(waveform, LUT_CELL_FRAMES, row, group, phase) *
           lut_waveform_frame_seconds(waveform, group, NULL);
}

static double phase_width(const Spacing *spacing, uint32_t row, uint32_t group, uint32_t phase)
{
    const double seconds = phase_seconds(spacing->waveform, row, group, phase);
    return seconds > 0 ? MAX(seconds * spacing->pixels_per_second, NARROWEST_PHASE) : 0;
}

static double group_width(const Spacing *spacing, uint32_t row, uint32_t group)
{
    double width = 0;
    for (uint32_t phase = 0; phase < spacing->waveform->chip->phase_count; phase++)
        width += phase_width(spacing, row, group, phase);
    return width;
}

static int compare_marks(const void *first, const void *second)
{
    const uint64_t a = ((const LutMark *)first)->frame, b = ((const LutMark *)second)->frame;
    return (a > b) - (a < b);
}

static LutMark *find_mark(LutAxis *axis, uint64_t frame)
{
    for (uint32_t i = 0; i < axis->mark_count; i++)
        if (axis->marks[i].frame == frame)
            return &axis->marks[i];
    return NULL;
}

/* Adds the marks of a row. Returns the time that it would take if nothing were repeated. */
static double survey_row(Spacing *spacing, uint32_t row)
{
    const LutWaveform *waveform = spacing->waveform;
    LutMark end = {0};
    double folded = 0;
    for (uint32_t group = 0; group < waveform->chip->group_count; group++) {
        const uint64_t frames = lut_waveform_group_frames(waveform, row, group);
        end.frame += frames;
        end.seconds += (double)frames * lut_waveform_frame_seconds(waveform, group, NULL);
        spacing->starts[row][group + 1] = end.frame;
        spacing->axis->groups[row][group].runs = frames > 0;
        if (find_mark(spacing->axis, end.frame) == NULL)
            spacing->axis->marks[spacing->axis->mark_count++] = end;
        for (uint32_t phase = 0; phase < waveform->chip->phase_count; phase++)
            folded += phase_seconds(waveform, row, group, phase);
    }
    return folded;
}

/* Leaves room for the mark's label, and for every group that ends at it. */
static void place_mark(const Spacing *spacing, LutMark *mark)
{
    const LutChip *chip = spacing->waveform->chip;
    const double narrowest =
        chip->cells[LUT_CELL_GROUP_RUNS].width > 0 || chip->group_rates.count > 0 ? NARROWEST_GROUP : 0;
    g_autofree char *label = lut_mark_label(mark);
    mark->x = mark[-1].x + (double)(strlen(label) + 1) * DIGIT_WIDTH;
    for (uint32_t row = 0; row < chip->row_count; row++) {
        for (uint32_t group = 0; group < chip->group_count; group++) {
            if (!spacing->axis->groups[row][group].runs || spacing->starts[row][group + 1] != mark->frame)
                continue;
            const double width = group_width(spacing, row, group);
            const double end = find_mark(spacing->axis, spacing->starts[row][group])->x + MAX(width, narrowest);
            mark->x = MAX(mark->x, end);
        }
    }
}

static void place_phases(const Spacing *spacing, uint32_t row, uint32_t group)
{
    double *edges = spacing->axis->groups[row][group].edges;
    edges[0] = find_mark(spacing->axis, spacing->starts[row][group])->x;
    const double stretch =
        (find_mark(spacing->axis, spacing->starts[row][group + 1])->x - edges[0]) / group_width(spacing, row, group);
    for (uint32_t phase = 0; phase < spacing->waveform->chip->phase_count; phase++)
        edges[phase + 1] = edges[phase] + phase_width(spacing, row, group, phase) * stretch;
}

static bool has_shared_timing(const LutWaveform *waveform)
{
    LutPlace place = LUT_PLACE_START;
    while (lut_place_next(waveform->chip, &place))
        if (place.cell != LUT_CELL_LEVEL &&
            lut_waveform_get_cell(waveform, place.cell, place.row, place.group, place.index) !=
                lut_waveform_get_cell(waveform, place.cell, 0, place.group, place.index))
            return false;
    return true;
}

LutAxis *lut_axis_new(const LutWaveform *waveform, double left)
{
    const LutChip *chip = waveform->chip;
    LutAxis *axis = g_new0(LutAxis, 1);
    Spacing spacing = {.waveform = waveform, .axis = axis};
    axis->marks[axis->mark_count++].x = left;
    double longest = 0;
    for (uint32_t row = 0; row < chip->row_count; row++) {
        const double seconds = survey_row(&spacing, row);
        longest = MAX(longest, seconds);
    }
    spacing.pixels_per_second = longest > 0 ? USUAL_WIDTH / longest : 0;

    qsort(axis->marks, axis->mark_count, sizeof *axis->marks, compare_marks);
    for (uint32_t i = 1; i < axis->mark_count; i++)
        place_mark(&spacing, &axis->marks[i]);
    for (uint32_t row = 0; row < chip->row_count; row++)
        for (uint32_t group = 0; group < chip->group_count; group++)
            if (axis->groups[row][group].runs)
                place_phases(&spacing, row, group);
    axis->shared = has_shared_timing(waveform);
    axis->right = MAX(axis->marks[axis->mark_count - 1].x, left + USUAL_WIDTH);
    return axis;
}
