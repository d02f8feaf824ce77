/* The drawing of the selected waveform, a lane for each row, which is edited with the mouse. It takes the focus; the
 * keyboard, the menu and the scrollbar are its owner's.
 *
 * Signals:
 *   "menu" (double x, double y): a secondary click at this point of the widget has selected what is under it.
 *   "view-changed" (): it has been zoomed, fitted, folded or unrolled. */
#pragma once

#include "document/document.h"

#include <gtk/gtk.h>

#define ED_TYPE_TIMELINE (ed_timeline_get_type())
G_DECLARE_FINAL_TYPE(EdTimeline, ed_timeline, ED, TIMELINE, GtkWidget)

GtkWidget *ed_timeline_new(EdDocument *document);
/* In pixels, for a horizontal scrollbar. The timeline owns it. */
GtkAdjustment *ed_timeline_get_adjustment(EdTimeline *self);

/* A factor above 1 zooms in, about the selection if that is in view. Zooming out stops at the fitted view. */
void ed_timeline_zoom(EdTimeline *self, double factor);
/* Shows the whole waveform, and keeps doing so through edits and resizes until the next zoom. It starts so. */
void ed_timeline_fit(EdTimeline *self);
bool ed_timeline_is_fitted(EdTimeline *self);
/* Folded, as it starts, each group is drawn once; unrolled, every run is drawn at its true time. */
void ed_timeline_set_unrolled(EdTimeline *self, bool unrolled);
bool ed_timeline_is_unrolled(EdTimeline *self);
/* Scrolls the selection into view. The timeline does so itself when something else moves the selection. */
void ed_timeline_reveal_selection(EdTimeline *self);

/* The groups that a row shows: those in use, and those up to the selected one. */
uint32_t ed_timeline_count_groups(EdTimeline *self, uint32_t row);

typedef enum {
    ED_TIMELINE_PHASE,        /* its body, at the height of its level */
    ED_TIMELINE_EDGE,         /* a phase's end */
    ED_TIMELINE_PAIR_BADGE,   /* of the pair that holds the phase */
    ED_TIMELINE_GROUP_BADGE,  /* the phase is ignored from here on */
    ED_TIMELINE_GROUP_HEADER, /* a part that is clear of the badge */
    ED_TIMELINE_ADD,          /* the group is ignored too */
    ED_TIMELINE_LEVEL,        /* a strip across the lane, at the height of the level code given as `phase` */
} EdTimelinePart;

/* Where a part is, in the widget's coordinates; the centre of `bounds` is the place to grab it. It may be scrolled out
 * of view. False if the chip or the view has no such part. */
bool ed_timeline_locate(EdTimeline *self, EdTimelinePart part, uint32_t row, uint32_t group, uint32_t phase,
                        graphene_rect_t *bounds);
