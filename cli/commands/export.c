#include "commands.h"
#include "remedy.h"

#include "base/file.h"
#include "base/text.h"
#include "export/export.h"
#include "import/update/update.h"

#include <unistd.h>

static char *format_flag, *what_flag, *waveform_flag, *prefix_flag, *update_flag;
static gboolean progmem_flag, command_byte_flag;

static const GOptionEntry options[] = {
    {"format", 'f', 0, G_OPTION_ARG_FILENAME, &format_flag,
     "One of the formats above (default: by the extension of OUT)", "FORMAT"},
    {"what", 0, 0, G_OPTION_ARG_FILENAME, &what_flag,
     "lut (default), setting (the LUT with its rails) or otp (the image)", "PART"},
    {"waveform", 0, 0, G_OPTION_ARG_FILENAME, &waveform_flag, "Only this waveform", "NAME_OR_SLOT"},
    {"prefix", 0, 0, G_OPTION_ARG_FILENAME, &prefix_flag, "Begin symbols with this (default: the project file's name)",
     "NAME"},
    {"progmem", 0, 0, G_OPTION_ARG_NONE, &progmem_flag, "For c: keep the arrays in flash on AVR and ESP8266", NULL},
    {"command-byte", 0, 0, G_OPTION_ARG_NONE, &command_byte_flag, "For c: begin each table with its command", NULL},
    {"update", 0, 0, G_OPTION_ARG_FILENAME, &update_flag,
     "Write the changed numbers back into the driver that they came from", "FILE"},
    G_OPTION_ENTRY_NULL,
};

static void print_formats(void)
{
    cli_print_styled(CLI_BOLD, "Formats:", "%s", "");
    for (const char *const *name = lut_export_formats(); *name != NULL; name++) {
        const LutFormat *format = lut_export_find_format(*name, NULL);
        g_autofree char *lead = g_strdup_printf("  %-8s%-7s", format->name, format->extensions[0]);
        cli_print_wrapped(lead, "%s%s", format->description,
                          (format->takes & LUT_TAKES_WHAT) != 0 ? "" : " (no --what)");
    }
}

static bool is_standard_stream(const char *path)
{
    return strcmp(path, "-") == 0;
}

static CliStatus read_flags(const Cli *cli, const char *output, LutExportOptions *request, GError **error)
{
    static const char *const part_names[] = {"lut", "setting", "otp", NULL};
    static const LutWhat parts[] = {LUT_WHAT_LUT, LUT_WHAT_SETTING, LUT_WHAT_OTP};
    const int32_t part = what_flag != NULL ? lut_text_index(what_flag, part_names) : 0;
    if (part < 0)
        return cli_usage_error(cli, error, "--what takes lut, setting or otp, not \"%s\"", what_flag);
    request->what = what_flag != NULL ? parts[part] : LUT_WHAT_DEFAULT;

    request->format = format_flag != NULL ? format_flag : lut_export_format_of(output);
    if (request->format == NULL) {
        g_autofree char *formats = lut_text_alternatives(lut_export_formats());
        return cli_usage_error(cli, error, "give --format: %s", formats);
    }
    const LutFormat *format = lut_export_find_format(request->format, error);
    if (format == NULL)
        return cli_status_of(error);
    if (!format->is_text && is_standard_stream(output) && isatty(STDOUT_FILENO))
        return cli_usage_error(cli, error, "binary data is not written to a terminal; give -o FILE, or use a pipe");
    if (lut_file_is_same(cli->arguments[0], output))
        return cli_usage_error(cli, error, "%s: the output is the project itself; give another file",
                               lut_file_label(cli->arguments[0]));
    return CLI_DONE;
}

static GBytes *export_project(const Cli *cli, LutExportOptions request, GPtrArray *notes, GError **error)
{
    const char *path = cli->arguments[0];
    g_autoptr(LutProject) project = cli_load_project(cli, path, error);
    if (project == NULL)
        return NULL;

    g_autofree char *default_prefix = lut_export_prefix_of(path);
    if (request.prefix == NULL && (lut_export_find_format(request.format, NULL)->takes & LUT_TAKES_PREFIX) != 0)
        request.prefix = default_prefix;
    request.waveform = waveform_flag != NULL ? lut_project_find(project, waveform_flag, error) : NULL;
    GBytes *data = NULL;
    if (waveform_flag == NULL || request.waveform != NULL)
        data = lut_export_render(project, &request, notes, error);
    if (data == NULL)
        g_prefix_error(error, "%s: ", lut_file_label(path));
    return data;
}

static CliStatus update(const Cli *cli, GError **error)
{
    if (cli->output != NULL || format_flag != NULL || what_flag != NULL || prefix_flag != NULL || progmem_flag ||
        command_byte_flag || is_standard_stream(update_flag))
        return cli_usage_error(cli, error, "--update changes a driver's file in place, and goes only with --waveform");
    g_autoptr(LutProject) project = cli_load_project(cli, cli->arguments[0], error);
    const LutWaveform *only =
        project != NULL && waveform_flag != NULL ? lut_project_find(project, waveform_flag, error) : NULL;
    g_autoptr(GBytes) file =
        project != NULL && (only != NULL || waveform_flag == NULL) ? lut_file_read(update_flag, error) : NULL;
    g_autoptr(GPtrArray) notes = lut_notes_new();
    uint32_t changes = 0;
    g_autoptr(GBytes) data =
        file != NULL ? lut_update_driver(project, only, file, update_flag, &changes, notes, error) : NULL;
    if (data == NULL ||
        (changes > 0 && !lut_file_write(update_flag, g_bytes_get_data(data, NULL), g_bytes_get_size(data), error)))
        return cli_status_of(error);
    for (uint32_t i = 0; i < notes->len; i++)
        cli_report_note("", notes->pdata[i]);
    if (changes > 0)
        cli_message("updated %s: %u number%s changed", update_flag, changes, changes == 1 ? "" : "s");
    else
        cli_message("%s holds these waveforms already", update_flag);
    return CLI_DONE;
}

static CliStatus run(const Cli *cli, GError **error)
{
    if (update_flag != NULL)
        return update(cli, error);
    const char *output = cli->output != NULL ? cli->output : "-";
    LutExportOptions request = {.prefix = prefix_flag, .progmem = progmem_flag, .command_byte = command_byte_flag};
    const CliStatus status = read_flags(cli, output, &request, error);
    if (status != CLI_DONE)
        return status;

    g_autoptr(GPtrArray) notes = lut_notes_new();
    g_autoptr(GBytes) data = export_project(cli, request, notes, error);
    if (data == NULL || !lut_file_write(output, g_bytes_get_data(data, NULL), g_bytes_get_size(data), error))
        return cli_status_of(error);
    for (uint32_t i = 0; i < notes->len; i++)
        cli_report_note("note: ", notes->pdata[i]);
    if (!is_standard_stream(output))
        cli_message("wrote %s: %zu bytes", output, g_bytes_get_size(data));
    return CLI_DONE;
}

const CliCommand cli_export = {
    .name = "export",
    .usage = "PROJECT --format FORMAT [--what lut|setting|otp] [--waveform NAME_OR_SLOT] [--prefix NAME] [--progmem] "
             "[--command-byte] [-o OUT | --update FILE]",
    .summary = "Write source code, the bytes, a timeline or a diagram",
    .details = "Source code holds every waveform, a selector that picks one by temperature as the chip does, and a "
               "loader. The formats of bare bytes hold one waveform's LUT or setting, or the whole OTP image. Without "
               "-o the result goes to standard output; an existing OUT is replaced.",
    .example = "epdlut export panel.lut.json --format c -o panel_lut.h\n"
               "epdlut export panel.lut.json --update EPD_2in9_V2.c\n"
               "epdlut export panel.lut.json --format bin --waveform cold -o cold.bin\n"
               "epdlut export panel.lut.json --format bin --what otp -o image.bin\n"
               "epdlut export panel.lut.json --waveform cold -o cold.svg",
    .flags = CLI_TAKES_OUTPUT,
    .min_arguments = 1,
    .max_arguments = 1,
    .options = options,
    .run = run,
    .print_help = print_formats,
};
