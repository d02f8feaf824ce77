#include "bus/session.h"

#include "base/text.h"
#include "bus/options.h"

#include <errno.h>

/* Progress is told, and cancellation noticed, only between batches; each batch costs a USB round trip or more. */
enum {
    BATCH_STEPS = 512,
    BATCH_BYTES = 32768
};

static const char VPP_WARNING[] = "VPP may still be on: disconnect it from the module now.";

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
    bool *is_on = step->kind == PROG_STEP_VPP ? &session->vpp_on : &session->vci_on;
    if (finished || step->value)
        *is_on = step->value;
}

static bool run_batch(ProgSession *session, const ProgStep *steps, size_t count, GError **error)
{
    g_autofree ProgStep *batch = g_new(ProgStep, count);
    size_t length = 0, done = 0;
    for (size_t i = 0; i < count; i++)
        if (steps[i].kind != PROG_STEP_COMMENT)
            batch[length++] = steps[i];
    session->batches += length > 0;
    const bool ok = length == 0 || session->bus->run(session->bus, batch, length, &done, error);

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

/* The one place that decides where a plan is cut, and so where the session can act between two steps. */
static uint32_t batch_end(const ProgPlan *plan, uint32_t start)
{
    if (prog_plan_is_burn(plan, start))
        return start + 2;
    size_t bytes = 0;
    for (uint32_t end = start; end < plan->steps->len; end++) {
        const ProgStep *step = &g_array_index(plan->steps, ProgStep, end);
        const bool full = end - start >= BATCH_STEPS || bytes >= BATCH_BYTES;
        if (step->kind == PROG_STEP_COMMAND && (full || prog_plan_is_burn(plan, end)))
            return end;
        bytes += step->length;
    }
    return plan->steps->len;
}

static void report_progress(const ProgSession *session, const char *task, double fraction)
{
    if (session->callbacks.progress != NULL)
        session->callbacks.progress(session->callbacks.user, task, fraction);
}

static bool run_batches(ProgSession *session, const ProgPlan *plan, const char *task, GError **error)
{
    for (uint32_t start = 0, end; start < plan->steps->len; start = end) {
        const ProgStep *first = &g_array_index(plan->steps, ProgStep, start);
        end = batch_end(plan, start);
        if (task != NULL)
            report_progress(session, task, (double)start / plan->steps->len);
        if (prog_session_is_cancelled(session))
            return prog_fail(error, PROG_ERROR_REFUSED, "interrupted.");
        if (prog_plan_is_burn(plan, start)) {
            /* Written ahead, so that a trace that ends here shows that the command may have gone out. */
            write_comment(session, "burning with %02Xh", first->value);
            if (!flush_trace(session, error))
                return false;
            session->burn_sent = true;
        }
        if (!run_batch(session, first, end - start, error) || !flush_trace(session, error))
            return false;
    }
    return true;
}

bool prog_session_run(ProgSession *session, const ProgPlan *plan, const char *task, GError **error)
{
    g_autoptr(GError) failure = NULL;
    const bool ok = run_batches(session, plan, task, &failure);
    if (task != NULL)
        report_progress(session, NULL, 1);
    if (ok)
        return true;

    write_comment(session, "%s", failure->message);
    prog_session_power_off(session);
    session->vpp_warned = session->vpp_on;
    g_set_error(error, session->burn_sent ? PROG_ERROR : failure->domain,
                session->burn_sent ? PROG_ERROR_BURN : failure->code, "%s%s%s", failure->message,
                session->vpp_on ? " " : "", session->vpp_on ? VPP_WARNING : "");
    return false;
}

bool prog_session_power_off(ProgSession *session)
{
    static const ProgStep steps[] = {{.kind = PROG_STEP_VPP}, {.kind = PROG_STEP_VCI}};
    const bool ok = run_batch(session, steps, G_N_ELEMENTS(steps), NULL);
    flush_trace(session, NULL);
    return ok;
}

ProgSession *prog_session_open(LutChip *chip, const ProgSessionConfig *config, GError **error)
{
    g_return_val_if_fail(chip->link.sequences != NULL, NULL);
    g_autoptr(ProgOptions) options = prog_options_parse(config->programmer, error);
    if (options == NULL)
        return NULL;
    ProgBus *bus = prog_options_bridge(options)->open(options, chip, error);
    return bus != NULL ? prog_session_adopt(chip, bus, config, error) : NULL;
}

static bool open_trace(ProgSession *session, const char *path, GError **error)
{
    if (path == NULL)
        return true;
    session->trace_path = g_strdup(path);
    session->trace = strcmp(path, "-") == 0 ? stdout : fopen(path, "we");
    return session->trace != NULL ||
           lut_fail(error, LUT_ERROR_IO, "%s: cannot write the trace: %s", path, g_strerror(errno));
}

ProgSession *prog_session_adopt(LutChip *chip, ProgBus *bus, const ProgSessionConfig *config, GError **error)
{
    g_autoptr(ProgSession) session = g_new0(ProgSession, 1);
    session->chip = lut_chip_ref(chip);
    session->bus = bus;
    session->callbacks = config->callbacks;
    if (!open_trace(session, config->trace, error))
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
    if (session->vpp_on || session->vci_on)
        prog_session_power_off(session);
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
    return session->cancel != NULL && atomic_load(session->cancel);
}

bool prog_session_can_read(const ProgSession *session)
{
    return session->bus->parallel || session->chip->link.reads_over_spi;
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
