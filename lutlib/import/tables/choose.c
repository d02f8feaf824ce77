/* Picks the one candidate that the user means, and never one of several. */
#include "import/tables/registers.h"

#include "base/file.h"
#include "base/text.h"
#include "import/judge/judge.h"
#include "model/project.h"

enum {
    MOST_LISTED = 40
};

char *lut_tables_describe_chips(const LutTables *found, uint64_t chips)
{
    const char *ids[LUT_MOST_LAYOUTS + 1] = {0};
    for (guint i = 0, count = 0; i < found->chips->len; i++)
        if ((chips >> i & 1) != 0)
            ids[count++] = ((const LutChip *)found->chips->pdata[i])->id;
    return lut_text_some_of(ids);
}

char *lut_tables_describe_candidate(const LutTables *found, const LutCandidate *candidate)
{
    const LutTable *first = candidate->tables->pdata[0];
    const LutTable *faulty = lut_candidate_find_faulty(candidate);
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

uint64_t lut_tables_open_layouts(const LutTables *found)
{
    if (found->chip == NULL)
        return UINT64_MAX;
    const bool is_open = found->layout == NULL && found->chip == found->chip->base;
    uint64_t layouts = 0;
    for (guint i = 0; i < found->chip->base->layout_count; i++)
        if (is_open || found->chips->pdata[i] == (found->layout != NULL ? found->layout : found->chip))
            layouts |= UINT64_C(1) << i;
    return layouts;
}

static void ask_for_chip(const LutTables *found, const LutCandidate *candidate, GError **error)
{
    const LutTable *first = candidate->tables->pdata[0];
    g_autofree char *place = lut_table_describe_place(first);
    g_autofree char *chips = lut_tables_describe_chips(found, candidate->chips != 0 ? candidate->chips : first->chips);
    g_autofree char *what = candidate->is_set ? g_strdup("its set could be a LUT")
                                              : g_strdup_printf("%zu bytes could be %s", g_bytes_get_size(first->bytes),
                                                                lut_table_kind_names[first->kind]);
    lut_refuse(error, LUT_ERROR_INVALID, LUT_REMEDY_CHOOSE_CHIP, NULL,
               "%s: %s of %s. Length alone does not tell, and nothing else in the file does.", place, what, chips);
}

static LutTable *copy_table(const LutTables *found, const LutChip *layout, const LutTable *source)
{
    const LutArray place = {.name = source->name, .scope = source->scope, .line = source->line};
    LutTable *table = lut_table_new(found->search, &place);
    table->bytes = g_bytes_ref(source->bytes);
    table->kind = lut_table_kind(layout, g_bytes_get_size(source->bytes));
    table->chips = source->chips;
    table->registers = source->registers != NULL ? g_array_ref(source->registers) : NULL;
    table->origins = source->origins != NULL ? g_bytes_ref(source->origins) : NULL;
    table->start = source->start;
    table->sent_length = source->sent_length;
    for (guint i = 0; source->remarks != NULL && i < source->remarks->len; i++)
        lut_table_remark(table, "%s", (const char *)source->remarks->pdata[i]);
    return table;
}

static bool check_candidate(const LutTables *found, const LutCandidate *candidate, const LutVerdict *verdict,
                            const char *assign, GError **error)
{
    const LutTable *first = candidate->tables->pdata[0];
    const LutTable *faulty = lut_candidate_find_faulty(candidate);
    const bool takes_rows = found->chip != NULL && lut_chip_count_tables(found->chip) > 1;
    /* Assembling a set finds its faults, and assignments may leave a faulty row out. */
    const bool is_assembled = candidate->is_set && takes_rows;
    if (faulty != NULL && !is_assembled)
        return lut_refuse(error, LUT_ERROR_INVALID, faulty->remedy, NULL, "%s", faulty->problem);
    if (found->chip == NULL && verdict->layout == NULL) {
        ask_for_chip(found, candidate, error);
        return false;
    }
    if (found->chip == NULL && candidate->is_set)
        return true;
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

/* Where the user assigns the rows, the first layout that takes them; the one with more rows if both do. */
static LutChip *layout_for_assignment(const LutTables *found, const LutCandidate *set, const char *assign)
{
    LutChip *best = NULL;
    uint32_t most = 0;
    for (uint64_t open = lut_tables_open_layouts(found); open != 0; open &= open - 1) {
        LutChip *layout = found->chips->pdata[__builtin_ctzll(open)];
        g_autoptr(LutTable) table = lut_set_assemble(found, layout, set, assign, NULL);
        const uint32_t weight = 1 + (table != NULL ? lut_chip_count_tables(layout) : 0);
        best = weight > most ? layout : best;
        most = MAX(most, weight);
    }
    return best;
}

/* Takes `table`, which is NULL after a failure. */
static LutTable *read_as(const LutTables *found, LutTable *table, LutChip *layout)
{
    if (table == NULL)
        return NULL;
    const LutReplay replay = lut_replay(found->search, layout, table->registers);
    table->as = g_new(LutReadingOf, 1);
    *table->as = (LutReadingOf){
        .layout = layout,
        .rivals = g_ptr_array_new_with_free_func((GDestroyNotify)lut_chip_unref),
        .width = replay.width,
        .height = replay.height,
        .mode = layout->mode != 0             ? layout->mode
                : lut_chip_has_mode_2(layout) ? replay.mode
                                              : 0,
        .is_overridden = replay.from_otp,
    };
    lut_registers_add_neighbours(found->search, table);
    return table;
}

LutTable *lut_tables_take_as(const LutTables *found, const LutCandidate *candidate, LutChip *layout, const char *assign,
                             GError **error)
{
    const LutTable *faulty = candidate->is_set ? NULL : lut_candidate_find_faulty(candidate);
    if (faulty != NULL) {
        lut_refuse(error, LUT_ERROR_INVALID, faulty->remedy, NULL, "%s", faulty->problem);
        return NULL;
    }
    LutTable *table = read_as(found,
                              candidate->is_set ? lut_set_assemble(found, layout, candidate, assign, error)
                                                : copy_table(found, layout, candidate->tables->pdata[0]),
                              layout);
    if (table == NULL)
        return NULL;
    g_autoptr(GString) reason = g_string_new(NULL);
    const LutVerdict verdict = lut_tables_judge(found, candidate, reason);
    table->as->other = lut_verdict_is_against(&verdict, layout) ? verdict.layout : NULL;
    table->as->reason =
        found->chip == NULL ? g_strdup(reason->len > 0 ? reason->str : "its other tables are for it") : NULL;
    for (uint32_t i = 0; found->chip == NULL && i < verdict.count; i++)
        if ((verdict.rivals >> verdict.order[i] & 1) != 0)
            g_ptr_array_add(table->as->rivals, lut_chip_ref(found->chips->pdata[verdict.order[i]]));
    return table;
}

LutTable *lut_tables_take(const LutTables *found, const LutCandidate *candidate, const char *assign, GError **error)
{
    const LutVerdict verdict = lut_tables_judge(found, candidate, NULL);
    if (!check_candidate(found, candidate, &verdict, assign, error))
        return NULL;
    LutChip *layout = lut_verdict_choose(found, &verdict, lut_tables_open_layouts(found));
    if (layout == NULL || (assign != NULL && found->chip != NULL))
        layout = layout_for_assignment(found, candidate, assign);
    return lut_tables_take_as(found, candidate, layout, assign, error);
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
static GPtrArray *recognise_wanted(LutSearch *search, const LutTableChoice *choice)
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
    if (is_open && choice->assign != NULL && found->chip != NULL && lut_chip_count_tables(found->chip) > 1) {
        LutChip *layout = layout_for_assignment(found, NULL, choice->assign);
        return read_as(found, lut_set_assemble(found, layout, NULL, choice->assign, error), layout);
    }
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
