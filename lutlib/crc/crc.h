/* CRC-16 with any parameters. */
#pragma once

#include "base/json.h"

typedef struct {
    uint16_t polynomial, initial, final_xor;
    bool reflect_in, reflect_out;
} LutCrc;

uint16_t lut_crc_compute(const LutCrc *crc, const uint8_t *data, size_t length);

/* Reads a catalogue name ("CRC-16/IBM-3740", "xmodem", any letter case) or parameters in the form that
 * lut_crc_format() gives. Flags, project files and chip descriptions all use this one form. */
bool lut_crc_parse(const char *text, LutCrc *crc, GError **error);
/* The catalogue name if there is one, else "poly=0x1021 init=0xFFFF refin=false refout=false xorout=0x0000". */
char *lut_crc_format(const LutCrc *crc);
