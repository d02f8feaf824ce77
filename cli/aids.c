#include "aids.h"

#include "base/text.h"

#include <math.h>
#include <sys/stat.h>

static bool writes_to_stdout(const Cli *cli)
{
    return g_strcmp0(cli->output, "-") == 0;
}

static bool writes_in_place(const Cli *cli)
{
    struct stat input, output;
    return cli->output != NULL && stat(cli->arguments[0], &input) == 0 && stat(cli->output, &output) == 0 &&
           input.st_dev == output.st_dev && input.st_ino == output.st_ino;
}

LutProject *cli_aid_open(const Cli *cli, GError **error)
{
    if (cli->json && writes_to_stdout(cli)) {
        cli_usage_error(cli, error, "--json and -o - both need standard output; give -o a file");
        return NULL;
    }
    if (!writes_in_place(cli) && !cli_check_output(cli, error))
        return NULL;
    return cli_load_project(cli, cli->arguments[0], error);
}

GPtrArray *cli_aid_choose(const LutProject *project, const char *name_or_slot, GError **error)
{
    g_autoptr(GPtrArray) chosen = g_ptr_array_new();
    if (name_or_slot == NULL && project->waveforms->len > 0) {
        g_ptr_array_extend(chosen, project->waveforms, NULL, NULL);
        return g_steal_pointer(&chosen);
    }
    LutWaveform *waveform = lut_project_find(project, name_or_slot, error);
    g_ptr_array_add(chosen, waveform);
    return waveform != NULL ? g_steal_pointer(&chosen) : NULL;
}

CliStatus cli_aid_finish(const Cli *cli, const LutProject *project, const GString *text, json_object *json,
                         GError **error)
{
    if (!lut_project_save(project, cli->output, error))
        return cli_status_of(error);
    g_autofree char *lines = g_strchomp(g_strdup(text->str));
    if (cli->json)
        cli_print_json(json);
    else if (writes_to_stdout(cli))
        cli_message("%s", lines);
    else
        cli_print("%s", lines);
    cli_report_saved(project, cli->output);
    return CLI_DONE;
}

json_object *cli_aid_add_entry(json_object *list, const LutWaveform *waveform)
{
    json_object *entry = lut_json_add_object(list, NULL);
    lut_json_add_string(entry, "name", waveform->name);
    lut_json_add_int(entry, "slot", waveform->slot);
    return entry;
}

static void explain_scale(GString *text, double factor, const LutScaleReport *report)
{
    const double frames = (double)report->frames_before * factor;
    if (fabs(report->factor / factor - 1) * frames > fmax(0.5, frames / 20))
        g_string_append_printf(text, "  %s was not reached: each phase needs whole frames, one at least%s\n",
                               lut_number(factor).text, report->was_balanced ? ", and the DC balance must hold" : "");
    if (report->runs_changed)
        g_string_append(text, "  changed how often phases repeat, which came nearer than their frames alone\n");
    if (report->nudged_phases > 0)
        g_string_append_printf(text, "  nudged %u phase%s to keep the DC balance\n", report->nudged_phases,
                               cli_plural(report->nudged_phases));
    if (report->compensation_frames > 0)
        g_string_append_printf(text,
                               "  put %" G_GUINT64_FORMAT " frame%s of compensation ahead of the drive, since nudging "
                               "phases did not keep the DC balance\n",
                               report->compensation_frames, cli_plural(report->compensation_frames));
    if (report->lost_exactness)
        g_string_append(text, "  the DC balance is no longer exact, but within the tolerance of one frame\n");
    if (report->edges_moved)
        g_string_append(text, "  the rows differ in timing and were rounded one by one, so their edges may shift\n");
}

json_object *cli_aid_report_scale(GString *text, json_object *list, const LutWaveform *waveform, double factor,
                                  const LutScaleReport *report)
{
    g_autofree char *name = lut_text_printable(waveform->name);
    const char *about = report->estimated ? "about " : "";
    g_string_append_printf(text, "\"%s\": %s%s ms -> %s%s ms (%" G_GUINT64_FORMAT " -> %" G_GUINT64_FORMAT " frames), ",
                           name, about, lut_number_fixed(report->seconds_before * 1000, 0).text, about,
                           lut_number_fixed(report->seconds_after * 1000, 0).text, report->frames_before,
                           report->frames_after);
    if (report->factor == 1)
        g_string_append(text, "as long as before\n");
    else
        g_string_append_printf(text, "%s times as long: %s\n", lut_number(round(report->factor * 1000) / 1000).text,
                               report->factor < 1 ? "faster" : "slower");
    explain_scale(text, factor, report);

    json_object *entry = cli_aid_add_entry(list, waveform);
    lut_json_add_number(entry, "factor", factor);
    lut_json_add_number(entry, "factor_reached", report->factor);
    lut_json_add_int(entry, "frames_before", (int64_t)report->frames_before);
    lut_json_add_int(entry, "frames", (int64_t)report->frames_after);
    lut_json_add_number(entry, "duration_before_ms", report->seconds_before * 1000);
    lut_json_add_number(entry, "duration_ms", report->seconds_after * 1000);
    lut_json_add_bool(entry, "duration_estimated", report->estimated);
    lut_json_add_bool(entry, "runs_changed", report->runs_changed);
    lut_json_add_bool(entry, "edges_moved", report->edges_moved);
    lut_json_add_int(entry, "nudged_phases", report->nudged_phases);
    lut_json_add_int(entry, "compensation_frames", (int64_t)report->compensation_frames);
    lut_json_add_bool(entry, "lost_exact_balance", report->lost_exactness);
    return entry;
}
