/* The commands that stand when a table is used: those of its own stream, and what that leaves to another function. */
#include "import/judge/judge.h"
#include "import/tables/names.h"
#include "import/tables/streams.h"

enum {
    MOST_SEARCHED = 1000000 /* streams, for all loads together */
};

static guint count_searched(const LutSearch *search)
{
    return (uint64_t)search->streams->len * search->loads->len <= MOST_SEARCHED ? search->streams->len : 0;
}

static const LutSent *sent_at(const LutStream *stream, guint index)
{
    return &g_array_index(stream->sent, LutSent, index);
}

static bool is_known(const LutSent *sent)
{
    return g_bytes_get_size(sent->data) > 0;
}

static bool is_waveform(const LutSearch *search, const LutSent *sent)
{
    return sent->length >= LUT_SHORTEST_TABLE ||
           (search->carries[sent->command] != LUT_CARRIES_NO_TABLE && sent->length > 2);
}

/* A stream that starts a panel from nothing sets the number of its gates. */
static bool starts_panel(const LutSearch *search, const LutStream *stream, guint end)
{
    for (guint i = 0; i < end; i++)
        if (search->starts_panel[sent_at(stream, i)->command] && sent_at(stream, i)->length > 1)
            return true;
    return false;
}

static size_t count_shared(const char *one, const char *other)
{
    size_t length = 0;
    while (one != NULL && other != NULL && one[length] != '\0' && one[length] == other[length])
        length++;
    return length;
}

/* Scripts for many panels may stand in one file, so the one whose name is nearest must be so alone. Of functions,
 * the one for greys goes with a table for greys, and else the first is the usual way to start. */
static const LutStream *find_init(const LutSearch *search, const LutStream *own, const char *name)
{
    const LutStream *best = NULL;
    int32_t most = 0;
    g_autofree char *names = g_strjoin(" ", name != NULL ? name : "", own != NULL ? own->source->name : NULL, NULL);
    bool is_tied = false;
    for (guint i = 0; i < count_searched(search); i++) {
        const LutStream *stream = search->streams->pdata[i];
        const bool starts = starts_panel(search, stream, stream->sent->len);
        if (stream == own || (!starts && (stream->loads > 0 || lut_name_kind(stream->source->name) != LUT_NAME_SCRIPT)))
            continue;
        const bool is_near = own == NULL || g_strcmp0(stream->source->scope, own->source->scope) == 0;
        const int32_t likeness = stream->is_script ? (int32_t)count_shared(name, stream->source->name)
                                                   : CLAMP(lut_name_likeness(names, stream->source->name), -100, 100);
        const int32_t weight = 200 + 1000 * starts + 500 * is_near + likeness;
        is_tied = weight == most ? stream->is_script : is_tied && weight < most;
        best = weight > most ? stream : best;
        most = MAX(most, weight);
    }
    return is_tied ? NULL : best;
}

/* Rails that lie behind another table are that waveform's own. */
static void inherit(const LutSearch *search, const LutStream *init, bool only_size, GArray *context)
{
    for (guint i = 0; init != NULL && i < init->sent->len; i++) {
        const LutSent *sent = sent_at(init, i);
        const LutArray *array = lut_sent_origin(sent).array;
        const bool is_others =
            array != NULL && array != init->source && g_hash_table_contains(search->sent_arrays, array);
        const bool is_wanted = only_size ? search->gives_size[sent->command] : !search->refreshes[sent->command];
        if (is_known(sent) && !is_waveform(search, sent) && !is_others && is_wanted)
            lut_sent_append(context, sent)->is_inherited = true;
    }
}

static const LutSent *find_refresh(const LutChip *chip, const LutStream *stream)
{
    for (guint i = 0; stream->loads == 0 && i < stream->sent->len; i++)
        if (lut_replay_refresh_mode(chip, sent_at(stream, i)) != 0 && !lut_replay_chooses_otp(chip, sent_at(stream, i)))
            return sent_at(stream, i);
    return NULL;
}

/* Where other functions run the table, the one whose name is most like the table's does: "part" goes with "partial". */
static void inherit_refresh(const LutSearch *search, const LutLoad *load, const char *name, GArray *context)
{
    const LutSent *best = NULL;
    int32_t most = INT32_MIN;
    g_autofree char *names = g_strjoin(" ", name != NULL ? name : "", load->stream->source->name, NULL);
    for (guint i = 0; i < count_searched(search); i++) {
        const LutStream *stream = search->streams->pdata[i];
        const LutSent *refresh = find_refresh(search->carrier[load->tables[0]->command], stream);
        const int32_t weight = refresh != NULL ? lut_name_likeness(names, stream->source->name) : INT32_MIN;
        best = weight > most ? refresh : best;
        most = MAX(most, weight);
    }
    if (best != NULL)
        lut_sent_append(context, best)->is_inherited = true;
}

/* In a script that holds several waveforms and runs none, a command that changes belongs to none of them. */
static bool has_several_values(const LutStream *stream, const LutSent *sent)
{
    for (guint i = 0; i < stream->sent->len; i++)
        if (sent_at(stream, i)->command == sent->command && !g_bytes_equal(sent_at(stream, i)->data, sent->data))
            return true;
    return false;
}

GArray *lut_load_context(const LutSearch *search, const LutLoad *load, const char *name)
{
    const LutStream *stream = load->stream;
    const LutChip *chip = search->carrier[load->tables[0]->command];
    const bool is_run = lut_replay_refresh_mode(chip, sent_at(stream, load->end - 1)) != 0;
    const bool is_unsure = stream->is_script && stream->loads > 1 && !is_run;
    GArray *context = lut_sent_list_new();
    inherit(search, find_init(search, stream, name), starts_panel(search, stream, load->end), context);
    for (guint i = 0; i < (is_unsure ? stream->sent->len : load->end); i++) {
        const LutSent *sent = sent_at(stream, i);
        /* What was run before the table was sent has no bearing on it. */
        if (is_waveform(search, sent) || (i < load->first && chip->link.refreshes.command == sent->command))
            continue;
        LutSent *copy = lut_sent_append(context, sent);
        if ((is_unsure && has_several_values(stream, sent)) || (sent->length > 0 && !is_known(sent)))
            g_clear_pointer(&copy->data, g_bytes_unref);
    }
    if (!is_run && !stream->is_script)
        inherit_refresh(search, load, name, context);
    return context;
}

GArray *lut_search_panel_context(const LutSearch *search)
{
    const LutStream *init = find_init(search, NULL, NULL);
    if (init == NULL)
        return NULL;
    GArray *context = lut_sent_list_new();
    inherit(search, init, true, context);
    return context;
}
