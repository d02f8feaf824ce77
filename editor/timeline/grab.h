/* The parts of a layout that can be grabbed: where each is, and which one is under a point. */
#pragma once

#include "timeline/layout.h"

typedef enum {
    ED_PART_NONE,
    ED_PART_PHASE,
    ED_PART_EDGE,
    ED_PART_PAIR_BADGE,
    ED_PART_GROUP_BADGE,
    ED_PART_HEADER,
    ED_PART_ADD,
    ED_PART_NAME,
    ED_PART_DRIVE,
    ED_PART_AXIS,
} EdPartKind;

typedef struct {
    EdPartKind kind;
    uint32_t row, group, phase;
    uint32_t run; /* of the phase, counted from 0 */
} EdPart;

/* A phase is as high as its plot, and a header as wide as its group. False if the part is not shown. */
bool ed_part_locate(const EdLayout *layout, EdPart part, EdBox *box);
/* The first run of the pair that holds a phase, or unrolled all its runs, in the strip of the pairs. */
EdBox ed_pair_box(const EdLayout *layout, EdPart part);
/* What spans all rows, such as a shared header, is given as part of `selected_row`. */
EdPart ed_part_at(const EdLayout *layout, double x, double y, uint32_t selected_row);
/* The cell that dragging a phase, an edge or a badge changes. */
LutPlace ed_part_place(EdPart part);

/* The allowed level that is nearest to a height. */
uint32_t ed_level_at(const EdLayout *layout, uint32_t row, double y);
/* Where a group that is dropped at `x` ends up. */
uint32_t ed_drop_place(const EdLayout *layout, EdPart header, double x);
/* The frames that an edge gains when it is dragged so far to the right. */
int64_t ed_frames_for_distance(const EdLayout *layout, EdPart edge, double pixels);
/* The runs that a badge gains: one by one at first, and then ever faster. */
int64_t ed_runs_for_distance(double pixels);
