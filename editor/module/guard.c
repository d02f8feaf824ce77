#include "module/guard.h"

#ifdef GDK_WINDOWING_X11
#include <gdk/x11/gdkx.h>
#endif
#ifdef GDK_WINDOWING_WAYLAND
#include <gdk/wayland/gdkwayland.h>
#endif
#include <poll.h>
#include <signal.h>
#include <sys/socket.h>

typedef struct {
    EdWorker *worker;
    GtkApplication *application; /* NULL if the window has none */
    guint inhibitor;
} Guard;

/* The main thread alone uses these. */
static GSList *guards;
static struct sigaction usual_stop;
static int display_socket = -1;

static int find_socket(GdkDisplay *display)
{
#ifdef GDK_WINDOWING_X11
    if (GDK_IS_X11_DISPLAY(display))
        return ConnectionNumber(gdk_x11_display_get_xdisplay(display));
#endif
#ifdef GDK_WINDOWING_WAYLAND
    if (GDK_IS_WAYLAND_DISPLAY(display))
        return wl_display_get_fd(gdk_wayland_display_get_wl_display(display));
#endif
    return -1;
}

static bool is_display_gone(void)
{
    struct pollfd state = {.fd = display_socket};
    char byte = 0;
    return poll(&state, 1, 0) > 0 || recv(display_socket, &byte, 1, MSG_PEEK | MSG_DONTWAIT) == 0;
}

/* When its display goes, GDK logs a line and calls _exit(). It emits no signal and runs no exit handler, so this is the
 * last place in which a burn can be stopped with the power off. */
static GLogWriterOutput write_log(GLogLevelFlags level, const GLogField *fields, gsize count, void *main_thread)
{
    if (g_thread_self() == main_thread && guards != NULL && is_display_gone())
        for (const GSList *item = guards; item != NULL; item = item->next)
            ed_worker_stop(((Guard *)item->data)->worker);
    return g_log_writer_default(level, fields, count, NULL);
}

void ed_guard_install(void)
{
    g_log_set_writer_func(write_log, g_thread_self(), NULL);
}

void ed_guard_raise(EdWorker *worker, GtkWindow *window)
{
    if (guards == NULL)
        sigaction(SIGTSTP, &(struct sigaction){.sa_handler = SIG_IGN}, &usual_stop);
    display_socket = find_socket(gtk_widget_get_display(GTK_WIDGET(window)));
    Guard guard = {.worker = worker, .application = gtk_window_get_application(window)};
    if (guard.application != NULL)
        guard.inhibitor = gtk_application_inhibit(guard.application, window,
                                                  GTK_APPLICATION_INHIBIT_SUSPEND | GTK_APPLICATION_INHIBIT_IDLE |
                                                      GTK_APPLICATION_INHIBIT_LOGOUT,
                                                  "A module is being burned");
    guards = g_slist_prepend(guards, g_memdup2(&guard, sizeof guard));
}

void ed_guard_lower(EdWorker *worker)
{
    for (GSList *item = guards; item != NULL; item = item->next) {
        Guard *guard = item->data;
        if (guard->worker != worker)
            continue;
        if (guard->inhibitor != 0)
            gtk_application_uninhibit(guard->application, guard->inhibitor);
        g_free(guard);
        guards = g_slist_delete_link(guards, item);
        if (guards == NULL)
            sigaction(SIGTSTP, &usual_stop, NULL);
        return;
    }
}
