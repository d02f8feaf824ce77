/* Dumps: images that were read from a module, and what can be concluded from them. */
#pragma once

#include "base/remedy.h"
#include "model/project.h"

/* Refuses a chip whose description has no OTP map. The other functions need one. */
bool lut_dump_check_chip(const LutChip *chip, GError **error);
/* lut_dump_read() with fewer system calls, for a path that is known to be a regular file. */
GBytes *lut_dump_read_regular(const LutChip *chip, const char *path, bool raw, GError **error);
/* The CRC of the part of the image that the chip's own covers. */
uint16_t lut_dump_crc(const LutChip *chip, const LutCrc *crc, GBytes *dump);

/* A sentence on how far to trust a CRC of this chip's dumps, or NULL if there is no doubt. `chosen` is the user's
 * algorithm, or NULL for the description's. */
LutNote *lut_dump_crc_caveat(const LutChip *chip, const LutCrc *chosen);
/* What a module holds in OTP that a dump does not show, as a NULL-ended list that may be empty. Without
 * `with_modes`, it is what is burned apart from the waveforms. */
char **lut_dump_list_unseen(const LutChip *chip, bool with_modes);
/* A sentence on what a comparison with a dump leaves out, or NULL if it leaves out nothing. */
char *lut_dump_comparison_caveat(const LutChip *chip);
