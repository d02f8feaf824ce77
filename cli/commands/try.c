#include "base/file.h"
#include "commands.h"
#include "device.h"

static char *accept_flag, *waveform_flag, *temperature_flag, *mode_flag;

static const GOptionEntry options[] = {
    {"waveform", 0, 0, G_OPTION_ARG_FILENAME, &waveform_flag, "The waveform to load", "NAME_OR_SLOT"},
    {"temperature", 0, 0, G_OPTION_ARG_FILENAME, &temperature_flag,
     "Load what the chip would pick at this temperature. The default is 25", "CELSIUS"},
    {"mode", 0, 0, G_OPTION_ARG_FILENAME, &mode_flag, "The display mode in which to pick", "1|2"},
    CLI_ACCEPT_IDENTITY_OPTION(&accept_flag),
    G_OPTION_ENTRY_NULL,
};

static void report(const Cli *cli, const LutWaveform *waveform)
{
    g_auto(GStrv) bars = prog_list_trial_bars(waveform);
    if (!cli->json) {
        g_autofree char *trial = prog_describe_trial(waveform);
        g_autofree char *names = g_strjoinv(", ", bars);
        cli_print("%s", trial);
        cli_print_wrapped("The wide bars show: ", "%s.", names);
        return;
    }
    g_autoptr(json_object) json = json_object_new_object();
    lut_json_add_string(json, "chip", lut_chip_get_id(waveform->chip));
    lut_json_add_string(json, "waveform", lut_waveform_get_name(waveform));
    lut_waveform_add_slot_json(waveform, json);
    json_object *list = lut_json_add_array(json, "bars");
    for (char **bar = bars; *bar != NULL; bar++)
        lut_json_add_string(list, NULL, *bar);
    cli_print_json(json);
}

static CliStatus run(const Cli *cli, GError **error)
{
    g_autoptr(LutProject) project = cli_load_project(cli, cli->arguments[0], error);
    if (project == NULL)
        return cli_status_of(error);
    const LutWaveform *waveform = cli_choose_waveform(project, waveform_flag, temperature_flag, mode_flag, error);
    if (waveform == NULL) {
        g_prefix_error(error, "%s: ", lut_file_label(cli->arguments[0]));
        return cli_status_of(error);
    }
    g_autoptr(ProgSession) session = cli_open_accepting(cli, lut_project_get_chip(project), accept_flag, error);
    if (session == NULL || !prog_programmer_try(session, waveform, error))
        return cli_status_of(error);
    report(cli, waveform);
    return CLI_DONE;
}

const CliCommand cli_try = {
    .name = "try",
    .usage = "PROJECT -p PROGRAMMER",
    .summary = "Show a test picture with a waveform, without burning it",
    .details =
        "Writes registers and RAM only, and never switches VPP on. The picture has a wide bar for each row of the "
        "table, then a chequerboard and fine lines. Where rows are transitions, a first refresh draws the pixels "
        "that they start from. Values that the project only assumes are not sent.",
    .example = "epdlut try panel.lut.json -p virtual\n"
               "epdlut try panel.lut.json -p virtual --temperature 5 --trace try.txt",
    .flags = CLI_TAKES_CHIP | CLI_TAKES_JSON | CLI_TAKES_BRIDGE,
    .min_arguments = 1,
    .max_arguments = 1,
    .options = options,
    .run = run,
};
