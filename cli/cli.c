#include "cli.h"

#include "base/file.h"
#include "base/text.h"
#include "bus/bus.h"

CliStatus cli_status_of(GError *const *error)
{
    if (error == NULL || *error == NULL || (*error)->domain != PROG_ERROR)
        return CLI_BAD_INPUT;
    switch ((ProgError)(*error)->code) {
    case PROG_ERROR_REFUSED:
        return CLI_REFUSED;
    case PROG_ERROR_LINK:
        return CLI_LINK_FAILED;
    case PROG_ERROR_BURN:
        return CLI_BURN_FAILED;
    case PROG_ERROR_MISMATCH:
        return CLI_FAILED;
    case PROG_ERROR_USAGE:
        break;
    }
    return CLI_BAD_INPUT;
}

CliStatus cli_usage_error(const Cli *cli, GError **error, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *cause = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    lut_fail(error, LUT_ERROR_INVALID, "%s\nSee `epdlut %s --help`.", cause, cli->command->name);
    return CLI_BAD_INPUT;
}

LutChip *cli_require_chip(const Cli *cli, GError **error)
{
    if (cli->chip == NULL)
        cli_usage_error(cli, error, "%s needs --chip; `epdlut chips` lists them", cli->command->name);
    return cli->chip;
}

bool cli_is_for_chip(const Cli *cli, const LutProject *project)
{
    bool is_named = cli->chip_id == NULL || lut_chip_is_called(project->chip, cli->chip_id);
    for (uint32_t i = 0; !is_named && i < project->waveforms->len; i++)
        is_named = lut_chip_is_called(lut_project_get_waveform(project, i)->chip, cli->chip_id);
    return is_named;
}

LutProject *cli_load_project(const Cli *cli, const char *path, GError **error)
{
    LutChip *described = cli->chip != NULL && !cli->chip->is_builtin ? cli->chip : NULL;
    g_autoptr(LutProject) project = lut_project_load(path, described, error);
    if (project == NULL)
        return NULL;
    if (!cli_is_for_chip(cli, project)) {
        lut_fail(error, LUT_ERROR_INVALID, "%s: the project is for %s, but --chip names %s", lut_file_label(path),
                 lut_chip_get_id(lut_project_get_chip(project)), cli->chip_id);
        return NULL;
    }
    return g_steal_pointer(&project);
}

bool cli_check_output(const Cli *cli, GError **error)
{
    if (cli->output == NULL || *cli->output == '\0') {
        cli_usage_error(cli, error, "%s needs -o FILE, or -o - for standard output", cli->command->name);
        return false;
    }
    /* Writing to a device or a pipe loses nothing. */
    if (cli->overwrite || strcmp(cli->output, "-") == 0 || !g_file_test(cli->output, G_FILE_TEST_IS_REGULAR))
        return true;
    return lut_fail(error, LUT_ERROR_IO, "%s: the file already exists. Choose another name, or give --overwrite.",
                    cli->output);
}

bool cli_save_project(const Cli *cli, const LutProject *project, GError **error)
{
    return cli_check_output(cli, error) && lut_project_save(project, cli->output, error);
}

bool cli_parse_number(const char *flag, const char *text, double *value, GError **error)
{
    return lut_number_parse(text, value) ||
           lut_fail(error, LUT_ERROR_INVALID, "%s: \"%s\" is not a number such as 25 or -1.5", flag, text);
}

bool cli_parse_mode(const LutChip *chip, const char *text, uint32_t *mode, GError **error)
{
    const int32_t index = lut_text_index(text, LUT_KEYS("1", "2"));
    if (index < 0)
        return lut_fail(error, LUT_ERROR_INVALID, "--mode: \"%s\" is not 1 or 2", text);
    *mode = (uint32_t)index + 1;
    return *mode == 1 || lut_chip_has_mode_2(chip) ||
           lut_fail(error, LUT_ERROR_RANGE, "--mode 2: the %s's slots have no display modes; leave --mode out",
                    lut_chip_get_name(chip));
}

void cli_report_saved(const LutProject *project, const char *path)
{
    const uint32_t count = lut_project_count_waveforms(project);
    cli_message("wrote %s: %s, %u waveform%s", strcmp(path, "-") == 0 ? "standard output" : path, project->chip->label,
                count, cli_plural(count));
}

const char *cli_plural(uint64_t count)
{
    return count == 1 ? "" : "s";
}
