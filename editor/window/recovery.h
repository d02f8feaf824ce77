/* Copies of unsaved work, in epdlut/recovery/ under the user's state folder.
 *
 * Each is an ordinary project file, ID.lut.json, beside ID.origin, which says where the work belongs. The editor that
 * owns a copy keeps ID.origin locked, and the system lifts that lock however the editor ends. */
#pragma once

#include "model/project.h"

/* Where a project belongs. Each may be NULL. */
typedef struct {
    char *path;
    char *digest; /* of the file at `path`, as it was last read or written */
    char *stem;   /* offered on saving, where there is no path */
} EdOrigin;

EdOrigin ed_origin_copy(const EdOrigin *origin);
void ed_origin_clear(EdOrigin *origin);
char *ed_origin_digest(GBytes *content);
/* Whether the file now holds something else than the digest says. A file that is gone holds nothing to lose. */
bool ed_origin_has_changed(const EdOrigin *origin);

typedef struct EdRecovery EdRecovery;

EdRecovery *ed_recovery_new(const EdOrigin *origin, GError **error);
/* Replaces the copy as a whole or not at all. */
bool ed_recovery_write(EdRecovery *recovery, const LutProject *project, GError **error);
/* Takes over a copy whose owner no longer runs: the newest for the file `wanted` (which may be NULL), else the newest
 * of all. NULL if there is none. */
EdRecovery *ed_recovery_claim(const char *wanted);
const EdOrigin *ed_recovery_get_origin(const EdRecovery *recovery);
/* The path of the copy. */
const char *ed_recovery_get_copy(const EdRecovery *recovery);
/* When the copy was written, in seconds since 1970. */
int64_t ed_recovery_get_time(const EdRecovery *recovery);

/* Both free it: the first leaves the copy to be claimed, and the second deletes it. */
void ed_recovery_free(EdRecovery *recovery);
void ed_recovery_discard(EdRecovery *recovery);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(EdRecovery, ed_recovery_free)
