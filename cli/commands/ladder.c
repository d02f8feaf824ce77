#include "aids.h"
#include "base/file.h"
#include "commands.h"
#include "design/report.h"

static char *boundaries_flag, *factors_flag, *waveform_flag;

static const GOptionEntry flags[] = {
    {"boundaries", 0, 0, G_OPTION_ARG_FILENAME, &boundaries_flag, "Rising temperatures in °C, with commas", "LIST"},
    {"factors", 0, 0, G_OPTION_ARG_FILENAME, &factors_flag, "What multiplies the duration in each band, coldest first",
     "LIST"},
    {"waveform", 0, 0, G_OPTION_ARG_FILENAME, &waveform_flag, "The one to start from, if there are several",
     "NAME_OR_SLOT"},
    G_OPTION_ENTRY_NULL,
};

static GArray *parse_list(const char *flag, const char *text, GError **error)
{
    g_autoptr(GArray) numbers = g_array_new(FALSE, FALSE, sizeof(double));
    g_auto(GStrv) words = g_strsplit(text, ",", -1);
    for (char **word = words; *word != NULL; word++) {
        double number = 0;
        if (!cli_parse_number(flag, g_strstrip(*word), &number, error))
            return NULL;
        g_array_append_val(numbers, number);
    }
    return g_steal_pointer(&numbers);
}

static void add_range(json_object *object, LutRange range)
{
    lut_json_add_number(object, "low", (double)range.low / LUT_DEGREE);
    lut_json_add_number(object, "high", (double)range.high / LUT_DEGREE);
    lut_json_inline(object);
}

static void add_json(json_object *root, const LutLadder *ladder, const LutLadderReport *report)
{
    json_object *list = lut_json_add_array(root, "waveforms");
    for (uint32_t i = 0; i < report->band_count; i++) {
        const LutLadderBand *band = &report->bands[i];
        json_object *entry = cli_aid_add_scale(list, band->waveform, ladder->factors[i], &band->scale);
        add_range(lut_json_add_object(entry, "range"), band->waveform->range);
    }
    json_object *notes = lut_json_add_array(root, "notes");
    for (uint32_t i = 0; i < report->notes->len; i++)
        lut_json_add_string(notes, NULL, report->notes->pdata[i]);
    json_object *uncovered = lut_json_add_array(root, "uncovered");
    for (uint32_t i = 0; i < report->uncovered->len; i++)
        add_range(lut_json_add_object(uncovered, NULL), g_array_index(report->uncovered, LutRange, i));
}

static void warn_of_uncovered(const LutProject *project, const GArray *uncovered)
{
    for (uint32_t i = 0; i < uncovered->len; i++) {
        g_autofree char *warning = lut_report_uncovered(project, g_array_index(uncovered, LutRange, i));
        cli_message("warning: %s", warning);
    }
}

static CliStatus run(const Cli *cli, GError **error)
{
    if (boundaries_flag == NULL || factors_flag == NULL)
        return cli_usage_error(cli, error,
                               "ladder needs --boundaries and --factors, such as --boundaries 0,15,40 "
                               "--factors 2,1");
    g_autoptr(GArray) boundaries = parse_list("--boundaries", boundaries_flag, error);
    g_autoptr(GArray) factors = boundaries != NULL ? parse_list("--factors", factors_flag, error) : NULL;
    g_autoptr(LutProject) project = factors != NULL ? cli_aid_open(cli, error) : NULL;
    if (project == NULL)
        return cli_status_of(error);

    const LutLadder ladder = {(const double *)boundaries->data, boundaries->len, (const double *)factors->data,
                              factors->len};
    LutWaveform *source = lut_project_find(project, waveform_flag, error);
    g_autoptr(LutLadderReport) report = source != NULL ? lut_project_ladder(project, source, &ladder, error) : NULL;
    if (report == NULL) {
        g_prefix_error(error, "%s: ", lut_file_label(cli->arguments[0]));
        return cli_status_of(error);
    }
    g_autoptr(GString) text = g_string_new(NULL);
    g_autoptr(json_object) root = json_object_new_object();
    lut_report_ladder(text, &ladder, report);
    add_json(root, &ladder, report);
    const CliStatus status = cli_aid_finish(cli, project, text, root, error);
    if (status == CLI_DONE)
        warn_of_uncovered(project, report->uncovered);
    return status;
}

const CliCommand cli_ladder = {
    .name = "ladder",
    .usage = "PROJECT --boundaries LIST --factors LIST -o OUT [--waveform NAME_OR_SLOT]",
    .summary = "Make gapless temperature bands from one waveform",
    .details = "Each band is the waveform scaled by its factor, as `epdlut scale` does it: 2 is twice as slow. Give "
               "one boundary more than factors, or one fewer to have the outer bands reach as far as the chip's "
               "ranges do. The bands replace the waveform. Others of its display mode keep only the temperatures "
               "outside the bands, and are removed if that leaves none. OUT may be the project itself.",
    .example = "epdlut ladder panel.lut.json --boundaries -10,5,15,30,50 --factors 3,2,1,0.8 -o bands.lut.json\n"
               "epdlut ladder panel.lut.json --boundaries 10,30 --factors 2,1,0.8 -o bands.lut.json",
    .flags = CLI_TAKES_JSON | CLI_TAKES_OUTPUT | CLI_TAKES_OVERWRITE,
    .min_arguments = 1,
    .max_arguments = 1,
    .options = flags,
    .run = run,
};
