/* Shortens data by carry-less multiplication to 16 bytes that have the same CRC. */
#pragma once

#include "crc/crc.h"

enum {
    LUT_FOLD_BLOCK = 16
};

typedef struct {
    uint64_t by_one[2], by_four[2]; /* the factors that move a block's two halves on by so many blocks */
    bool reflected;
} LutFold;

LutFold lut_fold_prepare(const LutCrc *crc);
/* Folds the start of the data, with `state` added to its first two bytes, low byte first. Returns how many bytes
 * `block` stands for: none if the data is short, or if the processor lacks the instructions. */
size_t lut_fold(const LutFold *fold, uint16_t state, const uint8_t *data, size_t length, uint8_t block[LUT_FOLD_BLOCK]);
/* What lut_crc_compute() does where nothing can be folded. */
uint16_t lut_crc_compute_portably(const LutCrc *crc, const uint8_t *data, size_t length);
