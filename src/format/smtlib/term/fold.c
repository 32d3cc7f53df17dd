/* What each operator gives on values, as SMT-LIB's theory of bit-vectors defines it. */
#include "format/smtlib/term/terms.h"

#include <assert.h>

static void set_signed(mpz_ptr result, mpz_srcptr number, uint32_t width) {
    mpz_set(result, number);
    if (mpz_tstbit(number, width - 1))
        mpz_cdiv_r_2exp(result, result, width);
}

static void shift(mpz_ptr result, rc_term_kind kind, mpz_srcptr a, mpz_srcptr b, uint32_t width) {
    mp_bitcnt_t distance = mpz_cmp_ui(b, width) < 0 ? mpz_get_ui(b) : width;
    if (kind == RC_OP_SHIFT_RIGHT_SIGNED)
        set_signed(result, a, width);
    else
        mpz_set(result, a);
    if (kind == RC_OP_SHIFT_LEFT)
        mpz_mul_2exp(result, result, distance);
    else
        mpz_fdiv_q_2exp(result, result, distance);
}

/* Takes a further operand `b`, of `width` bits, into the result so far. */
static void combine(rc_terms *terms, rc_term_kind kind, mpz_srcptr b, uint32_t width) {
    mpz_ptr result = terms->result;
    switch (kind) {
    case RC_OP_AND:
        mpz_and(result, result, b);
        break;
    case RC_OP_XOR:
        mpz_xor(result, result, b);
        break;
    case RC_OP_EQUAL:
        mpz_set_ui(result, mpz_cmp(result, b) == 0);
        break;
    case RC_OP_LESS:
        mpz_set_ui(result, mpz_cmp(result, b) < 0);
        break;
    case RC_OP_SIGNED_LESS:
        set_signed(result, result, width);
        set_signed(terms->spare, b, width);
        mpz_set_ui(result, mpz_cmp(result, terms->spare) < 0);
        break;
    case RC_OP_ADD:
        mpz_add(result, result, b);
        break;
    case RC_OP_MULTIPLY:
        mpz_mul(result, result, b);
        break;
    case RC_OP_QUOTIENT:
        if (mpz_sgn(b) == 0)
            mpz_set_si(result, -1);
        else
            mpz_fdiv_q(result, result, b);
        break;
    case RC_OP_REMAINDER:
        if (mpz_sgn(b) != 0)
            mpz_fdiv_r(result, result, b);
        break;
    case RC_OP_CONCAT:
        mpz_mul_2exp(result, result, width);
        mpz_ior(result, result, b);
        break;
    default:
        assert(kind == RC_OP_SHIFT_LEFT || kind == RC_OP_SHIFT_RIGHT || kind == RC_OP_SHIFT_RIGHT_SIGNED);
        shift(result, kind, result, b, width);
    }
}

rc_term rc_term_fold(rc_terms *terms, rc_term_node shape, const rc_term *operands, size_t count) {
    mpz_t view;
    mpz_ptr result = terms->result;
    mpz_set(result, rc_term_digits(terms, operands[0], view));
    for (size_t i = 1; i < count; i++) {
        rc_terms_spend(terms, mpz_size(result));
        combine(terms, shape.kind, rc_term_digits(terms, operands[i], view),
                rc_term_width(terms, operands[i]));
    }
    if (shape.kind == RC_OP_NOT)
        mpz_com(result, result);
    if (shape.kind == RC_OP_EXTRACT)
        mpz_fdiv_q_2exp(result, result, shape.detail);
    for (uint32_t filled = rc_term_width(terms, operands[0]);
         shape.kind == RC_OP_REPEAT && filled < shape.width; filled *= 2) {
        mpz_mul_2exp(terms->spare, result, filled);
        mpz_ior(result, result, terms->spare);
    }
    return rc_term_value(terms, result, shape.width);
}
