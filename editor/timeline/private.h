/* What the timeline's own files share. */
#pragma once

#include "timeline/scene.h"
#include "timeline/timeline.h"

/* A press of the primary button, until its release. The part is the scene's hot one. */
typedef struct {
    bool is_held;
    bool in_gesture; /* of the document */
    double x, y;
    int64_t first, last; /* the cell's value at the press, and the last that was asked for */
} EdPress;

struct _EdTimeline {
    GtkWidget parent;
    EdDocument *document;
    GtkAdjustment *adjustment;
    GHashTable *texts;
    guint font_serial;
    EdScene *scene; /* too large for an instance */
    bool needs_reading, needs_arranging, needs_revealing;
    bool is_fitted;
    bool has_pointer;
    EdPress press;
    double wheel; /* the part of a notch that a touchpad has scrolled over a badge */
};

/* Brings the scene up to date. Call it before using the scene. */
void ed_timeline_update(EdTimeline *self);
void ed_timeline_invalidate(EdTimeline *self);
/* Keeps the moment at `x` where it is. */
void ed_timeline_zoom_at(EdTimeline *self, double factor, double x);

void ed_pointer_attach(EdTimeline *self);
/* Finds what is under the pointer, unless a part is held. */
void ed_pointer_hover(EdTimeline *self);
/* Lets go of what is held, and keeps or takes back what the drag has changed. */
void ed_pointer_release(EdTimeline *self, bool keep);
