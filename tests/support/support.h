/* What the suites share. Criterion runs each test in a process of its own. */
#pragma once

#include "base/text.h"
#include "model/project.h"

#include <criterion/criterion.h>

#define assert_ok(condition, error) cr_assert(condition, "%s", (error) ? (error)->message : "no error was set")
#define assert_contains(text, part) cr_assert(strstr(text, part) != NULL, "\"%s\" is not in: %s", part, text)

/* Makes an empty folder the current one, with HOME and the XDG folders inside it, and removes it at exit. */
void test_enter_scratch(void);
/* Paths under the source and build trees. They are never freed. */
const char *test_source_path(const char *relative);
const char *test_build_path(const char *relative);

void test_write(const char *path, const void *data, size_t length);
void test_write_text(const char *path, const char *text);
GBytes *test_read(const char *path);
char *test_read_text(const char *path);

/* A built-in chip; not a new reference. */
LutChip *test_chip(const char *id);
/* A project with one waveform, "test", made of a LUT or a setting. */
LutProject *test_project(const char *chip, const uint8_t *bytes, size_t length);

typedef struct {
    int status; /* the exit status, or 128 + the signal */
    char *out, *err;
} TestRun;
void test_run_free(TestRun *run);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TestRun, test_run_free)
/* Runs a shell command line with the built programs first on PATH and nothing on standard input. */
TestRun *test_run(const char *format, ...) G_GNUC_PRINTF(1, 2);
/* The same, but asserts the exit status and gives standard output followed by standard error. The text lives until the
 * next call. */
const char *test_expect(int status, const char *format, ...) G_GNUC_PRINTF(2, 3);

typedef struct {
    const char *id, *layout;
    bool malformed;
    GBytes *bytes;      /* for an UltraChip set, its tables in command order, each cut or padded to the chip's length */
    json_object *entry; /* as in tables.json */
} TestTable;
/* A path under $EPDLUT_CORPUS, never freed. Skips the test if the variable is not set. */
const char *test_corpus_path(const char *relative);
/* The real tables in $EPDLUT_CORPUS, ended by a NULL id. Skips the test if the variable is not set. */
const TestTable *test_corpus(void);

/* The ids of the built-in layouts for which `wanted` holds, NULL-ended and never freed. */
const char *const *test_chip_ids(bool (*wanted)(const LutChip *chip));
bool test_has_otp_map(const LutChip *chip);
/* Whether it has the templates "full" and "temperatures". */
bool test_has_full_refresh(const LutChip *chip);
