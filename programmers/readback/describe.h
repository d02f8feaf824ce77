/* What was learnt from a module, in the words that the command line and the editor share. */
#pragma once

#include "bus/lines.h"
#include "readback/contents.h"

/* "match", "mismatch", "unknown", by ProgVerdict. */
extern const char *const prog_verdict_names[];

/* What a probe found, as labelled lines. */
GPtrArray *prog_describe_probe(const ProgSession *session, const ProgIdentity *identity, const ProgState *state);
/* "the module does not identify as the SSD1680: ...", without a full stop. */
char *prog_describe_mismatch(const LutChip *chip, const ProgIdentity *identity);
/* "-1.5 V (code 0x3C)" */
char *prog_describe_vcom(const LutChip *chip, uint8_t code);

/* The rows that the test picture's wide bars show, from the first source on. Free with g_strfreev(). */
char **prog_list_trial_bars(const LutWaveform *waveform);
/* A sentence on what prog_try() did. */
char *prog_describe_trial(const LutWaveform *waveform);

/* "the module is blank", or NULL if it is not. */
const char *prog_describe_blank(const ProgContents *contents);
/* A sentence on what these contents lack, or NULL for a whole image. */
const char *prog_contents_caveat(const ProgContents *contents);
/* A sentence on the other chip that would have answered alike, whose id is given in `other_id`; or NULL. */
char *prog_layout_caveat(const ProgContents *contents, const LutProject *project, const char **other_id);
/* For contents with an image: "host CRC 29B1, chip CRC 29B1", without the second where the chip gives none. */
char *prog_describe_crcs(const ProgContents *contents);
