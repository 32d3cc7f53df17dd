/* Arithmetic over a selection. An attribute is its value times its feature's signal, so every term is a
 * ratio of two polynomials in signals, and a product of signals is an AND gate. A monomial may have one
 * unknown as a further factor. All is exact, and fails with `limit` or `unsupported`. */
#ifndef RC_FORMAT_MODEL_POLYNOMIAL_H
#define RC_FORMAT_MODEL_POLYNOMIAL_H

#include "format/model/values.h"

typedef enum rc_rounding { RC_UNROUNDED, RC_ROUNDED_DOWN, RC_ROUNDED_UP } rc_rounding;

/* An unknown as it stands in a term; all zero for none. */
typedef struct rc_factor {
    rc_unknown unknown;
    rc_rounding rounding;
} rc_factor;

typedef struct rc_monomial {
    rc_signal signal;
    rc_factor factor;
    mpq_srcptr coefficient;
} rc_monomial;

typedef RC_VECTOR(rc_monomial) rc_polynomial;

typedef struct rc_algebra {
    rc_pool *pool; /* of the polynomials and their numbers */
    rc_gates *gates;
    rc_values *values;
} rc_algebra;

rc_polynomial rc_polynomial_of(const rc_algebra *algebra, rc_signal signal, rc_factor factor,
                               mpq_srcptr coefficient);

/* Adds `more`, or if `sign` is negative subtracts it. Like monomials stay apart until rc_polynomial_tidy. */
void rc_polynomial_add(const rc_algebra *algebra, rc_polynomial *sum, rc_polynomial more, int sign);

/* Leaves no two monomials alike and none that is 0; those without an unknown come first. */
void rc_polynomial_tidy(const rc_algebra *algebra, rc_polynomial *polynomial);

/* The result is tidy. */
rc_polynomial rc_polynomial_multiply(const rc_algebra *algebra, rc_polynomial a, rc_polynomial b);

static inline bool rc_polynomial_has_unknown(rc_polynomial tidy) {
    return tidy.size > 0 && rc_last(tidy).factor.unknown != 0;
}

/* ---- signs.c */

/* Whether a tidy polynomial is above 0 or, if `sign` is negative, below. */
rc_signal rc_polynomial_has_sign(const rc_algebra *algebra, rc_polynomial polynomial, int sign);

#endif
