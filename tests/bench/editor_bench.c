/* editor-bench PROJECT WIDTH HEIGHT folded|unrolled findings|bytes IDLE_SECONDS
 *
 * Runs the editor, drags the selected phase's length, and prints as JSON what a step costs from the edit until the X
 * server has the frame. Time spent asleep, waiting for the frame clock, does not count. */
#include "base/text.h"
#include "common/widgets.h"
#include "document/edits.h"
#include "timeline/timeline.h"
#include "window/application.h"
#include "window/window.h"

#include <time.h>

enum {
    WARM_UP = 20,
    EDITS = 300,
    DRAG_FRAMES = 12,
    SETTLE_MS = 2500, /* GTK hides scrollbars and ends its transitions within this time */
};

typedef struct {
    int width, height;
    bool unrolled;
    const char *pane;
    guint idle_seconds;
} Scene;

typedef struct {
    double wall_ms, cpu_ms;
} Clocks;

static double asleep_ms;
static Clocks painted_at;
static guint frames_painted, sleeps;

static double read_ms(clockid_t clock)
{
    struct timespec now;
    clock_gettime(clock, &now);
    return (double)now.tv_sec * 1e3 + (double)now.tv_nsec / 1e6;
}

static Clocks read_clocks(void)
{
    return (Clocks){read_ms(CLOCK_MONOTONIC) - asleep_ms, read_ms(CLOCK_PROCESS_CPUTIME_ID)};
}

static gint timed_poll(GPollFD *descriptors, guint count, gint timeout)
{
    const double start = read_ms(CLOCK_MONOTONIC);
    const gint result = g_poll(descriptors, count, timeout);
    asleep_ms += read_ms(CLOCK_MONOTONIC) - start;
    sleeps += timeout != 0;
    return result;
}

static void on_painted(void)
{
    gdk_display_sync(gdk_display_get_default());
    painted_at = read_clocks();
    frames_painted++;
}

static void run_for(guint milliseconds)
{
    g_autoptr(GMainLoop) loop = g_main_loop_new(NULL, FALSE);
    g_timeout_add_once(milliseconds, (GSourceOnceFunc)g_main_loop_quit, loop);
    g_main_loop_run(loop);
}

static int compare(const void *first, const void *second)
{
    const double a = *(const double *)first, b = *(const double *)second;
    return (a > b) - (a < b);
}

static void print_spread(const char *name, double *samples)
{
    qsort(samples, EDITS, sizeof *samples, compare);
    g_print(", \"%s_median_ms\": %s, \"%s_95_ms\": %s", name, lut_number(samples[EDITS / 2]).text, name,
            lut_number(samples[EDITS * 95 / 100]).text);
}

static void drag(EdDocument *document)
{
    const LutPlace place = ed_edit_place(document, LUT_CELL_FRAMES);
    const uint32_t frames =
        lut_waveform_get_cell(ed_document_get_waveform(document), place.cell, place.row, place.group, place.index);
    double wall[EDITS], cpu[EDITS];
    ed_document_begin_gesture(document);
    for (int i = -WARM_UP; i < EDITS; i++) {
        const int by = 1 + (i + WARM_UP) % DRAG_FRAMES;
        const guint before = frames_painted;
        const Clocks start = read_clocks();
        if (!ed_edit_drag(document, place, (int64_t)frames + (frames > DRAG_FRAMES ? -by : by)))
            g_error("the edit was refused");
        while (frames_painted == before)
            g_main_context_iteration(NULL, TRUE);
        wall[MAX(i, 0)] = painted_at.wall_ms - start.wall_ms;
        cpu[MAX(i, 0)] = painted_at.cpu_ms - start.cpu_ms;
    }
    ed_document_end_gesture(document, false);
    print_spread("wall", wall);
    print_spread("cpu", cpu);
}

/* With nothing to do, the main loop sleeps once, until the timer that ends the rest. */
static void rest(guint seconds)
{
    run_for(SETTLE_MS);
    while (g_main_context_iteration(NULL, FALSE))
        continue;
    const guint frames_before = frames_painted, sleeps_before = sleeps;
    const Clocks start = read_clocks();
    run_for(seconds * 1000);
    g_print(", \"idle_cpu_ms\": %s, \"idle_frames\": %u, \"idle_wakeups\": %u",
            lut_number(read_clocks().cpu_ms - start.cpu_ms).text, frames_painted - frames_before,
            sleeps - sleeps_before - 1);
}

static void measure(void *data)
{
    const Scene *scene = data;
    GtkWindow *window = gtk_application_get_active_window(GTK_APPLICATION(g_application_get_default()));
    EdDocument *document = ed_workspace_of(window)->document;
    GtkWidget *timeline = ed_widget_find(GTK_WIDGET(window), "timeline");
    if (ed_document_get_waveform(document) == NULL || !ED_IS_TIMELINE(timeline))
        g_error("the window shows no waveform");
    gtk_window_set_default_size(window, scene->width, scene->height);
    ed_timeline_set_unrolled(ED_TIMELINE(timeline), scene->unrolled);
    ed_window_show_pane(ED_WINDOW(window), scene->pane);
    g_signal_connect_after(gtk_widget_get_frame_clock(GTK_WIDGET(window)), "after-paint", on_painted, NULL);
    run_for(SETTLE_MS);

    GdkSurface *surface = gtk_native_get_surface(GTK_NATIVE(window));
    g_print("{\"width\": %d, \"height\": %d", gdk_surface_get_width(surface), gdk_surface_get_height(surface));
    drag(document);
    if (scene->idle_seconds > 0)
        rest(scene->idle_seconds);
    g_print("}\n");
    gtk_window_destroy(window);
}

static int read_count(const char *text)
{
    return (int)g_ascii_strtoll(text, NULL, 10);
}

int main(int argc, char **argv)
{
    if (argc != 7) {
        g_printerr("usage: editor-bench PROJECT WIDTH HEIGHT folded|unrolled findings|bytes IDLE_SECONDS\n");
        return 2;
    }
    Scene scene = {read_count(argv[2]), read_count(argv[3]), strcmp(argv[4], "unrolled") == 0, argv[5],
                   (guint)read_count(argv[6])};
    g_autoptr(GtkApplication) application = ed_application_new();
    g_main_context_set_poll_func(NULL, timed_poll);
    g_idle_add_once(measure, &scene);
    return g_application_run(G_APPLICATION(application), 2, argv);
}
