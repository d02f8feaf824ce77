/* The panel's set-up commands. */
#include "model/project.h"

bool lut_panel_add_setup(LutPanel *panel, uint8_t command, const uint8_t *data, size_t length)
{
    if (panel->setup_length == LUT_MAX_SETUP || length > LUT_MAX_SETUP_DATA)
        return false;
    LutSetupCommand *added = &panel->setup[panel->setup_length++];
    *added = (LutSetupCommand){.length = (uint8_t)(1 + length), .bytes = {command}};
    if (length > 0)
        memcpy(added->bytes + 1, data, length);
    return true;
}

char *lut_panel_describe_setup(const LutPanel *panel, uint32_t index)
{
    return lut_hex_format(panel->setup[index].bytes, panel->setup[index].length, " ");
}

char *lut_panel_list_setup(const LutPanel *panel)
{
    GString *list = g_string_new(NULL);
    for (uint32_t i = 0; i < panel->setup_length; i++) {
        g_autofree char *command = lut_panel_describe_setup(panel, i);
        g_string_append_printf(list, "%s%s", i > 0 ? ", " : "", command);
    }
    return g_string_free(list, list->len == 0);
}
