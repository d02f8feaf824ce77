#include "check/check.h"
#include "base/file.h"
#include "commands.h"

static gboolean strict_flag;

static const GOptionEntry flags[] = {
    {"strict", 0, 0, G_OPTION_ARG_NONE, &strict_flag, "Fail on a warning too", NULL},
    G_OPTION_ENTRY_NULL,
};

static void print_json(const GPtrArray *findings)
{
    g_autoptr(json_object) root = json_object_new_object();
    json_object *list = lut_json_add_array(root, "findings");
    for (guint i = 0; i < findings->len; i++) {
        const LutFinding *finding = findings->pdata[i];
        json_object *entry = lut_json_add_object(list, NULL);
        lut_json_add_string(entry, "rule", lut_finding_get_rule(finding));
        lut_json_add_string(entry, "severity", lut_severity_names[lut_finding_get_severity(finding)]);
        lut_json_add_string(entry, "message", lut_finding_get_message(finding));
    }
    cli_print_json(root);
}

static void print_text(const char *label, const GPtrArray *findings)
{
    static const CliStyle styles[] = {
        [LUT_SEVERITY_ERROR] = CLI_RED, [LUT_SEVERITY_WARNING] = CLI_YELLOW, [LUT_SEVERITY_NOTE] = CLI_CYAN};
    for (guint i = 0; i < findings->len; i++) {
        const LutFinding *finding = findings->pdata[i];
        g_autofree char *lead =
            g_strdup_printf("%s: %s:", label, lut_severity_names[lut_finding_get_severity(finding)]);
        cli_print_styled(styles[lut_finding_get_severity(finding)], lead, " %s [%s]", lut_finding_get_message(finding),
                         lut_finding_get_rule(finding));
    }
}

static CliStatus run(const Cli *cli, GError **error)
{
    g_autoptr(LutProject) project = cli_load_project(cli, cli->arguments[0], error);
    if (project == NULL)
        return cli_status_of(error);
    g_autoptr(GPtrArray) findings = lut_project_check(project);
    const uint32_t errors = lut_findings_count(findings, LUT_SEVERITY_ERROR);
    const uint32_t warnings = lut_findings_count(findings, LUT_SEVERITY_WARNING);
    const uint32_t notes = lut_findings_count(findings, LUT_SEVERITY_NOTE);
    if (cli->json) {
        print_json(findings);
    } else {
        const char *label = lut_file_label(cli->arguments[0]);
        print_text(label, findings);
        cli_message("%s: %u error%s, %u warning%s, %u note%s", label, errors, cli_plural(errors), warnings,
                    cli_plural(warnings), notes, cli_plural(notes));
    }
    return errors > 0 || (strict_flag && warnings > 0) ? CLI_FAILED : CLI_DONE;
}

const CliCommand cli_check = {
    .name = "check",
    .usage = "PROJECT [--strict] [--json]",
    .summary = "Find what the chip cannot run, and what may harm a panel",
    .details = "An error is something that the chip cannot hold or would not refresh with, and gives exit status 1. A "
               "warning is something that working tables sometimes do, such as leaving DC on the panel. A note never "
               "fails. Each finding ends with the name of its rule.",
    .example = "epdlut check panel.lut.json\n"
               "epdlut check panel.lut.json --strict --json",
    .flags = CLI_TAKES_JSON,
    .min_arguments = 1,
    .max_arguments = 1,
    .options = flags,
    .run = run,
};
