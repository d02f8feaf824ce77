/* What balance, scale and ladder share: each reads a project, changes it, writes it and reports. */
#pragma once

#include "cli.h"
#include "design/scale.h"

/* Checks -o, which may name the project itself, and loads the first argument. */
LutProject *cli_aid_open(const Cli *cli, GError **error);
/* The waveform of that name or slot, or all of them if that is NULL. The project owns the elements. */
GPtrArray *cli_aid_choose(const LutProject *project, const char *name_or_slot, GError **error);
/* Saves to -o, then prints `json` under --json, or else `text`: to standard error if the project took standard output.
 */
CliStatus cli_aid_finish(const Cli *cli, const LutProject *project, const GString *text, json_object *json,
                         GError **error);

/* Appends an entry with the waveform's name and slot to a JSON array, and returns it. */
json_object *cli_aid_add_entry(json_object *list, const LutWaveform *waveform);
/* The same, with the figures of a scaled waveform. */
json_object *cli_aid_add_scale(json_object *list, const LutWaveform *waveform, double factor,
                               const LutScaleReport *report);
