/* Gathers commands and their data into a script, one byte at a time. */
#pragma once

#include "import/array.h"

typedef struct {
    const char *label;
    LutArray *array;
    GByteArray *data; /* of the last command */
} LutRecording;

LutRecording lut_recording_start(const char *label, const char *name);
void lut_recording_command(LutRecording *recording, uint8_t command, uint32_t line);
/* Data before the first command is dropped: a capture may begin at any moment. */
void lut_recording_data(LutRecording *recording, uint8_t byte);
/* Takes each word of the text as a data byte in hex. */
void lut_recording_words(LutRecording *recording, const char *text, uint32_t line);
/* Only the first cause is kept. */
void lut_recording_refuse(LutRecording *recording, uint32_t line, const char *cause);
/* Adds the array to `arrays`, unless it has neither a command nor a problem, and frees the rest. */
void lut_recording_finish(LutRecording *recording, GPtrArray *arrays);

/* Reads a word of one or two hex digits and moves past it. Negative if there is no such word. */
int lut_recording_read_byte(const char **at);
