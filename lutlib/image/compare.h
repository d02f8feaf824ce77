/* Compares what a module holds with what it should hold. */
#pragma once

#include "image/image.h"

typedef struct {
    uint32_t bit;             /* in the actual image */
    bool not_burned;          /* true: it should be burned and is still erased. False: it is burned in error */
    uint8_t expected, actual; /* the bytes that hold it */
} LutBitFault;

enum {
    LUT_LISTED_FAULTS = 16
};

typedef struct {
    uint32_t not_burned, burned_in_error;  /* bits; both are 0 for a match */
    int32_t bank;                          /* the actual image's live bank, or -1 */
    LutBitFault faults[LUT_LISTED_FAULTS]; /* the first ones */
    uint32_t fault_count;
    char unstated[80]; /* from lut_project_compare(): the items that it left out, or "" */
} LutComparison;

/* Compares the live bank of each (bank 0 where there is none), without the bytes that belong to the vendor in either.
 * Returns whether they match. */
bool lut_image_compare(const LutChip *chip, const uint8_t *expected, const uint8_t *actual, LutComparison *result);
/* The same against a project, whose `image` is from lut_image_build(). On a chip with banks, an item that the project
 * does not state may hold anything, since a burn carries it over. */
bool lut_project_compare(const LutProject *project, GBytes *image, const uint8_t *actual, LutComparison *result);
/* Copies into `bank` the items that the project does not state, from the live bank of the image `held`. Returns the
 * keys of those that had content ("chip_id, version"), or NULL. */
char *lut_bank_carry_items(const LutProject *project, const uint8_t *held, uint8_t *bank);
/* "byte 0x01F3 bit 2 (slot 3, group 2, phase B, frames): failed to burn; expected 0x14, found 0x10" */
char *lut_bit_fault_describe(const LutChip *chip, const LutBitFault *fault);
/* "1 bit failed to burn, 2 bits burned in error", without a part that counts none. */
char *lut_comparison_describe(const LutComparison *comparison);
