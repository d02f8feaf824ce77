/* Steps that the Solomon chips' reading and burning sequences share. */
#include "sequences/solomon.h"

enum {
    SENSE_FOR_10_SECONDS = 0x09,
    SENSE_ON_LATER_CHIPS = 0x40,
    CRC_OVER_A_COUNT = 0x10,
};

uint32_t ssd_ram_size(const LutChip *chip)
{
    return (chip->sources + 7) / 8 * chip->gates;
}

void ssd_plan_update(ProgPlan *plan, uint8_t bits)
{
    PROG_PLAN_SEND(plan, SSD_UPDATE_SEQUENCE, bits);
    prog_plan_command(plan, SSD_ACTIVATE);
    prog_plan_wait(plan, PROG_SHORT_WAIT_MS);
}

void ssd_plan_seek(ProgPlan *plan, const LutChip *chip, uint32_t column, uint32_t line)
{
    prog_plan_routine(plan, &(ProgScene){.chip = chip, .column = column, .gate = line}, LUT_ROUTINE_SEEK);
}

void ssd_plan_rewind(ProgPlan *plan, const LutChip *chip)
{
    ssd_plan_seek(plan, chip, 0, 0);
}

void ssd_plan_area(ProgPlan *plan, const LutChip *chip, uint32_t width, uint32_t height)
{
    prog_plan_routine(plan, &(ProgScene){.chip = chip, .width = width, .height = height}, LUT_ROUTINE_WINDOW);
    ssd_plan_rewind(plan, chip);
}

void ssd_plan_window(ProgPlan *plan, const LutChip *chip)
{
    ssd_plan_area(plan, chip, chip->sources, chip->gates);
}

void ssd_plan_ram_option(ProgPlan *plan, const LutChip *chip)
{
    const uint32_t length = MAX(chip->link.ram_option_bytes, 1), count = chip->crc.length;
    const uint8_t data[] = {length > 1 ? CRC_OVER_A_COUNT : 0x00, (uint8_t)count, (uint8_t)(count >> 8)};
    prog_plan_write(plan, SSD_READ_RAM_OPTION, data, length);
}

void ssd_plan_read_ram(ProgPlan *plan, const LutChip *chip, uint8_t *into, size_t length)
{
    const bool has_one_ram = chip->link.reading == LUT_READING_SWEEP;
    if (!has_one_ram)
        ssd_plan_ram_option(plan, chip);
    prog_plan_read_after_dummy(plan, has_one_ram ? SSD_READ_SOLE_RAM : SSD_READ_RAM, into, length);
}

void ssd_plan_sense_setup(ProgPlan *plan, const LutChip *chip, const LutWaveform *waveform)
{
    const ProgScene scene = waveform != NULL ? prog_scene_of_waveform(waveform) : prog_scene_of_chip(chip);
    prog_plan_routine(plan, &scene, LUT_ROUTINE_GATES);
    /* The datasheets ask for a whole LUT, though sensing holds every source at ground. */
    if (waveform == NULL) {
        prog_plan_fill(plan, SSD_WRITE_LUT, 0x00, chip->lut_size);
        return;
    }
    /* With VCOM written first, a measurement that failed would read back as the project's value. */
    for (uint32_t i = 0; i < scene.chip->register_count; i++)
        if (!scene.chip->registers[i].is_table && scene.chip->registers[i].command != SSD_WRITE_VCOM)
            prog_plan_register(plan, waveform, &scene.chip->registers[i]);
    prog_plan_write(plan, SSD_WRITE_LUT, waveform->setting, chip->lut_size);
}

void ssd_plan_sense_vcom(ProgPlan *plan, const LutChip *chip)
{
    ssd_plan_update(plan, SSD_ANALOG_ON);
    if (chip->link.reading != LUT_READING_SWEEP)
        PROG_PLAN_SEND(plan, SSD_SENSE_DURATION,
                       SENSE_FOR_10_SECONDS | (chip->link.reading == LUT_READING_RAM ? SENSE_ON_LATER_CHIPS : 0));
    prog_plan_command(plan, SSD_SENSE_VCOM);
    prog_plan_expect_busy(plan);
    prog_plan_wait(plan, SSD_SENSE_WAIT_MS);
    ssd_plan_update(plan, SSD_ANALOG_OFF);
}
