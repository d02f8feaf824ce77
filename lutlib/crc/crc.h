/* CRC-16 with any parameters. */
#pragma once

#include "base/json.h"

/* The usual model: `polynomial` lacks its x^16 term, and neither it nor `initial` is reflected. */
typedef struct {
    uint16_t polynomial, initial, final_xor;
    bool reflect_in, reflect_out;
} LutCrc;

/* May be called from several threads. The first use of a polynomial builds 8 KiB of tables, which are kept. */
uint16_t lut_crc_compute(const LutCrc *crc, const uint8_t *data, size_t length);
bool lut_crc_equal(const LutCrc *first, const LutCrc *second);
/* The 16 bits in the opposite order. */
uint16_t lut_crc_reflect(uint16_t value);

/* Reads a catalogue name ("CRC-16/IBM-3740", "xmodem", any letter case) or parameters in the form that
 * lut_crc_format() gives, of which only poly and init are required. Flags, project files and chip descriptions all use
 * this one form. */
bool lut_crc_parse(const char *text, LutCrc *crc, GError **error);
/* The catalogue name if there is one, else "poly=0x1021 init=0xFFFF refin=false refout=false xorout=0x0000". */
char *lut_crc_format(const LutCrc *crc);
/* The second form, whether or not there is a name. */
char *lut_crc_format_parameters(const LutCrc *crc);

typedef struct {
    const char *name; /* "CRC-16/XMODEM" */
    LutCrc crc;
    const char *aliases[6]; /* NULL-ended, and without "CRC-16/" */
} LutNamedCrc;

/* The CRC-16s in common use, ended by a NULL name. */
extern const LutNamedCrc lut_crc_catalogue[];
