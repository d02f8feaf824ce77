#include "fuzz.h"

#include "check/check.h"
#include "export/export.h"
#include "image/image.h"
#include "project/format.h"

void fuzz_require_outcome(const void *result, const GError *error)
{
    if ((result != NULL) == (error != NULL) || (error != NULL && error->message[0] == '\0'))
        g_error("expected a result or a message, and not both: %s", error != NULL ? error->message : "neither");
}

static void require_same_file(const LutProject *project)
{
    g_autofree char *text = lut_project_print(project);
    g_autoptr(GBytes) bytes = g_bytes_new_static(text, strlen(text));
    g_autoptr(GError) error = NULL;
    g_autoptr(LutProject) again = lut_project_parse(bytes, "printed", project->chip, &error);
    if (again == NULL)
        g_error("a saved project does not open: %s", error->message);
    g_autofree char *second = lut_project_print(again);
    if (strcmp(text, second) != 0)
        g_error("a saved project opens as another:\n%s\n%s", text, second);
}

static void require_same_image(const LutProject *project)
{
    g_autoptr(GBytes) image = lut_image_build(project);
    g_autoptr(LutProject) again = lut_image_decode(project->chip, g_bytes_get_data(image, NULL));
    g_autoptr(GBytes) second = lut_image_build(again);
    if (!g_bytes_equal(image, second))
        g_error("an image changes when it is read and built again");
}

void fuzz_use_project(const LutProject *project, size_t variety)
{
    g_ptr_array_unref(lut_project_check(project));
    require_same_file(project);
    if (project->chip->otp.size > 0)
        require_same_image(project);

    const LutWaveform *first = lut_project_get_waveform(project, 0);
    if (first != NULL && !(lut_waveform_timing(first).seconds >= 0))
        g_error("a waveform's duration is negative or not a number");
    /* One format for each input keeps the runs quick. */
    const char *const *formats = lut_export_formats();
    const LutExportOptions options = {.format = formats[variety % g_strv_length((char **)formats)], .waveform = first};
    g_autoptr(GError) error = NULL;
    g_autoptr(GBytes) exported = lut_export_render(project, &options, NULL, &error);
    fuzz_require_outcome(exported, error);
}
