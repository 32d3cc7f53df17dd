#include "count/simulate/mass.h"

#include <stdlib.h>

static void add_weight(const rc_working *working, int32_t literal, mpq_ptr sum) {
    mpq_srcptr weight = rc_formula_weight(working->store, literal);
    if (weight)
        mpq_add(sum, sum, weight);
    else
        mpz_add(mpq_numref(sum), mpq_numref(sum), mpq_denref(sum));
}

static void weigh(rc_mass *mass, rc_pool *pool, const rc_working *working, const rc_bitset *excluded) {
    mpf_ptr factor = rc_real_new(pool);
    mass->weight = rc_real_new(pool);
    mpf_set_ui(mass->weight, 1);
    for (size_t i = 0; i < working->weighted.size; i++)
        for (uint64_t word = working->weighted.items[i] & rc_bitset_word(&working->projected, i); word != 0;
             word &= word - 1) {
            uint32_t variable = rc_lowest_bit(i, word);
            mpq_set_ui(mass->scratch, 0, 1);
            for (int negated = 0; negated < 2; negated++)
                if (!rc_bitset_has(excluded, rc_lit_of(variable, negated)))
                    add_weight(working, rc_working_original(working, variable) * (negated ? -1 : 1),
                               mass->scratch);
            mpf_set_q(factor, mass->scratch);
            mpf_mul(mass->weight, mass->weight, factor);
            mass->bits--;
        }
}

rc_mass rc_mass_new(rc_pool *pool, const rc_extraction *extraction, const rc_i32s *fixed) {
    const rc_working *working = extraction->working;
    const rc_ranges *projection = &working->question.projection;
    rc_mass mass = {rc_ranges_count(projection) - rc_extraction_projected_gates(extraction),
                    .scratch = rc_rational_new(pool)};
    rc_bitset excluded = {0};
    for (size_t i = 0; i < fixed->size; i++) {
        rc_lit literal = rc_working_literal(working, fixed->items[i]);
        if (literal != RC_NONE && rc_bitset_has(&working->weighted, rc_lit_variable(literal)))
            rc_bitset_add(pool, &excluded, rc_lit_not(literal));
        else
            mass.bits -= rc_ranges_contain(projection, (uint64_t)abs(fixed->items[i]));
    }
    if (working->question.weights != 0)
        weigh(&mass, pool, working, &excluded);
    return mass;
}

void rc_mass_express(const rc_mass *mass, mpq_srcptr chance, rc_rounding way, rc_number *number) {
    mpq_ptr count = mass->scratch;
    if (mpq_cmp_ui(chance, 1, 1) > 0)
        mpq_set_ui(count, 1, 1);
    else
        mpq_set(count, chance);
    number->kind = mass->weight ? RC_REAL : RC_INTEGER;
    if (mass->weight) {
        mpf_set_q(number->real, count);
        mpf_mul(number->real, number->real, mass->weight);
        mpf_mul_2exp(number->real, number->real, mass->bits);
        return;
    }
    mpz_mul_2exp(number->integer, mpq_numref(count), mass->bits + (way == RC_ROUND_NEAREST));
    (way == RC_ROUND_UP ? mpz_cdiv_q : mpz_fdiv_q)(number->integer, number->integer, mpq_denref(count));
    if (way == RC_ROUND_NEAREST)
        mpz_cdiv_q_2exp(number->integer, number->integer, 1);
}

void rc_mass_answer(const rc_mass *mass, mpq_srcptr chance, rc_pool *pool, rc_answer *answer) {
    mpq_ptr tolerance = rc_rational_new(pool);
    mpq_ptr bound = rc_rational_new(pool);
    mpq_set_d(tolerance, answer->epsilon);
    mpz_add(mpq_numref(tolerance), mpq_numref(tolerance), mpq_denref(tolerance));
    rc_mass_express(mass, chance, RC_ROUND_NEAREST, answer->count);
    mpq_div(bound, chance, tolerance);
    rc_mass_express(mass, bound, RC_ROUND_UP, answer->lower);
    mpq_mul(bound, chance, tolerance);
    rc_mass_express(mass, bound, RC_ROUND_DOWN, answer->upper);
    answer->complete = answer->guaranteed = true;
    answer->done = 1;
    rc_free(bound);
    rc_free(tolerance);
}
