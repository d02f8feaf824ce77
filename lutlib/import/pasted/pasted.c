/* Tells pasted text from programs, and one kind of it from another. */
#include "base/text.h"
#include "import/pasted/readers.h"

static const char *const program_extensions[] = {"c",   "h",   "cc",   "cpp",     "cxx",  "hh",  "hpp",
                                                 "hxx", "ino", "pde",  "inc",     "py",   "pyi", "rs",
                                                 "go",  "dts", "dtsi", "overlay", "dtso", NULL};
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
    static const char *const parts[] = {"{", "/*", "bytes(", "bytearray(", "fromhex(", "U8X8_", NULL};
    for (const char *const *start = starts; *start != NULL; start++)
        if (g_str_has_prefix(line, *start))
            return true;
    for (const char *const *part = parts; *part != NULL; part++)
        if (strstr(line, *part) != NULL)
            return true;
    if (*line == '[' && (line[1] == '\0' || strchr(line, ',') != NULL))
        return true;
    const char *equals = strchr(line, '=');
    const char *value = equals != NULL ? equals + 1 + strspn(equals + 1, " \t") : "";
    return (*value != '\0' && strchr("[(<&", *value) != NULL) ||
           (*value == 'b' && (value[1] == '"' || value[1] == '\''));
}

bool lut_pasted_recognise(GBytes *text, const char *label)
{
    if (has_extension(label, program_extensions))
        return false;
    if (has_extension(label, sheet_extensions))
        return true;
    bool has_comment = false, has_c_list = false;
    g_auto(LutLines) lines = lut_lines_start(text_of(text));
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
            return false;
    }
    return true;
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

GPtrArray *lut_pasted_read(GBytes *text, const char *label, GError **error)
{
    const char *start = text_of(text);
    g_autoptr(LutBlocks) blocks = lut_blocks_new(label);
    const char delimiter = lut_sheet_delimiter(start, has_extension(label, sheet_extensions));
    if (lut_ihex_recognise(start))
        lut_ihex_read(start, blocks);
    else if (delimiter != '\0')
        lut_sheet_read(start, delimiter, blocks);
    else
        lut_listing_read(start, blocks);
    g_autoptr(GPtrArray) arrays = lut_blocks_finish(blocks, error);
    if (arrays == NULL || arrays->len > 0)
        return g_steal_pointer(&arrays);

    g_autoptr(LutBlocks) words = lut_blocks_new(label);
    refuse_first_line(start, words);
    g_autoptr(GPtrArray) refused = lut_blocks_finish(words, NULL);
    if (refused->len == 0)
        return g_steal_pointer(&arrays);
    const LutArray *first = refused->pdata[0];
    lut_refuse(error, LUT_ERROR_INVALID, first->remedy, NULL, "%s", first->problem);
    return NULL;
}
