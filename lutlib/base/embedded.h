/* Files that the build compiles into the library. */
#pragma once

#include <stddef.h>

typedef struct {
    const char *name; /* the file's name up to its first dot */
    const char *text;
    size_t length;
} LutEmbedded;

/* Each list ends with a NULL name. */
extern const LutEmbedded lut_embedded_chips[];
extern const LutEmbedded lut_embedded_templates[];
