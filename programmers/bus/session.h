/* A session: one chip on one open bridge. It runs plans, records them, and leaves VPP off however it ends. */
#pragma once

#include "bus/plan.h"

#include <stdatomic.h>
#include <stdio.h>

/* Each may be NULL. They are called on the thread that runs the plan. */
typedef struct {
    /* `fraction` runs from 0 to 1; a NULL task means that the last one has ended. */
    void (*progress)(void *user, const char *task, double fraction);
    void (*message)(void *user, const char *text);
    void (*note)(void *user, const char *text); /* on what a result leaves in doubt */
    /* Whether to go on with a module that answers as another chip, as `mismatch` says. Never asked for a burn. */
    bool (*accept_identity)(void *user, const char *mismatch);
    /* With vpp=manual: shows `text`, which says to connect or to disconnect VPP, and returns true once the user has
     * done so. False means that no answer will come. The question to disconnect is put to a cancelled session too. */
    bool (*ask_vpp)(void *user, bool connect, const char *text);
    void *user;
} ProgCallbacks;

typedef struct {
    const char *programmer; /* "NAME[:key=value,...]" */
    const char *trace;      /* a file to record the steps in, "-" for standard output, or NULL */
    bool continues_trace;   /* that file keeps what it holds */
    ProgCallbacks callbacks;
    const atomic_bool *cancel; /* may be NULL. Its owner may set it from a signal handler or another thread */
} ProgSessionConfig;

/* Shows whether the module was changed while a question about VPP waited. One plan runs before the question and reads
 * into `first`; the other runs after it, and must read the same into `second`. */
typedef struct {
    ProgPlan *before, *after;
    uint8_t first[2], second[2];
} ProgWitness;

/* The public interface calls a session a programmer. */
typedef ProgProgrammer ProgSession;
struct ProgProgrammer {
    LutChip *chip;
    ProgBus *bus;
    ProgCallbacks callbacks;
    const atomic_bool *cancel;
    atomic_bool cancelled; /* by prog_programmer_cancel() */
    ProgWitness *witness;  /* may be NULL; a burn lends it */
    FILE *trace;
    char *trace_path;
    bool burn_sent;       /* a burn command was attempted: the module may have changed */
    bool vpp_on;          /* VPP was switched on, and is not known to be off again */
    bool vci_on;          /* likewise */
    bool vpp_warned;      /* an error has said that VPP may still be on */
    bool unattended;      /* a question about VPP went unanswered, so no other is put */
    bool cut_short;       /* a batch was cancelled halfway, which may have left the chip's high voltages on */
    uint32_t batches;     /* given to the bridge so far */
    uint32_t failed_runs; /* plans that did not run to their end */
};

/* Opens the bridge and switches VPP off. The chip must be one that prog_family_find() accepts. */
ProgSession *prog_session_open(LutChip *chip, const ProgSessionConfig *config, GError **error);
/* The same on a bus that is already open, which the session takes over even if it fails. */
ProgSession *prog_session_adopt(LutChip *chip, ProgBus *bus, const ProgSessionConfig *config, GError **error);
/* Switches VPP off, then VCI, and frees the session. Says in a message if VPP may still be on. */
void prog_session_close(ProgSession *session);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ProgSession, prog_session_close)

/* Runs a plan in as few batches as it can. `task` names it for progress; NULL reports none.
 *
 * Fails with PROG_ERROR_LINK, with PROG_ERROR_REFUSED if cancelled, and with PROG_ERROR_BURN for any cause once
 * `burn_sent` is set. After a failure VPP and VCI are off, or the error says that VPP may still be on. */
bool prog_session_run(ProgSession *session, const ProgPlan *plan, const char *task, GError **error);
/* Switches VPP off, then VCI, even when cancelled. False if the link is dead, or if VPP may still be connected. */
bool prog_session_power_off(ProgSession *session);
/* Powers off unless that has been done: how every operation ends. */
void prog_session_rest(ProgSession *session);
/* With vpp=manual, has the user confirm that VPP is not connected. Fails as prog_session_run() does. */
bool prog_session_ensure_no_vpp(ProgSession *session, GError **error);
/* Fails with `code`, or with PROG_ERROR_BURN once `burn_sent` is set. Returns false. */
bool prog_session_fail(const ProgSession *session, GError **error, ProgError code, const char *format, ...)
    G_GNUC_PRINTF(4, 5);

/* The voltage that the chip burns with: "7.5 V (7.25 to 7.75 V)". The caller frees it. */
char *prog_vpp_describe(const LutChip *chip);

bool prog_session_is_cancelled(const ProgSession *session);
/* False for a chip that answers nothing, or nothing on this bus. */
bool prog_session_can_read(const ProgSession *session);
/* Passes a caveat on to the user, unless it is NULL. */
void prog_session_note(const ProgSession *session, const char *text);
/* Tells the user, and puts a comment in the trace. */
void prog_session_message(ProgSession *session, const char *format, ...) G_GNUC_PRINTF(2, 3);
