/* What new projects start from. */
#pragma once

#include "model/project.h"

/* The templates that a chip's rows allow, "full" first. Free with g_strfreev(). */
char **lut_template_names(const LutChip *chip);
/* The error for an unknown name lists the chip's templates. */
LutProject *lut_template_open(LutChip *chip, const char *name, GError **error);
