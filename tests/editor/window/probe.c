/* The editor itself, which also says where things are, so that tests can aim the mouse. It only looks; every input
 * comes through the display.
 *
 * Each line of standard input is a question. Its answer is a line, written once the input that the display holds has
 * been handled and drawn. A place is "WINDOW X Y"; "no" stands for what cannot be seen or used.
 *
 *   name NAME                       the place of the widget with that name
 *   label TEXT                      of a label with just that text
 *   text TEXT                       of a label that contains it
 *   timeline PART ROW GROUP PHASE   of a part of the timeline
 *   temperature CELSIUS             of a temperature in the strip
 *   top                             of the topmost window
 *   dialog                          the same, unless that is the main window
 *   title                           the main window's title */
#include "temperatures/strip.h"
#include "timeline/timeline.h"
#include "window/application.h"
#include "window/window.h"

#include <gdk/x11/gdkx.h>
#include <unistd.h>

typedef bool (*Matches)(GtkWidget *widget, const char *text);

static bool has_name(GtkWidget *widget, const char *name)
{
    return g_str_equal(gtk_widget_get_name(widget), name);
}

static bool has_type(GtkWidget *widget, const char *name)
{
    return g_str_equal(G_OBJECT_TYPE_NAME(widget), name);
}

static bool is_label(GtkWidget *widget, const char *text)
{
    return GTK_IS_LABEL(widget) && g_str_equal(gtk_label_get_text(GTK_LABEL(widget)), text);
}

static bool holds_text(GtkWidget *widget, const char *text)
{
    return GTK_IS_LABEL(widget) && strstr(gtk_label_get_text(GTK_LABEL(widget)), text) != NULL;
}

/* The next widget of a depth-first walk that leaves out what is hidden. */
static GtkWidget *step(GtkWidget *widget)
{
    if (gtk_widget_get_mapped(widget) && gtk_widget_get_first_child(widget) != NULL)
        return gtk_widget_get_first_child(widget);
    while (widget != NULL && gtk_widget_get_next_sibling(widget) == NULL)
        widget = gtk_widget_get_parent(widget);
    return widget != NULL ? gtk_widget_get_next_sibling(widget) : NULL;
}

static GtkWidget *find(GtkWidget *window, Matches matches, const char *text)
{
    for (GtkWidget *widget = window; widget != NULL; widget = step(widget))
        if (gtk_widget_get_mapped(widget) && gtk_widget_is_sensitive(widget) && gtk_widget_get_width(widget) > 0 &&
            matches(widget, text))
            return widget;
    return NULL;
}

static GtkWidget *main_window(void)
{
    return GTK_WIDGET(gtk_application_get_active_window(GTK_APPLICATION(g_application_get_default())));
}

/* The newest of the windows that are shown. */
static GtkWidget *top_window(void)
{
    GListModel *windows = gtk_window_get_toplevels();
    for (guint i = g_list_model_get_n_items(windows); i > 0; i--) {
        g_autoptr(GtkWidget) window = g_list_model_get_item(windows, i - 1);
        if (gtk_widget_get_visible(window))
            return window;
    }
    return NULL;
}

/* NULL unless a click at this point of the widget would land in its surface. */
static char *describe_point(GtkWidget *widget, graphene_point_t point)
{
    GtkNative *native = gtk_widget_get_native(widget);
    GdkSurface *surface = gtk_native_get_surface(native);
    if (surface == NULL || !gdk_surface_get_mapped(surface) ||
        !gtk_widget_compute_point(widget, GTK_WIDGET(native), &point, &point) ||
        !gtk_widget_contains(GTK_WIDGET(native), point.x, point.y))
        return NULL;
    double x = 0, y = 0;
    gtk_native_get_surface_transform(native, &x, &y);
    return g_strdup_printf("%lu %.0f %.0f", gdk_x11_surface_get_xid(surface), x + point.x, y + point.y);
}

static char *describe_widget(GtkWidget *widget)
{
    if (widget == NULL)
        return NULL;
    return describe_point(
        widget, GRAPHENE_POINT_INIT((float)gtk_widget_get_width(widget) / 2, (float)gtk_widget_get_height(widget) / 2));
}

static char *describe_area(GtkWidget *widget, const graphene_rect_t *bounds)
{
    graphene_point_t centre;
    graphene_rect_get_center(bounds, &centre);
    return describe_point(widget, centre);
}

static char *locate_in_timeline(const char *arguments)
{
    g_auto(GStrv) words = g_strsplit(arguments, " ", -1);
    uint32_t numbers[4] = {0};
    for (size_t i = 0; i < G_N_ELEMENTS(numbers) && words[i] != NULL; i++)
        numbers[i] = (uint32_t)g_ascii_strtoull(words[i], NULL, 10);
    GtkWidget *timeline = find(main_window(), has_type, "EdTimeline");
    graphene_rect_t bounds;
    if (timeline == NULL || !ed_timeline_locate(ED_TIMELINE(timeline), (EdTimelinePart)numbers[0], numbers[1],
                                                numbers[2], numbers[3], &bounds))
        return NULL;
    return describe_area(timeline, &bounds);
}

static char *locate_temperature(const char *celsius)
{
    GtkWidget *strip = find(main_window(), has_type, "EdTemperatureStrip");
    if (strip == NULL)
        return NULL;
    return describe_point(
        strip, ed_temperature_strip_get_point(ED_TEMPERATURE_STRIP(strip), g_ascii_strtod(celsius, NULL), 1));
}

static char *work_out(const char *verb, const char *argument)
{
    if (g_str_equal(verb, "name"))
        return describe_widget(find(top_window(), has_name, argument));
    if (g_str_equal(verb, "label"))
        return describe_widget(find(top_window(), is_label, argument));
    if (g_str_equal(verb, "text"))
        return describe_widget(find(top_window(), holds_text, argument));
    if (g_str_equal(verb, "timeline"))
        return locate_in_timeline(argument);
    if (g_str_equal(verb, "temperature"))
        return locate_temperature(argument);
    if (g_str_equal(verb, "top"))
        return describe_widget(top_window());
    if (g_str_equal(verb, "dialog"))
        return top_window() != main_window() ? describe_widget(top_window()) : NULL;
    if (g_str_equal(verb, "title"))
        return g_strdup(gtk_window_get_title(GTK_WINDOW(main_window())));
    g_error("unknown question: %s", verb);
}

static gboolean answer(gpointer question)
{
    g_auto(GStrv) parts = g_strsplit(g_strchomp(question), " ", 2);
    g_autofree char *text = main_window() != NULL ? work_out(parts[0], parts[1] != NULL ? parts[1] : "") : NULL;
    g_print("%s\n", text != NULL ? text : "no");
    return G_SOURCE_REMOVE;
}

/* Mouse motion is held back until a frame begins, and an idle source of low priority runs only after its drawing. */
static gboolean on_frame(G_GNUC_UNUSED GtkWidget *window, G_GNUC_UNUSED GdkFrameClock *clock, gpointer question)
{
    g_idle_add_full(G_PRIORITY_LOW, answer, g_strdup(question), g_free);
    return G_SOURCE_REMOVE;
}

static gboolean on_question(GIOChannel *input, G_GNUC_UNUSED GIOCondition condition, G_GNUC_UNUSED gpointer data)
{
    char *question = NULL;
    if (g_io_channel_read_line(input, &question, NULL, NULL, NULL) != G_IO_STATUS_NORMAL)
        return G_SOURCE_REMOVE;
    gdk_display_sync(gdk_display_get_default());
    if (main_window() != NULL)
        gtk_widget_add_tick_callback(main_window(), on_frame, question, g_free);
    else
        g_idle_add_full(G_PRIORITY_LOW, answer, question, g_free);
    return G_SOURCE_CONTINUE;
}

static void take_questions(void)
{
    g_autoptr(GIOChannel) input = g_io_channel_unix_new(STDIN_FILENO);
    g_io_add_watch_full(input, G_PRIORITY_LOW, G_IO_IN, on_question, NULL, NULL);
}

int main(int argc, char **argv)
{
    g_autoptr(GtkApplication) application = ed_application_new();
    g_signal_connect_after(application, "activate", take_questions, NULL);
    return g_application_run(G_APPLICATION(application), argc, argv);
}
