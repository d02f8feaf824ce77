/* The order of a burn: check, inspect, decide, rehearse, back up, confirm, log, burn, verify, log. */
#include "burn/job.h"

#include "base/text.h"
#include "image/image.h"

#include <string.h>

static void job_clear(ProgJob *job)
{
    g_bytes_unref(job->image);
    prog_reading_clear(&job->held);
    prog_script_free(job->script);
    g_free(job->expected);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(ProgJob, job_clear)

void prog_job_describe_image(ProgJob *job)
{
    const uint32_t count = job->request->project->waveforms->len;
    const bool has_banks = job->chip->otp.banks > 1;
    prog_lines_add(job->report->summary, "Burns:  %u waveform%s into %s%s%s (SHA-256 %.16s)", count,
                   count == 1 ? "" : "s", has_banks ? "" : "the ", job->report->copy, has_banks ? "" : " copy",
                   job->report->sha256);
}

static void describe_setup(ProgJob *job, const ProgIdentity *identity)
{
    g_autofree char *volts = prog_vpp_describe(job->chip);
    GPtrArray *summary = job->report->summary;
    prog_lines_add(summary, "Chip:   %s; %s", job->chip->label, identity->detail);
    prog_lines_add(summary, "Bridge: %s", job->session->bus->description);
    prog_lines_add(summary, "VPP:    %s%s", volts,
                   job->session->bus->vpp == PROG_VPP_MANUAL ? ", which you connect when asked, and not before" : "");
    if (job->request->project->untuned && job->report->kind == PROG_BURN_WAVEFORMS)
        prog_lines_add(summary, "The project is marked as not tuned on a panel.");
}

/* Where the chip cannot be read, the user's word stands in for its selection byte. */
static void settle_selection(ProgJob *job)
{
    const ProgBurnRequest *request = job->request;
    ProgState *state = &job->held.state;
    GPtrArray *obstacles = job->report->obstacles;
    if (!job->data.can_read) {
        prog_job_need(job, "unverified", "the %s cannot be read over SPI, so nothing is checked before or after",
                      job->chip->name);
        *state = (ProgState){.options = {request->selection}, .options_length = 1, .version_length = 1};
        state->version[0] = request->selection & job->chip->otp.items[0].mask;
        if (!request->has_selection)
            prog_lines_add(obstacles, "The selection byte cannot be read over SPI. State it with --selection HH (00 "
                                      "for a fresh module), or use the 8080 bus.");
    } else if (request->has_selection && request->selection != state->options[0]) {
        prog_lines_add(obstacles, "--selection says %02X, and the module's selection byte is %02X.", request->selection,
                       state->options[0]);
    }
    if (job->sequences->get_copy(state->options, PROG_AREA_WAVEFORMS) == PROG_COPY_UNDEFINED ||
        job->sequences->get_copy(state->options, PROG_AREA_VCOM) == PROG_COPY_UNDEFINED)
        prog_lines_add(obstacles,
                       "The selection byte %02X has a pair of bits at 10, which the datasheet leaves undefined.",
                       state->options[0]);
}

static bool decide(ProgJob *job, GError **error)
{
    job->data.before = job->held.state;
    memcpy(job->data.options, job->held.state.options, sizeof job->data.options);
    memcpy(job->data.user_id, job->held.state.user_id, sizeof job->data.user_id);
    if (job->report->kind == PROG_BURN_VCOM)
        return prog_decide_vcom(job, error);
    if (job->report->kind == PROG_BURN_IDS) {
        prog_decide_ids(job);
        return true;
    }
    job->report->sha256 = g_compute_checksum_for_bytes(G_CHECKSUM_SHA256, job->image);
    if (job->chip->otp.banks > 1)
        prog_decide_bank(job);
    else
        prog_decide_waveforms(job);
    return true;
}

/* A module that holds the content already needs no VPP. */
static bool refuse_if_need_be(ProgJob *job, GError **error)
{
    g_autofree char *volts = prog_vpp_describe(job->chip);
    if (job->session->bus->vpp == PROG_VPP_NONE && job->report->result != PROG_BURN_UNCHANGED)
        prog_lines_add(job->report->obstacles,
                       "The %s burns with %s on VPP. Add vpp=pin to the programmer's options if the bridge switches "
                       "it, or vpp=manual to connect it by hand when asked.",
                       job->chip->name, volts);
    return prog_report_refuse(job->report, error);
}

static bool inspect(ProgJob *job, GError **error)
{
    ProgBurnReport *report = job->report;
    ProgIdentity identity;
    prog_job_need_for_project(job);
    if (!prog_identify(job->session, &identity, error))
        return false;
    describe_setup(job, &identity);
    if (identity.verdict == PROG_IDENTITY_MISMATCH) {
        prog_job_need(job, "identity", "the module does not answer as the %s would: %s", job->chip->name,
                      identity.detail);
        /* Another chip may take this one's read commands for something else. */
        if (!prog_request_accepts(job->request, "identity"))
            return refuse_if_need_be(job, error);
    }
    if (!prog_reading_take(job, &job->held, true, error))
        return false;
    if (job->chip->otp.has_spare)
        settle_selection(job);
    const bool is_stated = job->data.can_read || job->request->has_selection;
    if ((report->obstacles->len == 0 || !is_stated) && !decide(job, error))
        return false;
    if (report->finishing)
        prog_lines_add(report->summary, "This finishes an interrupted burn: bits are added to what the module holds.");
    if (job->script->stages->len > 0 && is_stated)
        report->plan = prog_script_format(job->script);
    return refuse_if_need_be(job, error);
}

static bool rehearse(ProgJob *job, GError **error)
{
    if (!job->stages_image || !job->data.can_read)
        return true;
    g_autoptr(ProgScript) rehearsal = prog_script_new();
    job->sequences->rehearse(rehearsal, &job->data);
    return prog_script_run(job->session, rehearsal, error);
}

static bool confirm(ProgJob *job, GError **error)
{
    const ProgBurnRequest *request = job->request;
    ProgBurnReport *report = job->report;
    prog_lines_add(report->summary, "Backup: %s",
                   report->backup_path ? report->backup_path : "none; no waveform can be read");
    return (request->confirm && request->confirm(request->user, report)) ||
           prog_fail(error, PROG_ERROR_REFUSED, "not confirmed; the module is untouched.");
}

/* A data line that nothing drives gives one value throughout. Only a module that was blank can really hold that. */
static bool is_no_answer(const ProgJob *job, const uint8_t *answer, size_t length)
{
    return lut_bytes_all(answer, length, answer[0]) && memcmp(answer, job->held.image, length) != 0;
}

static bool run_script(ProgJob *job, GError **error)
{
    if (prog_script_run(job->session, job->script, error))
        return true;
    const ProgStage *stage = job->script->failed;
    if (stage && job->chip->otp.banks > 1) {
        /* What that sequence checks is the OTP itself, so the fault can be named. */
        size_t length = 0;
        const uint8_t *expected = g_bytes_get_data(stage->expected, &length);
        g_clear_error(error);
        if (is_no_answer(job, stage->answer, length))
            return prog_fail(
                error, PROG_ERROR_BURN,
                "read-back worked before the burn, and now gives only %02Xh. Check the module's connection.",
                stage->answer[0]);
        prog_job_compare(job, expected, stage->answer, length, NULL, error);
    }
    return false;
}

static void explain_failure(const ProgJob *job, GError **cause)
{
    g_autoptr(GError) failure = g_steal_pointer(cause);
    const char *remedy = "Running the same command again, once the cause is mended, finishes the burn.";
    if (job->beyond_repair)
        remedy = "Running the same command again cannot mend this copy; it goes to a spare if one is left.";
    else if (!job->data.can_read)
        remedy = "Running the same command again, with the same --selection, finishes the burn.";
    prog_fail(cause, PROG_ERROR_BURN, "the burn failed: %s\n%s\n%s", failure->message, job->risk, remedy);
}

/* A refusal says so itself. */
static void explain_stop(GError **failure)
{
    if (strstr((*failure)->message, "the module is untouched") == NULL)
        g_prefix_error(failure, PROG_BURN_STOPPED);
}

/* Once the module is dealt with, a log that fails must not hide what became of it. */
static void log_result(ProgJob *job, const char *message)
{
    g_autoptr(GError) failure = NULL;
    if (!prog_job_log(job, job->report->result, message, &failure))
        prog_session_message(job->session, "%s", failure->message);
}

static bool burn_and_verify(ProgJob *job, GError **error)
{
    g_autoptr(GError) failure = NULL;
    if (run_script(job, &failure) && prog_job_verify(job, &failure)) {
        log_result(job, NULL);
        return true;
    }
    job->report->result = job->session->burn_sent ? PROG_BURN_FAILED : PROG_BURN_UNTOUCHED;
    if (job->session->burn_sent)
        explain_failure(job, &failure);
    else
        explain_stop(&failure);
    log_result(job, failure->message);
    g_propagate_error(error, g_steal_pointer(&failure));
    return false;
}

static bool run_job(ProgJob *job, GError **error)
{
    if ((!job->request->dry_run && !prog_session_ensure_no_vpp(job->session, error)) || !inspect(job, error))
        return false;
    if (job->script->stages->len == 0) {
        prog_job_report_match(job, &job->held);
        if (!job->request->dry_run)
            log_result(job, NULL);
        return true;
    }
    if (!rehearse(job, error))
        return false;
    if (job->request->dry_run) {
        job->report->result = PROG_BURN_PLANNED;
        return true;
    }
    return prog_job_save_backup(job, error) && confirm(job, error) &&
           prog_job_log(job, PROG_BURN_STARTED, NULL, error) && burn_and_verify(job, error);
}

bool prog_burn(ProgSession *session, const ProgBurnRequest *request, ProgBurnReport *report, GError **error)
{
    const LutChip *chip = request->project->chip;
    if (!prog_burn_check(request, report, error))
        return false;
    if (!g_str_equal(session->chip->id, chip->id))
        return prog_fail(error, PROG_ERROR_USAGE, "the project is for the %s, and the session for the %s.", chip->label,
                         session->chip->label);
    g_auto(ProgJob) job = {
        .session = session,
        .request = request,
        .report = report,
        .chip = chip,
        .sequences = prog_burn_family_find(chip, NULL),
        .image = lut_image_build(request->project),
        .data = {.chip = chip, .can_read = prog_session_can_read(session)},
        .script = prog_script_new(),
    };
    session->burn_sent = false;
    g_autoptr(GError) failure = NULL;
    const bool ok = run_job(&job, &failure);
    if (session->vpp_on || session->vci_on)
        prog_session_power_off(session);
    if (ok)
        return true;
    if (!session->burn_sent) {
        report->result =
            g_error_matches(failure, PROG_ERROR, PROG_ERROR_REFUSED) ? PROG_BURN_REFUSED : PROG_BURN_UNTOUCHED;
        explain_stop(&failure);
    }
    g_propagate_error(error, g_steal_pointer(&failure));
    return false;
}
