/* Tells pasted text from programs, and one kind of it from another. */
#include "base/text.h"
#include "import/pasted/post.h"
#include "import/pasted/readers.h"

static const char *const sheet_extensions[] = {"csv", "tsv", NULL};

static bool has_extension(const char *label, const char *const *extensions)
{
    const char *dot = strrchr(label, '.');
    g_autofree char *extension = g_ascii_strdown(dot != NULL ? dot + 1 : "", -1);
    return lut_text_index(extension, extensions) >= 0;
}

static const char *text_of(GBytes *text)
{
    return g_bytes_get_size(text) > 0 ? g_bytes_get_data(text, NULL) : "";
}

static bool is_code(const char *line)
{
    static const char *const starts[] = {"#define", "#include", "#if", "#pragma", "b'", "b\"", "&[", NULL};
    static const char *const parts[] = {"{",         "/*",       "bytes(", "bytearray(", "fromhex(", "U8X8_", "Uint8",
                                        "List<int>", "ArrayOf(", "<<0x",   "': [",       "\": [",    NULL};
    for (const char *const *start = starts; *start != NULL; start++)
        if (g_str_has_prefix(line, *start))
            return true;
    for (const char *const *part = parts; *part != NULL; part++)
        if (strstr(line, *part) != NULL)
            return true;
    if (*line == '[' && (line[1] == '\0' || strchr(line, ',') != NULL))
        return true;
    if (line[0] == '0' && line[1] == 'b' && strspn(line + 2, "01") == 8 && line[10] == ',')
        return true;
    if (*line == '@' ? strstr(line, " <<") != NULL : g_str_has_suffix(line, ": ["))
        return true;
    const char *equals = strchr(line, '=');
    const char *value = equals != NULL ? equals + 1 + strspn(equals + 1, " \t") : "";
    return (*value != '\0' && strchr("[(<&", *value) != NULL) ||
           (*value == 'b' && (value[1] == '"' || value[1] == '\''));
}

bool lut_pasted_is_code(const char *text)
{
    bool has_comment = false, has_c_list = false;
    g_auto(LutLines) lines = lut_lines_start(text);
    while (lut_lines_next(&lines)) {
        const char *line = lines.text + strspn(lines.text, "\t");
        /* A log may print anything, and so may the text column of a dump. */
        if (lines.is_logged && *line != '=' && *line != ',' && *line != '\0')
            continue;
        const char *tag_end = strstr(line, ": ");
        if (lut_line_offset_length(line) > 0 || (tag_end != NULL && lut_line_offset_length(tag_end + 2) > 0))
            continue;
        has_comment |= strstr(line, "//") != NULL;
        has_c_list |= line[0] == '0' && g_ascii_tolower(line[1]) == 'x' && strchr(line, ',') != NULL;
        if (is_code(line) || (has_comment && has_c_list))
            return true;
    }
    return false;
}

LutScriptReader lut_script_reader(const char *text)
{
    if (lut_trace_recognise(text))
        return lut_trace_read;
    if (lut_descriptor_recognise(text))
        return lut_descriptor_read;
    return lut_capture_recognise(text) ? lut_capture_read : NULL;
}

bool lut_pasted_recognise(GBytes *text, const char *label)
{
    if (lut_source_is_named(label))
        return false;
    g_auto(LutPost) post = lut_post_split(text, label);
    if (post.code != NULL || post.numbers != NULL)
        return post.code == NULL;
    return has_extension(label, sheet_extensions) || lut_script_reader(text_of(text)) != NULL ||
           !lut_pasted_is_code(text_of(text));
}

/* Where there are no numbers at all, the first word shows best what the file is. */
static void refuse_first_line(const char *text, LutBlocks *blocks)
{
    g_auto(LutLines) lines = lut_lines_start(text);
    while (lut_lines_next(&lines))
        if (lut_words_count(lines.text).others > 0) {
            lut_blocks_add_words(blocks, lines.text, lines.number);
            return;
        }
}

/* A short table without zeros can pass for text, but hardly for words and lines. */
static bool may_be_binary(const char *text)
{
    if (strchr(text, '\n') != NULL && strchr(text, ' ') != NULL)
        return false;
    for (const char *at = text; *at != '\0'; at++)
        if (g_ascii_iscntrl(*at) && !g_ascii_isspace(*at))
            return true;
    return !g_utf8_validate(text, -1, NULL);
}

GPtrArray *lut_pasted_read_plain(const char *text, const char *label, GError **error)
{
    const LutScriptReader read_script = lut_script_reader(text);
    if (read_script != NULL) {
        GPtrArray *scripts = g_ptr_array_new_with_free_func((GDestroyNotify)lut_array_free);
        read_script(text, label, scripts);
        return scripts;
    }
    const LutRemedy remedy = may_be_binary(text) ? LUT_REMEDY_READ_RAW : LUT_REMEDY_NONE;
    g_autoptr(LutBlocks) blocks = lut_blocks_new(label, remedy);
    const char delimiter = lut_sheet_delimiter(text, has_extension(label, sheet_extensions));
    if (lut_ihex_recognise(text))
        lut_ihex_read(text, blocks);
    else if (delimiter != '\0')
        lut_sheet_read(text, delimiter, blocks);
    else
        lut_listing_read(text, blocks);
    g_autoptr(GPtrArray) arrays = lut_blocks_finish(blocks, error);
    if (arrays == NULL || arrays->len > 0)
        return g_steal_pointer(&arrays);

    g_autoptr(LutBlocks) words = lut_blocks_new(label, remedy);
    refuse_first_line(text, words);
    g_autoptr(GPtrArray) refused = lut_blocks_finish(words, NULL);
    if (refused->len == 0)
        return g_steal_pointer(&arrays);
    const LutArray *first = refused->pdata[0];
    lut_refuse(error, LUT_ERROR_INVALID, first->remedy, NULL, "%s", first->problem);
    return NULL;
}

GPtrArray *lut_pasted_read(GBytes *text, const char *label, GError **error)
{
    g_auto(LutPost) post = lut_post_split(text, label);
    return lut_pasted_read_plain(text_of(post.numbers != NULL ? post.numbers : text), label, error);
}
