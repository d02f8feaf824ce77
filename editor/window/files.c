/* Opening, saving and closing, with the questions that keep work from being lost. */
#include "base/file.h"
#include "common/dialogs.h"
#include "project/format.h"
#include "transfer/import_dialog.h"
#include "transfer/offer.h"
#include "window/private.h"

#define EXTENSION ".lut.json"

char *ed_origin_file_name(const EdOrigin *origin)
{
    if (origin->path != NULL)
        return g_filename_display_basename(origin->path);
    return g_strconcat(origin->stem != NULL ? origin->stem : "untitled", EXTENSION, NULL);
}

static char *stem_of(const char *name)
{
    char *stem = g_strdelimit(g_utf8_make_valid(name, -1), "/", '-');
    if (g_str_has_suffix(stem, ".json"))
        *strrchr(stem, '.') = '\0';
    if (g_str_has_suffix(stem, ".lut"))
        *strrchr(stem, '.') = '\0';
    return stem;
}

char *ed_window_get_stem(EdWindow *self)
{
    g_autofree char *name = ed_origin_file_name(&self->origin);
    return stem_of(name);
}

static void set_origin(EdWindow *self, const EdOrigin *origin)
{
    const EdOrigin copy = ed_origin_copy(origin);
    ed_window_discard_recovery(self);
    ed_origin_clear(&self->origin);
    self->origin = copy;
    if (copy.path != NULL)
        ed_remember_folder_of(copy.path);
}

static void free_successor(EdSuccessor *successor)
{
    lut_project_free(successor->project);
    ed_origin_clear(&successor->origin);
    g_clear_pointer(&successor->recovery, ed_recovery_free);
    g_free(successor);
}
G_DEFINE_AUTOPTR_CLEANUP_FUNC(EdSuccessor, free_successor)

void ed_window_drop_successor(EdWindow *self)
{
    g_clear_pointer(&self->successor, free_successor);
}

static bool refuses_to_close(EdWindow *self)
{
    if (self->hold != NULL)
        ed_document_notice(self->document, "%s", self->hold);
    return self->hold != NULL;
}

/* The open project has been saved or given up. */
static void proceed(EdWindow *self)
{
    g_autoptr(EdSuccessor) next = g_steal_pointer(&self->successor);
    if (next == NULL || (next->project == NULL && refuses_to_close(self)))
        return;
    if (next->project == NULL) {
        ed_window_discard_recovery(self);
        ed_window_leave(self);
        return;
    }
    set_origin(self, &next->origin);
    self->recovery = g_steal_pointer(&next->recovery);
    ed_document_open(self->document, g_steal_pointer(&next->project), next->origin.path, next->modified);
    gtk_window_present(GTK_WINDOW(self));
    ed_window_focus_timeline(self);
}

static void write_file(GtkWidget *widget, const char *path)
{
    EdWindow *self = ED_WINDOW(widget);
    g_autoptr(GError) error = NULL;
    if (!ed_document_save(self->document, path, &error)) {
        ed_window_drop_successor(self);
        ed_show_message(widget, "Cannot Save the Project", error->message);
        return;
    }
    char *text = lut_project_print(ed_document_get_project(self->document));
    g_autoptr(GBytes) content = g_bytes_new_take(text, strlen(text));
    EdOrigin origin = {.path = g_strdup(path), .digest = ed_origin_digest(content)};
    set_origin(self, &origin);
    ed_origin_clear(&origin);
    ed_window_show_title(self);

    /* The file that waits to be opened was read before this save, which may have replaced it. */
    const EdSuccessor *next = self->successor;
    if (next != NULL && !next->modified && ed_origin_has_changed(&next->origin)) {
        g_autofree char *next_path = g_strdup(next->origin.path);
        ed_window_drop_successor(self);
        ed_window_open(self, next_path);
        return;
    }
    proceed(self);
}

/* Open would not list a project without an extension. The chooser has asked only about replacing the name as it was
 * typed, so that name stands if either file exists. */
static void write_chosen(GtkWidget *widget, const char *path)
{
    g_autofree char *name = g_path_get_basename(path), *extended = g_strconcat(path, EXTENSION, NULL);
    const bool extends = strchr(name, '.') == NULL && !g_file_test(path, G_FILE_TEST_EXISTS) &&
                         !g_file_test(extended, G_FILE_TEST_EXISTS);
    write_file(widget, extends ? extended : path);
}

static void choose_name(EdWindow *self)
{
    g_autofree char *name = ed_origin_file_name(&self->origin);
    ed_choose_file_to_save(GTK_WIDGET(self), "Save Project", name, write_chosen);
}

static void on_overwrite_answer(EdWindow *self, const char *answer)
{
    if (strcmp(answer, "overwrite") == 0)
        write_file(GTK_WIDGET(self), self->origin.path);
    else if (strcmp(answer, "save-as") == 0)
        choose_name(self);
    else
        ed_window_drop_successor(self);
}

static void save(EdWindow *self)
{
    if (self->origin.path == NULL) {
        choose_name(self);
        return;
    }
    if (!ed_origin_has_changed(&self->origin)) {
        write_file(GTK_WIDGET(self), self->origin.path);
        return;
    }
    static const EdAnswer answers[] = {{"cancel", "_Cancel", ADW_RESPONSE_DEFAULT},
                                       {"overwrite", "_Overwrite", ADW_RESPONSE_DESTRUCTIVE},
                                       {"save-as", "Save _As…", ADW_RESPONSE_SUGGESTED},
                                       {0}};
    g_autofree char *name = ed_origin_file_name(&self->origin);
    g_autofree char *body = g_strdup_printf(
        "Another program has changed “%s” since it was opened. Saving over it loses those changes.", name);
    GtkWidget *dialog = ed_ask(GTK_WIDGET(self), "File Changed on Disk", body, answers);
    g_signal_connect_object(dialog, "response", G_CALLBACK(on_overwrite_answer), self, G_CONNECT_SWAPPED);
}

/* A value that is still being typed counts as entered once its field loses the focus. */
static void finish_typing(EdWindow *self)
{
    GtkWidget *focus = gtk_window_get_focus(GTK_WINDOW(self));
    if (focus == NULL || !GTK_IS_TEXT(focus))
        return;
    g_autoptr(GtkWidget) text = g_object_ref(focus);
    gtk_window_set_focus(GTK_WINDOW(self), NULL);
    if (gtk_widget_get_mapped(text))
        gtk_text_grab_focus_without_selecting(GTK_TEXT(text));
}

void ed_window_save(EdWindow *self, bool under_new_name)
{
    /* One is left over if the file chooser was cancelled. */
    ed_window_drop_successor(self);
    finish_typing(self);
    if (under_new_name)
        choose_name(self);
    else
        save(self);
}

static void on_unsaved_answer(EdWindow *self, const char *answer)
{
    if (strcmp(answer, "save") == 0)
        save(self);
    else if (strcmp(answer, "discard") == 0)
        proceed(self);
    else
        ed_window_drop_successor(self);
}

void ed_window_replace(EdWindow *self, EdSuccessor successor)
{
    if (successor.project == NULL && refuses_to_close(self))
        return;
    ed_window_drop_successor(self);
    self->successor = g_memdup2(&successor, sizeof successor);
    finish_typing(self);
    if (!ed_document_is_modified(self->document)) {
        proceed(self);
        return;
    }
    static const EdAnswer answers[] = {{"cancel", "_Cancel", ADW_RESPONSE_DEFAULT},
                                       {"discard", "_Discard", ADW_RESPONSE_DESTRUCTIVE},
                                       {"save", "_Save", ADW_RESPONSE_SUGGESTED},
                                       {0}};
    g_autofree char *name = ed_origin_file_name(&self->origin);
    g_autofree char *body = g_strdup_printf("“%s” has changes that are lost unless you save them.", name);
    GtkWidget *dialog = ed_ask(GTK_WIDGET(self), "Save Changes?", body, answers);
    g_signal_connect_object(dialog, "response", G_CALLBACK(on_unsaved_answer), self, G_CONNECT_SWAPPED);
}

void ed_window_adopt(EdWindow *self, LutProject *project, const char *name)
{
    char *stem = name != NULL && name[0] != '\0' ? stem_of(name) : NULL;
    ed_window_replace(self, (EdSuccessor){.project = project, .origin.stem = stem, .modified = true});
}

/* A damaged project should get the reader's message, which names the place, rather than the importer's. */
static bool is_meant_as_project(const char *path, GBytes *content)
{
    return g_str_has_suffix(path, EXTENSION) || ed_offer_is_project(content);
}

void ed_window_open(EdWindow *self, const char *path)
{
    g_autofree char *folder = g_get_current_dir();
    g_autofree char *absolute = g_path_is_absolute(path) ? g_strdup(path) : g_build_filename(folder, path, NULL);
    g_autoptr(GError) error = NULL;
    g_autoptr(GBytes) content = lut_file_read(absolute, &error);
    LutProject *project =
        content != NULL ? lut_project_parse(content, absolute, ed_workspace_of(self)->custom_chip, &error) : NULL;
    if (project != NULL) {
        const EdOrigin origin = {.path = g_steal_pointer(&absolute), .digest = ed_origin_digest(content)};
        ed_window_replace(self, (EdSuccessor){.project = project, .origin = origin});
    } else if (content == NULL || is_meant_as_project(path, content)) {
        ed_show_message(GTK_WIDGET(self), "Cannot Open the File", error->message);
    } else {
        ed_import_file(GTK_WINDOW(self), absolute);
    }
}
