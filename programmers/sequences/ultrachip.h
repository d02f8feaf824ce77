/* The commands that UltraChip's chips and their relatives share. */
#pragma once

#include "sequences/family.h"

enum {
    UC_POWER_OFF = 0x02,
    UC_POWER_ON = 0x04,
    UC_WRITE_OLD = 0x10, /* in program mode, the data to burn */
    UC_READ_STATUS = 0x71,
    UC_READ_CRC = 0x72,
    UC_SENSE_VCOM = 0x80,
    UC_READ_VCOM = 0x81,
    UC_PROGRAM_MODE = 0xA0, /* only a hardware reset leaves it */
    UC_PROGRAM_OTP = 0xA1,
    UC_READ_OTP = 0xA2,
};

extern const ProgFamily prog_ultrachip;

void uc_plan_program_mode(ProgPlan *plan, const LutChip *chip);
/* Reads the whole OTP. */
void uc_plan_read_otp(ProgPlan *plan, const LutChip *chip, uint8_t *image);
