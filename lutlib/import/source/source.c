#include "import/pasted/post.h"
#include "import/source/reader.h"

/* Numbers with no name or braces, which another file pulls in with #include. */
static bool is_bare_list(const Reader *reader)
{
    const Stream *in = &reader->in;
    ScriptMacro macro;
    if (reader->language == LANGUAGE_DEVICETREE)
        return false;
    if (in->token.kind == TOKEN_NUMBER || (in->token.kind == TOKEN_BAD && g_ascii_isdigit(in->token.text[0])))
        return true;
    return reader->language == LANGUAGE_C &&
           (in->token.kind == '(' || in->next.kind == ',' || source_script_macro(&in->token, &macro));
}

static void read_bare_list(Reader *reader)
{
    g_autofree char *name = g_path_get_basename(reader->label);
    const char *dot = strrchr(name, '.');
    const Token first = reader->in.token;
    const Place place = {.name = {name, (uint32_t)(dot != NULL && dot != name ? (size_t)(dot - name) : strlen(name))}};
    reader->place = &place;
    reader->brackets++;
    Value list = source_read_elements(reader, NULL, NULL);
    reader->brackets--;
    reader->place = NULL;
    const Token *token = &reader->in.token;
    if (token->kind != TOKEN_END)
        source_spoil(
            reader, &list,
            token_fault(token, token->kind == TOKEN_UNCLOSED ? token->cause : "ends a list whose start is missing"));
    source_check_doubts(reader, &first, &list);
    source_emit(reader, &place, &list);
    source_clear(&list);
}

void source_scan(Reader *reader, const char *text, size_t length)
{
    reader->scopes[0].kind = SCOPE_TYPE;
    reader->iota = -1;
    reader->arrays = g_ptr_array_new_with_free_func((GDestroyNotify)lut_array_free);
    source_open(reader, text, length, 1, false);
    reader->in.is_recorded = reader->tape.tokens != NULL;
    if (is_bare_list(reader))
        read_bare_list(reader);
    if (reader->language == LANGUAGE_PYTHON)
        source_scan_python(reader);
    else if (reader->language == LANGUAGE_DEVICETREE)
        source_scan_devicetree(reader);
    else
        source_scan_braces(reader);
    while (reader->depth > 0)
        source_leave(reader);
    source_close(reader);
}

static gboolean is_not_number(gpointer key, G_GNUC_UNUSED gpointer value, G_GNUC_UNUSED gpointer data)
{
    const Symbol *symbol = key;
    return symbol->array != NULL || symbol->cause != NULL;
}

/* Rust and Go may define a constant below its use, so a file with problems is read again with the numbers that
 * the first reading found. */
static void scan_again(Reader *reader, const char *text, size_t length)
{
    if (!reader->has_problems || reader->error != NULL ||
        (reader->language != LANGUAGE_RUST && reader->language != LANGUAGE_GO))
        return;
    g_hash_table_foreach_remove(reader->symbols, is_not_number, NULL);
    if (g_hash_table_size(reader->symbols) == 0)
        return;
    g_hash_table_remove_all(reader->sizes);
    g_ptr_array_unref(reader->arrays);
    if (reader->tape.tokens != NULL) {
        g_hash_table_remove_all(reader->tape.arrays);
        reader->tape = (Tape){.tokens = g_array_set_size(reader->tape.tokens, 0), .arrays = reader->tape.arrays};
    }
    reader->made_bytes = reader->short_arrays = 0;
    reader->surplus = NULL;
    reader->has_reported_end = reader->is_in_header = false;
    source_scan(reader, text, length);
}

/* Gives the text to read in place of this one, or NULL. */
static char *choose_language(Reader *reader, const char *text, size_t length)
{
    reader->dialect = source_dialect(text, length, reader->label);
    if (reader->dialect == DIALECT_NONE) {
        reader->language = source_language(text, length, reader->label);
        return NULL;
    }
    reader->language = reader->dialect == DIALECT_ELIXIR ? LANGUAGE_PYTHON : LANGUAGE_C;
    return source_respell(text, length, reader->dialect);
}

GPtrArray *lut_source_read(GBytes *text, const char *label, GError **error)
{
    return lut_source_follow(text, label, NULL, error);
}

GPtrArray *lut_source_follow(GBytes *text, const char *label, LutFollowed *followed, GError **error)
{
    size_t length = 0;
    g_auto(LutPost) post = lut_post_split(text, label);
    const char *data = g_bytes_get_data(post.code != NULL ? post.code : text, &length);
    if (length == 0)
        data = "";
    g_autofree Reader *reader = g_new0(Reader, 1);
    reader->label = label;
    g_autofree char *respelt = choose_language(reader, data, length);
    if (respelt != NULL)
        data = respelt;
    reader->blocks = g_ptr_array_new_with_free_func(g_free);
    reader->symbols = source_table_new();
    reader->sizes = source_table_new();
    if (reader->language == LANGUAGE_C || reader->language == LANGUAGE_DEVICETREE)
        reader->preprocessor = source_preprocessor_new();

    const bool follows = followed != NULL && reader->language != LANGUAGE_DEVICETREE;
    G_GNUC_UNUSED g_autoptr(GArray) tokens = reader->tape.tokens =
        follows ? g_array_new(FALSE, FALSE, sizeof(Token)) : NULL;
    G_GNUC_UNUSED g_autoptr(GHashTable) starts = reader->tape.arrays = g_hash_table_new(NULL, NULL);

    source_scan(reader, data, length);
    scan_again(reader, data, length);
    if (follows && reader->error == NULL)
        source_follow(reader, (Name){data, data == g_bytes_get_data(text, NULL) ? (uint32_t)length : 0}, followed);
    source_read_list_macros(reader);
    lut_post_add_numbers(&post, label, reader->arrays);

    source_preprocessor_free(reader->preprocessor);
    g_hash_table_unref(reader->symbols);
    g_hash_table_unref(reader->sizes);
    g_ptr_array_unref(reader->blocks);
    g_clear_pointer(&reader->bindings, g_array_unref);
    if (reader->error == NULL)
        return reader->arrays;
    g_ptr_array_unref(reader->arrays);
    g_propagate_error(error, reader->error);
    return NULL;
}
