/* The order of a burn: check, inspect, decide, rehearse, back up, confirm, log, inspect again, burn, verify, log. */
#include "burn/attempt.h"

#include "base/text.h"
#include "image/image.h"

#include <string.h>

static void attempt_clear(ProgAttempt *attempt)
{
    g_bytes_unref(attempt->image);
    prog_reading_clear(&attempt->held);
    prog_procedure_free(attempt->procedure);
    g_free(attempt->expected);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(ProgAttempt, attempt_clear)

void prog_attempt_describe_image(ProgAttempt *attempt)
{
    const uint32_t count = attempt->request->project->waveforms->len;
    const bool has_banks = attempt->chip->otp.has_marker;
    prog_lines_add_as(attempt->report->summary, PROG_LINE_BURNS, "%u waveform%s into %s%s%s (SHA-256 %.16s)", count,
                      count == 1 ? "" : "s", has_banks ? "" : "the ", attempt->report->copy, has_banks ? "" : " copy",
                      attempt->report->sha256);
}

static void describe_setup(ProgAttempt *attempt, const ProgIdentity *identity)
{
    g_autofree char *volts = prog_vpp_describe(attempt->chip);
    GPtrArray *summary = attempt->report->summary;
    prog_lines_add_as(summary, (ProgLine){.label = "Chip"}, "%s; %s", attempt->chip->label, identity->detail);
    prog_lines_add_as(summary, (ProgLine){.label = "Bridge"}, "%s", attempt->session->bus->description);
    prog_lines_add_as(summary, (ProgLine){.label = "VPP", .is_vital = true}, "%s%s", volts,
                      attempt->session->bus->vpp == PROG_VPP_MANUAL ? ", which you connect when asked, and not before"
                                                                    : "");
    if (attempt->chip->otp.vpp_warning != NULL)
        prog_lines_add_as(summary, (ProgLine){.is_vital = true}, "%s", attempt->chip->otp.vpp_warning);
    if (attempt->request->project->untuned && attempt->report->kind == PROG_BURN_WAVEFORMS)
        prog_lines_add(summary, "The project is marked as not tuned on a panel.");
    if (attempt->left_out != NULL && attempt->report->kind == PROG_BURN_WAVEFORMS)
        prog_lines_add(summary, "%s", attempt->left_out);
}

/* Where the chip cannot be read, the user's word stands in for its selection byte. */
static void settle_selection(ProgAttempt *attempt)
{
    const ProgBurnRequest *request = attempt->request;
    ProgState *state = &attempt->held.state;
    GPtrArray *obstacles = attempt->report->obstacles;
    if (!attempt->data.can_read) {
        prog_lines_add(prog_attempt_need(attempt, "unverified"),
                       "the %s cannot be read%s, so nothing is checked before or after", attempt->chip->name,
                       attempt->chip->link.reading != LUT_READING_NONE ? " over SPI" : "");
        *state = (ProgState){.options = {request->selection}, .options_length = 1, .version_length = 1};
        state->version[0] = request->selection & attempt->chip->otp.items[0].mask;
        if (!request->has_selection)
            prog_lines_add_as(obstacles, PROG_LINE_WITH(PROG_REMEDY_STATE_SELECTION),
                              "The selection byte cannot be read over SPI.");
    } else if (request->has_selection && request->selection != state->options[0]) {
        prog_lines_add_as(obstacles, PROG_LINE_WITH(PROG_REMEDY_MEND_SELECTION),
                          "The selection byte was stated as %02X, and the module's is %02X.", request->selection,
                          state->options[0]);
    }
    if (attempt->sequences->get_copy(state->options, PROG_AREA_WAVEFORMS) == PROG_COPY_UNDEFINED ||
        attempt->sequences->get_copy(state->options, PROG_AREA_VCOM) == PROG_COPY_UNDEFINED)
        prog_lines_add(obstacles,
                       "The selection byte %02X has a pair of bits at 10, which the datasheet leaves undefined.",
                       state->options[0]);
}

static bool decide(ProgAttempt *attempt, GError **error)
{
    attempt->data.before = attempt->held.state;
    memcpy(attempt->data.options, attempt->held.state.options, sizeof attempt->data.options);
    memcpy(attempt->data.user_id, attempt->held.state.user_id, sizeof attempt->data.user_id);
    if (attempt->report->kind == PROG_BURN_VCOM)
        return prog_decide_vcom(attempt, error);
    if (attempt->report->kind == PROG_BURN_IDS) {
        prog_decide_ids(attempt);
        return true;
    }
    attempt->report->sha256 = g_compute_checksum_for_bytes(G_CHECKSUM_SHA256, attempt->image);
    if (attempt->chip->otp.has_marker)
        prog_decide_bank(attempt);
    else
        prog_decide_waveforms(attempt);
    return true;
}

/* A module that holds the content already needs no VPP. */
static bool refuse_if_need_be(ProgAttempt *attempt, GError **error)
{
    g_autofree char *volts = prog_vpp_describe(attempt->chip);
    if (attempt->session->bus->vpp == PROG_VPP_NONE && attempt->report->result != PROG_BURN_UNCHANGED)
        prog_lines_add(attempt->report->obstacles,
                       "The %s burns with %s on VPP. Add vpp=pin to the programmer's options if the bridge switches "
                       "it, or vpp=manual to connect it by hand when asked.",
                       attempt->chip->name, volts);
    return prog_report_refuse(attempt->report, error);
}

static bool inspect(ProgAttempt *attempt, GError **error)
{
    ProgBurnReport *report = attempt->report;
    ProgIdentity *identity = &attempt->identity;
    prog_attempt_need_for_project(attempt);
    if (!prog_identify_thoroughly(attempt->session, identity, error))
        return false;
    describe_setup(attempt, identity);
    if (identity->verdict == PROG_IDENTITY_MISMATCH) {
        prog_lines_add(prog_attempt_need(attempt, "identity"), "the module does not answer as the %s would: %s",
                       attempt->chip->name, identity->detail);
        /* Another chip may take this one's read commands for something else. */
        if (!prog_request_accepts(attempt->request, "identity"))
            return refuse_if_need_be(attempt, error);
    }
    if (!prog_test_busy(attempt->session, error) || !prog_reading_take(attempt, &attempt->held, true, error))
        return false;
    if (attempt->chip->otp.has_spare)
        settle_selection(attempt);
    const bool is_stated = attempt->data.can_read || attempt->request->has_selection;
    if ((report->obstacles->len == 0 || !is_stated) && !decide(attempt, error))
        return false;
    if (report->finishing)
        prog_lines_add(report->summary, "%s",
                       attempt->request->resume
                           ? "This finishes an interrupted burn: bits are added to what the module holds."
                           : "The module holds some of these bits already, and the rest are added to them.");
    if (attempt->procedure->stages->len > 0 && is_stated)
        report->plan = prog_procedure_format(attempt->procedure);
    return refuse_if_need_be(attempt, error);
}

static bool rehearse(ProgAttempt *attempt, GError **error)
{
    if (!attempt->stages_image || !attempt->data.can_read)
        return true;
    g_autoptr(ProgProcedure) rehearsal = prog_procedure_new();
    attempt->sequences->rehearse(rehearsal, &attempt->data);
    return prog_procedure_run(attempt->session, rehearsal, error);
}

static bool confirm(ProgAttempt *attempt, GError **error)
{
    const ProgBurnRequest *request = attempt->request;
    ProgBurnReport *report = attempt->report;
    prog_lines_add_as(report->summary, (ProgLine){.label = "Backup"}, "%s",
                      report->backup_path ? report->backup_path : "none; no waveform can be read");
    prog_session_rest(attempt->session);
    return (request->confirm && request->confirm(request->user, report)) ||
           prog_fail_with(error, PROG_ERROR_REFUSED, PROG_REMEDY_CONFIRM, "not confirmed; the module is untouched.");
}

/* A data line that nothing drives gives one value throughout. Only a module that was blank can really hold that. */
static bool is_no_answer(const ProgAttempt *attempt, const uint8_t *answer, size_t length)
{
    return lut_bytes_all(answer, length, answer[0]) && memcmp(answer, attempt->held.image, length) != 0;
}

static bool run_witnessed(ProgAttempt *attempt, GError **error)
{
    g_autoptr(ProgPlan) before = prog_plan_new(), after = prog_plan_new();
    ProgWitness witness = {.before = before, .after = after};
    if (attempt->data.can_read)
        prog_family_find(attempt->chip, NULL)->plan_witness(&witness);
    attempt->session->witness = attempt->data.can_read ? &witness : NULL;
    const bool ok = prog_procedure_run(attempt->session, attempt->procedure, error);
    attempt->session->witness = NULL;
    return ok;
}

static bool run_procedure(ProgAttempt *attempt, GError **error)
{
    if (run_witnessed(attempt, error))
        return true;
    const ProgStage *stage = attempt->procedure->failed;
    if (stage && attempt->chip->otp.has_marker) {
        /* What that sequence checks is the OTP itself, so the fault can be named. */
        size_t length = 0;
        const uint8_t *expected = g_bytes_get_data(stage->expected, &length);
        g_clear_error(error);
        if (is_no_answer(attempt, stage->answer, length))
            return prog_fail(
                error, PROG_ERROR_BURN,
                "read-back worked before the burn, and now gives only %02Xh. Check the module's connection.",
                stage->answer[0]);
        prog_attempt_compare(attempt, expected, stage->answer, length, NULL, error);
    }
    return false;
}

static void explain_failure(const ProgAttempt *attempt, GError **failure)
{
    prog_error_restate(
        failure, PROG_ERROR_BURN, "the burn failed: %s\n%s%s", (*failure)->message, attempt->risk,
        attempt->beyond_repair ? "\nBurning again cannot mend this copy; it goes to a spare if one is left." : "");
    const ProgRemedy repeat = attempt->data.can_read ? attempt->repeat : PROG_REMEDY_REPEAT_SAME_SELECTION;
    prog_error_details(*failure)->remedy = attempt->beyond_repair ? PROG_REMEDY_NONE : repeat;
}

/* Once the module is dealt with, a log that fails must not hide what became of it. */
static void log_result(ProgAttempt *attempt, const char *message)
{
    g_autoptr(GError) failure = NULL;
    if (!prog_attempt_log(attempt, attempt->report->result, message, &failure))
        prog_session_message(attempt->session, "%s", failure->message);
}

static bool burn_and_verify(ProgAttempt *attempt, GError **error)
{
    g_autoptr(GError) failure = NULL;
    if (prog_attempt_recheck(attempt, &failure) && run_procedure(attempt, &failure) &&
        prog_attempt_verify(attempt, &failure)) {
        log_result(attempt, NULL);
        return true;
    }
    attempt->report->result = attempt->session->burn_sent ? PROG_BURN_FAILED : PROG_BURN_UNTOUCHED;
    if (attempt->session->burn_sent)
        explain_failure(attempt, &failure);
    log_result(attempt, failure->message);
    g_propagate_error(error, g_steal_pointer(&failure));
    return false;
}

static bool run_attempt(ProgAttempt *attempt, GError **error)
{
    if ((!attempt->request->dry_run && !prog_session_ensure_no_vpp(attempt->session, error)) ||
        !inspect(attempt, error))
        return false;
    if (attempt->procedure->stages->len == 0) {
        prog_attempt_report_match(attempt, &attempt->held);
        if (!attempt->request->dry_run)
            log_result(attempt, NULL);
        return true;
    }
    if (!rehearse(attempt, error))
        return false;
    if (attempt->request->dry_run) {
        attempt->report->result = PROG_BURN_PLANNED;
        return true;
    }
    return prog_attempt_save_backup(attempt, error) && confirm(attempt, error) &&
           prog_attempt_log(attempt, PROG_BURN_STARTED, NULL, error) && burn_and_verify(attempt, error);
}

bool prog_burn(ProgSession *session, const ProgBurnRequest *request, ProgBurnReport *report, GError **error)
{
    const LutChip *chip = request->project->chip;
    if (!prog_burn_check(request, report, error) || !prog_family_check_session(session, chip, error) ||
        !prog_burn_family_find(session->chip, error))
        return false;
    g_autoptr(LutProject) project = lut_project_copy_slotted(request->project);
    ProgBurnRequest slotted = *request;
    slotted.project = project;
    g_autofree char *left_out = lut_image_describe_left_out(request->project);
    g_auto(ProgAttempt) attempt = {
        .session = session,
        .request = &slotted,
        .left_out = left_out,
        .report = report,
        .chip = chip,
        .sequences = prog_burn_family_find(chip, NULL),
        .image = lut_image_build(request->project),
        .data = {.chip = chip, .can_read = prog_session_can_read(session)},
        .procedure = prog_procedure_new(),
        .repeat = PROG_REMEDY_REPEAT,
    };
    g_autoptr(GError) failure = NULL;
    const bool ok = run_attempt(&attempt, &failure);
    prog_session_rest(session);
    if (ok)
        return true;
    if (report->result != PROG_BURN_FAILED)
        report->result =
            g_error_matches(failure, PROG_ERROR, PROG_ERROR_REFUSED) ? PROG_BURN_REFUSED : PROG_BURN_UNTOUCHED;
    g_propagate_error(error, g_steal_pointer(&failure));
    return false;
}
