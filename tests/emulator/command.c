#include "command.h"

#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    SIGNALLED = 128
};

static volatile sig_atomic_t command_pid, early_signal;

static void forward(int number, siginfo_t *info, G_GNUC_UNUSED void *context)
{
    const int saved = errno;
    /* The terminal sends Ctrl-C to the command as well. */
    const bool has_its_own = number == SIGINT && info->si_code == SI_KERNEL;
    if (command_pid == 0)
        early_signal = number;
    else if (!has_its_own)
        kill(command_pid, number);
    errno = saved;
}

/* Unlike SIG_IGN, a handler is not passed on to the command. */
static void ignore(G_GNUC_UNUSED int number)
{
}

void emu_command_catch_signals(void)
{
    const struct sigaction forwarding = {.sa_sigaction = forward, .sa_flags = SA_SIGINFO | SA_RESTART};
    sigaction(SIGINT, &forwarding, NULL);
    sigaction(SIGTERM, &forwarding, NULL);
    sigaction(SIGHUP, &forwarding, NULL);
    sigaction(SIGPIPE, &(const struct sigaction){.sa_handler = ignore, .sa_flags = SA_RESTART}, NULL);
}

/* True if the line asked for something. */
static bool obey(EmuDevice *device, const char *line, int answers)
{
    const bool connect = strstr(line, "Connect VPP") != NULL;
    if (!connect && strstr(line, "Disconnect VPP") == NULL)
        return false;
    g_mutex_lock(&device->lock);
    emu_wires_catch_up(device->wires);
    emu_wires_set_vpp(device->wires, connect);
    g_mutex_unlock(&device->lock);
    if (write(answers, "\n", 1) < 0 && errno != EPIPE)
        perror("emulate: cannot answer the command");
    return true;
}

/* A prompt need not end its line before it waits, so a line is judged as it grows. */
static void play_user(EmuDevice *device, int prompts, int answers)
{
    g_autoptr(GString) line = g_string_new(NULL);
    bool obeyed = false;
    char chunk[BUFSIZ];
    for (ssize_t length = 0; (length = read(prompts, chunk, sizeof chunk)) > 0;) {
        (void)fwrite(chunk, 1, (size_t)length, stderr);
        for (ssize_t i = 0; i < length; i++) {
            g_string_append_c(line, chunk[i]);
            obeyed = obeyed || obey(device, line->str, answers);
            if (chunk[i] == '\n') {
                g_string_truncate(line, 0);
                obeyed = false;
            }
        }
    }
    close(prompts);
    close(answers);
}

bool emu_command_run(char **arguments, char **environment, EmuDevice *by_hand, int *status, GError **error)
{
    if (early_signal != 0) {
        *status = SIGNALLED + early_signal;
        return true;
    }
    const bool plays = by_hand != NULL;
    const GSpawnFlags flags = G_SPAWN_SEARCH_PATH | G_SPAWN_DO_NOT_REAP_CHILD | G_SPAWN_LEAVE_DESCRIPTORS_OPEN |
                              G_SPAWN_CLOEXEC_PIPES | (plays ? 0 : G_SPAWN_CHILD_INHERITS_STDIN);
    GPid pid = 0;
    int answers = -1, prompts = -1, result = 0;
    if (!g_spawn_async_with_pipes(NULL, arguments, environment, flags, NULL, NULL, &pid, plays ? &answers : NULL, NULL,
                                  plays ? &prompts : NULL, error))
        return false;
    command_pid = pid;
    if (early_signal != 0)
        kill(pid, early_signal);
    if (plays)
        play_user(by_hand, prompts, answers);
    while (waitpid(pid, &result, 0) < 0 && errno == EINTR)
        continue;
    command_pid = 0;
    *status = WIFSIGNALED(result) ? SIGNALLED + WTERMSIG(result) : WEXITSTATUS(result);
    return true;
}
