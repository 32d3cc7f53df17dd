#include "rig.h"

#include "base/error.h"

#include <math.h>
#include <stdlib.h>

typedef struct trial {
    void (*body)(rig *bench);
    rig bench;
} trial;

static void run_trial(void *context) {
    trial *run = context;
    rig *bench = &run->bench;
    bench->formula = rc_formula_new(bench->pool);
    bench->engine_pool = rc_pool_new(bench->pool);
    bench->tuning = rc_default_tuning;
    bench->query.tuning = &bench->tuning;
    bench->query.statistics = &bench->statistics;
    bench->query.working = rc_working_new(bench->pool);
    bench->exact = rc_exact_new(bench->engine_pool, bench->query.working);
    run->body(bench);
}

void rig_run(void (*body)(rig *bench), unsigned seeds) {
    for (unsigned seed = 1; seed <= seeds; seed++) {
        trial run = {body,
                     {.pool = rc_pool_root(),
                      .random = rc_random_new(seed),
                      .query = {.settings = {.seed = seed, .memory = (size_t)1 << 30}},
                      .slice = UINT64_MAX}};
        rc_error error;
        if (rc_protect(run_trial, &run, &error) != RECOUNT_OK)
            fail_msg("seed %u: %s", seed, error.message);
        rc_pool_free(run.bench.pool);
    }
}

void rig_be_thorough(rig *bench) {
    bench->tuning.first_search_per_literal = bench->tuning.first_search_ticks =
        bench->tuning.defining_order_cost = 0;
}

uint32_t rig_below(rig *bench, uint32_t bound) { return (uint32_t)rc_random_below(&bench->random, bound); }

int32_t rig_literal(rig *bench, int32_t variables) {
    int32_t variable = 1 + (int32_t)rig_below(bench, (uint32_t)variables);
    return rig_below(bench, 2) ? variable : -variable;
}

void rig_add_random_clause(rig *bench, int32_t variables, size_t size) {
    int32_t *literals = rc_new(bench->pool, int32_t, size);
    for (size_t i = 0; i < size; i++)
        literals[i] = rig_literal(bench, variables);
    rc_formula_add(bench->formula, literals, size);
    rc_free(literals);
}

void rig_add_random_gate(rig *bench, int32_t output) {
    int32_t a = rig_literal(bench, output - 1);
    int32_t b = rig_literal(bench, output - 1);
    int32_t c = rig_literal(bench, output - 1);
    int32_t y = rig_below(bench, 2) ? output : -output;
    switch (rig_below(bench, 4)) {
    case 0:
        rig_add(bench, -y, a, 0, -y, b, 0, y, -a, -b);
        break;
    case 1:
        rig_add(bench, y, -a, 0, y, -b, 0, y, -c, 0, -y, a, b, c);
        break;
    case 2:
        rc_formula_add_xor(bench->formula, (int32_t[]){y, a, b}, 3);
        break;
    default:
        rig_add(bench, -a, -b, y, 0, -a, b, -y, 0, a, -c, y, 0, a, c, -y);
    }
}

void rig_add_queens(rig *bench, int32_t side) {
    int32_t *span = rc_new(bench->pool, int32_t, (size_t)side);
    for (int32_t square = 0; square < side * side; square++) {
        span[square % side] = square + 1;
        if (square % side == side - 1)
            rc_formula_add(bench->formula, span, (size_t)side);
        for (int32_t other = 0; other < square; other++) {
            int32_t down = square / side - other / side;
            int32_t across = abs(square % side - other % side);
            if (down == 0 || across == 0 || down == across)
                rig_add(bench, -square - 1, -other - 1);
        }
    }
}

void rig_project(rig *bench, int32_t first, int32_t last) {
    rc_range run = {(uint64_t)first, (uint64_t)last + 1};
    rc_formula_project(bench->formula, &(rc_ranges){&run, 1, 1});
}

void rig_weigh(rig *bench, int32_t literal, unsigned long numerator, unsigned long denominator) {
    mpq_ptr weight = rc_rational_new(bench->pool);
    mpq_set_ui(weight, numerator, denominator);
    mpq_canonicalize(weight);
    rc_formula_set_weight(bench->formula, literal, weight);
    rc_free(weight);
}

const rc_query *rig_ask(rig *bench) {
    rc_query *query = &bench->query;
    rc_pool_free(query->pool);
    query->pool = rc_pool_new(bench->pool);
    bench->stop = (rc_stop){0};
    query->stop = &bench->stop;
    query->formula = bench->formula;
    query->assumptions = bench->assumptions.items;
    query->assumption_count = bench->assumptions.size;
    rc_ticks ticks = rc_ticks_new(query->stop, query->tuning);
    assert_true(rc_working_follow(query->working, query->formula, query->assumptions, query->assumption_count,
                                  &ticks));
    return query;
}

rc_answer rig_count_with(rc_exact *exact, rig *bench) {
    const rc_query *query = &bench->query;
    while (!rc_exact_prepare(exact, query, bench->slice))
        assert_int_equal(query->stop->reason, RC_RUNNING);
    rc_answer answer = rc_answer_new(query->pool);
    rc_exact_count(exact, query, &answer);
    assert_true(answer.complete && answer.exact);
    return answer;
}

rc_answer rig_count(rig *bench) {
    rig_ask(bench);
    return rig_count_with(bench->exact, bench);
}

rc_answer rig_count_cold(rig *bench) {
    return rig_count_with(rc_exact_new(bench->query.pool, bench->query.working), bench);
}

static bool holds(int32_t literal, size_t assignment) {
    return (assignment >> (abs(literal) - 1) & 1) == (literal > 0);
}

static void strike_out(bool *broken, size_t size, rc_constraint constraint) {
    for (size_t assignment = 0; assignment < size; assignment++) {
        unsigned true_literals = 0;
        for (size_t i = 0; i < constraint.size && !broken[assignment]; i++)
            true_literals += holds(constraint.literals[i], assignment);
        broken[assignment] = (constraint.kind == RC_XOR ? true_literals % 2 : true_literals) == 0;
    }
}

static double weight_of(const rc_formula *formula, size_t assignment) {
    double weight = 1;
    for (int32_t variable = 1; variable <= rc_formula_variables(formula); variable++) {
        mpq_srcptr given = rc_formula_weight(formula, holds(variable, assignment) ? variable : -variable);
        if (given && rc_ranges_contain(rc_formula_projection(formula), (uint64_t)variable))
            weight *= mpq_get_d(given);
    }
    return weight;
}

truth rig_truth(rig *bench) {
    const rc_formula *formula = bench->formula;
    size_t size = (size_t)1 << rc_formula_variables(formula);
    truth known = {size, rc_new(bench->query.pool, double, size), 0};
    bool *broken = rc_new(bench->query.pool, bool, size);
    for (size_t i = 0; i < bench->assumptions.size; i++)
        strike_out(broken, size, (rc_constraint){0, RC_CLAUSE, 1, &bench->assumptions.items[i]});
    rc_cursor cursor = rc_formula_walk(formula, rc_formula_constraints(formula));
    for (rc_constraint constraint; rc_cursor_next(&cursor, &constraint);)
        strike_out(broken, size, constraint);
    size_t projected = 0;
    for (int32_t variable = 1; variable <= rc_formula_variables(formula); variable++)
        projected |= (size_t)rc_ranges_contain(rc_formula_projection(formula), (uint64_t)variable)
                     << (variable - 1);
    for (size_t assignment = 0; assignment < size; assignment++) {
        double *weight = &known.weights[assignment & projected];
        if (!broken[assignment] && *weight == 0)
            known.total += *weight = weight_of(formula, assignment);
    }
    return known;
}

double number_value(const rc_number *number) {
    assert_int_not_equal(number->kind, RC_NO_NUMBER);
    return number->kind == RC_INTEGER ? mpz_get_d(number->integer) : mpf_get_d(number->real);
}

void assert_close(double actual, double expected) {
    if (!(fabs(actual - expected) <= 1e-12 * expected))
        fail_msg("%.17g is not %.17g", actual, expected);
}

void assert_count(rig *bench, const char *digits) {
    rc_answer answer = rig_count(bench);
    assert_int_equal(answer.count->kind, RC_INTEGER);
    char *text = rc_new(bench->query.pool, char, mpz_sizeinbase(answer.count->integer, 10) + 2);
    assert_string_equal(mpz_get_str(text, 10, answer.count->integer), digits);
}

void assert_same_integer(const rc_number *actual, const rc_number *expected) {
    assert_true(actual->kind == RC_INTEGER && expected->kind == RC_INTEGER);
    assert_int_equal(mpz_cmp(actual->integer, expected->integer), 0);
}
