/* Any bytes as a project file. */
#include "fuzz.h"
#include "project/format.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    g_autoptr(GBytes) bytes = g_bytes_new_static(data, size);
    g_autoptr(GError) error = NULL;
    g_autoptr(LutProject) project = lut_project_parse(bytes, "input", NULL, &error);
    fuzz_require_outcome(project, error);
    if (project != NULL)
        fuzz_use_project(project, size);
    return 0;
}
