#include "design/balance.h"
#include "aids.h"
#include "base/file.h"
#include "base/text.h"
#include "commands.h"

static char *waveform_flag;

static const GOptionEntry flags[] = {
    {"waveform", 0, 0, G_OPTION_ARG_FILENAME, &waveform_flag, "Only this waveform (default: all)", "NAME_OR_SLOT"},
    G_OPTION_ENTRY_NULL,
};

static void describe_row(GString *text, const LutWaveform *waveform, uint32_t row, const LutBalanceRow *added)
{
    g_string_append_printf(text, "  %s: ", lut_waveform_row_name(waveform, row));
    if (added->frames == 0) {
        g_string_append(text, "waits at 0 V\n");
        return;
    }
    g_string_append_printf(text, "added %" G_GUINT64_FORMAT " frame%s of %s; imbalance %s%s -> %s%s V·s\n",
                           added->frames, cli_plural(added->frames),
                           lut_chip_level(waveform->chip, row, added->level)->name, added->excess_before > 0 ? "+" : "",
                           lut_number_fixed(added->excess_before, 2).text, added->excess_after >= 0.005 ? "+" : "",
                           lut_number_fixed(added->excess_after, 2).text);
}

static void describe(GString *text, const LutWaveform *waveform, const LutBalanceReport *report)
{
    g_autofree char *name = lut_text_printable(waveform->name);
    if (report->added_frames == 0) {
        g_string_append_printf(text, "\"%s\": already balanced; left as it is\n", name);
        return;
    }
    const char *about = report->estimated ? "about " : "";
    g_string_append_printf(text,
                           "\"%s\": %" G_GUINT64_FORMAT " frame%s longer, %s%s ms -> %s%s ms. Ahead of the drive:\n",
                           name, report->added_frames, cli_plural(report->added_frames), about,
                           lut_number_fixed(report->seconds_before * 1000, 0).text, about,
                           lut_number_fixed(report->seconds_after * 1000, 0).text);
    for (uint32_t row = 0; row < waveform->chip->row_count; row++)
        if (!waveform->chip->rows[row].is_vcom)
            describe_row(text, waveform, row, &report->rows[row]);
    if (waveform->rows == LUT_ROWS_TRANSITIONS)
        g_string_append(text, "  The two rows that change a pixel are balanced as a sum.\n");
    if (report->estimated)
        g_string_append(text, "  These are estimates: a rail or the frame time is assumed or not documented.\n");
}

static void add_json(json_object *entry, const LutWaveform *waveform, const LutBalanceReport *report)
{
    lut_json_add_int(entry, "added_frames", (int64_t)report->added_frames);
    lut_json_add_number(entry, "duration_before_ms", report->seconds_before * 1000);
    lut_json_add_number(entry, "duration_ms", report->seconds_after * 1000);
    lut_json_add_bool(entry, "estimated", report->estimated);
    json_object *rows = lut_json_add_array(entry, "rows");
    for (uint32_t row = 0; row < waveform->chip->row_count; row++) {
        const LutBalanceRow *added = &report->rows[row];
        json_object *item = lut_json_add_object(rows, NULL);
        lut_json_add_string(item, "name", lut_waveform_row_name(waveform, row));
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
        if (!lut_waveform_balance(waveform, &report, &refusal)) {
            cli_message("%s: %s", lut_file_label(cli->arguments[0]), refusal->message);
            lut_json_add_string(entry, "error", refusal->message);
            refused++;
        }
        describe(text, waveform, &report);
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
