/* Burning the chips that have a spare copy: the SSD1607 by sections 10.2 and 10.3 of its datasheet, the SSD1608 and the
 * IL3895 by 9.2 and 9.3 of theirs. */
#include "sequences/solomon_burn.h"

static const uint8_t pair_shift[] = {[PROG_AREA_WAVEFORMS] = 4, [PROG_AREA_VCOM] = 6};

static ProgCopy get_copy(const uint8_t *options, ProgArea area)
{
    static const ProgCopy copies[] = {PROG_COPY_FRESH, PROG_COPY_DEFAULT, PROG_COPY_UNDEFINED, PROG_COPY_SPARE};
    return copies[options[0] >> pair_shift[area] & 3];
}

static void set_copy(uint8_t *options, ProgArea area, ProgCopy copy)
{
    options[0] |= (uint8_t)((copy == PROG_COPY_SPARE ? 3U : 1U) << pair_shift[area]);
}

/* Both sequences begin by burning the selection byte. Returns the stage to go on in. */
static ProgStage *burn_selection(ProgProcedure *procedure, const ProgBurnData *data)
{
    ProgStage *stage = prog_procedure_add(procedure, NULL);
    ssd_plan_burn_power_up(stage->plan);
    if (data->can_read) {
        uint8_t *answer =
            prog_stage_expect(stage, data->before.options, 1, 2, "the selection byte is not the one read before");
        prog_plan_read(stage->plan, SSD_READ_OPTIONS, answer, 2);
    } else {
        prog_plan_comment(stage->plan, "2Dh cannot be read over SPI; the selection byte is taken to be 0x%02X",
                          data->before.options[0]);
    }

    stage = prog_procedure_add(procedure, "Burning the selection");
    PROG_PLAN_SEND(stage->plan, SSD_WRITE_OPTIONS, data->options[0]);
    ssd_plan_update(stage->plan, SSD_CLOCK_ON);
    prog_plan_burn(stage->plan, SSD_PROGRAM_OPTIONS_OTP, PROG_BURN_WAIT_MS);
    return stage;
}

static void burn_waveforms(ProgProcedure *procedure, const ProgBurnData *data)
{
    ProgStage *stage = burn_selection(procedure, data);
    ssd_plan_window(stage->plan, data->chip);
    ssd_procedure_burn_waveforms(procedure, stage, data);
}

static void burn_vcom(ProgProcedure *procedure, const ProgBurnData *data)
{
    ssd_procedure_burn_vcom(procedure, burn_selection(procedure, data), data);
}

static void burn_options(ProgProcedure *procedure, const ProgBurnData *data)
{
    ssd_plan_burn_power_down(burn_selection(procedure, data)->plan);
}

const ProgBurnFamily prog_spare_copy = {
    .rehearse = ssd_procedure_rehearse,
    .waveforms = burn_waveforms,
    .vcom = burn_vcom,
    .options = burn_options,
    .get_copy = get_copy,
    .set_copy = set_copy,
};

/* The IL3895 cannot tell its selection, and starts its clock before it takes the next. */
static ProgStage *burn_selection_blindly(ProgProcedure *procedure, const ProgBurnData *data, bool opens_ram)
{
    ProgStage *stage = ssd_procedure_begin(procedure, data, "Burning the selection");
    prog_plan_comment(stage->plan, "the selection byte cannot be read, and is taken to be 0x%02X",
                      data->before.options[0]);
    if (opens_ram)
        ssd_plan_window(stage->plan, data->chip);
    PROG_PLAN_SEND(stage->plan, SSD_WRITE_OPTIONS, data->options[0]);
    prog_plan_burn(stage->plan, SSD_PROGRAM_OPTIONS_OTP, PROG_BURN_WAIT_MS);
    return stage;
}

/* Its OTP map has four bytes more than the image, which 30h may burn from RAM too. */
static void burn_waveforms_blindly(ProgProcedure *procedure, const ProgBurnData *data)
{
    ssd_procedure_clear_ram(procedure, data);
    ssd_procedure_burn_waveforms(procedure, burn_selection_blindly(procedure, data, true), data);
}

static void burn_vcom_blindly(ProgProcedure *procedure, const ProgBurnData *data)
{
    ssd_procedure_burn_vcom(procedure, burn_selection_blindly(procedure, data, false), data);
}

static void burn_options_blindly(ProgProcedure *procedure, const ProgBurnData *data)
{
    ssd_plan_burn_power_down(burn_selection_blindly(procedure, data, false)->plan);
}

const ProgBurnFamily prog_blind_spare_copy = {
    .waveforms = burn_waveforms_blindly,
    .vcom = burn_vcom_blindly,
    .options = burn_options_blindly,
    .get_copy = get_copy,
    .set_copy = set_copy,
};
