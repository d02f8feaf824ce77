/* Identifying, reading and trying the UC8253. */
#include "sequences/uc8253.h"

#include "base/text.h"

enum {
    CHIP_REVISION = 0x09,
    REVISION_BYTE = 1, /* of the answer to 70h: a reserved byte, the revision, then the LUT version */
    VERSION_BYTES = 3,
    REVISION_LENGTH = 2 + VERSION_BYTES,
    WHITE_TO_WHITE_LUT = 0x21,
    SENSE_FOR_5_SECONDS = 0x11,
    SENSE_WAIT_MS = 15000,
    VPP_DECAY_MS = 100,
    DEFAULT_DATA_INTERVAL = 0xD7, /* a set bit is white, or red */
};

/* The two bytes of UC_PANEL_SETTING. */
enum {
    PANEL_LUT_FROM_REGISTERS = 0x20,
    PANEL_BLACK_AND_WHITE = 0x10,
    PANEL_RUNNING = 0x0F, /* scan up, shift right, booster on, no reset */
    PANEL_SECOND_BYTE = 0x0D,
};

static bool check_answer(const ProgSession *session, const uint8_t revision[REVISION_LENGTH], GError **error)
{
    if (lut_bytes_all(revision, REVISION_LENGTH, 0xFF) || lut_bytes_all(revision, REVISION_LENGTH, 0x00))
        return prog_fail_silent(session, "the chip revision", revision[REVISION_BYTE], error);
    return true;
}

static bool identify(ProgSession *session, ProgIdentity *identity, GError **error)
{
    uint8_t answer[REVISION_LENGTH] = {0};
    g_autoptr(ProgPlan) plan = prog_plan_new();
    prog_plan_comment(plan, "identify");
    prog_plan_power_up(plan);
    prog_plan_read(plan, UC_READ_REVISION, answer, sizeof answer);
    if (!prog_session_run(session, plan, NULL, error) || !check_answer(session, answer, error))
        return false;

    const bool matches = answer[REVISION_BYTE] == CHIP_REVISION;
    identity->verdict = matches ? PROG_IDENTITY_MATCH : PROG_IDENTITY_MISMATCH;
    g_snprintf(identity->detail, sizeof identity->detail, "chip revision %02Xh%s", answer[REVISION_BYTE],
               matches ? "" : " instead of 09h");
    return true;
}

/* Ends a plan with a reset and the reads of the state, and runs it. The revision comes last, where it shows that the
 * module still answered after everything else. */
static bool run_and_read_state(ProgSession *session, ProgPlan *plan, const char *task, ProgState *state, GError **error)
{
    uint8_t crc[2] = {0}, revision[REVISION_LENGTH] = {0};
    prog_plan_power_up(plan);
    prog_plan_read(plan, UC_READ_CRC, crc, sizeof crc);
    prog_plan_read(plan, UC_READ_REVISION, revision, sizeof revision);
    if (!prog_session_run(session, plan, task, error) || !check_answer(session, revision, error))
        return false;

    memcpy(state->version, revision + REVISION_BYTE + 1, VERSION_BYTES);
    state->version_length = VERSION_BYTES;
    state->has_crc = true;
    state->crc = (uint16_t)(crc[0] << 8 | crc[1]);
    return true;
}

static bool read_state(ProgSession *session, ProgState *state, GError **error)
{
    g_autoptr(ProgPlan) plan = prog_plan_new();
    prog_plan_comment(plan, "read the CRC and the version");
    return run_and_read_state(session, plan, NULL, state, error);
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
    prog_plan_command(plan, UC_PROGRAM_MODE);
    prog_plan_read_after_dummy(plan, UC_READ_OTP, image, chip->otp.size);
    if (!run_and_read_state(session, plan, "Reading the OTP", &state, error))
        return false;

    /* A data line that nothing drives gives one of these, so they count only if the chip's CRC bears them out. */
    const bool uniform = lut_bytes_all(image, chip->otp.size, 0x00) || lut_bytes_all(image, chip->otp.size, 0xFF);
    *readable = !uniform || lut_crc_compute(&chip->crc.algorithm, image, chip->crc.length) == state.crc;
    return true;
}

static bool is_black_and_white(const LutChip *chip)
{
    return lut_chip_register(chip, WHITE_TO_WHITE_LUT) != NULL;
}

/* The data interval is sent because register defaults in OTP may have inverted the meaning of the RAM's bits. */
static void plan_load(ProgPlan *plan, const LutWaveform *waveform)
{
    const LutPanel *panel = &waveform->project->panel;
    const uint8_t mode = is_black_and_white(waveform->chip) ? PANEL_BLACK_AND_WHITE : 0;
    PROG_PLAN_SEND(plan, UC_PANEL_SETTING, PANEL_LUT_FROM_REGISTERS | PANEL_RUNNING | mode, PANEL_SECOND_BYTE);
    PROG_PLAN_SEND(plan, UC_RESOLUTION, (uint8_t)((panel->width + 7) / 8 * 8), (uint8_t)(panel->height >> 8),
                   (uint8_t)panel->height);
    PROG_PLAN_SEND(plan, UC_DATA_INTERVAL, DEFAULT_DATA_INTERVAL);
    prog_plan_registers(plan, waveform);
}

static void plan_action(ProgPlan *plan, uint8_t command)
{
    prog_plan_command(plan, command);
    prog_plan_wait(plan, PROG_SHORT_WAIT_MS);
}

static void plan_refresh(ProgPlan *plan, const LutWaveform *waveform)
{
    prog_plan_command(plan, UC_REFRESH);
    prog_plan_await_refresh(plan, waveform);
}

static void plan_busy_test(ProgPlan *plan, G_GNUC_UNUSED const LutChip *chip)
{
    prog_plan_command(plan, UC_POWER_ON);
    prog_plan_expect_busy(plan);
    prog_plan_wait(plan, PROG_SHORT_WAIT_MS);
    plan_action(plan, UC_POWER_OFF);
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
    if (waveform != NULL)
        plan_load(plan, waveform);
    plan_action(plan, UC_POWER_ON);
    PROG_PLAN_SEND(plan, UC_SENSE_VCOM, SENSE_FOR_5_SECONDS);
    prog_plan_expect_busy(plan);
    prog_plan_wait(plan, SENSE_WAIT_MS);
    prog_plan_read(plan, UC_READ_VCOM, code, 1);
    plan_action(plan, UC_POWER_OFF);
    return prog_session_run(session, plan, "Sensing VCOM (5 s)", error);
}

static void plan_trial(ProgPlan *plan, const LutWaveform *waveform)
{
    const LutProject *project = waveform->project;
    /* The first RAM holds the old pixel in black-and-white mode, but the black-or-white bit with three colours. */
    const uint32_t first_plane = is_black_and_white(waveform->chip) ? 1 : 0;
    prog_plan_power_up(plan);
    plan_load(plan, waveform);
    plan_action(plan, UC_POWER_ON);
    if (waveform->rows == LUT_ROWS_TRANSITIONS) {
        prog_plan_pattern(plan, UC_WRITE_OLD, project, 1, true);
        prog_plan_pattern(plan, UC_WRITE_NEW, project, 1, false);
        plan_refresh(plan, waveform);
    }
    prog_plan_pattern(plan, UC_WRITE_OLD, project, first_plane, false);
    prog_plan_pattern(plan, UC_WRITE_NEW, project, 1 - first_plane, false);
    plan_refresh(plan, waveform);
    plan_action(plan, UC_POWER_OFF);
}

const ProgFamily prog_uc8253 = {
    .name = "uc8253",
    .identify = identify,
    .plan_busy_test = plan_busy_test,
    .plan_witness = plan_witness,
    .read_state = read_state,
    .read_image = read_image,
    .sense = sense,
    .plan_trial = plan_trial,
};
