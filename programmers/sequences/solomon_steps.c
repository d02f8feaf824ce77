/* Steps that the Solomon chips' reading and burning sequences share. */
#include "sequences/solomon.h"

enum {
    ENTRY_X_THEN_Y_RISING = 0x03,
    ANALOG_CONTROL_VALUE = 0x54,
    DIGITAL_CONTROL_VALUE = 0x3B,
    SENSE_FOR_10_SECONDS = 0x49,
};

bool ssd_is(const LutChip *chip, const ProgFamily *family)
{
    return strcmp(chip->link.sequences, family->name) == 0;
}

void ssd_plan_software_reset(ProgPlan *plan, const LutChip *chip)
{
    if (ssd_is(chip, &prog_ssd1607))
        return;
    prog_plan_command(plan, SSD_SOFTWARE_RESET);
    prog_plan_wait(plan, PROG_SHORT_WAIT_MS);
}

void ssd_plan_initialise(ProgPlan *plan, const LutChip *chip)
{
    ssd_plan_software_reset(plan, chip);
    if (!ssd_is(chip, &prog_ssd1619a))
        return;
    PROG_PLAN_SEND(plan, SSD1619A_ANALOG_CONTROL, ANALOG_CONTROL_VALUE);
    PROG_PLAN_SEND(plan, SSD1619A_DIGITAL_CONTROL, DIGITAL_CONTROL_VALUE);
}

void ssd_plan_update(ProgPlan *plan, uint8_t bits)
{
    PROG_PLAN_SEND(plan, SSD_UPDATE_SEQUENCE, bits);
    prog_plan_command(plan, SSD_ACTIVATE);
    prog_plan_wait(plan, PROG_SHORT_WAIT_MS);
}

void ssd_plan_seek(ProgPlan *plan, uint32_t column, uint32_t line)
{
    PROG_PLAN_SEND(plan, SSD_RAM_X_COUNTER, (uint8_t)column);
    PROG_PLAN_SEND(plan, SSD_RAM_Y_COUNTER, (uint8_t)line, (uint8_t)(line >> 8));
}

void ssd_plan_rewind(ProgPlan *plan)
{
    ssd_plan_seek(plan, 0, 0);
}

void ssd_plan_area(ProgPlan *plan, uint32_t width, uint32_t height)
{
    PROG_PLAN_SEND(plan, SSD_DATA_ENTRY_MODE, ENTRY_X_THEN_Y_RISING);
    PROG_PLAN_SEND(plan, SSD_RAM_X_WINDOW, 0x00, (uint8_t)((width - 1) / 8));
    PROG_PLAN_SEND(plan, SSD_RAM_Y_WINDOW, 0x00, 0x00, (uint8_t)(height - 1), (uint8_t)((height - 1) >> 8));
    ssd_plan_rewind(plan);
}

void ssd_plan_window(ProgPlan *plan, const LutChip *chip)
{
    ssd_plan_area(plan, chip->sources, chip->gates);
}

void ssd_plan_read_ram(ProgPlan *plan, const LutChip *chip, uint8_t *into, size_t length)
{
    if (ssd_is(chip, &prog_ssd1607)) {
        prog_plan_read_after_dummy(plan, SSD1607_READ_RAM, into, length);
        return;
    }
    PROG_PLAN_SEND(plan, SSD_READ_RAM_OPTION, 0x00);
    prog_plan_read_after_dummy(plan, SSD_READ_RAM, into, length);
}

void ssd_plan_gate_lines(ProgPlan *plan, uint32_t lines)
{
    PROG_PLAN_SEND(plan, SSD_DRIVER_OUTPUT, (uint8_t)(lines - 1), (uint8_t)((lines - 1) >> 8), 0x00);
}

void ssd_plan_sense_setup(ProgPlan *plan, const LutChip *chip, const LutWaveform *waveform)
{
    ssd_plan_gate_lines(plan, waveform != NULL ? waveform->project->panel.height : chip->gates);
    /* The datasheets ask for a whole LUT, though sensing holds every source at ground. */
    if (waveform == NULL) {
        prog_plan_fill(plan, SSD_WRITE_LUT, 0x00, chip->lut_size);
        return;
    }
    /* With VCOM written first, a measurement that failed would read back as the project's value. */
    for (uint32_t i = 0; i < chip->register_count; i++)
        if (!chip->registers[i].is_table && chip->registers[i].command != SSD_WRITE_VCOM)
            prog_plan_register(plan, waveform, &chip->registers[i]);
    prog_plan_write(plan, SSD_WRITE_LUT, waveform->setting, chip->lut_size);
}

void ssd_plan_sense_vcom(ProgPlan *plan, const LutChip *chip)
{
    ssd_plan_update(plan, SSD_ANALOG_ON);
    if (!ssd_is(chip, &prog_ssd1607))
        PROG_PLAN_SEND(plan, SSD_SENSE_DURATION, SENSE_FOR_10_SECONDS);
    prog_plan_command(plan, SSD_SENSE_VCOM);
    prog_plan_expect_busy(plan);
    prog_plan_wait(plan, SSD_SENSE_WAIT_MS);
    ssd_plan_update(plan, SSD_ANALOG_OFF);
}
