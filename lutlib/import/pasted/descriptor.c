/* Tasmota's display descriptors. A line that starts with a colon opens a section: ":I" has the set-up commands, ":L"
 * the full table, ":l" the partial one, and ":L1" to ":L5" the rows of a set. */
#include "import/pasted/readers.h"
#include "import/pasted/recording.h"

enum {
    WRITE_LUT = 0x32,
    COUNT_BITS = 0x1F /* those above ask for a delay */
};

typedef enum {
    TABLE_NONE,
    TABLE_FULL,
    TABLE_PARTIAL,
    TABLE_ROWS,
} Table;

static bool is_remark(const char *line)
{
    return *line == '\0' || *line == ';';
}

bool lut_descriptor_recognise(const char *text)
{
    g_auto(LutLines) lines = lut_lines_start(text);
    while (lut_lines_next(&lines))
        if (!is_remark(lines.text))
            return g_str_has_prefix(lines.text, ":H,");
    return false;
}

static bool next_line(LutLines *lines)
{
    while (lut_lines_next(lines) && *lines->text != '#') {
        lines->text[strcspn(lines->text, ";")] = '\0';
        if (*lines->text != '\0')
            return true;
    }
    return false;
}

static Table table_of(const char *heading)
{
    if (heading[1] == 'L')
        return g_ascii_isdigit(heading[2]) ? TABLE_ROWS : TABLE_FULL;
    return heading[1] == 'l' ? TABLE_PARTIAL : TABLE_NONE;
}

/* "COMMAND,COUNT,DATA..." */
static void read_command(LutRecording *recording, const char *line, uint32_t number)
{
    const int command = lut_recording_read_byte(&line);
    const int count = lut_recording_read_byte(&line);
    if (command < 0 || count < 0 || (size_t)(count & COUNT_BITS) != lut_words_count(line).numbers) {
        lut_recording_refuse(recording, number, "this line is not a command, a count and that many bytes, in hex");
        return;
    }
    lut_recording_command(recording, (uint8_t)command, number);
    lut_recording_words(recording, line, number);
}

static void read_set_up(LutRecording *recording, const char *text)
{
    bool is_inside = false;
    g_auto(LutLines) lines = lut_lines_start(text);
    while (next_line(&lines)) {
        if (*lines.text == ':')
            is_inside = lines.text[1] == 'I';
        else if (is_inside)
            read_command(recording, lines.text, lines.number);
    }
}

/* ":L,SIZE,COMMAND". A row may leave out the size, and a whole table the command. */
static void start_table(LutRecording *recording, const char *heading, uint32_t number)
{
    const char *last = strrchr(heading, ',');
    int command = table_of(heading) == TABLE_ROWS ? -1 : WRITE_LUT;
    if (last != NULL && (command < 0 || last != strchr(heading, ',')))
        command = lut_recording_read_byte(&last);
    if (command < 0)
        lut_recording_refuse(recording, number, "this line does not end with the table's command in hex");
    else
        lut_recording_command(recording, (uint8_t)command, number);
}

static void read_table(const char *text, const char *label, Table table, GPtrArray *arrays)
{
    static const char *const names[] = {
        [TABLE_FULL] = "lut_full", [TABLE_PARTIAL] = "lut_partial", [TABLE_ROWS] = "lut"};
    LutRecording recording = {0};
    bool is_inside = false;
    g_auto(LutLines) lines = lut_lines_start(text);
    while (next_line(&lines)) {
        const bool is_heading = *lines.text == ':';
        is_inside = is_heading ? table_of(lines.text) == table : is_inside;
        if (!is_inside)
            continue;
        if (recording.array == NULL) {
            recording = lut_recording_start(label, names[table]);
            recording.array->line = lines.number;
            read_set_up(&recording, text);
        }
        if (is_heading)
            start_table(&recording, lines.text, lines.number);
        else
            lut_recording_words(&recording, lines.text, lines.number);
    }
    if (recording.array != NULL)
        lut_recording_finish(&recording, arrays);
}

void lut_descriptor_read(const char *text, const char *label, GPtrArray *arrays)
{
    for (Table table = TABLE_FULL; table <= TABLE_ROWS; table++)
        read_table(text, label, table, arrays);
    lut_arrays_sort(arrays);
}
