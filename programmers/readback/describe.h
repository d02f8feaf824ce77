/* What was learnt from a module, in the words that the command line and the editor share. */
#pragma once

#include "readback/contents.h"

/* "match", "mismatch", "unknown", by ProgVerdict. */
extern const char *const prog_verdict_names[];

typedef struct {
    const char *label; /* "User ID" */
    char *text;
} ProgFact;

/* What a probe found, as an array of ProgFact that frees their texts. */
GArray *prog_describe_probe(const ProgSession *session, const ProgIdentity *identity, const ProgState *state);
/* "the module does not identify as the SSD1680: ...", without a full stop. */
char *prog_describe_mismatch(const LutChip *chip, const ProgIdentity *identity);
/* "-1.5 V (code 0x3C)" */
char *prog_describe_vcom(const LutChip *chip, uint8_t code);

/* The rows that the test picture's wide bars show, from the first source on. Free with g_strfreev(). */
char **prog_list_trial_bars(const LutWaveform *waveform);
/* A sentence on what prog_try() did. */
char *prog_describe_trial(const LutWaveform *waveform);
/* A sentence on what a trial on this bus leaves in doubt, or NULL. */
char *prog_trial_caveat(const ProgSession *session);

/* "the module is blank", or NULL if it is not. */
const char *prog_describe_blank(const ProgContents *contents);
/* A sentence on what these contents lack, or NULL for a whole image. */
const char *prog_contents_caveat(const ProgContents *contents);
/* A sentence on the other chip that would have answered alike, whose id is given in `other_id`; or NULL. */
char *prog_layout_caveat(const LutChip *chip, const char **other_id);
/* Whether the chip's CRC agrees with the host's, as far as an assumed algorithm lets that be judged. `chosen` is the
 * user's algorithm or NULL. `remark` is set to a sentence if the two differ, else to NULL. */
bool prog_judge_crcs(const ProgContents *contents, const LutCrc *chosen, uint16_t host, const char **remark);
