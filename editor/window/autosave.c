/* Keeps the recovery copy in step with the document, and offers what an earlier run left. */
#include "common/dialogs.h"
#include "window/private.h"

enum {
    DELAY_MS = 500
};

static void update_copy(void *data)
{
    EdWindow *self = data;
    self->recovery_source = 0;
    if (!ed_document_is_modified(self->document)) {
        ed_window_discard_recovery(self);
        return;
    }
    g_autoptr(GError) error = NULL;
    if (self->recovery == NULL)
        self->recovery = ed_recovery_new(&self->origin, &error);
    const bool written =
        self->recovery != NULL && ed_recovery_write(self->recovery, ed_document_get_project(self->document), &error);
    if (!written && !self->recovery_failed)
        ed_document_notice(self->document, "Unsaved changes would not survive a crash. %s", error->message);
    self->recovery_failed = !written;
}

void ed_window_schedule_recovery(EdWindow *self)
{
    /* A timer that runs is left to run, so that steady editing cannot put the copy off. */
    if (self->recovery_source == 0)
        self->recovery_source = g_timeout_add_once(DELAY_MS, update_copy, self);
}

void ed_window_release_recovery(EdWindow *self)
{
    if (self->recovery_source != 0) {
        g_source_remove(self->recovery_source);
        update_copy(self);
    }
    g_clear_pointer(&self->recovery, ed_recovery_free);
}

void ed_window_discard_recovery(EdWindow *self)
{
    g_clear_handle_id(&self->recovery_source, g_source_remove);
    g_clear_pointer(&self->recovery, ed_recovery_discard);
}

static void recover(EdWindow *self, EdRecovery *recovery)
{
    g_autoptr(GError) error = NULL;
    LutProject *project = lut_project_load(ed_recovery_get_copy(recovery), ed_workspace_of(self)->custom_chip, &error);
    if (project == NULL) {
        g_autofree char *body = g_strdup_printf("%s\n\nThe copy has been kept.", error->message);
        ed_show_message(GTK_WIDGET(self), "Cannot Recover the Project", body);
        ed_recovery_free(recovery);
        return;
    }
    ed_window_replace(self, (EdSuccessor){project, ed_origin_copy(ed_recovery_get_origin(recovery)), true, recovery});
}

static void on_answer(GObject *dialog, const char *answer, EdWindow *self)
{
    g_autoptr(EdRecovery) recovery = g_object_steal_data(dialog, "recovery");
    if (strcmp(answer, "recover") == 0) {
        recover(self, g_steal_pointer(&recovery));
    } else if (strcmp(answer, "discard") == 0) {
        ed_recovery_discard(g_steal_pointer(&recovery));
        ed_window_offer_recovery(self);
    }
}

static void free_recovery(void *recovery)
{
    ed_recovery_free(recovery);
}

void ed_window_offer_recovery(EdWindow *self)
{
    EdRecovery *recovery = ed_recovery_claim(self->origin.path);
    if (recovery == NULL)
        return;
    static const EdAnswer answers[] = {{"later", "_Not Now", ADW_RESPONSE_DEFAULT},
                                       {"discard", "_Discard", ADW_RESPONSE_DESTRUCTIVE},
                                       {"recover", "_Recover", ADW_RESPONSE_SUGGESTED},
                                       {0}};
    const EdOrigin *origin = ed_recovery_get_origin(recovery);
    g_autofree char *name = origin->path != NULL ? g_filename_display_name(origin->path) : ed_origin_file_name(origin);
    g_autoptr(GDateTime) time = g_date_time_new_from_unix_local(ed_recovery_get_time(recovery));
    g_autofree char *when = g_date_time_format(time, "%F at %R");
    g_autofree char *body =
        g_strdup_printf("The editor ended before the changes to “%s” were saved. They are from %s.", name, when);
    GtkWidget *dialog = ed_ask(GTK_WIDGET(self), "Recover Unsaved Changes?", body, answers);
    g_object_set_data_full(G_OBJECT(dialog), "recovery", recovery, free_recovery);
    g_signal_connect_object(dialog, "response", G_CALLBACK(on_answer), self, 0);
}
