/* The timeline with its tool bar, keyboard and context menu. Private to this folder; see ed_timeline_pane_new(). */
#pragma once

#include "document/edits.h"
#include "timeline/timeline.h"

#define ED_TYPE_TIMELINE_PANE (ed_timeline_pane_get_type())
G_DECLARE_FINAL_TYPE(EdTimelinePane, ed_timeline_pane, ED, TIMELINE_PANE, GtkWidget)

struct _EdTimelinePane {
    GtkWidget parent;
    EdDocument *document;
    EdTimeline *timeline;
    GtkWidget *tool_bar, *scrollbar, *folded, *unrolled, *one_row, *compare;
    GtkWidget *menu;       /* NULL until it is first shown */
    GArray *compare_slots; /* the int32_t slot of each entry of `compare`; -1 for none */
    bool updating;         /* the controls are following the document */
    EdClip *clip;
    char *clip_text; /* what stands for `clip` on the system clipboard */
};

/* Something that a key, a menu item and a button can all do. */
typedef struct {
    const char *action, *label;
    const char *keys; /* accelerators joined by "|"; menus show the first */
    void (*run)(EdTimelinePane *self, int argument);
    int argument;
} EdCommand;

/* The action must be one of the pane's. */
const EdCommand *ed_timeline_command(const char *action);
/* The first of its keys. */
char *ed_command_accelerator(const EdCommand *command);
void ed_timeline_install_actions(GtkWidgetClass *pane_class);
/* The keys work while the drawing has the focus, so that the tool bar keeps its own. */
void ed_timeline_bind_keys(EdTimelinePane *self);

/* `point` is in the timeline's coordinates; NULL opens the menu at the selection. */
void ed_timeline_show_menu(EdTimelinePane *self, const graphene_point_t *point);

/* Grabbing its focus focuses the drawing. */
GtkWidget *ed_timeline_pane_new(EdDocument *document);
