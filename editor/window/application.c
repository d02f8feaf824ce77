#include "window/application.h"

#include "editor-resources.h"
#include "module/guard.h"
#include "window/private.h"

#include <glib-unix.h>
#include <locale.h>

enum {
    CARRY_ON = -1,
    EXIT_BAD_USAGE = 2 /* as for epdlut */
};

static const int ending_signals[] = {SIGINT, SIGTERM, SIGHUP};

G_DECLARE_FINAL_TYPE(EdApplication, ed_application, ED, APPLICATION, AdwApplication)

struct _EdApplication {
    AdwApplication parent;
    LutChip *custom_chip;
    char *path;
    guint signal_sources[G_N_ELEMENTS(ending_signals)];
};

G_DEFINE_FINAL_TYPE(EdApplication, ed_application, ADW_TYPE_APPLICATION)

static int refuse(const char *message)
{
    g_printerr("epdlut-editor: %s\n", message);
    return EXIT_BAD_USAGE;
}

static int read_command_line(EdApplication *self, char ***arguments)
{
    g_autofree char *chip_file = NULL;
    g_auto(GStrv) files = NULL;
    gboolean wants_version = FALSE;
    const GOptionEntry options[] = {
        {"chip-file", 0, 0, G_OPTION_ARG_FILENAME, &chip_file, "A chip description of your own", "FILE"},
        {"version", 0, 0, G_OPTION_ARG_NONE, &wants_version, "Show the version", NULL},
        {G_OPTION_REMAINING, 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &files, NULL, "[FILE]"},
        G_OPTION_ENTRY_NULL,
    };
    g_autoptr(GOptionContext) context = g_option_context_new(NULL);
    g_option_context_set_summary(context, "Design e-paper waveforms. FILE is a project to open, or a file to import.");
    g_option_context_add_main_entries(context, options, NULL);

    g_autoptr(GError) error = NULL;
    if (!g_option_context_parse_strv(context, arguments, &error))
        return refuse(error->message);
    if (wants_version) {
        g_print("epdlut-editor %s\n", lut_version());
        return EXIT_SUCCESS;
    }
    if (files != NULL && g_strv_length(files) > 1)
        return refuse("give one file at most: a window holds one project");
    self->custom_chip = chip_file != NULL ? lut_chip_load(chip_file, &error) : NULL;
    if (error != NULL)
        return refuse(error->message);
    self->path = files != NULL ? g_strdup(files[0]) : NULL;
    return CARRY_ON;
}

static gboolean local_command_line(GApplication *application, char ***arguments, int *status)
{
    (void)setlocale(LC_ALL, "");
    (void)setlocale(LC_NUMERIC, "C");
    gtk_disable_setlocale();
    *status = read_command_line(ED_APPLICATION(application), arguments);
    if (*status != CARRY_ON)
        return TRUE;
    if (!gtk_init_check()) {
        *status = refuse("cannot open a display. Without one, use the command line: epdlut --help");
        return TRUE;
    }
    return G_APPLICATION_CLASS(ed_application_parent_class)->local_command_line(application, arguments, status);
}

static gboolean on_signal(void *application)
{
    for (GList *window = gtk_application_get_windows(application); window != NULL; window = window->next) {
        if (!ED_IS_WINDOW(window->data))
            continue;
        g_action_group_activate_action(window->data, "interrupt", NULL);
        ed_window_leave(window->data);
    }
    return G_SOURCE_CONTINUE;
}

/* GLib has no source for SIGQUIT. */
static void forward_quit(G_GNUC_UNUSED int number)
{
    kill(getpid(), SIGTERM);
}

static void watch_signals(EdApplication *self)
{
    sigaction(SIGQUIT, &(struct sigaction){.sa_handler = forward_quit, .sa_flags = SA_RESTART}, NULL);
    struct sigaction hangup;
    const bool under_nohup = sigaction(SIGHUP, NULL, &hangup) == 0 && hangup.sa_handler == SIG_IGN;
    for (size_t i = 0; i < G_N_ELEMENTS(ending_signals); i++)
        if (ending_signals[i] != SIGHUP || !under_nohup)
            self->signal_sources[i] = g_unix_signal_add(ending_signals[i], on_signal, self);
}

static void activate(GApplication *application)
{
    EdApplication *self = ED_APPLICATION(application);
    if (gtk_application_get_active_window(GTK_APPLICATION(self)) != NULL)
        return;
    watch_signals(self);
    gtk_window_set_default_icon_name(ED_APPLICATION_ID);
    EdWindow *window = ed_window_new(GTK_APPLICATION(self), self->custom_chip);
    gtk_window_present(GTK_WINDOW(window));
    if (self->path != NULL)
        ed_window_open(window, self->path);
    ed_window_offer_recovery(window);
}

static void ed_application_finalize(GObject *object)
{
    EdApplication *self = ED_APPLICATION(object);
    for (size_t i = 0; i < G_N_ELEMENTS(ending_signals); i++)
        g_clear_handle_id(&self->signal_sources[i], g_source_remove);
    g_clear_pointer(&self->custom_chip, lut_chip_unref);
    g_free(self->path);
    G_OBJECT_CLASS(ed_application_parent_class)->finalize(object);
}

static void ed_application_class_init(EdApplicationClass *class)
{
    G_OBJECT_CLASS(class)->finalize = ed_application_finalize;
    G_APPLICATION_CLASS(class)->local_command_line = local_command_line;
    G_APPLICATION_CLASS(class)->activate = activate;
    ed_register_resource();
    ed_guard_install();
}

static void ed_application_init(EdApplication *self G_GNUC_UNUSED)
{
    g_set_application_name("epdlut Editor");
}

GtkApplication *ed_application_new(void)
{
    return g_object_new(ed_application_get_type(), "application-id", ED_APPLICATION_ID, "flags",
                        G_APPLICATION_NON_UNIQUE, NULL);
}
