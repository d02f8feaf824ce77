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
    /* Dumps */
    &cli_crc,
    /* Modules */
    NULL,
};
/* clang-format on */
