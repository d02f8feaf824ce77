/* Which language a text is in. */
#include "import/array.h"
#include "import/source/token.h"

/* Enough of a file to tell by, and of a line. */
enum {
    SAMPLE_SIZE = 64 * 1024,
    LINE_SAMPLE_SIZE = 200
};

bool source_has_extension(const char *label, const char *extensions)
{
    const char *dot = strrchr(label, '.');
    if (dot == NULL)
        return false;
    g_autofree char *lower = g_ascii_strdown(dot, -1);
    g_autofree char *key = g_strconcat(lower, ".", NULL);
    return strstr(extensions, key) != NULL;
}

static bool by_extension(const char *label, Language *language)
{
    static const char *const extensions[] = {
        [LANGUAGE_C] = ".c.h.cc.hh.cpp.hpp.cxx.hxx.ino.pde.inl.ipp.",
        [LANGUAGE_PYTHON] = ".py.pyi.pyw.",
        [LANGUAGE_RUST] = ".rs.",
        [LANGUAGE_GO] = ".go.",
        [LANGUAGE_DEVICETREE] = ".dts.dtsi.dtso.overlay.",
    };
    for (size_t i = 0; i < G_N_ELEMENTS(extensions); i++) {
        if (source_has_extension(label, extensions[i])) {
            *language = (Language)i;
            return true;
        }
    }
    return false;
}

/* Lines that give a language away. Each is matched against the text before any comment. */
static const struct {
    Language language;
    uint32_t weight;
    const char *pattern;
} signs[] = {
    {LANGUAGE_C, 1, "^#\\s*(include\\s*[<\"]|(define|ifn?def)\\s+\\w|endif\\b|pragma\\s|if\\s+[01]\\s*$)"},
    {LANGUAGE_C, 4, "^[^#]*(\\b(uint8_t|unsigned|UBYTE|PROGMEM|constexpr|void)\\b|\\w\\s*\\[\\w*\\]\\s*=\\s*[{\"])"},
    {LANGUAGE_PYTHON, 4,
     "^((async )?def \\w+\\(|class \\w+(\\(.*\\))?:\\s*$|from [\\w.]+ import |import \\w[\\w.]*\\s*$)"},
    {LANGUAGE_PYTHON, 2,
     "^[\\w.]+\\s*(:[\\w \\[\\]]+)?\\+?=\\s*(\\[(?!\\S*\\]\\w)|\\(|\\\\|b['\"]|byte(s|array)\\b)[^;]*$"},
    {LANGUAGE_PYTHON, 1,
     "^(\\[|b['\"]|byte(s|array)\\b|\"\"\"|['\"]\\w+['\"]\\s*:|#(?!\\s*(include|define|if|el|endif|undef|"
     "pragma|\\[|\\w+-cells))|[^#]*[,\\[\\d]\\s*#)"},
    {LANGUAGE_RUST, 8,
     "^(#!?\\[\\w|(pub(\\(\\w+\\))? )?((const|static)( mut)? \\w+\\s*:[^:]|fn \\w)|let \\w|use \\w+::)"},
    {LANGUAGE_GO, 8, "^(package \\w+\\s*$|func [\\w(]|var \\w+.*=|(var|const) \\($|[^#]*\\[[\\w.]*\\](byte|uint8)\\b)"},
    {LANGUAGE_DEVICETREE, 8,
     "^(/dts-v1/|/ \\{|&\\w+ \\{|compatible = \"|[\\w,-]+\\s*=\\s*(<.*>;|\\[\\s*([[:xdigit:]]{2}\\s*)+\\];))"},
    {LANGUAGE_DEVICETREE, 3, "^([\\w,-]+\\s*=\\s*\\[\\s*)?([[:xdigit:]]{2}\\s+)+[[:xdigit:]]{2}\\s*(\\];)?\\s*$"},
};

/* Blanks what C would take for comments, since prose can look like any language. Says whether there were any. */
static bool blank_comments(char *text)
{
    bool has_any = false;
    for (char *at = strchr(text, '/'); at != NULL; at = strchr(at + 1, '/')) {
        const char *close = at[1] == '*' ? strstr(at + 2, "*/") : at;
        if (close == NULL)
            break;
        const size_t length = at[1] == '*' ? (size_t)(close + 2 - at) : at[1] == '/' ? strcspn(at, "\r\n") : 0;
        memset(at, ' ', length);
        has_any |= length > 0;
    }
    return has_any;
}

static Language by_content(const char *text, size_t length)
{
    g_autofree char *sample = g_strndup(text, MIN(length, SAMPLE_SIZE));
    const bool has_hash = strchr(sample, '#') != NULL;
    const bool has_comments = blank_comments(sample);
    g_auto(GStrv) lines = g_strsplit_set(sample, "\r\n", -1);
    for (char **line = lines; *line != NULL; line++)
        if (strlen(g_strstrip(*line)) > LINE_SAMPLE_SIZE)
            (*line)[LINE_SAMPLE_SIZE] = '\0';

    uint32_t scores[LANGUAGE_DEVICETREE + 1] = {0};
    for (size_t i = 0; i < G_N_ELEMENTS(signs); i++) {
        g_autoptr(GRegex) regex = g_regex_new(signs[i].pattern, G_REGEX_RAW, 0, NULL);
        char **line = lines;
        while (*line != NULL && (**line == '\0' || !g_regex_match(regex, *line, 0, NULL)))
            line++;
        scores[signs[i].language] += *line != NULL ? signs[i].weight : 0;
    }
    Language best = LANGUAGE_C;
    for (size_t i = 0; i < G_N_ELEMENTS(scores); i++)
        if (scores[i] > scores[best])
            best = (Language)i;
    /* A list in square brackets and little else: its // is a comment, and no division. */
    const bool is_mere_list = best == LANGUAGE_PYTHON && scores[best] <= 3;
    return is_mere_list && has_comments && !has_hash && strchr(sample, '(') == NULL ? LANGUAGE_RUST : best;
}

Language source_language(const char *text, size_t length, const char *label)
{
    Language language = LANGUAGE_C;
    return by_extension(label, &language) ? language : by_content(text, length);
}

bool lut_source_is_named(const char *label)
{
    Language language = LANGUAGE_C;
    return by_extension(label, &language) || source_names_dialect(label) || source_has_extension(label, ".inc.");
}
