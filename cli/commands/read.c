#include "base/file.h"
#include "commands.h"
#include "device.h"
#include "dumps/report.h"

static char *accept_flag;

static const GOptionEntry options[] = {
    CLI_ACCEPT_IDENTITY_OPTION(&accept_flag),
    G_OPTION_ENTRY_NULL,
};

static bool names_a_project(const char *path)
{
    g_autofree char *lower = g_ascii_strdown(path, -1);
    return g_str_has_suffix(lower, ".json");
}

static void warn_of_other_layouts(const ProgContents *contents, const LutProject *project)
{
    const char *other = NULL;
    g_autofree char *caveat = prog_layout_caveat(contents, project, &other);
    if (caveat != NULL && project->chip == project->chip->base)
        cli_message("note: %s If they make no sense, read again with --chip %s.", caveat, other);
    else if (caveat != NULL)
        cli_message("note: %s If they make no sense, read a dump and import it with --rows colours.", caveat);
}

static bool save(const Cli *cli, const ProgContents *contents, GError **error)
{
    if (!names_a_project(cli->output))
        return lut_file_write(cli->output, g_bytes_get_data(contents->image, NULL), g_bytes_get_size(contents->image),
                              error);
    g_autoptr(LutProject) project = prog_contents_to_project(contents, error);
    if (project == NULL || !cli_save_project(cli, project, error))
        return false;
    cli_report_saved(project, cli->output);
    warn_of_other_layouts(contents, project);
    return true;
}

static CliStatus report(const Cli *cli, const ProgContents *contents)
{
    const char *blank = prog_describe_blank(contents), *caveat = prog_contents_caveat(contents);
    if (blank != NULL)
        cli_message("%s", blank);
    if (caveat != NULL)
        cli_message("note: %s", caveat);

    g_autoptr(json_object) json = cli->json ? json_object_new_object() : NULL;
    g_autofree char *crcs = cli_report_module_crc(contents, NULL, json);
    if (json != NULL && contents->image != NULL) {
        cli_add_crc(json, "host_crc", contents->host_crc);
        if (contents->state.has_crc)
            cli_add_crc(json, "chip_crc", contents->state.crc);
        if (contents->is_partial)
            lut_json_add_bool(json, "partial", true);
    }
    if (json != NULL) {
        lut_json_add_string(json, "file", cli->output);
        lut_json_add_string(json, "method", contents->image != NULL ? "image" : "sweep");
        lut_json_add_bool(json, "blank", blank != NULL);
        cli_print_json(json);
    } else if (contents->image != NULL) {
        void (*print)(const char *, ...) = strcmp(cli->output, "-") == 0 ? cli_message : cli_print;
        print("read %zu bytes; %s", g_bytes_get_size(contents->image), crcs);
    }
    return contents->crcs_disagree ? CLI_FAILED : CLI_DONE;
}

static CliStatus run(const Cli *cli, GError **error)
{
    LutChip *chip = cli_require_chip(cli, error);
    if (chip == NULL)
        return cli_status_of(error);
    if (cli->output == NULL || *cli->output == '\0')
        return cli_usage_error(cli, error,
                               "read needs -o NAME.lut.json for a project, or -o NAME.bin for the raw image");
    if (cli->json && strcmp(cli->output, "-") == 0)
        return cli_usage_error(cli, error, "--json and -o - both need standard output");
    const bool wants_project = names_a_project(cli->output);
    if (wants_project && !cli_check_output(cli, error))
        return cli_status_of(error);

    g_autoptr(ProgSession) session = cli_open_accepting(cli, chip, accept_flag, error);
    if (session == NULL)
        return cli_status_of(error);
    const ProgReadRequest request = {.needs_image = !wants_project};
    g_autoptr(ProgContents) contents = prog_operation_read(session, &request, error);
    if (contents == NULL || !save(cli, contents, error))
        return cli_status_of(error);
    return report(cli, contents);
}

const CliCommand cli_read = {
    .name = "read",
    .usage = "--chip CHIP -p PROGRAMMER -o OUT",
    .summary = "Read a module's OTP into a project or a dump",
    .details =
        "Changes nothing. If OUT ends in .json it becomes a project, with the module's IDs, VCOM and display modes; "
        "else it gets the raw image. Where a chip has no whole read-back (the SSD1681; the SSD1607 and SSD1608, which "
        "must be on "
        "the 8080 bus) or it fails, a project is recovered by sweeping the temperature. The UC8151C, UC8151D and "
        "IL91874 give only the raw image.",
    .example = "epdlut read --chip ssd1680 -p virtual:file=module.otp -o dump.bin\n"
               "epdlut read --chip ssd1607 -p virtual:file=old.otp,bus=8080 -o factory.lut.json",
    .flags = CLI_TAKES_CHIP | CLI_TAKES_JSON | CLI_TAKES_OUTPUT | CLI_TAKES_OVERWRITE | CLI_TAKES_BRIDGE,
    .options = options,
    .run = run,
};
