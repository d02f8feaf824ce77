/* Which chips a module could have. */
#pragma once

#include "sequences/identify.h"

typedef struct {
    GPtrArray *chips; /* of LutChip: built-in ones, in the order of their list; may be empty */
    char *bridge;
    char *detail; /* what they were told by */
} ProgGuess;

/* Opens the bridge once for each level of BUSY, and asks the identifying questions of the chips that rest at the level
 * that it finds. None of those changes anything that outlives a reset, on any chip. Fails if BUSY rests at neither. */
bool prog_guess_chips(const ProgSessionConfig *config, ProgGuess *guess, GError **error);
void prog_guess_clear(ProgGuess *guess);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(ProgGuess, prog_guess_clear)
