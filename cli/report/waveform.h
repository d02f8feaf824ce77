/* What `show` tells of one waveform. */
#pragma once

#include "model/project.h"

/* `bands` is lut_project_bands() for the waveform's mode. */
void cli_waveform_print(const LutWaveform *waveform, const GArray *bands);
void cli_waveform_add_json(const LutWaveform *waveform, json_object *list);
