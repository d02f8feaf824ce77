#include "common/workspace.h"

G_DEFINE_FINAL_TYPE(EdWorkspace, ed_workspace, G_TYPE_OBJECT)

EdWorkspace *ed_workspace_attach(GtkWindow *window, EdDocument *document, LutChip *custom_chip)
{
    EdWorkspace *self = g_object_new(ED_TYPE_WORKSPACE, NULL);
    self->document = g_object_ref(document);
    self->custom_chip = custom_chip != NULL ? lut_chip_ref(custom_chip) : NULL;
    g_object_set_data_full(G_OBJECT(window), "workspace", self, g_object_unref);
    return self;
}

EdWorkspace *ed_workspace_of(void *widget)
{
    return g_object_get_data(G_OBJECT(gtk_widget_get_root(widget)), "workspace");
}

void ed_workspace_adopt(EdWorkspace *self, LutProject *project, const char *name)
{
    g_signal_emit_by_name(self, "adopt", project, name);
}

void ed_workspace_hold(EdWorkspace *self, const char *reason)
{
    g_signal_emit_by_name(self, "hold", reason);
}

void ed_workspace_show_pane(EdWorkspace *self, const char *name)
{
    g_signal_emit_by_name(self, "show-pane", name);
}

void ed_workspace_focus_timeline(EdWorkspace *self)
{
    g_signal_emit_by_name(self, "focus-timeline");
}

char *ed_workspace_get_stem(EdWorkspace *self)
{
    char *stem = NULL;
    g_signal_emit_by_name(self, "get-stem", &stem);
    return stem;
}

static void finalize(GObject *object)
{
    g_object_unref(ED_WORKSPACE(object)->document);
    g_clear_pointer(&ED_WORKSPACE(object)->custom_chip, lut_chip_unref);
    G_OBJECT_CLASS(ed_workspace_parent_class)->finalize(object);
}

static void add_signal(const char *name, GType result, guint count, GType first, GType second)
{
    g_signal_new(name, ED_TYPE_WORKSPACE, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, result, count, first, second);
}

static void ed_workspace_class_init(EdWorkspaceClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    add_signal("adopt", G_TYPE_NONE, 2, G_TYPE_POINTER, G_TYPE_STRING);
    add_signal("hold", G_TYPE_NONE, 1, G_TYPE_STRING, G_TYPE_NONE);
    add_signal("show-pane", G_TYPE_NONE, 1, G_TYPE_STRING, G_TYPE_NONE);
    add_signal("focus-timeline", G_TYPE_NONE, 0, G_TYPE_NONE, G_TYPE_NONE);
    add_signal("get-stem", G_TYPE_STRING, 0, G_TYPE_NONE, G_TYPE_NONE);
}

static void ed_workspace_init(G_GNUC_UNUSED EdWorkspace *self)
{
}
