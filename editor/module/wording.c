#include "module/wording.h"

#include <stdbool.h>
#include <stdint.h>

enum {
    SHOWN_BYTES = 16
};

static const ProgWording wordings[PROG_REMEDY_COUNT] = {
    [PROG_REMEDY_MEND_OPTIONS] = {"Options of ", NULL},
    [PROG_REMEDY_LIST_PROGRAMMERS] = {"Options of ", NULL},
    [PROG_REMEDY_PROBE] = {NULL, " “Probe” still gives the chip's own CRC."},
    [PROG_REMEDY_READ_DUMP] = {NULL, " The command `epdlut read` saves one."},
    [PROG_REMEDY_TRY_INSTEAD] = {NULL, " “Read” opens what it holds, and “Try” runs a waveform without OTP."},
    [PROG_REMEDY_STATE_SELECTION] = {NULL,
                                     " State it under “Selection byte” (00 for a fresh module), or use the 8080 bus."},
    [PROG_REMEDY_MEND_SELECTION] = {NULL, " Leave “Selection byte” empty."},
    [PROG_REMEDY_ASSUME_BLANK] = {NULL, " If you know that it is blank, tick “Assume blank”."},
    [PROG_REMEDY_RESUME] = {NULL, " If this same burn was interrupted on this very module, “Resume” finishes it."},
    [PROG_REMEDY_DO_NOT_RESUME] = {NULL, " Untick “Resume”."},
    [PROG_REMEDY_AGAIN] = {NULL, " If what was not compared differs, “Again” burns the next copy."},
    [PROG_REMEDY_RESUME_OR_AGAIN] = {NULL, " Tick either “Resume” or “Again”."},
    [PROG_REMEDY_REPEAT] = {NULL, "\nRunning the same burn again, once the cause is mended, finishes it."},
    [PROG_REMEDY_REPEAT_RESUMING] =
        {NULL, "\nRunning the same burn again on this module with “Resume”, once the cause is mended, finishes it."},
    [PROG_REMEDY_REPEAT_THEN_RESUME] = {NULL, "\nRunning the same burn again on this module, once the cause is mended, "
                                              "finishes it. Tick “Resume” only if it is refused without."},
    [PROG_REMEDY_REPEAT_SAME_SELECTION] =
        {NULL, "\nRunning the same burn again on this module, with the same selection byte, finishes it."},
    [PROG_REMEDY_CHOOSE_VCOM] = {NULL, " Choose a sensed or a given VCOM."},
    [PROG_REMEDY_GIVE_VCOM] = {NULL, " If you know the value, choose it as a given VCOM."},
    [PROG_REMEDY_SET_VCOM] = {NULL, " Measure it with “Sense VCOM”, or set it in the inspector."},
    [PROG_REMEDY_VCOM_IN_WAVEFORMS] = {NULL,
                                       " Measure it with “Sense VCOM”, put it in the project, and burn the waveforms."},
    [PROG_REMEDY_SET_IDS] = {NULL, " They are in the inspector."},
    [PROG_REMEDY_BURN_WAVEFORMS] = {NULL, " “Waveforms” burns them with the bank."},
    [PROG_REMEDY_CONFIRM_CHIP] =
        {NULL, " Once you know that it is right, untick “Chip is guessed” on the inspector's Panel page."},
    [PROG_REMEDY_GIVE_SLOT] = {NULL, " Untick “For firmware only” in the inspector."},
};

/* Takes the text. A path keeps its case. */
static char *make_sentence(char *text)
{
    char *valid = g_utf8_make_valid(text, -1);
    g_free(text);
    if (valid[strspn(valid, "abcdefghijklmnopqrstuvwxyz")] == ' ')
        valid[0] = g_ascii_toupper(valid[0]);
    return valid;
}

char *ed_word_line(const ProgLine *line)
{
    return make_sentence(prog_line_word(line, wordings));
}

char *ed_describe_device_error(const GError *error)
{
    const ProgErrorDetails *details = prog_error_details(error);
    return make_sentence(prog_word(wordings, error->message, details != NULL ? details->remedy : PROG_REMEDY_NONE));
}

char *ed_join_lines(const GPtrArray *lines)
{
    GString *text = g_string_new(NULL);
    for (uint32_t i = 0; i < lines->len; i++) {
        g_autofree char *line = ed_word_line(lines->pdata[i]);
        g_string_append_printf(text, "%s%s", i > 0 ? "\n" : "", line);
    }
    return g_string_free(text, false);
}

char *ed_shorten_plan(const char *plan)
{
    g_autofree char *valid = g_utf8_make_valid(plan, -1);
    g_auto(GStrv) lines = g_strsplit(g_strchomp(valid), "\n", -1);
    for (char **line = lines; *line != NULL; line++) {
        g_auto(GStrv) words = g_strsplit(*line, " ", -1);
        const uint32_t count = g_strv_length(words);
        if (**line == '#' || count <= SHOWN_BYTES + 1)
            continue;
        char *shortened =
            g_strdup_printf("%.*s … (%u bytes)", (int)strlen(words[0]) + 3 * SHOWN_BYTES, *line, count - 1);
        g_free(*line);
        *line = shortened;
    }
    return g_strjoinv("\n", lines);
}
