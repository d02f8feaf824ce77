#include "dialogue.h"

#include <signal.h>
#include <sys/wait.h>
#include <unistd.h>

/* The tests may run under nohup. */
static void heed_hangups(G_GNUC_UNUSED void *data)
{
    signal(SIGHUP, SIG_DFL);
}

Dialogue *dialogue_start(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *line = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_autofree char *script = g_strconcat("PATH=\"$1:$PATH\"; exec 2>&1; ", line, NULL);
    const char *argv[] = {"/bin/sh", "-c", script, "sh", test_build_path("cli"), NULL};
    g_autoptr(GError) error = NULL;
    Dialogue *dialogue = g_new0(Dialogue, 1);
    int output = -1;
    assert_ok(g_spawn_async_with_pipes(NULL, (char **)argv, NULL, G_SPAWN_DO_NOT_REAP_CHILD, heed_hangups, NULL,
                                       &dialogue->pid, &dialogue->input, &output, NULL, &error),
              error);
    dialogue->output = fdopen(output, "r");
    dialogue->said = g_string_new(NULL);
    return dialogue;
}

void dialogue_free(Dialogue *dialogue)
{
    close(dialogue->input);
    fclose(dialogue->output);
    g_string_free(dialogue->said, true);
    g_free(dialogue);
}

static bool read_until(Dialogue *dialogue, const char *part)
{
    char line[BUFSIZ];
    while (fgets(line, sizeof line, dialogue->output)) {
        g_string_append(dialogue->said, line);
        if (part && strstr(line, part))
            return true;
    }
    return false;
}

void dialogue_await(Dialogue *dialogue, const char *part)
{
    cr_assert(read_until(dialogue, part), "\"%s\" did not come after: %s", part, dialogue->said->str);
}

void dialogue_answer(Dialogue *dialogue, const char *part)
{
    dialogue_await(dialogue, part);
    cr_assert_eq(write(dialogue->input, "\n", 1), 1);
}

int dialogue_finish(Dialogue *dialogue)
{
    int status = 0;
    read_until(dialogue, NULL);
    cr_assert_eq(waitpid(dialogue->pid, &status, 0), dialogue->pid);
    return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}
