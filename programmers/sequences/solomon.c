/* Reading Solomon Systech's chips. */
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
    prog_plan_initialise(plan, chip);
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

static bool read_selection(ProgSession *session, ProgState *state, GError **error)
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
static void plan_load_image(ProgPlan *plan, const LutChip *chip)
{
    prog_plan_command(plan, SSD_LOAD_WS_OTP);
    prog_plan_wait(plan, PROG_SHORT_WAIT_MS);
    ssd_plan_rewind(plan, chip);
}

static void plan_crc(ProgPlan *plan, const LutChip *chip, uint8_t crc[2])
{
    if (chip->link.ram_option_bytes > 1)
        ssd_plan_ram_option(plan, chip);
    prog_plan_command(plan, SSD_COMPUTE_CRC);
    prog_plan_wait(plan, PROG_SHORT_WAIT_MS);
    prog_plan_read(plan, SSD_READ_CRC, crc, 2);
}

static bool read_state(ProgSession *session, ProgState *state, GError **error)
{
    const LutChip *chip = session->chip;
    const uint32_t options_length = chip->otp.modes > 1 ? 10 : 7;
    const bool has_user_id = lut_chip_item(chip, "user_id") != NULL;
    const bool has_crc = chip->crc.on_chip && prog_dump_length(chip) == chip->otp.size;
    uint8_t answer[PROG_MAX_OPTIONS + 1] = {0}, crc[2] = {0}, status = 0;
    g_autoptr(ProgPlan) plan = prog_plan_new();
    prog_plan_comment(plan, "read the options, the user ID and the CRC");
    plan_start(plan, chip);
    prog_plan_read(plan, SSD_READ_OPTIONS, answer, options_length + 1);
    if (has_user_id)
        prog_plan_read(plan, SSD_READ_USER_ID, state->user_id, PROG_MAX_USER_ID);
    if (has_crc) {
        ssd_plan_update(plan, SSD_CLOCK_ON);
        ssd_plan_window(plan, chip);
        plan_load_image(plan, chip);
        plan_crc(plan, chip, crc);
        ssd_plan_update(plan, SSD_CLOCK_OFF);
    }
    prog_plan_read(plan, SSD_READ_STATUS, &status, 1);
    if (!prog_session_run(session, plan, NULL, error))
        return false;
    if (status == FLOATING)
        return prog_fail_silent(session, "the status", status, error);

    take_options(state, answer, options_length);
    state->version_length = lut_chip_item(chip, "version")->length;
    memcpy(state->version, state->options + options_length - state->version_length, state->version_length);
    state->user_id_length = has_user_id ? PROG_MAX_USER_ID : 0;
    if (chip->otp.modes > 1)
        take_display_modes(state, chip);
    state->has_crc = state->crc_is_of_ram = has_crc;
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
    prog_plan_write(plan, SSD_WRITE_RAM, data, ssd_ram_size(chip));
    ssd_plan_rewind(plan, chip);
    plan_crc(plan, chip, answer);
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
    const uint32_t size = prog_dump_length(chip);
    g_autofree uint8_t *pattern = make_ram_pattern(size);
    uint8_t echo[PATTERN_RUN] = {0}, status = 0;
    g_autoptr(ProgPlan) plan = prog_plan_new();
    prog_plan_comment(plan, "read the image");
    plan_start(plan, chip);
    ssd_plan_update(plan, SSD_CLOCK_ON);
    ssd_plan_window(plan, chip);
    prog_plan_write(plan, SSD_WRITE_RAM, pattern, size);
    ssd_plan_rewind(plan, chip);
    ssd_plan_read_ram(plan, chip, echo, sizeof echo);
    ssd_plan_rewind(plan, chip);
    plan_load_image(plan, chip);
    ssd_plan_read_ram(plan, chip, image, size);
    ssd_plan_update(plan, SSD_CLOCK_OFF);
    prog_plan_read(plan, SSD_READ_STATUS, &status, 1);
    if (!prog_session_run(session, plan, "Reading the OTP", error))
        return false;
    if (memcmp(echo, pattern, sizeof echo) != 0)
        return prog_fail_silent(session, "RAM that was just written", echo[0], error);
    if (status == FLOATING)
        return prog_fail_silent(session, "the status", status, error);
    *readable = !pattern_survives(image, pattern, size);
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
    const bool shows_lut_alone = chip->link.reading == LUT_READING_SWEEP;
    const uint8_t bytes[] = {(uint8_t)(bits >> 4), (uint8_t)(bits << 4)};
    prog_plan_fill(plan, SSD_WRITE_LUT, 0x00, chip->lut_size);
    prog_plan_write(plan, SSD_WRITE_TEMPERATURE, bytes, lut_chip_temperature_step(chip) == LUT_DEGREE ? 1 : 2);
    ssd_plan_update(plan, (uint8_t)(SSD_CLOCK_ON | SSD_LOAD_LUT | (mode == 2 ? SSD_MODE_2 : 0) |
                                    (shows_lut_alone ? 0 : SSD_CLOCK_OFF)));
    prog_plan_read(plan, SSD_READ_LUT, lut, shows_lut_alone ? chip->lut_size : chip->setting_size);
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

const ProgFamily prog_solomon_by_sweep = {
    .plan_witness = ssd_plan_witness,
    .measure_lut = ssd_measure_lut,
    .measure_ram = ssd_measure_ram,
    .read_state = read_selection,
    .plan_sweep = plan_sweep,
    .plan_lookup = plan_lookup,
    .plan_lut_echo = plan_lut_echo,
    .sense = sense,
};

const ProgFamily prog_solomon_by_ram = {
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
};
