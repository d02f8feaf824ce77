/* One run over many dumps. It holds one at a time, and prints as it goes. */
#pragma once

#include "cli.h"

typedef struct {
    const char *path;
    GBytes *bytes;
    const uint16_t *listed; /* the CRC that a checksum list gives for it; else NULL */
    json_object *entry;     /* with --json, the dump's entry in the report; else NULL */
} CliDump;

typedef struct {
    const LutChip *chip;
    const char *project_path; /* passed over where it lies among the dumps; may be NULL */
    bool raw;
    bool lists;          /* the arguments are checksum lists that name the dumps; none is standard input */
    bool strict;         /* a malformed line in a list fails the run */
    bool compares;       /* the summary counts matches */
    bool quiet;          /* the JSON report leaves out dumps that pass */
    json_object *report; /* with --json, the members that come before "dumps", at least one; else NULL */
    /* Reports on one dump, and returns whether it passed. */
    bool (*visit)(const CliDump *dump, void *context);
    /* Says what is left to say before the summary; may be NULL. */
    void (*conclude)(void *context);
    void *context;
} CliBatch;

/* Visits the dumps that the arguments name, and those under folders. A file that cannot be read is reported, and the
 * rest are still visited. All but a lone dump end with a summary. CLI_BAD_INPUT outranks CLI_FAILED, and neither has an
 * error. A listed dump that cannot be read is a failed check, as it is for sha256sum. */
CliStatus cli_batch_run(const Cli *cli, const CliBatch *batch);
