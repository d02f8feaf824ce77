#include "preview/preview.h"
#include "base/file.h"
#include "base/text.h"
#include "commands.h"

#include <math.h>
#include <unistd.h>

static char *image_flag, *waveform_flag, *temperature_flag, *moments_flag;

static const GOptionEntry flags[] = {
    {"image", 0, 0, G_OPTION_ARG_FILENAME, &image_flag, "Draw this picture (default: the test pattern)", "PNG"},
    {"waveform", 0, 0, G_OPTION_ARG_FILENAME, &waveform_flag, "The waveform to run", "NAME_OR_SLOT"},
    {"temperature", 0, 0, G_OPTION_ARG_FILENAME, &temperature_flag,
     "Run what the chip would pick at this temperature (default: the only waveform, else 25)", "CELSIUS"},
    {"moments", 0, 0, G_OPTION_ARG_FILENAME, &moments_flag, "How many moments to show, 1 to 64 (default: 8)", "N"},
    G_OPTION_ENTRY_NULL,
};

static bool read_moments(uint32_t *moments, GError **error)
{
    double count = 8;
    if (moments_flag != NULL && !cli_parse_number("--moments", moments_flag, &count, error))
        return false;
    if (count < 1 || count > LUT_PREVIEW_MAX_MOMENTS || count != floor(count))
        return lut_fail(error, LUT_ERROR_RANGE, "--moments: %s is not a whole number from 1 to %d", moments_flag,
                        LUT_PREVIEW_MAX_MOMENTS);
    *moments = (uint32_t)count;
    return true;
}

static const LutWaveform *choose(const LutProject *project, GError **error)
{
    if (temperature_flag == NULL &&
        (waveform_flag != NULL || lut_project_count_waveforms(project) < 2 || lut_project_is_for_firmware(project)))
        return lut_project_find(project, waveform_flag, error);
    double celsius = 25;
    if (temperature_flag != NULL && !cli_parse_number("--temperature", temperature_flag, &celsius, error))
        return NULL;
    const bool is_held = celsius * LUT_DEGREE >= LUT_COLDEST && celsius * LUT_DEGREE <= LUT_HOTTEST;
    for (uint32_t mode = 1; is_held && mode <= MAX(project->chip->otp.modes, 1); mode++) {
        const LutWaveform *picked = lut_project_select(project, celsius, mode);
        if (picked == NULL)
            continue;
        cli_message("at %s °C the chip would pick waveform \"%s\"", lut_number(celsius).text, picked->name);
        return picked;
    }
    lut_fail(error, LUT_ERROR_RANGE, "at %s °C the chip would pick no waveform; choose one with --waveform",
             lut_number(celsius).text);
    return NULL;
}

static LutPicture *read_picture(const LutWaveform *waveform, GError **error)
{
    if (image_flag == NULL)
        return lut_picture_of_pattern(waveform);
    g_autoptr(GBytes) data = lut_file_read(image_flag, error);
    g_autoptr(LutCanvas) source = data != NULL ? lut_canvas_read_png(data, lut_file_label(image_flag), error) : NULL;
    if (source == NULL)
        return NULL;
    LutPicture *picture = lut_picture_of_canvas(waveform, source);
    if (picture->width != source->width || picture->height != source->height)
        cli_message("%s: fitted its %u x %u pixels to the panel's %u x %u", lut_file_label(image_flag), source->width,
                    source->height, picture->width, picture->height);
    return picture;
}

static bool write_strip(const LutWaveform *waveform, uint32_t moments, const char *path, GError **error)
{
    g_autoptr(LutPicture) picture = read_picture(waveform, error);
    g_autoptr(LutCanvas) strip = picture != NULL ? lut_preview_strip(waveform, picture, moments, error) : NULL;
    g_autoptr(GBytes) png = strip != NULL ? lut_canvas_write_png(strip, error) : NULL;
    return png != NULL && lut_file_write(path, g_bytes_get_data(png, NULL), g_bytes_get_size(png), error);
}

static CliStatus run(const Cli *cli, GError **error)
{
    const char *path = cli->arguments[0];
    if (temperature_flag != NULL && waveform_flag != NULL)
        return cli_usage_error(cli, error, "give --temperature or --waveform, not both");
    if (cli->output == NULL || *cli->output == '\0')
        return cli_usage_error(cli, error, "preview needs -o FILE.png, or -o - for standard output");
    const bool to_stdout = strcmp(cli->output, "-") == 0;
    if (to_stdout && isatty(STDOUT_FILENO))
        return cli_usage_error(cli, error, "a PNG is not written to a terminal; give -o FILE, or use a pipe");
    uint32_t moments = 0;
    if (!read_moments(&moments, error) || !cli_check_output(cli, error))
        return cli_status_of(error);

    g_autoptr(LutProject) project = cli_load_project(cli, path, error);
    if (project == NULL)
        return cli_status_of(error);
    const LutWaveform *waveform = choose(project, error);
    if (waveform == NULL)
        g_prefix_error(error, "%s: ", lut_file_label(path));
    if (waveform == NULL || !write_strip(waveform, moments, cli->output, error))
        return cli_status_of(error);
    cli_message("wrote %s: %u moment%s of waveform \"%s\". The ink model is approximate, and no prediction.",
                to_stdout ? "standard output" : cli->output, moments, cli_plural(moments),
                lut_waveform_get_name(waveform));
    return CLI_DONE;
}

const CliCommand cli_preview = {
    .name = "preview",
    .usage = "PROJECT [--image PNG] [--waveform NAME_OR_SLOT | --temperature CELSIUS] [--moments N] -o OUT.png",
    .summary = "Draw an approximate strip of moments from a refresh",
    .details = "The model shows the idea and predicts nothing. A drive of V volts for t seconds moves the ink by "
               "1 - exp(-|V| t / Q) of the way to black or white, where Q is the panel's ink_volt_seconds. On a red "
               "row the third rail moves it toward red, and any other drive away. A transition starts from its old "
               "colour; otherwise white starts from black and the rest from white. Your picture is scaled to fit and "
               "given the nearest colours; transitions draw it over a page that is half white, half black.",
    .example = "epdlut preview panel.lut.json -o strip.png\n"
               "epdlut preview panel.lut.json --image label.png --temperature 5 --moments 12 -o cold.png",
    .flags = CLI_TAKES_OUTPUT | CLI_TAKES_OVERWRITE,
    .min_arguments = 1,
    .max_arguments = 1,
    .options = flags,
    .run = run,
};
