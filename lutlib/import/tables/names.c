#include "import/tables/names.h"

#include "base/json.h"
#include "base/text.h"

#define ROW_REGISTER_PREFIX "lut_"

enum {
    LONGEST_WORD = 31
};

/* A part of a name between underscores or changes of case, with any digits that follow its letters. */
typedef struct {
    const char *start;
    size_t length;
    char text[LONGEST_WORD + 1]; /* in lower case */
} Word;

static bool next_word(Word *word)
{
    const char *at = word->start + word->length;
    while (*at != '\0' && !g_ascii_isalnum(*at))
        at++;
    size_t length = 0;
    for (; g_ascii_isalnum(at[length]); length++) {
        if (length > 0 && g_ascii_isupper(at[length]) && g_ascii_islower(at[length - 1]))
            break;
        if (length < LONGEST_WORD)
            word->text[length] = g_ascii_tolower(at[length]);
    }
    word->text[MIN(length, LONGEST_WORD)] = '\0';
    word->start = at;
    word->length = length;
    return length > 0;
}

static size_t count_letters(const char *text)
{
    size_t length = strlen(text);
    while (length > 0 && g_ascii_isdigit(text[length - 1]))
        length--;
    return length;
}

/* A listed word that ends in "*" may go on in any way; the others only with digits. */
static bool is_among(const char *text, const char *const *list)
{
    for (; *list != NULL; list++) {
        if (**list != *text)
            continue;
        const size_t length = strcspn(*list, "*");
        if (strncmp(text, *list, length) == 0 && ((*list)[length] == '*' || count_letters(text) == length))
            return true;
    }
    return false;
}

/* The first kind that any word of a name has is the name's. */
static const struct {
    LutNameKind kind;
    const char *const *words;
} vocabulary[] = {
    {LUT_NAME_OTHER, LUT_KEYS("gamma", "crc", "sin", "sine", "cos", "palette", "dither*")},
    {LUT_NAME_TABLE, LUT_KEYS("lut*", "waveform*", "otp")},
    {LUT_NAME_OTHER, LUT_KEYS("image*", "gimage*", "img*", "font*", "bitmap*", "bmp", "icon*", "logo*", "glyph*", "pic",
                              "picture*", "photo*", "sprite*", "splash", "bits", "xbm", "ascii", "framebuf*")},
    {LUT_NAME_SCRIPT, LUT_KEYS("init", "initseq*", "seq", "sequence*", "script", "cmd", "cmds", "command*", "startup")},
    {LUT_NAME_TABLE, LUT_KEYS("wf", "ws")},
};

size_t lut_name_stem_length(const char *name, const char *ending)
{
    const size_t length = strlen(name), tail = strlen(ending) + 1;
    const bool ends_so =
        length > tail && name[length - tail] == '_' && g_ascii_strcasecmp(name + length - tail + 1, ending) == 0;
    return ends_so ? length - tail : 0;
}

LutNameKind lut_name_kind(const char *name)
{
    size_t best = G_N_ELEMENTS(vocabulary);
    for (Word word = {.start = name}; name != NULL && next_word(&word);) {
        const char *text = g_str_has_suffix(word.text, "lut") ? "lut" : word.text;
        for (size_t i = 0; i < best; i++)
            if (is_among(text, vocabulary[i].words))
                best = i;
    }
    return best < G_N_ELEMENTS(vocabulary) ? vocabulary[best].kind : LUT_NAME_SILENT;
}

/* Drivers' words for the rows. Some send "bb" to the row that "wb" would be by the datasheet, and the reverse. */
static const struct {
    const char *word, *row;
    bool misleads;
} synonyms[] = {
    {"vcomdc", "vcom", false}, {"lutc", "vcom", false},  {"bw", "kw", false},     {"lutr", "red", false},
    {"lutw", "white", false},  {"lutk", "black", false}, {"w2w", "ww", false},    {"b2w", "kw", false},
    {"w2b", "wk", false},      {"b2b", "kk", false},     {"lutb", "black", true}, {"wb", "wk", true},
    {"bb", "kk", true},
};

static const LutRegister *find_row_register(const LutSearch *search, const char *row)
{
    for (guint i = 0; i < search->chips->len; i++) {
        const LutChip *chip = search->chips->pdata[i];
        for (const LutRegister *reg = chip->registers; reg < chip->registers + chip->register_count; reg++)
            if (reg->is_table && g_str_has_prefix(reg->name, ROW_REGISTER_PREFIX) &&
                strcmp(reg->name + strlen(ROW_REGISTER_PREFIX), row) == 0)
                return reg;
    }
    return NULL;
}

static const char *skip_prefix(const char *text, const char *prefix)
{
    return g_str_has_prefix(text, prefix) ? text + strlen(prefix) : text;
}

/* "20", "r20", "0x20", "lut20", "20h". */
static int32_t read_number(const LutSearch *search, const char *text)
{
    const char *digits = skip_prefix(skip_prefix(skip_prefix(skip_prefix(text, "lut"), "reg"), "r"), "x");
    uint32_t command = 0;
    const bool is_row =
        lut_hex_parse_number(digits, UINT8_MAX, &command) && search->carries[command] == LUT_CARRIES_ROW;
    return is_row ? (int32_t)command : LUT_NO_COMMAND;
}

/* "ww", "lutww", "vcom1". */
static int32_t read_row_word(const LutSearch *search, const char *text, bool *misleads)
{
    char letters[LONGEST_WORD + 1];
    g_strlcpy(letters, text, count_letters(text) + 1);
    const char *row = skip_prefix(letters, "lut");
    for (size_t i = 0; i < G_N_ELEMENTS(synonyms); i++) {
        if (strcmp(letters, synonyms[i].word) == 0 || strcmp(row, synonyms[i].word) == 0) {
            *misleads = synonyms[i].misleads;
            row = synonyms[i].row;
            break;
        }
    }
    const LutRegister *reg = find_row_register(search, row);
    return reg != NULL ? reg->command : LUT_NO_COMMAND;
}

static void append_part(GString *rest, const char *part, size_t length)
{
    if (length > 0)
        g_string_append_len(g_string_append(rest, rest->len > 0 ? "_" : ""), part, (gssize)length);
}

/* An exported row is STEM_lut_ROW, where the stem has the waveform's name, and that may hold any word. */
static const char *skip_stem(const LutSearch *search, const char *name, GString *rest)
{
    const char *last = strrchr(name, '_');
    g_autofree char *front = g_strndup(name, last != NULL ? (size_t)(last - name) : 0);
    g_autofree char *row = g_ascii_strdown(last != NULL ? last + 1 : "", -1);
    const size_t stem = lut_name_stem_length(front, "lut");
    if (stem == 0 || find_row_register(search, row) == NULL)
        return name;
    append_part(rest, name, stem);
    return name + stem;
}

LutRowName lut_name_read_row(const LutSearch *search, const char *name)
{
    LutRowName result = {.command = LUT_NO_COMMAND, .guess = LUT_NO_COMMAND};
    GString *rest = g_string_new(NULL);
    bool conflicts = false;
    int32_t doubtful = LUT_NO_COMMAND;
    /* The rows of an array of arrays have its name in common, which is no row's. */
    const char *index = name != NULL && g_str_has_suffix(name, "]") ? strrchr(name, '[') : NULL;
    if (index != NULL) {
        result.rest = g_string_free(g_string_append_len(rest, name, index - name), FALSE);
        return result;
    }
    for (Word word = {.start = name != NULL ? skip_stem(search, name, rest) : ""}; next_word(&word);) {
        bool misleads = false;
        const int32_t number = read_number(search, word.text);
        const int32_t command = number != LUT_NO_COMMAND ? number : read_row_word(search, word.text, &misleads);
        if (command == LUT_NO_COMMAND) {
            if (!result.names_row || strcmp(word.text, "dc") != 0)
                append_part(rest, word.start, word.length);
            continue;
        }
        /* lut_vcom1 goes with lut_ww1, but lut_vcom0 with lut_ww. */
        const char *digits = number == LUT_NO_COMMAND ? word.text + count_letters(word.text) : "";
        append_part(rest, digits, strcmp(digits, "0") != 0 ? strlen(digits) : 0);
        result.names_row = true;
        result.guess = result.guess == LUT_NO_COMMAND ? command : result.guess;
        conflicts |= !misleads && result.command != LUT_NO_COMMAND && result.command != command;
        result.command = misleads ? result.command : command;
        doubtful = misleads ? command : doubtful;
    }
    result.may_mislead = result.command == LUT_NO_COMMAND && doubtful != LUT_NO_COMMAND;
    result.command = result.may_mislead ? doubtful : result.command;
    /* Rows whose names say nothing can only be told apart by their scope. */
    g_string_truncate(rest, result.names_row ? rest->len : 0);
    result.command = conflicts ? LUT_NO_COMMAND : result.command;
    result.rest = g_string_free(rest, FALSE);
    return result;
}

int32_t lut_name_likeness(const char *names, const char *name)
{
    enum {
        STEM = 4
    };
    g_autofree char *lower = g_ascii_strdown(names, -1);
    int32_t likeness = 0;
    for (Word word = {.start = name}; name != NULL && next_word(&word);) {
        char stem[STEM + 1];
        g_strlcpy(stem, word.text + strspn(word.text, "0123456789"), sizeof stem);
        likeness += strlen(stem) == STEM && strstr(lower, stem) != NULL ? 2 * STEM : -1;
    }
    return likeness;
}
