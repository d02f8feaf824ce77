/* Commands and steps that the SSD1607, SSD1619A and SSD1680 share. */
#pragma once

#include "sequences/family.h"

enum {
    SSD_DRIVER_OUTPUT = 0x01,
    SSD_DEEP_SLEEP = 0x10,
    SSD_DATA_ENTRY_MODE = 0x11,
    SSD_SOFTWARE_RESET = 0x12,
    SSD_WRITE_TEMPERATURE = 0x1A,
    SSD_READ_TEMPERATURE = 0x1B,
    SSD_ACTIVATE = 0x20,
    SSD_UPDATE_OPTIONS = 0x21,
    SSD_UPDATE_SEQUENCE = 0x22,
    SSD_WRITE_RAM = 0x24,
    SSD1607_READ_RAM = 0x25,
    SSD_WRITE_RED_RAM = 0x26,
    SSD_READ_RAM = 0x27,
    SSD_SENSE_VCOM = 0x28,
    SSD_SENSE_DURATION = 0x29,
    SSD_PROGRAM_VCOM_OTP = 0x2A,
    SSD_VCOM_CONTROL = 0x2B,
    SSD_WRITE_VCOM = 0x2C,
    SSD_READ_OPTIONS = 0x2D,
    SSD_READ_USER_ID = 0x2E,
    SSD_READ_STATUS = 0x2F,
    SSD_PROGRAM_WS_OTP = 0x30,
    SSD_LOAD_WS_OTP = 0x31,
    SSD_WRITE_LUT = 0x32,
    SSD_READ_LUT = 0x33,
    SSD_COMPUTE_CRC = 0x34,
    SSD_READ_CRC = 0x35,
    SSD_PROGRAM_OPTIONS_OTP = 0x36,
    SSD_WRITE_OPTIONS = 0x37,
    SSD_WRITE_USER_ID = 0x38,
    SSD_READ_RAM_OPTION = 0x41,
    SSD_RAM_X_WINDOW = 0x44,
    SSD_RAM_Y_WINDOW = 0x45,
    SSD_RAM_X_COUNTER = 0x4E,
    SSD_RAM_Y_COUNTER = 0x4F,
    SSD1619A_ANALOG_CONTROL = 0x74,
    SSD1619A_DIGITAL_CONTROL = 0x7E,
};

/* Bits of SSD_UPDATE_SEQUENCE. */
enum {
    SSD_CLOCK_ON = 0x80,
    SSD_ANALOG_ON = 0x40,
    SSD_LOAD_LUT = 0x10,
    SSD_MODE_2 = 0x08, /* on the SSD1607, the initial display */
    SSD_DISPLAY = 0x04,
    SSD_ANALOG_OFF = 0x02,
    SSD_CLOCK_OFF = 0x01,
};

enum {
    SSD_SENSE_WAIT_MS = 30000 /* sensing takes 10 s */
};

extern const ProgFamily prog_ssd1607, prog_ssd1619a, prog_ssd1680;

bool ssd_is(const LutChip *chip, const ProgFamily *family);

/* 12h and a wait, on the chips whose sequences have it. */
void ssd_plan_software_reset(ProgPlan *plan, const LutChip *chip);
/* What follows a hardware reset: nothing on the SSD1607; else 12h and a wait, then 74h and 7Eh on the SSD1619A. */
void ssd_plan_initialise(ProgPlan *plan, const LutChip *chip);
/* 22h with these bits, 20h and a wait. */
void ssd_plan_update(ProgPlan *plan, uint8_t bits);
/* 01h. */
void ssd_plan_gate_lines(ProgPlan *plan, uint32_t lines);
/* 11h, 44h and 45h for the whole RAM, then ssd_plan_rewind(). */
void ssd_plan_window(ProgPlan *plan, const LutChip *chip);
/* The same for so many pixels from the first corner. */
void ssd_plan_area(ProgPlan *plan, uint32_t width, uint32_t height);
/* 4Eh and 4Fh. A column is 8 pixels. */
void ssd_plan_seek(ProgPlan *plan, uint32_t column, uint32_t line);
/* 4Eh and 4Fh to 0. */
void ssd_plan_rewind(ProgPlan *plan);
/* Reads the black and white RAM from the counters on: 25h, or 41h and 27h, without the dummy byte. */
void ssd_plan_read_ram(ProgPlan *plan, const LutChip *chip, uint8_t *into, size_t length);
/* The registers that sensing needs (01h and the waveform's, which may be NULL). It leaves the clock alone. */
void ssd_plan_sense_setup(ProgPlan *plan, const LutChip *chip, const LutWaveform *waveform);
/* Analog on, 29h where the chip has it, 28h and its wait, analog off. The clock must be on and VPP off. */
void ssd_plan_sense_vcom(ProgPlan *plan, const LutChip *chip);

/* solomon_identify.c. The first three are members of ProgFamily, and the others need a chip that is powered up. */
bool ssd_identify(ProgSession *session, ProgIdentity *identity, GError **error);
void ssd_plan_busy_test(ProgPlan *plan, const LutChip *chip);
void ssd_plan_witness(ProgWitness *witness);
/* Fails unless a RAM cell keeps what is written to it. */
bool ssd_check_presence(ProgSession *session, GError **error);
/* How many bytes of a long LUT the chip gives back. */
bool ssd_measure_lut(ProgSession *session, uint32_t *length, GError **error);
/* In pixels, up to what the address counters can name. */
bool ssd_measure_ram(ProgSession *session, uint32_t *width, uint32_t *height, GError **error);
