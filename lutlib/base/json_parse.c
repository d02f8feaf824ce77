#include "base/file.h"
#include "base/json.h"
#include "base/text.h"

enum {
    MAX_DEPTH = 32
};

/* json-c needs about a kilobyte for each object, whatever its text's size. No project has a twentieth of this. */
enum {
    MAX_VALUES = 1000000
};

static json_object *fail_at(GError **error, const char *label, const char *text, size_t offset, const char *cause)
{
    size_t line = 1, column = 1;
    for (size_t i = 0; i < offset; i++) {
        line += text[i] == '\n';
        column = text[i] == '\n' ? 1 : column + ((text[i] & 0xC0) != 0x80);
    }
    lut_fail(error, LUT_ERROR_INVALID, "%s:%zu:%zu: %s", label, line, column, cause);
    return NULL;
}

typedef struct {
    const char *start;
    size_t length;
} Key;

static bool is_repeated(const GArray *keys, guint first, Key key)
{
    for (guint i = first; i < keys->len; i++) {
        const Key *other = &g_array_index(keys, Key, i);
        if (other->length == key.length && memcmp(other->start, key.start, key.length) == 0)
            return true;
    }
    return false;
}

/* Returns the closing quote, or the end of the text. */
static const char *skip_string(const char *quote, bool *has_nul)
{
    const char *at = quote + 1;
    for (; *at != '"' && *at != '\0'; at++) {
        if (*at != '\\' || at[1] == '\0')
            continue;
        *has_nul |= strncmp(at, "\\u0000", 6) == 0;
        at++;
    }
    return at;
}

/* Finds what json-c would take in silence and lose: the first of two equal keys, and what follows a NUL in a string.
 * Returns the cause, or NULL. Broken syntax is left to the parser. */
static char *find_loss(const char *text, size_t *offset)
{
    enum {
        MAX_KEYS = 8192
    };
    g_autoptr(GArray) keys = g_array_new(FALSE, FALSE, sizeof(Key));
    guint first_key[MAX_DEPTH + 1] = {0};
    size_t depth = 0, values = 0;
    for (const char *at = text; *(at += strcspn(at, "{}[,\"")) != '\0'; at++) {
        *offset = (size_t)(at - text);
        if (++values > MAX_VALUES || keys->len > MAX_KEYS)
            return g_strdup("too many values for a project or a chip description");
        if (*at == '{' && depth == MAX_DEPTH)
            return NULL;
        if (*at == '{')
            first_key[++depth] = keys->len;
        else if (*at == '}' && depth > 0)
            g_array_set_size(keys, first_key[depth--]);
        if (*at != '"')
            continue;

        bool has_nul = false;
        const char *end = skip_string(at, &has_nul);
        const Key key = {at + 1, (size_t)(end - at - 1)};
        if (*end == '\0')
            return NULL;
        if (has_nul)
            return g_strdup("a string holds the character \\u0000");
        at = end;
        if (end[1 + strspn(end + 1, " \t\r\n")] != ':')
            continue;
        if (is_repeated(keys, first_key[depth], key))
            return g_strdup_printf("the key \"%.*s\" appears twice", (int)MIN(key.length, 64), key.start);
        g_array_append_val(keys, key);
    }
    return NULL;
}

json_object *lut_json_parse(GBytes *data, const char *label, GError **error)
{
    g_autoptr(GBytes) decoded = lut_file_decode_text(data);
    if (decoded == NULL) {
        lut_fail(error, LUT_ERROR_INVALID, "%s: binary data, not JSON", label);
        return NULL;
    }
    size_t length = 0, offset = 0;
    const char *text = g_bytes_get_data(decoded, &length), *bad = NULL;
    if (length == 0 || text[strspn(text, " \t\r\n")] == '\0')
        return fail_at(error, label, "", 0, "the file is empty");
    if (!g_utf8_validate_len(text, length, &bad))
        return fail_at(error, label, text, (size_t)(bad - text), "the text is not UTF-8; save it as UTF-8");
    g_autofree char *loss = find_loss(text, &offset);
    if (loss != NULL)
        return fail_at(error, label, text, offset, loss);

    json_tokener *tokener = json_tokener_new_ex(MAX_DEPTH);
    json_tokener_set_flags(tokener, JSON_TOKENER_STRICT);
    g_autoptr(json_object) root = json_tokener_parse_ex(tokener, text, (int)length + 1);
    const enum json_tokener_error problem = json_tokener_get_error(tokener);
    offset = MIN(json_tokener_get_parse_end(tokener), length);
    json_tokener_free(tokener);
    if (problem != json_tokener_success) {
        g_autofree char *cause = g_strdup_printf("broken JSON: %s", json_tokener_error_desc(problem));
        return fail_at(error, label, text, offset, cause);
    }
    if (!json_object_is_type(root, json_type_object))
        return fail_at(error, label, text, 0, "expected a JSON object");
    return g_steal_pointer(&root);
}
