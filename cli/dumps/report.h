/* What the reports on dumps and on modules share. */
#pragma once

#include "cli.h"
#include "image/compare.h"

/* Adds a CRC as four hex digits. */
void cli_add_crc(json_object *parent, const char *key, uint16_t crc);
/* Adds the bank, the counts of wrong bits and the first faults. */
void cli_add_comparison(json_object *entry, const LutChip *chip, const LutComparison *comparison);
/* Says on standard error how far to trust the chip's CRC, and returns the algorithm to use. `chosen` is the user's, or
 * NULL. A report, unless NULL, gains the chip, the algorithm and what it rests on. */
const LutCrc *cli_announce_crc(const LutChip *chip, const LutCrc *chosen, json_object *report);
/* Names the items that a comparison left out, if any. */
void cli_report_unstated(const LutComparison *comparison);
