/* Where everything in the timeline lies, in the widget's pixels. It knows no toolkit.
 *
 * Read a waveform, set the view, and arrange; after that the positions hold until one of the three changes. */
#pragma once

#include "timeline/track.h"

enum {
    ED_AXIS_HEIGHT = 24,
    ED_SKIPPED_WIDTH = 8,
    ED_NARROWEST_PHASE = 12
};

typedef struct {
    double left, top, right, bottom;
} EdBox;

typedef struct {
    double top, bottom;
} EdStrip;

typedef struct {
    double left, right;
    double starts[LUT_MAX_PHASES], ends[LUT_MAX_PHASES]; /* of each phase's first run */
} EdGroupPlace;

typedef struct {
    EdTrack track;
    uint32_t used, shown;       /* groups */
    double heights[LUT_LEVELS]; /* from -1 to 1, by volts, but never two alike */
    EdStrip whole, plot;
    EdStrip header, pairs;               /* the same for all lanes where the rows share their timing */
    EdGroupPlace groups[LUT_MAX_GROUPS]; /* from the start of the waveform; ed_layout_x() gives the widget's pixels */
    double length;
} EdLane;

typedef struct {
    /* The view. */
    double width, height, scroll;
    double scale; /* pixels for a second */
    bool unrolled;
    double least_seconds; /* that the unrolled view has room for */

    const LutChip *chip; /* NULL without a waveform */
    bool per_row;
    EdLane lanes[LUT_MAX_ROWS];
    double left, right; /* of the part that scrolls */
    double length;      /* of all that there is to scroll through */
    EdStrip frames;     /* the ruler of frame counts; empty where each row has its own */
    EdStrip axis;
} EdLayout;

/* The waveform may be NULL. Each lane then shows the groups that it uses. */
void ed_layout_read(EdLayout *layout, const LutWaveform *waveform);
/* Shows a row's groups up to this one as well. */
void ed_layout_show_group(EdLayout *layout, uint32_t row, uint32_t group);
void ed_layout_arrange(EdLayout *layout);
/* The scale at which the waveform fills the view, or comes as near to that as the least widths allow. Arrange after it.
 */
double ed_layout_fitting_scale(EdLayout *layout);
double ed_layout_largest_scale(const EdLayout *layout);

double ed_layout_x(const EdLayout *layout, double position);
double ed_layout_level_y(const EdLayout *layout, uint32_t row, uint32_t level);
/* The height of a value from -1 to 1. */
double ed_layout_y(const EdLayout *layout, uint32_t row, double height);
/* Folded, a moment in a later run lies on the first, and a place stands for its first run. */
double ed_layout_x_at_time(const EdLayout *layout, uint32_t row, double seconds);
double ed_layout_time_at_x(const EdLayout *layout, uint32_t row, double x);
/* The width of a badge with this count. */
double ed_layout_badge_width(uint32_t runs);

/* The EdSpans of a lane that are in view, from left to right; folded, the skipped phases too. Their number is bounded.
 */
GArray *ed_layout_spans(const EdLayout *layout, uint32_t row);
/* The same for the row of another waveform, placed at the moments that the lane shows. */
GArray *ed_layout_ghost_spans(const EdLayout *layout, uint32_t row, const EdTrack *ghost);
