/* epdlut's own traces: one bus step a line. */
#include "import/pasted/readers.h"
#include "import/pasted/recording.h"

enum {
    /* A first command comes within so many steps. */
    MOST_STEPS_BEFORE = 32
};

static bool is_step(const char *line, char letter)
{
    return line[0] == letter && line[1] == ' ';
}

static bool is_command(const char *line)
{
    return is_step(line, 'C') && strspn(line + 2, LUT_HEX_DIGITS) == 2 && line[4] == '\0';
}

static bool sends_nothing(const char *line)
{
    return *line == '\0' || *line == '#' || is_step(line, 'R') || g_str_has_prefix(line, "VCI ") ||
           g_str_has_prefix(line, "VPP ") || g_str_has_prefix(line, "DELAY ") || strcmp(line, "RESET") == 0 ||
           strcmp(line, "WAIT") == 0;
}

bool lut_trace_recognise(const char *text)
{
    g_auto(LutLines) lines = lut_lines_start(text);
    while (lines.number < MOST_STEPS_BEFORE && lut_lines_next(&lines))
        if (!sends_nothing(lines.text))
            return is_command(lines.text);
    return false;
}

void lut_trace_read(const char *text, const char *label, GPtrArray *arrays)
{
    LutRecording recording = lut_recording_start(label, NULL);
    g_auto(LutLines) lines = lut_lines_start(text);
    while (lut_lines_next(&lines)) {
        const char *line = lines.text;
        if (is_command(line))
            lut_recording_command(&recording, (uint8_t)g_ascii_strtoull(line + 2, NULL, 16), lines.number);
        else if (is_step(line, 'D'))
            lut_recording_words(&recording, line + 2, lines.number);
        else if (!sends_nothing(line))
            lut_recording_refuse(&recording, lines.number, "this line is not a step of a trace");
    }
    lut_recording_finish(&recording, arrays);
}
