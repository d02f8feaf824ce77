#include "dumps/folder.h"

#include <dirent.h>
#include <errno.h>
#include <sys/stat.h>

/* Each name comes after a byte that holds its d_type, which saves a stat() for each file. */
static int compare_names(gconstpointer first, gconstpointer second)
{
    return strcmp(*(const char *const *)first + 1, *(const char *const *)second + 1);
}

/* Returns 0, or the cause of failure. */
static int list_names(const char *folder, GStringChunk *storage, GPtrArray *names)
{
    DIR *stream = opendir(folder);
    if (stream == NULL)
        return errno;
    g_autoptr(GString) typed = g_string_new(NULL);
    const struct dirent *entry = NULL;
    while (errno = 0, (entry = readdir(stream)) != NULL) {
        if (entry->d_name[0] == '.')
            continue;
        g_string_append(g_string_append_c(g_string_truncate(typed, 0), (char)entry->d_type), entry->d_name);
        g_ptr_array_add(names, g_string_chunk_insert_len(storage, typed->str, (gssize)typed->len));
    }
    const int cause = errno;
    closedir(stream);
    g_ptr_array_sort(names, compare_names);
    return cause;
}

static bool is_folder(const char *path, char type)
{
    struct stat status;
    return type == DT_DIR || (type == DT_UNKNOWN && lstat(path, &status) == 0 && S_ISDIR(status.st_mode));
}

static CliEntryKind kind_of(const char *path, char type)
{
    if (type == DT_REG)
        return CLI_ENTRY_FILE;
    struct stat status;
    if (stat(path, &status) != 0)
        return CLI_ENTRY_UNREADABLE;
    if (S_ISDIR(status.st_mode))
        return CLI_ENTRY_LINKED_FOLDER;
    return S_ISREG(status.st_mode) ? CLI_ENTRY_FILE : CLI_ENTRY_SPECIAL;
}

void cli_folder_walk(const char *folder, CliEntryVisitor visit, void *context)
{
    GStringChunk *storage = g_string_chunk_new(4096);
    g_autoptr(GPtrArray) names = g_ptr_array_new();
    errno = list_names(folder, storage, names);
    if (errno != 0)
        visit(folder, CLI_ENTRY_UNREADABLE, context);

    g_autoptr(GString) path = g_string_new(folder);
    if (!g_str_has_suffix(folder, "/"))
        g_string_append_c(path, '/');
    const size_t start = path->len;
    for (guint i = 0; i < names->len; i++) {
        const char *typed = names->pdata[i];
        g_string_append(g_string_truncate(path, start), typed + 1);
        if (is_folder(path->str, typed[0]))
            cli_folder_walk(path->str, visit, context);
        else
            visit(path->str, kind_of(path->str, typed[0]), context);
    }
    g_string_chunk_free(storage);
}
