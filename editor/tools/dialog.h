/* The dialog that scale, ladder and convert share: controls above a report that follows them. */
#pragma once

#include "common/workspace.h"
#include "tools/proposal.h"

typedef struct EdToolDialog EdToolDialog;

typedef struct {
    const char *id; /* its widgets are named "ID-dialog", "ID-report" and "ID-apply" */
    const char *title, *action, *description;
    EdProposal *(*proposal)(const EdDocument *document, void *controls, GError **error);
    GDestroyNotify free_controls;
} EdTool;

/* It lives as long as its window, and owns `controls`, which the tool's functions get. */
EdToolDialog *ed_tool_dialog_new(GtkWindow *window, const EdTool *tool, void *controls);
/* Adds a row with a title and a subtitle, which may be NULL; both are plain text. */
void ed_tool_dialog_add_row(EdToolDialog *self, const char *title, const char *subtitle, GtkWidget *control);
/* Adds a widget below the rows. */
void ed_tool_dialog_add(EdToolDialog *self, GtkWidget *widget);
void ed_tool_dialog_present(EdToolDialog *self, GtkWidget *focus);
/* Has the report worked out again, once the controls have settled. */
void ed_tool_dialog_update(EdToolDialog *self);

/* A spin button that updates the report as its text is typed, and writes numbers alike in every locale. */
GtkWidget *ed_tool_number_new(EdToolDialog *self, const char *name, const char *label, double min, double max,
                              double step, double value);
/* What its text says now. The error names the control. */
bool ed_tool_number_read(GtkWidget *number, double *value, GError **error);
GtkWidget *ed_tool_switch_new(EdToolDialog *self, const char *name, bool active);

void ed_scale_dialog_show(GtkWindow *window);
void ed_ladder_dialog_show(GtkWindow *window);
void ed_convert_dialog_show(GtkWindow *window);
