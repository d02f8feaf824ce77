/* Reading UltraChip's chips and their relatives. */
#include "sequences/ultrachip.h"

#include "base/text.h"

enum {
    SENSE_FOR_5_SECONDS = 0x11,
    SENSE_WAIT_MS = 15000,
    VPP_DECAY_MS = 100,
};

void uc_plan_program_mode(ProgPlan *plan, const LutChip *chip)
{
    if (chip->link.program_mode_byte >= 0)
        PROG_PLAN_SEND(plan, UC_PROGRAM_MODE, (uint8_t)chip->link.program_mode_byte);
    else
        prog_plan_command(plan, UC_PROGRAM_MODE);
}

void uc_plan_read_otp(ProgPlan *plan, const LutChip *chip, uint8_t *image)
{
    (chip->link.has_dummy_byte ? prog_plan_read_after_dummy : prog_plan_read)(plan, UC_READ_OTP, image,
                                                                              chip->otp.dump_size);
}

/* Ends a plan with a reset and the reads of the state, and runs it. The identifying questions come last, where they
 * show that the module still answered after everything else. */
static bool run_and_read_state(ProgSession *session, ProgPlan *plan, const char *task, ProgState *state, GError **error)
{
    const LutChip *chip = session->chip;
    uint8_t crc[2] = {0};
    ProgAnswers answers;
    prog_plan_power_up(plan);
    if (chip->crc.on_chip)
        prog_plan_read(plan, UC_READ_CRC, crc, sizeof crc);
    prog_plan_questions(plan, chip, &answers);
    if (!prog_session_run(session, plan, task, error) || !prog_answers_check(session, &answers, error))
        return false;

    state->version_length = prog_answers_take_version(chip, &answers, state->version);
    state->has_crc = chip->crc.on_chip;
    state->crc = (uint16_t)(crc[0] << 8 | crc[1]);
    return true;
}

static bool read_state(ProgSession *session, ProgState *state, GError **error)
{
    g_autoptr(ProgPlan) plan = prog_plan_new();
    prog_plan_comment(plan, "read the %sversion", session->chip->crc.on_chip ? "CRC and the " : "");
    return run_and_read_state(session, plan, NULL, state, error);
}

/* A data line that nothing drives gives one value throughout, so such an image counts only if the chip bears it out:
 * by its CRC where that can be predicted, else by a version that is blank too. */
static bool is_believable(const LutChip *chip, const uint8_t *image, const ProgState *state)
{
    if ((image[0] != 0x00 && image[0] != 0xFF) || !lut_bytes_all(image, chip->otp.dump_size, image[0]))
        return true;
    if (state->has_crc && chip->crc.evidence != LUT_EVIDENCE_UNKNOWN)
        return lut_crc_compute(&chip->crc.algorithm, image, chip->crc.length) == state->crc;
    return image[0] == chip->otp.erased && lut_bytes_all(state->version, state->version_length, chip->otp.erased);
}

static bool read_image(ProgSession *session, uint8_t *image, bool *readable, GError **error)
{
    const LutChip *chip = session->chip;
    ProgState state = {0};
    g_autoptr(ProgPlan) plan = prog_plan_new();
    prog_plan_comment(plan, "read the image");
    /* VPP may have gone off only just now, and must be below 3 V. */
    prog_plan_delay(plan, VPP_DECAY_MS);
    prog_plan_power_up(plan);
    if (chip->link.reads_in_program_mode)
        uc_plan_program_mode(plan, chip);
    uc_plan_read_otp(plan, chip, image);
    if (!run_and_read_state(session, plan, "Reading the OTP", &state, error))
        return false;
    *readable = is_believable(chip, image, &state);
    return true;
}

static void plan_switch(ProgPlan *plan, uint8_t command)
{
    prog_plan_command(plan, command);
    prog_plan_wait(plan, PROG_SHORT_WAIT_MS);
}

/* Nothing is written in program mode. The status has a flag for data that was received, which a module that was just
 * plugged in lacks; that staging sets it is inferred. */
static void plan_witness(ProgWitness *witness)
{
    prog_plan_read(witness->before, UC_READ_STATUS, witness->first, 1);
    prog_plan_read(witness->after, UC_READ_STATUS, witness->second, 1);
}

static bool sense(ProgSession *session, const LutWaveform *waveform, uint8_t *code, GError **error)
{
    g_autoptr(ProgPlan) plan = prog_plan_new();
    prog_plan_comment(plan, "sense VCOM");
    prog_plan_power_up(plan);
    if (waveform != NULL) {
        const ProgScene scene = prog_scene_of_waveform(waveform);
        prog_plan_routine(plan, &scene, LUT_ROUTINE_SETUP);
    } else {
        plan_switch(plan, UC_POWER_ON);
    }
    PROG_PLAN_SEND(plan, UC_SENSE_VCOM, SENSE_FOR_5_SECONDS);
    prog_plan_expect_busy(plan);
    prog_plan_wait(plan, SENSE_WAIT_MS);
    prog_plan_read(plan, UC_READ_VCOM, code, 1);
    plan_switch(plan, UC_POWER_OFF);
    return prog_session_run(session, plan, "Sensing VCOM (5 s)", error);
}

const ProgFamily prog_ultrachip = {
    .plan_witness = plan_witness,
    .read_state = read_state,
    .read_image = read_image,
    .sense = sense,
};
