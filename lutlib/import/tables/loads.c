/* Makes tables of what a stream sends. */
#include "import/tables/streams.h"

/* The array that the data is, or is the start of. Drivers keep a setting's rails behind the part that is the LUT. */
static bool is_whole_array(const LutSearch *search, const LutSent *sent, uint32_t *lead)
{
    const LutOrigin origin = lut_sent_origin(sent);
    size_t length = 0, known = 0;
    const uint8_t *all =
        origin.array != NULL && origin.array->bytes != NULL ? g_bytes_get_data(origin.array->bytes, &length) : NULL;
    const uint8_t *data = g_bytes_get_data(sent->data, &known);
    *lead = origin.index;
    if (all == NULL || *lead > 1 || (*lead == 1 && all[0] != sent->command))
        return false;
    length -= *lead;
    if (memcmp(all + *lead, data, MIN(known, length)) != 0 || (known > length && known == sent->length))
        return false;
    if (search->carries[sent->command] == LUT_CARRIES_ROW)
        return length <= LUT_LONGEST_ROW;
    return lut_search_kind(search, length, sent->command) != LUT_TABLE_MISFIT ||
           (length <= LUT_MAX_SETTING && lut_search_kind(search, known, sent->command) == LUT_TABLE_MISFIT);
}

static LutTable *make_table(const LutSearch *search, const LutLoad *load, const LutSent *sent)
{
    const LutOrigin origin = lut_sent_origin(sent);
    const LutArray *source = load->stream->source;
    const LutArray written_out = {.name = source->name, .scope = source->scope, .line = sent->line};
    LutTable *table = lut_table_new(search, origin.array != NULL ? origin.array : &written_out);
    uint32_t lead = 0;
    if (origin.array != NULL && origin.array->problem != NULL) {
        lut_table_take_problem(table, origin.array);
        return table;
    }
    table->sent_length = sent->length;
    if (origin.array != NULL && is_whole_array(search, sent, &lead)) {
        const size_t length = g_bytes_get_size(origin.array->bytes) - lead;
        table->bytes = g_bytes_new_from_bytes(origin.array->bytes, lead, length);
        table->start = origin;
    } else {
        table->bytes = g_bytes_ref(sent->data);
        table->origins = g_bytes_ref(sent->origins);
    }
    lut_search_fit(search, table, sent->command);
    if (table->chips == 0) {
        g_autofree char *cause = lut_table_describe_misfit(table, search->chip);
        lut_table_refuse(table, cause);
    }
    return table;
}

static void enter_load(const LutSearch *search, const LutLoad *load, GPtrArray *entries)
{
    g_autoptr(GArray) context = NULL;
    for (uint32_t i = 0; i < load->count; i++) {
        const LutSent *sent = load->tables[i];
        LutEntry *entry = g_new0(LutEntry, 1);
        LutTable *table = entry->table = make_table(search, load, sent);
        if (load->stream->loads > 1 && lut_sent_origin(sent).array == load->stream->source) {
            g_autofree char *name = table->name;
            table->name = g_strdup_printf("%s#%u", name != NULL ? name : "", load->number);
        }
        context = context != NULL ? context : lut_load_context(search, load, table->name);
        table->registers = g_array_ref(context);
        if (search->carries[sent->command] == LUT_CARRIES_ROW) {
            table->command = table->guess = sent->command;
            entry->load = load;
            entry->set_name = g_strdup(load->stream->source->name != NULL ? load->stream->source->name : "");
        }
        if (load->has_variant && i == 0)
            lut_table_remark(
                table,
                "warning: another branch of the code swaps rows of the set at line %u; the first branch is taken",
                table->line);
        g_ptr_array_add(entries, entry);
    }
}

void lut_search_enter_loads(const LutSearch *search, GPtrArray *entries)
{
    for (guint i = 0; i < search->loads->len; i++)
        enter_load(search, &g_array_index(search->loads, LutLoad, i), entries);
}
