#include "count/exact/exact.h"

#include "base/error.h"
#include "count/exact/builder.h"
#include "count/exact/circuit/queries.h"

#include <stdlib.h>

struct rc_exact {
    rc_pool *home;
    rc_pool *pool; /* of all below; it goes when the formula has little in common with them */
    rc_pace pace;
    rc_mirror mirror;
    rc_conditions conditions;
    rc_builder builder;
    rc_valuation *valuation; /* of the builder's latest root, or NULL */
    bool followed;           /* the mirror has the formula of the last rc_exact_prepare */
    bool ready;              /* that call returned true */
};

static void start_afresh(rc_exact *exact) {
    rc_pool_free(exact->pool);
    exact->pool = NULL;
    exact->valuation = NULL;
    exact->conditions = (rc_conditions){0};
    exact->pool = rc_pool_new(exact->home);
    rc_mirror_start(&exact->mirror, exact->pool);
    rc_builder_start(&exact->builder, exact->pool, &exact->mirror, &exact->conditions, &exact->pace);
}

rc_exact *rc_exact_new(rc_pool *pool) {
    rc_exact *exact = rc_new(pool, rc_exact, 1);
    exact->home = pool;
    start_afresh(exact);
    return exact;
}

void rc_exact_be_thorough(rc_exact *exact) { exact->builder.impatient = true; }

uint64_t rc_exact_work(const rc_exact *exact) { return exact->pace.ticks / RC_TICKS_PER_UNIT; }

/* A projected variable without a number is then simply a factor 2. */
static void number_assumptions(rc_exact *exact, const rc_query *query) {
    for (size_t i = 0; i < query->assumption_count; i++)
        rc_mirror_literal(&exact->mirror, query->assumptions[i]);
}

static void add_condition(rc_exact *exact, rc_lit literal) {
    if (!exact->conditions.holds.items[literal])
        rc_push(exact->pool, exact->conditions.literals, literal);
    exact->conditions.holds.items[literal] = true;
}

static void gather_conditions(rc_exact *exact, const rc_query *query) {
    rc_conditions *conditions = &exact->conditions;
    while (conditions->literals.size > 0)
        conditions->holds.items[rc_pop(conditions->literals)] = false;
    rc_resize(exact->pool, conditions->holds, 2 * (size_t)rc_catalog_variables(&exact->mirror.catalog));
    for (size_t i = 0; i < exact->mirror.units.size; i++)
        add_condition(exact, exact->mirror.units.items[i].literal);
    for (size_t i = 0; i < query->assumption_count; i++)
        add_condition(exact, rc_mirror_literal(&exact->mirror, query->assumptions[i]));
}

static void drop_valuation(rc_exact *exact) {
    rc_pool_free(exact->valuation ? exact->valuation->pool : NULL);
    exact->valuation = NULL;
}

static bool update_valuation(rc_exact *exact, const rc_query *query) {
    const rc_builder *builder = &exact->builder;
    bool rounded = rc_formula_is_weighted(query->formula);
    if (exact->valuation && exact->valuation->rounded != rounded)
        drop_valuation(exact);
    if (!exact->valuation)
        exact->valuation = rc_valuation_new(exact->pool, &builder->circuit, &exact->mirror.catalog,
                                            rc_builder_root(builder), builder->goal.covered, rounded);
    rc_valuation_aim(exact->valuation, query->formula, exact->conditions.holds.items, &exact->pace);
    return rc_valuation_evaluate(exact->valuation, &exact->pace);
}

/* Whether the count that the root was given when it was made is the answer. */
static bool is_plain(const rc_exact *exact, const rc_query *query) {
    return exact->builder.goal.literals.size == exact->conditions.literals.size &&
           !rc_formula_is_weighted(query->formula);
}

bool rc_exact_prepare(rc_exact *exact, const rc_query *query, uint64_t work) {
    exact->pace.tuning = query->tuning;
    rc_pace_start(&exact->pace, query->stop, work);
    if (rc_mirror_is_outworn(&exact->mirror, query->formula))
        start_afresh(exact);
    exact->ready = false;
    exact->followed = rc_mirror_follow(&exact->mirror, query->formula, &exact->pace);
    if (!exact->followed)
        return false;
    number_assumptions(exact, query);
    gather_conditions(exact, query);
    if (!rc_builder_has_root(&exact->builder)) {
        drop_valuation(exact);
        if (!rc_builder_run(&exact->builder, query->settings.memory))
            return false;
    }
    exact->ready = is_plain(exact, query) || update_valuation(exact, query);
    return exact->ready;
}

/* The projected variables that are not among the first `numbered`. */
static uint64_t count_outside(const rc_exact *exact, const rc_query *query, uint32_t numbered) {
    uint64_t outside = rc_ranges_count(rc_formula_projection(query->formula));
    outside -= exact->followed ? exact->mirror.folded.size : 0;
    for (uint32_t i = 0; i < numbered; i++)
        outside -= exact->mirror.catalog.projected.items[i];
    return outside;
}

/* Turns a bound on the number of solutions into one on their weight: no solution is lighter than the one
 * that takes each variable's lighter literal, or heavier than the opposite one. */
static void weigh_bound(const rc_query *query, rc_number *bound, bool upper) {
    const rc_ranges *weighted = rc_formula_weighted(query->formula);
    const rc_ranges *projection = rc_formula_projection(query->formula);
    mpq_ptr one = rc_rational_new(query->pool);
    mpf_ptr factor = rc_real_new(query->pool);
    mpq_set_ui(one, 1, 1);
    mpf_set_z(bound->real, bound->integer);
    bound->kind = RC_REAL;
    for (size_t run = 0; run < weighted->size; run++)
        for (uint64_t name = weighted->items[run].first; name < weighted->items[run].end; name++) {
            if (!rc_ranges_contain(projection, name))
                continue;
            mpq_srcptr positive = rc_formula_weight(query->formula, (int32_t)name);
            mpq_srcptr negative = rc_formula_weight(query->formula, -(int32_t)name);
            positive = positive ? positive : one;
            negative = negative ? negative : one;
            mpf_set_q(factor, (mpq_cmp(positive, negative) > 0) == upper ? positive : negative);
            mpf_mul(bound->real, bound->real, factor);
        }
}

static void report_bounds(const rc_exact *exact, const rc_query *query, rc_answer *answer) {
    mpz_ptr lower = answer->lower->integer;
    mpz_ptr upper = answer->upper->integer;
    uint32_t covered = 0;
    mpz_set_ui(lower, 0);
    mpz_set_ui(upper, 1);
    answer->done = 0;
    if (exact->followed &&
        rc_builder_bounds(&exact->builder, query->pool, (rc_interval){lower, upper}, &answer->done))
        covered = exact->builder.goal.covered;
    uint64_t outside = count_outside(exact, query, covered);
    mpz_mul_2exp(lower, lower, outside);
    mpz_mul_2exp(upper, upper, outside);
    answer->count->kind = RC_NO_NUMBER;
    answer->lower->kind = answer->upper->kind = RC_INTEGER;
    if (rc_formula_is_weighted(query->formula)) {
        weigh_bound(query, answer->lower, false);
        weigh_bound(query, answer->upper, true);
    }
}

static rc_amount valuation_total(const rc_exact *exact) {
    return rc_valuation_branch(exact->valuation, rc_branch_at(exact->valuation->top.items));
}

void rc_exact_count(rc_exact *exact, const rc_query *query, rc_answer *answer) {
    answer->method = RC_METHOD_EXACT;
    answer->complete = answer->exact = answer->guaranteed = exact->ready;
    if (!exact->ready) {
        report_bounds(exact, query, answer);
        return;
    }
    const rc_builder *builder = &exact->builder;
    bool plain = is_plain(exact, query);
    rc_figure total = rc_figure_new(query->pool, rc_formula_is_weighted(query->formula));
    rc_figure_set(&total, plain ? rc_circuit_count(&builder->circuit, rc_builder_root(builder))
                                : valuation_total(exact));
    uint32_t numbered = plain ? builder->goal.covered : rc_catalog_variables(&exact->mirror.catalog);
    rc_figure_double(&total, count_outside(exact, query, numbered));
    rc_amount_export(rc_figure_amount(&total), total.rounded, answer->count);
    rc_number_set(answer->lower, answer->count);
    rc_number_set(answer->upper, answer->count);
    answer->done = 1;
}

static bool finish_valuation(rc_exact *exact, const rc_query *query) {
    rc_pace_start(&exact->pace, query->stop, UINT64_MAX);
    return update_valuation(exact, query);
}

/* Returns whether it finished. */
static bool count_assuming(rc_exact *exact, const rc_query *query, int32_t literal, rc_number *count) {
    rc_query narrower = *query;
    rc_i32s assumptions = {0};
    narrower.pool = rc_pool_new(query->pool);
    rc_append(narrower.pool, assumptions, query->assumptions, query->assumption_count);
    rc_push(narrower.pool, assumptions, literal);
    narrower.assumptions = assumptions.items;
    narrower.assumption_count = assumptions.size;
    bool finished = rc_exact_prepare(exact, &narrower, UINT64_MAX);
    if (finished) {
        rc_answer answer = rc_answer_new(narrower.pool);
        rc_exact_count(exact, &narrower, &answer);
        rc_number_set(count, answer.count);
    }
    rc_pool_free(narrower.pool);
    return finished;
}

/* The pass has left these out. Only a count that is nearly the total can be the total. */
static void count_folded_marginals(rc_exact *exact, const rc_query *query, rc_marginal *marginals,
                                   size_t count) {
    static const double nearly_all = 0.999;
    rc_answer total = rc_answer_new(query->pool);
    rc_number *rest = rc_number_new(query->pool);
    rc_exact_count(exact, query, &total);
    for (rc_marginal *marginal = marginals; marginal < marginals + count; marginal++) {
        if (marginal->count->kind != RC_NO_NUMBER)
            continue;
        if (!count_assuming(exact, query, marginal->variable, marginal->count))
            return;
        marginal->exact = true;
        marginal->never = rc_number_is_zero(marginal->count);
        marginal->always = !marginal->never && rc_number_ratio(marginal->count, total.count) > nearly_all &&
                           count_assuming(exact, query, -marginal->variable, rest) && rc_number_is_zero(rest);
    }
    rc_exact_prepare(exact, query, UINT64_MAX);
}

/* Passes samples on with the folded variables filled in. */
typedef struct unfolding {
    rc_exact *exact;
    rc_pool *pool;
    rc_sink sink;
    rc_u32s solution;
    rc_i32s literals;
} unfolding;

static void unfold_sample(void *context, const int32_t *literals, size_t size) {
    unfolding *filter = context;
    const rc_catalog *catalog = &filter->exact->mirror.catalog;
    filter->solution.size = 0;
    for (size_t i = 0; i < size; i++) {
        uint32_t variable = rc_renumbering_find(&catalog->numbering, abs(literals[i]));
        if (variable < filter->exact->builder.goal.covered && catalog->projected.items[variable])
            rc_push(filter->pool, filter->solution, rc_lit_of(variable, literals[i] < 0));
    }
    const int8_t *values = rc_builder_unfold(&filter->exact->builder, &filter->solution);
    rc_assign(filter->pool, filter->literals, literals, size);
    for (size_t i = 0; i < size; i++) {
        uint32_t variable = rc_renumbering_find(&catalog->numbering, abs(literals[i]));
        if (variable != RC_UNNUMBERED && !catalog->projected.items[variable])
            filter->literals.items[i] = abs(literals[i]) * values[rc_lit_of(variable, false)];
    }
    filter->sink.take(filter->sink.context, filter->literals.items, size);
}

void rc_exact_marginals(rc_exact *exact, const rc_query *query, rc_marginal *marginals, size_t count) {
    if (!finish_valuation(exact, query))
        return;
    if (rc_circuit_bytes(&exact->builder.circuit) + rc_valuation_marginal_bytes(exact->valuation) >
        query->settings.memory) {
        rc_stop_raise(query->stop, RC_MEMORY);
        return;
    }
    rc_pool *pool = rc_pool_new(query->pool);
    uint64_t outside = count_outside(exact, query, rc_catalog_variables(&exact->mirror.catalog));
    rc_valuation_marginals(exact->valuation, pool, outside, marginals, count, &exact->pace);
    rc_pool_free(pool);
    if (exact->mirror.folded.size > 0)
        count_folded_marginals(exact, query, marginals, count);
}

void rc_exact_sample(rc_exact *exact, const rc_query *query, uint64_t count, rc_sink sink,
                     rc_sampling *sampling) {
    bool complete = finish_valuation(exact, query);
    if (complete && valuation_total(exact).size == 0)
        rc_fail(RECOUNT_ERROR_UNSATISFIABLE, exact->valuation->rounded ? "no solution has a weight above 0"
                                                                       : "there is no solution to draw");
    unfolding filter = {.exact = exact, .pool = query->pool, .sink = sink};
    if (exact->mirror.folded.size > 0)
        sink = (rc_sink){unfold_sample, &filter};
    complete = complete && rc_valuation_sample(exact->valuation, query, count, sink, &exact->pace);
    *sampling =
        (rc_sampling){.complete = complete, .exact = true, .independent = true, .method = RC_METHOD_EXACT};
}
