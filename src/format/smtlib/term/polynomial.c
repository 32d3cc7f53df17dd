/* Sums and products as polynomials over their other subterms. That a * (b + c) is a * b + a * c takes a SAT
 * solver longer than anyone waits, even at 16 bits.
 *
 * A term's fingerprint is its polynomial at a fixed, scrambled point. Only when two agree are the polynomials
 * multiplied out, and only that proves them equal. */
#include "base/random.h"
#include "format/smtlib/term/terms.h"

#include <stdlib.h>
#include <string.h>

enum { HIGHEST_DEGREE = 12, MOST_EXPANSIONS = 1 << 13, COEFFICIENT_BITS = 64 };

/* The value as a signed number of 64 bits, if it is one. */
static bool read_number(const rc_terms *terms, rc_term term, int64_t *number) {
    if (!rc_term_is(terms, term, RC_OP_VALUE))
        return false;
    mpz_t view;
    mpz_srcptr digits = rc_term_digits(terms, term, view);
    uint32_t width = rc_term_width(terms, term), low = RC_MIN(width, COEFFICIENT_BITS) - 1;
    bool negative = mpz_tstbit(digits, width - 1);
    uint64_t bits = negative ? UINT64_MAX << low : 0;
    for (size_t limb = 0; limb * GMP_NUMB_BITS < COEFFICIENT_BITS; limb++)
        bits |= (uint64_t)mpz_getlimbn(digits, (mp_size_t)limb) << limb * GMP_NUMB_BITS;
    *number = (int64_t)bits;
    return (negative ? mpz_scan0(digits, low) : mpz_scan1(digits, low)) >= width;
}

/* The factor by which a term shifts its first operand to the left, if that is a number. */
static bool read_shift(const rc_terms *terms, rc_term term, int64_t *factor) {
    int64_t distance;
    if (!rc_term_is(terms, term, RC_OP_SHIFT_LEFT) ||
        !read_number(terms, rc_term_operand(terms, term, 1), &distance) || distance < 0 ||
        distance >= COEFFICIENT_BITS - 1)
        return false;
    *factor = INT64_C(1) << distance;
    return true;
}

static uint64_t operand_print(const rc_terms *terms, rc_term term, uint32_t index) {
    return rc_term_at(terms, rc_term_operand(terms, term, index))->fingerprint;
}

uint64_t rc_term_fingerprint(const rc_terms *terms, rc_term term) {
    int64_t number;
    if (read_number(terms, term, &number))
        return (uint64_t)number;
    if (read_shift(terms, term, &number))
        return operand_print(terms, term, 0) * (uint64_t)number;
    if (rc_term_is(terms, term, RC_OP_NOT))
        return ~operand_print(terms, term, 0);
    if (rc_term_is(terms, term, RC_OP_ADD))
        return operand_print(terms, term, 0) + operand_print(terms, term, 1);
    if (rc_term_is(terms, term, RC_OP_MULTIPLY))
        return operand_print(terms, term, 0) * operand_print(terms, term, 1);
    return rc_mix(term) | 1;
}

/* ---- Multiplying out */

typedef struct monomial {
    int64_t coefficient;
    uint32_t degree, atoms;          /* the first `atoms` factors cannot be taken apart, and are sorted */
    rc_term factors[HIGHEST_DEGREE]; /* 0 from `degree` on */
} monomial;

typedef RC_VECTOR(monomial) monomials;

typedef struct expansion {
    rc_terms *terms;
    rc_pool *pool;
    uint32_t width;
    monomials open, finished;
    bool abandoned;
} expansion;

/* A coefficient may wrap around if 2^64 is a multiple of the modulus. */
static void note_overflow(expansion *job, bool overflowed) {
    job->abandoned = job->abandoned || (overflowed && job->width > COEFFICIENT_BITS);
}

/* Goes on with the product times a number and up to two terms. */
static void put_product(expansion *job, monomial product, int64_t number, rc_term a, rc_term b) {
    note_overflow(job, __builtin_mul_overflow(product.coefficient, number, &product.coefficient));
    job->abandoned = job->abandoned || product.degree + (a != 0) + (b != 0) > HIGHEST_DEGREE;
    if (job->abandoned)
        return;
    if (a != 0)
        product.factors[product.degree++] = a;
    if (b != 0)
        product.factors[product.degree++] = b;
    rc_push(job->pool, job->open, product);
}

static void put_atom(expansion *job, monomial product, rc_term atom) {
    uint32_t at = product.degree++;
    for (; at > product.atoms || (at > 0 && product.factors[at - 1] > atom); at--)
        product.factors[at] = product.factors[at - 1];
    product.factors[at] = atom;
    product.atoms++;
    rc_push(job->pool, job->open, product);
}

static void expand_last_factor(expansion *job, monomial product) {
    const rc_terms *terms = job->terms;
    rc_term factor = product.factors[--product.degree];
    product.factors[product.degree] = 0;
    int64_t number;
    if (read_number(terms, factor, &number)) {
        put_product(job, product, number, 0, 0);
    } else if (read_shift(terms, factor, &number)) {
        put_product(job, product, number, rc_term_operand(terms, factor, 0), 0);
    } else if (rc_term_is(terms, factor, RC_OP_NOT)) {
        put_product(job, product, -1, rc_term_operand(terms, factor, 0), 0);
        put_product(job, product, -1, 0, 0);
    } else if (rc_term_is(terms, factor, RC_OP_ADD)) {
        put_product(job, product, 1, rc_term_operand(terms, factor, 0), 0);
        put_product(job, product, 1, rc_term_operand(terms, factor, 1), 0);
    } else if (rc_term_is(terms, factor, RC_OP_MULTIPLY)) {
        put_product(job, product, 1, rc_term_operand(terms, factor, 0), rc_term_operand(terms, factor, 1));
    } else {
        put_atom(job, product, factor);
    }
}

static int compare_factors(const void *a, const void *b) {
    return memcmp(((const monomial *)a)->factors, ((const monomial *)b)->factors,
                  sizeof(rc_term[HIGHEST_DEGREE]));
}

static uint64_t mask_of(uint32_t width) {
    return UINT64_MAX >> (COEFFICIENT_BITS - RC_MIN(width, COEFFICIENT_BITS));
}

static bool all_cancel(expansion *job) {
    monomial *items = job->finished.items;
    qsort(items, job->finished.size, sizeof *items, compare_factors);
    int64_t sum = 0;
    for (size_t i = 0; i < job->finished.size; i++) {
        note_overflow(job, __builtin_add_overflow(sum, items[i].coefficient, &sum));
        bool last = i + 1 == job->finished.size || compare_factors(&items[i], &items[i + 1]) != 0;
        if (last && ((uint64_t)sum & mask_of(job->width)) != 0)
            return false;
    }
    return !job->abandoned;
}

bool rc_term_same_polynomial(rc_terms *terms, rc_term a, rc_term b) {
    enum { NARROW = 4 }; /* fingerprints often agree by chance, and the solver needs no help */
    uint32_t width = rc_term_width(terms, a);
    if (a == b || width < NARROW || rc_term_is_array(terms, a) ||
        ((rc_term_at(terms, a)->fingerprint ^ rc_term_at(terms, b)->fingerprint) & mask_of(width)) != 0)
        return a == b;
    expansion job = {terms, rc_pool_new(terms->pool), .width = width};
    put_product(&job, (monomial){.coefficient = 1}, 1, a, 0);
    put_product(&job, (monomial){.coefficient = 1}, -1, b, 0);
    size_t steps = 0;
    for (; job.open.size > 0 && !job.abandoned && steps < MOST_EXPANSIONS; steps++) {
        monomial product = rc_pop(job.open);
        if (product.atoms < product.degree)
            expand_last_factor(&job, product);
        else
            rc_push(job.pool, job.finished, product);
    }
    bool same = job.open.size == 0 && !job.abandoned && all_cancel(&job);
    rc_pool_free(job.pool);
    rc_terms_spend(terms, steps / 16);
    return same;
}
