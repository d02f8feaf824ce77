/* Long polynomials over GF(2), as far as the search for a CRC needs them. */
#pragma once

#include <epdlut/epdlut.h>

typedef struct LutPolynomial LutPolynomial;

/* The high bit of the first byte is the highest term. Free the result with g_free(). */
LutPolynomial *lut_polynomial_new(const uint8_t *bytes, size_t length);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(LutPolynomial, g_free)

/* The greatest common divisor. Takes over both arguments. */
LutPolynomial *lut_polynomial_take_gcd(LutPolynomial *first, LutPolynomial *second);
/* The divisors of degree 16 that have an x^0 term, each as a uint16_t without its x^16 term. */
GArray *lut_polynomial_find_divisors(const LutPolynomial *polynomial);
