/* Picks the one candidate that the user means, and never one of several. */
#include "import/tables/registers.h"

#include "base/file.h"
#include "base/text.h"

enum {
    MOST_LISTED = 40
};

char *lut_tables_describe_chips(const LutTables *found, uint64_t chips)
{
    const char *ids[65] = {0};
    for (guint i = 0, count = 0; i < found->chips->len; i++)
        if ((chips >> i & 1) != 0)
            ids[count++] = ((const LutChip *)found->chips->pdata[i])->id;
    return lut_text_some_of(ids);
}

static const LutTable *find_faulty(const LutCandidate *candidate)
{
    for (guint i = 0; i < candidate->tables->len; i++) {
        const LutTable *table = candidate->tables->pdata[i];
        if (table->problem != NULL)
            return table;
    }
    return NULL;
}

char *lut_tables_describe_candidate(const LutTables *found, const LutCandidate *candidate)
{
    const LutTable *first = candidate->tables->pdata[0];
    const LutTable *faulty = find_faulty(candidate);
    g_autofree char *chips = lut_tables_describe_chips(found, candidate->chips);
    const char *name = candidate->tables->len == 1 ? first->name : candidate->name;
    GString *text = g_string_new(name != NULL ? name : "no name");
    if (first->scope != NULL)
        g_string_append_printf(text, " in %s", first->scope);
    g_string_append_printf(text, " (line %u): ", first->line);
    if (faulty != NULL)
        g_string_append_printf(text, "cannot be imported: %s", faulty->problem);
    else if (!candidate->is_set)
        g_string_append_printf(text, "%zu bytes, %s of %s", g_bytes_get_size(first->bytes),
                               lut_table_kind_names[first->kind], chips);
    else
        g_string_append_printf(text, "a set of %u row%s%s%s", candidate->tables->len,
                               candidate->tables->len == 1 ? "" : "s",
                               candidate->chips != 0 ? " for " : ", incomplete or with rows to be assigned", chips);
    return g_string_free(text, FALSE);
}

static void fail_with_list(const LutTables *found, const char *lead, const GPtrArray *candidates, GError **error)
{
    g_autoptr(GString) text = g_string_new(lead);
    for (guint i = 0; i < MIN(candidates->len, MOST_LISTED); i++) {
        g_autofree char *line = lut_tables_describe_candidate(found, candidates->pdata[i]);
        g_string_append_printf(text, "\n  %s", line);
    }
    if (candidates->len > MOST_LISTED)
        g_string_append_printf(text, "\n  and %u more", candidates->len - MOST_LISTED);
    lut_refuse(error, LUT_ERROR_INVALID, LUT_REMEDY_CHOOSE_TABLE, NULL, "%s: %s", lut_file_label(found->path),
               text->str);
}

/* Tables for other controllers have the same lengths, so a length never picks the chip. */
static void ask_for_chip(const LutTables *found, const LutCandidate *candidate, GError **error)
{
    const LutTable *first = candidate->tables->pdata[0];
    const char *lookalike = lut_table_lookalike(first, NULL);
    g_autofree char *place = lut_table_describe_place(first);
    g_autofree char *chips = lut_tables_describe_chips(found, candidate->chips != 0 ? candidate->chips : first->chips);
    g_autofree char *what = candidate->is_set ? g_strdup("its set could be a LUT")
                                              : g_strdup_printf("%zu bytes could be %s", g_bytes_get_size(first->bytes),
                                                                lut_table_kind_names[first->kind]);
    lut_refuse(error, LUT_ERROR_INVALID, LUT_REMEDY_CHOOSE_CHIP, NULL, "%s: %s of %s%s%s. Length alone does not tell.",
               place, what, chips, lookalike != NULL ? ", but " : "", lookalike != NULL ? lookalike : "");
}

static LutTable *copy_table(const LutTables *found, LutChip *layout, const LutTable *source)
{
    const LutArray place = {.name = source->name, .scope = source->scope, .line = source->line};
    LutTable *table = lut_table_new(found->search, &place);
    table->bytes = g_bytes_ref(source->bytes);
    table->layout = layout;
    table->kind = lut_table_kind(layout, g_bytes_get_size(source->bytes));
    table->chips = source->chips;
    table->registers = source->registers != NULL ? g_array_ref(source->registers) : NULL;
    for (guint i = 0; source->remarks != NULL && i < source->remarks->len; i++)
        lut_table_remark(table, "%s", (const char *)source->remarks->pdata[i]);
    return table;
}

static bool check_candidate(const LutTables *found, const LutCandidate *candidate, const char *assign, GError **error)
{
    const LutTable *first = candidate->tables->pdata[0];
    const LutTable *faulty = find_faulty(candidate);
    const bool takes_rows = found->chip != NULL && lut_chip_count_tables(found->chip) > 1;
    /* Assembling a set finds its faults, and assignments may leave a faulty row out. */
    const bool is_assembled = candidate->is_set && takes_rows;
    if (faulty != NULL && !is_assembled)
        return lut_refuse(error, LUT_ERROR_INVALID, faulty->remedy, NULL, "%s", faulty->problem);
    if (found->chip == NULL) {
        ask_for_chip(found, candidate, error);
        return false;
    }
    g_autofree char *place = lut_table_describe_place(first);
    if (is_assembled) {
        g_autofree char *chips = lut_tables_describe_chips(found, candidate->chips);
        return assign != NULL || candidate->chips == 0 || (candidate->chips & lut_tables_open_layouts(found)) != 0 ||
               lut_fail(error, LUT_ERROR_INVALID, "%s: its set of %u rows fits %s, not %s, which takes %u rows.", place,
                        candidate->tables->len, chips, found->chip->id, lut_chip_count_tables(found->chip));
    }
    g_autofree char *misfit =
        (first->chips & lut_tables_open_layouts(found)) == 0 ? lut_table_describe_misfit(first, found->chip) : NULL;
    if (misfit != NULL)
        return lut_fail(error, LUT_ERROR_INVALID, "%s: %s", place, misfit);
    return assign == NULL || lut_refuse(error, LUT_ERROR_INVALID, LUT_REMEDY_DROP_ASSIGNMENT, NULL,
                                        "%s: this is a whole table, so it has no rows to assign.", place);
}

static LutTable *add_neighbours(const LutTables *found, LutTable *table)
{
    if (table != NULL && table->registers == NULL)
        table->registers = lut_registers_of_neighbours(found->search, table);
    return table;
}

LutTable *lut_tables_take(const LutTables *found, const LutCandidate *candidate, const char *assign, GError **error)
{
    if (!check_candidate(found, candidate, assign, error))
        return NULL;
    LutChip *layout = lut_tables_choose_layout(found, candidate, assign);
    return add_neighbours(found, candidate->is_set ? lut_set_assemble(found, layout, candidate, assign, error)
                                                   : copy_table(found, layout, candidate->tables->pdata[0]));
}

/* The tables of a script that holds several are "NAME#1", "NAME#2", and "NAME" stands for them all. */
static bool has_name(const char *name, const char *scope, const char *wanted)
{
    return lut_table_is_called(name, scope, wanted) ||
           (name != NULL && g_str_has_prefix(name, wanted) && name[strlen(wanted)] == '#');
}

static bool matches(const LutCandidate *candidate, const LutTableChoice *choice)
{
    bool by_name = choice->name == NULL, by_line = choice->line == 0;
    for (guint i = 0; i < candidate->tables->len; i++) {
        const LutTable *table = candidate->tables->pdata[i];
        by_name = by_name || has_name(table->name, table->scope, choice->name) ||
                  has_name(candidate->name, table->scope, choice->name);
        by_line = by_line || table->line == choice->line;
    }
    return by_name && by_line;
}

static GPtrArray *filter(const GPtrArray *candidates, const LutTableChoice *choice)
{
    GPtrArray *kept = g_ptr_array_new();
    for (guint i = 0; i < candidates->len; i++)
        if (matches(candidates->pdata[i], choice))
            g_ptr_array_add(kept, candidates->pdata[i]);
    return kept;
}

/* The arrays that the choice names, read as tables whatever they seemed to be. */
static GPtrArray *recognise_wanted(const LutSearch *search, const LutTableChoice *choice)
{
    GPtrArray *entries = g_ptr_array_new_with_free_func((GDestroyNotify)lut_entry_free);
    for (guint i = 0; (choice->name != NULL || choice->line != 0) && i < search->arrays->len; i++) {
        const LutArray *array = search->arrays->pdata[i];
        if ((choice->name == NULL || lut_table_is_called(array->name, array->scope, choice->name)) &&
            (choice->line == 0 || array->line == choice->line))
            lut_search_recognise(search, array, true, entries);
    }
    return entries;
}

static void fail_unmatched(const LutTables *found, const LutTableChoice *choice, GError **error)
{
    if (found->candidates->len == 0) {
        g_autoptr(LutNote) absence = lut_tables_explain_absence(found);
        lut_refuse(error, LUT_ERROR_INVALID, absence->remedy, NULL, "%s", absence->text);
        return;
    }
    g_autoptr(GString) lead = g_string_new("no table");
    if (choice->name != NULL)
        g_string_append_printf(lead, " is called \"%s\"%s", choice->name, choice->line != 0 ? " and" : "");
    if (choice->line != 0)
        g_string_append_printf(lead, " starts on line %u", choice->line);
    fail_with_list(found, g_string_append(lead, ". It holds:")->str, found->candidates, error);
}

static LutTable *take_only(const LutTables *found, const GPtrArray *left, const LutTableChoice *choice, GError **error)
{
    if (left->len == 1)
        return lut_tables_take(found, left->pdata[0], choice->assign, error);
    const bool is_open = choice->name == NULL && choice->line == 0;
    if (left->len == 0) {
        fail_unmatched(found, choice, error);
        return NULL;
    }
    if (is_open && choice->assign != NULL && found->chip != NULL && lut_chip_count_tables(found->chip) > 1)
        return add_neighbours(found, lut_set_assemble(found, lut_tables_choose_layout(found, NULL, choice->assign),
                                                      NULL, choice->assign, error));
    g_autofree char *lead = g_strdup_printf("%s %u tables:", is_open ? "it holds" : "that stands for", left->len);
    fail_with_list(found, lead, left, error);
    return NULL;
}

/* Where the rest of the choice leaves one table without a name of its own, the name is the waveform's. */
static LutTable *choose_nameless(const LutTables *found, const LutTableChoice *choice, bool *applies, GError **error)
{
    const LutTableChoice rest = {.line = choice->line, .assign = choice->assign};
    g_autoptr(GPtrArray) left = filter(found->candidates, &rest);
    *applies = found->search->is_dump || (left->len == 1 && ((const LutCandidate *)left->pdata[0])->name == NULL);
    LutTable *table = *applies ? take_only(found, left, &rest, error) : NULL;
    if (table != NULL)
        g_clear_pointer(&table->name, g_free);
    return table;
}

LutTable *lut_tables_choose(const LutTables *found, const LutTableChoice *choice, GError **error)
{
    const bool is_open = choice->name == NULL && choice->line == 0;
    g_autoptr(GPtrArray) left = filter(found->candidates, choice);
    if (left->len > 0 || is_open) {
        LutTable *table = take_only(found, left, choice, error);
        if (table != NULL && is_open && found->left_out > 0)
            lut_table_remark(table, "the file holds %u more for other chips", found->left_out);
        return table;
    }
    g_autoptr(GPtrArray) for_others = filter(found->search->candidates, choice);
    if (for_others->len > 0)
        return take_only(found, for_others, choice, error);

    g_autoptr(GPtrArray) entries = recognise_wanted(found->search, choice);
    g_autoptr(GPtrArray) passed_over = lut_search_gather(found->search, entries);
    bool is_nameless = false;
    LutTable *table = passed_over->len == 0 ? choose_nameless(found, choice, &is_nameless, error) : NULL;
    return is_nameless ? table : take_only(found, passed_over, choice, error);
}
