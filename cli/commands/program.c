/* epdlut program: burns waveforms, VCOM or IDs into a module's OTP. */
#include "base/text.h"
#include "burn/burn.h"
#include "commands.h"
#include "device.h"
#include "terminal.h"

static struct {
    gboolean dry_run, yes, sense, assume_blank, resume, again;
    char **accept, *volts, *code, *selection;
} flags;

static const GOptionEntry options[] = {
    {"dry-run", 0, 0, G_OPTION_ARG_NONE, &flags.dry_run, "Only read the module, and print the plan", NULL},
    {"yes", 0, 0, G_OPTION_ARG_NONE, &flags.yes, "Stand in for typing BURN", NULL},
    {"accept", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &flags.accept, "Accept the warnings and risks that a refusal names",
     "RULE,..."},
    {"sense", 0, 0, G_OPTION_ARG_NONE, &flags.sense, "vcom: burn what the chip measures", NULL},
    {"volts", 0, 0, G_OPTION_ARG_FILENAME, &flags.volts, "vcom: burn this voltage", "V"},
    {"code", 0, 0, G_OPTION_ARG_FILENAME, &flags.code, "vcom: burn this register code", "HH"},
    {"assume-blank", 0, 0, G_OPTION_ARG_NONE, &flags.assume_blank, "Burn although read-back does not work", NULL},
    {"selection", 0, 0, G_OPTION_ARG_FILENAME, &flags.selection, "The selection byte of an SSD1607 or IL3829 on SPI",
     "HH"},
    {"resume", 0, 0, G_OPTION_ARG_NONE, &flags.resume, "Burn the selected copy again, to finish an interrupted burn",
     NULL},
    {"again", 0, 0, G_OPTION_ARG_NONE, &flags.again, "Burn the next copy although the part that can be read matches",
     NULL},
    G_OPTION_ENTRY_NULL,
};

static void tell(const GPtrArray *lines, bool is_result)
{
    for (uint32_t i = 0; i < lines->len; i++) {
        g_autofree char *text = prog_line_word(lines->pdata[i], cli_device_wordings);
        (is_result ? cli_print : cli_message)("%s", text);
    }
}

static bool confirm(G_GNUC_UNUSED void *user, const ProgBurnReport *report)
{
    tell(report->summary, false);
    if (!flags.yes) {
        cli_message("A burn cannot be undone. Type BURN to go on (--yes stands in for this):");
        if (!cli_terminal_reads("BURN"))
            return false;
    }
    cli_terminal_forbid_suspending();
    return true;
}

static bool parse_byte(const char *flag, const char *text, uint8_t *byte, GError **error)
{
    uint32_t value = 0;
    if (!lut_hex_parse_number(text, UINT8_MAX, &value))
        return lut_fail(error, LUT_ERROR_INVALID, "%s: \"%s\" is not a byte in hex, such as 3C.", flag, text);
    *byte = (uint8_t)value;
    return true;
}

static bool parse_vcom(ProgBurnRequest *request, GError **error)
{
    if (flags.sense)
        request->vcom_source = PROG_VCOM_SENSED;
    else if (flags.code || flags.volts)
        request->vcom_source = PROG_VCOM_GIVEN;
    if (flags.code)
        return parse_byte("--code", flags.code, &request->vcom_code, error);
    const LutField *field = lut_chip_field(lut_project_get_chip(request->project), "vcom");
    double volts = 0;
    if (!flags.volts || !field)
        return true;
    if (!cli_parse_number("--volts", flags.volts, &volts, error))
        return false;
    const LutChoice *choice = lut_scale_require(&field->scale, field->label, volts, error);
    if (choice)
        request->vcom_code = (uint8_t)choice->code;
    else
        g_prefix_error(error, "--volts: ");
    return choice != NULL;
}

static char **split_names(void)
{
    g_autofree char *joined = flags.accept ? g_strjoinv(",", flags.accept) : g_strdup("");
    g_auto(GStrv) parts = g_strsplit(joined, ",", -1);
    g_autoptr(GStrvBuilder) names = g_strv_builder_new();
    for (char **part = parts; *part; part++)
        if (*g_strstrip(*part))
            g_strv_builder_add(names, *part);
    return g_strv_builder_end(names);
}

static void print_report(const Cli *cli, const ProgBurnReport *report, const LutChip *chip)
{
    const char *plan = flags.dry_run ? report->plan : NULL;
    if (plan)
        tell(report->summary, false);
    if (report->result == PROG_BURN_PLANNED)
        cli_message("Dry run: nothing was burned.");
    if (cli->json) {
        g_autoptr(json_object) root = prog_burn_report_to_json(report, chip, cli_device_wordings);
        if (plan)
            lut_json_add_string(root, "plan", plan);
        cli_print_json(root);
    } else if (plan) {
        cli_print("%.*s", (int)strlen(plan) - 1, plan);
    }
    if (report->result != PROG_BURN_REFUSED)
        tell(report->outcome, !cli->json && !flags.dry_run);
    if (report->log_path)
        cli_message("Log: %s", report->log_path);
}

/* Every failure says what became of the module, and a refusal which flags would settle it. */
static void explain(const ProgBurnReport *report, GError **error)
{
    const ProgErrorDetails *details = prog_error_details(*error);
    if (details != NULL && details->remedy == PROG_REMEDY_SEE_REPORT) {
        g_autofree char *reasons = prog_burn_report_word_refusal(report, cli_device_wordings);
        prog_error_restate(error, PROG_ERROR_REFUSED, "refused; the module is untouched.%s", reasons);
    } else if (cli_status_of(error) != CLI_BAD_INPUT && report->result != PROG_BURN_FAILED &&
               (details == NULL || details->remedy != PROG_REMEDY_CONFIRM)) {
        g_prefix_error(error, "stopped before any burn command; the module is untouched: ");
    }
}

static CliStatus burn(const Cli *cli, ProgBurnRequest *request, GError **error)
{
    LutChip *chip = lut_project_get_chip(request->project);
    g_autoptr(ProgBurnReport) report = prog_burn_report_new();
    const bool is_possible = prog_burn_check(request, report, error);
    g_autoptr(ProgSession) session = is_possible ? cli_open_session(cli, chip, error) : NULL;
    const bool ok = session != NULL && prog_burn(session, request, report, error);
    if (!ok)
        explain(report, error);
    if (!is_possible && cli_status_of(error) != CLI_BAD_INPUT)
        g_prefix_error(error, "%s: ", cli->arguments[1]);
    if (is_possible && session == NULL)
        return cli_status_of(error);
    g_clear_pointer(&session, prog_session_close);
    const CliStatus status = ok ? CLI_DONE : cli_status_of(error);
    if (status != CLI_BAD_INPUT)
        print_report(cli, report, chip);
    /* Left to main(), a lost report would end in exit 2, which says that nothing was burned. */
    if (ok && report->result > PROG_BURN_FAILED && !cli_finish_output(NULL))
        return CLI_BURN_FAILED;
    return status;
}

static CliStatus run(const Cli *cli, GError **error)
{
    const int32_t kind = lut_text_index(cli->arguments[0], prog_burn_kind_names);
    const int vcom_flags = (flags.sense != 0) + (flags.volts != NULL) + (flags.code != NULL);
    if (kind < 0)
        return cli_usage_error(cli, error, "\"%s\" cannot be burned; choose ws, vcom or id", cli->arguments[0]);
    if (vcom_flags > 0 && kind != PROG_BURN_VCOM)
        return cli_usage_error(cli, error, "--sense, --volts and --code belong to `program vcom`");
    if (vcom_flags > 1)
        return cli_usage_error(cli, error, "give only one of --sense, --volts and --code");
    if (!cli->programmer)
        return cli_usage_error(cli, error, "name the programmer with -p; `epdlut programmers` lists them");
    g_autoptr(LutProject) project = cli_load_project(cli, cli->arguments[1], error);
    if (!project)
        return cli_status_of(error);

    g_auto(GStrv) accept = split_names();
    ProgBurnRequest request = {
        .kind = (ProgBurnKind)kind,
        .project = project,
        .accept = (const char *const *)accept,
        .dry_run = flags.dry_run,
        .assume_blank = flags.assume_blank,
        .resume = flags.resume,
        .again = flags.again,
        .has_selection = flags.selection != NULL,
        .confirm = confirm,
    };
    if (!parse_vcom(&request, error) ||
        (flags.selection && !parse_byte("--selection", flags.selection, &request.selection, error)))
        return cli_status_of(error);
    return burn(cli, &request, error);
}

const CliCommand cli_program = {
    .name = "program",
    .usage = "ws|vcom|id PROJECT -p PROGRAMMER [--dry-run] [--yes] [--accept RULE,...]",
    .summary = "Burn waveforms, VCOM or IDs into a module's OTP, for good",
    .details = "It checks the project, reads and backs up the module, shows what will change and waits for you to "
               "type BURN. Then it burns, reads back and compares. A refusal lists the names that --accept needs. "
               "`vcom` burns the project's VCOM unless --sense, --volts or --code gives another; `id` burns the "
               "version and IDs in the project's panel. Backups and the log are kept in epdlut/ under XDG_STATE_HOME "
               "(~/.local/state). A USB bridge needs vpp=pin, or vpp=manual, which asks you to connect and "
               "disconnect VPP; --yes does not answer that. Exit 3 and 4 leave the module untouched; after exit 5 it "
               "may have changed.",
    .example = "epdlut program ws panel.lut.json -p virtual:file=module.json --dry-run\n"
               "epdlut program ws panel.lut.json -p virtual:file=module.json --accept inferred\n"
               "epdlut program vcom panel.lut.json -p virtual:file=module.json --sense --accept inferred",
    .flags = CLI_TAKES_JSON | CLI_TAKES_BRIDGE,
    .min_arguments = 2,
    .max_arguments = 2,
    .options = options,
    .run = run,
};
