#include "tools/dialog.h"

#include "base/text.h"
#include "common/dialogs.h"

enum {
    SETTLE_MILLISECONDS = 60
};

struct EdToolDialog {
    const EdTool *tool;
    void *controls;
    EdDocument *document;
    GtkWindow *window;
    GtkWidget *settings, *rows, *icon, *verdict, *report, *apply;
    guint timeout;
    bool is_open;
};

static void stop(EdToolDialog *self)
{
    self->is_open = false;
    g_clear_handle_id(&self->timeout, g_source_remove);
}

static void free_dialog(void *data)
{
    EdToolDialog *self = data;
    stop(self);
    self->tool->free_controls(self->controls);
    g_object_unref(self->document);
    g_free(self);
}

static void show_verdict(EdToolDialog *self, const char *style, const char *icon, const char *text)
{
    gtk_widget_set_css_classes(self->icon, (const char *[]){style, NULL});
    gtk_image_set_from_icon_name(GTK_IMAGE(self->icon), icon);
    gtk_label_set_text(GTK_LABEL(self->verdict), text);
}

/* Shows the proposal's report, or the refusal and returns NULL. */
static EdProposal *make_proposal(EdToolDialog *self)
{
    g_clear_handle_id(&self->timeout, g_source_remove);
    g_autoptr(GError) error = NULL;
    EdProposal *proposal = self->tool->proposal(self->document, self->controls, &error);
    if (proposal == NULL)
        show_verdict(self, "error", "dialog-error-symbolic", "This cannot be done");
    else if (proposal->has_warning)
        show_verdict(self, "warning", "dialog-warning-symbolic", "What will change, and what is lost");
    else
        show_verdict(self, "success", "object-select-symbolic", "What will change");
    g_autofree char *text =
        g_strchomp(g_utf8_make_valid(proposal != NULL ? proposal->report->str : error->message, -1));
    gtk_label_set_text(GTK_LABEL(self->report), text);
    gtk_widget_set_sensitive(self->apply, proposal != NULL);
    return proposal;
}

static gboolean show_proposal(void *data)
{
    EdToolDialog *self = data;
    self->timeout = 0;
    ed_proposal_free(make_proposal(self));
    return G_SOURCE_REMOVE;
}

void ed_tool_dialog_update(EdToolDialog *self)
{
    if (!self->is_open)
        return;
    g_clear_handle_id(&self->timeout, g_source_remove);
    self->timeout = g_timeout_add(SETTLE_MILLISECONDS, show_proposal, self);
}

static void apply(EdToolDialog *self)
{
    g_autoptr(EdProposal) proposal = self->is_open ? make_proposal(self) : NULL;
    if (proposal == NULL)
        return;
    ed_proposal_apply(proposal, self->document);
    gtk_window_close(self->window);
}

static void name_part(const EdToolDialog *self, GtkWidget *widget, const char *part)
{
    g_autofree char *name = g_strdup_printf("%s-%s", self->tool->id, part);
    gtk_widget_set_name(widget, name);
}

static GtkWidget *new_report(EdToolDialog *self)
{
    GtkWidget *heading = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 6);
    self->icon = gtk_image_new();
    self->verdict = gtk_label_new(NULL);
    gtk_widget_add_css_class(self->verdict, "heading");
    gtk_box_append(GTK_BOX(heading), self->icon);
    gtk_box_append(GTK_BOX(heading), self->verdict);
    self->report = g_object_new(GTK_TYPE_LABEL, "wrap", TRUE, "wrap-mode", PANGO_WRAP_WORD_CHAR, "xalign", 0.0,
                                "yalign", 0.0, "selectable", TRUE, "margin-start", 12, "margin-end", 12, "margin-top",
                                9, "margin-bottom", 9, NULL);
    gtk_widget_add_css_class(self->report, "numeric");
    name_part(self, self->report, "report");
    GtkWidget *scroller = g_object_new(GTK_TYPE_SCROLLED_WINDOW, "hscrollbar-policy", GTK_POLICY_NEVER, "vexpand", TRUE,
                                       "min-content-height", 130, "child", self->report, NULL);
    gtk_widget_add_css_class(scroller, "card");
    GtkWidget *box = gtk_box_new(GTK_ORIENTATION_VERTICAL, 6);
    gtk_box_append(GTK_BOX(box), heading);
    gtk_box_append(GTK_BOX(box), scroller);
    return box;
}

EdToolDialog *ed_tool_dialog_new(GtkWindow *window, const EdTool *tool, void *controls)
{
    EdToolDialog *self = g_new(EdToolDialog, 1);
    *self =
        (EdToolDialog){.tool = tool, .controls = controls, .document = g_object_ref(ed_workspace_of(window)->document)};
    GtkWidget *description =
        g_object_new(GTK_TYPE_LABEL, "label", tool->description, "wrap", TRUE, "xalign", 0.0, NULL);
    gtk_widget_add_css_class(description, "dim-label");
    self->rows = g_object_new(GTK_TYPE_LIST_BOX, "selection-mode", GTK_SELECTION_NONE, NULL);
    gtk_widget_add_css_class(self->rows, "boxed-list");
    self->settings = gtk_box_new(GTK_ORIENTATION_VERTICAL, 12);
    gtk_box_append(GTK_BOX(self->settings), description);
    gtk_box_append(GTK_BOX(self->settings), self->rows);
    GtkWidget *content =
        g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 14, "margin-start", 18,
                     "margin-end", 18, "margin-top", 12, "margin-bottom", 18, NULL);
    gtk_box_append(GTK_BOX(content), self->settings);
    gtk_box_append(GTK_BOX(content), new_report(self));

    self->window = ed_dialog_new(GTK_WIDGET(window), tool->title, content, tool->action, &self->apply);
    gtk_window_set_default_size(self->window, 720, 500);
    name_part(self, GTK_WIDGET(self->window), "dialog");
    name_part(self, self->apply, "apply");
    g_signal_connect_swapped(self->apply, "clicked", G_CALLBACK(apply), self);
    g_signal_connect_swapped(self->window, "unrealize", G_CALLBACK(stop), self);
    g_object_set_data_full(G_OBJECT(self->window), "tool-dialog", self, free_dialog);
    return self;
}

void ed_tool_dialog_add_row(EdToolDialog *self, const char *title, const char *subtitle, GtkWidget *control)
{
    GtkWidget *row = g_object_new(ADW_TYPE_ACTION_ROW, "title-lines", 1, "subtitle-lines", 1, NULL);
    g_autofree char *title_markup = g_markup_escape_text(title, -1);
    g_autofree char *subtitle_markup = g_markup_escape_text(subtitle != NULL ? subtitle : "", -1);
    g_object_set(row, "title", title_markup, "subtitle", subtitle_markup, NULL);
    gtk_widget_set_valign(control, GTK_ALIGN_CENTER);
    gtk_widget_set_tooltip_text(control, title);
    gtk_accessible_update_property(GTK_ACCESSIBLE(control), GTK_ACCESSIBLE_PROPERTY_LABEL, title, -1);
    adw_action_row_add_suffix(ADW_ACTION_ROW(row), control);
    if (GTK_IS_SWITCH(control))
        adw_action_row_set_activatable_widget(ADW_ACTION_ROW(row), control);
    gtk_list_box_append(GTK_LIST_BOX(self->rows), row);
}

void ed_tool_dialog_add(EdToolDialog *self, GtkWidget *widget)
{
    gtk_box_append(GTK_BOX(self->settings), widget);
}

void ed_tool_dialog_present(EdToolDialog *self, GtkWidget *focus)
{
    self->is_open = true;
    ed_proposal_free(make_proposal(self));
    gtk_widget_grab_focus(focus);
    gtk_window_present(self->window);
}

static gboolean write_number(GtkSpinButton *number)
{
    const LutNumber written = lut_number(gtk_spin_button_get_value(number));
    if (strcmp(written.text, gtk_editable_get_text(GTK_EDITABLE(number))) != 0)
        gtk_editable_set_text(GTK_EDITABLE(number), written.text);
    return TRUE;
}

static gboolean apply_on_enter(EdToolDialog *self, guint key)
{
    if (key != GDK_KEY_Return && key != GDK_KEY_KP_Enter)
        return FALSE;
    apply(self);
    return TRUE;
}

GtkWidget *ed_tool_number_new(EdToolDialog *self, const char *name, const char *label, double min, double max,
                              double step, double value)
{
    GtkWidget *number = gtk_spin_button_new_with_range(min, max, step);
    g_signal_connect(number, "output", G_CALLBACK(write_number), NULL);
    g_object_set(number, "name", name, "tooltip-text", label, "numeric", FALSE, "update-policy", GTK_UPDATE_IF_VALID,
                 "width-chars", 5, "max-width-chars", 5, "value", value, NULL);
    gtk_accessible_update_property(GTK_ACCESSIBLE(number), GTK_ACCESSIBLE_PROPERTY_LABEL, label, -1);
    write_number(GTK_SPIN_BUTTON(number));
    g_signal_connect_swapped(number, "changed", G_CALLBACK(ed_tool_dialog_update), self);
    /* Enter is taken ahead of the spin button, which would put the old value in place of a bad one. */
    GtkEventController *keys = gtk_event_controller_key_new();
    gtk_event_controller_set_propagation_phase(keys, GTK_PHASE_CAPTURE);
    g_signal_connect_swapped(keys, "key-pressed", G_CALLBACK(apply_on_enter), self);
    gtk_widget_add_controller(number, keys);
    return number;
}

bool ed_tool_number_read(GtkWidget *number, double *value, GError **error)
{
    g_autofree char *text = g_strstrip(g_strdup(gtk_editable_get_text(GTK_EDITABLE(number))));
    return lut_number_parse(text, value) ||
           lut_fail(error, LUT_ERROR_INVALID, "%s: \"%s\" is not a number such as 2 or 0.5",
                    gtk_widget_get_tooltip_text(number), text);
}

GtkWidget *ed_tool_switch_new(EdToolDialog *self, const char *name, bool active)
{
    GtkWidget *control = g_object_new(GTK_TYPE_SWITCH, "name", name, "active", active, NULL);
    g_signal_connect_swapped(control, "notify::active", G_CALLBACK(ed_tool_dialog_update), self);
    return control;
}
