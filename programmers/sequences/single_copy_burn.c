/* Burning the SSD1619A and IL3897, by sections 9.2 and 9.3 of their datasheets, and the SSD1680, whose datasheet has
 * the same commands and no sequence. */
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

/* 36h burns both registers, so both are loaded. */
static ProgStage *burn_registers(ProgProcedure *procedure, const ProgBurnData *data)
{
    ProgStage *stage = ssd_procedure_begin(procedure, data, "Burning the options");
    prog_plan_write(stage->plan, SSD_WRITE_OPTIONS, data->options, data->before.options_length);
    if (data->before.user_id_length > 0)
        prog_plan_write(stage->plan, SSD_WRITE_USER_ID, data->user_id, sizeof data->user_id);
    prog_plan_burn(stage->plan, SSD_PROGRAM_OPTIONS_OTP, PROG_BURN_WAIT_MS);
    return stage;
}

static void burn_waveforms(ProgProcedure *procedure, const ProgBurnData *data)
{
    ssd_procedure_clear_ram(procedure, data);
    ProgStage *stage = ssd_procedure_begin(procedure, data, "Staging the image");
    ssd_plan_window(stage->plan, data->chip);
    ssd_procedure_burn_waveforms(procedure, stage, data);
}

static void burn_vcom(ProgProcedure *procedure, const ProgBurnData *data)
{
    ssd_procedure_burn_vcom(procedure, burn_registers(procedure, data), data);
}

static void burn_options(ProgProcedure *procedure, const ProgBurnData *data)
{
    ssd_plan_burn_power_down(burn_registers(procedure, data)->plan);
}

const ProgBurnFamily prog_single_copy = {
    .rehearse = ssd_procedure_rehearse,
    .waveforms = burn_waveforms,
    .vcom = burn_vcom,
    .options = burn_options,
    .get_copy = get_copy,
    .set_copy = set_copy,
    .set_modes = set_modes,
};
