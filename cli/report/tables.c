#include "report/tables.h"

#include "base/text.h"
#include "cli.h"
#include "remedy.h"

#include <stdio.h>

#define MEMBER(key) ",\n      \"" key "\": "

enum {
    WIDEST_NAME = 40
};

/* A failure shows when standard output is flushed. */
static void write_out(GString *text)
{
    (void)fwrite(text->str, 1, text->len, stdout);
    g_string_truncate(text, 0);
}

static bool needs_no_escapes(const char *text)
{
    while (*text >= ' ' && *text <= '~' && *text != '"' && *text != '\\')
        text++;
    return *text == '\0';
}

static void append_json_string(GString *text, const char *lead, const char *value)
{
    g_string_append(text, lead);
    if (value == NULL) {
        g_string_append(text, "null");
    } else if (needs_no_escapes(value)) {
        g_string_append_c(g_string_append(g_string_append_c(text, '"'), value), '"');
    } else {
        g_autofree char *valid = g_utf8_make_valid(value, -1);
        g_autoptr(json_object) string = json_object_new_string(valid);
        g_autofree char *quoted = lut_json_print(string);
        g_string_append(text, g_strchomp(quoted));
    }
}

/* The layouts that a table fits, likeliest first. */
typedef struct {
    const LutCandidate *candidate;
    LutVerdict verdict;
    const char *ids[LUT_MOST_LAYOUTS + 1];
} Ranking;

/* The rows of a set are judged once. */
static void rank(const LutTables *found, const LutTable *table, Ranking *ranking)
{
    if (ranking->candidate != table->candidate)
        ranking->verdict = lut_tables_judge(found, table->candidate, NULL);
    ranking->candidate = table->candidate;
    uint64_t left = table->chips;
    uint32_t count = 0;
    for (uint32_t i = 0; i < ranking->verdict.count + found->chips->len; i++) {
        const uint32_t index = i < ranking->verdict.count ? ranking->verdict.order[i] : i - ranking->verdict.count;
        if ((left >> index & 1) != 0)
            ranking->ids[count++] = ((const LutChip *)found->chips->pdata[index])->id;
        left &= ~(UINT64_C(1) << index);
    }
    ranking->ids[count] = NULL;
}

static void append_json_remarks(GString *text, const LutTables *found, const LutTable *table, const Ranking *ranking)
{
    g_autofree char *lookalike = lut_verdict_describe_other(&ranking->verdict, found->chip);
    if (lookalike == NULL && table->remarks == NULL)
        return;
    g_string_append(text, MEMBER("remarks") "[");
    for (guint i = 0; table->remarks != NULL && i < table->remarks->len; i++)
        append_json_string(text, i > 0 ? ", " : "", table->remarks->pdata[i]);
    if (lookalike != NULL)
        append_json_string(text, table->remarks != NULL ? ", " : "", lookalike);
    g_string_append_c(text, ']');
}

static void append_json(GString *text, const LutTables *found, const LutTable *table, Ranking *ranking)
{
    rank(found, table, ranking);
    size_t length = 0;
    const uint8_t *data = g_bytes_get_data(table->bytes, &length);
    g_autofree char *hex = lut_hex_format(data, length, "");
    append_json_string(text, "\n    {\n      \"name\": ", table->name);
    if (table->scope != NULL)
        append_json_string(text, MEMBER("scope"), table->scope);
    g_string_append_printf(text, MEMBER("line") "%u", table->line);
    append_json_string(text, MEMBER("bytes"), hex);
    g_string_append(text, MEMBER("chips") "[");
    for (size_t i = 0; ranking->ids[i] != NULL; i++)
        append_json_string(text, i > 0 ? ", " : "", ranking->ids[i]);
    g_string_append_c(text, ']');
    if (table->command != LUT_NO_COMMAND)
        g_string_append_printf(text, MEMBER("command") "%d", table->command);
    append_json_remarks(text, found, table, ranking);
    g_string_append(text, "\n    }");
}

/* A file may hold 100,000 tables, so each is written as it comes. A tree of them all would be too large. */
static void print_json(const LutTables *found)
{
    g_autoptr(GString) text = g_string_new("{\n  \"tables\": [");
    Ranking ranking = {0};
    for (guint i = 0; i < found->tables->len; i++) {
        append_json(text, found, found->tables->pdata[i], &ranking);
        g_string_append(text, i + 1 < found->tables->len ? "," : "\n  ");
        write_out(text);
    }
    cli_print("%s]\n}", text->str);
}

static char *full_name(const LutTable *table)
{
    if (table->name == NULL)
        return g_strdup(table->scope != NULL ? table->scope : "-");
    return table->scope != NULL ? g_strconcat(table->scope, ".", table->name, NULL) : g_strdup(table->name);
}

static void print_table(const LutTables *found, const LutTable *table, int width, Ranking *ranking)
{
    rank(found, table, ranking);
    g_autofree char *name = full_name(table);
    g_autofree char *escaped = lut_text_printable(name); /* before it is padded */
    g_autofree char *chips = lut_text_some_of(ranking->ids);
    char row[sizeof "row FFFFFFFFh"] = "";
    if (table->command != LUT_NO_COMMAND)
        g_snprintf(row, sizeof row, "row %02Xh", (unsigned)table->command);
    cli_print("%5u  %-*s  %5zu  %s of %s", table->line, width, escaped, g_bytes_get_size(table->bytes),
              *row != '\0' ? row : lut_table_kind_names[table->kind], chips);
    for (guint i = 0; table->remarks != NULL && i < table->remarks->len; i++)
        cli_print_wrapped("         ", "%s", (const char *)table->remarks->pdata[i]);
    g_autofree char *lookalike = lut_verdict_describe_other(&ranking->verdict, found->chip);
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
    Ranking ranking = {0};
    for (guint i = 0; i < found->tables->len; i++)
        print_table(found, found->tables->pdata[i], (int)width, &ranking);

    const char *heading = "\nSets:\n";
    bool has_open_set = false;
    for (guint i = 0; i < found->candidates->len; i++) {
        const LutCandidate *candidate = found->candidates->pdata[i];
        if (!candidate->is_set)
            continue;
        g_autofree char *line = lut_tables_describe_candidate(found, candidate);
        cli_print("%s  %s", heading, line);
        heading = "";
        has_open_set |= candidate->chips == 0;
    }
    if (has_open_set)
        cli_print("Say which table is which row with --assign.");
}

void cli_list_tables(const LutTables *found, bool as_json)
{
    if (as_json)
        print_json(found);
    else if (found->tables->len > 0)
        print_text(found);
    for (guint i = 0; i < found->problems->len; i++) {
        const LutTable *table = found->problems->pdata[i];
        cli_report_note("", &(LutNote){.text = table->problem, .remedy = table->remedy});
    }
    if (found->is_cut_short)
        cli_message("%s", CLI_CUT_SHORT);
    if (found->left_out > 0)
        cli_message("%u more for other chips %s left out", found->left_out, found->left_out == 1 ? "is" : "are");
    g_autoptr(LutNote) absence = found->candidates->len == 0 ? lut_tables_explain_absence(found) : NULL;
    if (absence != NULL)
        cli_report_note("", absence);
}
