#include "count/exact/exact.h"

#include "base/error.h"
#include "count/exact/builder.h"
#include "count/exact/circuit/queries.h"

#include <assert.h>
#include <stdlib.h>

struct rc_exact {
    rc_engine engine;
    const rc_query *query; /* of the portfolio, like the next */
    const rc_output *output;

    rc_pool *home;
    rc_pool *pool; /* of all below */
    rc_working *working;
    rc_ticks ticks;
    rc_question question; /* of the last rc_exact_prepare */
    bool ready;           /* that call returned true */
    rc_builder builder;
    rc_valuation *valuation; /* of the builder's latest root, or NULL */
};

static void start_afresh(rc_exact *exact) {
    rc_pool_free(exact->pool);
    exact->pool = NULL;
    exact->valuation = NULL;
    exact->pool = rc_pool_new(exact->home);
    rc_builder_start(&exact->builder, exact->pool, exact->working, &exact->ticks);
}

bool rc_exact_is_full(const rc_exact *exact) { return exact->builder.full; }
uint64_t rc_exact_ticks(const rc_exact *exact) { return exact->ticks.spent; }

static void drop_valuation(rc_exact *exact) {
    rc_pool_free(exact->valuation ? exact->valuation->pool : NULL);
    exact->valuation = NULL;
}

static bool update_valuation(rc_exact *exact, const rc_query *query, bool rounded) {
    const rc_builder *builder = &exact->builder;
    if (exact->valuation &&
        (exact->valuation->rounded != rounded || exact->valuation->root != rc_builder_root(builder)))
        drop_valuation(exact);
    if (!exact->valuation)
        exact->valuation =
            rc_valuation_new(exact->pool, &builder->circuit, exact->working, builder->input.counted.items,
                             rc_builder_root(builder), builder->goal.covered, rounded);
    rc_valuation_aim(exact->valuation, query->formula, builder->residual.holds.items, &exact->ticks);
    return rc_valuation_evaluate(exact->valuation, &exact->ticks);
}

/* Whether the count that the root was given when it was made is the answer. */
static bool is_plain(const rc_exact *exact) {
    return exact->builder.residual.conditions.size == 0 && exact->question.weights == 0;
}

/* Each simplification may leave clauses behind in the database. */
static bool is_stale(const rc_exact *exact) {
    const rc_database *database = &exact->builder.database;
    return exact->builder.stage == RC_STAGE_DONE &&
           rc_database_size(database) > 8 * database->encodings.literals.size + exact->working->variables +
                                            exact->ticks.tuning->tolerated_garbage;
}

bool rc_exact_prepare(rc_exact *exact, const rc_query *query, uint64_t ticks) {
    rc_builder *builder = &exact->builder;
    assert(query->working == exact->working && !exact->working->question.dnf);
    rc_stop_poll(query->stop);
    rc_ticks_start(&exact->ticks, query->stop, query->tuning);
    rc_ticks_allow(&exact->ticks, ticks);
    if (is_stale(exact))
        start_afresh(exact);
    rc_question_copy(exact->home, &exact->question, &exact->working->question);
    rc_question_assume(exact->home, &exact->question, query->assumptions, query->assumption_count);
    builder->context = (rc_goal_context){&builder->database, &exact->question, query->tuning, false};
    builder->statistics = query->statistics;
    builder->memory = query->settings.memory;
    exact->ready = builder->full = false;
    if (!rc_database_update(&builder->database, &exact->ticks))
        return false;
    if (!rc_builder_has_root(builder)) {
        drop_valuation(exact);
        if (!rc_builder_run(builder))
            return false;
    }
    exact->ready = is_plain(exact) || update_valuation(exact, query, exact->question.weights != 0);
    return exact->ready;
}

/* The projected variables beyond those that the goal covers, or beyond all that have a number. */
static uint64_t count_outside(const rc_exact *exact, const rc_bitset *inside) {
    return rc_ranges_count(&exact->question.projection) - rc_bitset_count(inside);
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

    mpz_set_ui(lower, 0);
    mpz_set_ui(upper, 1);
    answer->done = 0;
    bool known = rc_builder_bounds(&exact->builder, query->pool, (rc_interval){lower, upper}, &answer->done);
    uint64_t outside = count_outside(exact, known ? &exact->builder.goal.projected : &(rc_bitset){0});
    mpz_mul_2exp(lower, lower, outside);
    mpz_mul_2exp(upper, upper, outside);
    answer->count->kind = RC_NO_NUMBER;
    answer->lower->kind = answer->upper->kind = RC_INTEGER;
    if (rc_formula_is_weighted(query->formula)) {
        weigh_bound(query, answer->lower, false);
        weigh_bound(query, answer->upper, true);
    }
}

static rc_circuit_value valuation_total(const rc_exact *exact) {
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
    bool plain = is_plain(exact);
    rc_accumulator total = rc_accumulator_new(query->pool, rc_formula_is_weighted(query->formula));
    rc_accumulator_set(&total, plain ? rc_circuit_count(&builder->circuit, rc_builder_root(builder))
                                     : valuation_total(exact));
    rc_accumulator_double(
        &total, count_outside(exact, plain ? &builder->goal.projected : &exact->working->projected));
    rc_value_export(rc_accumulator_value(&total), total.rounded, answer->count);
    rc_number_set(answer->lower, answer->count);
    rc_number_set(answer->upper, answer->count);
    answer->done = 1;
}

static bool finish_valuation(rc_exact *exact, const rc_query *query, bool rounded) {
    assert(exact->ready);
    rc_ticks_start(&exact->ticks, query->stop, query->tuning);
    return update_valuation(exact, query, rounded);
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
    if (exact->builder.full)
        rc_stop_raise(query->stop, RC_MEMORY);
    if (finished) {
        rc_answer answer = rc_answer_new(narrower.pool);
        rc_exact_count(exact, &narrower, &answer);
        rc_number_set(count, answer.count);
    }
    rc_pool_free(narrower.pool);
    return finished;
}

/* Counts each defined variable's marginal by a search. Only a share near 1 needs a second count, to decide
 * `always`. */
static void count_defined_marginals(rc_exact *exact, const rc_query *query, rc_marginal *marginals,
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
        bool never = rc_number_is_zero(marginal->count);
        bool nearly = !never && rc_number_ratio(marginal->count, total.count) > nearly_all;
        if (nearly && !count_assuming(exact, query, -marginal->variable, rest)) {
            marginal->count->kind = RC_NO_NUMBER;
            return;
        }
        *marginal = (rc_marginal){marginal->variable, marginal->count, true, never,
                                  nearly && rc_number_is_zero(rest)};
    }
}

/* Passes solutions on with the defined variables filled in. */
typedef struct extension {
    rc_exact *exact;
    rc_pool *pool;
    rc_sink sink;
    rc_u32s solution;
    rc_i32s literals;
} extension;

static void extend_solution(void *context, const int32_t *literals, size_t size) {
    extension *filter = context;
    rc_builder *builder = &filter->exact->builder;
    filter->solution.size = 0;
    for (size_t i = 0; i < size; i++) {
        rc_lit literal = rc_working_literal(filter->exact->working, literals[i]);
        if (rc_lit_variable(literal) < builder->goal.covered &&
            builder->input.counted.items[rc_lit_variable(literal)])
            rc_push(filter->pool, filter->solution, literal);
    }
    const int8_t *values = rc_builder_extend(builder, &filter->solution);
    rc_assign(filter->pool, filter->literals, literals, size);
    for (size_t i = 0; i < size; i++) {
        rc_lit literal = rc_working_literal(filter->exact->working, literals[i]);
        if (rc_bitset_has(&builder->goal.defined, rc_lit_variable(literal)))
            filter->literals.items[i] *= values[literal];
        assert(filter->literals.items[i] != 0);
    }
    filter->sink.take(filter->sink.context, filter->literals.items, size);
}

static rc_sink extending(extension *filter) {
    return filter->exact->builder.goal.defined.size > 0 ? (rc_sink){extend_solution, filter} : filter->sink;
}

rc_verdict rc_exact_enumerate(rc_exact *exact, const rc_query *query, uint64_t limit, rc_sink sink) {
    extension filter = {.exact = exact, .pool = query->pool, .sink = sink};
    if (!finish_valuation(exact, query, false))
        return RC_UNDECIDED;
    exact->ticks.polls_are_conflicts = false;
    rc_verdict more =
        rc_valuation_enumerate(exact->valuation, query->pool, limit, extending(&filter), &exact->ticks);
    exact->ticks.polls_are_conflicts = true;
    return more;
}

void rc_exact_marginals(rc_exact *exact, const rc_query *query, rc_marginal *marginals, size_t count) {
    if (!finish_valuation(exact, query, exact->question.weights != 0))
        return;
    if (rc_circuit_bytes(&exact->builder.circuit) + rc_valuation_marginal_bytes(exact->valuation) >
        query->settings.memory) {
        rc_stop_raise(query->stop, RC_MEMORY);
        return;
    }
    rc_pool *pool = rc_pool_new(query->pool);
    uint64_t outside = count_outside(exact, &exact->working->projected);
    rc_valuation_marginals(exact->valuation, pool, outside, marginals, count, &exact->ticks);
    rc_pool_free(pool);
    if (exact->builder.goal.defined.size > 0 && !exact->ticks.stopped)
        count_defined_marginals(exact, query, marginals, count);
}

void rc_exact_sample(rc_exact *exact, const rc_query *query, uint64_t count, rc_sink sink,
                     rc_sampling *sampling) {
    bool complete = finish_valuation(exact, query, exact->question.weights != 0);
    if (complete && valuation_total(exact).size == 0)
        rc_fail(RECOUNT_ERROR_UNSATISFIABLE, exact->valuation->rounded ? "no solution has a weight above 0"
                                                                       : "there is no solution to draw");
    extension filter = {.exact = exact, .pool = query->pool, .sink = sink};
    sink = extending(&filter);
    complete = complete && rc_valuation_sample(exact->valuation, query, count, sink, &exact->ticks);
    *sampling =
        (rc_sampling){.complete = complete, .exact = true, .independent = true, .method = RC_METHOD_EXACT};
}

/* ---- As an engine of the portfolio */

static void begin(rc_engine *engine, const rc_query *query, const rc_output *output) {
    rc_exact *exact = (rc_exact *)engine;
    exact->query = query;
    exact->output = output;
    exact->ready = false;
}

static rc_engine_state step(rc_engine *engine, uint64_t ticks) {
    rc_exact *exact = (rc_exact *)engine;
    uint64_t before = exact->ticks.spent;
    bool ready = rc_exact_prepare(exact, exact->query, ticks);
    engine->progress.spent += exact->ticks.spent - before;
    exact->query->statistics->exact_ticks += exact->ticks.spent - before;
    return ready ? RC_ENGINE_EXACT : exact->builder.full ? RC_ENGINE_FULL : RC_ENGINE_WORKING;
}

static void bounds(rc_engine *engine, rc_answer *answer) {
    rc_exact_count((rc_exact *)engine, ((rc_exact *)engine)->query, answer);
}

static void answer(rc_engine *engine) {
    rc_exact *exact = (rc_exact *)engine;
    const rc_output *output = exact->output;
    if (output->kind != RC_OUTPUT_SAMPLES)
        bounds(engine, output->answer);
    else
        *output->sampling = (rc_sampling){.exact = true, .independent = true, .method = RC_METHOD_EXACT};
    if (exact->ready && output->kind == RC_OUTPUT_MARGINALS)
        rc_exact_marginals(exact, exact->query, output->marginals, output->count);
    if (exact->ready && output->kind == RC_OUTPUT_SAMPLES)
        rc_exact_sample(exact, exact->query, output->count, output->sink, output->sampling);
}

rc_exact *rc_exact_new(rc_pool *pool, rc_working *working) {
    rc_exact *exact = rc_new(pool, rc_exact, 1);
    *exact = (rc_exact){.engine = {.begin = begin, .step = step, .bounds = bounds, .answer = answer},
                        .home = pool,
                        .working = working,
                        .ticks.polls_are_conflicts = true};
    start_afresh(exact);
    return exact;
}

rc_engine *rc_exact_engine(rc_exact *exact) { return &exact->engine; }
