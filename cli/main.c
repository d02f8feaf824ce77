/* Finds the command and runs it. The locale is never set, so numbers and file names are the same in every one. */
#include "base/text.h"
#include "commands.h"
#include "help.h"
#include "options.h"
#include "remedy.h"

#include <signal.h>

static const CliCommand *find_command(const char *name, GError **error)
{
    g_autoptr(GPtrArray) names = g_ptr_array_new_null_terminated(1, NULL, TRUE);
    for (const CliCommand *const *command = cli_commands; *command != NULL; command++) {
        if (strcmp((*command)->name, name) == 0)
            return *command;
        g_ptr_array_add(names, (gpointer)(*command)->name);
    }
    const bool is_flag = name[0] == '-';
    const char *nearest = lut_text_nearest(name, is_flag ? LUT_KEYS("--help", "--version", "--chip-file")
                                                         : (const char *const *)names->pdata);
    const char *kind = is_flag ? "flag" : "command";
    if (nearest != NULL)
        lut_fail(error, LUT_ERROR_INVALID, "unknown %s \"%s\". Did you mean %s?", kind, name, nearest);
    else
        lut_fail(error, LUT_ERROR_INVALID, "unknown %s \"%s\"%s. `epdlut --help` lists the commands.", kind, name,
                 is_flag ? " before the command" : "");
    return NULL;
}

/* `name` is NULL for the overview. */
static CliStatus show_help(const char *name, GError **error)
{
    if (name == NULL || name[0] == '-' || strcmp(name, "help") == 0) {
        cli_help_overview();
        return CLI_DONE;
    }
    const CliCommand *command = find_command(name, error);
    if (command == NULL)
        return CLI_BAD_INPUT;
    cli_help_command(command);
    return CLI_DONE;
}

static CliStatus run_command(const CliCommand *command, char **words, GError **error)
{
    g_auto(Cli) cli = {.command = command};
    gboolean wants_help = FALSE;
    if (!cli_options_parse(&cli, words, &wants_help, error))
        return CLI_BAD_INPUT;
    return wants_help ? show_help(command->name, error) : command->run(&cli, error);
}

static CliStatus dispatch(int count, char **words, GError **error)
{
    if (count < 2)
        return show_help(NULL, error);
    int at = 1;
    while (at < count && (strcmp(words[at], "--chip-file") == 0 || g_str_has_prefix(words[at], "--chip-file=")))
        at += strchr(words[at], '=') != NULL ? 1 : 2;
    if (at >= count) {
        lut_fail(error, LUT_ERROR_INVALID, "--chip-file needs a file and a command. `epdlut --help` lists them.");
        return CLI_BAD_INPUT;
    }
    if (lut_text_index(words[at], LUT_KEYS("help", "--help", "-h")) >= 0)
        return show_help(words[at + 1], error);
    if (strcmp(words[at], "--version") == 0) {
        cli_print("epdlut %s", lut_version());
        return CLI_DONE;
    }
    const CliCommand *command = find_command(words[at], error);
    if (command == NULL)
        return CLI_BAD_INPUT;
    /* With the name taken out, a flag that stood before it is parsed with the rest. */
    for (; at < count; at++)
        words[at] = words[at + 1];
    return run_command(command, words, error);
}

int main(int argc, char **argv)
{
    /* A limit on file size is then reported like a full disk, and leaves no temporary file. */
    signal(SIGXFSZ, SIG_IGN);

    g_autoptr(GError) error = NULL;
    CliStatus status = dispatch(argc, argv, &error);
    if (error != NULL)
        cli_report_error(error);

    g_autoptr(GError) lost = NULL;
    if (!cli_finish_output(&lost)) {
        cli_report_error(lost);
        status = MAX(status, CLI_BAD_INPUT); /* the higher ones tell the module's state, which matters more */
    }
    return (int)status;
}
