/* Counts of any size: integers, or for weighted counts fractions, or floats whose exponent does not
 * underflow. The pool that a number comes from clears it; rc_free does so earlier. */
#ifndef RC_BASE_NUMBER_H
#define RC_BASE_NUMBER_H

#include "base/pool.h"

#include <gmp.h>
#include <stdbool.h>

enum { RC_REAL_BITS = 128, RC_REAL_DIGITS = 17 };

mpz_ptr rc_integer_new(rc_pool *pool);
mpq_ptr rc_rational_new(rc_pool *pool);
mpf_ptr rc_real_new(rc_pool *pool);

typedef enum rc_number_kind { RC_NO_NUMBER, RC_INTEGER, RC_REAL, RC_FRACTION } rc_number_kind;

/* Write to the member that `kind` names. A fraction is set by rc_number_set_fraction, and has its rounding in
 * `real`. */
typedef struct rc_number {
    rc_number_kind kind;
    mpz_t integer;
    mpf_t real;
    mpq_t fraction;
} rc_number;

/* Starts as RC_NO_NUMBER. */
rc_number *rc_number_new(rc_pool *pool);
void rc_number_set(rc_number *number, const rc_number *value);
void rc_number_set_integer(rc_number *number, mpz_srcptr value);
void rc_number_set_real(rc_number *number, mpf_srcptr value);
void rc_number_set_fraction(rc_number *number, mpq_srcptr value);
void rc_number_get_real(const rc_number *number, mpf_ptr value);
bool rc_number_is_zero(const rc_number *number);

/* -1, 0 or 1; 0 also if there is no number. */
int rc_number_sign(const rc_number *number);

/* Multiplies a number, if there is one. An integer stays one if the factor is whole, and else becomes a
 * fraction. */
void rc_number_scale(rc_number *number, mpq_srcptr factor);

/* Of two numbers of one kind: negative, 0 or positive. */
int rc_number_compare(const rc_number *a, const rc_number *b);

/* Of the magnitude of a number that is not 0. */
double rc_number_log10(const rc_number *number);

/* part / whole, where whole is not 0. */
double rc_number_ratio(const rc_number *part, const rc_number *whole);

/* Every digit of an integer or a whole fraction; RC_REAL_DIGITS of any other number, as "0.25" or "1.5e-400"
 * in any locale. */
char *rc_number_text(rc_pool *pool, const rc_number *number);

/* Of a fraction, in lowest terms: "-7/12", or "5" if it is whole. */
char *rc_fraction_text(rc_pool *pool, const rc_number *number);

/* Of one that is not negative, however long; minus infinity for 0. */
double rc_rational_log2(mpq_srcptr value);

/* A number above a positive one that has two significant digits, as a tolerance in a reply should. */
double rc_round_up_two_digits(double value);

#endif
