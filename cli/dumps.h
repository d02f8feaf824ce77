/* What the commands that read dumps share. */
#pragma once

#include "cli.h"
#include "image/compare.h"

typedef struct {
    const char *label; /* the file's name, safe to print on one line */
    GBytes *bytes;
    json_object *entry; /* with --json, the dump's entry in the report; else NULL */
} CliDump;

typedef struct {
    const LutChip *chip;
    bool raw;
    json_object *report; /* with --json, gains the array "dumps"; else NULL */
    /* Reports on one dump, and returns whether it passed. */
    bool (*visit)(const CliDump *dump, void *context);
    void *context;
    bool compares; /* the summary counts matches */
} CliDumpWalk;

/* Visits the dumps that the arguments name, holding one at a time. A file that cannot be read is reported, and the rest
 * are still visited. Several dumps end with a summary. CLI_BAD_INPUT outranks CLI_FAILED, and neither has an error. */
CliStatus cli_walk_dumps(const Cli *cli, const CliDumpWalk *walk);

/* Adds a CRC as four hex digits. */
void cli_add_crc(json_object *parent, const char *key, uint16_t crc);
/* Adds the bank, the counts of wrong bits and the first faults. */
void cli_add_comparison(json_object *entry, const LutChip *chip, const LutComparison *comparison);
/* Says on standard error how far to trust the chip's CRC, and returns the algorithm to use. `chosen` is the user's, or
 * NULL. A report, unless NULL, gains the chip, the algorithm and what it rests on. */
const LutCrc *cli_announce_crc(const LutChip *chip, const LutCrc *chosen, json_object *report);

/* `crc --identify`: the arguments are DUMP=HEX. It prints its own errors. */
CliStatus cli_identify_crc(const Cli *cli, const LutChip *chip, bool raw);
