/* The window's own actions, and the keys for all of its actions. */
#include "common/dialogs.h"
#include "window/application.h"
#include "window/private.h"

static void open_chosen(GtkWidget *window, const char *path)
{
    ed_window_open(ED_WINDOW(window), path);
}

static void choose_project(EdWindow *self)
{
    ed_choose_file_to_open(GTK_WIDGET(self), "Open Project", "*.json", open_chosen);
}

static void save(EdWindow *self)
{
    ed_window_save(self, false);
}

static void save_as(EdWindow *self)
{
    ed_window_save(self, true);
}

static void undo(EdWindow *self)
{
    ed_document_undo(self->document);
}

static void redo(EdWindow *self)
{
    ed_document_redo(self->document);
}

static void close_window(EdWindow *self)
{
    ed_window_replace(self, (EdSuccessor){0});
}

static void show_about(EdWindow *self)
{
    adw_show_about_window(GTK_WINDOW(self), "application-name", g_get_application_name(), "application-icon",
                          ED_APPLICATION_ID, "version", lut_version(), "license-type", GTK_LICENSE_MIT_X11, "comments",
                          "Design, check, export and burn the waveforms of e-paper controllers.", NULL);
}

static const struct {
    const char *name;
    void (*run)(EdWindow *self);
} actions[] = {
    {"new", ed_show_new_dialog}, {"open", choose_project}, {"save", save},
    {"save-as", save_as},        {"undo", undo},           {"redo", redo},
    {"close", close_window},     {"about", show_about},
};

typedef struct {
    const char *action, *keys;
} Binding;

static const Binding accelerators[] = {
    {"win.new", "<Control>n"},
    {"win.open", "<Control>o"},
    {"win.save", "<Control>s"},
    {"win.save-as", "<Control><Shift>s"},
    {"win.import", "<Control>i"},
    {"win.export", "<Control>e"},
    {"win.close", "<Control>w|<Control>q"},
    {"win.show-help-overlay", "<Control>question"},
};

/* An accelerator would take these from a text field. As shortcuts, they get only what the focus leaves. */
static const Binding shortcuts[] = {
    {"win.undo", "<Control>z"},
    {"win.redo", "<Control><Shift>z|<Control>y"},
    {"win.paste", "<Control>v"},
};

static void add_keys(EdWindow *self)
{
    for (size_t i = 0; i < G_N_ELEMENTS(accelerators); i++) {
        g_auto(GStrv) keys = g_strsplit(accelerators[i].keys, "|", -1);
        gtk_application_set_accels_for_action(gtk_window_get_application(GTK_WINDOW(self)), accelerators[i].action,
                                              (const char *const *)keys);
    }
    GtkEventController *controller = gtk_shortcut_controller_new();
    for (size_t i = 0; i < G_N_ELEMENTS(shortcuts); i++)
        gtk_shortcut_controller_add_shortcut(GTK_SHORTCUT_CONTROLLER(controller),
                                             gtk_shortcut_new(gtk_shortcut_trigger_parse_string(shortcuts[i].keys),
                                                              gtk_named_action_new(shortcuts[i].action)));
    gtk_widget_add_controller(GTK_WIDGET(self), controller);
}

void ed_window_add_actions(EdWindow *self)
{
    for (size_t i = 0; i < G_N_ELEMENTS(actions); i++) {
        g_autoptr(GSimpleAction) action = g_simple_action_new(actions[i].name, NULL);
        g_signal_connect_object(action, "activate", G_CALLBACK(actions[i].run), self, G_CONNECT_SWAPPED);
        g_action_map_add_action(G_ACTION_MAP(self), G_ACTION(action));
    }
    g_autoptr(GPropertyAction) pane = g_property_action_new("pane", self->panes, "visible-child-name");
    g_action_map_add_action(G_ACTION_MAP(self), G_ACTION(pane));
    add_keys(self);
}
