/* Spells out what functions and scripts send, and finds each waveform in that once. */
#include "import/tables/streams.h"

#include "import/judge/judge.h"
#include "import/tables/script.h"

enum {
    SHORTEST_ROW = 6,   /* one group: some drivers leave the rest to a helper that sends zeros */
    MOST_SENT = 2000,   /* commands of one stream */
    MOST_COMPARED = 500 /* earlier loads, in the search for the same one */
};

void lut_stream_free(LutStream *stream)
{
    g_array_unref(stream->sent);
    g_free(stream);
}

LutOrigin lut_sent_origin(const LutSent *sent)
{
    const bool has_any = sent->origins != NULL && g_bytes_get_size(sent->origins) > 0;
    return has_any ? *(const LutOrigin *)g_bytes_get_data(sent->origins, NULL)
                   : (LutOrigin){NULL, LUT_NO_PLACE, sent->line};
}

static void append_script(GArray *into, const LutArray *array, const GArray *commands)
{
    const uint8_t *start = array->bytes != NULL ? g_bytes_get_data(array->bytes, NULL) : NULL;
    for (guint i = 0, position = 0; i < commands->len && into->len < MOST_SENT; i++) {
        const LutSent *sent = &g_array_index(commands, LutSent, i);
        size_t length = 0;
        const uint8_t *data = g_bytes_get_data(sent->data, &length);
        LutSent *copy = lut_sent_append(into, sent);
        copy->origins =
            lut_origins_new(array, start != NULL && length > 0 ? (uint32_t)(data - start) : position + 1, length);
        position += 1 + (guint)length;
    }
}

/* An array that is handed to something outside the file is a script, or else may be a command with its data. */
static void append_played(const LutSearch *search, GArray *into, const LutSent *sent)
{
    const LutArray *array = sent->played;
    if (array->bytes == NULL) {
        if (array->script != NULL)
            append_script(into, array, array->script);
        return;
    }
    size_t length = 0;
    const uint8_t *data = g_bytes_get_data(array->bytes, &length);
    g_auto(LutScript) script = lut_script_read(search, array->bytes, array->line);
    if (script.verdict == LUT_SCRIPT_TABLES || script.verdict == LUT_SCRIPT_UNRELATED) {
        append_script(into, array, script.commands);
    } else if (sent->length > 0 && length > 0 && length <= LUT_MAX_SETTING) {
        length = MIN(length, sent->length) - 1;
        g_autoptr(GBytes) rest = g_bytes_new_from_bytes(array->bytes, 1, length);
        const LutSent led = {.command = data[0], .data = rest, .line = sent->line, .length = (uint32_t)length};
        lut_sent_append(into, &led)->origins = lut_origins_new(array, 1, length);
    }
}

static bool is_table(const LutSearch *search, const LutSent *sent)
{
    const LutArray *array = lut_sent_origin(sent).array;
    const bool is_known = g_bytes_get_size(sent->data) >= MIN(sent->length, LUT_SHORTEST_TABLE) ||
                          (array != NULL && array->problem != NULL);
    const bool is_short_row = search->carries[sent->command] == LUT_CARRIES_ROW && sent->length >= SHORTEST_ROW &&
                              sent->length <= LUT_LONGEST_ROW;
    /* A Solomon chip takes its picture by a command that is a row's on others. */
    if (search->carries[sent->command] == LUT_CARRIES_ROW && sent->length > LUT_LONGEST_ROW)
        return false;
    return is_known && (is_short_row || lut_script_is_table(search, sent->command, sent->length));
}

static bool is_same_table(const LutSent *one, const LutSent *other)
{
    const LutOrigin a = lut_sent_origin(one), b = lut_sent_origin(other);
    return a.array == b.array && a.index == b.index && (a.array != NULL || g_bytes_equal(one->data, other->data));
}

/* Whether `whole` has every table of `part`. */
static bool includes(const LutLoad *whole, const LutLoad *part, bool by_same_command)
{
    for (uint32_t i = 0; i < part->count; i++) {
        bool is_there = false;
        for (uint32_t k = 0; k < whole->count && !is_there; k++)
            is_there = is_same_table(part->tables[i], whole->tables[k]) &&
                       (!by_same_command || part->tables[i]->command == whole->tables[k]->command);
        if (!is_there)
            return false;
    }
    return true;
}

/* How much a stream tells of a load: the commands around it, less the other waveforms that they may be for. */
static int32_t weigh(const LutSearch *search, const LutLoad *load)
{
    bool is_seen[LUT_COMMANDS] = {0};
    int32_t weight = 100 * (int32_t)load->count - 4 * (int32_t)load->stream->loads;
    for (guint i = 0; i < load->end; i++) {
        const LutSent *sent = &g_array_index(load->stream->sent, LutSent, i);
        const bool counts = g_bytes_get_size(sent->data) > 0 && !is_seen[sent->command];
        is_seen[sent->command] |= counts;
        weight += counts - 2 * lut_replay_chooses_otp(search->carrier[load->tables[0]->command], sent);
    }
    return weight;
}

static void keep(LutSearch *search, const LutLoad *load)
{
    for (guint i = 0; i < MIN(search->loads->len, MOST_COMPARED); i++) {
        LutLoad *known = &g_array_index(search->loads, LutLoad, i);
        if (includes(known, load, true) || includes(load, known, true)) {
            const bool has_variant = known->has_variant;
            *known = weigh(search, load) > weigh(search, known) ? *load : *known;
            known->has_variant = has_variant;
            return;
        }
        if (includes(known, load, false) && includes(load, known, false)) {
            known->has_variant = true;
            return;
        }
    }
    g_array_append_vals(search->loads, load, 1);
    for (uint32_t i = 0; i < load->count; i++)
        g_hash_table_add(search->sent_arrays, (void *)lut_sent_origin(load->tables[i]).array);
}

static bool has_command(const LutLoad *load, uint8_t command)
{
    for (uint32_t i = 0; i < load->count; i++)
        if (load->tables[i]->command == command)
            return true;
    return false;
}

static bool is_whole(const LutSearch *search, const LutLoad *load)
{
    bool is_whole = search->carries[load->tables[0]->command] == LUT_CARRIES_LUT || load->stream->is_script;
    for (guint i = 0; i < search->chips->len; i++) {
        const LutChip *chip = search->chips->pdata[i];
        bool has_all = true;
        for (const LutRegister *reg = chip->registers; reg < chip->registers + chip->register_count; reg++)
            has_all &= !reg->is_table || reg->is_extra || has_command(load, reg->command);
        is_whole |= has_all;
    }
    return is_whole;
}

/* Each LUT is a waveform, and so are rows until a command comes again or the panel is refreshed. */
static void split(const LutSearch *search, const LutStream *stream, GArray *loads)
{
    LutLoad *load = NULL;
    for (guint i = 0; i < stream->sent->len; i++) {
        const LutSent *sent = &g_array_index(stream->sent, LutSent, i);
        const bool is_open = load != NULL && load->end == i;
        if (!is_table(search, sent)) {
            if (is_open && (i == load->first + 1 ||
                            lut_replay_refresh_mode(search->carrier[load->tables[0]->command], sent - 1) == 0))
                load->end++;
            continue;
        }
        const bool is_row = search->carries[sent->command] == LUT_CARRIES_ROW;
        if (!is_open || !is_row || has_command(load, sent->command) || load->count == LUT_MAX_REGISTERS ||
            search->carries[load->tables[0]->command] != LUT_CARRIES_ROW) {
            g_array_append_val(loads, ((LutLoad){.stream = stream, .first = i, .number = loads->len + 1}));
            load = &g_array_index(loads, LutLoad, loads->len - 1);
        }
        load->tables[load->count++] = sent;
        load->end = i + 1;
    }
}

/* Rows that make no whole set still tell their commands, for a set that their names may give. */
static void leave_hints(const LutLoad *load)
{
    for (uint32_t i = 0; i < load->count; i++) {
        const LutOrigin origin = lut_sent_origin(load->tables[i]);
        LutArray *array = (LutArray *)origin.array;
        if (array == NULL || origin.index != 0)
            continue;
        if (array->sent_to_count == 0)
            array->sent_to[array->sent_to_count++] = load->tables[i]->command;
        else if (array->sent_to[0] != load->tables[i]->command)
            array->sent_to_count = 2;
        array->sent_length = MAX(array->sent_length, load->tables[i]->length);
    }
}

static uint32_t add_stream(LutSearch *search, const LutArray *source, GArray *sent, bool is_script)
{
    LutStream *stream = g_new(LutStream, 1);
    *stream = (LutStream){source, sent, is_script, 0};
    g_ptr_array_add(search->streams, stream);
    g_autoptr(GArray) loads = g_array_new(FALSE, FALSE, sizeof(LutLoad));
    split(search, stream, loads);
    stream->loads = loads->len;
    for (guint i = 0; i < loads->len; i++) {
        const LutLoad *load = &g_array_index(loads, LutLoad, i);
        if (is_whole(search, load))
            keep(search, load);
        else
            leave_hints(load);
    }
    return loads->len;
}

void lut_search_add_function(LutSearch *search, const LutArray *function)
{
    GArray *all = lut_sent_list_new();
    for (guint i = 0; i < function->script->len; i++) {
        const LutSent *sent = &g_array_index(function->script, LutSent, i);
        if (sent->played != NULL)
            append_played(search, all, sent);
        else
            lut_sent_append(all, sent);
    }
    add_stream(search, function, all, false);
}

uint32_t lut_search_add_script(LutSearch *search, const LutArray *array, const GArray *commands)
{
    GArray *all = lut_sent_list_new();
    append_script(all, array, commands);
    return add_stream(search, array, all, true);
}
