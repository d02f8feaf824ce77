/* A command's flags and arguments. */
#pragma once

#include "cli.h"

/* Every flag that cli->command takes but --help, its own first: an array of GOptionEntry that store into `cli`. */
GArray *cli_options_list(Cli *cli);
/* Fills `cli` from the NULL-ended `words`, of which the first is the program's name. With --help among them, sets
 * `wants_help` and checks nothing more. */
bool cli_options_parse(Cli *cli, char **words, gboolean *wants_help, GError **error);
/* Frees what cli_options_parse() stored. */
void cli_options_clear(Cli *cli);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Cli, cli_options_clear)
