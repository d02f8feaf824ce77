/* Burning UltraChip's chips: their datasheets' program flow. It is one sequence, for any bytes of the OTP. */
#include "sequences/burn_family.h"
#include "sequences/ultrachip.h"

static void burn_image(ProgProcedure *procedure, const ProgBurnData *data)
{
    const LutOtp *otp = &data->chip->otp;
    ProgStage *stage = prog_procedure_add(procedure, "Burning the OTP");
    prog_plan_power_up(stage->plan);
    uc_plan_program_mode(stage->plan, data->chip);
    prog_plan_write(stage->plan, UC_WRITE_OLD, data->image, otp->size);
    prog_plan_vpp(stage->plan, true);
    prog_plan_delay(stage->plan, PROG_VPP_RISE_MS);
    prog_plan_burn(stage->plan, UC_PROGRAM_OTP, PROG_BURN_WAIT_MS);
    prog_plan_vpp(stage->plan, false);
    prog_plan_delay(stage->plan, PROG_VPP_FALL_MS);
    if (data->after) {
        uint8_t *answer =
            prog_stage_expect(stage, data->after, otp->size, otp->size, "the OTP differs from what was burned");
        stage->otp = otp;
        uc_plan_read_otp(stage->plan, data->chip, answer);
    }

    ProgPlan *leave = prog_procedure_add(procedure, NULL)->plan;
    prog_plan_reset(leave);
    prog_plan_delay(leave, PROG_SETTLE_MS);
    prog_plan_wait(leave, PROG_SHORT_WAIT_MS);
}

const ProgBurnFamily prog_banks = {
    .waveforms = burn_image,
};
