#include "bus/session.h"

#include "base/text.h"
#include "bus/options.h"

#include <errno.h>

/* A bridge may tell of progress, and notice cancellation, only between batches. Each costs a USB round trip or more. */
enum {
    BATCH_STEPS = 512,
    BATCH_BYTES = 32768
};

/* A step's share of the progress bar, counted in bytes. Most waits end long before their deadline. */
enum {
    STEP_WEIGHT = 4,
    DEADLINE_MS_PER_BYTE = 16
};

/* How long a burn is given before the user is asked for VPP, when BUSY can no longer be seen. No datasheet has a
 * figure. */
enum {
    UNSEEN_BURN_MS = 3000
};

/* A plan on its way through the bridge. */
typedef struct {
    ProgSession *session;
    const char *task;
    double weight, weight_done; /* of the whole plan, and of the batches that have run */
    const ProgStep *batch;
    bool is_burning;
} Run;

static const char VPP_WARNING[] = "VPP may still be on. Disconnect VPP from the module now.";

static void write_trace(ProgSession *session, const ProgStep *step)
{
    if (session->trace == NULL)
        return;
    g_autofree char *line = prog_step_format(step, true);
    fprintf(session->trace, "%s\n", line);
}

G_GNUC_PRINTF(2, 3) static void write_comment(ProgSession *session, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    write_trace(session, &(ProgStep){.kind = PROG_STEP_COMMENT, .data = (uint8_t *)text});
}

static void close_trace(ProgSession *session)
{
    if (session->trace != NULL && session->trace != stdout)
        fclose(session->trace);
    session->trace = NULL;
}

/* A trace that cannot be written stops the work, but never a burn that has begun. */
static bool flush_trace(ProgSession *session, GError **error)
{
    if (session->trace == NULL || (fflush(session->trace) == 0 && !ferror(session->trace)))
        return true;
    g_autofree char *text = g_strdup_printf("%s: cannot write the trace: %s", session->trace_path, g_strerror(errno));
    close_trace(session);
    if (!session->burn_sent && error != NULL)
        return lut_fail(error, LUT_ERROR_IO, "%s", text);
    if (session->callbacks.message != NULL)
        session->callbacks.message(session->callbacks.user, text);
    return true;
}

/* A step that is not known to have finished may have run all the same. */
static void note_supply(ProgSession *session, const ProgStep *step, bool finished)
{
    if (step->kind != PROG_STEP_VPP && step->kind != PROG_STEP_VCI)
        return;
    if (step->kind == PROG_STEP_VPP && session->bus->vpp == PROG_VPP_MANUAL)
        return;
    bool *is_on = step->kind == PROG_STEP_VPP ? &session->vpp_on : &session->vci_on;
    if (finished || step->value)
        *is_on = step->value;
}

static double weigh(const ProgStep *steps, size_t count)
{
    size_t weight = 0;
    for (size_t i = 0; i < count; i++)
        if (steps[i].kind != PROG_STEP_COMMENT)
            weight += STEP_WEIGHT +
                      (steps[i].kind == PROG_STEP_WAIT ? steps[i].value / DEADLINE_MS_PER_BYTE : steps[i].length);
    return (double)weight;
}

static bool shows_progress(const Run *run)
{
    return run->task != NULL && run->session->callbacks.progress != NULL && run->weight > 0;
}

static void report_progress(const Run *run, double weight_in_batch)
{
    const ProgCallbacks *callbacks = &run->session->callbacks;
    if (shows_progress(run))
        callbacks->progress(callbacks->user, run->task, (run->weight_done + weight_in_batch) / run->weight);
}

static bool on_bus_progress(void *user, size_t step, double fraction)
{
    const Run *run = user;
    if (shows_progress(run))
        report_progress(run, weigh(run->batch, step) + CLAMP(fraction, 0, 1) * weigh(&run->batch[step], 1));
    if (run->is_burning || !prog_session_is_cancelled(run->session))
        return true;
    run->session->cut_short = true;
    return false;
}

/* Without `run`, nothing stops the batch and nothing is told of it. */
static bool run_batch(ProgSession *session, const ProgStep *steps, size_t count, Run *run, GError **error)
{
    ProgBus *bus = session->bus;
    g_autofree ProgStep *batch = g_new(ProgStep, count);
    size_t length = 0, done = 0;
    for (size_t i = 0; i < count; i++)
        if (steps[i].kind != PROG_STEP_COMMENT)
            batch[length++] = steps[i];
    if (run != NULL)
        run->batch = batch;
    bus->progress = run != NULL ? on_bus_progress : NULL;
    bus->progress_user = run;
    session->batches += length > 0;
    const bool ok = length == 0 || bus->run(bus, batch, length, &done, error);
    bus->progress = NULL;

    for (size_t i = 0; i < length; i++)
        note_supply(session, &batch[i], i < done);
    for (size_t i = 0, traced = 0; i < count && (ok || traced < done); i++) {
        write_trace(session, &steps[i]);
        traced += steps[i].kind != PROG_STEP_COMMENT;
    }
    if (!ok && done < length) {
        g_autofree char *step = prog_step_format(&batch[done], false);
        write_comment(session, "failed: %.40s", step);
    }
    return ok;
}

char *prog_vpp_describe(const LutChip *chip)
{
    const LutOtp *otp = &chip->otp;
    if (otp->vpp_min >= otp->vpp_max)
        return g_strdup_printf("%s V", lut_number(otp->vpp_min).text);
    if (otp->vpp_warning != NULL)
        return g_strdup_printf("%s to %s V", lut_number(otp->vpp_min).text, lut_number(otp->vpp_max).text);
    return g_strdup_printf("%s V (%s to %s V)", lut_number((otp->vpp_min + otp->vpp_max) / 2).text,
                           lut_number(otp->vpp_min).text, lut_number(otp->vpp_max).text);
}

/* Whatever the question, VPP may be connected until the user has said that it is not. */
static bool ask_user(ProgSession *session, bool connect, const char *text, GError **error)
{
    const ProgCallbacks *callbacks = &session->callbacks;
    session->vpp_on = true;
    if (!session->unattended) {
        write_comment(session, "%s", text);
        flush_trace(session, NULL);
        session->unattended = callbacks->ask_vpp == NULL || !callbacks->ask_vpp(callbacks->user, connect, text);
    }
    if (session->unattended)
        return prog_fail(error, PROG_ERROR_REFUSED, "%s at the question about VPP.",
                         prog_session_is_cancelled(session) ? "interrupted" : "no answer");
    session->vpp_on = connect;
    return true;
}

static bool switch_by_hand(ProgSession *session, bool connect, GError **error)
{
    if (session->bus->vpp != PROG_VPP_MANUAL || session->vpp_on == connect)
        return true;
    if (!connect)
        return ask_user(session, false, "Disconnect VPP from the module now.", error);
    g_autofree char *volts = prog_vpp_describe(session->chip);
    const char *warning = session->chip->otp.vpp_warning;
    g_autofree char *text = g_strdup_printf("Connect VPP now: %s for the %s. %s", volts, session->chip->name,
                                            warning != NULL ? warning : "Another chip's voltage will not do.");
    return ask_user(session, true, text, error);
}

static bool run_aside(ProgSession *session, const ProgPlan *plan, GError **error)
{
    return run_batch(session, (const void *)plan->steps->data, plan->steps->len, NULL, error);
}

/* A question may wait for minutes, with the user's hands on the module. */
static bool switch_and_witness(Run *run, const ProgStep *step, GError **error)
{
    ProgSession *session = run->session;
    const bool asks = session->bus->vpp == PROG_VPP_MANUAL && session->vpp_on != (step->value != 0);
    const ProgWitness *witness = asks && session->vci_on ? session->witness : NULL;
    if ((witness != NULL && !run_aside(session, witness->before, error)) ||
        !switch_by_hand(session, step->value, error) || !run_batch(session, step, 1, run, error))
        return false;
    return witness == NULL || (run_aside(session, witness->after, error) &&
                               (memcmp(witness->first, witness->second, sizeof witness->first) == 0 ||
                                prog_fail(error, PROG_ERROR_REFUSED,
                                          "the module was changed, or lost its power, at the question about VPP.")));
}

/* The one place that decides where a plan is cut, and so where the session can act between two steps. */
static uint32_t batch_end(const ProgSession *session, const ProgPlan *plan, uint32_t start)
{
    if (prog_plan_is_burn(plan, start))
        return start + 2;
    size_t bytes = 0;
    for (uint32_t end = start; end < plan->steps->len; end++) {
        const ProgStep *step = &g_array_index(plan->steps, ProgStep, end);
        const bool full = end - start >= BATCH_STEPS || bytes >= BATCH_BYTES;
        if (step->kind == PROG_STEP_COMMAND && (full || prog_plan_is_burn(plan, end)))
            return end;
        if (step->kind == PROG_STEP_VPP && session->bus->vpp == PROG_VPP_MANUAL)
            return MAX(end, start + 1);
        bytes += step->length;
    }
    return plan->steps->len;
}

/* `steps` are the command and its wait. */
static bool run_burn(Run *run, const ProgStep *steps, GError **error)
{
    ProgSession *session = run->session;
    /* Written ahead, so that a trace that ends here shows that the command may have gone out. */
    write_comment(session, "burning with %02Xh", steps[0].value);
    if (!flush_trace(session, error))
        return false;
    session->burn_sent = true;
    const int64_t deadline = g_get_monotonic_time() + steps[1].value * G_TIME_SPAN_MILLISECOND;
    if (run_batch(session, steps, 2, run, error))
        return true;

    /* A link that only faltered must not take VPP from a chip that is still burning. */
    const int64_t left_ms = (deadline - g_get_monotonic_time()) / G_TIME_SPAN_MILLISECOND;
    const ProgStep rest = {.kind = PROG_STEP_WAIT, .value = (uint32_t)left_ms};
    if (left_ms > 0 && !run_batch(session, &rest, 1, NULL, NULL) && session->bus->vpp == PROG_VPP_MANUAL)
        g_usleep((gulong)MIN(left_ms, UNSEEN_BURN_MS) * G_TIME_SPAN_MILLISECOND);
    return false;
}

static bool run_batches(Run *run, const ProgPlan *plan, GError **error)
{
    ProgSession *session = run->session;
    for (uint32_t start = 0, end; start < plan->steps->len; start = end) {
        const ProgStep *first = &g_array_index(plan->steps, ProgStep, start);
        end = batch_end(session, plan, start);
        report_progress(run, 0);
        if (prog_session_is_cancelled(session))
            return prog_fail(error, PROG_ERROR_REFUSED, "interrupted.");
        run->is_burning = prog_plan_is_burn(plan, start);
        const bool by_hand = first->kind == PROG_STEP_VPP && session->bus->vpp == PROG_VPP_MANUAL;
        const bool ok = by_hand           ? switch_and_witness(run, first, error)
                        : run->is_burning ? run_burn(run, first, error)
                                          : run_batch(session, first, end - start, run, error);
        if (!ok || !flush_trace(session, error))
            return false;
        run->weight_done += weigh(first, end - start);
    }
    return true;
}

/* Takes `failure`. */
static bool give_up(ProgSession *session, GError *failure, GError **error)
{
    write_comment(session, "%s", failure->message);
    prog_session_power_off(session);
    const bool is_ours = failure->domain == PROG_ERROR;
    if (session->burn_sent || session->vpp_on) {
        const ProgError code = session->burn_sent ? PROG_ERROR_BURN
                               : is_ours          ? (ProgError)failure->code
                                                  : PROG_ERROR_LINK;
        prog_error_restate(&failure, code, "%s%s%s", failure->message, session->vpp_on ? "\n" : "",
                           session->vpp_on ? VPP_WARNING : "");
        prog_error_details(failure)->vpp_may_be_on = session->vpp_on;
    }
    session->vpp_warned = session->vpp_on && error != NULL;
    g_propagate_error(error, failure);
    return false;
}

bool prog_session_run(ProgSession *session, const ProgPlan *plan, const char *task, GError **error)
{
    Run run = {.session = session, .task = task, .weight = weigh((const void *)plan->steps->data, plan->steps->len)};
    GError *failure = NULL;
    const bool ok = run_batches(&run, plan, &failure) || give_up(session, failure, error);
    session->failed_runs += !ok;
    if (shows_progress(&run))
        session->callbacks.progress(session->callbacks.user, NULL, 1);
    return ok;
}

bool prog_session_ensure_no_vpp(ProgSession *session, GError **error)
{
    GError *failure = NULL;
    return session->bus->vpp != PROG_VPP_MANUAL ||
           ask_user(session, false, "Disconnect VPP if it is connected: the module is read without it first.",
                    &failure) ||
           give_up(session, failure, error);
}

/* A second try, since one lost transfer is no reason to leave VPP on. */
static bool switch_vpp_off(ProgSession *session)
{
    static const ProgStep off = {.kind = PROG_STEP_VPP};
    const bool is_removed = switch_by_hand(session, false, NULL);
    bool ok = run_batch(session, &off, 1, NULL, NULL);
    if (!ok && session->vpp_on)
        ok = run_batch(session, &off, 1, NULL, NULL);
    return ok && is_removed;
}

/* VPP goes first and has time to fall, and while it may be on, VCI stays. No command is sent, as the chip may be busy.
 */
bool prog_session_power_off(ProgSession *session)
{
    ProgStep steps[3];
    size_t count = 0;
    if (session->vpp_on)
        steps[count++] = (ProgStep){.kind = PROG_STEP_DELAY, .value = PROG_VPP_FALL_MS};
    if (session->cut_short && session->vci_on)
        steps[count++] = (ProgStep){.kind = PROG_STEP_RESET};
    steps[count++] = (ProgStep){.kind = PROG_STEP_VCI};
    session->cut_short = false;
    const bool ok = switch_vpp_off(session) && run_batch(session, steps, count, NULL, NULL);
    flush_trace(session, NULL);
    return ok;
}

void prog_session_rest(ProgSession *session)
{
    if (session->vpp_on || session->vci_on)
        prog_session_power_off(session);
    /* A later operation, perhaps on another module, must not fail with PROG_ERROR_BURN for this one. */
    session->burn_sent = false;
}

ProgSession *prog_session_open(LutChip *chip, const ProgSessionConfig *config, GError **error)
{
    g_return_val_if_fail(chip->link.exists, NULL);
    g_autoptr(ProgOptions) options = prog_options_parse(config->programmer, error);
    if (options == NULL)
        return NULL;
    ProgBus *bus = prog_options_bridge(options)->open(options, chip, error);
    return bus != NULL ? prog_session_adopt(chip, bus, config, error) : NULL;
}

static bool open_trace(ProgSession *session, const char *path, bool continues, GError **error)
{
    if (path == NULL)
        return true;
    session->trace_path = g_strdup(path);
    session->trace = strcmp(path, "-") == 0 ? stdout : fopen(path, continues ? "ae" : "we");
    return session->trace != NULL ||
           lut_fail(error, LUT_ERROR_IO, "%s: cannot write the trace: %s", path, g_strerror(errno));
}

ProgSession *prog_session_adopt(LutChip *chip, ProgBus *bus, const ProgSessionConfig *config, GError **error)
{
    g_autoptr(ProgSession) session = g_new0(ProgSession, 1);
    session->chip = lut_chip_ref(chip);
    session->bus = bus;
    session->callbacks = config->callbacks;
    if (!open_trace(session, config->trace, config->continues_trace, error))
        return NULL;

    g_autoptr(ProgPlan) plan = prog_plan_new();
    prog_plan_comment(plan, "epdlut %s, %s, %s", lut_version(), chip->id, bus->description);
    prog_plan_vpp(plan, false);
    if (!prog_session_run(session, plan, NULL, error))
        return NULL;
    session->cancel = config->cancel;
    return g_steal_pointer(&session);
}

void prog_session_close(ProgSession *session)
{
    if (session == NULL)
        return;
    prog_session_rest(session);
    if (session->vpp_on && !session->vpp_warned)
        prog_session_message(session, "%s", VPP_WARNING);
    session->bus->close(session->bus);
    close_trace(session);
    g_free(session->trace_path);
    lut_chip_unref(session->chip);
    g_free(session);
}

bool prog_session_fail(const ProgSession *session, GError **error, ProgError code, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    return prog_fail(error, session->burn_sent ? PROG_ERROR_BURN : code, "%s", text);
}

bool prog_session_is_cancelled(const ProgSession *session)
{
    return atomic_load(&session->cancelled) || (session->cancel != NULL && atomic_load(session->cancel));
}

bool prog_session_can_read(const ProgSession *session)
{
    const LutLink *link = &session->chip->link;
    return link->routines[LUT_ROUTINE_IDENTIFY].count > 0 && (link->reads_over_spi || session->bus->parallel);
}

void prog_session_note(const ProgSession *session, const char *text)
{
    if (text != NULL && session->callbacks.note != NULL)
        session->callbacks.note(session->callbacks.user, text);
}

void prog_session_message(ProgSession *session, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    write_comment(session, "%s", text);
    flush_trace(session, NULL);
    if (session->callbacks.message != NULL)
        session->callbacks.message(session->callbacks.user, text);
}
