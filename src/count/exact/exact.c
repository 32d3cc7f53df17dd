#include "count/exact/exact.h"

#include "base/error.h"
#include "count/exact/builder.h"
#include "count/exact/circuit/queries.h"
#include "count/exact/dnf.h"

#include <assert.h>
#include <stdlib.h>

struct rc_exact {
    rc_engine engine;
    const rc_query *query; /* of the portfolio, like the next */
    const rc_output *output;

    rc_pool *home;
    rc_pool *pool; /* of all below */
    rc_working *working;
    const rc_ranges *determined; /* or NULL */
    rc_ticks ticks;
    rc_question question; /* of the last rc_exact_prepare */
    bool ready;           /* that call returned true */
    bool full;            /* it ended for want of memory */
    rc_builder builder;
    rc_pool *dnf_pool;
    rc_dnf_circuit *dnf;     /* compiles in the builder's place if the question is in DNF; else NULL */
    rc_root root;            /* once either has one */
    rc_valuation *valuation; /* of that, or NULL */
};

static void start_afresh(rc_exact *exact) {
    rc_pool_free(exact->pool);
    exact->pool = NULL;
    exact->valuation = NULL;
    exact->dnf_pool = NULL;
    exact->dnf = NULL;
    exact->pool = rc_pool_new(exact->home);
    rc_builder_start(&exact->builder, exact->pool, exact->working, &exact->ticks);
}

void rc_exact_allow_branching(rc_exact *exact, const rc_ranges *determined) {
    exact->determined = determined;
}
bool rc_exact_is_full(const rc_exact *exact) { return exact->full; }
rc_root rc_exact_root(const rc_exact *exact) { return exact->root; }
uint64_t rc_exact_ticks(const rc_exact *exact) { return exact->ticks.spent; }

static void drop_valuation(rc_exact *exact) {
    rc_pool_free(exact->valuation ? exact->valuation->pool : NULL);
    exact->valuation = NULL;
}

static bool update_valuation(rc_exact *exact, const rc_query *query, bool rounded) {
    const rc_root *root = &exact->root;
    if (exact->valuation && (exact->valuation->rounded != rounded || exact->valuation->root != root->node))
        drop_valuation(exact);
    if (!exact->valuation)
        exact->valuation = rc_valuation_new(exact->pool, root->circuit, exact->working, root->counted,
                                            root->node, root->covered, rounded);
    rc_valuation_aim(exact->valuation, query->formula, root->holds, &exact->ticks);
    return rc_valuation_evaluate(exact->valuation, &exact->ticks);
}

/* Whether the count that the root was given when it was made is the answer. */
static bool is_plain(const rc_exact *exact) {
    return !exact->root.conditioned && exact->question.weights == 0;
}

/* Each simplification may leave clauses behind in the database. */
static bool is_stale(const rc_exact *exact) {
    const rc_database *database = &exact->builder.database;
    return exact->builder.stage == RC_STAGE_DONE &&
           rc_database_size(database) > 8 * database->encodings.literals.size + exact->working->variables +
                                            exact->ticks.tuning->tolerated_garbage;
}

static bool compile_clauses(rc_exact *exact, const rc_query *query, bool whole) {
    rc_builder *builder = &exact->builder;
    builder->context = (rc_goal_context){&builder->database, &exact->question, query->tuning, whole,
                                         .needs_outermost = exact->determined && exact->determined->size > 0};
    builder->determined = exact->determined;
    builder->statistics = query->statistics;
    builder->threads = query->settings.threads;
    builder->memory = query->settings.memory;
    if (!rc_database_update(&builder->database, &exact->ticks))
        return false;
    if (!rc_builder_has_root(builder)) {
        drop_valuation(exact);
        bool found = rc_builder_run(builder);
        exact->full = builder->full;
        if (!found)
            return false;
    }
    exact->root = (rc_root){.circuit = &builder->circuit,
                            .node = rc_builder_root(builder),
                            .covered = builder->goal.covered,
                            .counted = builder->input.counted.items,
                            .projected = &builder->goal.projected,
                            .has_defined = builder->goal.defined.size > 0,
                            .holds = builder->residual.holds.items,
                            .conditioned = builder->residual.conditions.size > 0};
    return true;
}

static void drop_dnf(rc_exact *exact) {
    drop_valuation(exact);
    rc_pool_free(exact->dnf_pool);
    exact->dnf_pool = NULL;
    exact->dnf = NULL;
}

static bool compile_terms(rc_exact *exact, const rc_query *query) {
    if (!exact->dnf) {
        drop_dnf(exact);
        exact->dnf_pool = rc_pool_new(exact->pool);
        exact->dnf = rc_dnf_circuit_new(exact->dnf_pool, exact->working, &exact->question, &exact->ticks);
    }
    if (!rc_dnf_circuit_run(exact->dnf, query, &exact->ticks, &exact->full))
        return false;
    exact->root = rc_dnf_circuit_root(exact->dnf, &exact->question);
    return true;
}

static bool prepare(rc_exact *exact, const rc_query *query, uint64_t ticks, bool whole) {
    assert(query->working == exact->working);
    rc_stop_poll(query->stop);
    rc_ticks_start(&exact->ticks, query->stop, query->tuning);
    rc_ticks_allow(&exact->ticks, ticks);
    if (is_stale(exact))
        start_afresh(exact);
    rc_question_copy(exact->home, &exact->question, &exact->working->question);
    rc_question_assume(exact->home, &exact->question, query->assumptions, query->assumption_count);
    exact->ready = exact->full = false;
    if (exact->dnf && !rc_dnf_circuit_serves(exact->dnf, &exact->question))
        drop_dnf(exact);
    if (!(exact->question.dnf ? compile_terms(exact, query) : compile_clauses(exact, query, whole)))
        return false;
    exact->ready = is_plain(exact) || update_valuation(exact, query, exact->question.weights != 0);
    return exact->ready;
}

bool rc_exact_prepare(rc_exact *exact, const rc_query *query, uint64_t ticks) {
    return prepare(exact, query, ticks, false);
}

bool rc_exact_prepare_whole(rc_exact *exact, const rc_query *query, uint64_t ticks) {
    return prepare(exact, query, ticks, true);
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
    mpf_ptr magnitudes[] = {rc_real_new(query->pool), rc_real_new(query->pool)};
    mpf_set_z(bound->real, bound->integer);
    bound->kind = RC_REAL;
    for (size_t run = 0; run < weighted->size; run++)
        for (uint64_t name = weighted->items[run].first; name < weighted->items[run].end; name++) {
            if (!rc_ranges_contain(projection, name))
                continue;
            for (size_t i = 0; i < 2; i++) {
                mpq_srcptr weight = rc_formula_weight(query->formula, i ? -(int32_t)name : (int32_t)name);
                mpf_set_ui(magnitudes[i], 1);
                if (weight)
                    mpf_set_q(magnitudes[i], weight);
                mpf_abs(magnitudes[i], magnitudes[i]);
            }
            mpf_mul(bound->real, bound->real,
                    magnitudes[(mpf_cmp(magnitudes[0], magnitudes[1]) > 0) != upper]);
        }
}

static void bound_clauses(const rc_exact *exact, const rc_query *query, rc_answer *answer) {
    mpz_ptr lower = answer->lower->integer;
    mpz_ptr upper = answer->upper->integer;

    mpz_set_ui(lower, 0);
    mpz_set_ui(upper, 1);
    answer->done = 0;
    bool known = rc_builder_bounds(&exact->builder, query->pool, (rc_interval){lower, upper}, &answer->done);
    uint64_t outside = count_outside(exact, known ? &exact->builder.goal.projected : &(rc_bitset){0});
    mpz_mul_2exp(lower, lower, outside);
    mpz_mul_2exp(upper, upper, outside);
}

static void report_bounds(const rc_exact *exact, const rc_query *query, rc_answer *answer) {
    if (exact->dnf)
        rc_dnf_circuit_bounds(exact->dnf, &exact->question, query->pool, answer);
    else
        bound_clauses(exact, query, answer);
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

static void report_count(const rc_exact *exact, const rc_query *query, bool rounded, rc_answer *answer) {
    const rc_root *root = &exact->root;
    bool plain = is_plain(exact);
    rc_accumulator total = rc_accumulator_new(query->pool, rounded);
    rc_accumulator_set(&total, plain ? rc_circuit_count(root->circuit, root->node) : valuation_total(exact));
    rc_accumulator_double(&total, count_outside(exact, plain ? root->projected : &exact->working->projected));
    rc_value_export(rc_accumulator_value(&total), rounded, answer->count);
    rc_number_set(answer->lower, answer->count);
    rc_number_set(answer->upper, answer->count);
    answer->done = 1;
}

static void set_finished(rc_answer *answer, bool finished) {
    answer->complete = answer->exact = answer->guaranteed = finished;
    if (!finished)
        answer->count->kind = RC_NO_NUMBER;
}

static bool is_signed(const rc_query *query) { return rc_formula_negative_literal(query->formula) != 0; }

void rc_exact_count(rc_exact *exact, const rc_query *query, rc_answer *answer) {
    answer->method = RC_METHOD_EXACT;
    if (exact->ready)
        report_count(exact, query, exact->question.weights != 0, answer);
    else
        report_bounds(exact, query, answer);
    set_finished(answer, exact->ready && !is_signed(query));
    /* So far each weight has counted by its magnitude. */
    if (is_signed(query))
        mpf_neg(answer->lower->real, answer->upper->real);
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
    if (exact->full)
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
    return filter->exact->root.has_defined ? (rc_sink){extend_solution, filter} : filter->sink;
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
    if (rc_circuit_bytes(exact->root.circuit) + rc_valuation_marginal_bytes(exact->valuation) >
        query->settings.memory) {
        rc_stop_raise(query->stop, RC_MEMORY);
        return;
    }
    rc_pool *pool = rc_pool_new(query->pool);
    uint64_t outside = count_outside(exact, &exact->working->projected);
    rc_valuation_marginals(exact->valuation, pool, outside, marginals, count, &exact->ticks);
    rc_pool_free(pool);
    if (exact->root.has_defined && !exact->ticks.stopped)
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

/* Rounding errors have no bound beside a sum that cancels, so negative weights are never rounded. */
static bool must_be_rational(const rc_query *query) {
    return query->working->question.weights != 0 &&
           (query->settings.arithmetic == RC_ARITHMETIC_RATIONAL || is_signed(query));
}

static bool needs_every_variable(const rc_exact *exact) {
    return exact->output->kind == RC_OUTPUT_CIRCUIT ||
           (exact->output->kind == RC_OUTPUT_MARGINALS && must_be_rational(exact->query));
}

/* Like listing, these passes cannot resume, so a `budget` that ended them would end them every time. */
static rc_rational_outcome run_rational(rc_exact *exact, uint64_t ticks) {
    const rc_query *query = exact->query;
    const rc_output *output = exact->output;
    size_t memory = query->settings.memory;
    rc_rational_request request = {query->formula,
                                   count_outside(exact, &exact->working->projected),
                                   memory - RC_MIN(memory, rc_circuit_bytes(exact->root.circuit)),
                                   output->answer->count,
                                   output->marginals,
                                   output->kind == RC_OUTPUT_MARGINALS ? output->count : 0};
    rc_ticks_allow(&exact->ticks, ticks);
    exact->ticks.polls_are_conflicts = false;
    rc_rational_outcome outcome =
        rc_valuation_rational(exact->valuation, query->pool, &request, &exact->ticks);
    exact->ticks.polls_are_conflicts = true;
    return outcome;
}

/* Replaces the rounded numbers of an answer by fractions, if it must or if that is cheap. */
static void make_rational(rc_exact *exact) {
    const rc_query *query = exact->query;
    const rc_output *output = exact->output;
    bool must = must_be_rational(query);
    if (!must && query->settings.arithmetic == RC_ARITHMETIC_FLOAT)
        return;
    uint64_t cheap =
        query->tuning->rational_ticks + exact->engine.progress.spent * query->tuning->rational_percent / 100;
    rc_ticks_sync(&exact->ticks);
    rc_rational_outcome outcome = run_rational(exact, must ? UINT64_MAX : cheap);
    if (outcome == RC_RATIONAL_DONE) {
        rc_number_set(output->answer->lower, output->answer->count);
        rc_number_set(output->answer->upper, output->answer->count);
        set_finished(output->answer, true);
    } else if (must) {
        if (outcome == RC_RATIONAL_FULL)
            rc_stop_raise(query->stop, RC_MEMORY);
        set_finished(output->answer, false);
        for (size_t i = 0; i < output->count; i++) {
            output->marginals[i] =
                (rc_marginal){output->marginals[i].variable, .count = output->marginals[i].count};
            output->marginals[i].count->kind = RC_NO_NUMBER;
        }
    }
}

static void export_circuit(rc_exact *exact) {
    const rc_query *query = exact->query;
    const rc_output *output = exact->output;
    bool written = finish_valuation(exact, query, false);
    /* A copy, since writing may fail. */
    rc_ticks ticks = exact->ticks;
    ticks.polls_are_conflicts = false;
    written = written && rc_valuation_export(exact->valuation, query->pool, output->export, &ticks);
    if (written)
        report_count(exact, query, false, output->answer);
    set_finished(output->answer, written);
}

static void begin(rc_engine *engine, const rc_query *query, const rc_output *output) {
    rc_exact *exact = (rc_exact *)engine;
    exact->query = query;
    exact->output = output;
    exact->ready = false;
}

static rc_engine_state step(rc_engine *engine, uint64_t ticks) {
    rc_exact *exact = (rc_exact *)engine;
    uint64_t before = exact->ticks.spent;
    bool ready = prepare(exact, exact->query, ticks, needs_every_variable(exact));
    engine->progress.spent += exact->ticks.spent - before;
    engine->progress.narrow = rc_builder_is_narrow(&exact->builder);
    exact->query->statistics->exact_ticks += exact->ticks.spent - before;
    return ready ? RC_ENGINE_EXACT : exact->full ? RC_ENGINE_FULL : RC_ENGINE_WORKING;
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
    if (!exact->ready)
        return;
    /* The marginal of a defined variable takes a search, which leaves another root behind. */
    bool keeps_root = output->kind != RC_OUTPUT_MARGINALS || !exact->root.has_defined;
    if (output->kind == RC_OUTPUT_MARGINALS)
        rc_exact_marginals(exact, exact->query, output->marginals, output->count);
    if (output->kind == RC_OUTPUT_SAMPLES)
        rc_exact_sample(exact, exact->query, output->count, output->sink, output->sampling);
    else if (output->kind == RC_OUTPUT_CIRCUIT)
        export_circuit(exact);
    else if (exact->question.weights != 0 && keeps_root)
        make_rational(exact);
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
