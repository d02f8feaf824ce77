#include "commands.h"

/* clang-format off */
const CliCommand *const cli_commands[] = {
    /* Authoring */
    &cli_chips,
    &cli_new,
    &cli_import,
    &cli_show,
    &cli_check,
    &cli_export,
    &cli_diff,
    &cli_balance,
    &cli_scale,
    &cli_ladder,
    &cli_convert,
    &cli_preview,
    /* Dumps */
    &cli_crc,
    &cli_verify,
    /* Modules */
    &cli_programmers,
    &cli_probe,
    &cli_read,
    &cli_sense,
    &cli_try,
    &cli_program,
    NULL,
};
/* clang-format on */
