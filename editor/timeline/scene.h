/* All that the timeline's picture is made from, and the functions that draw it. */
#pragma once

#include "document/document.h"
#include "timeline/grab.h"
#include "timeline/paint.h"

typedef struct {
    EdLayout layout;
    const LutWaveform *waveform; /* NULL if there is none */
    LutTiming timing;
    double tolerance;  /* of the balance */
    double peak_drive; /* the most net drive that any row has at any moment */
    bool has_overlay;
    EdTrack overlay[LUT_MAX_ROWS];
    EdSelection selection;
    double cursor;
    bool has_focus;

    EdPart hot; /* under the pointer, or held by it */
    double pointer_x, pointer_y;
    bool is_dragging;
    uint32_t drop; /* where a dragged group would go */
} EdScene;

/* Takes in the document's waveform and overlay. */
void ed_scene_read(EdScene *scene, const EdDocument *document);
/* Source minus VCOM, from the start to a moment; on the VCOM row, its own. */
double ed_scene_drive_at(const EdScene *scene, uint32_t row, double seconds);
bool ed_scene_is_unbalanced(const EdScene *scene, uint32_t row);
/* The first run of the selected phase; false if it is not shown. */
bool ed_scene_locate_selection(const EdScene *scene, EdBox *box);

/* "+15 V", or the name of a level that drives no known voltage. */
char *ed_format_level(const EdScene *scene, uint32_t row, uint32_t level);
/* "≈+0.42 V·s" */
char *ed_format_drive(const EdScene *scene, double volt_seconds);
/* What the hot part is, as a heading and its details. False if there is nothing to say. */
bool ed_describe_hot_part(const EdScene *scene, GString *heading, GString *details);

void ed_draw_scene(const EdPainter *painter, const EdScene *scene);
/* Its parts. Each draws only between the layout's left and right. */
void ed_draw_bands(const EdPainter *painter, const EdScene *scene, uint32_t row);
void ed_draw_headers(const EdPainter *painter, const EdScene *scene, uint32_t row);
void ed_draw_lane(const EdPainter *painter, const EdScene *scene, uint32_t row);
void ed_draw_axis(const EdPainter *painter, const EdScene *scene);
