/* What the libFuzzer targets share. */
#pragma once

#include "model/project.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* Aborts unless there is either a result or an error that says something. */
void fuzz_require_outcome(const void *result, const GError *error);
/* Times, checks and exports the project, and aborts unless its file and its image read back the same. `variety` is any
 * number, and picks the format. */
void fuzz_use_project(const LutProject *project, size_t variety);
