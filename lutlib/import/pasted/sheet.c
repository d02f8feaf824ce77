/* Spreadsheet rows: finds the headings and the columns of labels, and reads the other cells. */
#include "base/text.h"
#include "import/pasted/readers.h"
#include "import/pasted/title.h"

enum {
    /* Columns further right are taken to hold numbers. */
    KNOWN_COLUMNS = 256
};

typedef enum {
    CELL_EMPTY,
    CELL_NUMBER, /* or something meant as one, such as "1.5" or "8O" */
    CELL_TEXT,
} CellKind;

typedef struct {
    size_t numbers, texts;
    bool is_index, is_hex, is_decimal; /* by its heading */
    bool is_skipped;
} Column;

typedef struct {
    char delimiter;
    GString *cell;
    Column columns[KNOWN_COLUMNS];
    bool has_numbers; /* a row of numbers has been seen */
} Sheet;

static char stated_delimiter(const char *line)
{
    line += *line == '"';
    if (g_ascii_strncasecmp(line, "sep=", 4) != 0)
        return '\0';
    /* A tab at the end of the line has been trimmed. */
    return (char)(line[4] == '\0' ? '\t' : line[4]);
}

char lut_sheet_delimiter(const char *text, bool is_named_sheet)
{
    static const char delimiters[] = ";\t,";
    size_t rows = 0, with[sizeof delimiters] = {0};
    g_auto(LutLines) lines = lut_lines_start(text);
    while (lut_lines_next(&lines)) {
        const char *line = lines.text;
        if (rows == 0 && stated_delimiter(line) != '\0')
            return stated_delimiter(line);
        const bool is_delimited = strpbrk(line, delimiters) != NULL;
        if (!is_named_sheet &&
            (lines.is_logged || lut_line_offset_length(line) > 0 || *line == '#' || strstr(line, " #") != NULL ||
             strstr(line, "//") != NULL || (is_delimited && strpbrk(line, ":=") != NULL)))
            return '\0';
        rows += *line != '\0';
        for (size_t i = 0; delimiters[i] != '\0'; i++) {
            const char *found = strchr(line + strspn(line, "\t"), delimiters[i]);
            with[i] += found != NULL && (found[1] != '\0' || *found == ',');
        }
    }
    for (size_t i = 0; delimiters[i] != '\0'; i++)
        if (with[i] > 0 && with[i] * 2 >= rows)
            return delimiters[i];
    return '\0';
}

/* Copies the cell at `*at` without its quotes. False after the last one. */
static bool next_cell(const Sheet *sheet, const char **at)
{
    const char *from = *at;
    if (from == NULL)
        return false;
    g_string_truncate(sheet->cell, 0);
    for (bool quoted = false; *from != '\0' && (quoted || *from != sheet->delimiter); from++) {
        quoted ^= *from == '"';
        if (*from != '"')
            g_string_append_c(sheet->cell, *from);
    }
    g_strstrip(sheet->cell->str);
    *at = *from != '\0' ? from + 1 : NULL;
    return true;
}

static CellKind kind_of(const char *cell)
{
    if (*cell == '\0')
        return CELL_EMPTY;
    const LutWordCount words = lut_words_count(cell);
    if (words.others > 0)
        return words.numbers + words.others == 1 && strchr(LUT_DIGITS "-+.", *cell) != NULL ? CELL_NUMBER : CELL_TEXT;
    /* "add" and "Dec" are words. */
    return words.first.length == 3 && !words.first.is_marked && strpbrk(cell, LUT_DIGITS) == NULL ? CELL_TEXT
                                                                                                  : CELL_NUMBER;
}

/* Headings are mostly words, or letter or number the columns: "A,B,C,D" or "Row,0,1,2,3". */
static bool is_heading(const Sheet *sheet, const char *line)
{
    size_t cells = 0, texts = 0, numbers = 0, with_digits = 0, lettered = 0, counted[2] = {0};
    for (; next_cell(sheet, &line); cells++) {
        const char *cell = sheet->cell->str;
        const CellKind kind = kind_of(cell);
        texts += kind == CELL_TEXT;
        if (kind != CELL_NUMBER)
            continue;
        with_digits += strpbrk(cell, LUT_DIGITS) != NULL;
        lettered += cell[1] == '\0' && (size_t)(g_ascii_toupper(*cell) - 'A') == numbers;
        for (size_t from = 0; from < 2; from++)
            counted[from] += cells > numbers && g_ascii_strtoull(cell, NULL, 10) == numbers + from;
        numbers++;
    }
    if (with_digits == 0 && !sheet->has_numbers && (texts > 1 || (cells == 1 && sheet->cell->len > 2)))
        return true;
    if (with_digits == 0 && (texts >= numbers || (lettered == numbers && (texts > 0 || !sheet->has_numbers))))
        return lettered != 1 || texts > 0;
    return !sheet->has_numbers && numbers >= 4 && (counted[0] == numbers || counted[1] == numbers);
}

/* Some headings number the rows wherever they stand, and others only left of the numbers. */
static void survey_heading(Sheet *sheet, const char *line)
{
    static const char *const anywhere[] = {"#", "idx", "index", "pos", "position", "offset", "address", "addr", NULL};
    static const char *const leading[] = {"",    "n",     "no",   "no.",  "nr",    "i",
                                          "row", "group", "step", "byte", "phase", NULL};
    size_t others = 0;
    Column *byte = NULL;
    for (size_t i = 0; i < KNOWN_COLUMNS && next_cell(sheet, &line); i++) {
        g_autofree char *name = g_ascii_strdown(sheet->cell->str, -1);
        const LutTitle title = lut_title_parse(name);
        Column *column = &sheet->columns[i];
        const bool heads_more = line != NULL && line[strspn(line, ",;\t\" ")] != '\0';
        if (lut_text_index(*name == '#' ? name : title.name, anywhere) >= 0)
            column->is_index = heads_more || others > 0 || byte != NULL;
        else
            column->is_index = lut_text_index(name, leading) >= 0 && heads_more && (i == 0 || column[-1].is_index);
        column->is_hex = title.base == LUT_BASE_HEX;
        column->is_decimal = title.base == LUT_BASE_DECIMAL;
        others += !column->is_index && *name != '\0';
        byte = strcmp(name, "byte") == 0 ? column : byte;
    }
    if (others == 0 && byte != NULL)
        byte->is_index = false;
}

static void survey_row(Sheet *sheet, const char *line)
{
    sheet->has_numbers = true;
    for (size_t i = 0; i < KNOWN_COLUMNS && next_cell(sheet, &line); i++) {
        const CellKind kind = kind_of(sheet->cell->str);
        sheet->columns[i].numbers += kind == CELL_NUMBER;
        sheet->columns[i].texts += kind == CELL_TEXT;
    }
}

/* Labels stand left of the numbers and remarks right of them; text between numbers is a mistake. */
static void choose_columns(Sheet *sheet)
{
    Column *columns = sheet->columns;
    bool has_hex = false;
    for (size_t i = 0; i < KNOWN_COLUMNS && (columns[i].is_index || columns[i].texts >= columns[i].numbers); i++)
        columns[i].is_skipped = true;
    for (size_t i = 0; i < KNOWN_COLUMNS; i++) {
        columns[i].is_skipped |= columns[i].is_index;
        has_hex |= columns[i].is_hex && columns[i].numbers > 0 && !columns[i].is_skipped;
    }
    /* The same bytes twice. */
    for (size_t i = 0; i < KNOWN_COLUMNS; i++)
        columns[i].is_skipped |= has_hex && columns[i].is_decimal;
    for (size_t i = KNOWN_COLUMNS; i > 0 && (columns[i - 1].numbers == 0 || columns[i - 1].is_skipped); i--)
        columns[i - 1].is_skipped = true;
}

static bool is_skipped(const Sheet *sheet, size_t column)
{
    return column < KNOWN_COLUMNS && sheet->columns[column].is_skipped;
}

/* A row with one cell is a title. Headings over columns name nothing, but may state the base. */
static void read_heading(const Sheet *sheet, const char *line, uint32_t number, LutBlocks *blocks)
{
    size_t cells = 0;
    LutBase base = LUT_BASE_UNKNOWN;
    const char *at = line;
    for (size_t i = 0; next_cell(sheet, &at); i++) {
        cells += *sheet->cell->str != '\0';
        if (base == LUT_BASE_UNKNOWN && !is_skipped(sheet, i))
            base = lut_title_parse(sheet->cell->str).base;
    }
    if (cells == 1 || lut_title_parse(line).count != 0)
        lut_blocks_title(blocks, line, number);
    else if (lut_blocks_current(blocks)->len == 0)
        lut_blocks_title(blocks, base == LUT_BASE_HEX ? "hex" : base == LUT_BASE_DECIMAL ? "decimal" : "", number);
}

static void announce_row(const Sheet *sheet, const char *line, uint32_t number, LutBlocks *blocks)
{
    g_autofree char *label = NULL;
    size_t count = 0;
    for (size_t i = 0; next_cell(sheet, &line); i++) {
        if (!is_skipped(sheet, i))
            count += lut_words_count(sheet->cell->str).numbers;
        else if (count == 0 && label == NULL && sheet->columns[i].texts > 0 && *sheet->cell->str != '\0')
            label = g_strdup(sheet->cell->str);
    }
    /* Short rows are parts of one table, whatever their labels. */
    lut_blocks_row(blocks, count >= LUT_SHORTEST_TABLE ? label : NULL, count, number);
}

/* Data frames write whole numbers as "12.0". Three digits keep the sign that it is decimal. */
static void drop_zero_fraction(GString *cell)
{
    const size_t digits = strspn(cell->str, LUT_DIGITS);
    if (digits == 0 || (strcmp(cell->str + digits, ".0") != 0 && strcmp(cell->str + digits, ".00") != 0))
        return;
    g_string_truncate(cell, digits);
    while (cell->len < 3)
        g_string_prepend_c(cell, '0');
}

static void read_row(const Sheet *sheet, const char *line, uint32_t number, LutBlocks *blocks)
{
    announce_row(sheet, line, number, blocks);
    size_t empty = 0;
    for (size_t i = 0; next_cell(sheet, &line); i++) {
        drop_zero_fraction(sheet->cell);
        const char *cell = sheet->cell->str;
        if (is_skipped(sheet, i))
            continue;
        if (*cell == '\0') {
            /* A comma may begin a line, and a tab indent it. */
            if (empty == 0 && (i > 0 || sheet->delimiter == ';'))
                empty = i + 1;
            continue;
        }
        if (empty != 0)
            lut_blocks_refuse(blocks, number, "cell %zu is empty; write 0 if that is meant", empty);
        else if (strchr(cell, '-') != NULL || (strchr(cell, ',') != NULL && lut_words_count(cell).numbers == 2))
            lut_blocks_refuse(blocks, number, "cell %zu is not a whole number from 0 to 255", i + 1);
        lut_blocks_add_words(blocks, cell, number);
    }
}

static bool is_total(const Sheet *sheet, const char *line)
{
    return next_cell(sheet, &line) &&
           (g_ascii_strcasecmp(sheet->cell->str, "total") == 0 || g_ascii_strcasecmp(sheet->cell->str, "sum") == 0);
}

static bool next_row(const Sheet *sheet, LutLines *lines)
{
    const char blanks[] = {sheet->delimiter, '"', ' ', '\t', '\0'};
    while (lut_lines_next(lines))
        if (lines->text[strspn(lines->text, blanks)] != '\0' && stated_delimiter(lines->text) == '\0' &&
            !is_total(sheet, lines->text))
            return true;
    return false;
}

void lut_sheet_read(const char *text, char delimiter, LutBlocks *blocks)
{
    g_autoptr(GString) cell = g_string_new(NULL);
    Sheet sheet = {.delimiter = delimiter, .cell = cell};
    g_auto(LutLines) survey = lut_lines_start(text);
    while (next_row(&sheet, &survey)) {
        if (!is_heading(&sheet, survey.text))
            survey_row(&sheet, survey.text);
        else if (!sheet.has_numbers)
            survey_heading(&sheet, survey.text);
    }
    choose_columns(&sheet);

    sheet.has_numbers = false;
    g_auto(LutLines) lines = lut_lines_start(text);
    while (next_row(&sheet, &lines)) {
        if (is_heading(&sheet, lines.text)) {
            read_heading(&sheet, lines.text, lines.number, blocks);
            continue;
        }
        sheet.has_numbers = true;
        read_row(&sheet, lines.text, lines.number, blocks);
    }
}
