/* The sign of a polynomial. Without an unknown that is a linear inequality over its signals. With one, the
 * selections are split into cases by the coefficients that they give, and in each case the unknown is
 * compared with a constant, or with a second unknown. */
#include "format/logic/linear.h"
#include "format/model/polynomial.h"

#include <stdlib.h>

enum { MOST_CASES = 1 << 14 };

static rc_signal has_sign_by_sum(const rc_algebra *algebra, rc_polynomial polynomial, int sign) {
    mpz_ptr scale = rc_integer_new(algebra->pool), bound = rc_integer_new(algebra->pool);
    mpz_set_ui(scale, 1);
    for (size_t i = 0; i < polynomial.size; i++) {
        mpz_lcm(scale, scale, mpq_denref(polynomial.items[i].coefficient));
        rc_gates_spend(algebra->gates, polynomial.size * (mpz_size(scale) - 1));
    }
    mpz_mul_si(scale, scale, sign);
    rc_summand *summands = rc_new(algebra->pool, rc_summand, polynomial.size);
    for (size_t i = 0; i < polynomial.size; i++) {
        mpq_srcptr coefficient = polynomial.items[i].coefficient;
        summands[i] = (rc_summand){polynomial.items[i].signal, rc_integer_new(algebra->pool)};
        mpz_divexact(summands[i].weight, scale, mpq_denref(coefficient));
        mpz_mul(summands[i].weight, summands[i].weight, mpq_numref(coefficient));
    }
    mpz_set_ui(bound, 1);
    return rc_sum_reaches(algebra->gates, summands, polynomial.size, bound);
}

/* ---- Cases */

enum { CONSTANT, FIRST, SECOND, SLOTS };

/* Under the condition, the polynomial is of[CONSTANT] + of[FIRST] * x + of[SECOND] * y. */
typedef struct linear_case {
    rc_signal condition;
    mpq_srcptr of[SLOTS];
} linear_case;

typedef RC_VECTOR(linear_case) linear_cases;

__attribute__((noreturn)) static void refuse_unknowns(void) {
    rc_fail(RECOUNT_ERROR_UNSUPPORTED,
            "arithmetic between the values of typed features is not supported; compare a value with a "
            "constant, with attributes, or plainly with another value of its type");
}

static int compare_cases(const void *a, const void *b) {
    int order = 0;
    for (int slot = 0; slot < SLOTS && order == 0; slot++)
        order = mpq_cmp(((const linear_case *)a)->of[slot], ((const linear_case *)b)->of[slot]);
    return order;
}

static void split_cases(const rc_algebra *algebra, linear_cases *cases, rc_monomial monomial, int slot,
                        int sign) {
    rc_gates *gates = algebra->gates;
    rc_gates_spend(gates, 2 * RC_STEPS_PER_GATE * (uint64_t)cases->size);
    for (size_t i = 0, count = cases->size; i < count; i++) {
        linear_case with = cases->items[i];
        mpq_ptr sum = rc_rational_new(algebra->pool);
        (sign > 0 ? mpq_add : mpq_sub)(sum, with.of[slot], monomial.coefficient);
        rc_gates_spend(gates, mpz_size(mpq_numref(sum)) + mpz_size(mpq_denref(sum)));
        with.of[slot] = sum;
        with.condition = rc_and(gates, with.condition, monomial.signal);
        cases->items[i].condition = rc_and(gates, cases->items[i].condition, -monomial.signal);
        rc_push(algebra->pool, *cases, with);
    }
    qsort(cases->items, cases->size, sizeof *cases->items, compare_cases);
    size_t kept = 0;
    for (size_t i = 0; i < cases->size; i++) {
        linear_case next = cases->items[i];
        if (kept > 0 && compare_cases(&cases->items[kept - 1], &next) == 0)
            cases->items[kept - 1].condition = rc_or(gates, cases->items[kept - 1].condition, next.condition);
        else if (next.condition != RC_FALSE)
            cases->items[kept++] = next;
    }
    cases->size = kept;
    if (kept > MOST_CASES)
        rc_fail(RECOUNT_ERROR_LIMIT,
                "a typed feature is compared with a term that is past the limit of %d values", MOST_CASES);
}

/* Whether the factor is at least the bound, or greater. The bound is overwritten. */
static rc_signal reaches(const rc_algebra *algebra, rc_factor factor, mpq_ptr bound, bool strictly) {
    if (factor.rounding == RC_UNROUNDED)
        return rc_values_reaches(algebra->values, factor.unknown, bound, strictly);
    /* With k the least integer that will do, floor(x) >= k is x >= k, and ceil(x) >= k is x > k - 1. */
    bool up = factor.rounding == RC_ROUNDED_UP;
    mpz_ptr least = mpq_numref(bound);
    (strictly ? mpz_fdiv_q : mpz_cdiv_q)(least, least, mpq_denref(bound));
    mpz_set_ui(mpq_denref(bound), 1);
    mpz_add_ui(least, least, strictly);
    mpz_sub_ui(least, least, up);
    return rc_values_reaches(algebra->values, factor.unknown, bound, up);
}

static rc_signal is_positive(const rc_algebra *algebra, const linear_case *form, const rc_factor *factors) {
    int first = mpq_sgn(form->of[FIRST]), second = mpq_sgn(form->of[SECOND]);
    if (first == 0 && second == 0)
        return mpq_sgn(form->of[CONSTANT]) > 0 ? RC_TRUE : RC_FALSE;
    mpq_ptr number = rc_rational_new(algebra->pool);
    if (first == 0 || second == 0) {
        int slot = first != 0 ? FIRST : SECOND;
        mpq_div(number, form->of[CONSTANT], form->of[slot]);
        mpq_neg(number, number);
        return first + second > 0 ? reaches(algebra, factors[slot], number, true)
                                  : -reaches(algebra, factors[slot], number, false);
    }
    rc_factor larger = factors[first > 0 ? FIRST : SECOND], smaller = factors[first > 0 ? SECOND : FIRST];
    mpq_add(number, form->of[FIRST], form->of[SECOND]);
    if (mpq_sgn(number) != 0 || mpq_sgn(form->of[CONSTANT]) != 0 || larger.rounding != RC_UNROUNDED ||
        smaller.rounding != RC_UNROUNDED ||
        rc_values_is_real(algebra->values, larger.unknown) !=
            rc_values_is_real(algebra->values, smaller.unknown))
        refuse_unknowns();
    return -rc_values_dominates(algebra->values, algebra->gates, smaller.unknown, larger.unknown);
}

static rc_signal has_sign_by_cases(const rc_algebra *algebra, rc_polynomial polynomial, int sign) {
    mpq_srcptr zero = rc_rational_new(algebra->pool);
    linear_cases cases = {0};
    rc_push(algebra->pool, cases, (linear_case){RC_TRUE, {zero, zero, zero}});
    rc_factor factors[SLOTS] = {{0}};
    int slot = CONSTANT;
    for (size_t i = 0; i < polynomial.size; i++) {
        rc_factor factor = polynomial.items[i].factor;
        slot += factor.unknown != factors[slot].unknown || factor.rounding != factors[slot].rounding;
        if (slot == SLOTS)
            refuse_unknowns();
        factors[slot] = factor;
        split_cases(algebra, &cases, polynomial.items[i], slot, sign);
    }
    rc_signal any = RC_FALSE;
    for (size_t i = 0; i < cases.size; i++) {
        rc_signal positive = is_positive(algebra, &cases.items[i], factors);
        any = rc_or(algebra->gates, any, rc_and(algebra->gates, cases.items[i].condition, positive));
    }
    return any;
}

rc_signal rc_polynomial_has_sign(const rc_algebra *algebra, rc_polynomial polynomial, int sign) {
    return (rc_polynomial_has_unknown(polynomial) ? has_sign_by_cases : has_sign_by_sum)(algebra, polynomial,
                                                                                         sign);
}
