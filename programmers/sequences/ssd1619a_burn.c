/* Burning the SSD1619A, by sections 9.2 and 9.3 of its datasheet, and the SSD1680, whose datasheet has the same
 * commands and no sequence. */
#include "sequences/solomon_burn.h"

/* Of the bytes that 37h takes. */
enum {
    SPARE_VCOM = 0x80,
    FIRST_MODE_BYTE = 1,
    MODE_BYTES = 5,
    PING_PONG_BYTE = 5,
    PING_PONG = 0x40,
};

/* Only VCOM has a spare, and no bit says that its default copy is used. */
static ProgCopy get_copy(const uint8_t *options, ProgArea area)
{
    return area == PROG_AREA_VCOM && options[0] & SPARE_VCOM ? PROG_COPY_SPARE : PROG_COPY_DEFAULT;
}

static void set_copy(uint8_t *options, ProgArea area, ProgCopy copy)
{
    if (area == PROG_AREA_VCOM && copy == PROG_COPY_SPARE)
        options[0] |= SPARE_VCOM;
}

static void set_modes(uint8_t *options, uint64_t mode2_slots, bool ping_pong)
{
    for (uint32_t i = 0; i < MODE_BYTES; i++)
        options[FIRST_MODE_BYTE + i] |= (uint8_t)(mode2_slots >> 8 * i);
    if (ping_pong)
        options[PING_PONG_BYTE] |= PING_PONG;
}

static ProgStage *begin(ProgProcedure *procedure, const ProgBurnData *data, const char *task)
{
    ProgStage *stage = prog_procedure_add(procedure, task);
    ssd_plan_burn_power_up(stage->plan);
    ssd_plan_initialise(stage->plan, data->chip);
    ssd_plan_update(stage->plan, SSD_CLOCK_ON);
    return stage;
}

/* 36h burns both registers, so both are loaded. */
static ProgStage *burn_registers(ProgProcedure *procedure, const ProgBurnData *data)
{
    ProgStage *stage = begin(procedure, data, "Burning the options");
    prog_plan_write(stage->plan, SSD_WRITE_OPTIONS, data->options, data->before.options_length);
    prog_plan_write(stage->plan, SSD_WRITE_USER_ID, data->user_id, sizeof data->user_id);
    prog_plan_burn(stage->plan, SSD_PROGRAM_OPTIONS_OTP, PROG_BURN_WAIT_MS);
    return stage;
}

static void burn_waveforms(ProgProcedure *procedure, const ProgBurnData *data)
{
    ProgPlan *plan = prog_procedure_add(procedure, "Clearing the RAM")->plan;
    prog_plan_comment(plan, "clear the RAM, which outlives a reset; VCI stays on from here");
    prog_plan_power_up(plan);
    ssd_plan_initialise(plan, data->chip);
    ssd_plan_window(plan, data->chip);
    prog_plan_fill(plan, SSD_WRITE_RAM, 0x00, data->chip->sources / 8 * data->chip->gates);
    prog_plan_comment(plan, "burn the waveforms");
    ssd_procedure_burn_waveforms(procedure, begin(procedure, data, "Staging the image"), data);
}

static void burn_vcom(ProgProcedure *procedure, const ProgBurnData *data)
{
    ssd_procedure_burn_vcom(procedure, burn_registers(procedure, data), data);
}

static void burn_options(ProgProcedure *procedure, const ProgBurnData *data)
{
    ssd_plan_burn_power_down(burn_registers(procedure, data)->plan);
}

const ProgBurnFamily prog_ssd1619a_burn = {
    .family = &prog_ssd1619a,
    .documented = true,
    .ranges_documented = true,
    .rehearse = ssd_procedure_rehearse,
    .waveforms = burn_waveforms,
    .vcom = burn_vcom,
    .options = burn_options,
    .get_copy = get_copy,
    .set_copy = set_copy,
};

const ProgBurnFamily prog_ssd1680_burn = {
    .family = &prog_ssd1680,
    .ranges_documented = true,
    .rehearse = ssd_procedure_rehearse,
    .waveforms = burn_waveforms,
    .vcom = burn_vcom,
    .options = burn_options,
    .get_copy = get_copy,
    .set_copy = set_copy,
    .set_modes = set_modes,
};
