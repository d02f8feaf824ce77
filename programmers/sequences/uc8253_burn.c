/* Burning the UC8253: the datasheet's program flow. It has one sequence, for any bytes of its OTP. */
#include "sequences/burn_family.h"
#include "sequences/uc8253.h"

static void burn_image(ProgProcedure *procedure, const ProgBurnData *data)
{
    const LutOtp *otp = &data->chip->otp;
    ProgStage *stage = prog_procedure_add(procedure, "Burning the OTP");
    prog_plan_power_up(stage->plan);
    prog_plan_command(stage->plan, UC_PROGRAM_MODE);
    prog_plan_write(stage->plan, UC_WRITE_OLD, data->image, otp->size);
    prog_plan_vpp(stage->plan, true);
    prog_plan_delay(stage->plan, PROG_VPP_RISE_MS);
    prog_plan_burn(stage->plan, UC_PROGRAM_OTP, PROG_BURN_WAIT_MS);
    prog_plan_vpp(stage->plan, false);
    prog_plan_delay(stage->plan, PROG_VPP_FALL_MS);
    if (data->after) {
        uint8_t *answer = prog_stage_expect(stage, data->after, otp->vendor_offset, otp->size,
                                            "the OTP differs from what was burned");
        prog_plan_read_after_dummy(stage->plan, UC_READ_OTP, answer, otp->size);
    }

    ProgPlan *leave = prog_procedure_add(procedure, NULL)->plan;
    prog_plan_reset(leave);
    prog_plan_delay(leave, PROG_SETTLE_MS);
    prog_plan_wait(leave, PROG_SHORT_WAIT_MS);
}

const ProgBurnFamily prog_uc8253_burn = {
    .family = &prog_uc8253,
    .documented = true,
    .ranges_documented = true,
    .waveforms = burn_image,
};
