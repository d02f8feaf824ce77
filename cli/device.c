/* Opening a session for a command. */
#include "device.h"

#include "base/file.h"
#include "base/text.h"
#include "bus/options.h"
#include "terminal.h"

enum {
    ROOM_CELSIUS = 25
};

/* The trace and the output replace their files, so neither may name one that the command needs. */
static bool check_files(const Cli *cli, const ProgOptions *options, GError **error)
{
    const char *module = prog_options_text(options, "file");
    if (lut_file_paths_collide(cli->output, module))
        return lut_fail(error, LUT_ERROR_INVALID, "%s: the output is the virtual module's own file", cli->output);
    if (cli->trace == NULL)
        return true;
    if (strcmp(cli->trace, "-") == 0 && (cli->json || g_strcmp0(cli->output, "-") == 0))
        return lut_fail(error, LUT_ERROR_INVALID, "--trace: standard output is taken by the result; name a file");

    bool in_use = lut_file_paths_collide(cli->trace, module) || lut_file_paths_collide(cli->trace, cli->output);
    for (uint32_t i = 0; i < cli->argument_count; i++)
        in_use |= lut_file_paths_collide(cli->trace, cli->arguments[i]);
    /* Projects and chip descriptions also come in through flags. */
    if (in_use || (g_str_has_suffix(cli->trace, ".json") && g_file_test(cli->trace, G_FILE_TEST_EXISTS)))
        return lut_fail(error, LUT_ERROR_INVALID, "%s: --trace would replace this file; choose another name",
                        cli->trace);
    return true;
}

bool cli_configure_session(const Cli *cli, ProgSessionConfig *config, GError **error)
{
    if (cli->programmer == NULL) {
        cli_usage_error(cli, error,
                        "%s needs -p PROGRAMMER, such as -p virtual:file=module.otp; `epdlut programmers` "
                        "lists them",
                        cli->command->name);
        return false;
    }
    g_autoptr(ProgOptions) options = prog_options_parse(cli->programmer, error);
    if (options == NULL || !check_files(cli, options, error))
        return false;
    *config = (ProgSessionConfig){.programmer = cli->programmer, .trace = cli->trace};
    cli_terminal_attend(config);
    return true;
}

ProgSession *cli_open_session(const Cli *cli, LutChip *chip, GError **error)
{
    ProgSessionConfig config;
    if (!cli_configure_session(cli, &config, error) || prog_family_find(chip, error) == NULL)
        return NULL;
    return prog_session_open(chip, &config, error);
}

static bool accept_identity(G_GNUC_UNUSED void *user, G_GNUC_UNUSED const char *mismatch)
{
    return true;
}

static bool refuse_identity(G_GNUC_UNUSED void *user, G_GNUC_UNUSED const char *mismatch)
{
    return false;
}

ProgSession *cli_open_accepting(const Cli *cli, LutChip *chip, const char *accept, GError **error)
{
    if (accept != NULL && strcmp(accept, "identity") != 0) {
        cli_usage_error(cli, error, "--accept: %s takes only \"identity\", not \"%s\"", cli->command->name, accept);
        return NULL;
    }
    ProgSession *session = cli_open_session(cli, chip, error);
    if (session != NULL)
        session->callbacks.accept_identity = accept != NULL ? accept_identity : refuse_identity;
    return session;
}

static LutWaveform *choose_by_temperature(const LutProject *project, const char *temperature, const char *mode_text,
                                          GError **error)
{
    double celsius = ROOM_CELSIUS;
    uint32_t mode = 1;
    if ((temperature != NULL && !cli_parse_number("--temperature", temperature, &celsius, error)) ||
        (mode_text != NULL && !cli_parse_mode(lut_project_get_chip(project), mode_text, &mode, error)))
        return NULL;
    const bool fits = celsius * LUT_DEGREE >= LUT_COLDEST && celsius * LUT_DEGREE <= LUT_HOTTEST;
    LutWaveform *waveform = fits ? lut_project_select(project, celsius, mode) : NULL;
    if (waveform != NULL && waveform->mode != mode)
        waveform = NULL;
    if (waveform == NULL && fits && mode_text == NULL && project->chip->otp.modes > 1)
        waveform = lut_project_select(project, celsius, 2);
    if (waveform == NULL)
        lut_fail(error, LUT_ERROR_INVALID, "at %s °C the chip would pick no waveform; name one with --waveform",
                 lut_number(celsius).text);
    else
        cli_message("at %s °C the chip would pick waveform \"%s\"", lut_number(celsius).text,
                    lut_waveform_get_name(waveform));
    return waveform;
}

LutWaveform *cli_choose_waveform(const LutProject *project, const char *name, const char *temperature, const char *mode,
                                 GError **error)
{
    const bool by_temperature = temperature != NULL || mode != NULL;
    if (name != NULL && by_temperature) {
        lut_fail(error, LUT_ERROR_INVALID, "give --waveform, or --temperature and --mode, but not both");
        return NULL;
    }
    if (name != NULL ||
        (!by_temperature && (lut_project_count_waveforms(project) <= 1 || lut_project_is_for_firmware(project))))
        return lut_project_find(project, name, error);
    return choose_by_temperature(project, temperature, mode, error);
}
