/* Text in aligned columns. */
#pragma once

#include <glib.h>

typedef struct CliColumns CliColumns;

/* Tabs part the cells, here and in each line. The last column is folded to fit. */
CliColumns *cli_columns_new(const char *headings);
void cli_columns_add(CliColumns *columns, const char *format, ...) G_GNUC_PRINTF(2, 3);
/* Prints an empty line, the headings and the lines; nothing if there are no lines. */
void cli_columns_print(const CliColumns *columns);
void cli_columns_free(CliColumns *columns);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CliColumns, cli_columns_free)
