#include "options.h"

#include "base/text.h"

GArray *cli_options_list(Cli *cli)
{
    const struct {
        CliFlags flag; /* 0 for every command */
        GOptionEntry entry;
    } shared[] = {
        {CLI_TAKES_CHIP, {"chip", 'c', 0, G_OPTION_ARG_FILENAME, &cli->chip_id, "One of `epdlut chips`", "CHIP"}},
        {CLI_TAKES_BRIDGE,
         {"programmer", 'p', 0, G_OPTION_ARG_FILENAME, &cli->programmer,
          "NAME[:key=value,...], as `epdlut programmers` lists them", "PROGRAMMER"}},
        {CLI_TAKES_BRIDGE,
         {"trace", 0, 0, G_OPTION_ARG_FILENAME, &cli->trace, "Write each bus step to a file", "FILE"}},
        {CLI_TAKES_OUTPUT,
         {"output", 'o', 0, G_OPTION_ARG_FILENAME, &cli->output, "The file to write; - is standard output", "FILE"}},
        {CLI_TAKES_OVERWRITE,
         {"overwrite", 0, 0, G_OPTION_ARG_NONE, &cli->overwrite, "Replace that file if it exists", NULL}},
        {CLI_TAKES_JSON, {"json", 0, 0, G_OPTION_ARG_NONE, &cli->json, "Report as JSON", NULL}},
        {0, {"chip-file", 0, 0, G_OPTION_ARG_FILENAME, &cli->chip_file, "A chip description of your own", "FILE"}},
    };
    GArray *entries = g_array_new(TRUE, TRUE, sizeof(GOptionEntry));
    for (const GOptionEntry *own = cli->command->options; own != NULL && own->long_name != NULL; own++)
        g_array_append_vals(entries, own, 1);
    for (size_t i = 0; i < G_N_ELEMENTS(shared); i++)
        if ((cli->command->flags & shared[i].flag) == shared[i].flag)
            g_array_append_vals(entries, &shared[i].entry, 1);
    return entries;
}

/* The flag that a word misspells or cuts short, or NULL. */
static const char *nearest_flag(const GArray *entries, const char *word)
{
    g_autofree char *name = g_strndup(word, strcspn(word, "="));
    const char *bare = name + strspn(name, "-");
    g_autoptr(GPtrArray) names = g_ptr_array_new_null_terminated(entries->len, NULL, TRUE);
    for (guint i = 0; i < entries->len; i++) {
        const char *known = g_array_index(entries, GOptionEntry, i).long_name;
        if (strlen(bare) > 2 && g_str_has_prefix(known, bare) && !g_str_has_prefix(known, "chip-"))
            return known;
        if (*known != '\0')
            g_ptr_array_add(names, (gpointer)known);
    }
    return lut_text_nearest(bare, (const char *const *)names->pdata);
}

/* By its long name, which may be followed by "=VALUE", or else by its letter. */
static const GOptionEntry *find_flag(const GArray *entries, const char *name, char letter)
{
    g_autofree char *bare = name != NULL ? g_strndup(name, strcspn(name, "=")) : NULL;
    for (guint i = 0; i < entries->len; i++) {
        const GOptionEntry *entry = &g_array_index(entries, GOptionEntry, i);
        if (bare != NULL ? strcmp(entry->long_name, bare) == 0 : entry->short_name == letter)
            return entry;
    }
    return NULL;
}

/* How many of the following words are this one's values, or -1 if it is an unknown flag. */
static int32_t count_values(const GArray *entries, const char *word)
{
    if (g_str_has_prefix(word, "--")) {
        const GOptionEntry *entry = find_flag(entries, word + 2, '\0');
        return entry == NULL ? -1 : entry->arg != G_OPTION_ARG_NONE && strchr(word, '=') == NULL;
    }
    int32_t count = 0;
    for (const char *letter = word + 1; word[0] == '-' && *letter != '\0'; letter++) {
        const GOptionEntry *entry = find_flag(entries, NULL, *letter);
        if (entry == NULL)
            return -1;
        count += entry->arg != G_OPTION_ARG_NONE;
    }
    return count;
}

/* GLib's error does not say which word it stumbled on, except in its message. */
static CliStatus explain_failure(const Cli *cli, const GArray *entries, char **words, const GError *cause,
                                 GError **error)
{
    for (char **word = words + 1; *word != NULL && strcmp(*word, "--") != 0; word++) {
        const int32_t values = count_values(entries, *word);
        const char *nearest = values < 0 ? nearest_flag(entries, *word) : NULL;
        if (nearest != NULL)
            return cli_usage_error(cli, error, "%s has no flag %s. Did you mean --%s?", cli->command->name, *word,
                                   nearest);
        if (values < 0)
            return cli_usage_error(cli, error, "%s has no flag %s", cli->command->name, *word);
        if ((guint)values > g_strv_length(word + 1))
            return cli_usage_error(cli, error, "missing argument for %s", *word);
        word += values;
    }
    return cli_usage_error(cli, error, "%s", cause->message);
}

static bool count_arguments(Cli *cli, GError **error)
{
    const CliCommand *command = cli->command;
    if (cli->arguments == NULL)
        cli->arguments = g_new0(char *, 1);
    cli->argument_count = g_strv_length(cli->arguments);
    if (cli->argument_count < command->min_arguments)
        cli_usage_error(cli, error, "an argument is missing. Usage: epdlut %s %s", command->name, command->usage);
    else if (cli->argument_count > command->max_arguments)
        cli_usage_error(cli, error, "\"%s\" is one argument too many. Usage: epdlut %s %s",
                        cli->arguments[command->max_arguments], command->name, command->usage);
    else
        return true;
    return false;
}

/* --chip may name the chip of --chip-file, or a built-in one. */
static bool open_chip(Cli *cli, GError **error)
{
    g_autoptr(LutChip) described = cli->chip_file != NULL ? lut_chip_load(cli->chip_file, error) : NULL;
    if (cli->chip_file != NULL && described == NULL)
        return false;
    LutChip *own =
        described != NULL && cli->chip_id != NULL ? lut_chip_find_layout(described, cli->chip_id) : described;
    if (cli->chip_id == NULL || own != NULL) {
        cli->chip = own != NULL ? lut_chip_ref(own) : NULL;
        return true;
    }
    cli->chip = lut_chip_find(cli->chip_id, error);
    if (cli->chip == NULL && described != NULL)
        g_prefix_error(error, "%s describes %s; ", cli->chip_file, described->id);
    return cli->chip != NULL;
}

bool cli_options_parse(Cli *cli, char **words, gboolean *wants_help, GError **error)
{
    const GOptionEntry implied[] = {
        {"help", 'h', 0, G_OPTION_ARG_NONE, wants_help, NULL, NULL},
        {G_OPTION_REMAINING, 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &cli->arguments, NULL, NULL},
    };
    g_autoptr(GArray) entries = g_array_append_vals(cli_options_list(cli), implied, G_N_ELEMENTS(implied));
    g_autoptr(GOptionContext) context = g_option_context_new(NULL);
    g_option_context_set_help_enabled(context, FALSE);
    g_option_context_add_main_entries(context, &g_array_index(entries, GOptionEntry, 0), NULL);

    g_auto(GStrv) copy = g_strdupv(words);
    g_autoptr(GError) cause = NULL;
    if (!g_option_context_parse_strv(context, &copy, &cause)) {
        explain_failure(cli, entries, words, cause, error);
        return false;
    }
    return *wants_help || (count_arguments(cli, error) && open_chip(cli, error));
}

void cli_options_clear(Cli *cli)
{
    g_strfreev(cli->arguments);
    g_free(cli->chip_id);
    g_free(cli->chip_file);
    g_free(cli->output);
    g_free(cli->programmer);
    g_free(cli->trace);
    g_clear_pointer(&cli->chip, lut_chip_unref);
}
