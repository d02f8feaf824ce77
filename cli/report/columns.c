#include "report/columns.h"

#include "base/text.h"
#include "cli.h"

enum {
    MAX_COLUMNS = 16,
    GAP = 2,
    WIDEST_LEAD_TO_FOLD = 56
};

struct CliColumns {
    GPtrArray *lines; /* of NULL-ended cells */
    glong widths[MAX_COLUMNS];
};

CliColumns *cli_columns_new(const char *headings)
{
    CliColumns *columns = g_new0(CliColumns, 1);
    columns->lines = g_ptr_array_new_with_free_func((GDestroyNotify)g_strfreev);
    cli_columns_add(columns, "%s", headings);
    return columns;
}

void cli_columns_add(CliColumns *columns, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *line = g_strdup_vprintf(format, arguments);
    va_end(arguments);

    char **cells = g_strsplit(line, "\t", MAX_COLUMNS);
    for (size_t i = 0; cells[i] != NULL; i++) {
        g_autofree char *raw = cells[i];
        cells[i] = lut_text_printable(raw);
        columns->widths[i] = MAX(columns->widths[i], g_utf8_strlen(cells[i], -1));
    }
    g_ptr_array_add(columns->lines, cells);
}

static void print_line(const CliColumns *columns, char *const *cells, bool is_heading)
{
    g_autoptr(GString) text = g_string_new(NULL);
    size_t last = 0;
    for (; cells[last + 1] != NULL; last++) {
        const glong padding = columns->widths[last] - g_utf8_strlen(cells[last], -1) + GAP;
        g_string_append_printf(text, "%s%*s", cells[last], (int)padding, "");
    }
    if (!is_heading && *cells[last] != '\0' && g_utf8_strlen(text->str, -1) <= WIDEST_LEAD_TO_FOLD) {
        cli_print_wrapped(text->str, "%s", cells[last]);
        return;
    }
    g_string_append(text, cells[last]);
    cli_print_styled(is_heading ? CLI_BOLD : CLI_PLAIN, g_strchomp(text->str), "%s", "");
}

void cli_columns_print(const CliColumns *columns)
{
    if (columns->lines->len < 2)
        return;
    cli_print("%s", "");
    for (guint i = 0; i < columns->lines->len; i++)
        print_line(columns, columns->lines->pdata[i], i == 0);
}

void cli_columns_free(CliColumns *columns)
{
    g_ptr_array_unref(columns->lines);
    g_free(columns);
}
