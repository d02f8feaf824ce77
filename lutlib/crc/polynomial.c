#include "crc/polynomial.h"

enum {
    WORD_BITS = 64
};

struct LutPolynomial {
    size_t terms;     /* the degree plus 1; 0 for the zero polynomial */
    uint64_t words[]; /* lowest terms first, with a spare word for a shifted addition to reach into */
};

static bool has_term(const LutPolynomial *polynomial, size_t power)
{
    return polynomial->words[power / WORD_BITS] >> power % WORD_BITS & 1;
}

static size_t count_words(const LutPolynomial *polynomial)
{
    return (polynomial->terms + WORD_BITS - 1) / WORD_BITS;
}

static void trim(LutPolynomial *polynomial)
{
    while (polynomial->terms > 0 && !has_term(polynomial, polynomial->terms - 1))
        polynomial->terms--;
}

LutPolynomial *lut_polynomial_new(const uint8_t *bytes, size_t length)
{
    LutPolynomial *polynomial = g_malloc0(sizeof *polynomial + (length / 8 + 2) * sizeof(uint64_t));
    for (size_t i = 0; i < length; i++)
        polynomial->words[i / 8] |= (uint64_t)bytes[length - 1 - i] << i % 8 * 8;
    polynomial->terms = length * 8;
    trim(polynomial);
    return polynomial;
}

/* Subtracts the multiple of `divisor` that cancels the highest term. */
static void cancel_highest(LutPolynomial *dividend, const LutPolynomial *divisor)
{
    const size_t shift = dividend->terms - divisor->terms, bits = shift % WORD_BITS, count = count_words(divisor);
    uint64_t *target = dividend->words + shift / WORD_BITS;
    uint64_t carry = 0;
    for (size_t i = 0; i < count; i++) {
        const uint64_t word = divisor->words[i];
        target[i] ^= word << bits | carry;
        carry = word >> 1 >> (WORD_BITS - 1 - bits); /* in two steps, since a shift by 64 is undefined */
    }
    target[count] ^= carry;
    trim(dividend);
}

LutPolynomial *lut_polynomial_take_gcd(LutPolynomial *first, LutPolynomial *second)
{
    while (second->terms > 0) {
        while (first->terms >= second->terms)
            cancel_highest(first, second);
        LutPolynomial *remainder = first;
        first = second;
        second = remainder;
    }
    g_free(second);
    return first;
}

/* Fills `table` with the remainders of each byte times `power`, and returns that of `power` times x^8. */
static uint32_t tabulate(uint32_t divisor, uint32_t power, uint16_t table[256])
{
    table[0] = 0;
    for (size_t bit = 1; bit < 256; bit *= 2) {
        for (size_t lower = 0; lower < bit; lower++)
            table[bit + lower] = (uint16_t)(table[lower] ^ power);
        power = power & 0x8000 ? power << 1 ^ divisor : power << 1;
    }
    return power;
}

/* Long division, 32 bits at a step. The result has 32 bits, and leaves the same remainder as the polynomial. */
static uint32_t shorten(const LutPolynomial *polynomial, uint32_t divisor)
{
    uint32_t power = divisor & UINT16_MAX; /* x^16 */
    for (uint32_t i = 16; i < 32; i++)
        power = power & 0x8000 ? power << 1 ^ divisor : power << 1;
    uint16_t tables[4][256];
    for (size_t i = 0; i < 4; i++)
        power = tabulate(divisor, power, tables[i]);

    uint32_t rest = 0;
    for (size_t half = count_words(polynomial) * 2; half-- > 0;)
        rest = (uint32_t)(polynomial->words[half / 2] >> half % 2 * 32) ^ tables[0][rest & 0xFF] ^
               tables[1][rest >> 8 & 0xFF] ^ tables[2][rest >> 16 & 0xFF] ^ tables[3][rest >> 24];
    return rest;
}

static bool divides(uint32_t divisor, const LutPolynomial *polynomial)
{
    uint64_t rest = count_words(polynomial) > 1 ? shorten(polynomial, divisor) : polynomial->words[0];
    for (uint32_t power = WORD_BITS - 1; power >= 16; power--)
        if (rest >> power & 1)
            rest ^= (uint64_t)divisor << (power - 16);
    return rest == 0;
}

GArray *lut_polynomial_find_divisors(const LutPolynomial *polynomial)
{
    GArray *divisors = g_array_new(false, false, sizeof(uint16_t));
    for (uint32_t divisor = 0x10001; divisor < 0x20000; divisor += 2) {
        const uint16_t low_terms = (uint16_t)divisor;
        if (divides(divisor, polynomial))
            g_array_append_val(divisors, low_terms);
    }
    return divisors;
}
