#include "transfer/ticks.h"

#include "transfer/offer.h"

enum {
    /* More are a collection rather than a driver, and each keystroke imports all that are ticked. */
    MOST_PROPOSED = 64
};

/* NULL if the table is not for that chip. */
static LutChip *find_layout(const LutTables *found, const LutCandidate *candidate, const LutChip *chip)
{
    uint64_t layouts = 0;
    for (guint i = 0; i < found->chips->len; i++)
        layouts |= (uint64_t)(((const LutChip *)found->chips->pdata[i])->base == chip->base) << i;
    const LutVerdict verdict = lut_tables_judge(found, candidate, NULL);
    LutChip *layout = lut_verdict_choose(found, &verdict, layouts);
    return lut_verdict_is_against(&verdict, layout) ? NULL : layout;
}

static bool is_whole_waveform(const LutCandidate *candidate)
{
    const LutTable *first = candidate->tables->pdata[0];
    return lut_candidate_find_faulty(candidate) == NULL &&
           (candidate->is_set ? candidate->chips != 0 : first->kind != LUT_TABLE_IMAGE);
}

GPtrArray *ed_ticks_propose(const LutTables *found, GError **error)
{
    g_autoptr(GPtrArray) whole = g_ptr_array_new();
    for (guint i = 0; i < found->candidates->len; i++)
        if (is_whole_waveform(found->candidates->pdata[i]))
            g_ptr_array_add(whole, found->candidates->pdata[i]);
    if (whole->len <= 1)
        return g_steal_pointer(&whole);

    const LutChip *chip = found->chip;
    if (chip == NULL) {
        g_autoptr(GPtrArray) notes = lut_notes_new();
        g_autoptr(GPtrArray) tables = lut_tables_take_several(found, whole, notes, error);
        if (tables == NULL)
            return NULL;
        chip = ((const LutTable *)tables->pdata[0])->as->layout;
    }
    GPtrArray *ticks = g_ptr_array_new();
    for (guint i = 0; i < whole->len && ticks->len <= MOST_PROPOSED; i++)
        if (find_layout(found, whole->pdata[i], chip) != NULL)
            g_ptr_array_add(ticks, whole->pdata[i]);
    if (ticks->len > MOST_PROPOSED)
        g_ptr_array_set_size(ticks, 0);
    return ticks;
}

/* Sets may share rows, so it takes all of them to tell two apart. */
static gboolean is_same(const void *one, const void *other)
{
    const GPtrArray *a = ((const LutCandidate *)one)->tables, *b = ((const LutCandidate *)other)->tables;
    bool is_alike = a->len == b->len;
    for (guint i = 0; is_alike && i < a->len; i++) {
        const LutTable *x = a->pdata[i], *y = b->pdata[i];
        is_alike = x->line == y->line && g_strcmp0(x->name, y->name) == 0;
    }
    return is_alike;
}

GPtrArray *ed_ticks_carry(const LutTables *found, const GPtrArray *old)
{
    GPtrArray *ticks = g_ptr_array_new();
    for (guint i = 0; i < found->candidates->len; i++) {
        LutCandidate *candidate = found->candidates->pdata[i];
        if (g_ptr_array_find_with_equal_func((GPtrArray *)old, candidate, is_same, NULL) &&
            ed_offer_problem(found, candidate) == NULL)
            g_ptr_array_add(ticks, candidate);
    }
    return ticks;
}

GPtrArray *ed_ticks_take(const LutTables *found, const GPtrArray *ticks, const char *assign, GPtrArray *notes,
                         GError **error)
{
    if (ticks->len > 1)
        return lut_tables_take_several(found, ticks, notes, error);
    LutTable *table = lut_tables_take(found, ticks->pdata[0], assign, error);
    if (table == NULL)
        return NULL;
    GPtrArray *tables = g_ptr_array_new_with_free_func((GDestroyNotify)lut_table_free);
    g_ptr_array_add(tables, table);
    return tables;
}

LutTable *ed_ticks_peek(const LutTables *found, const LutCandidate *candidate, const LutChip *chip)
{
    LutChip *layout = found->chip == NULL && chip != NULL ? find_layout(found, candidate, chip) : NULL;
    return layout != NULL ? lut_tables_take_as(found, candidate, layout, NULL, NULL)
                          : lut_tables_take(found, candidate, NULL, NULL);
}
