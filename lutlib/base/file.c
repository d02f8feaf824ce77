#include "base/file.h"

#include "base/text.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

static bool is_standard_stream(const char *path)
{
    return strcmp(path, "-") == 0;
}

const char *lut_file_label(const char *path)
{
    return is_standard_stream(path) ? "standard input" : path;
}

static bool stat_path(const char *path, int standard_stream, struct stat *status)
{
    return (is_standard_stream(path) ? fstat(standard_stream, status) : stat(path, status)) == 0;
}

bool lut_file_is_same(const char *input, const char *output)
{
    struct stat first, second;
    return stat_path(input, STDIN_FILENO, &first) && stat_path(output, STDOUT_FILENO, &second) &&
           S_ISREG(first.st_mode) && first.st_dev == second.st_dev && first.st_ino == second.st_ino;
}

bool lut_file_paths_collide(const char *first, const char *second)
{
    if (first == NULL || second == NULL || is_standard_stream(first) || is_standard_stream(second))
        return false;
    if (access(first, F_OK) == 0 && access(second, F_OK) == 0)
        return lut_file_is_same(first, second);
    g_autofree char *first_path = g_canonicalize_filename(first, NULL);
    g_autofree char *second_path = g_canonicalize_filename(second, NULL);
    return strcmp(first_path, second_path) == 0;
}

static bool fail_io(GError **error, const char *label, const char *action, int cause)
{
    return lut_fail(error, LUT_ERROR_IO, "%s: cannot %s: %s", label, action, g_strerror(cause));
}

static GBytes *read_all(int descriptor, const char *label, GError **error)
{
    struct stat info;
    const size_t expected = fstat(descriptor, &info) == 0 && S_ISREG(info.st_mode) ? (size_t)info.st_size : 0;
    size_t capacity = expected + 4096, length = 0;
    g_autofree char *data = NULL;
    while (MAX(expected, length) <= LUT_MAX_FILE_SIZE) {
        if (length + 1 >= capacity)
            capacity *= 2;
        data = g_realloc(data, capacity);
        const ssize_t count = read(descriptor, data + length, capacity - length - 1);
        if (count < 0 && errno != EINTR) {
            fail_io(error, label, "read", errno);
            return NULL;
        }
        if (count == 0) {
            data[length] = '\0';
            return g_bytes_new_take(g_steal_pointer(&data), length);
        }
        length += (size_t)MAX(count, 0);
    }
    lut_fail(error, LUT_ERROR_RANGE, "%s: larger than %zu MiB, the most that can be read", label,
             LUT_MAX_FILE_SIZE >> 20);
    return NULL;
}

GBytes *lut_file_read(const char *path, GError **error)
{
    if (is_standard_stream(path))
        return read_all(STDIN_FILENO, lut_file_label(path), error);
    const int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0) {
        fail_io(error, path, "read", errno);
        return NULL;
    }
    GBytes *data = read_all(descriptor, path, error);
    close(descriptor);
    return data;
}

static bool write_all(int descriptor, const uint8_t *data, size_t length)
{
    while (length > 0) {
        const ssize_t count = write(descriptor, data, length);
        if (count < 0 && errno != EINTR)
            return false;
        data += MAX(count, 0);
        length -= (size_t)MAX(count, 0);
    }
    return true;
}

/* A device or a pipe cannot be replaced by renaming. */
static bool write_in_place(const char *path, const void *data, size_t length, GError **error)
{
    const int descriptor = open(path, O_WRONLY | O_CLOEXEC);
    if (descriptor < 0)
        return fail_io(error, path, "write", errno);
    const bool written = write_all(descriptor, data, length) || fail_io(error, path, "write", errno);
    close(descriptor);
    return written;
}

/* GLib's atomic save would drop the old file's mode, and its messages name the temporary file instead of the user's. */
static bool replace(const char *path, const struct stat *old, const void *data, size_t length, bool synced,
                    GError **error)
{
    g_autofree char *resolved = realpath(path, NULL);
    const char *target = resolved != NULL ? resolved : path;
    g_autofree char *folder = g_path_get_dirname(target);
    g_autofree char *temporary = g_build_filename(folder, ".epdlut-XXXXXX", NULL);
    const int descriptor = g_mkstemp_full(temporary, O_WRONLY | O_CLOEXEC, 0666);
    if (descriptor < 0)
        return fail_io(error, path, "write", errno);

    if (old != NULL)
        (void)fchmod(descriptor, old->st_mode & 0777); /* some file systems have no modes */
    /* Without the flush, a power cut could leave an empty file where a whole one was. */
    int cause = write_all(descriptor, data, length) && ((old == NULL && !synced) || fsync(descriptor) == 0) ? 0 : errno;
    if (close(descriptor) != 0 && cause == 0)
        cause = errno;
    if (cause == 0 && rename(temporary, target) != 0)
        cause = errno;
    if (cause == 0)
        return !synced || lut_file_sync_folder(target, error);
    unlink(temporary);
    return fail_io(error, path, "write", cause);
}

static bool write_file(const char *path, const void *data, size_t length, bool synced, GError **error)
{
    if (is_standard_stream(path))
        return (fflush(stdout) == 0 && write_all(STDOUT_FILENO, data, length)) ||
               fail_io(error, "standard output", "write", errno);
    struct stat old;
    if (stat(path, &old) != 0)
        return replace(path, NULL, data, length, synced, error);
    if (!S_ISREG(old.st_mode))
        return write_in_place(path, data, length, error);
    if (access(path, W_OK) != 0)
        return fail_io(error, path, "write", errno);
    return replace(path, &old, data, length, synced, error);
}

bool lut_file_write(const char *path, const void *data, size_t length, GError **error)
{
    return write_file(path, data, length, false, error);
}

bool lut_file_write_synced(const char *path, const void *data, size_t length, GError **error)
{
    return write_file(path, data, length, true, error);
}

bool lut_file_sync_folder(const char *path, GError **error)
{
    g_autofree char *folder = g_path_get_dirname(path);
    const int descriptor = open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (descriptor < 0)
        return fail_io(error, folder, "flush the folder", errno);
    /* EINVAL: the file system has no such operation for folders. */
    const bool synced = fsync(descriptor) == 0 || errno == EINVAL || fail_io(error, folder, "flush the folder", errno);
    close(descriptor);
    return synced;
}

/* Text has no control characters but white space, escapes of terminal logs and DOS's end-of-file mark. */
static bool is_text(const uint8_t *data, size_t length)
{
    size_t high = 0;
    for (size_t i = 0; i < length; i++) {
        const uint8_t byte = data[i];
        if (byte < ' ' && !(byte >= '\t' && byte <= '\r') && byte != 0x1B && byte != 0x1A)
            return false;
        high += byte >= 0x80;
    }
    if (high <= length / 4 * 3 || g_utf8_validate_len((const char *)data, length, NULL))
        return true;
    /* A file of long GBK comments is mostly high bytes too, but it has lines, and never the FFh of erased memory. */
    return memchr(data, '\n', length) != NULL && memchr(data, 0xFF, length) == NULL;
}

/* By the byte-order mark, or else by a start of ASCII characters with a zero byte each. */
static const char *utf16_encoding(const uint8_t *data, size_t length)
{
    if (length < 2 || length % 2 != 0)
        return NULL;
    if (data[0] == 0xFF && data[1] == 0xFE)
        return "UTF-16LE";
    if (data[0] == 0xFE && data[1] == 0xFF)
        return "UTF-16BE";
    const size_t zero = data[0] == 0 ? 0 : 1;
    for (size_t i = 0; i < MIN(length, 8); i += 2)
        if (data[i + zero] != 0 || !(g_ascii_isprint(data[i + 1 - zero]) || g_ascii_isspace(data[i + 1 - zero])))
            return NULL;
    return zero == 0 ? "UTF-16BE" : "UTF-16LE";
}

GBytes *lut_file_decode_text(GBytes *data)
{
    size_t length = 0;
    const char *bytes = g_bytes_get_data(data, &length);
    const char *encoding = utf16_encoding((const uint8_t *)bytes, length);
    g_autofree char *text = NULL;
    if (encoding != NULL) {
        text = g_convert(bytes, (gssize)length, "UTF-8", encoding, NULL, &length, NULL);
        if (text == NULL)
            return NULL;
        bytes = text;
    }
    if (!is_text((const uint8_t *)bytes, length))
        return NULL;

    const size_t mark = length >= 3 && memcmp(bytes, "\xEF\xBB\xBF", 3) == 0 ? 3 : 0;
    return g_bytes_new_take(g_strndup(length > 0 ? bytes + mark : "", length - mark), length - mark);
}
