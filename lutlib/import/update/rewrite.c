#include "import/update/rewrite.h"

#include "base/file.h"
#include "base/text.h"
#include "import/update/literals.h"

/* An array that has edits. */
typedef struct {
    const LutArray *array;
    GBytes *elements;
    guint twin;
    guint *places;
} Target;

static void free_target(void *data)
{
    Target *target = data;
    g_bytes_unref(target->elements);
    g_free(target->places);
    g_free(target);
}

static const char computed[] = "comes from a macro, a constant or an expression";

static bool refuse(const Source *source, uint32_t line, const LutEdit *edit, const char *cause, GError **error)
{
    return lut_fail(error, LUT_ERROR_INVALID, "%s:%u: cannot change 0x%02X to 0x%02X: the value %s", source->label,
                    line, edit->old, edit->value, cause);
}

/* The target has no places if the text does not have the array as it was read. */
static const Target *target_of(const Source *source, GHashTable *targets, const LutArray *array)
{
    Target *target = g_hash_table_lookup(targets, array);
    if (target != NULL)
        return target;
    target = g_new0(Target, 1);
    target->array = array;
    g_autoptr(GBytes) before = update_elements(array);
    if (before != NULL)
        target->elements = update_reread(source->text, source->label, array, before, &target->twin);
    if (target->elements != NULL)
        target->places = update_locate(source, array, before, target->twin);
    g_hash_table_insert(targets, (void *)array, target);
    return target;
}

/* Finds the line of an element that has no literal, by counting on from the last one that has. */
static bool refuse_element(const Source *source, const Target *target, const LutEdit *edit, GError **error)
{
    guint first = edit->origin.index, at = 0;
    while (first > 0 && target->places[first - 1] == LUT_NO_PLACE)
        first--;
    if (first > 0)
        at = target->places[first - 1] + 1;
    while (at < source->literals->len && update_literal(source, at)->line < target->array->line)
        at++;
    const Literal *literal = first > 0 ? update_literal(source, at - 1) : NULL;
    for (guint i = first; i <= edit->origin.index && at < source->literals->len; at++) {
        const Literal *next = update_literal(source, at);
        /* Only Python goes on after a closing bracket. */
        if (next->is_element || (at > 0 && i > 0 && next[-1].is_last && source->language != LANGUAGE_PYTHON))
            break;
        if (!next->is_inner) {
            literal = next;
            i++;
        }
    }
    const uint32_t line = literal != NULL ? literal->line : target->array->line;
    if (literal != NULL && !literal->is_element)
        return refuse(source, line, edit, computed, error);
    return refuse(source, line, edit, "is not written out, but filled in, repeated or taken from elsewhere", error);
}

static bool find_element(const Source *source, const Target *target, const LutEdit *edit, guint *place, GError **error)
{
    if (target->places == NULL || edit->origin.index >= g_bytes_get_size(target->elements))
        return refuse(source, target->array->line, edit, "is in an array that cannot be singled out here", error);
    *place = target->places[edit->origin.index];
    return *place != LUT_NO_PLACE || refuse_element(source, target, edit, error);
}

static int compare_offset(const void *offset, const void *literal)
{
    const uint32_t one = *(const uint32_t *)offset, other = ((const Literal *)literal)->offset;
    return (one > other) - (one < other);
}

static bool find_number(const Source *source, const LutEdit *edit, guint *place, GError **error)
{
    const GArray *all = source->literals;
    const Literal *literal =
        all->len > 0 ? bsearch(&edit->origin.index, all->data, all->len, sizeof(Literal), compare_offset) : NULL;
    if (literal == NULL || literal->form == FORM_OTHER)
        return refuse(source, edit->origin.line, edit, computed, error);
    *place = (guint)(literal - update_literal(source, 0));
    return true;
}

static bool add_change(const Source *source, GHashTable *targets, const LutEdit *edit, GArray *changes, GError **error)
{
    /* A value that stays needs no place, but if it has one, it forbids another value there. */
    const bool stays = edit->old == edit->value;
    const LutArray *array = edit->origin.array;
    Change change = {.value = edit->value};
    if (array != NULL
            ? !find_element(source, target_of(source, targets, array), edit, &change.literal, stays ? NULL : error)
            : !find_number(source, edit, &change.literal, stays ? NULL : error))
        return stays;
    const Literal *literal = update_literal(source, change.literal);
    if (literal->value != edit->old)
        return lut_fail(error, LUT_ERROR_INVALID, "%s:%u: the file has 0x%02X where 0x%02X was expected", source->label,
                        literal->line, literal->value, edit->old);
    g_array_append_val(changes, change);
    return true;
}

static int compare_changes(const void *first, const void *second)
{
    const Change *one = first, *other = second;
    return (one->literal > other->literal) - (one->literal < other->literal);
}

/* Sorts the changes, and leaves one for each literal. */
static bool merge_changes(const Source *source, GArray *changes, GError **error)
{
    g_array_sort(changes, compare_changes);
    Change *all = (Change *)(void *)changes->data;
    guint kept = 0;
    for (guint i = 0; i < changes->len; i++) {
        if (kept == 0 || all[kept - 1].literal != all[i].literal)
            all[kept++] = all[i];
        else if (all[kept - 1].value != all[i].value)
            return lut_fail(error, LUT_ERROR_INVALID,
                            "%s:%u: one number is used twice, and would have to be both 0x%02X and 0x%02X",
                            source->label, update_literal(source, all[i].literal)->line, all[kept - 1].value,
                            all[i].value);
    }
    g_array_set_size(changes, kept);
    return true;
}

/* A literal may pass one mark on unchanged and not another value, as under a cast or a mask. */
static bool check_target(const Source *source, GBytes *text, Target *target, const LutEdit *edits, size_t count,
                         GError **error)
{
    g_autoptr(GBytes) read = update_reread(text, source->label, target->array, NULL, &target->twin);
    size_t length = 0;
    const uint8_t *now = read != NULL ? g_bytes_get_data(read, &length) : NULL;
    for (size_t i = 0; i < count; i++) {
        const LutEdit *edit = &edits[i];
        const uint32_t index = edit->origin.index;
        if (edit->origin.array == target->array && edit->old != edit->value &&
            (index >= length || now[index] != edit->value))
            return refuse(source, update_literal(source, target->places[index])->line, edit, computed, error);
    }
    return true;
}

static GBytes *edit_text(const Source *source, const LutEdit *edits, size_t count, GError **error)
{
    g_autoptr(GHashTable) targets = g_hash_table_new_full(NULL, NULL, NULL, free_target);
    g_autoptr(GArray) changes = g_array_new(FALSE, FALSE, sizeof(Change));
    for (size_t i = 0; i < count; i++)
        if (!add_change(source, targets, &edits[i], changes, error))
            return NULL;
    if (!merge_changes(source, changes, error))
        return NULL;
    g_autoptr(GBytes) text = update_spell(source, (const Change *)(void *)changes->data, changes->len);
    g_autoptr(GList) all = g_hash_table_get_values(targets);
    for (const GList *each = all; each != NULL; each = each->next)
        if (!check_target(source, text, each->data, edits, count, error))
            return NULL;
    return g_steal_pointer(&text);
}

static GBytes *convert(GBytes *text, const char *encoding)
{
    size_t length = 0;
    const char *data = g_bytes_get_data(text, &length);
    char *converted = g_convert(data, (gssize)length, encoding, "UTF-8", NULL, &length, NULL);
    return converted != NULL ? g_bytes_new_take(converted, length) : NULL;
}

/* `file` is a byte-order mark, if any, and then `old` in some encoding. Gives the same mark and encoding to `text`. */
static GBytes *encode_like(GBytes *file, GBytes *old, GBytes *text)
{
    static const char *const encodings[] = {"UTF-16LE", "UTF-16BE", NULL};
    size_t size = 0;
    const uint8_t *data = g_bytes_get_data(file, &size);
    for (const char *const *encoding = encodings;; encoding++) {
        g_autoptr(GBytes) was = *encoding != NULL ? convert(old, *encoding) : g_bytes_ref(old);
        const size_t length = was != NULL ? g_bytes_get_size(was) : SIZE_MAX;
        if (*encoding != NULL &&
            (length > size || memcmp(data + size - length, g_bytes_get_data(was, NULL), length) != 0))
            continue;
        g_autoptr(GBytes) body = *encoding != NULL ? convert(text, *encoding) : g_bytes_ref(text);
        GByteArray *out = g_byte_array_append(g_byte_array_new(), data, (guint)(size - length));
        g_byte_array_append(out, g_bytes_get_data(body, NULL), (guint)g_bytes_get_size(body));
        return g_byte_array_free_to_bytes(out);
    }
}

GBytes *lut_text_rewrite(GBytes *file, const char *label, const LutEdit *edits, size_t count, GError **error)
{
    size_t first = 0;
    while (first < count && edits[first].old == edits[first].value)
        first++;
    if (first == count)
        return g_bytes_ref(file);
    g_autoptr(GBytes) old = lut_file_decode_text(file);
    if (old == NULL || g_bytes_get_size(old) == 0 || lut_pasted_recognise(old, label)) {
        lut_fail(error, LUT_ERROR_INVALID,
                 "%s: only source code can be updated, and not a dump, a log or a spreadsheet", label);
        return NULL;
    }
    const Language language = source_language(g_bytes_get_data(old, NULL), g_bytes_get_size(old), label);
    g_autoptr(GArray) literals = update_scan(old, language);
    const Source source = {old, label, language, literals};
    g_autoptr(GBytes) text = edit_text(&source, edits, count, error);
    return text != NULL ? encode_like(file, old, text) : NULL;
}
