/* The report of `import --list`. */
#pragma once

#include "import/tables.h"

/* Prints the tables, and gives a message for each problem. */
void cli_list_tables(const LutTables *found, bool as_json);

#define CLI_CUT_SHORT "warning: the file passes a limit on following functions, so some of what it sends may be missed"
