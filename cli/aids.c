#include "aids.h"

#include "base/file.h"

static bool writes_to_stdout(const Cli *cli)
{
    return g_strcmp0(cli->output, "-") == 0;
}

static bool writes_in_place(const Cli *cli)
{
    return cli->output != NULL && lut_file_is_same(cli->arguments[0], cli->output);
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
    if (name_or_slot == NULL && lut_project_count_waveforms(project) > 0) {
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
    lut_json_add_string(entry, "name", lut_waveform_get_name(waveform));
    lut_waveform_add_slot_json(waveform, entry);
    return entry;
}

json_object *cli_aid_add_scale(json_object *list, const LutWaveform *waveform, double factor,
                               const LutScaleReport *report)
{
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
