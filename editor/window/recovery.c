#include "window/recovery.h"

#include "base/file.h"
#include "base/text.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#define ORIGIN_SUFFIX ".origin"
#define GROUP "origin"

struct EdRecovery {
    int lock;
    char *origin_path, *copy_path;
    EdOrigin origin;
};

EdOrigin ed_origin_copy(const EdOrigin *origin)
{
    return (EdOrigin){g_strdup(origin->path), g_strdup(origin->digest), g_strdup(origin->stem)};
}

void ed_origin_clear(EdOrigin *origin)
{
    g_free(origin->path);
    g_free(origin->digest);
    g_free(origin->stem);
    *origin = (EdOrigin){0};
}

char *ed_origin_digest(GBytes *content)
{
    return g_compute_checksum_for_bytes(G_CHECKSUM_SHA256, content);
}

bool ed_origin_has_changed(const EdOrigin *origin)
{
    if (origin->path == NULL || !g_file_test(origin->path, G_FILE_TEST_IS_REGULAR))
        return false;
    g_autoptr(GBytes) content = lut_file_read(origin->path, NULL);
    g_autofree char *digest = content != NULL ? ed_origin_digest(content) : NULL;
    return g_strcmp0(digest, origin->digest) != 0;
}

static char *recovery_folder(void)
{
    return g_build_filename(g_get_user_state_dir(), "epdlut", "recovery", NULL);
}

/* Takes the descriptor. */
static EdRecovery *wrap(int descriptor, const char *origin_path)
{
    EdRecovery *recovery = g_new0(EdRecovery, 1);
    recovery->lock = descriptor;
    recovery->origin_path = g_strdup(origin_path);
    recovery->copy_path =
        g_strdup_printf("%.*s.lut.json", (int)(strlen(origin_path) - strlen(ORIGIN_SUFFIX)), origin_path);
    return recovery;
}

/* Values are escaped as in a URI, since a path need not be UTF-8. */
static void set_key(GKeyFile *keys, const char *key, const char *value)
{
    g_autofree char *escaped = value != NULL ? g_uri_escape_string(value, "/", FALSE) : NULL;
    if (escaped != NULL)
        g_key_file_set_value(keys, GROUP, key, escaped);
}

static char *get_key(GKeyFile *keys, const char *key)
{
    g_autofree char *escaped = g_key_file_get_value(keys, GROUP, key, NULL);
    return g_uri_unescape_string(escaped, NULL);
}

static bool write_origin(const EdRecovery *recovery)
{
    g_autoptr(GKeyFile) keys = g_key_file_new();
    set_key(keys, "path", recovery->origin.path);
    set_key(keys, "digest", recovery->origin.digest);
    set_key(keys, "stem", recovery->origin.stem);
    g_autofree char *text = g_key_file_to_data(keys, NULL, NULL);
    return dprintf(recovery->lock, "%s", text) >= 0;
}

EdRecovery *ed_recovery_new(const EdOrigin *origin, GError **error)
{
    g_autofree char *folder = recovery_folder();
    g_autofree char *path = g_build_filename(folder, "XXXXXX" ORIGIN_SUFFIX, NULL);
    const int descriptor =
        g_mkdir_with_parents(folder, 0700) == 0 ? g_mkstemp_full(path, O_RDWR | O_CLOEXEC, 0600) : -1;
    EdRecovery *recovery = descriptor >= 0 ? wrap(descriptor, path) : NULL;
    if (recovery != NULL) {
        recovery->origin = ed_origin_copy(origin);
        if (flock(descriptor, LOCK_EX | LOCK_NB) == 0 && write_origin(recovery))
            return recovery;
    }
    lut_fail(error, LUT_ERROR_IO, "%s: cannot write: %s", folder, g_strerror(errno));
    g_clear_pointer(&recovery, ed_recovery_discard);
    return NULL;
}

bool ed_recovery_write(EdRecovery *recovery, const LutProject *project, GError **error)
{
    return lut_project_save(project, recovery->copy_path, error);
}

static EdRecovery *take_over(const char *origin_path)
{
    const int descriptor = open(origin_path, O_RDWR | O_CLOEXEC);
    if (descriptor < 0)
        return NULL;
    g_autoptr(EdRecovery) recovery = wrap(descriptor, origin_path);
    /* Until there is a copy, its owner may not have taken the lock yet. */
    if (!g_file_test(recovery->copy_path, G_FILE_TEST_IS_REGULAR) || flock(descriptor, LOCK_EX | LOCK_NB) != 0)
        return NULL;
    /* The work is worth having even if its origin cannot be read. */
    g_autoptr(GKeyFile) keys = g_key_file_new();
    if (g_key_file_load_from_file(keys, origin_path, G_KEY_FILE_NONE, NULL))
        recovery->origin = (EdOrigin){get_key(keys, "path"), get_key(keys, "digest"), get_key(keys, "stem")};
    return g_steal_pointer(&recovery);
}

static bool is_better(const EdRecovery *candidate, const EdRecovery *best, const char *wanted)
{
    const bool matches = wanted != NULL && g_strcmp0(candidate->origin.path, wanted) == 0;
    const bool best_matches = wanted != NULL && g_strcmp0(best->origin.path, wanted) == 0;
    return matches != best_matches ? matches : ed_recovery_get_time(candidate) > ed_recovery_get_time(best);
}

EdRecovery *ed_recovery_claim(const char *wanted)
{
    g_autofree char *folder = recovery_folder();
    g_autoptr(GDir) entries = g_dir_open(folder, 0, NULL);
    EdRecovery *best = NULL;
    for (const char *name; entries != NULL && (name = g_dir_read_name(entries)) != NULL;) {
        g_autofree char *path = g_build_filename(folder, name, NULL);
        g_autoptr(EdRecovery) candidate = g_str_has_suffix(name, ORIGIN_SUFFIX) ? take_over(path) : NULL;
        if (candidate == NULL || (best != NULL && !is_better(candidate, best, wanted)))
            continue;
        g_clear_pointer(&best, ed_recovery_free);
        best = g_steal_pointer(&candidate);
    }
    return best;
}

const EdOrigin *ed_recovery_get_origin(const EdRecovery *recovery)
{
    return &recovery->origin;
}

const char *ed_recovery_get_copy(const EdRecovery *recovery)
{
    return recovery->copy_path;
}

int64_t ed_recovery_get_time(const EdRecovery *recovery)
{
    struct stat info;
    return stat(recovery->copy_path, &info) == 0 ? info.st_mtime : 0;
}

void ed_recovery_free(EdRecovery *recovery)
{
    close(recovery->lock);
    g_free(recovery->origin_path);
    g_free(recovery->copy_path);
    ed_origin_clear(&recovery->origin);
    g_free(recovery);
}

void ed_recovery_discard(EdRecovery *recovery)
{
    unlink(recovery->copy_path);
    unlink(recovery->origin_path);
    ed_recovery_free(recovery);
}
