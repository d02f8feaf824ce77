/* A command that runs while the test reads its messages, types answers and sends signals. */
#pragma once

#include "support/support.h"

#include <stdio.h>

typedef struct {
    GPid pid;
    int input;
    FILE *output;  /* standard output and error together */
    GString *said; /* all that has been read of it */
} Dialogue;

/* Runs a shell command line with the built epdlut first on PATH. Begin it with exec to have its pid. */
Dialogue *dialogue_start(const char *format, ...) G_GNUC_PRINTF(1, 2);
void dialogue_free(Dialogue *dialogue);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Dialogue, dialogue_free)

/* Reads on to a line that holds `part`, and fails the test if the output ends first. */
void dialogue_await(Dialogue *dialogue, const char *part);
/* Awaits the line, and presses Enter. */
void dialogue_answer(Dialogue *dialogue, const char *part);
/* Reads the rest, with the input still open. Gives the exit status, or 128 + the signal. */
int dialogue_finish(Dialogue *dialogue);
