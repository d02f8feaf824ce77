#include "transfer/output.h"

#include "base/text.h"

enum {
    BYTES_PER_LINE = 16
};

static LutWhat what_of(const EdExportChoices *choices)
{
    return (choices->format->takes & LUT_TAKES_WHAT) != 0 && choices->what != LUT_WHAT_DEFAULT ? choices->what
                                                                                               : LUT_WHAT_LUT;
}

uint32_t ed_output_takes(const EdExportChoices *choices)
{
    return choices->format->takes & ~(what_of(choices) != LUT_WHAT_LUT ? (uint32_t)LUT_TAKES_COMMAND_BYTE : 0U);
}

static const LutWaveform *choose_waveform(const EdExportChoices *choices, const LutProject *project,
                                          const LutWaveform *selected)
{
    if (what_of(choices) == LUT_WHAT_OTP)
        return NULL;
    for (guint i = 0; i < lut_project_count_waveforms(project); i++) {
        const LutWaveform *waveform = lut_project_get_waveform(project, i);
        if (g_strcmp0(lut_waveform_get_name(waveform), choices->waveform) == 0)
            return waveform;
    }
    return choices->format->holds_several ? NULL : selected;
}

LutExportOptions ed_output_options(const EdExportChoices *choices, const LutProject *project,
                                   const LutWaveform *selected, const char *default_prefix)
{
    const uint32_t takes = ed_output_takes(choices);
    const char *prefix = choices->prefix != NULL && *choices->prefix != '\0' ? choices->prefix : default_prefix;
    return (LutExportOptions){
        .format = choices->format->name,
        .what = what_of(choices),
        .waveform = choose_waveform(choices, project, selected),
        .prefix = (takes & LUT_TAKES_PREFIX) != 0 ? prefix : NULL,
        .progmem = (takes & LUT_TAKES_PROGMEM) != 0 && choices->progmem,
        .command_byte = (takes & LUT_TAKES_COMMAND_BYTE) != 0 && choices->command_byte,
    };
}

static char *dump(const uint8_t *bytes, size_t length)
{
    GString *text = g_string_new(NULL);
    for (size_t at = 0; at < length; at += BYTES_PER_LINE) {
        g_autofree char *hex = lut_hex_format(bytes + at, MIN(length - at, BYTES_PER_LINE), " ");
        g_string_append_printf(text, "%04zX:  %s\n", at, hex);
    }
    return g_string_free(text, FALSE);
}

char *ed_output_view(GBytes *data, bool is_text, size_t limit, size_t *shown)
{
    size_t length = 0;
    const char *bytes = g_bytes_get_data(data, &length);
    *shown = MIN(length, limit);
    if (!is_text || length == 0)
        return dump((const uint8_t *)bytes, *shown);
    const char *last_line_end = length > limit ? g_strrstr_len(bytes, (gssize)limit, "\n") : NULL;
    if (last_line_end != NULL)
        *shown = (size_t)(last_line_end - bytes) + 1;
    return g_utf8_make_valid(bytes, (gssize)*shown);
}
