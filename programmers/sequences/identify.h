/* Telling whether a module has a given chip, by the steps of its description. */
#pragma once

#include "bus/session.h"
#include "sequences/steps.h"

enum {
    PROG_MAX_VERSION = 4
};

typedef enum {
    PROG_IDENTITY_MATCH,    /* all that can be tested fits the chip */
    PROG_IDENTITY_MISMATCH, /* something answers, but not as this chip would */
    PROG_IDENTITY_UNKNOWN,  /* nothing can be read; only BUSY was tested */
} ProgVerdict;

typedef struct {
    ProgVerdict verdict;
    bool is_unproven; /* a mismatch only in that a test got no answer */
    bool is_silent;   /* nothing drove the data line */
    char detail[200]; /* what was seen: "status ID 01, RAM of 176 x 296" */
} ProgIdentity;

/* Tests the link and identifies the chip as far as it allows; run it before anything else. An absent module and a stuck
 * or inverted BUSY are errors. A mismatch is a result. */
bool prog_identify(ProgSession *session, ProgIdentity *identity, GError **error);
/* The same, and where the chip cannot be read, it also asks what other chips would answer. */
bool prog_identify_thoroughly(ProgSession *session, ProgIdentity *identity, GError **error);
/* For a module that may have any chip: it sends no reset command, which others take for a refresh, and silence is a
 * mismatch. */
bool prog_identify_gently(ProgSession *session, ProgIdentity *identity, GError **error);
/* Whether a floating data line would pass the chip's first question, so that a match says little. */
bool prog_identity_is_weak(const LutChip *chip);
/* Fails unless BUSY goes active when it must. It is for a chip that has been identified, or accepted all the same. */
bool prog_test_busy(ProgSession *session, GError **error);

/* The answers to a routine's questions, by the place of each step. */
typedef struct {
    const LutRoutine *routine;
    uint8_t bytes[LUT_MAX_STEPS][LUT_MAX_ANSWER];
} ProgAnswers;

/* For the families: adds the identifying questions alone. `answers` must live until the plan has run. */
void prog_plan_questions(ProgPlan *plan, const LutChip *chip, ProgAnswers *answers);
/* Fails if all the answers are one value that a floating line would give. */
bool prog_answers_check(const ProgSession *session, const ProgAnswers *answers, GError **error);
/* Copies the version from the answer that holds it, and returns its length; 0 if none does. */
uint32_t prog_answers_take_version(const LutChip *chip, const ProgAnswers *answers, uint8_t *version);
/* The error for a module that gives no answer to `what`. Returns false. */
bool prog_fail_silent(const ProgSession *session, const char *what, uint8_t answer, GError **error);
