#include "transfer/set_rows.h"

#include "base/text.h"
#include "transfer/form.h"

typedef struct {
    const LutChip *chip;
    GPtrArray *tables;                       /* those on offer: the set's own, then the file's other rows */
    GtkDropDown *choices[LUT_MAX_REGISTERS]; /* item 0 is no table */
} Rows;

static void free_rows(void *data)
{
    Rows *rows = data;
    g_ptr_array_unref(rows->tables);
    g_free(rows);
}

static GPtrArray *list_tables(const LutTables *found, const LutCandidate *set)
{
    GPtrArray *tables = g_ptr_array_new();
    g_autoptr(GHashTable) listed = g_hash_table_new(NULL, NULL);
    const GPtrArray *const sources[] = {set->tables, found->tables};
    for (size_t s = 0; s < G_N_ELEMENTS(sources); s++) {
        for (guint i = 0; i < sources[s]->len; i++) {
            LutTable *table = sources[s]->pdata[i];
            if (table->kind == LUT_TABLE_ROW && table->problem == NULL && g_hash_table_add(listed, table))
                g_ptr_array_add(tables, table);
        }
    }
    return tables;
}

static GListModel *name_tables(const GPtrArray *tables)
{
    GtkStringList *names = gtk_string_list_new((const char *[]){"Choose a table…", NULL});
    for (guint i = 0; i < tables->len; i++) {
        const LutTable *table = tables->pdata[i];
        g_autofree char *text = g_strdup_printf("%s (line %u)", table->name != NULL ? table->name : "row", table->line);
        gtk_string_list_take(names, g_utf8_make_valid(text, -1));
    }
    return G_LIST_MODEL(names);
}

/* The item of the set's table that is for the command, else of one that is guessed to be; 0 if there is neither. */
static guint guess_item(const Rows *rows, const LutCandidate *set, int32_t command)
{
    const LutTable *best = NULL;
    for (guint i = set->tables->len; i-- > 0;) {
        const LutTable *table = set->tables->pdata[i];
        const bool is_guess = table->command == LUT_NO_COMMAND && table->guess == command;
        if (table->command == command || (is_guess && (best == NULL || best->command != command)))
            best = table;
    }
    guint place = 0;
    return g_ptr_array_find(rows->tables, best, &place) ? place + 1 : 0;
}

GtkWidget *ed_set_rows_new(const LutTables *found, const LutCandidate *set, GCallback changed, void *data)
{
    Rows *rows = g_new(Rows, 1);
    *rows = (Rows){.chip = found->chip, .tables = list_tables(found, set)};
    GtkGrid *form = ed_form_new();
    g_object_set_data_full(G_OBJECT(form), "rows", rows, free_rows);
    GtkLabel *advice = ed_form_text_new("warning");
    gtk_label_set_text(advice, "The file does not settle which table is which row. Check these against the commands "
                               "that the driver sends.");
    gtk_widget_add_css_class(GTK_WIDGET(advice), "caption");
    gtk_grid_attach(form, GTK_WIDGET(advice), 0, 0, 2, 1);

    g_autoptr(GListModel) names = name_tables(rows->tables);
    for (uint32_t r = 0; r < rows->chip->register_count; r++) {
        const LutRegister *reg = &rows->chip->registers[r];
        if (!reg->is_table)
            continue;
        g_autofree char *name = g_strdup_printf("import-row-%02X", reg->command);
        g_autoptr(GString) label = g_string_new(NULL);
        g_string_printf(label, "%02Xh %s", reg->command, reg->name);
        rows->choices[r] = ed_form_drop_down_new(g_object_ref(names));
        gtk_drop_down_set_selected(rows->choices[r], guess_item(rows, set, reg->command));
        g_signal_connect_swapped(rows->choices[r], "notify::selected", changed, data);
        ed_form_name(GTK_WIDGET(rows->choices[r]), name, label->str, "The table that is sent to this command");
        g_string_replace(label, "_", "__", 0);
        ed_form_add(form, label->str, GTK_WIDGET(rows->choices[r]));
    }
    return GTK_WIDGET(form);
}

/* Names repeat from one set to the next, so a line says more, unless it holds several tables. */
static void append_table(GString *text, const GPtrArray *tables, const LutTable *table)
{
    uint32_t on_line = 0;
    for (guint i = 0; i < tables->len; i++)
        on_line += ((const LutTable *)tables->pdata[i])->line == table->line;
    if (on_line > 1 && table->name != NULL)
        g_string_append(text, table->name);
    else
        g_string_append_printf(text, "%u", table->line);
}

char *ed_set_rows_get_assignments(GtkWidget *widget, GError **error)
{
    const Rows *rows = g_object_get_data(G_OBJECT(widget), "rows");
    g_autoptr(GString) text = g_string_new(NULL);
    for (uint32_t r = 0; r < rows->chip->register_count; r++) {
        const LutRegister *reg = &rows->chip->registers[r];
        if (rows->choices[r] == NULL)
            continue;
        const guint item = gtk_drop_down_get_selected(rows->choices[r]);
        if (item == 0 || item > rows->tables->len) {
            lut_fail(error, LUT_ERROR_INVALID, "Choose the table for %02Xh (%s).", reg->command, reg->name);
            return NULL;
        }
        g_string_append_printf(text, "%s%02X=", text->len > 0 ? "," : "", reg->command);
        append_table(text, rows->tables, rows->tables->pdata[item - 1]);
    }
    return g_strdup(text->str);
}
