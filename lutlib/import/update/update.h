/* Writes a project's edits back into the driver that it was imported from. */
#pragma once

#include "model/project.h"

/* The file's new bytes, which import as the project's waveforms. Those are matched to its tables by name; `only`,
 * unless it is NULL, is the one to write. `changes` gets the number of values that differ. */
GBytes *lut_update_driver(const LutProject *project, const LutWaveform *only, GBytes *file, const char *path,
                          uint32_t *changes, GPtrArray *notes, GError **error);
