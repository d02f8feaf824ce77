/* Finds which literal spells each element of an array, by giving the literals marked values and reading the text again.
 * So rows, designators, #if and concatenation mean just what they mean to the reader, and need no second parser. */
#include "import/update/literals.h"

enum {
    BATCH = 255,        /* literals in one reading: each needs a mark of its own, other than its value */
    MAX_BEFORE = 16384, /* literals from the array's line to its first element, as in the rows above it */
    MAX_BETWEEN = 1024, /* from one element to the next, as in a branch of #if that is not taken */
};

typedef struct {
    const Source *source;
    const LutArray *array;
    guint twin;
    const uint8_t *elements;
    size_t count, found;
    guint *places;
} Search;

GBytes *update_elements(const LutArray *array)
{
    if (array->script == NULL)
        return array->bytes != NULL ? g_bytes_ref(array->bytes) : NULL;
    GByteArray *all = g_byte_array_new();
    for (guint i = 0; i < array->script->len; i++) {
        const LutSent *sent = &g_array_index(array->script, LutSent, i);
        g_byte_array_append(all, &sent->command, 1);
        g_byte_array_append(all, g_bytes_get_data(sent->data, NULL), (guint)g_bytes_get_size(sent->data));
    }
    return g_byte_array_free_to_bytes(all);
}

GBytes *update_reread(GBytes *text, const char *label, const LutArray *array, GBytes *before, guint *twin)
{
    g_autoptr(GPtrArray) arrays = lut_source_read(text, label, NULL);
    g_autoptr(GBytes) found = NULL;
    for (guint i = 0, seen = 0; arrays != NULL && i < arrays->len; i++) {
        const LutArray *other = arrays->pdata[i];
        if (other->line != array->line || g_strcmp0(other->name, array->name) != 0 ||
            g_strcmp0(other->scope, array->scope) != 0)
            continue;
        g_autoptr(GBytes) elements = update_elements(other);
        if (before != NULL ? elements != NULL && g_bytes_equal(elements, before) : seen == *twin) {
            if (found != NULL)
                return NULL;
            found = g_steal_pointer(&elements);
            *twin = seen;
        }
        seen++;
    }
    return g_steal_pointer(&found);
}

/* Notes the places if each element that has changed shows the mark of one literal, which no other element shows. */
static bool try_marks(Search *search, const Change *marks, size_t count)
{
    g_autoptr(GBytes) text = update_spell(search->source, marks, count);
    g_autoptr(GBytes) read = update_reread(text, search->source->label, search->array, NULL, &search->twin);
    if (read == NULL || g_bytes_get_size(read) != search->count)
        return false;
    const uint8_t *now = g_bytes_get_data(read, NULL);
    const Change *unseen[UINT8_MAX + 1] = {0};
    guint shown_by[UINT8_MAX + 1];
    for (size_t i = 0; i < count; i++)
        unseen[marks[i].value] = &marks[i];
    for (guint i = 0; i < search->count; i++) {
        if (now[i] == search->elements[i])
            continue;
        const Change *mark = g_steal_pointer(&unseen[now[i]]);
        if (mark == NULL || update_literal(search->source, mark->literal)->value != search->elements[i])
            return false;
        shown_by[now[i]] = i;
    }
    for (size_t i = 0; i < count; i++) {
        if (unseen[marks[i].value] == NULL) {
            search->places[shown_by[marks[i].value]] = marks[i].literal;
            search->found++;
        }
    }
    return true;
}

/* A literal that is a size, a count or a repeated value spoils its batch, and is singled out by halving. */
static void probe(Search *search, const Change *marks, size_t count)
{
    if (count == 0 || search->found == search->count || try_marks(search, marks, count) || count == 1)
        return;
    probe(search, marks, count / 2);
    probe(search, marks + count / 2, count - count / 2);
}

/* Marks up to `limit` literals from `*next` on, and says how many. */
static size_t mark_batch(const Source *source, guint *next, size_t limit, Change *marks)
{
    bool is_taken[UINT8_MAX + 1] = {0};
    size_t count = 0;
    for (; *next < source->literals->len && count < limit; ++*next) {
        const Literal *literal = update_literal(source, *next);
        if (!literal->is_element)
            continue;
        uint8_t mark = (uint8_t)(literal->value + 1);
        while (is_taken[mark] || mark == literal->value)
            mark++;
        is_taken[mark] = true;
        marks[count++] = (Change){*next, mark};
    }
    return count;
}

guint *update_locate(const Source *source, const LutArray *array, GBytes *elements, guint twin)
{
    Search search = {.source = source, .array = array, .twin = twin};
    search.elements = g_bytes_get_data(elements, &search.count);
    search.places = g_new(guint, search.count);
    for (size_t i = 0; i < search.count; i++)
        search.places[i] = LUT_NO_PLACE;

    guint next = 0;
    while (next < source->literals->len && update_literal(source, next)->line < array->line)
        next++;
    for (guint end = next + MAX_BEFORE; next < MIN(end, source->literals->len) && search.found < search.count;) {
        Change marks[BATCH];
        const size_t found = search.found;
        probe(&search, marks, mark_batch(source, &next, CLAMP(search.count - found, BATCH / 4, BATCH), marks));
        if (search.found > found)
            end = search.places[search.count - 1] != LUT_NO_PLACE ? next : next + MAX_BETWEEN;
    }
    return search.places;
}
