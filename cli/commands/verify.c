#include "commands.h"
#include "device.h"
#include "dumps/batch.h"
#include "dumps/report.h"

#include "base/text.h"
#include "image/compare.h"
#include "image/dump.h"
#include "image/image.h"

static char *project_path;
static gboolean quiet, raw;

static const GOptionEntry options[] = {
    {"against", 0, 0, G_OPTION_ARG_FILENAME, &project_path, "The project that was burned", "PROJECT"},
    {"quiet", 0, 0, G_OPTION_ARG_NONE, &quiet, "Leave out the dumps that match", NULL},
    {"raw", 0, 0, G_OPTION_ARG_NONE, &raw, "Read dumps as raw bytes even if they look like text", NULL},
    G_OPTION_ENTRY_NULL,
};

typedef struct {
    const LutChip *chip;
    const LutCrc *algorithm;
    GBytes *image;
    const LutProject *project;
} Context;

typedef struct {
    bool match, blank;
    uint16_t crc;
    LutComparison comparison;
} Result;

static void add_result(json_object *entry, const LutChip *chip, const Result *result)
{
    lut_json_add_bool(entry, "match", result->match);
    cli_add_crc(entry, "crc", result->crc);
    lut_json_add_bool(entry, "blank", result->blank);
    cli_add_comparison(entry, chip, &result->comparison);
}

static void print_faults(const LutChip *chip, const LutComparison *comparison)
{
    if (comparison->bank < 0)
        cli_print("  No bank is live, so the module would not refresh. Bank 0 was compared.");
    for (uint32_t i = 0; i < comparison->fault_count; i++) {
        g_autofree char *fault = lut_bit_fault_describe(chip, &comparison->faults[i]);
        cli_print("  %s", fault);
    }
    const uint32_t unlisted = comparison->not_burned + comparison->burned_in_error - comparison->fault_count;
    if (unlisted > 0)
        cli_print("  and %u more", unlisted);
}

static void print_result(const char *path, const LutChip *chip, const Result *result)
{
    g_autofree char *label = lut_text_printable(path);
    const LutComparison *comparison = &result->comparison;
    g_autofree char *facts = chip->otp.banks > 1 && comparison->bank >= 0
                                 ? g_strdup_printf("bank %d, CRC %04X", comparison->bank, result->crc)
                                 : g_strdup_printf("%sCRC %04X", result->blank ? "blank, " : "", result->crc);
    if (result->match) {
        cli_print_styled(CLI_GREEN, "OK", "      %s: matches the project (%s)", label, facts);
        return;
    }
    g_autofree char *counts = lut_comparison_describe(comparison);
    cli_print_styled(CLI_RED, "FAILED", "  %s: %s (%s)", label, counts, facts);
    if (result->blank)
        cli_print("  The dump is blank: nothing was burned, or nothing was read back.");
    else
        print_faults(chip, comparison);
}

static bool verify_dump(const CliDump *dump, void *context)
{
    const Context *self = context;
    const uint8_t *bytes = g_bytes_get_data(dump->bytes, NULL);
    Result result = {.crc = lut_dump_crc(self->chip, self->algorithm, dump->bytes),
                     .blank = lut_bytes_all(bytes, self->chip->otp.size, self->chip->otp.erased)};
    result.match = lut_project_compare(self->project, self->image, bytes, &result.comparison);
    if (dump->entry != NULL)
        add_result(dump->entry, self->chip, &result);
    else if (!quiet || !result.match)
        print_result(dump->path, self->chip, &result);
    if (!quiet)
        cli_report_unstated(&result.comparison);
    return result.match;
}

static void announce_unseen(const LutChip *chip, json_object *report)
{
    g_auto(GStrv) unseen = lut_dump_list_unseen(chip, true);
    json_object *list = report != NULL ? lut_json_add_array(report, "not_compared") : NULL;
    for (char **name = unseen; list != NULL && *name != NULL; name++)
        lut_json_add_string(list, NULL, *name);
    g_autofree char *caveat = lut_dump_comparison_caveat(chip);
    if (caveat != NULL)
        cli_message("note: %s", caveat);
}

static CliStatus verify_dumps(const Cli *cli, const LutProject *project)
{
    const LutChip *chip = lut_project_get_chip(project);
    g_autoptr(GBytes) image = lut_image_build(project);
    g_autoptr(json_object) report = cli->json ? json_object_new_object() : NULL;
    Context context = {chip, cli_announce_crc(chip, project->has_crc ? &project->crc : NULL, report), image, project};
    announce_unseen(chip, report);
    const CliBatch batch = {
        .chip = chip,
        .project_path = project_path,
        .raw = raw,
        .compares = true,
        .quiet = quiet,
        .report = report,
        .visit = verify_dump,
        .context = &context,
    };
    return cli_batch_run(cli, &batch);
}

static CliStatus run(const Cli *cli, GError **error)
{
    if (project_path == NULL)
        return cli_usage_error(cli, error, "verify needs --against PROJECT");
    if (cli->programmer == NULL && cli->argument_count == 0)
        return cli_usage_error(cli, error, "verify needs dumps to compare, or -p PROGRAMMER to read a module");
    if (cli->programmer != NULL && cli->argument_count > 0)
        return cli_usage_error(cli, error, "verify takes dumps or -p PROGRAMMER, not both");
    if (cli->programmer != NULL && quiet)
        return cli_usage_error(cli, error, "--quiet shortens a report on dumps, and does not go with -p PROGRAMMER");
    if (cli->programmer == NULL && cli->trace != NULL)
        return cli_usage_error(cli, error, "--trace records a bus, and so needs -p PROGRAMMER");

    g_autoptr(LutProject) project = cli_load_project(cli, project_path, error);
    if (project == NULL || !lut_dump_check_chip(lut_project_get_chip(project), error) ||
        !lut_image_check_slots(project, error))
        return cli_status_of(error);
    g_autofree char *left_out = lut_image_describe_left_out(project);
    if (left_out != NULL)
        cli_message("note: %s", left_out);
    return cli->programmer != NULL ? cli_verify_module(cli, project, error) : verify_dumps(cli, project);
}

const CliCommand cli_verify = {
    .name = "verify",
    .usage = "--against PROJECT (DUMP... | FOLDER... | -p PROGRAMMER)",
    .summary = "Compare dumps, or a module, with a project",
    .details =
        "Compares bit by bit with the project's OTP image, and names the slot, field and bit of what differs. A "
        "bit that failed to burn is still erased; one burned in error cannot be undone. On a chip with banks the "
        "live one is compared, without the vendor's bytes. A dump is a whole OTP image, raw or as plain hex. "
        "A folder stands for the files under it, as it does for `epdlut crc`.",
    .example = "epdlut verify --against panel.lut.json dump.bin\n"
               "epdlut verify --against panel.lut.json dumps/ --quiet\n"
               "epdlut verify --against panel.lut.json -p virtual:file=module.otp",
    .flags = CLI_TAKES_CHIP | CLI_TAKES_JSON | CLI_TAKES_BRIDGE,
    .min_arguments = 0,
    .max_arguments = UINT32_MAX,
    .options = options,
    .run = run,
};
