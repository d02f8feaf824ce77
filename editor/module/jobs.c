#include "module/jobs.h"

#include "api/operations.h"
#include "base/text.h"
#include "design/diff.h"
#include "image/dump.h"
#include "model/edit.h"

enum {
    LISTED_DIFFERENCES = 200
};

typedef struct {
    EdJob job;
    const LutWaveform *waveform; /* in the job's project */
    LutProject *read;
    const LutChoice *sensed;
} ModuleJob;

static void job_clear(EdJob *job)
{
    g_clear_pointer(&((ModuleJob *)job)->read, lut_project_free);
}

static ModuleJob *job_new(const char *title, bool (*run)(EdJob *, ProgSession *, GError **), const char *programmer,
                          const LutProject *project)
{
    ModuleJob *self = ed_job_new(sizeof *self, title, programmer, project);
    self->job.run = run;
    self->job.clear = job_clear;
    return self;
}

static void note(EdWorker *worker, const char *text)
{
    if (text != NULL)
        ed_worker_say(worker, ED_TONE_NOTE, "%s", text);
}

static bool run_probe(EdJob *job, ProgSession *session, GError **error)
{
    ProgProbe probe;
    if (!prog_operation_probe(session, &probe, error))
        return false;
    g_autoptr(GPtrArray) facts = prog_describe_probe(session, &probe.identity, &probe.state);
    for (uint32_t i = 0; i < facts->len; i++) {
        const ProgLine *fact = facts->pdata[i];
        ed_worker_say(job->worker, ED_TONE_PLAIN, "%s: %s", fact->label, fact->text);
    }
    return prog_probe_check(session, &probe, error);
}

EdJob *ed_probe_job_new(const char *programmer, const LutProject *project)
{
    return &job_new("Probe", run_probe, programmer, project)->job;
}

static void note_crc_caveat(EdWorker *worker, const LutProject *project)
{
    g_autoptr(LutNote) caveat =
        lut_dump_crc_caveat(lut_project_get_chip(project), project->has_crc ? &project->crc : NULL);
    note(worker, caveat != NULL ? caveat->text : NULL);
}

static bool report_crcs(EdJob *job, const ProgContents *contents, GError **error)
{
    g_autofree char *crcs = prog_describe_crcs(contents);
    ed_worker_say(job->worker, ED_TONE_PLAIN, "Read %zu bytes; %s.", g_bytes_get_size(contents->image), crcs);
    note_crc_caveat(job->worker, job->project);
    if (!prog_contents_check_crc(contents, error))
        return false;
    note(job->worker, contents->crc_remark);
    return true;
}

static bool run_read(EdJob *job, ProgSession *session, GError **error)
{
    const ProgReadRequest request = {.crc = job->project->has_crc ? &job->project->crc : NULL};
    g_autoptr(ProgContents) contents = prog_operation_read(session, &request, error);
    if (contents == NULL || (contents->image != NULL && !report_crcs(job, contents, error)))
        return false;
    const char *blank = prog_describe_blank(contents);
    if (blank != NULL) {
        ed_worker_say(job->worker, ED_TONE_WARNING, "Nothing to open: %s.", blank);
        return true;
    }
    LutProject *project = ((ModuleJob *)job)->read = prog_contents_to_project(contents, error);
    if (project == NULL)
        return false;
    const char *other = NULL;
    g_autofree char *layout = prog_layout_caveat(contents, project, &other);
    if (layout != NULL)
        ed_worker_say(job->worker, ED_TONE_NOTE, "%s If they make no sense, read again from a project for %s.", layout,
                      other);
    note(job->worker, prog_contents_caveat(contents));
    const uint32_t count = lut_project_count_waveforms(project);
    ed_worker_say(job->worker, ED_TONE_GOOD, "Read %u waveform%s.", count, count == 1 ? "" : "s");
    return true;
}

EdJob *ed_read_job_new(const char *programmer, const LutProject *project)
{
    return &job_new("Read", run_read, programmer, project)->job;
}

static bool run_try(EdJob *job, ProgSession *session, GError **error)
{
    const LutWaveform *waveform = ((ModuleJob *)job)->waveform;
    if (!prog_programmer_try(session, waveform, error))
        return false;
    g_autofree char *trial = prog_describe_trial(waveform);
    g_auto(GStrv) bars = prog_list_trial_bars(waveform);
    g_autofree char *names = g_strjoinv(", ", bars);
    ed_worker_say(job->worker, ED_TONE_GOOD, "%s", trial);
    ed_worker_say(job->worker, ED_TONE_PLAIN, "The wide bars show: %s.", names);
    return true;
}

EdJob *ed_try_job_new(const char *programmer, const LutWaveform *waveform, EdTrial trial, uint32_t group)
{
    g_autofree char *title = trial == ED_TRY_WHOLE         ? g_strdup("Try")
                             : trial == ED_TRY_GROUP_ALONE ? g_strdup_printf("Try group %u alone", group)
                                                           : g_strdup_printf("Try with group %u muted", group);
    ModuleJob *self = job_new(title, run_try, programmer, waveform->project);
    LutWaveform *copy = lut_project_at_slot(self->job.project, waveform->slot);
    if (trial == ED_TRY_GROUP_ALONE)
        lut_waveform_isolate_group(copy, group);
    else if (trial == ED_TRY_GROUP_MUTED)
        lut_waveform_mute_group(copy, LUT_ALL_ROWS, group);
    self->waveform = copy;
    return &self->job;
}

static bool run_sense(EdJob *job, ProgSession *session, GError **error)
{
    ModuleJob *self = (ModuleJob *)job;
    uint8_t code = 0;
    if (!prog_programmer_sense(session, self->waveform, &code, NULL, error))
        return false;
    g_autofree char *vcom = prog_describe_vcom(session->chip, code);
    ed_worker_say(job->worker, ED_TONE_GOOD, "VCOM %s", vcom);
    self->sensed = lut_scale_find_code(&lut_chip_field(session->chip, "vcom")->scale, code);
    return true;
}

EdJob *ed_sense_job_new(const char *programmer, const LutProject *project, const LutWaveform *waveform)
{
    ModuleJob *self = job_new("Sense VCOM", run_sense, programmer, project);
    self->waveform = waveform != NULL ? lut_project_at_slot(self->job.project, waveform->slot) : NULL;
    return &self->job;
}

LutProject *ed_job_take_project(EdJob *job)
{
    return job->run == run_read ? g_steal_pointer(&((ModuleJob *)job)->read) : NULL;
}

const LutChoice *ed_job_get_sensed_vcom(const EdJob *job)
{
    return job->run == run_sense ? ((const ModuleJob *)job)->sensed : NULL;
}

static void list_differences(EdWorker *worker, const char *heading, const GPtrArray *differences)
{
    if (differences->len > 0)
        note(worker, heading);
    for (uint32_t i = 0; i < MIN(differences->len, LISTED_DIFFERENCES); i++)
        ed_worker_say(worker, ED_TONE_PLAIN, "%s", ((const LutDifference *)differences->pdata[i])->message);
    if (differences->len > LISTED_DIFFERENCES)
        ed_worker_say(worker, ED_TONE_NOTE, "and %u more", differences->len - LISTED_DIFFERENCES);
}

static void report_differences(EdWorker *worker, const LutProject *project, LutProject *dump)
{
    g_autoptr(LutProject) copy = lut_project_copy(project);
    g_autoptr(GError) error = NULL;
    g_autoptr(LutDiff) diff = lut_diff(&(LutDiffSide){copy, LUT_HOLDS_PROJECT, "the project"},
                                       &(LutDiffSide){dump, LUT_HOLDS_IMAGE, "the dump"}, NULL, &error);
    if (diff == NULL) {
        note(worker, error->message);
        return;
    }
    list_differences(worker, "From the project to the dump:", diff->differences);
    list_differences(worker, "As a result:", diff->effects);
}

LutProject *ed_report_dump(EdWorker *worker, const LutProject *project, const char *path, GError **error)
{
    LutChip *chip = lut_project_get_chip(project);
    g_autoptr(GBytes) bytes = lut_dump_check_chip(chip, error) ? lut_dump_read(chip, path, false, error) : NULL;
    if (bytes == NULL)
        return NULL;
    const uint8_t *image = g_bytes_get_data(bytes, NULL);
    const LutCrc *crc = lut_project_crc(project);
    g_autoptr(GBytes) expected = lut_image_build(project);
    g_autofree char *algorithm = lut_crc_format(crc);
    ed_worker_say(worker, ED_TONE_PLAIN, "CRC %04X; the project's is %04X (%s).", lut_dump_crc(chip, crc, bytes),
                  lut_dump_crc(chip, crc, expected), algorithm);

    LutComparison comparison;
    const bool matches = lut_project_compare(project, expected, image, &comparison);
    g_autofree char *counts = lut_comparison_describe(&comparison);
    LutProject *dump = lut_image_decode(chip, image);
    if (matches) {
        ed_worker_say(worker, ED_TONE_GOOD, "The dump matches the project.");
    } else if (lut_bytes_all(image, chip->otp.size, chip->otp.erased)) {
        ed_worker_say(worker, ED_TONE_WARNING, "The dump is blank: nothing was burned, or nothing was read back.");
    } else {
        ed_worker_say(worker, ED_TONE_WARNING, "The dump differs. If it should hold the project: %s.", counts);
        report_differences(worker, project, dump);
    }
    g_autofree char *unseen = lut_dump_comparison_caveat(chip);
    note_crc_caveat(worker, project);
    note(worker, unseen);
    g_autofree char *left_out = lut_image_describe_left_out(project);
    note(worker, left_out);
    if (comparison.unstated[0] != '\0')
        ed_worker_say(worker, ED_TONE_NOTE, "Not in the project, and so not compared: %s.", comparison.unstated);
    return dump;
}
