#include "terminal.h"

#include "cli.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <termios.h>
#include <unistd.h>

enum {
    SIGNAL_POLL_MS = 100,
    LONGEST_ANSWER = 80
};

typedef enum {
    LINE_WHOLE,
    LINE_UNENDED, /* the input ended first */
    LINE_ABANDONED,
} Line;

static atomic_bool cancelled;
static atomic_bool must_leave; /* after one Ctrl+C the user is still there to answer; after any other signal, not */

static void on_signal(int number)
{
    if (atomic_exchange(&cancelled, true) || number != SIGINT)
        atomic_store(&must_leave, true);
}

/* Without SA_RESTART, so that a signal also ends a write that is stuck. A closed pipe must not end the program with VPP
 * on either. */
static void catch_signals(void)
{
    const struct sigaction action = {.sa_handler = on_signal};
    struct sigaction hangup;
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
    sigaction(SIGQUIT, &action, NULL);
    if (sigaction(SIGHUP, NULL, &hangup) == 0 && hangup.sa_handler != SIG_IGN)
        sigaction(SIGHUP, &action, NULL);
    signal(SIGPIPE, SIG_IGN);
}

void cli_terminal_forbid_suspending(void)
{
    signal(SIGTSTP, SIG_IGN);
    signal(SIGTTOU, SIG_IGN);
}

/* Else the bridge or the trace would take a closed stream's number, and get its text. Each is opened the wrong way
 * round, so that using it still fails. */
static void occupy_closed_streams(void)
{
    for (int stream = STDIN_FILENO; stream <= STDERR_FILENO; stream++)
        if (fcntl(stream, F_GETFD) < 0 && open("/dev/null", stream == STDIN_FILENO ? O_WRONLY : O_RDONLY) < 0)
            return;
}

static void show_progress(G_GNUC_UNUSED void *user, const char *task, double fraction)
{
    static char shown[LONGEST_ANSWER];
    char line[sizeof shown] = "";
    if (task != NULL && fraction > 0)
        g_snprintf(line, sizeof line, "%s... %d%%", task, (int)(100 * fraction));
    else if (task != NULL)
        g_snprintf(line, sizeof line, "%s...", task);
    if (strcmp(line, shown) == 0)
        return;
    fprintf(stderr, "%s%s", *shown != '\0' ? "\r\033[K" : "", line);
    memcpy(shown, line, sizeof shown);
}

/* A terminal that has been stopped with Ctrl+S must not hold up a burn. */
static void offer_progress(void *user, const char *task, double fraction)
{
    if (task == NULL || poll(&(struct pollfd){.fd = STDERR_FILENO, .events = POLLOUT}, 1, 0) > 0)
        show_progress(user, task, fraction);
}

static void show_message(void *user, const char *text)
{
    show_progress(user, NULL, 0);
    cli_message("%s", text);
}

/* Unbuffered, so that a script's later input is left alone, and polled, so that a signal ends the wait. */
static Line read_line(const atomic_bool *stop, GString *line)
{
    while (!atomic_load(stop) && line->len < LONGEST_ANSWER) {
        const int ready = poll(&(struct pollfd){.fd = STDIN_FILENO, .events = POLLIN}, 1, SIGNAL_POLL_MS);
        if (ready == 0 || (ready < 0 && errno == EINTR))
            continue;
        char letter;
        if (ready < 0 || read(STDIN_FILENO, &letter, 1) != 1)
            return LINE_UNENDED;
        if (letter == '\n')
            return LINE_WHOLE;
        if (letter != '\r')
            g_string_append_c(line, letter);
    }
    return LINE_ABANDONED;
}

bool cli_terminal_reads(const char *word)
{
    g_autoptr(GString) line = g_string_new(NULL);
    return read_line(&cancelled, line) != LINE_ABANDONED && line->len == strlen(word) && g_str_equal(line->str, word);
}

static bool ask_vpp(void *user, bool connect, const char *text)
{
    const atomic_bool *stop = !connect && atomic_load(&cancelled) ? &must_leave : &cancelled;
    if (atomic_load(stop))
        return false;
    /* A key that was pressed twice must not answer the next question too. Input that is no terminal is left as it is.
     */
    tcflush(STDIN_FILENO, TCIFLUSH);
    g_autofree char *question = g_strconcat(text, " Then press Enter.", NULL);
    show_message(user, question);
    g_autoptr(GString) line = g_string_new(NULL);
    return read_line(stop, line) == LINE_WHOLE;
}

static void show_note(G_GNUC_UNUSED void *user, const char *text)
{
    cli_message("note: %s", text);
}

void cli_terminal_attend(ProgSessionConfig *config)
{
    occupy_closed_streams();
    catch_signals();
    config->callbacks = (ProgCallbacks){
        .progress = isatty(STDERR_FILENO) ? offer_progress : NULL,
        .message = show_message,
        .note = show_note,
        .ask_vpp = ask_vpp,
    };
    config->cancel = &cancelled;
}
