#include "base/file.h"
#include "base/text.h"
#include "commands.h"
#include "report/waveform.h"

static char *temperature_flag, *mode_flag, *waveform_flag;

static const GOptionEntry flags[] = {
    {"temperature", 0, 0, G_OPTION_ARG_FILENAME, &temperature_flag, "Only what the chip would pick at this temperature",
     "CELSIUS"},
    {"mode", 0, 0, G_OPTION_ARG_FILENAME, &mode_flag,
     "Only this display mode. With --temperature the default is 1, or 2 if the project has no other", "1|2"},
    {"waveform", 0, 0, G_OPTION_ARG_FILENAME, &waveform_flag, "Only this waveform", "NAME_OR_SLOT"},
    G_OPTION_ENTRY_NULL,
};

static uint32_t default_mode(const LutProject *project)
{
    const uint32_t count = lut_project_count_slotted(project);
    for (uint32_t i = 0; i < count; i++)
        if (lut_project_get_waveform(project, i)->mode == 1)
            return 1;
    return count > 0 ? 2 : 1;
}

static bool choose_by_temperature(const LutProject *project, uint32_t mode, GPtrArray *chosen, GError **error)
{
    const double coldest = (double)LUT_COLDEST / LUT_DEGREE, hottest = (double)LUT_HOTTEST / LUT_DEGREE;
    double celsius = 0;
    if (!cli_parse_number("--temperature", temperature_flag, &celsius, error))
        return false;
    if (celsius < coldest || celsius > hottest)
        return lut_fail(error, LUT_ERROR_RANGE, "--temperature: %s °C is outside what a chip can hold, %s to %s °C",
                        temperature_flag, lut_number(coldest).text, lut_number(hottest).text);
    LutWaveform *picked = lut_project_select(project, celsius, mode);
    if (picked != NULL && picked->mode == mode)
        g_ptr_array_add(chosen, picked);
    else if (project->chip->otp.modes > 1 || mode == 2)
        cli_message("at %s °C in mode %u the chip would pick no waveform", lut_number(celsius).text, mode);
    else
        cli_message("at %s °C the chip would pick no waveform", lut_number(celsius).text);
    return true;
}

static bool choose(const LutProject *project, GPtrArray *chosen, GError **error)
{
    uint32_t mode = 0;
    if (mode_flag != NULL && !cli_parse_mode(lut_project_get_chip(project), mode_flag, &mode, error))
        return false;
    if (temperature_flag != NULL)
        return choose_by_temperature(project, mode != 0 ? mode : default_mode(project), chosen, error);
    const LutWaveform *named = waveform_flag != NULL ? lut_project_find(project, waveform_flag, error) : NULL;
    if (waveform_flag != NULL && named == NULL)
        return false;
    for (uint32_t i = 0; i < lut_project_count_waveforms(project); i++) {
        LutWaveform *waveform = lut_project_get_waveform(project, i);
        if ((mode == 0 || lut_waveform_get_mode(waveform) == mode) && (named == NULL || waveform == named))
            g_ptr_array_add(chosen, waveform);
    }
    if (chosen->len == 0 && mode != 0)
        cli_message("no such waveform is for mode %u", mode);
    return true;
}

static void add_panel(const LutPanel *panel, json_object *object)
{
    lut_json_add_string(object, "name", NULL);
    lut_json_add_int(object, "width", panel->width);
    lut_json_add_int(object, "height", panel->height);
    json_object *setup = lut_json_add_array(object, "setup");
    for (uint32_t i = 0; i < panel->setup_length; i++) {
        g_autofree char *command = lut_panel_describe_setup(panel, i);
        lut_json_add_string(setup, NULL, command);
    }
}

static void print_json(const LutProject *project, const GPtrArray *chosen)
{
    g_autoptr(json_object) root = json_object_new_object();
    lut_json_add_string(root, "chip", lut_chip_get_id(lut_project_get_chip(project)));
    lut_json_add_bool(root, "chip_guessed", project->chip_is_guessed);
    add_panel(&project->panel, lut_json_add_object(root, "panel"));
    json_object *list = lut_json_add_array(root, "waveforms");
    for (guint i = 0; i < chosen->len; i++)
        cli_waveform_add_json(chosen->pdata[i], list);
    cli_print_json(root);
}

static void print_text(const char *label, const LutProject *project, const GPtrArray *chosen)
{
    const uint32_t count = lut_project_count_waveforms(project);
    g_autofree char *operating = lut_range_describe(project->panel.operating);
    cli_print_styled(CLI_BOLD, label, ": %s, %u x %u, %s, %u waveform%s", project->chip->label, project->panel.width,
                     project->panel.height, operating, count, cli_plural(count));
    if (project->description != NULL)
        cli_print_wrapped("", "%s", project->description);
    if (project->untuned)
        cli_print("Not tuned on a panel.");
    if (project->chip_is_guessed)
        cli_print_wrapped("", "The chip is guessed, so this project cannot be burned. To confirm it, import again with "
                              "--chip, or remove \"chip_guessed\" from the file.");
    g_autofree char *setup = lut_panel_list_setup(&project->panel);
    if (setup != NULL)
        cli_print_wrapped("Set-up: ", "%s", setup);

    g_autoptr(GArray) first_mode = lut_project_bands(project, 1);
    g_autoptr(GArray) second_mode = lut_project_bands(project, 2);
    for (guint i = 0; i < chosen->len; i++) {
        const LutWaveform *waveform = chosen->pdata[i];
        cli_print("%s", "");
        cli_waveform_print(waveform, lut_waveform_get_mode(waveform) == 2 ? second_mode : first_mode);
    }
}

static CliStatus run(const Cli *cli, GError **error)
{
    if (temperature_flag != NULL && waveform_flag != NULL)
        return cli_usage_error(cli, error, "give --temperature or --waveform, not both");
    g_autoptr(LutProject) project = cli_load_project(cli, cli->arguments[0], error);
    if (project == NULL)
        return cli_status_of(error);
    const char *label = lut_file_label(cli->arguments[0]);
    g_autoptr(GPtrArray) chosen = g_ptr_array_new();
    if (!choose(project, chosen, error)) {
        g_prefix_error(error, "%s: ", label);
        return cli_status_of(error);
    }
    if (cli->json)
        print_json(project, chosen);
    else
        print_text(label, project, chosen);
    return CLI_DONE;
}

const CliCommand cli_show = {
    .name = "show",
    .usage = "PROJECT [--temperature CELSIUS] [--mode 1|2] [--waveform NAME_OR_SLOT] [--json]",
    .summary = "Plot a project's waveforms, with timing, rails and net drive",
    .details = "Each row is drawn as voltage over time; the VCOM row is drawn without its DC offset. Net drive is "
               "source minus VCOM over the whole waveform. \"~\" and \"about\" mark figures that rest on something "
               "assumed, inferred or undocumented.",
    .example = "epdlut show panel.lut.json\n"
               "epdlut show panel.lut.json --temperature -5 --json",
    .flags = CLI_TAKES_JSON,
    .min_arguments = 1,
    .max_arguments = 1,
    .options = flags,
    .run = run,
};
