/* The layout, the header bar and the toasts. */
#include "inspector/inspector.h"
#include "module/pane.h"
#include "panes/panes.h"
#include "temperatures/list.h"
#include "temperatures/strip.h"
#include "timeline/pane.h"
#include "tools/actions.h"
#include "transfer/actions.h"
#include "transfer/import_dialog.h"
#include "window/private.h"

G_DEFINE_FINAL_TYPE(EdWindow, ed_window, ADW_TYPE_APPLICATION_WINDOW)

static void leave_unless_held(void *data)
{
    EdWindow *self = data;
    self->leave_source = 0;
    if (self->hold != NULL)
        return;
    ed_window_release_recovery(self);
    gtk_window_destroy(GTK_WINDOW(self));
}

void ed_window_leave(EdWindow *self)
{
    self->must_leave = true;
    /* Not at once: the caller, and whoever called it, may go on using the window. */
    if (self->hold != NULL)
        ed_document_notice(self->document, "%s", self->hold);
    else if (self->leave_source == 0)
        self->leave_source = g_idle_add_once(leave_unless_held, self);
}

void ed_window_hold(EdWindow *self, const char *reason)
{
    g_free(self->hold);
    self->hold = g_strdup(reason);
    if (reason == NULL && self->must_leave)
        ed_window_leave(self);
}

void ed_window_show_pane(EdWindow *self, const char *name)
{
    gtk_stack_set_visible_child_name(self->pages, "editor");
    gtk_stack_set_visible_child_name(self->panes, name);
}

void ed_window_focus_timeline(EdWindow *self)
{
    gtk_widget_grab_focus(self->timeline);
}

static void forget_toast(EdWindow *self, AdwToast *toast)
{
    if (toast == self->toast)
        self->toast = NULL;
}

static void show_notice(EdWindow *self, const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    if (self->toast != NULL) {
        if (strcmp(gtk_label_get_text(GTK_LABEL(adw_toast_get_custom_title(self->toast))), valid) == 0)
            return;
        adw_toast_dismiss(self->toast);
    }
    /* A toast's own title is markup, and is cut off after one line. */
    GtkWidget *label =
        g_object_new(GTK_TYPE_LABEL, "name", "notice", "label", valid, "wrap", TRUE, "wrap-mode", PANGO_WRAP_WORD_CHAR,
                     "max-width-chars", 90, "margin-top", 4, "margin-bottom", 4, NULL);
    self->toast = g_object_new(ADW_TYPE_TOAST, "custom-title", label, NULL);
    g_signal_connect_object(self->toast, "dismissed", G_CALLBACK(forget_toast), self, G_CONNECT_SWAPPED);
    adw_toast_overlay_add_toast(self->toasts, self->toast);
}

void ed_window_show_title(EdWindow *self)
{
    const LutProject *project = ed_document_get_project(self->document);
    if (project == NULL)
        return;
    g_autofree char *name = ed_origin_file_name(&self->origin);
    g_autofree char *marked = g_strconcat(ed_document_is_modified(self->document) ? "• " : "", name, NULL);
    g_autofree char *whole = g_strdup_printf("%s - %s", marked, project->chip->label);
    if (g_strcmp0(whole, gtk_window_get_title(GTK_WINDOW(self))) == 0)
        return;
    gtk_window_set_title(GTK_WINDOW(self), whole);
    adw_window_title_set_title(self->title, marked);
    adw_window_title_set_subtitle(self->title, project->chip->label);
}

static void enable(EdWindow *self, const char *action, bool enabled)
{
    g_simple_action_set_enabled(G_SIMPLE_ACTION(g_action_map_lookup_action(G_ACTION_MAP(self), action)), enabled);
}

static void name_step(GtkWidget *button, const char *verb, const char *step)
{
    g_autofree char *text = step != NULL ? g_strdup_printf("%s: %s", verb, step) : g_strdup(verb);
    if (g_strcmp0(text, gtk_widget_get_tooltip_text(button)) != 0)
        gtk_widget_set_tooltip_text(button, text);
}

static void show_history(EdWindow *self)
{
    const char *undo = ed_document_get_undo_label(self->document);
    const char *redo = ed_document_get_redo_label(self->document);
    name_step(self->undo_button, "Undo", undo);
    name_step(self->redo_button, "Redo", redo);
    enable(self, "undo", undo != NULL);
    enable(self, "redo", redo != NULL);
}

static void show_page(EdWindow *self)
{
    const bool has_project = ed_document_get_project(self->document) != NULL;
    gtk_stack_set_visible_child_name(self->pages, has_project ? "editor" : "welcome");
    gtk_widget_set_visible(self->history_buttons, has_project);
    gtk_widget_set_visible(self->project_buttons, has_project);
    enable(self, "save", has_project);
    enable(self, "save-as", has_project);
}

static void show_findings_count(EdWindow *self)
{
    const GPtrArray *findings = ed_document_get_findings(self->document);
    const guint count = findings != NULL ? findings->len : 0;
    GtkWidget *badge = GTK_WIDGET(self->findings_count);
    g_autofree char *text = g_strdup_printf("%u", count);
    if (strcmp(text, gtk_label_get_text(self->findings_count)) != 0)
        gtk_label_set_text(self->findings_count, text);
    const LutFinding *worst = count > 0 ? g_ptr_array_index(findings, 0) : NULL;
    const char *style = worst != NULL ? lut_severity_names[worst->severity] : "none";
    if (!gtk_widget_has_css_class(badge, style))
        gtk_widget_set_css_classes(badge, (const char *[]){"count", "numeric", style, NULL});
}

static void on_changed(EdWindow *self, guint what)
{
    if ((what & ED_CHANGE_CHIP) != 0)
        show_page(self);
    if ((what & ED_CHANGE_FILE) != 0)
        ed_window_show_title(self);
    if ((what & ED_CHANGE_CONTENT) == 0)
        return;
    show_findings_count(self);
    if (ed_document_is_in_gesture(self->document))
        return;
    show_history(self);
    ed_window_schedule_recovery(self);
}

static gboolean on_drop(GtkDropTarget *target, const GValue *value, double x G_GNUC_UNUSED, double y G_GNUC_UNUSED,
                        EdWindow *self)
{
    /* Text that is dragged out of one of our own fields is not an import. */
    GdkDrop *drop = gtk_drop_target_get_current_drop(target);
    if (drop != NULL && gdk_drop_get_drag(drop) != NULL)
        return FALSE;
    if (G_VALUE_HOLDS_STRING(value)) {
        ed_import_text(GTK_WINDOW(self), g_value_get_string(value) != NULL ? g_value_get_string(value) : "");
        return TRUE;
    }
    const GSList *files = g_value_get_boxed(value);
    const char *path = files != NULL && files->next == NULL ? g_file_peek_path(files->data) : NULL;
    if (path != NULL)
        ed_window_open(self, path);
    else
        ed_document_notice(self->document, "Drop one file at a time, from this computer.");
    return path != NULL;
}

static void accept_drops(EdWindow *self)
{
    GType types[] = {GDK_TYPE_FILE_LIST, G_TYPE_STRING};
    GtkDropTarget *target = gtk_drop_target_new(G_TYPE_INVALID, GDK_ACTION_COPY);
    gtk_drop_target_set_gtypes(target, types, G_N_ELEMENTS(types));
    g_signal_connect(target, "drop", G_CALLBACK(on_drop), self);
    gtk_widget_add_controller(GTK_WIDGET(self), GTK_EVENT_CONTROLLER(target));
}

static void place(EdWindow *self, const char *name, GtkWidget *part)
{
    adw_bin_set_child(ADW_BIN(gtk_widget_get_template_child(GTK_WIDGET(self), ED_TYPE_WINDOW, name)), part);
}

static void add_parts(EdWindow *self)
{
    self->timeline = ed_timeline_pane_new(self->document);
    place(self, "timeline", self->timeline);
    place(self, "list", ed_waveform_list_new(self->document));
    place(self, "strip", ed_temperature_strip_new(self->document));
    place(self, "inspector", ed_inspector_new(self->document));
    place(self, "preview", ed_preview_pane_new(self->document));
    place(self, "findings", ed_findings_pane_new(self->document));
    place(self, "bytes", ed_bytes_pane_new(self->document));
    place(self, "module", ed_module_pane_new(GTK_WINDOW(self)));
    place(self, "welcome", ed_welcome_page_new(self));
}

static void divide(EdWindow *self, const char *name, int position)
{
    gtk_paned_set_position(GTK_PANED(gtk_widget_get_template_child(GTK_WIDGET(self), ED_TYPE_WINDOW, name)), position);
}

static bool is_roomy(int width, int height)
{
    return width >= 1600 && height >= 900;
}

/* A window that was opened large and is made small gives the side panes' extra room back to the timeline. */
static void on_resized(EdWindow *self)
{
    int width = 0, height = 0;
    gtk_window_get_default_size(GTK_WINDOW(self), &width, &height);
    if (is_roomy(width, height))
        return;
    for (const char *const *name = LUT_KEYS("whole", "middle", "centre", "right"); *name != NULL; name++)
        divide(self, *name, -1);
    g_signal_handlers_disconnect_by_func(self, G_CALLBACK(on_resized), NULL);
}

/* The window fills a screen of up to 1920x1080. On a small one, all but the timeline keep their least size. */
static void choose_size(EdWindow *self)
{
    GListModel *monitors = gdk_display_get_monitors(gtk_widget_get_display(GTK_WIDGET(self)));
    g_autoptr(GdkMonitor) monitor = g_list_model_get_item(monitors, 0);
    GdkRectangle screen = {.width = 1280, .height = 720};
    if (monitor != NULL)
        gdk_monitor_get_geometry(monitor, &screen);
    const int width = MIN(screen.width, 1920), height = MIN(screen.height, 1080);
    gtk_window_set_default_size(GTK_WINDOW(self), width, height);
    if (!is_roomy(width, height))
        return;
    g_signal_connect(self, "notify::default-width", G_CALLBACK(on_resized), NULL);
    g_signal_connect(self, "notify::default-height", G_CALLBACK(on_resized), NULL);
    divide(self, "whole", width * 12 / 100);
    divide(self, "middle", width * 69 / 100);
    divide(self, "centre", height * 72 / 100);
    divide(self, "right", height * 72 / 100);
}

EdWindow *ed_window_new(GtkApplication *application, LutChip *custom_chip)
{
    EdWindow *self = g_object_new(ED_TYPE_WINDOW, "application", application, NULL);
    EdWorkspace *workspace = ed_workspace_attach(GTK_WINDOW(self), self->document, custom_chip);
    g_signal_connect_swapped(workspace, "adopt", G_CALLBACK(ed_window_adopt), self);
    g_signal_connect_swapped(workspace, "hold", G_CALLBACK(ed_window_hold), self);
    g_signal_connect_swapped(workspace, "show-pane", G_CALLBACK(ed_window_show_pane), self);
    g_signal_connect_swapped(workspace, "focus-timeline", G_CALLBACK(ed_window_focus_timeline), self);
    g_signal_connect_swapped(workspace, "get-stem", G_CALLBACK(ed_window_get_stem), self);
    g_signal_connect_object(self->document, "changed", G_CALLBACK(on_changed), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(self->document, "notice", G_CALLBACK(show_notice), self, G_CONNECT_SWAPPED);
    add_parts(self);
    ed_window_add_actions(self);
    ed_tools_add_actions(GTK_WINDOW(self));
    ed_transfer_add_actions(GTK_WINDOW(self));
    accept_drops(self);
    show_page(self);
    show_history(self);
    choose_size(self);
    return self;
}

static gboolean ed_window_close_request(GtkWindow *window)
{
    ed_window_replace(ED_WINDOW(window), (EdSuccessor){0});
    return TRUE;
}

static void ed_window_dispose(GObject *object)
{
    EdWindow *self = ED_WINDOW(object);
    g_signal_handlers_disconnect_by_data(self->document, self);
    g_clear_handle_id(&self->leave_source, g_source_remove);
    self->must_leave = false;
    ed_window_release_recovery(self);
    ed_window_drop_successor(self);
    G_OBJECT_CLASS(ed_window_parent_class)->dispose(object);
}

static void ed_window_finalize(GObject *object)
{
    EdWindow *self = ED_WINDOW(object);
    g_object_unref(self->document);
    g_free(self->hold);
    ed_origin_clear(&self->origin);
    G_OBJECT_CLASS(ed_window_parent_class)->finalize(object);
}

static void ed_window_class_init(EdWindowClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
    GTK_WINDOW_CLASS(class)->close_request = ed_window_close_request;
    G_OBJECT_CLASS(class)->dispose = ed_window_dispose;
    G_OBJECT_CLASS(class)->finalize = ed_window_finalize;
    gtk_widget_class_set_template_from_resource(widget, "/org/epdlut/Editor/window.ui");
    gtk_widget_class_bind_template_child(widget, EdWindow, title);
    gtk_widget_class_bind_template_child(widget, EdWindow, toasts);
    gtk_widget_class_bind_template_child(widget, EdWindow, pages);
    gtk_widget_class_bind_template_child(widget, EdWindow, panes);
    gtk_widget_class_bind_template_child(widget, EdWindow, undo_button);
    gtk_widget_class_bind_template_child(widget, EdWindow, redo_button);
    gtk_widget_class_bind_template_child(widget, EdWindow, history_buttons);
    gtk_widget_class_bind_template_child(widget, EdWindow, project_buttons);
    gtk_widget_class_bind_template_child(widget, EdWindow, findings_count);
    static const char *const by_name[] = {"list",   "strip",   "timeline", "inspector", "preview", "findings", "bytes",
                                          "module", "welcome", "whole",    "middle",    "centre",  "right"};
    for (size_t i = 0; i < G_N_ELEMENTS(by_name); i++)
        gtk_widget_class_bind_template_child_full(widget, by_name[i], false, 0);
}

static void ed_window_init(EdWindow *self)
{
    self->document = ed_document_new();
    gtk_widget_init_template(GTK_WIDGET(self));
}
