/* The project file, NAME.lut.json. */
#pragma once

#include "model/project.h"

enum {
    LUT_PROJECT_FORMAT = 1
};

/* `label` names the data in messages. `chip` is as for lut_project_load(). */
LutProject *lut_project_parse(GBytes *data, const char *label, LutChip *chip, GError **error);
/* Equal projects give equal text. */
char *lut_project_print(const LutProject *project);
