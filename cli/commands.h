/* The table of commands. */
#pragma once

#include "cli.h"

/* In the order of --help, NULL-ended. */
extern const CliCommand *const cli_commands[];

/* One line for each: extern const CliCommand cli_NAME; */
extern const CliCommand cli_chips;
extern const CliCommand cli_new;
extern const CliCommand cli_import;
extern const CliCommand cli_show;
extern const CliCommand cli_check;
extern const CliCommand cli_export;
extern const CliCommand cli_crc;
extern const CliCommand cli_program;
extern const CliCommand cli_verify;
extern const CliCommand cli_programmers;
extern const CliCommand cli_probe;
extern const CliCommand cli_read;
extern const CliCommand cli_sense;
extern const CliCommand cli_try;
extern const CliCommand cli_diff;
extern const CliCommand cli_preview;
extern const CliCommand cli_balance;
extern const CliCommand cli_scale;
extern const CliCommand cli_ladder;
extern const CliCommand cli_convert;
