#include "sequences/procedure.h"

#include <stdlib.h>

static void stage_free(void *data)
{
    ProgStage *stage = data;
    prog_plan_free(stage->plan);
    g_clear_pointer(&stage->remedy, prog_plan_free);
    g_bytes_unref(stage->expected);
    g_free(stage->answer);
    g_free(stage);
}

ProgProcedure *prog_procedure_new(void)
{
    ProgProcedure *procedure = g_new0(ProgProcedure, 1);
    procedure->stages = g_ptr_array_new_with_free_func(stage_free);
    return procedure;
}

void prog_procedure_free(ProgProcedure *procedure)
{
    if (!procedure)
        return;
    g_ptr_array_unref(procedure->stages);
    g_free(procedure);
}

ProgStage *prog_procedure_add(ProgProcedure *procedure, const char *task)
{
    ProgStage *stage = g_new0(ProgStage, 1);
    stage->plan = prog_plan_new();
    stage->task = task;
    g_ptr_array_add(procedure->stages, stage);
    return stage;
}

uint8_t *prog_stage_expect(ProgStage *stage, const uint8_t *expected, size_t length, size_t answer_size,
                           const char *failure)
{
    stage->expected = g_bytes_new(expected, length);
    stage->answer = g_malloc0(answer_size);
    stage->failure = failure;
    return stage->answer;
}

char *prog_procedure_format(const ProgProcedure *procedure)
{
    GString *text = g_string_new(NULL);
    for (uint32_t i = 0; i < procedure->stages->len; i++) {
        const ProgStage *stage = procedure->stages->pdata[i];
        g_autofree char *steps = prog_plan_format(stage->plan);
        g_string_append(text, steps);
        if (stage->answer)
            g_string_append_printf(text, "# stop here if %s\n", stage->failure);
    }
    return g_string_free(text, false);
}

/* The place of the first byte that is off by more than `slack`, or -1. */
static int32_t find_difference(const ProgStage *stage, uint8_t slack)
{
    size_t length = 0;
    const uint8_t *expected = g_bytes_get_data(stage->expected, &length);
    for (size_t i = 0; i < length; i++)
        if (abs(stage->answer[stage->offset + i] - expected[i]) > slack &&
            !(stage->otp && lut_otp_belongs_to_vendor(stage->otp, (uint32_t)i)))
            return (int32_t)i;
    return -1;
}

static bool check_stage(ProgSession *session, ProgProcedure *procedure, const ProgStage *stage, GError **error)
{
    if (!stage->answer || find_difference(stage, stage->slack) < 0)
        return true;
    if (stage->remedy && !prog_session_run(session, stage->remedy, NULL, error))
        return false;
    const int32_t place = find_difference(stage, 0);
    if (place < 0)
        return true;

    procedure->failed = stage;
    prog_session_power_off(session);
    const uint8_t *expected = g_bytes_get_data(stage->expected, NULL);
    return prog_session_fail(session, error, PROG_ERROR_LINK, "%s: byte 0x%04X is 0x%02X instead of 0x%02X",
                             stage->failure, (unsigned)place, stage->answer[stage->offset + (uint32_t)place],
                             expected[place]);
}

bool prog_procedure_run(ProgSession *session, ProgProcedure *procedure, GError **error)
{
    for (uint32_t i = 0; i < procedure->stages->len; i++) {
        const ProgStage *stage = procedure->stages->pdata[i];
        if (!prog_session_run(session, stage->plan, stage->task, error) ||
            !check_stage(session, procedure, stage, error))
            return false;
    }
    return true;
}
