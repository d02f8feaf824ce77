/* The files under a folder. */
#pragma once

#include <glib.h>
#include <stdbool.h>

typedef enum {
    CLI_ENTRY_FILE,          /* a regular file, or a link to one */
    CLI_ENTRY_LINKED_FOLDER, /* not entered, since links can form a loop */
    CLI_ENTRY_SPECIAL,       /* a pipe, socket or device, which might never end */
    CLI_ENTRY_UNREADABLE,    /* a folder that cannot be listed, or a broken link; errno says why */
} CliEntryKind;

typedef void (*CliEntryVisitor)(const char *path, CliEntryKind kind, void *context);

/* Depth first, and within a folder in the order of the names' bytes. Names that begin with a dot are left out. It holds
 * the names in the folders that it is inside, and no others. */
void cli_folder_walk(const char *folder, CliEntryVisitor visit, void *context);
