/* A plan: a list of bus steps that can be printed before it runs. */
#pragma once

#include "bus/bus.h"

enum {
    PROG_VPP_FALL_MS = 100 /* from VPP off until it has gone */
};

typedef struct {
    GArray *steps; /* of ProgStep. The plan owns their data, except a read's */
    GArray *burns; /* of uint32_t: the places in `steps` of the burn commands */
} ProgPlan;

ProgPlan *prog_plan_new(void);
void prog_plan_free(ProgPlan *plan);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ProgPlan, prog_plan_free)

void prog_plan_vci(ProgPlan *plan, bool on);
void prog_plan_vpp(ProgPlan *plan, bool on);
void prog_plan_reset(ProgPlan *plan);
void prog_plan_wait(ProgPlan *plan, uint32_t deadline_ms);
/* After a command that keeps the chip busy for tens of milliseconds or more: fails unless BUSY shows it. */
void prog_plan_expect_busy(ProgPlan *plan);
void prog_plan_delay(ProgPlan *plan, uint32_t milliseconds);
void prog_plan_command(ProgPlan *plan, uint8_t command);
/* A command and a copy of its data. */
void prog_plan_write(ProgPlan *plan, uint8_t command, const uint8_t *data, size_t length);
/* The same with the bytes spelt out: PROG_PLAN_SEND(plan, SSD_RAM_X_WINDOW, 0x00, 0x18) */
#define PROG_PLAN_SEND(plan, command, ...)                                                                             \
    prog_plan_write(plan, command, (const uint8_t[]){__VA_ARGS__}, sizeof((const uint8_t[]){__VA_ARGS__}))
/* A command and `length` times the same byte. */
void prog_plan_fill(ProgPlan *plan, uint8_t command, uint8_t value, size_t length);
/* A command and its answer, which lands in `into` when the plan runs: `into` must live until then. */
void prog_plan_read(ProgPlan *plan, uint8_t command, uint8_t *into, size_t length);
/* The same for an answer that begins with a dummy byte, which is dropped. */
void prog_plan_read_after_dummy(ProgPlan *plan, uint8_t command, uint8_t *into, size_t length);
void prog_plan_comment(ProgPlan *plan, const char *format, ...) G_GNUC_PRINTF(2, 3);
/* A command that changes OTP, and the wait for its end. The two run as a batch of their own, which is never cancelled.
 */
void prog_plan_burn(ProgPlan *plan, uint8_t command, uint32_t deadline_ms);

bool prog_plan_is_burn(const ProgPlan *plan, uint32_t index);

/* One line of a trace, without its newline. A read that has not run is a comment, since it has no bytes to show. */
char *prog_step_format(const ProgStep *step, bool has_run);
/* The plan before it runs, a step a line. */
char *prog_plan_format(const ProgPlan *plan);
