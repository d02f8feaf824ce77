/* Headers that lie beside the file. Each has a reader of its own, which shares the file's macros, constants and sizes
 * but keeps its arrays and its faults to itself. */
#include "base/file.h"
#include "import/source/macro.h"

#include <glib/gstdio.h>

enum {
    MAX_HEADERS = 64,
    MAX_HEADER_DEPTH = 8,
    MAX_HEADER_BYTES = 2 * 1024 * 1024 /* of all together */
};

struct Headers {
    char *folder;
    GPtrArray *names; /* that have been tried, after the file's own */
    GPtrArray *texts;
    GPtrArray *arrays; /* a list for each header; symbols point into them */
    size_t bytes, expanded, made_bytes;
};

static Headers *headers_new(const char *path)
{
    Headers *headers = g_new(Headers, 1);
    *headers = (Headers){
        .names = g_ptr_array_new_with_free_func(g_free),
        .texts = g_ptr_array_new_with_free_func((GDestroyNotify)g_bytes_unref),
        .arrays = g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref),
    };
    g_ptr_array_add(headers->names, g_path_get_basename(path));
    /* The labels of standard input and the clipboard have no extension. */
    if (strchr(headers->names->pdata[0], '.') != NULL && g_file_test(path, G_FILE_TEST_IS_REGULAR))
        headers->folder = g_path_get_dirname(path);
    return headers;
}

void source_headers_free(Headers *headers)
{
    if (headers == NULL)
        return;
    g_free(headers->folder);
    g_ptr_array_unref(headers->names);
    g_ptr_array_unref(headers->texts);
    g_ptr_array_unref(headers->arrays);
    g_free(headers);
}

/* NULL if the header is not to be read. A link could lead out of the folder, so it is not followed. */
static GBytes *load(Headers *headers, const char *name)
{
    if (headers->folder == NULL || headers->names->len > MAX_HEADERS || strpbrk(name, "/\\") != NULL ||
        g_ptr_array_find_with_equal_func(headers->names, name, g_str_equal, NULL))
        return NULL;
    g_ptr_array_add(headers->names, g_strdup(name));
    g_autofree char *path = g_build_filename(headers->folder, name, NULL);
    GStatBuf status;
    if (g_lstat(path, &status) != 0 || !S_ISREG(status.st_mode) ||
        (uint64_t)status.st_size + headers->bytes > MAX_HEADER_BYTES)
        return NULL;
    g_autoptr(GBytes) data = lut_file_read(path, NULL);
    if (data == NULL)
        return NULL;
    headers->bytes += g_bytes_get_size(data);
    GBytes *text = lut_file_decode_text(data);
    if (text != NULL)
        g_ptr_array_add(headers->texts, text);
    return text;
}

static void scan_header(Reader *reader, const char *name, GBytes *text)
{
    Preprocessor *preprocessor = reader->preprocessor;
    Headers *headers = preprocessor->headers;
    g_autofree Reader *inner = g_new0(Reader, 1);
    inner->label = name;
    inner->header_depth = reader->header_depth + 1;
    inner->preprocessor = preprocessor;
    inner->blocks = reader->blocks;
    inner->block_room = reader->block_room;
    inner->symbols = reader->symbols;
    inner->sizes = reader->sizes;
    inner->made_bytes = headers->made_bytes;

    const uint32_t floor = preprocessor->floor;
    const guint doubts = preprocessor->doubts->len;
    preprocessor->floor = preprocessor->depth;
    source_scan(inner, g_bytes_get_data(text, NULL), g_bytes_get_size(text));
    source_close_conditionals(inner);
    preprocessor->floor = floor;
    g_array_set_size(preprocessor->doubts, doubts);

    reader->block_room = inner->block_room;
    headers->made_bytes = MAX(headers->made_bytes, inner->made_bytes);
    g_ptr_array_add(headers->arrays, inner->arrays);
    g_clear_pointer(&inner->bindings, g_array_unref);
    g_clear_error(&inner->error);
}

/* The directive is met while the token before it is in hand. */
static bool is_between_declarations(const Reader *reader)
{
    const Stream *in = &reader->in;
    if (in->token.kind == '{')
        return in->previous.kind == TOKEN_STRING || in->previous.kind == TOKEN_NAME;
    return in->token.kind == TOKEN_END || in->token.kind == ';' ||
           (reader->brackets == 0 && (in->token.kind == '}' || in->token.kind == ')' || in->token.kind == TOKEN_NAME));
}

void source_include(Reader *reader, const Token *file)
{
    Preprocessor *preprocessor = reader->preprocessor;
    if (reader->language != LANGUAGE_C || file->kind != TOKEN_STRING || file->text[0] != '"' ||
        reader->header_depth == MAX_HEADER_DEPTH || !is_between_declarations(reader))
        return;
    if (preprocessor->headers == NULL)
        preprocessor->headers = headers_new(reader->label);
    Headers *headers = preprocessor->headers;
    g_autofree char *written = g_strndup(file->text + 1, file->length - 2);
    const char *name = g_str_has_prefix(written, "./") ? written + 2 : written;
    GBytes *text = load(headers, name);
    if (text == NULL || g_bytes_get_size(text) == 0)
        return;
    if (reader->header_depth > 0) {
        scan_header(reader, name, text);
        return;
    }
    /* The headers have one allowance of tokens between them, so that they cannot use up the file's. */
    const size_t expanded = preprocessor->expanded;
    preprocessor->expanded = headers->expanded;
    scan_header(reader, name, text);
    headers->expanded = preprocessor->expanded;
    preprocessor->expanded = expanded;
}
