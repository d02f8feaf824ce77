/* From a file to its arrays, and from those to the lists of tables, problems and candidates. */
#include "import/tables/search.h"

#include "base/file.h"
#include "base/text.h"
#include "import/judge/judge.h"
#include "import/tables/streams.h"

static bool is_named_raw(const char *path)
{
    const char *extension = strrchr(path, '.');
    return extension != NULL && g_ascii_strcasecmp(extension, ".bin") == 0;
}

static GPtrArray *wrap_raw(GBytes *data)
{
    GPtrArray *arrays = g_ptr_array_new_with_free_func((GDestroyNotify)lut_array_free);
    LutArray *array = lut_array_new(NULL, 0);
    array->bytes = g_bytes_ref(data);
    array->elements = g_bytes_get_size(data);
    g_ptr_array_add(arrays, array);
    return arrays;
}

static bool is_blank(GBytes *text)
{
    size_t length = 0;
    const char *data = g_bytes_get_data(text, &length);
    return length == 0 || strspn(data, " \t\r\n") == length;
}

static bool is_image(const LutSearch *search, const LutArray *array)
{
    const size_t length = array->bytes != NULL ? g_bytes_get_size(array->bytes) : 0;
    if (length <= LUT_MAX_SETTING)
        return false;
    bool fits = search->chip != NULL && search->chip->otp.dump_size == length;
    for (LutChip *const *chip = lut_chip_list_builtin(); !fits && *chip != NULL; chip++)
        fits = (*chip)->otp.dump_size == length;
    return fits;
}

/* A serial log begins with a board's boot messages, whose numbers are no bytes. Ahead of a whole image they cannot be a
 * damaged part of it. */
static void drop_boot_messages(LutSearch *search)
{
    guint count = 0;
    while (count < search->arrays->len && ((const LutArray *)search->arrays->pdata[count])->problem != NULL)
        count++;
    if (count == 0 || count == search->arrays->len || !is_image(search, search->arrays->pdata[count]))
        return;
    g_ptr_array_remove_range(search->arrays, 0, count);
    search->has_preamble = true;
}

/* Follows the functions too, unless `found` is NULL. */
static bool read_arrays(LutSearch *search, GBytes *data, bool raw, LutTables *found, GError **error)
{
    const char *label = lut_file_label(search->path);
    g_autoptr(GBytes) text = raw || is_named_raw(search->path) ? NULL : lut_file_decode_text(data);
    if (text != NULL ? is_blank(text) : g_bytes_get_size(data) == 0) {
        lut_fail(error, LUT_ERROR_INVALID, "%s: it is empty", label);
        return false;
    }
    search->from_text = text != NULL;
    search->is_dump = text == NULL || lut_pasted_recognise(text, label);
    if (text == NULL)
        search->arrays = wrap_raw(data);
    else if (search->is_dump)
        search->arrays = lut_pasted_read(text, label, error);
    else
        search->arrays = lut_source_follow(text, label, found != NULL ? &search->followed : NULL, error);
    if (search->arrays == NULL)
        return false;
    if (found != NULL)
        search->mentions = lut_mentions_find(search, text);
    if (search->is_dump)
        drop_boot_messages(search);
    const LutArray *only = search->arrays->len == 1 ? search->arrays->pdata[0] : NULL;
    search->is_dump |= only != NULL && only->name == NULL && only->scope == NULL;
    return true;
}

GBytes *lut_import_read_bytes(const char *path, bool raw, GError **error)
{
    g_autoptr(GBytes) data = lut_file_read(path, error);
    LutSearch search = {.path = path};
    if (data == NULL || !read_arrays(&search, data, raw, NULL, error))
        return NULL;
    g_autoptr(GPtrArray) arrays = search.arrays;
    for (guint i = 0; i < arrays->len; i++) {
        const LutArray *array = arrays->pdata[i];
        if (array->problem != NULL) {
            lut_refuse(error, LUT_ERROR_INVALID, array->remedy, NULL, "%s", array->problem);
            return NULL;
        }
    }
    const LutArray *only = arrays->len == 1 ? arrays->pdata[0] : NULL;
    if (only != NULL && only->bytes != NULL)
        return g_bytes_ref(only->bytes);
    lut_refuse(error, LUT_ERROR_INVALID, arrays->len > 1 ? LUT_REMEDY_NONE : LUT_REMEDY_READ_RAW, NULL,
               "%s: a dump is one run of bytes, but this text holds %s", lut_file_label(path),
               arrays->len > 1 ? "several. Give each a file of its own." : "none.");
    return NULL;
}

static GPtrArray *list_chips(LutChip *chip)
{
    GPtrArray *chips = g_ptr_array_new_with_free_func((GDestroyNotify)lut_chip_unref);
    if (chip != NULL)
        g_ptr_array_add(chips, lut_chip_ref(chip));
    for (uint32_t i = 0; chip != NULL && i < chip->base->layout_count; i++)
        if (lut_chip_layout(chip, i) != chip)
            g_ptr_array_add(chips, lut_chip_ref(lut_chip_layout(chip, i)));
    for (const char *const *id = lut_chip_list_ids(); *id != NULL; id++)
        if (chip == NULL || lut_chip_find_layout(chip, *id) == NULL)
            g_ptr_array_add(chips, lut_chip_find(*id, NULL));
    g_assert(chips->len <= LUT_MOST_LAYOUTS); /* a bit for each */
    return chips;
}

static void learn_steps(LutSearch *search, const LutChip *chip)
{
    search->refreshes[chip->link.refreshes.command] |= chip->link.refreshes.exists;
    for (LutRoutineId id = LUT_ROUTINE_GATES; id <= LUT_ROUTINE_SETUP; id++) {
        for (uint32_t i = 0; i < chip->link.routines[id].count; i++) {
            const LutAction *step = &chip->link.routines[id].actions[i];
            const bool gives_size = step->kind == LUT_ACTION_SEND && lut_replay_gives_size(step);
            search->gives_size[step->command] |= gives_size;
            search->starts_panel[step->command] |= gives_size && id != LUT_ROUTINE_WINDOW;
        }
    }
}

/* Backwards, so that the chip in hand has the last word. */
static void learn_commands(LutSearch *search)
{
    for (guint i = search->chips->len; i-- > 0;) {
        const LutChip *chip = search->chips->pdata[i];
        const LutCarries carries = lut_chip_count_tables(chip) > 1 ? LUT_CARRIES_ROW : LUT_CARRIES_LUT;
        for (const LutRegister *reg = chip->registers; reg < chip->registers + chip->register_count; reg++) {
            search->carries[reg->command] = reg->is_table ? carries : search->carries[reg->command];
            search->is_row[reg->command] |= reg->is_table && !reg->is_extra;
            if (reg->is_table && (search->carrier[reg->command] == NULL || chip->link.in_mode_2.exists))
                search->carrier[reg->command] = chip;
        }
        learn_steps(search, chip);
    }
}

static bool is_for_other_chips(const LutTables *found, const LutCandidate *candidate, uint64_t layouts)
{
    if (found->chip == NULL)
        return false;
    if (candidate->chips != 0)
        return (candidate->chips & layouts) == 0;
    bool is_sound = true;
    for (guint i = 0; i < candidate->tables->len; i++)
        is_sound &= ((const LutTable *)candidate->tables->pdata[i])->problem == NULL;
    return is_sound && lut_chip_count_tables(found->chip) < 2;
}

static void refuse_for_chip(const LutTables *found, const LutCandidate *candidate)
{
    g_autofree char *chips = candidate->is_set ? lut_tables_describe_chips(found, candidate->chips) : NULL;
    for (guint i = 0; i < candidate->tables->len; i++) {
        LutTable *table = candidate->tables->pdata[i];
        g_autofree char *cause = candidate->is_set && candidate->chips != 0
                                     ? g_strdup_printf("this row's set fits %s, not %s.", chips, found->chip->id)
                                     : lut_table_describe_misfit(table, found->chip);
        lut_table_refuse(table, cause);
    }
}

/* Leaves out what is for other chips. If that is all there is, it stays as problems, which say why. */
static void keep_for_chip(LutTables *found, GPtrArray *all)
{
    /* The layout that was named has the first bit, and the others count only where it has no table. */
    const uint64_t rounds[] = {1, lut_tables_open_layouts(found)};
    for (size_t round = 0; round < G_N_ELEMENTS(rounds) && found->candidates->len == 0; round++)
        for (guint i = 0; i < all->len; i++)
            if (!is_for_other_chips(found, all->pdata[i], rounds[round]))
                g_ptr_array_add(found->candidates, all->pdata[i]);
    if (found->candidates->len == 0) {
        for (guint i = 0; i < all->len; i++) {
            refuse_for_chip(found, all->pdata[i]);
            g_ptr_array_add(found->candidates, all->pdata[i]);
        }
    }
    found->left_out = all->len - found->candidates->len;
}

static void list_tables(LutTables *found)
{
    g_autoptr(GHashTable) kept = g_hash_table_new(NULL, NULL);
    for (guint i = 0; found->left_out > 0 && i < found->candidates->len; i++) {
        const GPtrArray *tables = ((const LutCandidate *)found->candidates->pdata[i])->tables;
        for (guint k = 0; k < tables->len; k++)
            g_hash_table_add(kept, tables->pdata[k]);
    }
    const GPtrArray *entries = found->search->entries;
    const LutTable *last = NULL;
    for (guint i = 0; i < entries->len; i++) {
        LutTable *table = ((LutEntry *)entries->pdata[i])->table;
        if (found->left_out > 0 && !g_hash_table_contains(kept, table))
            continue;
        if (found->chip != NULL && table->problem == NULL && (table->chips & lut_tables_open_layouts(found)) == 0) {
            g_autofree char *cause = lut_table_describe_misfit(table, found->chip);
            lut_table_refuse(table, cause);
        }
        /* A row that several sets share is listed once. */
        const bool is_repeat = last != NULL && last->sent_length != 0 && last->line == table->line &&
                               last->command == table->command && g_strcmp0(last->name, table->name) == 0;
        if (!is_repeat)
            g_ptr_array_add(table->problem != NULL ? found->problems : found->tables, table);
        last = table;
    }
}

static int compare_lines(const void *one, const void *other)
{
    const uint32_t a = (*(LutEntry *const *)one)->table->line, b = (*(LutEntry *const *)other)->table->line;
    return (a > b) - (a < b);
}

/* What the functions send comes first. The other arrays are scripts, or known only by their names and their bytes. */
static void find_entries(LutSearch *search)
{
    for (guint i = 0; i < search->followed.functions->len; i++)
        lut_search_add_function(search, search->followed.functions->pdata[i]);
    for (guint i = 0; i < search->arrays->len; i++)
        if (!g_hash_table_contains(search->sent_arrays, search->arrays->pdata[i]))
            lut_search_recognise(search, search->arrays->pdata[i], false, search->entries);
    const bool has_none = search->entries->len == 0 && search->loads->len == 0;
    for (guint i = 0; has_none && i < search->arrays->len; i++)
        lut_search_recognise_by_length(search, search->arrays->pdata[i], search->entries);
    g_autoptr(GArray) panel = lut_search_panel_context(search);
    for (guint i = 0; panel != NULL && i < search->entries->len; i++) {
        LutTable *table = ((LutEntry *)search->entries->pdata[i])->table;
        table->registers = table->registers != NULL ? table->registers : g_array_ref(panel);
    }
    lut_search_enter_loads(search, search->entries);
    if (search->loads->len > 0)
        g_ptr_array_sort(search->entries, compare_lines);
}

LutTables *lut_tables_find(GBytes *data, const char *label, LutChip *chip, bool raw, GError **error)
{
    g_autoptr(LutTables) found = g_new(LutTables, 1);
    *found = (LutTables){
        .path = g_ref_string_new(label),
        .chip = chip,
        .chips = list_chips(chip),
        .tables = g_ptr_array_new(),
        .problems = g_ptr_array_new(),
        .candidates = g_ptr_array_new(),
        .search = g_new(LutSearch, 1),
    };
    LutSearch *search = found->search;
    *search = (LutSearch){
        .path = found->path,
        .chip = chip,
        .chips = found->chips,
        .entries = g_ptr_array_new_with_free_func((GDestroyNotify)lut_entry_free),
        .followed.functions = g_ptr_array_new_with_free_func((GDestroyNotify)lut_array_free),
        .streams = g_ptr_array_new_with_free_func((GDestroyNotify)lut_stream_free),
        .loads = g_array_new(FALSE, FALSE, sizeof(LutLoad)),
        .sent_arrays = g_hash_table_new(NULL, NULL),
    };
    if (!read_arrays(search, data, raw, found, error))
        return NULL;
    learn_commands(search);
    find_entries(search);
    for (guint i = 0; search->followed.is_cut_short && i < search->entries->len; i++)
        found->is_cut_short |= ((const LutEntry *)search->entries->pdata[i])->table->sent_length == 0;
    search->candidates = lut_search_gather(search, search->entries);
    keep_for_chip(found, search->candidates);
    list_tables(found);
    return g_steal_pointer(&found);
}

LutTables *lut_tables_read(const char *path, LutChip *chip, bool raw, GError **error)
{
    g_autoptr(GBytes) data = lut_file_read(path, error);
    return data != NULL ? lut_tables_find(data, path, chip, raw, error) : NULL;
}

void lut_tables_free(LutTables *found)
{
    if (found == NULL)
        return;
    g_clear_pointer(&found->search->arrays, g_ptr_array_unref);
    g_clear_pointer(&found->search->candidates, g_ptr_array_unref);
    g_ptr_array_unref(found->search->entries);
    g_ptr_array_unref(found->search->followed.functions);
    g_ptr_array_unref(found->search->streams);
    g_array_unref(found->search->loads);
    g_hash_table_unref(found->search->sent_arrays);
    g_clear_pointer(&found->search->mentions, g_array_unref);
    g_free(found->search);
    g_ptr_array_unref(found->candidates);
    g_ptr_array_unref(found->problems);
    g_ptr_array_unref(found->tables);
    g_ptr_array_unref(found->chips);
    g_ref_string_release(found->path);
    g_free(found);
}

const GPtrArray *lut_tables_list_all(const LutTables *found)
{
    return found->search->candidates;
}
