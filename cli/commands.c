#include "commands.h"

/* clang-format off */
const CliCommand *const cli_commands[] = {
    /* Authoring */
    /* Dumps */
    /* Modules */
    NULL,
};
/* clang-format on */
