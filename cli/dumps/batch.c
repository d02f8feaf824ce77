#include "dumps/batch.h"

#include "base/file.h"
#include "base/text.h"
#include "dumps/checksums.h"
#include "dumps/folder.h"
#include "image/dump.h"
#include "remedy.h"

#include <errno.h>
#include <sys/stat.h>

enum {
    NAMED_MALFORMED_LINES = 10
};

typedef struct {
    const CliBatch *batch;
    uint32_t passed, differed, unreadable, skipped, malformed;
    bool has_entries, has_folder, has_bad_input;
} Run;

static uint32_t count_dumps(const Run *run)
{
    return run->passed + run->differed + run->unreadable;
}

static json_object *start_entry(const Run *run, const char *path)
{
    if (run->batch->report == NULL)
        return NULL;
    json_object *entry = lut_json_inline(json_object_new_object());
    lut_json_add_string(entry, "file", path);
    return entry;
}

static void print_entry(Run *run, json_object *entry)
{
    if (entry == NULL)
        return;
    g_autofree char *text = lut_json_print(entry);
    cli_print_verbatim(run->has_entries ? ",\n    " : "\n    ");
    cli_print_verbatim(g_strchomp(text));
    run->has_entries = true;
}

static void report_error(Run *run, const char *path, const GError *error)
{
    g_autofree char *text = cli_describe_error(error);
    cli_message("%s", text);
    g_autoptr(json_object) entry = start_entry(run, path);
    if (entry != NULL)
        lut_json_add_string(entry, "error", text);
    print_entry(run, entry);
}

static void refuse_input(Run *run, const char *path, const char *problem, int cause)
{
    g_autoptr(GError) error = NULL;
    lut_fail(&error, LUT_ERROR_IO, "%s: %s%s", lut_file_label(path), problem, cause != 0 ? g_strerror(cause) : "");
    report_error(run, path, error);
    run->has_bad_input = true;
}

static void skip(Run *run, const char *path, const char *what)
{
    cli_message("note: %s: skipped, since it is %s", path, what);
    run->skipped++;
}

/* What a file that is no dump is, if it has a reason to lie among them; else NULL. */
static const char *recognise_companion(const CliBatch *batch, const char *path)
{
    if (lut_file_is_same(path, "-") || lut_file_is_same(path, "/dev/stderr"))
        return "this run's output";
    if (batch->project_path != NULL && lut_file_is_same(batch->project_path, path))
        return "the project";
    return cli_checksum_is_list(path) ? "a checksum list" : NULL;
}

typedef enum {
    SOURCE_STREAM, /* or whatever else is not known to be a regular file */
    SOURCE_FILE,
    SOURCE_FILE_IN_FOLDER,
    SOURCE_FOLDER,
} Source;

static Source source_of(const char *path)
{
    struct stat status;
    if (strcmp(path, "-") == 0 || stat(path, &status) != 0)
        return SOURCE_STREAM;
    if (S_ISDIR(status.st_mode))
        return SOURCE_FOLDER;
    return S_ISREG(status.st_mode) ? SOURCE_FILE : SOURCE_STREAM;
}

static void take_dump(Run *run, const char *path, Source source, const uint16_t *listed)
{
    const CliBatch *batch = run->batch;
    g_autoptr(GError) error = NULL;
    g_autoptr(GBytes) bytes = source == SOURCE_STREAM ? lut_dump_read(batch->chip, path, batch->raw, &error)
                                                      : lut_dump_read_regular(batch->chip, path, batch->raw, &error);
    if (bytes != NULL) {
        g_autoptr(json_object) entry = start_entry(run, path);
        const bool passed = batch->visit(&(CliDump){path, bytes, listed, entry}, batch->context);
        run->passed += passed;
        run->differed += !passed;
        if (!passed || !batch->quiet)
            print_entry(run, entry);
        return;
    }
    const char *companion = source == SOURCE_FILE_IN_FOLDER ? recognise_companion(batch, path) : NULL;
    if (companion != NULL) {
        skip(run, path, companion);
        return;
    }
    report_error(run, path, error);
    run->unreadable++;
    run->has_bad_input |= listed == NULL;
    if (listed != NULL && batch->report == NULL)
        cli_checksum_print_verdict(path, "FAILED open or read");
}

static void take_entry(const char *path, CliEntryKind kind, void *context)
{
    Run *run = context;
    switch (kind) {
    case CLI_ENTRY_FILE:
        take_dump(run, path, SOURCE_FILE_IN_FOLDER, NULL);
        break;
    case CLI_ENTRY_LINKED_FOLDER:
        skip(run, path, "a link to a folder");
        break;
    case CLI_ENTRY_SPECIAL:
        skip(run, path, "not a regular file");
        break;
    case CLI_ENTRY_UNREADABLE:
        refuse_input(run, path, "cannot read: ", errno);
        run->unreadable++;
        break;
    }
}

static void take_argument(Run *run, const char *path)
{
    const Source source = source_of(path);
    if (source != SOURCE_FOLDER) {
        take_dump(run, path, source, NULL);
        return;
    }
    const uint32_t before = count_dumps(run);
    run->has_folder = true;
    cli_folder_walk(path, take_entry, run);
    if (count_dumps(run) == before)
        refuse_input(run, path, "the folder holds no dumps", 0);
}

static void take_lines(Run *run, const char *path, FILE *list)
{
    const uint32_t before = count_dumps(run);
    CliChecksum line;
    CliLineKind kind = CLI_LINE_END;
    for (uint32_t number = 1; (kind = cli_checksum_read(list, &line)) != CLI_LINE_END; number++) {
        if (kind == CLI_LINE_CHECKSUM && (list != stdin || strcmp(line.path, "-") != 0))
            take_dump(run, line.path, source_of(line.path), &line.crc);
        else if (kind != CLI_LINE_IGNORED && ++run->malformed <= NAMED_MALFORMED_LINES)
            cli_message("%s:%u: improperly formatted line; expected four hex digits, two spaces and a file's name",
                        lut_file_label(path), number);
    }
    if (ferror(list))
        refuse_input(run, path, "cannot read: ", errno);
    else if (count_dumps(run) == before)
        refuse_input(run, path, "no properly formatted checksum lines found", 0);
}

static void take_list(Run *run, const char *path)
{
    FILE *list = strcmp(path, "-") == 0 ? stdin : fopen(path, "re");
    if (list == NULL) {
        refuse_input(run, path, "cannot read: ", errno);
        return;
    }
    take_lines(run, path, list);
    if (list != stdin)
        (void)fclose(list);
}

/* The report is printed in three parts, so that no entry need be kept: an object left open, the entries, and an object
 * without its opening brace. */
static void open_report(json_object *report)
{
    g_autofree char *text = lut_json_print(report);
    text[strlen(text) - strlen("\n}\n")] = '\0';
    cli_print_verbatim(text);
    cli_print_verbatim(",\n  \"dumps\": [");
}

static void close_report(const Run *run, CliStatus status)
{
    g_autoptr(json_object) rest = json_object_new_object();
    json_object *summary = lut_json_inline(lut_json_add_object(rest, "summary"));
    lut_json_add_int(summary, "dumps", count_dumps(run));
    if (run->batch->compares) {
        lut_json_add_int(summary, "matched", run->passed);
        lut_json_add_int(summary, "differed", run->differed);
        lut_json_add_bool(rest, "match", status == CLI_DONE);
    }
    lut_json_add_int(summary, "unreadable", run->unreadable);
    if (run->batch->lists)
        lut_json_add_int(summary, "malformed_lines", run->malformed);
    else
        lut_json_add_int(summary, "skipped", run->skipped);
    g_autofree char *text = lut_json_print(rest);
    cli_print_verbatim(run->has_entries ? "\n  ]," : "],");
    cli_print_verbatim(text + strlen("{"));
}

static void print_summary(const Run *run)
{
    const uint32_t count = count_dumps(run);
    g_autoptr(GString) text = g_string_new(NULL);
    if (run->batch->compares)
        g_string_printf(text, "%u matched, %u differed", run->passed, run->differed);
    else
        g_string_printf(text, "%u read", run->passed);
    g_string_append_printf(text, ", %u could not be read.", run->unreadable);
    if (run->skipped > 0)
        g_string_append_printf(text, " %u other file%s skipped.", run->skipped, run->skipped == 1 ? " was" : "s were");
    if (run->malformed > 0)
        g_string_append_printf(text, " %u line%s improperly formatted.", run->malformed,
                               run->malformed == 1 ? " is" : "s are");
    cli_message("%u dump%s: %s", count, cli_plural(count), text->str);
}

static CliStatus status_of(const Run *run)
{
    if (run->has_bad_input)
        return CLI_BAD_INPUT;
    return run->passed < count_dumps(run) || (run->batch->strict && run->malformed > 0) ? CLI_FAILED : CLI_DONE;
}

CliStatus cli_batch_run(const Cli *cli, const CliBatch *batch)
{
    Run run = {.batch = batch};
    if (batch->report != NULL)
        open_report(batch->report);
    if (batch->lists && cli->argument_count == 0)
        take_list(&run, "-");
    for (uint32_t i = 0; i < cli->argument_count; i++)
        (batch->lists ? take_list : take_argument)(&run, cli->arguments[i]);

    if (batch->report != NULL)
        close_report(&run, status_of(&run));
    if (batch->conclude != NULL)
        batch->conclude(batch->context);
    if (count_dumps(&run) > (batch->lists || run.has_folder ? 0 : 1))
        print_summary(&run);
    return status_of(&run);
}
