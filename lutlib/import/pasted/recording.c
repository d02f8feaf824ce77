#include "import/pasted/recording.h"

#include "import/pasted/lines.h"

#define MAX_COMMANDS 250000

LutRecording lut_recording_start(const char *label, const char *name)
{
    return (LutRecording){label, lut_array_new(name, 0), g_byte_array_new()};
}

static void end_command(LutRecording *recording)
{
    GArray *script = recording->array->script;
    if (script != NULL)
        g_array_index(script, LutSent, script->len - 1).data = g_bytes_new(recording->data->data, recording->data->len);
    g_byte_array_set_size(recording->data, 0);
}

void lut_recording_command(LutRecording *recording, uint8_t command, uint32_t line)
{
    LutArray *array = recording->array;
    if (array->script != NULL && array->script->len == MAX_COMMANDS)
        lut_recording_refuse(recording, line,
                             "more than " G_STRINGIFY(MAX_COMMANDS) " commands, the most that can be read");
    if (array->problem != NULL)
        return;
    end_command(recording);
    lut_array_add_sent(array, command, NULL, line);
    array->elements++;
    if (array->line == 0)
        array->line = line;
}

void lut_recording_data(LutRecording *recording, uint8_t byte)
{
    g_byte_array_append(recording->data, &byte, 1);
    recording->array->elements++;
}

int lut_recording_read_byte(const char **at)
{
    LutWord word;
    if (!lut_word_next(at, &word) || word.digits == NULL || word.digit_count > 2)
        return -1;
    const int first = g_ascii_xdigit_value(word.digits[0]);
    return word.digit_count == 1 ? first : first * 16 + g_ascii_xdigit_value(word.digits[1]);
}

void lut_recording_words(LutRecording *recording, const char *text, uint32_t line)
{
    while (text[strspn(text, " \t,")] != '\0') {
        const int byte = lut_recording_read_byte(&text);
        if (byte < 0) {
            lut_recording_refuse(recording, line, "this line holds something that is not a hex byte such as 4A");
            return;
        }
        lut_recording_data(recording, (uint8_t)byte);
    }
}

void lut_recording_refuse(LutRecording *recording, uint32_t line, const char *cause)
{
    LutArray *array = recording->array;
    if (array->problem == NULL)
        array->problem = g_strdup_printf("%s:%u: %s", recording->label, line, cause);
    if (array->line == 0)
        array->line = line;
}

void lut_recording_finish(LutRecording *recording, GPtrArray *arrays)
{
    LutArray *array = recording->array;
    end_command(recording);
    g_byte_array_unref(recording->data);
    if (array->problem != NULL)
        g_clear_pointer(&array->script, g_array_unref);
    if (array->script != NULL || array->problem != NULL)
        g_ptr_array_add(arrays, array);
    else
        lut_array_free(array);
}
