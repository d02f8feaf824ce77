/* Making sure, after a confirmation that may have stayed open for minutes, that the module is the one inspected. */
#include "burn/attempt.h"

#include <string.h>

static bool same_state(const ProgState *a, const ProgState *b)
{
    return memcmp(a->options, b->options, sizeof a->options) == 0 && a->vcom == b->vcom &&
           memcmp(a->version, b->version, sizeof a->version) == 0 &&
           memcmp(a->user_id, b->user_id, sizeof a->user_id) == 0 && (a->crc_is_of_ram || a->crc == b->crc);
}

static bool same_reading(const LutChip *chip, const ProgReading *a, const ProgReading *b)
{
    if (!same_state(&a->state, &b->state) || !a->image != !b->image || !a->bands != !b->bands)
        return false;
    return (!a->image || memcmp(a->image, b->image, chip->otp.size) == 0) &&
           (!a->bands || prog_sweeps_equal(a->bands, b->bands));
}

static bool refuse(const char *sign, GError **error)
{
    return prog_fail(error, PROG_ERROR_REFUSED,
                     "this is not the module that was inspected before the confirmation: %s.", sign);
}

/* Two blank modules differ only in their panels. */
static bool recheck_vcom(ProgAttempt *attempt, GError **error)
{
    uint8_t code = 0;
    if (!prog_sense(attempt->session, attempt->data.waveform, &code, error))
        return false;
    return ABS(code - attempt->data.vcom) <= prog_vcom_tolerance(attempt->chip) ||
           refuse("it senses another VCOM", error);
}

static bool compare_again(ProgAttempt *attempt, GError **error)
{
    ProgIdentity identity;
    if (!prog_identify_thoroughly(attempt->session, &identity, error))
        return false;
    if (identity.verdict != attempt->identity.verdict || !g_str_equal(identity.detail, attempt->identity.detail))
        return refuse(identity.detail, error);
    if (!prog_test_busy(attempt->session, error))
        return false;
    if (!attempt->data.can_read)
        return true;
    g_auto(ProgReading) now = {0};
    if (!prog_reading_take(attempt, &now, true, error))
        return false;
    if (!same_reading(attempt->chip, &attempt->held, &now))
        return refuse("its content differs", error);
    return !attempt->data.sense || recheck_vcom(attempt, error);
}

bool prog_attempt_recheck(ProgAttempt *attempt, GError **error)
{
    g_autoptr(ProgPlan) mark = prog_plan_new();
    prog_plan_comment(mark, "inspected again");
    return compare_again(attempt, error) && prog_session_run(attempt->session, mark, NULL, error);
}
