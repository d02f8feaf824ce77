/* Reading and trying the SSD1607, SSD1619A and SSD1680. */
#include "sequences/solomon.h"

#include "base/text.h"

enum {
    FLOATING = 0xFF,
    SELECTION_VERSION_MASK = 0x0F,
    PING_PONG_OPTION = 5,
    PING_PONG_BIT = 0x40,
    PATTERN_RUN = 16, /* bytes of the RAM pattern that no image would hold by chance */
};

static void plan_start(ProgPlan *plan, const LutChip *chip)
{
    prog_plan_power_up(plan);
    ssd_plan_initialise(plan, chip);
}

/* 2Dh gives the first option byte, then VCOM, then the other option bytes. */
static void take_options(ProgState *state, const uint8_t *answer, uint32_t options_length)
{
    state->options_length = options_length;
    state->options[0] = answer[0];
    memcpy(state->options + 1, answer + 2, options_length - 1);
    state->has_vcom = true;
    state->vcom = answer[1];
}

static bool read_ssd1607_state(ProgSession *session, ProgState *state, GError **error)
{
    uint8_t answer[2] = {0};
    g_autoptr(ProgPlan) plan = prog_plan_new();
    prog_plan_comment(plan, "read the selection byte and VCOM");
    plan_start(plan, session->chip);
    prog_plan_read(plan, SSD_READ_OPTIONS, answer, sizeof answer);
    /* FFh FFh is both a used-up module and none at all, and this chip has no status to tell them apart. */
    if (!prog_session_run(session, plan, NULL, error) || !ssd_check_presence(session, error))
        return false;

    take_options(state, answer, 1);
    state->version[0] = answer[0] & SELECTION_VERSION_MASK;
    state->version_length = 1;
    return true;
}

static void take_display_modes(ProgState *state, const LutChip *chip)
{
    for (uint32_t slot = 0; slot < chip->otp.slots; slot++)
        state->mode2_slots |= (uint64_t)lut_bits_get(state->options + 1, slot, 1) << slot;
    state->ping_pong = state->options[PING_PONG_OPTION] & PING_PONG_BIT;
}

/* 31h copies the OTP into RAM from the address counters on. */
static void plan_load_image(ProgPlan *plan)
{
    prog_plan_command(plan, SSD_LOAD_WS_OTP);
    prog_plan_wait(plan, PROG_SHORT_WAIT_MS);
    ssd_plan_rewind(plan);
}

static void plan_crc(ProgPlan *plan, uint8_t crc[2])
{
    prog_plan_command(plan, SSD_COMPUTE_CRC);
    prog_plan_wait(plan, PROG_SHORT_WAIT_MS);
    prog_plan_read(plan, SSD_READ_CRC, crc, 2);
}

static bool read_state(ProgSession *session, ProgState *state, GError **error)
{
    const LutChip *chip = session->chip;
    const uint32_t options_length = ssd_is(chip, &prog_ssd1680) ? 10 : 7;
    uint8_t answer[PROG_MAX_OPTIONS + 1] = {0}, crc[2] = {0}, status = 0;
    g_autoptr(ProgPlan) plan = prog_plan_new();
    prog_plan_comment(plan, "read the options, the user ID and the CRC");
    plan_start(plan, chip);
    prog_plan_read(plan, SSD_READ_OPTIONS, answer, options_length + 1);
    prog_plan_read(plan, SSD_READ_USER_ID, state->user_id, PROG_MAX_USER_ID);
    ssd_plan_update(plan, SSD_CLOCK_ON);
    ssd_plan_window(plan, chip);
    plan_load_image(plan);
    plan_crc(plan, crc);
    ssd_plan_update(plan, SSD_CLOCK_OFF);
    prog_plan_read(plan, SSD_READ_STATUS, &status, 1);
    if (!prog_session_run(session, plan, NULL, error))
        return false;
    if (status == FLOATING)
        return prog_fail_silent(session, "the status", status, error);

    take_options(state, answer, options_length);
    state->version_length = lut_chip_item(chip, "version")->length;
    memcpy(state->version, state->options + options_length - state->version_length, state->version_length);
    state->user_id_length = PROG_MAX_USER_ID;
    if (chip->otp.modes > 1)
        take_display_modes(state, chip);
    state->has_crc = state->crc_is_of_ram = true;
    state->crc = (uint16_t)(crc[0] << 8 | crc[1]);
    return true;
}

static bool crc_of_ram(ProgSession *session, const uint8_t *data, uint16_t *crc, GError **error)
{
    const LutChip *chip = session->chip;
    uint8_t answer[2] = {0}, status = 0;
    g_autoptr(ProgPlan) plan = prog_plan_new();
    prog_plan_comment(plan, "ask for the CRC of known data");
    plan_start(plan, chip);
    ssd_plan_update(plan, SSD_CLOCK_ON);
    ssd_plan_window(plan, chip);
    prog_plan_write(plan, SSD_WRITE_RAM, data, (size_t)chip->sources / 8 * chip->gates);
    ssd_plan_rewind(plan);
    plan_crc(plan, answer);
    ssd_plan_update(plan, SSD_CLOCK_OFF);
    prog_plan_read(plan, SSD_READ_STATUS, &status, 1);
    if (!prog_session_run(session, plan, "Asking for a CRC", error))
        return false;
    *crc = (uint16_t)(answer[0] << 8 | answer[1]);
    return status != FLOATING || prog_fail_silent(session, "the status", status, error);
}

static uint8_t *make_ram_pattern(size_t length)
{
    uint8_t *pattern = g_malloc(length);
    for (size_t i = 0; i < length; i++)
        pattern[i] = (uint8_t)(0xC5 + i * 167 + i / 256);
    return pattern;
}

static bool pattern_survives(const uint8_t *image, const uint8_t *pattern, size_t length)
{
    for (size_t i = 0; i + PATTERN_RUN <= length; i++)
        if (memcmp(image + i, pattern + i, PATTERN_RUN) == 0)
            return true;
    return false;
}

/* The image passes through the RAM in which a burn is staged. Without the pattern, a 31h that does nothing would let a
 * failed burn verify against its own staging. */
static bool read_image(ProgSession *session, uint8_t *image, bool *readable, GError **error)
{
    const LutChip *chip = session->chip;
    g_autofree uint8_t *pattern = make_ram_pattern(chip->otp.size);
    uint8_t echo[PATTERN_RUN] = {0}, status = 0;
    g_autoptr(ProgPlan) plan = prog_plan_new();
    prog_plan_comment(plan, "read the image");
    plan_start(plan, chip);
    ssd_plan_update(plan, SSD_CLOCK_ON);
    ssd_plan_window(plan, chip);
    prog_plan_write(plan, SSD_WRITE_RAM, pattern, chip->otp.size);
    ssd_plan_rewind(plan);
    ssd_plan_read_ram(plan, chip, echo, sizeof echo);
    ssd_plan_rewind(plan);
    plan_load_image(plan);
    ssd_plan_read_ram(plan, chip, image, chip->otp.size);
    ssd_plan_update(plan, SSD_CLOCK_OFF);
    prog_plan_read(plan, SSD_READ_STATUS, &status, 1);
    if (!prog_session_run(session, plan, "Reading the OTP", error))
        return false;
    if (memcmp(echo, pattern, sizeof echo) != 0)
        return prog_fail_silent(session, "RAM that was just written", echo[0], error);
    if (status == FLOATING)
        return prog_fail_silent(session, "the status", status, error);
    *readable = !pattern_survives(image, pattern, chip->otp.size);
    return true;
}

static void plan_sweep(ProgPlan *plan, const LutChip *chip)
{
    plan_start(plan, chip);
    ssd_plan_update(plan, SSD_CLOCK_ON);
}

/* Where no range matches, the LUT register keeps what it had, so it is cleared first. */
static void plan_lookup(ProgPlan *plan, const LutChip *chip, int32_t temperature, uint32_t mode, uint8_t *lut)
{
    const uint32_t bits = (uint32_t)temperature;
    const bool is_ssd1607 = ssd_is(chip, &prog_ssd1607);
    prog_plan_fill(plan, SSD_WRITE_LUT, 0x00, chip->lut_size);
    PROG_PLAN_SEND(plan, SSD_WRITE_TEMPERATURE, (uint8_t)(bits >> 4), (uint8_t)(bits << 4));
    ssd_plan_update(
        plan, (uint8_t)(SSD_CLOCK_ON | SSD_LOAD_LUT | (mode == 2 ? SSD_MODE_2 : 0) | (is_ssd1607 ? 0 : SSD_CLOCK_OFF)));
    prog_plan_read(plan, SSD_READ_LUT, lut, is_ssd1607 ? chip->lut_size : chip->setting_size);
}

static void plan_lut_echo(ProgPlan *plan, const LutChip *chip, const uint8_t *lut, uint8_t *echo)
{
    prog_plan_write(plan, SSD_WRITE_LUT, lut, chip->lut_size);
    prog_plan_read(plan, SSD_READ_LUT, echo, chip->lut_size);
}

static bool sense(ProgSession *session, const LutWaveform *waveform, uint8_t *code, GError **error)
{
    uint8_t answer[2] = {0};
    g_autoptr(ProgPlan) plan = prog_plan_new();
    prog_plan_comment(plan, "sense VCOM");
    plan_start(plan, session->chip);
    ssd_plan_update(plan, SSD_CLOCK_ON);
    ssd_plan_sense_setup(plan, session->chip, waveform);
    ssd_plan_sense_vcom(plan, session->chip);
    prog_plan_read(plan, SSD_READ_OPTIONS, answer, sizeof answer);
    ssd_plan_update(plan, SSD_CLOCK_OFF);
    if (!prog_session_run(session, plan, "Sensing VCOM (10 s)", error))
        return false;
    *code = answer[1];
    return *code != 0 || prog_fail_silent(session, "the sensed VCOM", *code, error);
}

/* Without SSD_LOAD_LUT, so that the LUT in the register is used. */
static void plan_refresh(ProgPlan *plan, const LutWaveform *waveform, bool mode_2)
{
    const uint8_t stages = SSD_CLOCK_ON | SSD_ANALOG_ON | SSD_DISPLAY | SSD_ANALOG_OFF | SSD_CLOCK_OFF;
    PROG_PLAN_SEND(plan, SSD_UPDATE_SEQUENCE, mode_2 ? stages | SSD_MODE_2 : stages);
    prog_plan_command(plan, SSD_ACTIVATE);
    prog_plan_await_refresh(plan, waveform);
}

static void plan_load(ProgPlan *plan, const LutWaveform *waveform)
{
    const LutPanel *panel = &waveform->project->panel;
    plan_start(plan, waveform->chip);
    ssd_plan_gate_lines(plan, panel->height);
    prog_plan_registers(plan, waveform);
    ssd_plan_area(plan, panel->width, panel->height);
}

static void plan_draw(ProgPlan *plan, uint8_t command, const LutWaveform *waveform, uint32_t plane, bool inverted)
{
    ssd_plan_rewind(plan);
    prog_plan_pattern(plan, command, waveform->project, plane, inverted);
}

/* This chip takes the picture before as the old pixels, so every row is reached only by two refreshes. */
static void plan_ssd1607_trial(ProgPlan *plan, const LutWaveform *waveform)
{
    plan_load(plan, waveform);
    plan_draw(plan, SSD_WRITE_RAM, waveform, 1, false);
    plan_refresh(plan, waveform, false);
    plan_draw(plan, SSD_WRITE_RAM, waveform, 0, false);
    plan_refresh(plan, waveform, false);
}

static void plan_trial(ProgPlan *plan, const LutWaveform *waveform)
{
    const bool transitions = waveform->rows == LUT_ROWS_TRANSITIONS;
    const bool mode_2 = waveform->chip->otp.modes > 1 ? waveform->mode == 2 : transitions;
    plan_load(plan, waveform);
    if (transitions) {
        plan_draw(plan, SSD_WRITE_RAM, waveform, 1, false);
        plan_draw(plan, SSD_WRITE_RED_RAM, waveform, 1, true);
        plan_refresh(plan, waveform, mode_2);
    }
    plan_draw(plan, SSD_WRITE_RAM, waveform, 0, false);
    plan_draw(plan, SSD_WRITE_RED_RAM, waveform, 1, false);
    plan_refresh(plan, waveform, mode_2);
}

const ProgFamily prog_ssd1607 = {
    .name = "ssd1607",
    .identify = ssd_identify,
    .plan_busy_test = ssd_plan_busy_test,
    .plan_witness = ssd_plan_witness,
    .measure_lut = ssd_measure_lut,
    .measure_ram = ssd_measure_ram,
    .read_state = read_ssd1607_state,
    .plan_sweep = plan_sweep,
    .plan_lookup = plan_lookup,
    .plan_lut_echo = plan_lut_echo,
    .sense = sense,
    .plan_trial = plan_ssd1607_trial,
};

const ProgFamily prog_ssd1619a = {
    .name = "ssd1619a",
    .identify = ssd_identify,
    .plan_busy_test = ssd_plan_busy_test,
    .plan_witness = ssd_plan_witness,
    .measure_lut = ssd_measure_lut,
    .measure_ram = ssd_measure_ram,
    .read_state = read_state,
    .read_image = read_image,
    .crc_of_ram = crc_of_ram,
    .plan_sweep = plan_sweep,
    .plan_lookup = plan_lookup,
    .plan_lut_echo = plan_lut_echo,
    .sweeps_setting = true,
    .sense = sense,
    .plan_trial = plan_trial,
};

const ProgFamily prog_ssd1680 = {
    .name = "ssd1680",
    .identify = ssd_identify,
    .plan_busy_test = ssd_plan_busy_test,
    .plan_witness = ssd_plan_witness,
    .measure_lut = ssd_measure_lut,
    .measure_ram = ssd_measure_ram,
    .read_state = read_state,
    .read_image = read_image,
    .crc_of_ram = crc_of_ram,
    .plan_sweep = plan_sweep,
    .plan_lookup = plan_lookup,
    .plan_lut_echo = plan_lut_echo,
    .sweeps_setting = true,
    .sense = sense,
    .plan_trial = plan_trial,
};
