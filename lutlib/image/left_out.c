/* The waveforms that are in no image. */
#include "image/image.h"

bool lut_image_check_slots(const LutProject *project, GError **error)
{
    return !lut_project_is_for_firmware(project) ||
           lut_fail(
               error, LUT_ERROR_INVALID,
               "every waveform is for firmware only, so an OTP image would hold none. Give a waveform a slot first.");
}

char *lut_image_describe_left_out(const LutProject *project)
{
    enum {
        NAMED = 8
    };
    const uint32_t first = lut_project_count_slotted(project), count = project->waveforms->len - first;
    if (count == 0)
        return NULL;
    GString *text = g_string_new("For firmware only, and so left out:");
    for (uint32_t i = 0; i < MIN(count, NAMED); i++) {
        g_autofree char *name = lut_text_printable(lut_project_get_waveform(project, first + i)->name);
        g_string_append_printf(text, "%s \"%s\"", i > 0 ? "," : "", name);
    }
    if (count > NAMED)
        g_string_append_printf(text, " and %u more", count - NAMED);
    return g_string_free(g_string_append_c(text, '.'), FALSE);
}
