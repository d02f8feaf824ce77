/* A logic analyser's export of decoded SPI: one word a row. Data is told from commands by a column for the D/C line, by
 * the ninth bit of 3-wire SPI, or by D/C captured in place of MISO. */
#include "import/pasted/readers.h"
#include "import/pasted/recording.h"

enum {
    DATA_BIT = 0x100,
    MOST_HEADING_LINES = 8,
    MOST_COLUMNS = 64,
    ABSENT = -1,
    UNREADABLE = -2
};

typedef enum {
    SIGNAL_MOSI,
    SIGNAL_MISO,
    SIGNAL_DC,
    SIGNAL_COUNT,
} Signal;

typedef struct {
    uint32_t line;                 /* of the headings; 0 if there are none */
    int32_t columns[SIGNAL_COUNT]; /* ABSENT if the cells name their signal, as in "MOSI: 0x32" */
} Layout;

typedef struct {
    int32_t values[SIGNAL_COUNT];
} Row;

static const char delimiters[] = ",;\t";

static const char *next_cell(const char *cell)
{
    cell += strcspn(cell, delimiters);
    return *cell != '\0' ? cell + 1 + strspn(cell + 1, " \"") : NULL;
}

/* The signal whose name starts the cell, which then moves past it; else SIGNAL_COUNT. */
static Signal read_signal(const char **cell)
{
    static const struct {
        const char *name;
        Signal signal;
    } names[] = {
        {"mosi", SIGNAL_MOSI}, {"sdi", SIGNAL_MOSI}, {"miso", SIGNAL_MISO}, {"dc", SIGNAL_DC}, {"d/c", SIGNAL_DC}};
    for (size_t i = 0; g_ascii_isalpha(**cell) && i < G_N_ELEMENTS(names); i++) {
        const size_t length = strlen(names[i].name);
        if (g_ascii_strncasecmp(*cell, names[i].name, length) == 0 && !g_ascii_isalnum((*cell)[length])) {
            *cell += length;
            return names[i].signal;
        }
    }
    return SIGNAL_COUNT;
}

static int32_t read_value(const char *cell)
{
    cell += strspn(cell, ": \"");
    if (*cell == '\0' || strchr(delimiters, *cell) != NULL)
        return ABSENT;
    const guint base = *cell != '0' ? 10 : (cell[1] | 0x20) == 'x' ? 16 : cell[1] == 'b' ? 2 : 10;
    const char *digits = base == 10 ? cell : cell + 2;
    char *end = NULL;
    const uint64_t value = g_ascii_strtoull(digits, &end, base);
    /* "08" shows that bare numbers are hex, which cannot be told from most of them. */
    const bool is_padded = base == 10 && *cell == '0' && end > cell + 1;
    const char after = end[strspn(end, " \"")];
    return end == digits || is_padded || value >= 2U * (uint64_t)DATA_BIT ||
                   (after != '\0' && strchr(delimiters, after) == NULL)
               ? UNREADABLE
               : (int32_t)value;
}

static Row read_row(const Layout *layout, const char *line)
{
    Row row = {{ABSENT, ABSENT, ABSENT}};
    const char *cell = line + strspn(line, "\"");
    for (int32_t column = 0; cell != NULL && column < MOST_COLUMNS; column++, cell = next_cell(cell)) {
        Signal signal = 0;
        while (signal < SIGNAL_COUNT && layout->columns[signal] != column)
            signal++;
        if (signal == SIGNAL_COUNT)
            signal = read_signal(&cell);
        if (signal != SIGNAL_COUNT)
            row.values[signal] = read_value(cell);
    }
    return row;
}

static bool find_layout(const char *text, Layout *layout)
{
    static const Layout named = {0, {ABSENT, ABSENT, ABSENT}};
    g_auto(LutLines) lines = lut_lines_start(text);
    while (lines.number < MOST_HEADING_LINES && lut_lines_next(&lines)) {
        *layout = named;
        if (next_cell(lines.text) == NULL || *lines.text == '/' || *lines.text == '#')
            continue;
        const char *cell = lines.text + strspn(lines.text, "\"");
        for (int32_t column = 0; cell != NULL && column < MOST_COLUMNS; column++, cell = next_cell(cell)) {
            const Signal signal = read_signal(&cell);
            if (signal == SIGNAL_MOSI && *cell == ':' && g_ascii_isdigit(*lines.text) && read_value(cell) >= 0) {
                *layout = named;
                return true;
            }
            if (signal != SIGNAL_COUNT && *cell != ':' && read_value(cell) == ABSENT)
                layout->columns[signal] = column;
        }
        layout->line = lines.number;
        if (layout->columns[SIGNAL_MOSI] != ABSENT)
            return strpbrk(lines.text, "={") == NULL && lut_lines_next(&lines) && !lut_pasted_is_code(lines.text);
    }
    return false;
}

bool lut_capture_recognise(const char *text)
{
    Layout layout;
    return find_layout(text, &layout);
}

static bool next_row(const Layout *layout, LutLines *lines, Row *row)
{
    while (lut_lines_next(lines)) {
        /* The whole line, since a time at its start is a cell here. */
        *row = read_row(layout, lines->buffer->str);
        if (lines->number > layout->line && row->values[SIGNAL_MOSI] != ABSENT)
            return true;
    }
    return false;
}

static bool is_level(int32_t value)
{
    return value == 0 || value == 1 || value == UINT8_MAX;
}

/* The signal that marks data, or SIGNAL_COUNT if none does. */
static Signal find_marker(const Layout *layout, const char *text)
{
    bool has_low = false, has_high = false, has_other = false;
    g_auto(LutLines) lines = lut_lines_start(text);
    for (Row row; next_row(layout, &lines, &row);) {
        if (row.values[SIGNAL_DC] != ABSENT)
            return SIGNAL_DC;
        if (row.values[SIGNAL_MOSI] >= DATA_BIT)
            return SIGNAL_MOSI;
        has_low |= row.values[SIGNAL_MISO] == 0;
        has_high |= row.values[SIGNAL_MISO] == UINT8_MAX;
        has_other |= !is_level(row.values[SIGNAL_MISO]);
    }
    return has_low && has_high && !has_other ? SIGNAL_MISO : SIGNAL_COUNT;
}

void lut_capture_read(const char *text, const char *label, GPtrArray *arrays)
{
    Layout layout;
    if (!find_layout(text, &layout))
        return;
    const Signal marker = find_marker(&layout, text);
    LutRecording recording = lut_recording_start(label, NULL);
    g_auto(LutLines) lines = lut_lines_start(text);
    for (Row row; recording.array->problem == NULL && next_row(&layout, &lines, &row);) {
        const int32_t word = row.values[SIGNAL_MOSI];
        if (word == UNREADABLE || (word >= DATA_BIT && marker != SIGNAL_MOSI))
            lut_recording_refuse(&recording, lines.number,
                                 "MOSI is not a word such as 0x4A or 74; export it in hex with 0x");
        else if (marker == SIGNAL_COUNT)
            lut_recording_refuse(&recording, lines.number,
                                 "nothing in this capture tells commands from data. Capture the D/C line as MISO, or "
                                 "decode 3-wire SPI with 9 bits.");
        else if (marker != SIGNAL_MOSI && !is_level(row.values[marker]))
            lut_recording_refuse(&recording, lines.number, "D/C is neither low nor high");
        else if (marker == SIGNAL_MOSI ? word >= DATA_BIT : row.values[marker] != 0)
            lut_recording_data(&recording, (uint8_t)word);
        else
            lut_recording_command(&recording, (uint8_t)word, lines.number);
    }
    lut_recording_finish(&recording, arrays);
}
