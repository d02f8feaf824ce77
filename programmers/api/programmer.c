/* The public programmer: a session in which each operation stands alone. */
#include "api/programmer.h"

#include "image/dump.h"
#include "readback/describe.h"

ProgProgrammer *prog_programmer_open(const char *name, LutChip *chip, GError **error)
{
    g_return_val_if_fail(name != NULL && chip != NULL, NULL);
    if (prog_family_find(chip, error) == NULL)
        return NULL;
    g_autoptr(ProgProgrammer) programmer = g_new0(ProgProgrammer, 1);
    const ProgSessionConfig config = {.programmer = name, .cancel = &programmer->cancelled};
    programmer->session = prog_session_open(chip, &config, error);
    return programmer->session != NULL ? g_steal_pointer(&programmer) : NULL;
}

void prog_programmer_close(ProgProgrammer *programmer)
{
    if (programmer == NULL)
        return;
    prog_session_close(programmer->session);
    g_free(programmer);
}

void prog_programmer_set_callbacks(ProgProgrammer *programmer, ProgMessageFunc message, ProgVppFunc ask_vpp, void *user)
{
    programmer->session->callbacks = (ProgCallbacks){.message = message, .ask_vpp = ask_vpp, .user = user};
}

void prog_programmer_cancel(ProgProgrammer *programmer)
{
    atomic_store(&programmer->cancelled, true);
}

/* A session that is powered down, not closed, at the end of its scope. */
typedef ProgSession Operation;

static void end_operation(Operation *session)
{
    if (session->vpp_on || session->vci_on)
        prog_session_power_off(session);
}
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Operation, end_operation)

/* `chip` is the one that the caller's project is for. */
static Operation *begin_operation(ProgProgrammer *programmer, const LutChip *chip, ProgIdentity *identity,
                                  GError **error)
{
    g_autoptr(Operation) session = programmer->session;
    /* An earlier burn, perhaps of another module, must not make this operation's failure a PROG_ERROR_BURN. */
    session->burn_sent = false;
    if (!g_str_equal(session->chip->id, chip->id)) {
        prog_fail(error, PROG_ERROR_USAGE, "the project is for the %s, and the programmer was opened for the %s.",
                  chip->label, session->chip->label);
        return NULL;
    }
    if (prog_family_find(chip, error) == NULL || !prog_identify(session, identity, error))
        return NULL;
    if (identity->verdict != PROG_IDENTITY_MISMATCH)
        return g_steal_pointer(&session);
    g_autofree char *mismatch = prog_describe_mismatch(chip, identity);
    prog_fail(error, PROG_ERROR_REFUSED, "%s. Check which chip it has.", mismatch);
    return NULL;
}

static void note(ProgSession *session, const char *text)
{
    if (text != NULL)
        prog_session_message(session, "%s", text);
}

char *prog_programmer_probe(ProgProgrammer *programmer, GError **error)
{
    ProgIdentity identity;
    ProgState state = {0};
    g_autoptr(Operation) session = begin_operation(programmer, programmer->session->chip, &identity, error);
    if (session == NULL || (identity.verdict == PROG_IDENTITY_MATCH && !prog_read_state(session, &state, error)))
        return NULL;
    g_autoptr(GArray) facts = prog_describe_probe(session, &identity, &state);
    GString *text = g_string_new(NULL);
    for (uint32_t i = 0; i < facts->len; i++) {
        const ProgFact *fact = &g_array_index(facts, ProgFact, i);
        g_string_append_printf(text, "%s%s: %s", i > 0 ? "\n" : "", fact->label, fact->text);
    }
    return g_string_free(text, false);
}

/* Fails with PROG_ERROR_MISMATCH where the chip's own CRC shows that what was read is not what it holds. */
static ProgContents *read_contents(ProgProgrammer *programmer, const LutProject *expected, GError **error)
{
    ProgIdentity identity;
    const LutChip *chip = expected != NULL ? expected->chip : programmer->session->chip;
    g_autoptr(Operation) session = begin_operation(programmer, chip, &identity, error);
    g_autoptr(ProgContents) contents = session != NULL ? prog_contents_read(session, expected, error) : NULL;
    if (contents == NULL)
        return NULL;
    note(session, prog_contents_caveat(contents));
    if (contents->image == NULL)
        return g_steal_pointer(&contents);

    const LutCrc *chosen = expected != NULL && expected->has_crc ? &expected->crc : NULL;
    const uint16_t host = lut_dump_crc(chip, chosen != NULL ? chosen : &chip->crc.algorithm, contents->image);
    const char *remark = NULL;
    if (!prog_judge_crcs(contents, chosen, host, &remark)) {
        prog_fail(error, PROG_ERROR_MISMATCH, "%s", remark);
        return NULL;
    }
    note(session, remark);
    return g_steal_pointer(&contents);
}

LutProject *prog_programmer_read(ProgProgrammer *programmer, GError **error)
{
    g_autoptr(ProgContents) contents = read_contents(programmer, NULL, error);
    return contents != NULL ? prog_contents_to_project(contents, error) : NULL;
}

bool prog_programmer_verify(ProgProgrammer *programmer, const LutProject *project, GError **error)
{
    g_return_val_if_fail(project != NULL, false);
    g_autoptr(ProgContents) contents = read_contents(programmer, project, error);
    if (contents == NULL)
        return false;
    g_auto(GStrv) differences = prog_contents_compare(contents, project);
    g_autofree char *list = g_strjoinv("\n", differences);
    return differences[0] == NULL ||
           prog_fail(error, PROG_ERROR_MISMATCH, "the module differs from the project:\n%s", list);
}

bool prog_programmer_try(ProgProgrammer *programmer, const LutWaveform *waveform, GError **error)
{
    g_return_val_if_fail(waveform != NULL, false);
    ProgIdentity identity;
    g_autoptr(Operation) session = begin_operation(programmer, waveform->chip, &identity, error);
    if (session == NULL || !prog_try(session, waveform, error))
        return false;
    g_autofree char *caveat = prog_trial_caveat(session);
    note(session, caveat);
    return true;
}
