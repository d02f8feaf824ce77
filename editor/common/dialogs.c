#include "common/dialogs.h"

static GtkWindow *window_of(GtkWidget *widget)
{
    return GTK_WINDOW(gtk_widget_get_root(widget));
}

GtkWidget *ed_ask(GtkWidget *widget, const char *heading, const char *body, const EdAnswer *answers)
{
    /* A message may quote a file's name or content, which can be in any encoding. */
    g_autofree char *valid_heading = g_utf8_make_valid(heading, -1);
    g_autofree char *valid_body = g_utf8_make_valid(body, -1);
    GtkWidget *dialog = adw_message_dialog_new(window_of(widget), valid_heading, valid_body);
    gtk_widget_set_name(dialog, "message");
    gtk_window_set_title(GTK_WINDOW(dialog), valid_heading);
    gtk_window_set_destroy_with_parent(GTK_WINDOW(dialog), true);
    AdwMessageDialog *message = ADW_MESSAGE_DIALOG(dialog);
    for (const EdAnswer *answer = answers; answer->id != NULL; answer++) {
        adw_message_dialog_add_response(message, answer->id, answer->label);
        adw_message_dialog_set_response_appearance(message, answer->id, answer->appearance);
        if (answer[1].id == NULL)
            adw_message_dialog_set_default_response(message, answer->id);
    }
    adw_message_dialog_set_close_response(message, answers[0].id);
    gtk_window_present(GTK_WINDOW(dialog));
    return dialog;
}

void ed_show_message(GtkWidget *widget, const char *heading, const char *body)
{
    static const EdAnswer answers[] = {{"close", "_Close", ADW_RESPONSE_DEFAULT}, {0}};
    ed_ask(widget, heading, body, answers);
}

static char *last_folder;

void ed_remember_folder_of(const char *path)
{
    g_free(last_folder);
    last_folder = g_path_get_dirname(path);
}

typedef struct {
    GWeakRef widget;
    EdFileChosen chosen;
} Choice;

static void on_file_response(GtkNativeDialog *dialog, int response, Choice *choice)
{
    g_autoptr(GtkWidget) widget = g_weak_ref_get(&choice->widget);
    g_autoptr(GFile) file =
        response == GTK_RESPONSE_ACCEPT ? gtk_file_chooser_get_file(GTK_FILE_CHOOSER(dialog)) : NULL;
    const EdFileChosen chosen = choice->chosen;
    g_weak_ref_clear(&choice->widget);
    g_free(choice);
    gtk_native_dialog_destroy(dialog);
    g_object_unref(dialog);
    if (file == NULL || widget == NULL || gtk_widget_get_root(widget) == NULL)
        return;
    const char *path = g_file_peek_path(file);
    if (path == NULL) {
        ed_show_message(widget, "Cannot Use This Place", "Choose a file on this computer, or in a mounted folder.");
        return;
    }
    ed_remember_folder_of(path);
    chosen(widget, path);
}

static void show_chooser(GtkFileChooserNative *dialog, GtkWidget *widget, EdFileChosen chosen)
{
    Choice *choice = g_new0(Choice, 1);
    g_weak_ref_init(&choice->widget, widget);
    choice->chosen = chosen;
    g_signal_connect(dialog, "response", G_CALLBACK(on_file_response), choice);
    g_autoptr(GFile) folder = g_file_new_for_path(last_folder != NULL ? last_folder : ".");
    gtk_file_chooser_set_current_folder(GTK_FILE_CHOOSER(dialog), folder, NULL);
    gtk_native_dialog_set_modal(GTK_NATIVE_DIALOG(dialog), true);
    gtk_native_dialog_show(GTK_NATIVE_DIALOG(dialog));
}

static void add_filter(GtkFileChooserNative *dialog, const char *name, const char *pattern)
{
    g_autoptr(GtkFileFilter) filter = gtk_file_filter_new();
    gtk_file_filter_set_name(filter, name);
    gtk_file_filter_add_pattern(filter, pattern);
    gtk_file_chooser_add_filter(GTK_FILE_CHOOSER(dialog), filter);
}

void ed_choose_file_to_open(GtkWidget *widget, const char *title, const char *pattern, EdFileChosen chosen)
{
    GtkFileChooserNative *dialog =
        gtk_file_chooser_native_new(title, window_of(widget), GTK_FILE_CHOOSER_ACTION_OPEN, "_Open", "_Cancel");
    if (pattern != NULL) {
        add_filter(dialog, pattern, pattern);
        add_filter(dialog, "All files", "*");
    }
    show_chooser(dialog, widget, chosen);
}

void ed_choose_file_to_save(GtkWidget *widget, const char *title, const char *suggested_name, EdFileChosen chosen)
{
    GtkFileChooserNative *dialog =
        gtk_file_chooser_native_new(title, window_of(widget), GTK_FILE_CHOOSER_ACTION_SAVE, "_Save", "_Cancel");
    gtk_file_chooser_set_current_name(GTK_FILE_CHOOSER(dialog), suggested_name);
    show_chooser(dialog, widget, chosen);
}

static GtkWidget *add_dialog_buttons(AdwHeaderBar *header, const char *action)
{
    GtkWidget *cancel = gtk_button_new_with_mnemonic("_Cancel");
    gtk_widget_set_name(cancel, "dialog-cancel");
    gtk_actionable_set_action_name(GTK_ACTIONABLE(cancel), "window.close");
    GtkWidget *button = gtk_button_new_with_mnemonic(action);
    gtk_widget_add_css_class(button, "suggested-action");
    adw_header_bar_set_show_start_title_buttons(header, false);
    adw_header_bar_set_show_end_title_buttons(header, false);
    adw_header_bar_pack_start(header, cancel);
    adw_header_bar_pack_end(header, button);
    return button;
}

GtkWindow *ed_dialog_new(GtkWidget *widget, const char *title, GtkWidget *content, const char *action,
                         GtkWidget **button)
{
    GtkWidget *header = adw_header_bar_new();
    GtkWidget *box = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
    gtk_widget_set_vexpand(content, true);
    gtk_box_append(GTK_BOX(box), header);
    gtk_box_append(GTK_BOX(box), content);
    GtkWindow *dialog = g_object_new(ADW_TYPE_WINDOW, "title", title, "modal", TRUE, "transient-for", window_of(widget),
                                     "destroy-with-parent", TRUE, "content", box, NULL);

    GtkEventController *keys = gtk_shortcut_controller_new();
    gtk_shortcut_controller_add_shortcut(
        GTK_SHORTCUT_CONTROLLER(keys),
        gtk_shortcut_new(gtk_keyval_trigger_new(GDK_KEY_Escape, 0), gtk_named_action_new("window.close")));
    gtk_widget_add_controller(GTK_WIDGET(dialog), keys);

    GtkWidget *accept = action != NULL ? add_dialog_buttons(ADW_HEADER_BAR(header), action) : NULL;
    gtk_window_set_default_widget(dialog, accept);
    if (button != NULL)
        *button = accept;
    return dialog;
}
