/* What a module holds, read in the best way that its chip allows: as a project, or compared with one. */
#pragma once

#include "image/compare.h"
#include "sequences/sweep.h"

/* Exactly one of `image` and `bands` is set. */
typedef struct {
    LutChip *chip;
    ProgState state;
    GBytes *image;
    bool is_partial; /* the chip cannot give its whole image, and an image holds only the first part */
    GArray *bands;   /* of ProgBand, where only a sweep was possible */
    /* For an image: its CRC, and a sentence if the chip's is another. They disagree only where an assumed algorithm
     * does not explain that. */
    uint16_t host_crc;
    const char *crc_remark;
    bool crcs_disagree;
} ProgContents;

typedef struct {
    const LutProject *expected; /* as for prog_sweep(); may be NULL */
    const LutCrc *crc;          /* the user's algorithm; may be NULL */
    bool needs_image; /* never sweep: PROG_ERROR_USAGE where the chip gives no image, PROG_ERROR_LINK where this module
                         does not */
} ProgReadRequest;

/* Falls back on a sweep, and says so in a message, where bulk read-back fails. */
ProgContents *prog_contents_read(ProgSession *session, const ProgReadRequest *request, GError **error);
/* Fails with PROG_ERROR_MISMATCH where the chip's own CRC shows that what was read is not what it holds. */
bool prog_contents_check_crc(const ProgContents *contents, GError **error);
void prog_contents_free(ProgContents *contents);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ProgContents, prog_contents_free)

/* Whether no waveform is burned. */
bool prog_contents_is_blank(const ProgContents *contents);
/* With the IDs, VCOM and display modes that the module keeps outside its image. */
LutProject *prog_contents_to_project(const ProgContents *contents, GError **error);
/* A sentence for each way in which waveforms, ranges and display modes differ from the project's; empty for a match.
 * After a sweep, a match holds only for what prog_sweep_coverage() names. Free with g_strfreev(). */
char **prog_contents_compare(const ProgContents *contents, const LutProject *project);
