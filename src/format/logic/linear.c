/* Linear inequalities over signals, with integer weights of any size.
 *
 * A few summands become a decision diagram, whose outermost gates turn into plain clauses. More are added up
 * one by one in binary. That is larger than a tree of adders, but only the running sum separates the summands
 * so far from the rest, and an exact counter needs one step for each value that it takes. */
#include "format/logic/linear.h"

#include "format/logic/words.h"

#include <assert.h>

enum { MOST_DECIDED = 6 };

/* Makes the weights positive, and drops constant summands. Returns how many are left. */
static size_t normalise(rc_summand *summands, size_t count, mpz_ptr bound) {
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        rc_summand summand = summands[i];
        if (mpz_sgn(summand.weight) < 0) {
            mpz_neg(summand.weight, summand.weight);
            mpz_add(bound, bound, summand.weight);
            summand.signal = -summand.signal;
        }
        if (summand.signal == RC_TRUE)
            mpz_sub(bound, bound, summand.weight);
        else if (summand.signal != RC_FALSE && mpz_sgn(summand.weight) > 0)
            summands[kept++] = summand;
    }
    return kept;
}

/* A weight past the bound does no more than the bound, and a common divisor only widens the sums. */
static void reduce(rc_summand *summands, size_t count, mpz_ptr bound, mpz_ptr divisor) {
    mpz_set_ui(divisor, 0);
    for (size_t i = 0; i < count; i++) {
        if (mpz_cmp(summands[i].weight, bound) > 0)
            mpz_set(summands[i].weight, bound);
        mpz_gcd(divisor, divisor, summands[i].weight);
    }
    for (size_t i = 0; i < count; i++)
        mpz_divexact(summands[i].weight, summands[i].weight, divisor);
    mpz_cdiv_q(bound, bound, divisor);
}

static rc_signal decide(rc_gates *gates, const rc_summand *summands, size_t count, mpz_ptr missing) {
    if (mpz_sgn(missing) <= 0 || count == 0)
        return mpz_sgn(missing) <= 0 ? RC_TRUE : RC_FALSE;
    rc_gates_spend(gates, 1);
    rc_signal without = decide(gates, summands + 1, count - 1, missing);
    mpz_sub(missing, missing, summands->weight);
    rc_signal with = decide(gates, summands + 1, count - 1, missing);
    mpz_add(missing, missing, summands->weight);
    return rc_ite(gates, summands->signal, with, without);
}

/* The sum starts at 2^width - bound, so it reaches the bound exactly if some addition carries out. */
static rc_signal accumulate(rc_gates *gates, const rc_summand *summands, size_t count, mpz_ptr bound) {
    uint32_t width = (uint32_t)mpz_sizeinbase(bound, 2);
    mpz_neg(bound, bound);
    rc_signal *sum = rc_word_filled(gates, width, RC_FALSE).bits;
    for (uint32_t bit = 0; bit < width; bit++)
        sum[bit] = mpz_tstbit(bound, bit) ? RC_TRUE : RC_FALSE;
    rc_signal reached = RC_FALSE;
    for (size_t i = 0; i < count; i++) {
        assert(mpz_sizeinbase(summands[i].weight, 2) <= width);
        rc_gates_spend(gates, width);
        rc_signal signal = summands[i].signal, carry = RC_FALSE;
        for (uint32_t bit = 0; bit < width; bit++) {
            /* A carry implies the signal, so with a 1 to add there is a change only without a carry. */
            bool one = mpz_tstbit(summands[i].weight, bit);
            rc_signal changes = one ? rc_and(gates, signal, -carry) : carry;
            carry =
                one ? rc_or(gates, carry, rc_and(gates, signal, sum[bit])) : rc_and(gates, carry, sum[bit]);
            sum[bit] = rc_xor(gates, sum[bit], changes);
        }
        reached = rc_or(gates, reached, carry);
    }
    rc_free(sum);
    return reached;
}

rc_signal rc_sum_reaches(rc_gates *gates, rc_summand *summands, size_t count, mpz_ptr bound) {
    rc_gates_spend(gates, count);
    count = normalise(summands, count, bound);
    mpz_ptr spare = rc_integer_new(gates->scratch);
    for (size_t i = 0; i < count; i++)
        mpz_add(spare, spare, summands[i].weight);
    rc_signal reached = mpz_sgn(bound) <= 0 ? RC_TRUE : RC_FALSE;
    if (mpz_sgn(bound) > 0 && mpz_cmp(spare, bound) >= 0) {
        /* Of "at least k hold" and "at most n - k fail", the one with the smaller bound is encoded. */
        mpz_sub(spare, spare, bound);
        bool mirrored = mpz_cmp(spare, bound) < 0;
        for (size_t i = 0; mirrored && i < count; i++)
            summands[i].signal = -summands[i].signal;
        if (mirrored)
            mpz_add_ui(bound, spare, 1);
        reduce(summands, count, bound, spare);
        reached = (mirrored ? -1 : 1) *
                  (count <= MOST_DECIDED ? decide : accumulate)(gates, summands, count, bound);
    }
    rc_free(spare);
    return reached;
}
