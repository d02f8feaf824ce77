/* The UC8253's commands. */
#pragma once

#include "sequences/family.h"

enum {
    UC_PANEL_SETTING = 0x00,
    UC_POWER_OFF = 0x02,
    UC_POWER_ON = 0x04,
    UC_BOOSTER = 0x06,
    UC_WRITE_OLD = 0x10, /* or black and white; in program mode, the data to burn */
    UC_REFRESH = 0x12,
    UC_WRITE_NEW = 0x13, /* or red */
    UC_DATA_INTERVAL = 0x50,
    UC_RESOLUTION = 0x61,
    UC_READ_REVISION = 0x70,
    UC_READ_STATUS = 0x71,
    UC_READ_CRC = 0x72,
    UC_SENSE_VCOM = 0x80,
    UC_READ_VCOM = 0x81,
    UC_PROGRAM_MODE = 0xA0, /* only a hardware reset leaves it */
    UC_PROGRAM_OTP = 0xA1,
    UC_READ_OTP = 0xA2, /* a dummy byte comes first */
};

extern const ProgFamily prog_uc8253;
