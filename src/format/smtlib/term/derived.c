#include "format/smtlib/term/derived.h"

static rc_term number_like(rc_terms *terms, long number, rc_term term) {
    return rc_term_number(terms, number, rc_term_width(terms, term));
}

static rc_term equals_number(rc_terms *terms, rc_term term, long number) {
    return rc_term_binary(terms, RC_OP_EQUAL, term, number_like(terms, number, term));
}

static rc_term sign_of(rc_terms *terms, rc_term term) {
    return rc_term_extract(terms, term, rc_term_width(terms, term) - 1, 1);
}

static rc_term signs_differ(rc_terms *terms, rc_term a, rc_term b) {
    rc_term first = sign_of(terms, a);
    return rc_term_binary(terms, RC_OP_XOR, first, sign_of(terms, b));
}

rc_term rc_term_extend(rc_terms *terms, rc_term term, uint32_t bits, bool is_signed) {
    if (bits == 0)
        return term;
    rc_term high =
        is_signed ? rc_term_repeat(terms, sign_of(terms, term), bits) : rc_term_number(terms, 0, bits);
    return rc_term_concat(terms, (rc_term[]){high, term}, 2);
}

rc_term rc_term_rotate_left(rc_terms *terms, rc_term term, uint32_t distance) {
    uint32_t width = rc_term_width(terms, term);
    distance %= width;
    if (distance == 0)
        return term;
    rc_term high = rc_term_extract(terms, term, 0, width - distance);
    return rc_term_concat(terms, (rc_term[]){high, rc_term_extract(terms, term, width - distance, distance)},
                          2);
}

rc_term rc_term_or(rc_terms *terms, rc_term a, rc_term b) {
    rc_term first = rc_term_not(terms, a);
    return rc_term_not(terms, rc_term_binary(terms, RC_OP_AND, first, rc_term_not(terms, b)));
}

/* ~a is -a - 1, so ~(~a + b) is a - b, with one adder. */
rc_term rc_term_subtract(rc_terms *terms, rc_term a, rc_term b) {
    return rc_term_not(terms, rc_term_binary(terms, RC_OP_ADD, rc_term_not(terms, a), b));
}

rc_term rc_term_negate(rc_terms *terms, rc_term a) {
    return rc_term_subtract(terms, number_like(terms, 0, a), a);
}

rc_term rc_term_all_set(rc_terms *terms, rc_term a) { return equals_number(terms, a, -1); }

rc_term rc_term_any_set(rc_terms *terms, rc_term a) { return rc_term_not(terms, equals_number(terms, a, 0)); }

rc_term rc_term_parity(rc_terms *terms, rc_term a) {
    rc_term parity = rc_term_extract(terms, a, 0, 1);
    for (uint32_t bit = 1; bit < rc_term_width(terms, a); bit++)
        parity = rc_term_binary(terms, RC_OP_XOR, parity, rc_term_extract(terms, a, bit, 1));
    return parity;
}

/* ---- Signed division */

static rc_term negate_if(rc_terms *terms, rc_term condition, rc_term term) {
    return rc_term_ite(terms, condition, rc_term_negate(terms, term), term);
}

static rc_term on_magnitudes(rc_terms *terms, rc_term_kind kind, rc_term a, rc_term b) {
    rc_term first = negate_if(terms, sign_of(terms, a), a);
    return rc_term_binary(terms, kind, first, negate_if(terms, sign_of(terms, b), b));
}

rc_term rc_term_signed_quotient(rc_terms *terms, rc_term a, rc_term b) {
    rc_term quotient = on_magnitudes(terms, RC_OP_QUOTIENT, a, b);
    return negate_if(terms, signs_differ(terms, a, b), quotient);
}

rc_term rc_term_signed_remainder(rc_terms *terms, rc_term a, rc_term b) {
    rc_term remainder = on_magnitudes(terms, RC_OP_REMAINDER, a, b);
    return negate_if(terms, sign_of(terms, a), remainder);
}

rc_term rc_term_signed_modulus(rc_terms *terms, rc_term a, rc_term b) {
    rc_term remainder = rc_term_signed_remainder(terms, a, b);
    rc_term nonzero = rc_term_any_set(terms, on_magnitudes(terms, RC_OP_REMAINDER, a, b));
    rc_term wrong_sign = rc_term_binary(terms, RC_OP_AND, nonzero, signs_differ(terms, a, b));
    return rc_term_ite(terms, wrong_sign, rc_term_binary(terms, RC_OP_ADD, remainder, b), remainder);
}

/* ---- Rotation by a term */

static rc_term rotate(rc_terms *terms, rc_term a, rc_term b, rc_term_kind forth, rc_term_kind back) {
    rc_term width = number_like(terms, (long)rc_term_width(terms, a), a);
    rc_term distance = rc_term_binary(terms, RC_OP_REMAINDER, b, width);
    rc_term moved = rc_term_binary(terms, forth, a, distance);
    return rc_term_or(terms, moved, rc_term_binary(terms, back, a, rc_term_subtract(terms, width, distance)));
}

rc_term rc_term_rotate_left_by(rc_terms *terms, rc_term a, rc_term b) {
    return rotate(terms, a, b, RC_OP_SHIFT_LEFT, RC_OP_SHIFT_RIGHT);
}

rc_term rc_term_rotate_right_by(rc_terms *terms, rc_term a, rc_term b) {
    return rotate(terms, a, b, RC_OP_SHIFT_RIGHT, RC_OP_SHIFT_LEFT);
}

/* ---- Overflow */

/* The operation on operands that are `bits` wider. */
static rc_term widened(rc_terms *terms, rc_term_kind kind, rc_term a, rc_term b, uint32_t bits,
                       bool is_signed) {
    rc_term first = rc_term_extend(terms, a, bits, is_signed);
    return rc_term_binary(terms, kind, first, rc_term_extend(terms, b, bits, is_signed));
}

rc_term rc_term_negation_overflows(rc_terms *terms, rc_term a) {
    mpz_set_ui(terms->spare, 0);
    mpz_setbit(terms->spare, rc_term_width(terms, a) - 1);
    return rc_term_binary(terms, RC_OP_EQUAL, a, rc_term_value(terms, terms->spare, rc_term_width(terms, a)));
}

rc_term rc_term_sum_overflows(rc_terms *terms, rc_term a, rc_term b) {
    return sign_of(terms, widened(terms, RC_OP_ADD, a, b, 1, false));
}

rc_term rc_term_signed_sum_overflows(rc_terms *terms, rc_term a, rc_term b) {
    rc_term flipped = signs_differ(terms, a, rc_term_binary(terms, RC_OP_ADD, a, b));
    return rc_term_binary(terms, RC_OP_AND, flipped, rc_term_not(terms, signs_differ(terms, a, b)));
}

rc_term rc_term_signed_difference_overflows(rc_terms *terms, rc_term a, rc_term b) {
    return rc_term_signed_sum_overflows(terms, rc_term_not(terms, a), b);
}

rc_term rc_term_product_overflows(rc_terms *terms, rc_term a, rc_term b) {
    uint32_t width = rc_term_width(terms, a);
    rc_term product = widened(terms, RC_OP_MULTIPLY, a, b, width, false);
    return rc_term_any_set(terms, rc_term_extract(terms, product, width, width));
}

rc_term rc_term_signed_product_overflows(rc_terms *terms, rc_term a, rc_term b) {
    uint32_t width = rc_term_width(terms, a);
    rc_term high =
        rc_term_extract(terms, widened(terms, RC_OP_MULTIPLY, a, b, width, true), width - 1, width + 1);
    rc_term any = rc_term_any_set(terms, high);
    return rc_term_binary(terms, RC_OP_AND, any, rc_term_not(terms, rc_term_all_set(terms, high)));
}

rc_term rc_term_signed_product_too_large(rc_terms *terms, rc_term a, rc_term b) {
    rc_term overflows = rc_term_signed_product_overflows(terms, a, b);
    return rc_term_binary(terms, RC_OP_AND, overflows, rc_term_not(terms, signs_differ(terms, a, b)));
}

rc_term rc_term_signed_product_too_small(rc_terms *terms, rc_term a, rc_term b) {
    rc_term overflows = rc_term_signed_product_overflows(terms, a, b);
    return rc_term_binary(terms, RC_OP_AND, overflows, signs_differ(terms, a, b));
}

rc_term rc_term_signed_quotient_overflows(rc_terms *terms, rc_term a, rc_term b) {
    rc_term least = rc_term_negation_overflows(terms, a);
    return rc_term_binary(terms, RC_OP_AND, least, rc_term_all_set(terms, b));
}
