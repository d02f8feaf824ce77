#include "export/formats.h"

#include "base/file.h"
#include "base/text.h"
#include "export/source.h"
#include "image/image.h"

#define DEFAULT_PREFIX "epd"

static const LutFormat *const formats[] = {
    &lut_format_c,
    &lut_format_bin,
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

static const LutFormat *find_format(const char *name, GError **error)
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

bool lut_export_is_binary(const char *format)
{
    const LutFormat *found = find_format(format, NULL);
    return found != NULL && found->is_binary;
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

GBytes *lut_export_bytes(const LutExportJob *job)
{
    if (job->what == LUT_WHAT_OTP)
        return lut_image_build(job->project);
    const uint8_t *setting = job->waveforms[0]->setting;
    if (job->what == LUT_WHAT_SETTING)
        return g_bytes_new(setting, job->chip->setting_size);
    return g_bytes_new(setting + job->chip->lut_offset, job->chip->lut_size);
}

static bool check_job(const LutExportJob *job, const LutWaveform *chosen, GError **error)
{
    if (!lut_source_is_identifier(job->prefix)) {
        g_autofree char *printable = lut_text_printable(job->prefix);
        return lut_fail(error, LUT_ERROR_INVALID,
                        "the prefix \"%s\" is not an identifier; use ASCII letters, digits and underscores, and no "
                        "digit first",
                        printable);
    }
    if (job->what == LUT_WHAT_OTP && job->chip->otp.size == 0)
        return lut_fail(error, LUT_ERROR_INVALID,
                        "the description of the %s has no OTP map; export a LUT or a setting instead", job->chip->name);
    if (job->what == LUT_WHAT_OTP && chosen != NULL)
        return lut_fail(error, LUT_ERROR_INVALID,
                        "an OTP image holds every waveform; for one alone, export its LUT or its setting");
    return true;
}

static bool choose_waveforms(LutExportJob *job, const LutFormat *format, const LutWaveform *chosen, GError **error)
{
    const uint32_t count = lut_project_count_waveforms(job->project);
    if (job->what == LUT_WHAT_OTP || (chosen == NULL && format->holds_several && count > 0)) {
        for (job->count = 0; job->count < count; job->count++)
            job->waveforms[job->count] = lut_project_get_waveform(job->project, job->count);
        return true;
    }
    job->waveforms[0] = chosen != NULL ? chosen : lut_project_find(job->project, NULL, error);
    job->count = 1;
    return job->waveforms[0] != NULL;
}

GBytes *lut_export(const LutProject *project, const LutExportOptions *options, GPtrArray *notes, GError **error)
{
    LutExportJob job = {
        .project = project,
        .chip = project->chip,
        .what = options->what == LUT_WHAT_DEFAULT ? LUT_WHAT_LUT : options->what,
        .prefix = options->prefix != NULL ? options->prefix : DEFAULT_PREFIX,
    };
    const LutFormat *format = find_format(options->format, error);
    if (format == NULL || !check_job(&job, options->waveform, error) ||
        !choose_waveforms(&job, format, options->waveform, error))
        return NULL;

    GBytes *result = format->write(&job, error);
    if (result != NULL && notes != NULL)
        lut_export_add_notes(&job, format, notes);
    return result;
}

bool lut_export_file(const LutProject *project, const char *format, const char *path, GError **error)
{
    g_autoptr(GBytes) data = lut_export(project, &(LutExportOptions){.format = format}, NULL, error);
    return data != NULL && lut_file_write(path, g_bytes_get_data(data, NULL), g_bytes_get_size(data), error);
}
