/* Gathers rows into sets: as the file sends them, or by their scope and what their names have in common. */
#include "import/tables/names.h"

static void free_candidate(void *data)
{
    LutCandidate *candidate = data;
    g_free(candidate->name);
    g_ptr_array_unref(candidate->tables);
    g_free(candidate);
}

static LutCandidate *add_candidate(GPtrArray *candidates, const char *name, bool is_set)
{
    LutCandidate *candidate = g_new(LutCandidate, 1);
    *candidate = (LutCandidate){
        .name = name != NULL && *name != '\0' ? g_strdup(name) : NULL,
        .tables = g_ptr_array_sized_new(1),
        .is_set = is_set,
    };
    g_ptr_array_add(candidates, candidate);
    return candidate;
}

/* "lut_full" for "lut_w_full" and "lut_b_full". */
static char *join_common_ends(const char *one, const char *other)
{
    size_t head = 0, tail = 0;
    const size_t a = strlen(one), b = strlen(other);
    while (head < a && one[head] == other[head])
        head++;
    while (tail < MIN(a, b) - head && one[a - 1 - tail] == other[b - 1 - tail])
        tail++;
    if (head < a && head > 0 && one[head - 1] == '_' && (tail == 0 || one[a - tail] == '_'))
        head--;
    return g_strdup_printf("%.*s%s", (int)head, one, one + a - tail);
}

/* A set that the file sends is called by what the names of its last rows have in common, which other sets seldom share.
 */
static void name_set(const LutSearch *search, LutCandidate *set)
{
    const LutTable *last[2] = {0};
    for (guint i = 0; i < set->tables->len; i++) {
        const LutTable *table = set->tables->pdata[i];
        if (table->name == NULL || table->command == LUT_NO_COMMAND || !search->is_row[table->command])
            continue;
        last[1] = last[0] == NULL || table->command > last[0]->command   ? last[0]
                  : last[1] == NULL || table->command > last[1]->command ? table
                                                                         : last[1];
        last[0] = last[0] == NULL || table->command > last[0]->command ? table : last[0];
    }
    if (last[1] == NULL)
        return;
    g_autofree char *rest = lut_name_read_row(search, last[0]->name).rest;
    const bool has_rest = *rest != '\0' && strcmp(last[0]->name, last[1]->name) != 0;
    g_autofree char *name = has_rest ? g_steal_pointer(&rest) : join_common_ends(last[0]->name, last[1]->name);
    if (*name != '\0' && g_utf8_validate(name, -1, NULL)) {
        g_free(set->name);
        set->name = g_steal_pointer(&name);
    }
}

/* A name that comes again starts another set, as where features choose between them. So does a command in a series of
 * rows that have nothing else to go by. */
static bool starts_anew(const LutCandidate *set, const LutEntry *entry)
{
    const LutTable *first = set->tables->pdata[0], *table = entry->table;
    if (entry->load != NULL)
        return false;
    if (table->name != NULL && g_strcmp0(first->name, table->name) == 0)
        return table->command == first->command;
    return table->name == NULL && table->command != LUT_NO_COMMAND && table->command == first->command;
}

static char *key_by_name(const LutTable *row, const char *set_name)
{
    g_autofree char *name = g_ascii_strdown(set_name, -1);
    return g_strdup_printf(" %s %s", row->scope != NULL ? row->scope : "", name);
}

static char *make_key(const LutEntry *entry)
{
    return entry->load != NULL ? g_strdup_printf("%p", entry->load) : key_by_name(entry->table, entry->set_name);
}

static bool has_row_for(const LutCandidate *set, int32_t command)
{
    for (guint i = 0; i < set->tables->len; i++)
        if (((const LutTable *)set->tables->pdata[i])->command == command)
            return true;
    return false;
}

/* The larger set that the names give, and that lacks just these rows; else NULL. Two rows that are sent make a whole
 * set for one chip, but not where their namesakes stand beside them. */
static LutCandidate *find_rest(const LutSearch *search, GHashTable *sets, const LutCandidate *part)
{
    LutCandidate *rest = NULL;
    for (guint i = 0; i < part->tables->len; i++) {
        const LutTable *row = part->tables->pdata[i];
        g_autofree char *name = lut_name_read_row(search, row->name).rest;
        g_autofree char *key = key_by_name(row, name);
        LutCandidate *named = g_hash_table_lookup(sets, key);
        if (named == NULL || (i > 0 && named != rest) || named->tables->len <= part->tables->len ||
            named->tables->len + part->tables->len > LUT_MAX_REGISTERS || has_row_for(named, row->command))
            return NULL;
        rest = named;
    }
    return rest;
}

static void join_parts(const LutSearch *search, GHashTable *sets, GHashTable *loaded, GPtrArray *candidates)
{
    for (guint i = candidates->len; i-- > 0;) {
        const LutCandidate *part = candidates->pdata[i];
        const bool is_loaded = part->is_set && g_hash_table_contains(loaded, part);
        LutCandidate *rest = is_loaded ? find_rest(search, sets, part) : NULL;
        if (rest != NULL) {
            g_ptr_array_extend(rest->tables, part->tables, NULL, NULL);
            g_ptr_array_remove_index(candidates, i);
        }
    }
}

GPtrArray *lut_search_gather(const LutSearch *search, const GPtrArray *entries)
{
    GPtrArray *candidates = g_ptr_array_new_with_free_func(free_candidate);
    g_autoptr(GHashTable) sets = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autoptr(GHashTable) loaded = g_hash_table_new(NULL, NULL);
    for (guint i = 0; i < entries->len; i++) {
        const LutEntry *entry = entries->pdata[i];
        if (entry->set_name == NULL) {
            LutCandidate *single = add_candidate(candidates, entry->table->name, false);
            single->chips = entry->table->chips;
            g_ptr_array_add(single->tables, entry->table);
            continue;
        }
        char *key = make_key(entry);
        LutCandidate *set = g_hash_table_lookup(sets, key);
        if (set == NULL || starts_anew(set, entry))
            set = add_candidate(candidates, entry->set_name, true);
        g_hash_table_insert(sets, key, set);
        if (entry->load != NULL)
            g_hash_table_add(loaded, set);
        g_ptr_array_add(set->tables, entry->table);
    }
    join_parts(search, sets, loaded, candidates);
    for (guint i = 0; i < candidates->len; i++) {
        LutCandidate *candidate = candidates->pdata[i];
        for (guint k = 0; k < candidate->tables->len; k++)
            ((LutTable *)candidate->tables->pdata[k])->candidate = candidate;
        if (candidate->is_set)
            candidate->chips = lut_set_chips(search, candidate);
        if (candidate->is_set && ((const LutTable *)candidate->tables->pdata[0])->sent_length != 0)
            name_set(search, candidate);
    }
    return candidates;
}
