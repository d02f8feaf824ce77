/* A burn sequence: plans in a row, cut wherever the host must look at an answer before it goes on. */
#pragma once

#include "bus/session.h"

typedef struct {
    ProgPlan *plan;
    const char *task;
    uint8_t *answer;  /* what the plan reads; NULL if the stage checks nothing */
    GBytes *expected; /* what the answer must hold from `offset` on */
    uint32_t offset;
    const LutOtp *otp;   /* set where the answer is an image, whose vendor's bytes do not count */
    const char *failure; /* what it means if it does not */
    uint8_t slack;       /* by how much a byte may differ */
    ProgPlan *remedy;    /* may be NULL. It runs if the check fails, and reads the answer again, which must be exact */
} ProgStage;

typedef struct {
    GPtrArray *stages;
    const uint8_t *vcom;     /* once the procedure has run: the code that was burned, or NULL if that cannot be read */
    const ProgStage *failed; /* the stage whose check stopped the run, or NULL */
} ProgProcedure;

ProgProcedure *prog_procedure_new(void);
void prog_procedure_free(ProgProcedure *procedure);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ProgProcedure, prog_procedure_free)

/* Adds a stage with an empty plan. The procedure owns it. */
ProgStage *prog_procedure_add(ProgProcedure *procedure, const char *task);
/* Makes a stage check `length` bytes from the start of its answer. Returns `answer_size` bytes to read into. */
uint8_t *prog_stage_expect(ProgStage *stage, const uint8_t *expected, size_t length, size_t answer_size,
                           const char *failure);

/* Every step in trace format, with the checks as comments. */
char *prog_procedure_format(const ProgProcedure *procedure);
/* Fails as prog_session_run() does. A failed check counts as a failure of the device, and switches the power off. */
bool prog_procedure_run(ProgSession *session, ProgProcedure *procedure, GError **error);
