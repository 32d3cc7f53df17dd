#include "count/hash/weights/embedding.h"

#include "base/error.h"
#include "base/limits.h"
#include "formula/edit.h"

#include <math.h>

enum { MOST_BITS_PER_CHAIN = 2048, MOST_BITS = 20000 };

typedef struct convergents {
    mpq_ptr fraction, previous, rest, quotient;
    mpz_ptr term;
} convergents;

/* The factor by which the fraction is off. */
static double error_of(convergents *state, mpq_srcptr ratio) {
    if (mpq_sgn(state->fraction) == 0)
        return INFINITY;
    if (mpq_equal(state->fraction, ratio))
        return 1;
    mpq_div(state->quotient, state->fraction, ratio);
    double quotient = mpq_get_d(state->quotient);
    return fmax(quotient, 1 / quotient) * (1 + 0x1p-50);
}

/* Finds the first convergent of the ratio's continued fraction that is close enough, and returns its error.
 * The ratio is below 1, so the convergents start with 1/0 and 0/1. */
static double approximate(convergents *state, mpq_srcptr ratio, double tolerance) {
    mpz_set_ui(mpq_numref(state->previous), 1);
    mpz_set_ui(mpq_denref(state->previous), 0);
    mpq_set_ui(state->fraction, 0, 1);
    mpq_set(state->rest, ratio);
    for (;;) {
        double error = error_of(state, ratio);
        if (error <= tolerance)
            return error;
        mpz_swap(mpq_numref(state->rest), mpq_denref(state->rest));
        mpz_fdiv_qr(state->term, mpq_numref(state->rest), mpq_numref(state->rest), mpq_denref(state->rest));
        mpz_addmul(mpq_numref(state->previous), state->term, mpq_numref(state->fraction));
        mpz_addmul(mpq_denref(state->previous), state->term, mpq_denref(state->fraction));
        mpq_swap(state->previous, state->fraction);
    }
}

/* If `literal` holds, the bits from `first` on, lowest first, read at most `largest`: where that has a 0, the
 * bits may have a 1 only if they are smaller further up. */
static void add_chain(rc_pool *pool, rc_i32s *clauses, int32_t literal, mpz_srcptr largest, int32_t first,
                      int32_t bits) {
    for (int32_t bit = 0; bit < bits; bit++) {
        if (mpz_tstbit(largest, (mp_bitcnt_t)bit))
            continue;
        rc_push(pool, *clauses, -literal);
        for (int32_t higher = bit; higher < bits; higher++)
            if (higher == bit || mpz_tstbit(largest, (mp_bitcnt_t)higher))
                rc_push(pool, *clauses, -(first + higher));
        rc_push(pool, *clauses, 0);
    }
}

/* Returns the number of new variables. Each weight may use an equal share of the rounding that is left. */
static int32_t write_chains(rc_embedding *embedding, rc_pool *pool, const rc_weighting *weighting,
                            double rounding, int32_t first_bit, rc_i32s *chains, mpf_ptr constant) {
    convergents state = {rc_rational_new(pool), rc_rational_new(pool), rc_rational_new(pool),
                         rc_rational_new(pool), rc_integer_new(pool)};
    mpf_ptr divisor = rc_real_new(pool);
    int32_t used = 0;
    embedding->rounding = 1;
    for (size_t i = 0; i < weighting->tilted.size; i++) {
        const rc_tilted *tilted = &weighting->tilted.items[i];
        double share = pow(rounding / embedding->rounding, 1 / (double)(weighting->tilted.size - i));
        embedding->rounding *= approximate(&state, tilted->ratio, fmax(share, 1));
        mpf_set_z(divisor, mpq_denref(state.fraction));
        mpf_div(constant, constant, divisor);
        mpz_sub_ui(state.term, mpq_denref(state.fraction), 1);
        size_t bits = mpz_sgn(state.term) > 0 ? mpz_sizeinbase(state.term, 2) : 0;
        if (bits > MOST_BITS_PER_CHAIN || (size_t)used + bits > MOST_BITS)
            rc_fail(
                RECOUNT_ERROR_UNSUPPORTED,
                "hashing cannot keep its guarantee with these weights: they need more than %d new variables, "
                "or %d for one weight; use method=exact",
                MOST_BITS, MOST_BITS_PER_CHAIN);
        add_chain(pool, chains, -tilted->light, state.term, first_bit + used, (int32_t)bits);
        mpz_sub_ui(state.term, mpq_numref(state.fraction), 1);
        add_chain(pool, chains, tilted->light, state.term, first_bit + used, (int32_t)bits);
        used += (int32_t)bits;
    }
    return used;
}

static bool is_current(const rc_embedding *embedding, const rc_working *working, const rc_i32s *chains,
                       int32_t bits) {
    const rc_formula *formula = working->store;
    bool same = rc_formula_variables(embedding->formula) == rc_formula_variables(formula) + bits &&
                embedding->first_bit == rc_formula_variables(formula) + 1 &&
                embedding->chains.size == chains->size;
    for (size_t i = 0; same && i < chains->size; i++)
        same = embedding->chains.items[i] == chains->items[i];
    return same && rc_ranges_equal(&embedding->ids, &working->question.constraints) &&
           rc_ranges_equal(&embedding->projection, rc_formula_projection(formula));
}

void rc_embed(rc_embedding *embedding, const rc_query *query, const rc_weighting *weighting, double rounding,
              mpf_ptr constant) {
    const rc_formula *formula = query->formula;
    if (rc_formula_is_dnf(formula))
        rc_fail(RECOUNT_ERROR_UNSUPPORTED, "a weighted DNF formula needs method auto, hash or exact");
    if (!embedding->formula)
        embedding->formula = rc_formula_new(embedding->pool);
    int32_t first_bit = rc_formula_variables(formula) + 1;
    rc_i32s chains = {0};
    int32_t bits = write_chains(embedding, query->pool, weighting, rounding, first_bit, &chains, constant);
    if (first_bit - 1 + bits > RC_MAX_VARIABLES)
        rc_fail(RECOUNT_ERROR_LIMIT, "hashing these weights needs more than %d variables", RC_MAX_VARIABLES);
    if (is_current(embedding, query->working, &chains, bits))
        return;
    rc_source source;
    rc_formula_export(query->pool, formula, &source);
    source = (rc_source){.variables = first_bit - 1 + bits,
                         .clauses = source.clauses,
                         .xors = source.xors,
                         .has_projection = true};
    rc_append(query->pool, source.clauses, chains.items, chains.size);
    rc_ranges_copy(query->pool, &source.projection, rc_formula_projection(formula));
    rc_ranges_add(query->pool, &source.projection, (uint64_t)first_bit, (uint64_t)first_bit + (uint64_t)bits);
    rc_formula_load(embedding->formula, &source);
    embedding->first_bit = first_bit;
    rc_assign(embedding->pool, embedding->chains, chains.items, chains.size);
    rc_ranges_copy(embedding->pool, &embedding->ids, &query->working->question.constraints);
    rc_ranges_copy(embedding->pool, &embedding->projection, rc_formula_projection(formula));
}

bool rc_embedding_follow(rc_embedding *embedding, const rc_query *query, rc_ticks *ticks) {
    if (!embedding->cells || rc_working_is_stale(embedding->working, embedding->formula, query->tuning)) {
        rc_pool_free(embedding->cache_pool);
        embedding->cache_pool = NULL;
        embedding->cache_pool = rc_pool_new(embedding->pool);
        embedding->working = rc_working_new(embedding->cache_pool);
        embedding->cells = rc_cells_new(rc_pool_new(embedding->cache_pool), embedding->working);
    }
    return rc_working_follow(embedding->working, embedding->formula, query->assumptions,
                             query->assumption_count, ticks);
}
