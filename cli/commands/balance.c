#include "aids.h"
#include "base/file.h"
#include "commands.h"
#include "design/report.h"

static char *waveform_flag;

static const GOptionEntry flags[] = {
    {"waveform", 0, 0, G_OPTION_ARG_FILENAME, &waveform_flag, "Only this waveform (default: all)", "NAME_OR_SLOT"},
    G_OPTION_ENTRY_NULL,
};

static void add_json(json_object *entry, const LutWaveform *waveform, const LutBalanceReport *report)
{
    lut_json_add_int(entry, "added_frames", (int64_t)report->added_frames);
    lut_json_add_number(entry, "duration_before_ms", report->seconds_before * 1000);
    lut_json_add_number(entry, "duration_ms", report->seconds_after * 1000);
    lut_json_add_bool(entry, "estimated", report->estimated);
    json_object *rows = lut_json_add_array(entry, "rows");
    for (uint32_t row = 0; row < lut_waveform_count_rows(waveform); row++) {
        const LutBalanceRow *added = &report->rows[row];
        json_object *item = lut_json_add_object(rows, NULL);
        lut_json_add_string(item, "name", lut_waveform_get_row_name(waveform, row));
        lut_json_add_int(item, "added_frames", (int64_t)added->frames);
        lut_json_add_string(item, "level", lut_chip_level(waveform->chip, row, added->level)->name);
        lut_json_add_number(item, "imbalance_before_volt_seconds", added->excess_before);
        lut_json_add_number(item, "imbalance_volt_seconds", added->excess_after);
    }
}

static CliStatus run(const Cli *cli, GError **error)
{
    g_autoptr(LutProject) project = cli_aid_open(cli, error);
    g_autoptr(GPtrArray) chosen = project != NULL ? cli_aid_choose(project, waveform_flag, error) : NULL;
    if (chosen == NULL)
        return cli_status_of(error);
    g_autoptr(GString) text = g_string_new(NULL);
    g_autoptr(json_object) root = json_object_new_object();
    json_object *list = lut_json_add_array(root, "waveforms");
    uint32_t refused = 0;
    for (uint32_t i = 0; i < chosen->len; i++) {
        LutWaveform *waveform = chosen->pdata[i];
        json_object *entry = cli_aid_add_entry(list, waveform);
        g_autoptr(GError) refusal = NULL;
        LutBalanceReport report;
        if (!lut_balance_waveform(waveform, &report, &refusal)) {
            cli_message("%s: %s", lut_file_label(cli->arguments[0]), refusal->message);
            lut_json_add_string(entry, "error", refusal->message);
            refused++;
        }
        lut_report_balance(text, waveform, &report);
        add_json(entry, waveform, &report);
    }
    if (refused == 0)
        return cli_aid_finish(cli, project, text, root, error);
    if (cli->json)
        cli_print_json(root);
    cli_message("nothing was written%s", refused < chosen->len ? "; --waveform balances the others one by one" : "");
    return CLI_FAILED;
}

const CliCommand cli_balance = {
    .name = "balance",
    .usage = "PROJECT -o OUT [--waveform NAME_OR_SLOT] [--json]",
    .summary = "Cancel net DC with compensation ahead of the drive",
    .details = "The waveform gets a lead-in and then runs as it did, so each row's final push is kept. Where rows are "
               "transitions, black to white and white to black are balanced as a sum, on the row whose pixel already "
               "has the colour of the compensation. A waveform that passes the dc-balance check is left alone. If a "
               "table has no room, nothing is written and the exit status is 1. OUT may be the project itself.",
    .example = "epdlut balance panel.lut.json -o balanced.lut.json\n"
               "epdlut balance panel.lut.json --waveform cold -o panel.lut.json",
    .flags = CLI_TAKES_JSON | CLI_TAKES_OUTPUT | CLI_TAKES_OVERWRITE,
    .min_arguments = 1,
    .max_arguments = 1,
    .options = flags,
    .run = run,
};
