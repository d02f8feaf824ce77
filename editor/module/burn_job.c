#include "module/burn_job.h"

#include "check/check.h"
#include "module/wording.h"

static bool same_lines(const GPtrArray *first, const GPtrArray *second, uint32_t count)
{
    for (uint32_t i = 0; i < count; i++)
        if (i >= first->len || i >= second->len ||
            !g_str_equal(((const ProgLine *)first->pdata[i])->text, ((const ProgLine *)second->pdata[i])->text))
            return false;
    return true;
}

static bool same_needs(const GPtrArray *shown, const GPtrArray *now)
{
    for (uint32_t i = 0; i < MIN(shown->len, now->len); i++) {
        const ProgBurnNeed *first = shown->pdata[i], *second = now->pdata[i];
        if (!g_str_equal(first->name, second->name) ||
            !same_lines(first->reasons, second->reasons, MAX(first->reasons->len, second->reasons->len)))
            return false;
    }
    return shown->len == now->len;
}

static bool ask_about_vcom(EdBurnJob *self, const ProgBurnReport *report)
{
    g_autofree char *summary = ed_join_lines(report->summary);
    g_autofree char *body = g_strconcat("The chip now senses another value than the one shown.\n\n", summary, NULL);
    return ed_worker_ask(self->job.worker, &(EdQuestion){"Burn This VCOM Instead?", body, "Burn", false});
}

/* The summary has gained a last line, for the backup, since the dry run. */
static bool confirm(void *user, const ProgBurnReport *report)
{
    EdBurnJob *self = user;
    const ProgBurnReport *shown = self->shown;
    const bool same_place = g_strcmp0(shown->copy, report->copy) == 0 && shown->finishing == report->finishing &&
                            same_needs(shown->needs, report->needs);
    if (same_place && self->request.vcom_source == PROG_VCOM_SENSED && shown->vcom_code != report->vcom_code)
        return ask_about_vcom(self, report);
    self->has_changed = !same_place || g_strcmp0(shown->sha256, report->sha256) != 0 ||
                        g_strcmp0(shown->plan, report->plan) != 0 ||
                        !same_lines(shown->summary, report->summary, shown->summary->len);
    return !self->has_changed;
}

static bool run(EdJob *job, ProgSession *session, GError **error)
{
    EdBurnJob *self = (EdBurnJob *)job;
    const bool ok = prog_burn(session, &self->request, self->report, error);
    /* A name that was not shown cannot have been accepted, and ends the burn before it asks to be confirmed. */
    if (!ok && job->burns && self->report->needs->len > self->shown->needs->len)
        self->has_changed = true;
    return ok;
}

static void clear(EdJob *job)
{
    EdBurnJob *self = (EdBurnJob *)job;
    g_strfreev(self->accept);
    prog_burn_report_free(self->shown);
    prog_burn_report_free(self->report);
}

/* Takes `accept`. */
static EdBurnJob *job_new(const char *title, const char *programmer, const ProgBurnRequest *request, char **accept)
{
    EdBurnJob *self = ed_job_new(sizeof *self, title, programmer, request->project);
    self->job.run = run;
    self->job.clear = clear;
    self->accept = accept;
    self->report = prog_burn_report_new();
    self->request = *request;
    self->request.project = self->job.project;
    self->request.accept = (const char *const *)accept;
    return self;
}

EdBurnJob *ed_inspect_job_new(const char *programmer, const ProgBurnRequest *request, bool accept_identity)
{
    g_autoptr(GStrvBuilder) names = g_strv_builder_new();
    g_strv_builder_add_many(names, "inferred", "spare", "unverified", accept_identity ? "identity" : NULL, NULL);
    g_strv_builder_addv(names, (const char **)lut_check_rules());
    EdBurnJob *self = job_new(NULL, programmer, request, g_strv_builder_end(names));
    self->request.dry_run = true;
    self->request.confirm = NULL;
    return self;
}

EdBurnJob *ed_burn_job_new(const char *programmer, const ProgBurnRequest *request, ProgBurnReport *shown)
{
    static const char *const titles[] = {
        [PROG_BURN_WAVEFORMS] = "Burn waveforms", [PROG_BURN_VCOM] = "Burn VCOM", [PROG_BURN_IDS] = "Burn IDs"};
    EdBurnJob *self = job_new(titles[request->kind], programmer, request, g_strdupv((char **)request->accept));
    self->job.burns = true;
    self->shown = shown;
    self->request.dry_run = false;
    self->request.confirm = confirm;
    self->request.user = self;
    return self;
}

static void describe_failure(const EdBurnJob *self, GString *text)
{
    const GError *error = self->job.error;
    g_autofree char *cause = ed_describe_device_error(error);
    if (g_error_matches(error, PROG_ERROR, PROG_ERROR_BURN))
        g_string_append_printf(text, "Failed: the module may have changed.\n%s", cause);
    else if (self->has_changed)
        g_string_append(text, "Nothing was burned: the module is untouched.\nIt is no longer as it was when the plan "
                              "was shown. Inspect it again.");
    else
        g_string_append_printf(text, "Nothing was burned: the module is untouched.\n%s", cause);
}

char *ed_burn_job_describe(const EdBurnJob *self, EdTone *tone)
{
    const ProgBurnReport *report = self->report;
    GString *text = g_string_new(NULL);
    if (self->job.error != NULL) {
        *tone = ED_TONE_ERROR;
        describe_failure(self, text);
    } else {
        const bool is_sure = report->result == PROG_BURN_VERIFIED || report->result == PROG_BURN_UNCHANGED;
        g_autofree char *outcome = ed_join_lines(report->outcome);
        *tone = is_sure ? ED_TONE_GOOD : ED_TONE_WARNING;
        g_string_append(text, outcome);
    }
    if (report->backup_path != NULL)
        g_string_append_printf(text, "\nBackup: %s", report->backup_path);
    if (report->log_path != NULL)
        g_string_append_printf(text, "\nLog: %s", report->log_path);
    g_autofree char *raw = g_string_free(text, false);
    return g_utf8_make_valid(raw, -1);
}
