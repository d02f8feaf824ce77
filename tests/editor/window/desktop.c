#include "desktop.h"

#include <signal.h>
#include <sys/prctl.h>

enum {
    PATIENCE_SECONDS = 120, /* reached only by a failing test */
    POLL_MICROSECONDS = 20000,
    DRAG_STEPS = 4,
};

#define LOG "editor.log"

static GSubprocess *server, *editor;
static GDataInputStream *answers;

static char *read_log(void)
{
    char *text = NULL;
    return g_file_get_contents(LOG, &text, NULL, NULL) ? text : g_strdup("");
}

static void give_up(const char *awaited)
{
    g_autofree char *log = read_log();
    cr_assert_fail("waited in vain for: %s\nThe editor's log:\n%s", awaited, log);
}

static gint64 new_deadline(void)
{
    return g_get_monotonic_time() + (gint64)PATIENCE_SECONDS * G_USEC_PER_SEC;
}

static bool is_running(GSubprocess *process)
{
    return process != NULL && g_subprocess_get_identifier(process) != NULL;
}

static void wait_a_moment(gint64 deadline, const char *awaited)
{
    if (g_get_monotonic_time() > deadline || (editor != NULL && !is_running(editor)))
        give_up(awaited);
    g_usleep(POLL_MICROSECONDS);
}

static char *read_line(GDataInputStream *stream, const char *awaited)
{
    GInputStream *pipe = g_filter_input_stream_get_base_stream(G_FILTER_INPUT_STREAM(stream));
    const gint64 deadline = new_deadline();
    while (!g_pollable_input_stream_is_readable(G_POLLABLE_INPUT_STREAM(pipe)))
        wait_a_moment(deadline, awaited);
    char *line = g_data_input_stream_read_line(stream, NULL, NULL, NULL);
    if (line == NULL)
        give_up(awaited);
    return line;
}

/* A test that crashes leaves no process behind. */
static void end_with_parent(G_GNUC_UNUSED gpointer data)
{
    prctl(PR_SET_PDEATHSIG, SIGTERM);
}

static GSubprocess *spawn(const char *const *argv, const char *log)
{
    g_autoptr(GSubprocessLauncher) launcher =
        g_subprocess_launcher_new(G_SUBPROCESS_FLAGS_STDIN_PIPE | G_SUBPROCESS_FLAGS_STDOUT_PIPE);
    /* GTK and fontconfig keep memory until the end. */
    const char *asan = g_getenv("ASAN_OPTIONS");
    g_autofree char *options = g_strconcat(asan != NULL ? asan : "", ":detect_leaks=0", NULL);
    g_subprocess_launcher_setenv(launcher, "ASAN_OPTIONS", options, true);
    g_subprocess_launcher_setenv(launcher, "G_DEBUG", "fatal-criticals", true);
    g_subprocess_launcher_set_stderr_file_path(launcher, log);
    g_subprocess_launcher_set_child_setup(launcher, end_with_parent, NULL, NULL);
    g_autoptr(GError) error = NULL;
    GSubprocess *process = g_subprocess_launcher_spawnv(launcher, argv, &error);
    assert_ok(process != NULL, error);
    return process;
}

void desktop_enter(void)
{
    static const char *const environment[][2] = {
        {"GDK_BACKEND", "x11"},
        {"GDK_SCALE", "1"},
        {"GSK_RENDERER", "cairo"},
        {"GDK_DEBUG", "gl-disable"},
        {"GTK_A11Y", "none"},
        {"GTK_IM_MODULE", "gtk-im-context-simple"},
        {"GSETTINGS_BACKEND", "memory"},
        {"GIO_USE_VFS", "local"},
        {"ADW_DISABLE_PORTAL", "1"},
        {"DBUS_SESSION_BUS_ADDRESS", "disabled:"},
        {"LC_ALL", "C.UTF-8"},
    };
    test_enter_scratch();
    cr_assert(signal(SIGPIPE, SIG_IGN) != SIG_ERR);
    for (size_t i = 0; i < G_N_ELEMENTS(environment); i++)
        g_setenv(environment[i][0], environment[i][1], true);
    test_expect(0, "mkdir -p config/gtk-4.0 data");
    test_write_text("config/gtk-4.0/settings.ini", "[Settings]\ngtk-enable-animations=false\ngtk-cursor-blink=false\n");

    server = spawn(LUT_KEYS("Xvfb", "-displayfd", "1", "-screen", "0", "1280x720x24", "-nolisten", "tcp", "-noreset"),
                   "xvfb.log");
    g_autoptr(GDataInputStream) output = g_data_input_stream_new(g_subprocess_get_stdout_pipe(server));
    g_filter_input_stream_set_close_base_stream(G_FILTER_INPUT_STREAM(output), false);
    g_autofree char *number = read_line(output, "Xvfb to start");
    g_autofree char *display = g_strconcat(":", number, NULL);
    g_setenv("DISPLAY", display, true);
}

static void stop(GSubprocess **process, int signal_number)
{
    if (*process == NULL)
        return;
    g_subprocess_send_signal(*process, signal_number);
    g_subprocess_wait(*process, NULL, NULL);
    g_clear_object(process);
}

void desktop_kill(void)
{
    g_autofree char *log = read_log();
    cr_expect(editor == NULL || is_running(editor), "the editor has died:\n%s", log);
    cr_expect(strstr(log, "-WARNING") == NULL && strstr(log, "** WARNING") == NULL, "the editor warned:\n%s", log);
    g_clear_object(&answers);
    stop(&editor, SIGKILL);
}

void desktop_leave(void)
{
    g_clear_object(&answers);
    stop(&editor, SIGKILL);
    stop(&server, SIGTERM);
}

void desktop_signal(int number)
{
    g_subprocess_send_signal(editor, number);
}

void desktop_take_display_away(void)
{
    g_autoptr(GSubprocess) ending = g_steal_pointer(&editor);
    stop(&server, SIGTERM);
    const gint64 deadline = new_deadline();
    while (is_running(ending))
        wait_a_moment(deadline, "the editor to end");
}

void desktop_await_exit(void)
{
    g_autoptr(GSubprocess) ending = g_steal_pointer(&editor);
    const gint64 deadline = new_deadline();
    while (is_running(ending))
        wait_a_moment(deadline, "the editor to end");
    g_subprocess_wait(ending, NULL, NULL);
    if (!g_subprocess_get_successful(ending))
        give_up("the editor to end with status 0");
    desktop_kill();
}

void desktop_start(const char *file)
{
    editor = spawn(LUT_KEYS(test_build_path("tests/editor/editor-probe"), file), LOG);
    answers = g_data_input_stream_new(g_subprocess_get_stdout_pipe(editor));
    desktop_find("top");
}

void desktop_start_shipped(const char *file)
{
    editor = spawn(LUT_KEYS(test_build_path("editor/epdlut-editor"), file), LOG);
    desktop_await("xdotool search --onlyvisible --name '%s' windowfocus --sync", file);
}

const char *desktop_ask(const char *question)
{
    static char *answer;
    if (!g_output_stream_printf(g_subprocess_get_stdin_pipe(editor), NULL, NULL, NULL, "%s\n", question))
        give_up(question);
    g_free(answer);
    answer = read_line(answers, question);
    return answer;
}

Spot desktop_find(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *question = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    for (const gint64 deadline = new_deadline();; wait_a_moment(deadline, question)) {
        g_autofree char *place = g_strdup(desktop_ask(question));
        if (g_str_equal(place, "no") || !g_str_equal(place, desktop_ask(question)))
            continue;
        char *rest = NULL;
        Spot spot = {.window = strtoul(place, &rest, 10)};
        spot.question = g_intern_string(question);
        spot.x = (int)strtol(rest, &rest, 10);
        spot.y = (int)strtol(rest, &rest, 10);
        return spot;
    }
}

Spot desktop_find_part(EdTimelinePart part, unsigned row, unsigned group, unsigned phase)
{
    return desktop_find("timeline %u %u %u %u", part, row, group, phase);
}

void desktop_await_gone(const char *question)
{
    g_autofree char *awaited = g_strconcat("the end of ", question, NULL);
    for (const gint64 deadline = new_deadline(); !g_str_equal(desktop_ask(question), "no");)
        wait_a_moment(deadline, awaited);
}

void desktop_await_title(const char *part)
{
    for (const gint64 deadline = new_deadline(); strstr(desktop_ask("title"), part) == NULL;)
        wait_a_moment(deadline, part);
}

void desktop_await(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *line = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    for (const gint64 deadline = new_deadline();; wait_a_moment(deadline, line)) {
        g_autoptr(TestRun) run = test_run("%s", line);
        if (run->status == 0)
            return;
    }
}

void desktop_xdotool(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *line = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    test_expect(0, "xdotool %s", line);
}

/* There is no window manager to pass the focus on. An open menu has grabbed the keyboard, and keeps it. */
static void focus_top(void)
{
    desktop_xdotool("windowfocus %lu", desktop_find("top").window);
}

void desktop_press(const char *keys)
{
    focus_top();
    desktop_xdotool("key %s", keys);
}

void desktop_type(const char *text)
{
    g_autofree char *quoted = g_shell_quote(text);
    focus_top();
    desktop_xdotool("type -- %s", quoted);
}

static void move_to(Spot spot)
{
    desktop_xdotool("mousemove --window %lu %d %d", spot.window, spot.x, spot.y);
    desktop_ask("top");
}

/* A new dialog lays itself out again once it knows its parent's size, so a button may have moved since it was found. */
static void aim_at(Spot spot)
{
    focus_top();
    for (Spot aimed = {0}; aimed.window != spot.window || aimed.x != spot.x || aimed.y != spot.y;) {
        aimed = spot;
        move_to(aimed);
        spot = desktop_find("%s", spot.question);
    }
}

void desktop_click(Spot spot)
{
    aim_at(spot);
    desktop_xdotool("click 1");
}

void desktop_right_click(Spot spot)
{
    aim_at(spot);
    desktop_xdotool("click 3");
}

void desktop_hold(Spot from, Spot to)
{
    focus_top();
    move_to(from);
    desktop_xdotool("mousedown 1");
    for (int i = 1; i <= DRAG_STEPS; i++)
        move_to((Spot){.window = from.window,
                       .x = from.x + (to.x - from.x) * i / DRAG_STEPS,
                       .y = from.y + (to.y - from.y) * i / DRAG_STEPS});
}

void desktop_release(void)
{
    desktop_xdotool("mouseup 1");
    desktop_ask("top");
}

void desktop_drag(Spot from, Spot to)
{
    desktop_hold(from, to);
    desktop_release();
}

/* xclip stays to serve the text, and ends with the display. */
void desktop_set_clipboard(const char *file)
{
    test_expect(0, "xclip -selection clipboard %s >/dev/null 2>&1", file);
    desktop_await("timeout 60 xclip -selection clipboard -o | cmp - %s", file);
}

void desktop_choose_file(const char *name)
{
    desktop_find("name GtkFileChooserWidget");
    desktop_press("ctrl+l ctrl+a");
    desktop_type(name);
    desktop_press("Return");
    desktop_await_gone("name GtkFileChooserWidget");
}

void desktop_save(void)
{
    desktop_press("ctrl+s");
    for (const gint64 deadline = new_deadline(); strstr(desktop_ask("title"), "•") != NULL;)
        wait_a_moment(deadline, "the project to be saved");
}
