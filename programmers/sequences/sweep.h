/* Reading waveforms where there is no bulk read-back: tell the chip a temperature, and read the LUT that it loads.
 * This shows LUTs and their ranges, but no slot numbers, no slot that is never picked, and on the SSD1607 no rails. */
#pragma once

#include "sequences/family.h"

typedef struct {
    LutRange range;
    uint32_t mode;
    uint32_t length;              /* lut_size, or setting_size where the chip shows the whole setting */
    uint8_t lut[LUT_MAX_SETTING]; /* zeros where the chip picks nothing, or an erased slot */
} ProgBand;

/* False where the chip or the bus allows no sweep. */
bool prog_can_sweep(const ProgSession *session);
/* An array of ProgBand that covers every temperature in each display mode, coldest first. Every whole degree is tried
 * and each change is traced to 1/16 °C. The edges of the ranges of `expected`, which may be NULL, are tried too. */
GArray *prog_sweep(ProgSession *session, const LutProject *expected, GError **error);
/* Whether the chip loaded nothing at any temperature. */
bool prog_sweep_is_blank(const LutChip *chip, const GArray *bands);
/* A project that picks the same LUT at every temperature. What a sweep cannot see is marked as assumed. */
LutProject *prog_sweep_to_project(LutChip *chip, const GArray *bands, GError **error);
/* NULL if the project picks the same LUT as the module at every temperature; else the first difference, in words. */
char *prog_sweep_compare(const GArray *bands, const LutProject *project);
/* What a sweep compares and what it leaves out, in words that can follow "compared: ". */
const char *prog_sweep_coverage(void);
bool prog_sweeps_equal(const GArray *first, const GArray *second);
