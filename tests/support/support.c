#include "support/support.h"

#include "base/file.h"

#include <ftw.h>
#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>

static char *scratch;

static int remove_entry(const char *path, const struct stat *info, int kind, struct FTW *walk)
{
    (void)info, (void)kind, (void)walk;
    return remove(path);
}

static void remove_scratch(void)
{
    nftw(scratch, remove_entry, 16, FTW_DEPTH | FTW_PHYS);
}

void test_enter_scratch(void)
{
    scratch = g_dir_make_tmp("epdlut-XXXXXX", NULL);
    cr_assert(scratch != NULL && chdir(scratch) == 0);
    cr_assert(atexit(remove_scratch) == 0);
    g_setenv("HOME", scratch, TRUE);
    static const char *const folders[][2] = {{"XDG_STATE_HOME", "state"},
                                             {"XDG_CONFIG_HOME", "config"},
                                             {"XDG_DATA_HOME", "data"},
                                             {"XDG_CACHE_HOME", "cache"}};
    for (size_t i = 0; i < G_N_ELEMENTS(folders); i++) {
        g_autofree char *path = g_build_filename(scratch, folders[i][1], NULL);
        g_setenv(folders[i][0], path, TRUE);
    }
}

static const char *path_under(const char *root, const char *relative)
{
    g_autofree char *path = g_build_filename(root, relative, NULL);
    return g_intern_string(path);
}

const char *test_source_path(const char *relative)
{
    return path_under(TEST_SOURCE_ROOT, relative);
}

const char *test_build_path(const char *relative)
{
    return path_under(TEST_BUILD_ROOT, relative);
}

void test_write(const char *path, const void *data, size_t length)
{
    g_autoptr(GError) error = NULL;
    assert_ok(g_file_set_contents_full(path, data, (gssize)length, G_FILE_SET_CONTENTS_CONSISTENT, 0666, &error),
              error);
}

void test_write_text(const char *path, const char *text)
{
    test_write(path, text, strlen(text));
}

GBytes *test_read(const char *path)
{
    g_autoptr(GError) error = NULL;
    char *data = NULL;
    gsize length = 0;
    assert_ok(g_file_get_contents(path, &data, &length, &error), error);
    return g_bytes_new_take(data, length);
}

char *test_read_text(const char *path)
{
    g_autoptr(GError) error = NULL;
    char *text = NULL;
    assert_ok(g_file_get_contents(path, &text, NULL, &error), error);
    return text;
}

LutChip *test_chip(const char *id)
{
    g_autoptr(GError) error = NULL;
    LutChip *chip = lut_chip_find(id, &error);
    assert_ok(chip != NULL, error);
    lut_chip_unref(chip); /* the library keeps its own reference to a built-in chip */
    return chip;
}

LutProject *test_project(const char *chip, const uint8_t *bytes, size_t length)
{
    LutProject *project = lut_project_new(test_chip(chip));
    cr_assert(length == project->chip->lut_size || length == project->chip->setting_size);
    lut_waveform_set_bytes(lut_project_add_waveform(project, "test", 0, NULL), bytes, length);
    return project;
}

void test_run_free(TestRun *run)
{
    g_free(run->out);
    g_free(run->err);
    g_free(run);
}

static TestRun *run_line(const char *line)
{
    g_autofree char *path =
        g_strdup_printf("%s:%s:%s", test_build_path("cli"), test_build_path("editor"), g_getenv("PATH"));
    g_auto(GStrv) environment = g_environ_setenv(g_get_environ(), "PATH", path, TRUE);
    const char *argv[] = {"/bin/sh", "-c", line, NULL};
    g_autoptr(GError) error = NULL;
    TestRun *run = g_new0(TestRun, 1);
    int status = 0;
    assert_ok(g_spawn_sync(NULL, (char **)argv, environment, G_SPAWN_STDIN_FROM_DEV_NULL, NULL, NULL, &run->out,
                           &run->err, &status, &error),
              error);
    run->status = WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
    return run;
}

TestRun *test_run(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *line = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    return run_line(line);
}

const char *test_expect(int status, const char *format, ...)
{
    static char *output;
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *line = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_autoptr(TestRun) run = run_line(line);
    cr_assert_eq(run->status, status, "`%s` gave %d, not %d:\n%s%s", line, run->status, status, run->out, run->err);
    g_free(output);
    output = g_strconcat(run->out, run->err, NULL);
    return output;
}

static const char *member_text(json_object *object, const char *key)
{
    return json_object_get_string(json_object_object_get(object, key));
}

static GBytes *join_tables(json_object *tables, const char *layout)
{
    const size_t row_length = strcmp(layout, "uc8253") == 0 ? 56 : 42;
    GByteArray *all = g_byte_array_new();
    for (const char *const *command = LUT_KEYS("20", "21", "22", "23", "24"); *command != NULL; command++) {
        if (member_text(tables, *command) == NULL)
            continue;
        g_autoptr(GBytes) table = lut_hex_parse(member_text(tables, *command));
        uint8_t row[56] = {0};
        memcpy(row, g_bytes_get_data(table, NULL), MIN(row_length, g_bytes_get_size(table)));
        g_byte_array_append(all, row, (guint)row_length);
    }
    return g_byte_array_free_to_bytes(all);
}

const char *test_corpus_path(const char *relative)
{
    const char *folder = g_getenv("EPDLUT_CORPUS");
    if (folder == NULL || *folder == '\0')
        cr_skip_test("EPDLUT_CORPUS does not name a folder of real tables");
    return path_under(folder, relative);
}

const TestTable *test_corpus(void)
{
    static json_object *list;
    static TestTable *tables;
    if (tables != NULL)
        return tables;

    list = json_object_from_file(test_corpus_path("tables.json"));
    cr_assert(list != NULL && json_object_array_length(list) > 0, "no tables in tables.json");
    tables = g_new0(TestTable, json_object_array_length(list) + 1);
    for (size_t i = 0; i < json_object_array_length(list); i++) {
        json_object *entry = json_object_array_get_idx(list, i);
        json_object *set = json_object_object_get(entry, "tables");
        tables[i] = (TestTable){
            .id = member_text(entry, "id"),
            .layout = member_text(entry, "layout"),
            .malformed = json_object_object_get(entry, "malformed") != NULL,
            .bytes = set ? join_tables(set, member_text(entry, "layout")) : lut_hex_parse(member_text(entry, "bytes")),
            .entry = entry,
        };
    }
    return tables;
}

const char *const *test_chip_ids(bool (*wanted)(const LutChip *chip))
{
    static const char *lists[4][64];
    static size_t next;
    const char **ids = lists[next++ % G_N_ELEMENTS(lists)];
    size_t count = 0;
    for (const char *const *id = lut_chip_list_ids(); *id != NULL; id++)
        if (wanted(test_chip(*id)))
            ids[count++] = *id;
    ids[count] = NULL;
    cr_assert_gt(count, 0);
    return ids;
}

bool test_has_otp_map(const LutChip *chip)
{
    return chip->otp.size > 0;
}

bool test_has_full_refresh(const LutChip *chip)
{
    return lut_chip_find_pixel(chip, 0) >= 0;
}
