#include "count/hash/weights/weighting.h"

#include <stdlib.h>

static rc_i32s weighted_variables(const rc_query *query) {
    const rc_ranges *weighted = rc_formula_weighted(query->formula);
    rc_i32s variables = {0};
    for (size_t i = 0; i < weighted->size; i++)
        for (uint64_t variable = weighted->items[i].first; variable < weighted->items[i].end; variable++)
            if (rc_ranges_contain(rc_formula_projection(query->formula), variable))
                rc_push(query->pool, variables, (int32_t)variable);
    return variables;
}

void rc_assume_weights(rc_query *query) {
    rc_i32s variables = weighted_variables(query);
    rc_i32s assumptions = {0};
    rc_append(query->pool, assumptions, query->assumptions, query->assumption_count);
    for (size_t i = 0; i < 2 * variables.size; i++) {
        int32_t literal = i % 2 ? variables.items[i / 2] : -variables.items[i / 2];
        mpq_srcptr weight = rc_formula_weight(query->formula, literal);
        if (weight && mpq_sgn(weight) == 0)
            rc_push(query->pool, assumptions, -literal);
    }
    query->assumptions = assumptions.items;
    query->assumption_count = assumptions.size;
}

typedef struct splitter {
    const rc_hashing *hashing;
    rc_weighting weighting;
    rc_ranges assumed[2]; /* the variables assumed false, and true */
    mpq_ptr one, mean;
    mpf_ptr factor;
} splitter;

static void multiply(mpf_ptr product, mpq_srcptr factor, mpf_ptr scratch) {
    mpf_set_q(scratch, factor);
    mpf_mul(product, product, scratch);
}

static void split(splitter *state, int32_t variable) {
    const rc_query *query = state->hashing->query;
    mpq_srcptr weights[] = {rc_formula_weight(query->formula, -variable),
                            rc_formula_weight(query->formula, variable)};
    for (int value = 0; value < 2; value++)
        weights[value] = weights[value] ? weights[value] : state->one;
    bool assumed_true = rc_ranges_contain(&state->assumed[true], (uint64_t)variable);
    bool assumed = assumed_true || rc_ranges_contain(&state->assumed[false], (uint64_t)variable);
    uint32_t dense = rc_hashing_variable(state->hashing, variable);
    bool heavy = mpq_cmp(weights[true], weights[false]) > 0;
    mpq_srcptr factor = weights[heavy];
    if (dense == RC_UNNUMBERED && assumed) {
        factor = weights[assumed_true];
    } else if (dense == RC_UNNUMBERED) { /* each of its two values counts as a solution */
        mpq_add(state->mean, weights[false], weights[true]);
        mpq_div_2exp(state->mean, state->mean, 1);
        factor = state->mean;
    } else if (mpq_sgn(weights[!heavy]) > 0 && !mpq_equal(weights[false], weights[true])) {
        mpq_ptr ratio = rc_rational_new(query->pool);
        mpq_div(ratio, weights[!heavy], weights[heavy]);
        rc_push(query->pool, state->weighting.tilted,
                (rc_tilted){heavy ? -variable : variable, dense, ratio, assumed,
                            assumed && assumed_true != heavy});
    }
    multiply(state->weighting.constant, factor, state->factor);
}

rc_weighting rc_weighting_of(const rc_hashing *hashing) {
    const rc_query *query = hashing->query;
    splitter state = {.hashing = hashing,
                      .weighting.constant = rc_real_new(query->pool),
                      .one = rc_rational_new(query->pool),
                      .mean = rc_rational_new(query->pool),
                      .factor = rc_real_new(query->pool)};
    mpq_set_ui(state.one, 1, 1);
    mpf_set_ui(state.weighting.constant, 1);
    for (size_t i = 0; i < query->assumption_count; i++) {
        uint64_t variable = (uint64_t)abs(query->assumptions[i]);
        rc_ranges_add(query->pool, &state.assumed[query->assumptions[i] > 0], variable, variable + 1);
    }
    rc_i32s variables = weighted_variables(query);
    for (size_t i = 0; i < variables.size; i++)
        split(&state, variables.items[i]);
    return state.weighting;
}

double rc_weighting_tilt(const rc_weighting *weighting) {
    double tilt = 1;
    for (size_t i = 0; i < weighting->tilted.size; i++) {
        double ratio = mpq_get_d(weighting->tilted.items[i].ratio);
        tilt /= weighting->tilted.items[i].assumed ? 1 : RC_MAX(ratio, 1e-300);
    }
    return tilt;
}

rc_factors rc_weighting_factors(const rc_weighting *weighting, rc_pool *pool, mpf_ptr constant) {
    rc_factors factors = {0};
    mpf_ptr scratch = rc_real_new(pool);
    for (size_t i = 0; i < weighting->tilted.size; i++) {
        const rc_tilted *tilted = &weighting->tilted.items[i];
        rc_factor factor = {tilted->variable, {1, 1}};
        factor.of[tilted->light > 0] = mpq_get_d(tilted->ratio);
        if (!tilted->assumed)
            rc_push(pool, factors, factor);
        else if (tilted->assumed_light)
            multiply(constant, tilted->ratio, scratch);
    }
    return factors;
}

void rc_weighting_sum(const rc_weighting *weighting, rc_pool *pool, const rc_round *round, mpf_ptr product) {
    mpf_ptr sum = rc_real_new(pool);
    mpf_ptr weight = rc_real_new(pool);
    mpf_ptr scratch = rc_real_new(pool);
    for (size_t point = 0; point < round->points.size; point++) {
        if (!rc_round_holds(round, &round->points.items[point]))
            continue;
        mpf_set_ui(weight, 1);
        for (size_t i = 0; i < weighting->tilted.size; i++) {
            const rc_tilted *tilted = &weighting->tilted.items[i];
            if (rc_models_value(&round->found.models, point, tilted->variable) == (tilted->light > 0))
                multiply(weight, tilted->ratio, scratch);
        }
        mpf_add(sum, sum, weight);
    }
    mpf_mul(product, product, sum);
}
