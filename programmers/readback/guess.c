#include "readback/guess.h"

enum {
    READY_MS = 500 /* far longer than any of the chips is busy after a reset */
};

void prog_guess_clear(ProgGuess *guess)
{
    g_clear_pointer(&guess->chips, g_ptr_array_unref);
    g_clear_pointer(&guess->bridge, g_free);
    g_clear_pointer(&guess->detail, g_free);
}

/* A link that suits every chip with this level of BUSY. It shares the rest with the first of them, and is not freed. */
static void make_stand_in(bool busy_high, LutChip *stand_in)
{
    for (LutChip *const *chip = lut_chip_list_builtin(); *chip != NULL; chip++) {
        const LutLink *link = &(*chip)->link;
        if (link->busy_high != busy_high)
            continue;
        if (stand_in->base == NULL)
            *stand_in = **chip;
        stand_in->link.write_hz = MIN(stand_in->link.write_hz, link->write_hz);
        stand_in->link.read_hz = MIN(stand_in->link.read_hz, link->read_hz);
    }
    stand_in->id = stand_in->link.sequences = PROG_ANY_CHIP;
    stand_in->name = stand_in->label = "module";
    stand_in->link.reads_over_spi = true;
}

static bool await_ready(ProgSession *session, GError **error)
{
    g_autoptr(ProgPlan) plan = prog_plan_new();
    prog_plan_comment(plan, "see whether BUSY rests %s", session->chip->link.busy_high ? "low" : "high");
    prog_plan_vci(plan, true);
    prog_plan_delay(plan, PROG_SETTLE_MS);
    prog_plan_reset(plan);
    prog_plan_delay(plan, PROG_SETTLE_MS);
    prog_plan_wait(plan, READY_MS);
    return prog_session_run(session, plan, NULL, error);
}

/* A chip that names itself rules out those that any answer would fit. */
static void drop_weak(GPtrArray *chips)
{
    bool has_strong = false;
    for (guint i = 0; i < chips->len; i++)
        has_strong |= !prog_identity_is_weak(chips->pdata[i]);
    for (guint i = chips->len; has_strong && i-- > 0;)
        if (prog_identity_is_weak(chips->pdata[i]))
            g_ptr_array_remove_index(chips, i);
}

static bool ask_each(ProgSession *session, ProgGuess *guess, GError **error)
{
    LutChip *stand_in = session->chip;
    g_autoptr(GPtrArray) mute = g_ptr_array_new();
    bool ok = true, has_answered = false;
    for (LutChip *const *chip = lut_chip_list_builtin(); ok && *chip != NULL; chip++) {
        if ((*chip)->link.busy_high != stand_in->link.busy_high)
            continue;
        ProgIdentity identity = {.verdict = PROG_IDENTITY_UNKNOWN, .is_silent = true};
        session->chip = *chip;
        if (prog_session_can_read(session))
            ok = prog_identify_gently(session, &identity, error);
        else
            g_ptr_array_add(mute, *chip);
        has_answered |= !identity.is_silent;
        if (ok && (identity.verdict == PROG_IDENTITY_MATCH || identity.is_unproven))
            g_ptr_array_add(guess->chips, *chip);
    }
    session->chip = stand_in;
    drop_weak(guess->chips);
    if (!has_answered)
        g_ptr_array_extend(guess->chips, mute, NULL, NULL);
    guess->detail = g_strdup_printf("BUSY rests %s, and %s", stand_in->link.busy_high ? "low" : "high",
                                    !has_answered           ? "nothing answers a read"
                                    : guess->chips->len > 0 ? "the module answers as these do"
                                                            : "the module answers as no built-in chip does");
    return ok && (has_answered || mute->len > 0 || prog_fail_silent(session, "every register", 0xFF, error));
}

bool prog_guess_chips(const ProgSessionConfig *config, ProgGuess *guess, GError **error)
{
    ProgSessionConfig own = *config;
    guess->chips = g_ptr_array_new();
    for (bool busy_high = true;; busy_high = false, own.continues_trace = true) {
        g_autofree LutChip *stand_in = g_new0(LutChip, 1);
        make_stand_in(busy_high, stand_in);
        g_autoptr(ProgSession) session = prog_session_open(stand_in, &own, error);
        if (session == NULL)
            return false;
        if (await_ready(session, busy_high ? NULL : error)) {
            guess->bridge = g_strdup(session->bus->description);
            return ask_each(session, guess, error);
        }
        if (!busy_high)
            return false;
    }
}
