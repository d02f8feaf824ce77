/* For data M of n bits, the register ends as (initial * x^n + M * x^16) mod P, in polynomials over GF(2).
 *
 * Between two pairs of one length, the initial value and the final XOR cancel, and P divides what is left. So P is
 * among the divisors of degree 16 of the greatest common divisor of those differences. Given P, the initial value
 * follows from any one pair, by dividing by x^n. */
#include "crc/identify.h"

#include "crc/polynomial.h"

#include <math.h>
#include <string.h>

/* One pair fits something in the catalogue once in 2,000 times by chance, which is too often. Three pairs fit
 * something in the search once in 33,000 times. */
#define TOLERATED_CHANCE 1e-4
#define SEARCHED_ALGORITHMS (32768.0 * 4)

static uint16_t reflect_if(bool reflect, uint16_t value)
{
    return reflect ? lut_crc_reflect(value) : value;
}

LutCrc lut_crc_with_final_xor(const LutCrc *crc, uint16_t final_xor, size_t length)
{
    /* Runs the register backwards, from the change at its end to the change at its start. */
    const uint32_t divisor = 0x10000U | crc->polynomial;
    uint32_t change = reflect_if(crc->reflect_out, crc->final_xor ^ final_xor);
    for (size_t bit = 0; bit < length * 8; bit++)
        change = (change & 1 ? change ^ divisor : change) >> 1;

    LutCrc result = *crc;
    result.initial ^= (uint16_t)change;
    result.final_xor = final_xor;
    return result;
}

/* Completes a polynomial and its reflections so that they fit the pair, in the form that a designer would likely have
 * chosen: with no final XOR, unless one of all ones makes the initial value plain. */
static LutCrc complete(LutCrc crc, const LutCrcPair *pair, size_t length)
{
    crc.final_xor = lut_crc_compute(&crc, pair->data, length) ^ pair->crc;
    const LutCrc inverted = lut_crc_with_final_xor(&crc, UINT16_MAX, length);
    if (inverted.initial == 0 || inverted.initial == UINT16_MAX)
        return inverted;
    return lut_crc_with_final_xor(&crc, 0, length);
}

/* The difference of the data times x^16, plus the difference of the registers. */
static LutPolynomial *subtract(const LutCrc *form, const LutCrcPair *first, const LutCrcPair *second, size_t length)
{
    g_autofree uint8_t *bytes = g_malloc(length + 2);
    for (size_t i = 0; i < length; i++) {
        const uint8_t byte = first->data[i] ^ second->data[i];
        bytes[i] = form->reflect_in ? (uint8_t)(lut_crc_reflect(byte) >> 8) : byte;
    }
    const uint16_t registers = reflect_if(form->reflect_out, first->crc ^ second->crc);
    bytes[length] = (uint8_t)(registers >> 8);
    bytes[length + 1] = (uint8_t)registers;
    return lut_polynomial_new(bytes, length + 2);
}

/* Adds what fits with the reflections of `form`. */
static void search(LutCrc form, const LutCrcPair *pairs, size_t length, LutCrcIdentity *identity)
{
    g_autoptr(LutPolynomial) common = subtract(&form, &pairs[0], &pairs[1], length);
    for (uint32_t i = 2; i < identity->distinct; i++)
        common = lut_polynomial_take_gcd(common, subtract(&form, &pairs[0], &pairs[i], length));

    g_autoptr(GArray) divisors = lut_polynomial_find_divisors(common);
    for (uint32_t i = 0; i < divisors->len; i++) {
        form.polynomial = g_array_index(divisors, uint16_t, i);
        const LutCrc fit = complete(form, &pairs[0], length);
        g_array_append_val(identity->fits, fit);
    }
}

static bool fits_all(const LutCrc *crc, const LutCrcPair *pairs, uint32_t count, size_t length)
{
    for (uint32_t i = 0; i < count; i++)
        if (lut_crc_compute(crc, pairs[i].data, length) != pairs[i].crc)
            return false;
    return true;
}

/* Algorithms that fit one pair, and differ only in initial value and final XOR, agree on all data of its length. */
static bool has_equivalent(const GArray *fits, const LutCrc *crc)
{
    for (uint32_t i = 0; i < fits->len; i++) {
        const LutCrc *fit = &g_array_index(fits, LutCrc, i);
        if (fit->polynomial == crc->polynomial && fit->reflect_in == crc->reflect_in &&
            fit->reflect_out == crc->reflect_out)
            return true;
    }
    return false;
}

static double chance_of_fit(double algorithms, uint32_t tests)
{
    return MIN(algorithms * pow(65536, -(double)tests), 1.0);
}

static void try_catalogue(const LutCrcPair *pairs, size_t length, LutCrcIdentity *identity)
{
    uint32_t tried = 0;
    for (const LutNamedCrc *entry = lut_crc_catalogue; entry->name; entry++, tried++)
        if (fits_all(&entry->crc, pairs, identity->distinct, length) && !has_equivalent(identity->fits, &entry->crc))
            g_array_append_val(identity->fits, entry->crc);
    identity->chance = chance_of_fit(tried, identity->distinct);
}

static void try_everything(const LutCrcPair *pairs, size_t length, LutCrcIdentity *identity)
{
    static const LutCrc forms[] = {
        {.reflect_in = false, .reflect_out = false},
        {.reflect_in = true, .reflect_out = true},
        {.reflect_in = false, .reflect_out = true},
        {.reflect_in = true, .reflect_out = false},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(forms); i++)
        search(forms[i], pairs, length, identity);
    identity->beyond_catalogue = true;
    /* One pair is spent on the initial value, and tests nothing. */
    identity->chance = chance_of_fit(SEARCHED_ALGORITHMS, identity->distinct - 1);
}

/* Copies the first pair of each content to `distinct`. False if two of one content disagree. */
static bool keep_distinct(const LutCrcPair *pairs, uint32_t count, size_t length, LutCrcPair *distinct,
                          LutCrcIdentity *identity)
{
    bool agree = true;
    for (uint32_t i = 0; i < count; i++) {
        uint32_t first = 0;
        while (first < i && memcmp(pairs[first].data, pairs[i].data, length) != 0)
            first++;
        if (first == i) {
            distinct[identity->distinct++] = pairs[i];
        } else if (agree && pairs[first].crc != pairs[i].crc) {
            identity->conflict[0] = first;
            identity->conflict[1] = i;
            agree = false;
        }
    }
    return agree;
}

LutCrcIdentity *lut_crc_identify(const LutCrcPair *pairs, uint32_t count, size_t length)
{
    LutCrcIdentity *identity = g_new(LutCrcIdentity, 1);
    *identity = (LutCrcIdentity){.fits = g_array_new(false, false, sizeof(LutCrc)), .chance = 1};
    g_autofree LutCrcPair *distinct = g_new0(LutCrcPair, count);
    if (!keep_distinct(pairs, count, length, distinct, identity)) {
        identity->verdict = LUT_CRC_CONFLICT;
        return identity;
    }

    try_catalogue(distinct, length, identity);
    if (identity->fits->len == 0 && identity->distinct > 1)
        try_everything(distinct, length, identity);

    if (identity->fits->len == 0 && identity->beyond_catalogue)
        identity->verdict = LUT_CRC_NO_FIT;
    else if (identity->fits->len == 1 && identity->chance < TOLERATED_CHANCE)
        identity->verdict = LUT_CRC_IDENTIFIED;
    else
        identity->verdict = LUT_CRC_UNDECIDED;
    return identity;
}

void lut_crc_identity_free(LutCrcIdentity *identity)
{
    if (identity == NULL)
        return;
    g_array_unref(identity->fits);
    g_free(identity);
}
