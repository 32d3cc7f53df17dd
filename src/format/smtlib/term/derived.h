/* SMT-LIB's other operators, spelled with those of terms.h as the standard defines them. */
#ifndef RC_FORMAT_SMTLIB_TERM_DERIVED_H
#define RC_FORMAT_SMTLIB_TERM_DERIVED_H

#include "format/smtlib/term/terms.h"

typedef rc_term rc_term_unary(rc_terms *terms, rc_term a);
typedef rc_term rc_term_operation(rc_terms *terms, rc_term a, rc_term b);

rc_term rc_term_extend(rc_terms *terms, rc_term term, uint32_t bits, bool is_signed);
rc_term rc_term_rotate_left(rc_terms *terms, rc_term term, uint32_t distance);

rc_term_unary rc_term_negate, rc_term_all_set, rc_term_any_set, rc_term_parity;
rc_term_operation rc_term_or, rc_term_subtract;

/* The remainder has the sign of the dividend, and the modulus that of the divisor. */
rc_term_operation rc_term_signed_quotient, rc_term_signed_remainder, rc_term_signed_modulus;

/* By the second operand modulo the width. */
rc_term_operation rc_term_rotate_left_by, rc_term_rotate_right_by;

/* Whether the exact result does not fit the width. */
rc_term_unary rc_term_negation_overflows;
rc_term_operation rc_term_sum_overflows, rc_term_signed_sum_overflows, rc_term_signed_difference_overflows,
    rc_term_product_overflows, rc_term_signed_product_overflows, rc_term_signed_quotient_overflows;

/* The two ways in which a signed product overflows. */
rc_term_operation rc_term_signed_product_too_large, rc_term_signed_product_too_small;

#endif
