/* What the commands that talk to a module share. */
#pragma once

#include "cli.h"
#include "sequences/family.h"

/* Requires -p, and opens a session with --trace, messages and progress. From then on SIGINT, SIGTERM and SIGHUP cancel
 * the session instead of ending the program. */
ProgSession *cli_open_session(const Cli *cli, LutChip *chip, GError **error);
/* The same, then identifies the chip. A mismatch is refused unless `accept`, the value of --accept or NULL, is
 * "identity". */
ProgSession *cli_open_identified(const Cli *cli, LutChip *chip, const char *accept, GError **error);

/* `verify -p`: compares the module with the project and prints the result. */
CliStatus cli_verify_module(const Cli *cli, const LutProject *project, GError **error);
