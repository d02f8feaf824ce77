/* Checksum lists in the form of sha256sum's: "29B1  FILE". A line that begins with a backslash has the backslashes,
 * newlines and carriage returns in its name escaped. */
#pragma once

#include "cli.h"

#include <stdio.h>

void cli_checksum_print(uint16_t crc, const char *path);
/* "FILE: OK" */
void cli_checksum_print_verdict(const char *path, const char *verdict);

typedef enum {
    CLI_LINE_CHECKSUM,
    CLI_LINE_IGNORED, /* empty, or a comment */
    CLI_LINE_MALFORMED,
    CLI_LINE_END, /* of the list; ferror() tells a failure */
} CliLineKind;

typedef struct {
    uint16_t crc;
    const char *path; /* points into `text` */
    char text[16384]; /* holds the longest path with every byte escaped */
} CliChecksum;

CliLineKind cli_checksum_read(FILE *list, CliChecksum *line);
/* Whether a regular file begins with the checksum of a file that exists. The form alone would fit a hex listing too. */
bool cli_checksum_is_list(const char *path);
