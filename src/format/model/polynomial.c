#include "format/model/polynomial.h"

#include <stdlib.h>

enum { MOST_BITS = 1 << 13, STEPS_PER_MONOMIAL = RC_STEPS_PER_GATE };

static mpq_srcptr checked(const rc_algebra *algebra, mpq_srcptr number) {
    size_t bits = mpz_sizeinbase(mpq_numref(number), 2) + mpz_sizeinbase(mpq_denref(number), 2);
    if (bits > MOST_BITS)
        rc_fail(RECOUNT_ERROR_LIMIT, "a number in this constraint is past the limit of %d bits", MOST_BITS);
    rc_gates_spend(algebra->gates, bits / 64);
    return number;
}

rc_polynomial rc_polynomial_of(const rc_algebra *algebra, rc_signal signal, rc_factor factor,
                               mpq_srcptr coefficient) {
    rc_polynomial polynomial = {0};
    if (mpq_sgn(checked(algebra, coefficient)) != 0)
        rc_push(algebra->pool, polynomial, (rc_monomial){signal, factor, coefficient});
    return polynomial;
}

void rc_polynomial_add(const rc_algebra *algebra, rc_polynomial *sum, rc_polynomial more, int sign) {
    rc_gates_spend(algebra->gates, STEPS_PER_MONOMIAL * (uint64_t)more.size);
    for (size_t i = 0; i < more.size; i++) {
        rc_push(algebra->pool, *sum, more.items[i]);
        if (sign > 0)
            continue;
        mpq_ptr negated = rc_rational_new(algebra->pool);
        mpq_neg(negated, more.items[i].coefficient);
        rc_last(*sum).coefficient = negated;
    }
}

/* Signals rise with the order of the features, in which sums are best added up. */
static int compare_monomials(const void *a, const void *b) {
    const rc_monomial *left = a, *right = b;
    int64_t differences[] = {(int64_t)left->factor.unknown - right->factor.unknown,
                             (int64_t)left->factor.rounding - right->factor.rounding,
                             (int64_t)left->signal - right->signal};
    for (size_t i = 0; i < RC_COUNT_OF(differences); i++)
        if (differences[i] != 0)
            return differences[i] < 0 ? -1 : 1;
    return 0;
}

void rc_polynomial_tidy(const rc_algebra *algebra, rc_polynomial *polynomial) {
    rc_monomial *all = polynomial->items;
    if (polynomial->size > 1)
        qsort(all, polynomial->size, sizeof *all, compare_monomials);
    size_t kept = 0;
    for (size_t i = 0; i < polynomial->size;) {
        rc_monomial merged = all[i++];
        for (; i < polynomial->size && compare_monomials(&merged, &all[i]) == 0; i++) {
            mpq_ptr sum = rc_rational_new(algebra->pool);
            mpq_add(sum, merged.coefficient, all[i].coefficient);
            merged.coefficient = checked(algebra, sum);
        }
        if (mpq_sgn(merged.coefficient) != 0 && merged.signal != RC_FALSE)
            all[kept++] = merged;
    }
    polynomial->size = kept;
}

rc_polynomial rc_polynomial_multiply(const rc_algebra *algebra, rc_polynomial a, rc_polynomial b) {
    rc_gates_spend(algebra->gates, STEPS_PER_MONOMIAL * (uint64_t)a.size * b.size);
    rc_polynomial product = {0};
    for (size_t i = 0; i < a.size * b.size; i++) {
        rc_monomial left = a.items[i / b.size], right = b.items[i % b.size];
        if (left.factor.unknown != 0 && right.factor.unknown != 0)
            rc_fail(RECOUNT_ERROR_UNSUPPORTED, "a product of the values of typed features is not supported");
        mpq_ptr coefficient = rc_rational_new(algebra->pool);
        mpq_mul(coefficient, left.coefficient, right.coefficient);
        rc_push(algebra->pool, product,
                (rc_monomial){rc_and(algebra->gates, left.signal, right.signal),
                              left.factor.unknown != 0 ? left.factor : right.factor,
                              checked(algebra, coefficient)});
    }
    rc_polynomial_tidy(algebra, &product);
    return product;
}
