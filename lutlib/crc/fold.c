/* A block that lies n bits before another adds to the CRC what its product with (x^n mod P) would add in the other's
 * place. That product fits a block, so each block can be added into a later one until one is left. */
#include "crc/fold.h"

static uint16_t power_of_x(uint16_t polynomial, uint32_t exponent)
{
    uint16_t power = 1;
    for (uint32_t i = 0; i < exponent; i++)
        power = (uint16_t)(power << 1 ^ (power & 0x8000 ? polynomial : 0));
    return power;
}

static void find_factors(const LutCrc *crc, uint32_t bits, uint64_t factors[2])
{
    if (!crc->reflect_in) {
        factors[0] = power_of_x(crc->polynomial, bits);
        factors[1] = power_of_x(crc->polynomial, bits + 64);
        return;
    }
    /* The halves change places, and a product of reflected numbers comes out one power of x too high. */
    factors[0] = (uint64_t)lut_crc_reflect(power_of_x(crc->polynomial, bits + 63)) << 48;
    factors[1] = (uint64_t)lut_crc_reflect(power_of_x(crc->polynomial, bits - 1)) << 48;
}

LutFold lut_fold_prepare(const LutCrc *crc)
{
    LutFold fold = {.reflected = crc->reflect_in};
    find_factors(crc, LUT_FOLD_BLOCK * 8, fold.by_one);
    find_factors(crc, LUT_FOLD_BLOCK * 8 * 4, fold.by_four);
    return fold;
}

#ifdef __x86_64__

#include <tmmintrin.h>
#include <wmmintrin.h>

#define WITH_CLMUL __attribute__((target("pclmul,ssse3")))

enum {
    LANES = 4 /* sums that do not wait for each other */
};

WITH_CLMUL static __m128i load(const uint8_t *data, size_t block, __m128i order)
{
    return _mm_shuffle_epi8(_mm_loadu_si128((const void *)(data + block * LUT_FOLD_BLOCK)), order);
}

WITH_CLMUL static __m128i add_into(__m128i later, __m128i earlier, __m128i factors)
{
    return later ^ _mm_clmulepi64_si128(earlier, factors, 0x00) ^ _mm_clmulepi64_si128(earlier, factors, 0x11);
}

WITH_CLMUL static void fold_blocks(const LutFold *fold, uint16_t state, const uint8_t *data, size_t count, void *block)
{
    const __m128i order = fold->reflected ? _mm_setr_epi8(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15)
                                          : _mm_setr_epi8(15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0);
    const __m128i by_one = _mm_loadu_si128((const void *)fold->by_one);
    const __m128i by_four = _mm_loadu_si128((const void *)fold->by_four);
    __m128i sums[LANES];
    for (size_t lane = 0; lane < LANES; lane++)
        sums[lane] = load(data, lane, order);
    sums[0] ^= _mm_shuffle_epi8(_mm_cvtsi32_si128(state), order);

    size_t done = LANES;
    for (; count - done >= LANES; done += LANES)
        for (size_t lane = 0; lane < LANES; lane++)
            sums[lane] = add_into(load(data, done + lane, order), sums[lane], by_four);
    __m128i sum = sums[0];
    for (size_t lane = 1; lane < LANES; lane++)
        sum = add_into(sums[lane], sum, by_one);
    for (; done < count; done++)
        sum = add_into(load(data, done, order), sum, by_one);
    _mm_storeu_si128(block, _mm_shuffle_epi8(sum, order));
}

size_t lut_fold(const LutFold *fold, uint16_t state, const uint8_t *data, size_t length, uint8_t block[LUT_FOLD_BLOCK])
{
    const size_t count = length / LUT_FOLD_BLOCK;
    if (count < LANES || !__builtin_cpu_supports("pclmul") || !__builtin_cpu_supports("ssse3"))
        return 0;
    fold_blocks(fold, state, data, count, block);
    return count * LUT_FOLD_BLOCK;
}

#else

size_t lut_fold(G_GNUC_UNUSED const LutFold *fold, G_GNUC_UNUSED uint16_t state, G_GNUC_UNUSED const uint8_t *data,
                G_GNUC_UNUSED size_t length, G_GNUC_UNUSED uint8_t block[LUT_FOLD_BLOCK])
{
    return 0;
}

#endif
