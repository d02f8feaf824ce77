#include "export/formats.h"

#include "base/file.h"
#include "base/text.h"
#include "export/listing/source.h"
#include "image/image.h"
#include "model/timing.h"

#define DEFAULT_PREFIX "epd"

static const LutFormat *const formats[] = {
    &lut_format_c,    &lut_format_bin, &lut_format_hex, &lut_format_ihex, &lut_format_python,
    &lut_format_rust, &lut_format_dts, &lut_format_csv, &lut_format_svg,
};

const char *const *lut_export_formats(void)
{
    static const char *names[G_N_ELEMENTS(formats) + 1];
    static GMutex lock;
    g_mutex_lock(&lock);
    for (size_t i = 0; i < G_N_ELEMENTS(formats) && names[i] == NULL; i++)
        names[i] = formats[i]->name;
    g_mutex_unlock(&lock);
    return names;
}

const LutFormat *lut_export_find_format(const char *name, GError **error)
{
    for (size_t i = 0; i < G_N_ELEMENTS(formats); i++)
        if (g_ascii_strcasecmp(name, formats[i]->name) == 0)
            return formats[i];
    g_autofree char *printable = lut_text_printable(name);
    g_autofree char *known = lut_text_alternatives(lut_export_formats());
    lut_fail(error, LUT_ERROR_INVALID, "unknown format \"%s\"; use %s", printable, known);
    return NULL;
}

const char *lut_export_format_of(const char *path)
{
    const char *dot = strrchr(path, '.');
    g_autofree char *extension = g_ascii_strdown(dot != NULL ? dot : "", -1);
    for (size_t i = 0; i < G_N_ELEMENTS(formats); i++)
        if (lut_text_index(extension, formats[i]->extensions) >= 0)
            return formats[i]->name;
    return NULL;
}

static void cut_suffix(char *text, const char *suffix)
{
    if (g_str_has_suffix(text, suffix))
        text[strlen(text) - strlen(suffix)] = '\0';
}

char *lut_export_prefix_of(const char *path)
{
    g_autofree char *name = g_path_get_basename(path);
    cut_suffix(name, ".json");
    cut_suffix(name, ".lut");
    g_autofree char *words = lut_source_words(name);
    if (*words == '\0')
        return g_strdup(DEFAULT_PREFIX);
    return g_strconcat(g_ascii_isdigit(*words) ? DEFAULT_PREFIX "_" : "", words, NULL);
}

GBytes *lut_export_bytes(const LutExportRequest *request)
{
    if (request->what == LUT_WHAT_OTP)
        return lut_image_build(request->project);
    const uint8_t *setting = request->waveforms[0]->setting;
    if (request->what == LUT_WHAT_SETTING)
        return g_bytes_new(setting, request->chip->setting_size);
    return g_bytes_new(setting + request->chip->lut_offset, request->chip->lut_size);
}

bool lut_export_level_has_volts(const LutLevel *level, uint32_t code)
{
    return code == 0 || level->rail != NULL;
}

char *lut_export_summarise(const LutWaveform *waveform, const char *degrees)
{
    const LutRange all = lut_range_all(waveform->chip), range = waveform->range;
    const LutTiming timing = lut_waveform_timing(waveform);
    GString *text = g_string_new(NULL);
    if (lut_waveform_is_for_firmware(waveform))
        g_string_append(text, "chosen by name");
    else if (range.low <= all.low && range.high >= all.high)
        g_string_append(text, "all temperatures");
    else
        g_string_append_printf(text, "%s to %s %s", lut_number((double)range.low / LUT_DEGREE).text,
                               lut_number((double)range.high / LUT_DEGREE).text, degrees);
    if (waveform->chip->otp.has_fallback && waveform->slot == 0)
        g_string_append(text, " (the fallback)");
    if (lut_waveform_count_modes(waveform) > 1)
        g_string_append_printf(text, ", display mode %u", waveform->mode);
    g_string_append_printf(text, ", %" G_GUINT64_FORMAT " frames, %s ms%s", timing.frames,
                           lut_number_fixed(timing.seconds * 1000, 0).text,
                           timing.time_estimated ? " (an estimate)" : "");
    return g_string_free(text, FALSE);
}

static bool check_option(const LutFormat *format, bool given, LutTakes option, const char *label, GError **error)
{
    if (!given || (format->takes & option) != 0)
        return true;
    const char *takers[G_N_ELEMENTS(formats) + 1] = {NULL};
    for (size_t i = 0, count = 0; i < G_N_ELEMENTS(formats); i++)
        if ((formats[i]->takes & option) != 0)
            takers[count++] = formats[i]->name;
    g_autofree char *list = lut_text_alternatives(takers);
    return lut_fail(error, LUT_ERROR_INVALID, "%s does not apply to the format %s, only to %s", label, format->name,
                    list);
}

static bool check_options(const LutFormat *format, const LutExportOptions *options, GError **error)
{
    return check_option(format, options->what == LUT_WHAT_SETTING, LUT_TAKES_WHAT, "a whole setting", error) &&
           check_option(format, options->what == LUT_WHAT_OTP, LUT_TAKES_WHAT, "an OTP image", error) &&
           check_option(format, options->prefix != NULL, LUT_TAKES_PREFIX, "a prefix", error) &&
           check_option(format, options->progmem, LUT_TAKES_PROGMEM, "PROGMEM", error) &&
           check_option(format, options->command_byte, LUT_TAKES_COMMAND_BYTE, "a command byte", error);
}

static bool check_command_byte(const LutExportRequest *request, GError **error)
{
    if (request->what != LUT_WHAT_LUT)
        return lut_fail(error, LUT_ERROR_INVALID, "a command byte can lead only a LUT: no one command loads %s",
                        request->what == LUT_WHAT_OTP ? "an OTP image" : "a whole setting");
    for (uint32_t r = 0; r < request->chip->register_count; r++)
        if (request->chip->registers[r].is_table)
            return true;
    return lut_fail(error, LUT_ERROR_INVALID, "the description of the %s names no command that loads its LUT",
                    request->chip->name);
}

static bool check_request(const LutExportRequest *request, const LutWaveform *chosen, GError **error)
{
    if (!lut_source_is_identifier(request->prefix)) {
        g_autofree char *printable = lut_text_printable(request->prefix);
        return lut_fail(error, LUT_ERROR_INVALID,
                        "the prefix \"%s\" is not an identifier; use ASCII letters, digits and underscores, and no "
                        "digit first",
                        printable);
    }
    if (request->what == LUT_WHAT_OTP && request->chip->otp.size == 0)
        return lut_fail(error, LUT_ERROR_INVALID,
                        "the description of the %s has no OTP map; export a LUT or a setting instead",
                        request->chip->name);
    if (request->what == LUT_WHAT_OTP && chosen != NULL)
        return lut_fail(error, LUT_ERROR_INVALID,
                        "an OTP image holds every waveform; for one alone, export its LUT or its setting");
    if (request->what == LUT_WHAT_OTP && !lut_image_check_slots(request->project, error))
        return false;
    return !request->command_byte || check_command_byte(request, error);
}

static bool choose_waveforms(LutExportRequest *request, const LutWaveform *chosen, GError **error)
{
    const uint32_t count = request->what == LUT_WHAT_OTP ? lut_project_count_slotted(request->project)
                                                         : lut_project_count_waveforms(request->project);
    if (request->what == LUT_WHAT_OTP || (chosen == NULL && request->format->holds_several && count > 0)) {
        for (request->count = 0; request->count < count; request->count++)
            request->waveforms[request->count] = lut_project_get_waveform(request->project, request->count);
        return true;
    }
    request->waveforms[0] = chosen != NULL ? chosen : lut_project_find(request->project, NULL, error);
    request->count = 1;
    request->chip = request->waveforms[0] != NULL ? request->waveforms[0]->chip : request->chip;
    return request->waveforms[0] != NULL;
}

GBytes *lut_export_render(const LutProject *project, const LutExportOptions *options, GPtrArray *notes, GError **error)
{
    g_autoptr(GPtrArray) unread = lut_notes_new();
    LutExportRequest request = {
        .format = lut_export_find_format(options->format, error),
        .project = project,
        .chip = project->chip,
        .what = options->what == LUT_WHAT_DEFAULT ? LUT_WHAT_LUT : options->what,
        .prefix = options->prefix != NULL ? options->prefix : DEFAULT_PREFIX,
        .progmem = options->progmem,
        .command_byte = options->command_byte,
        .notes = notes != NULL ? notes : unread,
    };
    if (request.format == NULL || !check_options(request.format, options, error) ||
        !check_request(&request, options->waveform, error) || !choose_waveforms(&request, options->waveform, error))
        return NULL;

    GBytes *result = request.format->write(&request, error);
    if (result != NULL && notes != NULL)
        lut_export_add_notes(&request);
    return result;
}

bool lut_export_file(const LutProject *project, const char *format, const char *path, GError **error)
{
    g_autoptr(GBytes) data = lut_export_render(project, &(LutExportOptions){.format = format}, NULL, error);
    return data != NULL && lut_file_write(path, g_bytes_get_data(data, NULL), g_bytes_get_size(data), error);
}
