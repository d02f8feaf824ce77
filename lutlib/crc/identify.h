/* Finds a chip's CRC from dumps and the CRCs that the chip reported for them. */
#pragma once

#include "crc/crc.h"

typedef struct {
    const uint8_t *data;
    uint16_t crc;
} LutCrcPair;

typedef enum {
    LUT_CRC_IDENTIFIED, /* one algorithm fits, and hardly by chance */
    LUT_CRC_UNDECIDED,  /* the pairs are too few, or too much alike */
    LUT_CRC_NO_FIT,
    LUT_CRC_CONFLICT, /* the same data has two CRCs */
} LutCrcVerdict;

typedef struct {
    LutCrcVerdict verdict;
    uint32_t distinct; /* pairs with different data; the others add nothing */
    /* Of LutCrc: what fits, one for each set of algorithms that agree on all data of this length. If any in the
     * catalogue fits, only those. A single pair is not searched, since every polynomial would fit it. */
    GArray *fits;
    bool beyond_catalogue; /* every polynomial was tried */
    double chance;         /* that random CRCs would have fitted something among the algorithms tried; at most 1 */
    uint32_t conflict[2];  /* for LUT_CRC_CONFLICT, the indices of the two pairs */
} LutCrcIdentity;

/* Each pair's data is `length` bytes long. Tries the catalogue, then every polynomial with an x^0 term, with any
 * initial value, final XOR and reflection. */
LutCrcIdentity *lut_crc_identify(const LutCrcPair *pairs, uint32_t count, size_t length);
void lut_crc_identity_free(LutCrcIdentity *identity);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(LutCrcIdentity, lut_crc_identity_free)

/* Data of one length cannot tell the initial value from the final XOR. This gives the algorithm with another final XOR
 * that agrees with `crc` on all data of `length` bytes. The polynomial must have an x^0 term. */
LutCrc lut_crc_with_final_xor(const LutCrc *crc, uint16_t final_xor, size_t length);
