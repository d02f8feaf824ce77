#include "commands.h"
#include "project/templates.h"

static char *template_flag;

static const GOptionEntry flags[] = {
    {"template", 0, 0, G_OPTION_ARG_FILENAME, &template_flag,
     "One that `epdlut chips CHIP` lists (default: full, or empty for a --chip-file)", "NAME"},
    G_OPTION_ENTRY_NULL,
};

static LutProject *open_template(LutChip *chip, GError **error)
{
    g_auto(GStrv) names = lut_template_names(chip);
    const char *name = template_flag != NULL ? template_flag : chip->is_builtin ? names[0] : NULL;
    if (name == NULL || strcmp(name, "empty") == 0)
        return lut_project_new(chip);
    return lut_template_open(chip, name, error);
}

static CliStatus run(const Cli *cli, GError **error)
{
    LutChip *chip = cli_require_chip(cli, error);
    g_autoptr(LutProject) project = chip != NULL ? open_template(chip, error) : NULL;
    if (project == NULL || !cli_save_project(cli, project, error))
        return cli_status_of(error);
    cli_report_saved(project, cli->output);
    if (project->untuned)
        cli_message("this is a starting point: it has not been tuned on a panel");
    return CLI_DONE;
}

const CliCommand cli_new = {
    .name = "new",
    .usage = "--chip CHIP [--template NAME] -o PROJECT",
    .summary = "Start a project from a template",
    .details = "The templates are DC balanced, but not tuned on a panel. \"empty\" has no waveform, and is there to be "
               "filled with `epdlut import --into`.",
    .example = "epdlut new --chip ssd1680 -o panel.lut.json\n"
               "epdlut new --chip ssd1619a --template partial -o partial.lut.json",
    .flags = CLI_TAKES_CHIP | CLI_TAKES_OUTPUT | CLI_TAKES_OVERWRITE,
    .options = flags,
    .run = run,
};
