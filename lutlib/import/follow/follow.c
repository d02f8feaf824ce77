/* Follows each function along its paths, within the limits. */
#include "import/follow/follower.h"

bool follow_descend(Follower *follower)
{
    const bool is_spent = ++follower->path_steps > MAX_STEPS_OF_PATH || ++follower->steps > MAX_STEPS;
    if (!is_spent && follower->nesting < MAX_FOLLOW_NESTING) {
        follower->nesting++;
        return true;
    }
    follower->is_cut_short = true;
    follower->path_steps = MAX_STEPS_OF_PATH;
    follower->flow = FLOW_RETURN;
    follower->at = follower->count;
    return false;
}

bool follow_accept(Follower *follower, uint16_t kind)
{
    const bool is_there = follow_token(follower)->kind == kind;
    follower->at += is_there;
    return is_there;
}

Thing follow_list(Follower *follower, uint32_t length)
{
    Thing *items = g_new0(Thing, length + 1);
    g_ptr_array_add(follower->arena, items);
    follower->path_steps += length;
    follower->steps += length / 8;
    return (Thing){.kind = THING_LIST, .length = length, .items = items};
}

static guint hash_tokens(const Follower *follower, uint32_t from, uint32_t to)
{
    guint hash = 5381;
    for (uint32_t at = from; at < MIN(MIN(to, from + MAX_DECISIONS), follower->count); at++)
        for (uint32_t i = 0; i < MIN(follower->tokens[at].length, MAX_DECISIONS); i++)
            hash = hash * 33 + (uint8_t)follower->tokens[at].text[i];
    return hash;
}

uint32_t follow_decide(Follower *follower, uint32_t from, uint32_t to, uint32_t arms, uint32_t usual)
{
    Path *path = &follower->path;
    const guint key = hash_tokens(follower, from, to);
    follower->doubts++;
    for (uint32_t i = 0; i < path->count; i++)
        if (path->decisions[i].key == key)
            return MIN(path->decisions[i].arm, arms - 1);
    if (path->count == MAX_DECISIONS || follower->muted > 0)
        return usual;
    Decision *decision = &path->decisions[path->count++];
    const bool is_new = g_hash_table_add(follower->tried, GUINT_TO_POINTER(key));
    for (uint32_t arm = 0; is_new && arm < arms && follower->paths->len < MAX_PATHS; arm++) {
        *decision = (Decision){key, arm};
        if (arm != usual)
            g_array_append_vals(follower->paths, path, 1);
    }
    *decision = (Decision){key, usual};
    return usual;
}

static bool are_equal(const GArray *one, const GArray *other)
{
    for (guint i = 0; i < one->len && one->len == other->len; i++) {
        const LutSent *a = &g_array_index(one, LutSent, i), *b = &g_array_index(other, LutSent, i);
        if (a->command != b->command || a->played != b->played || !g_bytes_equal(a->origins, b->origins) ||
            !g_bytes_equal(a->data, b->data))
            return false;
    }
    return one->len == other->len;
}

static LutArray *follow_path(Follower *follower, const Definition *function)
{
    LutArray *stream = lut_array_new(NULL, function->line);
    follower->wire.stream = stream;
    follower->wire.is_command_next = false;
    follower->path_steps = follower->local_count = follower->member_count = follower->wire.commands = 0;
    follower->flow = FLOW_ON;
    follower->at = 0;
    if (function->body != 0)
        follow_function(follower, function, NULL);
    while (function->body == 0 && follower->at < follower->count && follower->flow != FLOW_RETURN)
        follow_statement(follower);
    follow_end_command(follower);
    g_ptr_array_set_size(follower->arena, 0);
    return stream;
}

static void follow_paths(Follower *follower, const Definition *function, GPtrArray *streams)
{
    const guint first = streams->len;
    g_hash_table_remove_all(follower->tried);
    g_array_set_size(follower->paths, 0);
    g_array_set_size(follower->paths, 1);
    for (guint i = 0; i < follower->paths->len && follower->steps <= MAX_STEPS; i++) {
        follower->path = g_array_index(follower->paths, Path, i);
        LutArray *stream = follow_path(follower, function);
        bool is_new = stream->script != NULL;
        for (guint k = first; is_new && k < streams->len; k++)
            is_new = !are_equal(((const LutArray *)streams->pdata[k])->script, stream->script);
        if (!is_new) {
            lut_array_free(stream);
            continue;
        }
        stream->name = function->body != 0 ? g_utf8_make_valid(function->name.text, function->name.length) : NULL;
        stream->scope =
            function->owner.length > 0 ? g_utf8_make_valid(function->owner.text, function->owner.length) : NULL;
        g_ptr_array_add(streams, stream);
    }
}

void source_follow(Reader *reader, Name text, LutFollowed *followed)
{
    GPtrArray *streams = followed->functions;
    g_autofree Follower *follower = g_new0(Follower, 1);
    G_GNUC_UNUSED g_autoptr(GHashTable) functions = follower->functions = source_table_new();
    G_GNUC_UNUSED g_autoptr(GHashTable) values = follower->values = source_table_new();
    G_GNUC_UNUSED g_autoptr(GHashTable) fields = follower->fields = source_table_new();
    G_GNUC_UNUSED g_autoptr(GHashTable) tried = follower->tried = g_hash_table_new(NULL, NULL);
    g_autoptr(GPtrArray) all = follower->all_functions = g_ptr_array_new();
    G_GNUC_UNUSED g_autoptr(GPtrArray) arena = follower->arena = g_ptr_array_new_with_free_func(g_free);
    G_GNUC_UNUSED g_autoptr(GArray) paths = follower->paths = g_array_new(FALSE, TRUE, sizeof(Path));
    follower->reader = reader;
    follower->text = text;
    follow_index(follower);
    for (guint i = 0; i < all->len; i++)
        follow_paths(follower, all->pdata[i], streams);
    /* A script, or a piece of a function that was pasted. */
    if (reader->language == LANGUAGE_PYTHON || all->len == 0)
        follow_paths(follower, &(Definition){.line = 1}, streams);
    g_free(follower->partners);
    followed->is_cut_short = (follower->is_cut_short || reader->tape.is_full) && all->len > 0;
    followed->width = follow_find_measure(reader, "WIDTH");
    followed->height = follow_find_measure(reader, "HEIGHT");
}
