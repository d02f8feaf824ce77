#include "sequences/solomon_burn.h"

/* 2Dh gives the first option byte, then VCOM. */
enum {
    VCOM_IN_ANSWER = 1,
    ANSWER_LENGTH = 2
};

void ssd_plan_burn_power_up(ProgPlan *plan)
{
    prog_plan_vci(plan, true);
    prog_plan_delay(plan, PROG_SETTLE_MS);
    prog_plan_vpp(plan, true);
    prog_plan_reset(plan);
    prog_plan_delay(plan, PROG_SETTLE_MS);
    prog_plan_wait(plan, PROG_SHORT_WAIT_MS);
}

void ssd_plan_burn_power_down(ProgPlan *plan)
{
    ssd_plan_update(plan, SSD_CLOCK_OFF);
    prog_plan_vpp(plan, false);
    prog_plan_delay(plan, PROG_VPP_FALL_MS);
    prog_plan_vci(plan, false);
}

static void stage_image(ProgStage *stage, const ProgBurnData *data)
{
    const size_t size = data->chip->otp.size;
    prog_plan_write(stage->plan, SSD_WRITE_RAM, data->image, size);
    if (!data->can_read)
        return;
    ssd_plan_rewind(stage->plan, data->chip);
    uint8_t *answer = prog_stage_expect(stage, data->image, size, size, "the RAM does not give back the staged image");
    ssd_plan_read_ram(stage->plan, data->chip, answer, size);
}

void ssd_procedure_rehearse(ProgProcedure *procedure, const ProgBurnData *data)
{
    ProgStage *stage = prog_procedure_add(procedure, "Rehearsing");
    prog_plan_power_up(stage->plan);
    prog_plan_initialise(stage->plan, data->chip);
    ssd_plan_window(stage->plan, data->chip);
    stage_image(stage, data);
}

void ssd_procedure_clear_ram(ProgProcedure *procedure, const ProgBurnData *data)
{
    ProgPlan *plan = prog_procedure_add(procedure, "Clearing the RAM")->plan;
    prog_plan_comment(plan, "clear the RAM, which outlives a reset; VCI stays on from here");
    prog_plan_power_up(plan);
    prog_plan_initialise(plan, data->chip);
    ssd_plan_window(plan, data->chip);
    prog_plan_fill(plan, SSD_WRITE_RAM, 0x00, ssd_ram_size(data->chip));
    prog_plan_comment(plan, "burn the waveforms");
}

ProgStage *ssd_procedure_begin(ProgProcedure *procedure, const ProgBurnData *data, const char *task)
{
    ProgStage *stage = prog_procedure_add(procedure, task);
    ssd_plan_burn_power_up(stage->plan);
    prog_plan_initialise(stage->plan, data->chip);
    ssd_plan_update(stage->plan, SSD_CLOCK_ON);
    return stage;
}

void ssd_procedure_burn_waveforms(ProgProcedure *procedure, ProgStage *stage, const ProgBurnData *data)
{
    stage_image(stage, data);
    ProgPlan *plan = prog_procedure_add(procedure, "Burning the waveforms")->plan;
    ssd_plan_rewind(plan, data->chip);
    prog_plan_burn(plan, SSD_PROGRAM_WS_OTP, PROG_BURN_WAIT_MS);
    ssd_plan_burn_power_down(plan);
}

static void check_vcom(ProgProcedure *procedure, ProgStage *stage, const ProgBurnData *data)
{
    uint8_t *answer =
        prog_stage_expect(stage, &data->vcom, 1, ANSWER_LENGTH, "the VCOM register does not take the confirmed code");
    stage->offset = VCOM_IN_ANSWER;
    stage->slack = data->vcom_slack;
    prog_plan_read(stage->plan, SSD_READ_OPTIONS, answer, ANSWER_LENGTH);
    prog_plan_comment(stage->plan, "if VCOM is more than %u codes from 0x%02X, write that with 2Ch and read again",
                      data->vcom_slack, data->vcom);
    stage->remedy = prog_plan_new();
    PROG_PLAN_SEND(stage->remedy, SSD_WRITE_VCOM, data->vcom);
    prog_plan_read(stage->remedy, SSD_READ_OPTIONS, answer, ANSWER_LENGTH);
    procedure->vcom = answer + VCOM_IN_ANSWER;
}

void ssd_procedure_burn_vcom(ProgProcedure *procedure, ProgStage *stage, const ProgBurnData *data)
{
    prog_plan_vpp(stage->plan, false);
    prog_plan_delay(stage->plan, PROG_VPP_FALL_MS);
    if (data->sense) {
        stage = prog_procedure_add(procedure, "Sensing VCOM");
        ssd_plan_sense_setup(stage->plan, data->chip, data->waveform);
        ssd_plan_sense_vcom(stage->plan, data->chip);
    } else {
        PROG_PLAN_SEND(stage->plan, SSD_WRITE_VCOM, data->vcom);
    }
    if (data->can_read)
        check_vcom(procedure, stage, data);

    ProgPlan *plan = prog_procedure_add(procedure, "Burning VCOM")->plan;
    prog_plan_vpp(plan, true);
    prog_plan_delay(plan, PROG_VPP_RISE_MS);
    prog_plan_burn(plan, SSD_PROGRAM_VCOM_OTP, PROG_BURN_WAIT_MS);
    ssd_plan_burn_power_down(plan);
}
