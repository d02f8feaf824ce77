#include "report/tables.h"

#include "base/file.h"
#include "base/text.h"
#include "cli.h"

enum {
    WIDEST_NAME = 40
};

static void add_json(json_object *list, const LutTables *found, const LutTable *table)
{
    size_t length = 0;
    const uint8_t *data = g_bytes_get_data(table->bytes, &length);
    g_autofree char *hex = lut_hex_format(data, length, "");
    json_object *entry = lut_json_add_object(list, NULL);
    lut_json_add_string(entry, "name", table->name);
    if (table->scope != NULL)
        lut_json_add_string(entry, "scope", table->scope);
    lut_json_add_int(entry, "line", table->line);
    lut_json_add_string(entry, "bytes", hex);
    json_object *chips = lut_json_add_array(entry, "chips");
    for (guint i = 0; i < found->chips->len; i++)
        if ((table->chips >> i & 1) != 0)
            lut_json_add_string(chips, NULL, ((const LutChip *)found->chips->pdata[i])->id);
    if (table->command != LUT_NO_COMMAND)
        lut_json_add_int(entry, "command", table->command);

    const char *lookalike = lut_table_lookalike(table);
    if (lookalike == NULL && table->remarks == NULL)
        return;
    json_object *remarks = lut_json_add_array(entry, "remarks");
    for (guint i = 0; table->remarks != NULL && i < table->remarks->len; i++)
        lut_json_add_string(remarks, NULL, table->remarks->pdata[i]);
    if (lookalike != NULL)
        lut_json_add_string(remarks, NULL, lookalike);
}

static void print_json(const LutTables *found)
{
    g_autoptr(json_object) root = json_object_new_object();
    json_object *list = lut_json_add_array(root, "tables");
    for (guint i = 0; i < found->tables->len; i++)
        add_json(list, found, found->tables->pdata[i]);
    cli_print_json(root);
}

static char *full_name(const LutTable *table)
{
    if (table->name == NULL)
        return g_strdup(table->scope != NULL ? table->scope : "-");
    return table->scope != NULL ? g_strconcat(table->scope, ".", table->name, NULL) : g_strdup(table->name);
}

static void print_table(const LutTables *found, const LutTable *table, int width)
{
    g_autofree char *name = full_name(table), *chips = lut_tables_describe_chips(found, table->chips);
    char row[sizeof "row FFFFFFFFh"] = "";
    if (table->command != LUT_NO_COMMAND)
        g_snprintf(row, sizeof row, "row %02Xh", (unsigned)table->command);
    cli_print("%5u  %-*s  %5zu  %s of %s", table->line, width, name, g_bytes_get_size(table->bytes),
              *row != '\0' ? row : lut_table_kind_names[table->kind], chips);
    for (guint i = 0; table->remarks != NULL && i < table->remarks->len; i++)
        cli_print_wrapped("         ", "%s", (const char *)table->remarks->pdata[i]);
    const char *lookalike = lut_table_lookalike(table);
    if (lookalike != NULL)
        cli_print_wrapped("         ", "warning: %s", lookalike);
}

static void print_text(const LutTables *found)
{
    size_t width = strlen("Name");
    for (guint i = 0; i < found->tables->len; i++) {
        g_autofree char *name = full_name(found->tables->pdata[i]);
        width = MAX(width, MIN(strlen(name), WIDEST_NAME));
    }
    cli_print("%5s  %-*s  %5s  %s", "Line", (int)width, "Name", "Bytes", "Fits as");
    for (guint i = 0; i < found->tables->len; i++)
        print_table(found, found->tables->pdata[i], (int)width);

    const char *heading = "\nSets:\n";
    for (guint i = 0; i < found->candidates->len; i++) {
        const LutCandidate *candidate = found->candidates->pdata[i];
        if (!candidate->is_set)
            continue;
        g_autofree char *line = lut_tables_describe_candidate(found, candidate);
        cli_print("%s  %s", heading, line);
        heading = "";
    }
}

void cli_list_tables(const LutTables *found, bool as_json)
{
    if (as_json)
        print_json(found);
    else if (found->tables->len > 0)
        print_text(found);
    for (guint i = 0; i < found->problems->len; i++)
        cli_message("%s", ((const LutTable *)found->problems->pdata[i])->problem);
    if (found->left_out > 0)
        cli_message("%u more for other chips %s left out", found->left_out, found->left_out == 1 ? "is" : "are");
    if (found->candidates->len == 0)
        cli_message("%s: no table found", lut_file_label(found->path));
}
