/* What a burn leaves in the user's state folder: a backup of the module, and records in a JSON Lines log. */
#include "burn/attempt.h"

#include "base/file.h"
#include "base/text.h"
#include "project/format.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    LOG_FORMAT = 1
};

static char *state_path(const char *name)
{
    return g_build_filename(g_get_user_state_dir(), "epdlut", name, NULL);
}

static char *log_path(void)
{
    return state_path("burns.jsonl");
}

static bool cannot_write(const char *what, const char *path, const char *cause, GError **error)
{
    return prog_fail(error, PROG_ERROR_REFUSED, "cannot write the %s (%s%s%s). XDG_STATE_HOME chooses its folder.",
                     what, path, *path ? ": " : "", cause);
}

/* Makes the folder that holds `path`. Each new folder is put on disk, or a power cut could take its files with it. */
static bool make_folder(const char *what, const char *path, GError **error)
{
    g_autofree char *folder = g_path_get_dirname(path);
    if (g_file_test(folder, G_FILE_TEST_IS_DIR))
        return true;
    g_autofree char *parent = g_path_get_dirname(folder);
    if (!g_file_test(parent, G_FILE_TEST_EXISTS) && !make_folder(what, folder, error))
        return false;
    if (mkdir(folder, 0700) != 0 && !g_file_test(folder, G_FILE_TEST_IS_DIR))
        return cannot_write(what, folder, g_strerror(errno), error);
    g_autoptr(GError) failure = NULL;
    return lut_file_sync_folder(folder, &failure) || cannot_write(what, "", failure->message, error);
}

static char *format_now(const char *format)
{
    g_autoptr(GDateTime) now = g_date_time_new_now_utc();
    return g_date_time_format(now, format);
}

/* The name holds a hash of the data, so that a backup never replaces another one. */
static bool save_backup(ProgAttempt *attempt, const void *data, size_t length, const char *suffix, GError **error)
{
    g_autofree char *time = format_now("%Y%m%dT%H%M%SZ");
    g_autofree char *hash = g_compute_checksum_for_data(G_CHECKSUM_SHA256, data, length);
    g_autofree char *name = g_strdup_printf("backups/%s-%s-%.8s%s", time, attempt->chip->link.sequences, hash, suffix);
    g_autofree char *path = state_path(name);
    g_autoptr(GError) failure = NULL;
    if (!make_folder("backup", path, error))
        return false;
    if (!lut_file_write_synced(path, data, length, &failure))
        return cannot_write("backup", "", failure->message, error);
    attempt->report->backup_path = g_steal_pointer(&path);
    return true;
}

static bool save_project(ProgAttempt *attempt, const LutProject *project, GError **error)
{
    g_autofree char *text = lut_project_print(project);
    return save_backup(attempt, text, strlen(text), ".lut.json", error);
}

bool prog_attempt_save_backup(ProgAttempt *attempt, GError **error)
{
    if (attempt->held.image)
        return save_backup(attempt, attempt->held.image, attempt->chip->otp.size, ".bin", error);
    if (!attempt->held.bands)
        return true;
    LutChip *chip = attempt->request->project->chip;
    if (prog_sweep_is_blank(chip, attempt->held.bands)) {
        g_autoptr(LutProject) empty = lut_project_new(chip);
        return save_project(attempt, empty, error);
    }
    g_autoptr(GError) failure = NULL;
    g_autoptr(LutProject) project = prog_sweep_to_project(chip, attempt->held.bands, &failure);
    if (!project)
        return prog_fail(error, PROG_ERROR_REFUSED, "cannot make a backup: %s", failure->message);
    return save_project(attempt, project, error);
}

static void add_bytes(json_object *parent, const char *key, const uint8_t *bytes, size_t length)
{
    g_autofree char *hex = length > 0 ? lut_hex_format(bytes, length, "") : NULL;
    lut_json_add_string(parent, key, hex);
}

/* With the backup, this is all that was read: the options, VCOM and IDs lie outside the image. */
static void add_module(json_object *record, const ProgAttempt *attempt)
{
    const ProgState *state = &attempt->held.state;
    json_object *before = lut_json_add_object(record, "before");
    add_bytes(before, "options", state->options, state->options_length);
    add_bytes(before, "vcom_code", &state->vcom, state->has_vcom);
    add_bytes(before, "version", state->version, state->version_length);
    add_bytes(before, "user_id", state->user_id, state->user_id_length);

    const LutOtp *otp = &attempt->chip->otp;
    json_object *ids = lut_json_add_object(record, "project_ids");
    for (uint32_t i = 0; i < otp->item_count; i++) {
        const uint8_t *bytes = prog_project_id(attempt->request->project, i);
        if (bytes)
            add_bytes(ids, otp->items[i].key, bytes, otp->items[i].length);
    }
}

static char *format_record(const ProgAttempt *attempt, ProgBurnResult result, const char *message)
{
    const ProgBurnReport *report = attempt->report;
    g_autofree char *time = format_now("%Y-%m-%dT%H:%M:%SZ");
    g_autoptr(json_object) record = json_object_new_object();
    lut_json_add_int(record, "format", LOG_FORMAT);
    lut_json_add_string(record, "time", time);
    lut_json_add_string(record, "chip", attempt->chip->id);
    lut_json_add_string(record, "bridge", attempt->session->bus->description);
    lut_json_add_string(record, "burn", prog_burn_kind_names[report->kind]);
    lut_json_add_string(record, "copy", report->copy);
    lut_json_add_string(record, "sha256", report->sha256);
    prog_json_add_hex(record, "vcom_code", report->vcom_code, 2);
    add_module(record, attempt);
    json_object *accepted = lut_json_add_array(record, "accepted");
    for (uint32_t i = 0; i < report->needs->len; i++)
        lut_json_add_string(accepted, NULL, ((const ProgBurnNeed *)report->needs->pdata[i])->name);
    lut_json_add_string(record, "backup", report->backup_path);
    lut_json_add_string(record, "result", prog_burn_result_names[result]);
    prog_json_add_hex(record, "crc", report->crc, 4);
    lut_json_add_string(record, "message", message);
    return g_strdup(json_object_to_json_string_ext(record, JSON_C_TO_STRING_PLAIN | JSON_C_TO_STRING_NOSLASHESCAPE));
}

/* One write, so that records of burns that run side by side do not mix. A line that a crash left unfinished is ended
 * first. Sets errno. */
static bool append_line(int file, const char *record)
{
    char last = '\n';
    if (lseek(file, -1, SEEK_END) >= 0 && read(file, &last, 1) < 0)
        return false;
    g_autofree char *line = g_strconcat(last == '\n' ? "" : "\n", record, "\n", NULL);
    const size_t length = strlen(line);
    errno = ENOSPC; /* a short write sets none */
    return write(file, line, length) == (ssize_t)length && fsync(file) == 0;
}

bool prog_attempt_log(ProgAttempt *attempt, ProgBurnResult result, const char *message, GError **error)
{
    g_autofree char *path = log_path(), *record = format_record(attempt, result, message);
    if (!make_folder("log", path, error))
        return false;
    const int file = open(path, O_RDWR | O_APPEND | O_CREAT | O_CLOEXEC, 0600);
    const bool written = file >= 0 && append_line(file, record);
    const int cause = errno;
    if (file >= 0)
        close(file);
    if (!written)
        return cannot_write("log", path, g_strerror(cause), error);
    if (!attempt->report->log_path)
        attempt->report->log_path = g_steal_pointer(&path);
    return true;
}

static bool has_text(json_object *record, const char *key, const char *text)
{
    return g_strcmp0(json_object_get_string(json_object_object_get(record, key)), text) == 0;
}

static bool has_result(json_object *record, ProgBurnResult result)
{
    return has_text(record, "result", prog_burn_result_names[result]);
}

static bool is_same_burn(json_object *record, const ProgAttempt *attempt, const char *copy)
{
    return json_object_is_type(record, json_type_object) &&
           json_object_get_int(json_object_object_get(record, "format")) == LOG_FORMAT &&
           has_text(record, "chip", attempt->chip->id) && has_text(record, "sha256", attempt->report->sha256) &&
           has_text(record, "burn", prog_burn_kind_names[attempt->report->kind]) && has_text(record, "copy", copy);
}

bool prog_log_shows_unfinished(const ProgAttempt *attempt, const char *copy)
{
    g_autofree char *path = log_path();
    FILE *file = g_file_test(path, G_FILE_TEST_IS_REGULAR) ? fopen(path, "re") : NULL;
    if (!file)
        return false;
    char *line = NULL;
    size_t capacity = 0;
    bool unfinished = false, before_start = false;
    while (getline(&line, &capacity, file) >= 0) {
        g_autoptr(json_object) record = json_tokener_parse(line);
        if (!is_same_burn(record, attempt, copy))
            continue;
        if (has_result(record, PROG_BURN_STARTED)) {
            before_start = unfinished;
            unfinished = true;
        } else {
            unfinished = has_result(record, PROG_BURN_UNTOUCHED) ? before_start : has_result(record, PROG_BURN_FAILED);
        }
    }
    free(line);
    fclose(file);
    return unfinished;
}
