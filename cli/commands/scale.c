#include "aids.h"
#include "base/file.h"
#include "commands.h"
#include "design/report.h"

static char *by_flag, *waveform_flag;

static const GOptionEntry flags[] = {
    {"by", 0, 0, G_OPTION_ARG_FILENAME, &by_flag, "Multiply the duration by X: 0.5 is twice as fast", "X"},
    {"waveform", 0, 0, G_OPTION_ARG_FILENAME, &waveform_flag, "Only this waveform (default: all)", "NAME_OR_SLOT"},
    G_OPTION_ENTRY_NULL,
};

static CliStatus run(const Cli *cli, GError **error)
{
    double factor = 0;
    if (by_flag == NULL)
        return cli_usage_error(cli, error, "scale needs --by X, which multiplies the duration: 0.5 is twice as fast");
    if (!cli_parse_number("--by", by_flag, &factor, error) || !lut_scale_check_factor(factor, error))
        return cli_status_of(error);
    g_autoptr(LutProject) project = cli_aid_open(cli, error);
    g_autoptr(GPtrArray) chosen = project != NULL ? cli_aid_choose(project, waveform_flag, error) : NULL;
    if (chosen == NULL)
        return cli_status_of(error);

    g_autoptr(GString) text = g_string_new(NULL);
    g_autoptr(json_object) root = json_object_new_object();
    json_object *list = lut_json_add_array(root, "waveforms");
    for (uint32_t i = 0; i < chosen->len; i++) {
        LutScaleReport report;
        if (!lut_scale_waveform(chosen->pdata[i], factor, &report, error)) {
            g_prefix_error(error, "%s: ", lut_file_label(cli->arguments[0]));
            return cli_status_of(error);
        }
        lut_report_scale(text, chosen->pdata[i], factor, &report);
        cli_aid_add_scale(list, chosen->pdata[i], factor, &report);
    }
    return cli_aid_finish(cli, project, text, root, error);
}

const CliCommand cli_scale = {
    .name = "scale",
    .usage = "PROJECT --by X -o OUT [--waveform NAME_OR_SLOT] [--json]",
    .summary = "Make waveforms faster or slower, keeping their DC balance",
    .details = "X, from 0.01 to 100, multiplies the duration: 0.5 is twice as fast, and 2 is twice as slow. Frames "
               "and repeats change; levels, rails and frame rates do not. Lengths are rounded so that the total comes "
               "near, no phase vanishes, and a balanced waveform stays balanced. OUT may be the project itself.",
    .example = "epdlut scale panel.lut.json --by 0.5 -o fast.lut.json\n"
               "epdlut scale panel.lut.json --waveform cold --by 1.2 -o panel.lut.json",
    .flags = CLI_TAKES_JSON | CLI_TAKES_OUTPUT | CLI_TAKES_OVERWRITE,
    .min_arguments = 1,
    .max_arguments = 1,
    .options = flags,
    .run = run,
};
