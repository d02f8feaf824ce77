/* Whole files in and out. The path "-" is standard input or output. */
#pragma once

#include <epdlut/epdlut.h>

#define LUT_MAX_FILE_SIZE ((size_t)64 * 1024 * 1024)

/* The name of a path in messages. */
const char *lut_file_label(const char *path);
/* Whether writing `output` would replace the regular file `input`, also through a link or a redirection. */
bool lut_file_is_same(const char *input, const char *output);
/* Whether two paths name one regular file, or are spellings of one that does not exist yet. Never for NULL or "-". */
bool lut_file_paths_collide(const char *first, const char *second);
/* Refuses more than LUT_MAX_FILE_SIZE. A NUL follows the data, and is not counted in its size. */
GBytes *lut_file_read(const char *path, GError **error);
/* Replaces a regular file as a whole or not at all, keeping its mode and any symbolic link to it. */
bool lut_file_write(const char *path, const void *data, size_t length, GError **error);
/* As lut_file_write(), but a regular file's data and its entry in the folder are on disk when this returns. */
bool lut_file_write_synced(const char *path, const void *data, size_t length, GError **error);
/* Puts on disk the entries of the folder that holds `path`, a file or a folder that was just made or renamed. */
bool lut_file_sync_folder(const char *path, GError **error);
/* The text without its byte-order mark and with UTF-16 made UTF-8, other bytes as they are, followed by a NUL.
 * NULL if the data is not text. */
GBytes *lut_file_decode_text(GBytes *data);
