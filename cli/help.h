/* The texts of --help. */
#pragma once

#include "cli.h"

void cli_help_overview(void);
void cli_help_command(const CliCommand *command);
