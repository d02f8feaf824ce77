#include "base/file.h"
#include "commands.h"
#include "device.h"

static char *accept_flag, *waveform_flag;

static const GOptionEntry options[] = {
    {"waveform", 0, 0, G_OPTION_ARG_FILENAME, &waveform_flag, "The project's waveform whose rails are used",
     "NAME_OR_SLOT"},
    CLI_ACCEPT_IDENTITY_OPTION(&accept_flag),
    G_OPTION_ENTRY_NULL,
};

static CliStatus sense(const Cli *cli, LutChip *chip, const LutWaveform *waveform, GError **error)
{
    g_autoptr(ProgSession) session = cli_open_accepting(cli, chip, accept_flag, error);
    uint8_t code = 0;
    if (session == NULL || !prog_programmer_sense(session, waveform, &code, NULL, error))
        return cli_status_of(error);

    if (waveform == NULL)
        cli_message("note: Sensed with the chip's own rails and size. Name a project to sense with the panel's.");
    if (cli->json) {
        g_autoptr(json_object) report = json_object_new_object();
        lut_json_add_string(report, "chip", lut_chip_get_id(chip));
        cli_add_vcom(lut_json_inline(lut_json_add_object(report, "vcom")), chip, code);
        cli_print_json(report);
    } else {
        g_autofree char *vcom = prog_describe_vcom(chip, code);
        cli_print("VCOM %s", vcom);
    }
    return CLI_DONE;
}

static CliStatus run(const Cli *cli, GError **error)
{
    if (cli->argument_count == 0 && waveform_flag != NULL)
        return cli_usage_error(cli, error, "--waveform needs a project");
    if (cli->argument_count == 0)
        return cli_require_chip(cli, error) != NULL ? sense(cli, cli->chip, NULL, error) : cli_status_of(error);

    g_autoptr(LutProject) project = cli_load_project(cli, cli->arguments[0], error);
    if (project == NULL)
        return cli_status_of(error);
    const LutWaveform *waveform = cli_choose_waveform(project, waveform_flag, NULL, NULL, error);
    if (waveform != NULL)
        return sense(cli, lut_project_get_chip(project), waveform, error);
    g_prefix_error(error, "%s: ", lut_file_label(cli->arguments[0]));
    return cli_status_of(error);
}

const CliCommand cli_sense = {
    .name = "sense",
    .usage = "(--chip CHIP | PROJECT) -p PROGRAMMER",
    .summary = "Have the chip measure the panel's VCOM",
    .details =
        "Burns nothing, and takes up to 10 seconds. The result depends on the rails and the panel's size, so name "
        "the project that the panel will run with if there is one.",
    .example = "epdlut sense --chip ssd1680 -p virtual:vcom=-1.2\n"
               "epdlut sense panel.lut.json -p virtual:file=module.otp",
    .flags = CLI_TAKES_CHIP | CLI_TAKES_JSON | CLI_TAKES_BRIDGE,
    .max_arguments = 1,
    .options = options,
    .run = run,
};
