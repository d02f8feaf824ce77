/* The window's actions "import", "paste" and "export". */
#include "transfer/actions.h"
#include "common/dialogs.h"
#include "transfer/export_dialog.h"
#include "transfer/import_dialog.h"

static void on_file_chosen(GtkWidget *window, const char *path)
{
    ed_import_file(GTK_WINDOW(window), path);
}

static void act_import(GSimpleAction *action G_GNUC_UNUSED, GVariant *parameter G_GNUC_UNUSED, void *window)
{
    ed_choose_file_to_open(window, "Import a Driver, a Table or a Dump", NULL, on_file_chosen);
}

static void on_clipboard_read(GObject *clipboard, GAsyncResult *result, void *data)
{
    g_autoptr(GtkWindow) window = data;
    g_autofree char *text = gdk_clipboard_read_text_finish(GDK_CLIPBOARD(clipboard), result, NULL);
    if (!gtk_widget_get_realized(GTK_WIDGET(window)))
        return;
    if (text != NULL && *text != '\0')
        ed_import_text(window, text);
    else
        ed_document_notice(ed_workspace_of(window)->document,
                           "The clipboard holds no text. Copy a driver's table or some hex, then paste again.");
}

static void act_paste(GSimpleAction *action G_GNUC_UNUSED, GVariant *parameter G_GNUC_UNUSED, void *window)
{
    gdk_clipboard_read_text_async(gtk_widget_get_clipboard(window), NULL, on_clipboard_read, g_object_ref(window));
}

static void act_export(GSimpleAction *action G_GNUC_UNUSED, GVariant *parameter G_GNUC_UNUSED, void *window)
{
    ed_export_dialog_show(window);
}

static void enable_export(GtkWindow *window)
{
    g_simple_action_set_enabled(G_SIMPLE_ACTION(g_action_map_lookup_action(G_ACTION_MAP(window), "export")),
                                ed_document_get_project(ed_workspace_of(window)->document) != NULL);
}

void ed_transfer_add_actions(GtkWindow *window)
{
    static const GActionEntry actions[] = {
        {.name = "import", .activate = act_import},
        {.name = "paste", .activate = act_paste},
        {.name = "export", .activate = act_export},
    };
    g_action_map_add_action_entries(G_ACTION_MAP(window), actions, G_N_ELEMENTS(actions), window);
    g_signal_connect_object(ed_workspace_of(window)->document, "changed", G_CALLBACK(enable_export), window,
                            G_CONNECT_SWAPPED);
    enable_export(window);
}
