#include "common/dialogs.h"
#include "window/parts.h"
#include "window/private.h"

char *ed_window_get_file_name(EdWindow *self)
{
    const char *path = ed_document_get_path(self->document);
    return path != NULL ? g_filename_display_basename(path) : g_strdup("untitled.lut.json");
}

char *ed_window_get_stem(EdWindow *self)
{
    char *name = ed_window_get_file_name(self);
    name[strcspn(name, ".")] = '\0';
    return name;
}

void ed_window_adopt(EdWindow *self, LutProject *project, const char *name G_GNUC_UNUSED)
{
    ed_document_open(self->document, project, NULL, true);
}

void ed_window_open(EdWindow *self, const char *path)
{
    LutProject *project = lut_project_load(path, self->custom_chip, NULL);
    if (project == NULL) {
        ed_import_file(self, path);
        return;
    }
    ed_document_open(self->document, project, path, false);
    ed_window_focus_timeline(self);
}

static void act(GSimpleAction *action, GVariant *parameter G_GNUC_UNUSED, void *data)
{
    EdDocument *document = ED_WINDOW(data)->document;
    const char *name = g_action_get_name(G_ACTION(action));
    if (strcmp(name, "undo") == 0)
        ed_document_undo(document);
    else if (strcmp(name, "redo") == 0)
        ed_document_redo(document);
    else if (ed_document_get_path(document) != NULL)
        ed_document_save(document, ed_document_get_path(document), NULL);
}

void ed_window_add_actions(EdWindow *self)
{
    static const GActionEntry actions[] = {{.name = "undo", .activate = act}, {.name = "redo", .activate = act}, {.name = "save", .activate = act}};
    g_action_map_add_action_entries(G_ACTION_MAP(self), actions, G_N_ELEMENTS(actions), self);
}
