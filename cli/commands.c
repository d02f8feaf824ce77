#include "commands.h"

/* clang-format off */
const CliCommand *const cli_commands[] = {
    /* Authoring */
    &cli_export,
    /* Dumps */
    &cli_crc,
    /* Modules */
    NULL,
};
/* clang-format on */
