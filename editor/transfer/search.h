/* Reads a file and finds its tables off the main thread. */
#pragma once

#include "import/import.h"

#include <gio/gio.h>

typedef struct {
    char *path; /* read if there is no data yet */
    GBytes *data;
    char *label;
    bool raw;
    LutChip *chip; /* may be NULL */
    /* On the first search `chip` is only the one to try first, `custom` (which may be NULL) is the second, and the data
     * may turn out to be a project. */
    bool is_first;
    LutChip *custom;

    /* The result is one of these. */
    LutTables *found;
    LutProject *project;
    GError *error;
} EdSearch;

/* It may steal the result. It is not called for a search that was cancelled. */
typedef void (*EdSearchDone)(EdSearch *search, void *data);

/* Copies what `request` points to. */
void ed_search_start(const EdSearch *request, GCancellable *cancellable, EdSearchDone done, void *data);
