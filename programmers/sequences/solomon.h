/* Commands and steps that Solomon Systech's chips share. */
#pragma once

#include "sequences/family.h"

enum {
    SSD_WRITE_TEMPERATURE = 0x1A,
    SSD_READ_TEMPERATURE = 0x1B,
    SSD_ACTIVATE = 0x20,
    SSD_UPDATE_SEQUENCE = 0x22,
    SSD_WRITE_RAM = 0x24,
    SSD_READ_SOLE_RAM = 0x25, /* on the chips that have one */
    SSD_READ_RAM = 0x27,
    SSD_SENSE_VCOM = 0x28,
    SSD_SENSE_DURATION = 0x29,
    SSD_PROGRAM_VCOM_OTP = 0x2A,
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
};

/* Bits of SSD_UPDATE_SEQUENCE. */
enum {
    SSD_CLOCK_ON = 0x80,
    SSD_ANALOG_ON = 0x40,
    SSD_LOAD_LUT = 0x10,
    SSD_MODE_2 = 0x08, /* on the SSD1607, the initial display */
    SSD_ANALOG_OFF = 0x02,
    SSD_CLOCK_OFF = 0x01,
};

enum {
    SSD_SENSE_WAIT_MS = 30000 /* sensing takes 10 s */
};

extern const ProgFamily prog_solomon_by_sweep, prog_solomon_by_ram;

/* The bytes of one picture. */
uint32_t ssd_ram_size(const LutChip *chip);

/* 22h with these bits, 20h and a wait. */
void ssd_plan_update(ProgPlan *plan, uint8_t bits);
/* Opens the whole RAM, or so many pixels from its first corner, and rewinds. */
void ssd_plan_window(ProgPlan *plan, const LutChip *chip);
void ssd_plan_area(ProgPlan *plan, const LutChip *chip, uint32_t width, uint32_t height);
/* Sets the address counters. A column is 8 pixels. */
void ssd_plan_seek(ProgPlan *plan, const LutChip *chip, uint32_t column, uint32_t line);
void ssd_plan_rewind(ProgPlan *plan, const LutChip *chip);
/* 41h: the black and white RAM is read, and where it can be told, a CRC covers an image's length. */
void ssd_plan_ram_option(ProgPlan *plan, const LutChip *chip);
/* Reads the black and white RAM from the counters on: 25h, or 41h and 27h, without the dummy byte. */
void ssd_plan_read_ram(ProgPlan *plan, const LutChip *chip, uint8_t *into, size_t length);
/* The registers that sensing needs (01h and the waveform's, which may be NULL). It leaves the clock alone. */
void ssd_plan_sense_setup(ProgPlan *plan, const LutChip *chip, const LutWaveform *waveform);
/* Analog on, 29h where the chip has it, 28h and its wait, analog off. The clock must be on and VPP off. */
void ssd_plan_sense_vcom(ProgPlan *plan, const LutChip *chip);

/* solomon_identify.c: the tests that a description can name, and others. They need a chip that is powered up. */
typedef struct {
    uint8_t found[4];
} SsdRamTest;

void ssd_plan_ram_test(ProgPlan *plan, const LutChip *chip, SsdRamTest *test);
/* Fails unless the test's first cell kept what was written to it. */
bool ssd_check_ram_answer(const ProgSession *session, const SsdRamTest *test, GError **error);
/* Appends what was found to `detail`, and returns whether it is the chip's RAM. */
bool ssd_judge_ram(const LutChip *chip, const SsdRamTest *test, GString *detail);
/* Measures the LUT, and adds that to an identity that matches so far. */
bool ssd_judge_lut(ProgSession *session, ProgIdentity *identity, GError **error);
void ssd_plan_witness(ProgWitness *witness);
/* Fails unless a RAM cell keeps what is written to it. */
bool ssd_check_presence(ProgSession *session, GError **error);
/* How many bytes of a long LUT the chip gives back. */
bool ssd_measure_lut(ProgSession *session, uint32_t *length, GError **error);
/* In pixels, up to what the address counters can name. */
bool ssd_measure_ram(ProgSession *session, uint32_t *width, uint32_t *height, GError **error);
