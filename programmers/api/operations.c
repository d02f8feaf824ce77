#include "api/operations.h"

#include <math.h>

/* A session that is powered down, not closed, at the end of its scope. */
typedef ProgSession Operation;
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Operation, prog_session_rest)

static bool refuse_identity(const char *mismatch, ProgRemedy remedy, GError **error)
{
    return prog_fail_with(error, PROG_ERROR_REFUSED, remedy, "%s. Check which chip it has.", mismatch);
}

static bool settle_identity(ProgSession *session, const ProgIdentity *identity, GError **error)
{
    if (identity->verdict != PROG_IDENTITY_MISMATCH || identity->is_unproven)
        return true;
    const ProgCallbacks *callbacks = &session->callbacks;
    g_autofree char *mismatch = prog_describe_mismatch(session->chip, identity);
    if (callbacks->accept_identity == NULL)
        return refuse_identity(mismatch, PROG_REMEDY_NONE, error);
    if (!callbacks->accept_identity(callbacks->user, mismatch))
        return refuse_identity(mismatch, PROG_REMEDY_ACCEPT_IDENTITY, error);
    prog_session_message(session, "Going on, though %s.", mismatch);
    return true;
}

/* `chip` is the one that the caller's project is for. */
static Operation *begin(ProgSession *session, const LutChip *chip, GError **error)
{
    g_autoptr(Operation) operation = session;
    ProgIdentity identity;
    if (!prog_family_check_session(session, chip, error) || !prog_identify(session, &identity, error) ||
        !settle_identity(session, &identity, error) || !prog_test_busy(session, error))
        return NULL;
    return g_steal_pointer(&operation);
}

/* What a probe does once it has identified the chip. */
static bool examine(ProgSession *session, ProgState *state, GError **error)
{
    return prog_test_busy(session, error) &&
           (!prog_require_reads(session, "", NULL) || prog_read_state(session, state, error));
}

bool prog_operation_probe(ProgSession *session, ProgProbe *probe, GError **error)
{
    g_autoptr(Operation) operation = session;
    *probe = (ProgProbe){0};
    return prog_identify_thoroughly(operation, &probe->identity, error) &&
           (probe->identity.verdict == PROG_IDENTITY_MISMATCH || examine(operation, &probe->state, error));
}

bool prog_operation_survey(ProgSession *session, ProgProbe *probe, ProgSurvey *survey, GError **error)
{
    g_autoptr(Operation) operation = session;
    *probe = (ProgProbe){0};
    if (!prog_identify(operation, &probe->identity, error))
        return false;
    const bool is_trusted = settle_identity(operation, &probe->identity, NULL);
    return (!is_trusted || examine(operation, &probe->state, error)) &&
           prog_survey(operation, is_trusted, survey, error);
}

bool prog_operation_sample_crcs(ProgSession *session, ProgCrcSamples *samples, GError **error)
{
    g_autoptr(Operation) operation = begin(session, session->chip, error);
    return operation != NULL && prog_sample_crcs(operation, samples, error);
}

bool prog_probe_check(const ProgSession *session, const ProgProbe *probe, GError **error)
{
    g_autofree char *mismatch = prog_describe_mismatch(session->chip, &probe->identity);
    return probe->identity.verdict != PROG_IDENTITY_MISMATCH || refuse_identity(mismatch, PROG_REMEDY_NONE, error);
}

ProgContents *prog_operation_read(ProgSession *session, const ProgReadRequest *request, GError **error)
{
    g_autoptr(Operation) operation =
        begin(session, request->expected != NULL ? request->expected->chip : session->chip, error);
    return operation != NULL ? prog_contents_read(operation, request, error) : NULL;
}

bool prog_programmer_try(ProgProgrammer *programmer, const LutWaveform *waveform, GError **error)
{
    g_return_val_if_fail(waveform != NULL, false);
    g_autoptr(Operation) operation = begin(programmer, waveform->chip, error);
    if (operation == NULL || !prog_try(operation, waveform, error))
        return false;
    g_autofree char *caveat =
        g_strdup_printf("The %s cannot be read%s, so only the panel can show that it arrived.", waveform->chip->name,
                        waveform->chip->link.reading != LUT_READING_NONE ? " over SPI" : "");
    prog_session_note(operation, prog_session_can_read(operation) ? NULL : caveat);
    return true;
}

bool prog_programmer_sense(ProgProgrammer *programmer, const LutWaveform *waveform, uint8_t *code, double *volts,
                           GError **error)
{
    g_autoptr(Operation) operation = begin(programmer, waveform != NULL ? waveform->chip : programmer->chip, error);
    uint8_t sensed = 0;
    if (operation == NULL || !prog_sense(operation, waveform, &sensed, error))
        return false;
    const LutChoice *choice = lut_scale_find_code(&lut_chip_field(operation->chip, "vcom")->scale, sensed);
    if (code != NULL)
        *code = sensed;
    if (volts != NULL)
        *volts = choice != NULL ? choice->value : (double)NAN;
    return true;
}
