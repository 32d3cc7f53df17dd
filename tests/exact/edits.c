/* Random sessions: after every kind of edit the counts, bounds and marginals are checked. */
#include "rig.h"

enum { SMALL = 11 };

static void remove_some_clause(rig *bench) {
    const rc_ranges *ids = rc_formula_constraints(bench->formula);
    uint64_t skipped = rc_random_below(&bench->random, rc_ranges_count(ids) + 1);
    rc_cursor cursor = rc_formula_walk(bench->formula, ids);
    for (rc_constraint constraint; rc_cursor_next(&cursor, &constraint);) {
        if (skipped-- > 0 || constraint.kind != RC_CLAUSE)
            continue;
        int32_t *copy = rc_duplicate(bench->pool, constraint.literals, constraint.size, sizeof *copy);
        rc_formula_remove(bench->formula, copy, constraint.size);
        return;
    }
}

static void project_at_random(rig *bench, int32_t variables) {
    rc_ranges chosen = {0};
    uint32_t share = rig_below(bench, 5);
    for (uint64_t variable = 1; variable <= (uint64_t)variables; variable++)
        if (rig_below(bench, 4) < share)
            rc_ranges_add(bench->pool, &chosen, variable, variable + 1);
    rc_formula_project(bench->formula, share == 4 ? NULL : &chosen);
}

static void add_random_xor(rig *bench, int32_t variables) {
    int32_t literals[8];
    size_t size = 1 + rig_below(bench, RC_COUNT_OF(literals));
    for (size_t i = 0; i < size; i++)
        literals[i] = rig_literal(bench, variables);
    rc_formula_add_xor(bench->formula, literals, size);
}

static void reload_without_a_clause(rig *bench) {
    rc_source source = {0};
    rc_formula_export(bench->pool, bench->formula, &source);
    source.weights.size = 0;
    while (source.clauses.size > 0 && (--source.clauses.size > 0 && rc_last(source.clauses) != 0))
        continue;
    rc_formula_load(bench->formula, &source);
}

static void edit(rig *bench, int32_t variables, bool weighted) {
    uint32_t choice = rig_below(bench, 24);
    if (choice < 7)
        rig_add_random_clause(bench, variables, 2 + rig_below(bench, 4));
    else if (choice < 9)
        rig_add_random_clause(bench, variables, rig_below(bench, 40) > 0);
    else if (choice < 12)
        remove_some_clause(bench);
    else if (choice < 13)
        add_random_xor(bench, variables);
    else if (choice < 14)
        project_at_random(bench, variables);
    else if (choice < 15)
        reload_without_a_clause(bench);
    else if (choice < 17)
        rc_formula_push(bench->formula);
    else if (choice < 20 && rc_formula_scopes(bench->formula) > 0)
        rc_formula_pop(bench->formula, 1);
    else if (choice < 23 && weighted)
        rig_weigh(bench, rig_literal(bench, variables), rig_below(bench, 12), 1 + rig_below(bench, 9));
}

static void assume_at_random(rig *bench) {
    int32_t variables = rc_formula_variables(bench->formula);
    bench->assumptions.size = 0;
    while (variables > 0 && rig_below(bench, 5) < 2)
        rc_push(bench->pool, bench->assumptions, rig_literal(bench, variables));
}

static rc_marginal *ask_marginals(rig *bench, size_t *count) {
    int32_t variables = rc_formula_variables(bench->formula);
    rc_marginal *marginals = rc_new(bench->query.pool, rc_marginal, (size_t)variables);
    *count = 0;
    for (int32_t variable = 1; variable <= variables; variable++)
        if (rc_ranges_contain(rc_formula_projection(bench->formula), (uint64_t)variable))
            marginals[(*count)++] =
                (rc_marginal){.variable = variable, .count = rc_number_new(bench->query.pool)};
    rc_exact_marginals(bench->exact, &bench->query, marginals, *count);
    return marginals;
}

static void check_marginals(rig *bench, truth known) {
    size_t count;
    const rc_marginal *marginals = ask_marginals(bench, &count);
    for (const rc_marginal *marginal = marginals; marginal < marginals + count; marginal++) {
        double sums[2] = {0, 0};
        for (size_t assignment = 0; assignment < known.size; assignment++)
            sums[assignment >> (marginal->variable - 1) & 1] += known.weights[assignment];
        assert_close(number_value(marginal->count), sums[1]);
        assert_true(marginal->exact);
        assert_int_equal(marginal->never, sums[1] == 0);
        assert_int_equal(marginal->always, sums[1] > 0 && sums[0] == 0);
    }
}

/* Leaves the work half done, so that the next edit finds it so. */
static void check_bounds(rig *bench, double total, uint64_t slice, unsigned turns) {
    for (bool ready = false; turns > 0 && !ready; turns--) {
        ready = rc_exact_prepare(bench->exact, &bench->query, slice);
        rc_answer answer = rc_answer_new(bench->query.pool);
        rc_exact_count(bench->exact, &bench->query, &answer);
        assert_int_equal(answer.complete, ready);
        assert_int_equal(answer.count->kind != RC_NO_NUMBER, ready);
        assert_true(number_value(answer.lower) <= total * (1 + 1e-12));
        assert_true(number_value(answer.upper) >= total * (1 - 1e-12));
    }
}

static void start_formula(rig *bench, int32_t variables, uint32_t clauses) {
    int32_t inputs = rig_below(bench, 2)
                         ? variables
                         : variables / 4 + 1 + (int32_t)rig_below(bench, (uint32_t)variables / 4);
    for (int32_t output = inputs + 1; output <= variables; output++)
        rig_add_random_gate(bench, output);
    for (uint32_t i = inputs < variables ? clauses / 6 : clauses; i > 0; i--)
        rig_add_random_clause(bench, variables, 2U + (rig_below(bench, 6) > 0) + (rig_below(bench, 4) == 0));
    if (rig_below(bench, 2))
        rig_project(bench, 1, inputs);
}

static void small_session(rig *bench) {
    bool weighted = rig_below(bench, 3) == 0;
    if (rig_below(bench, 2))
        rc_exact_be_thorough(bench->exact);
    start_formula(bench, SMALL - (int32_t)rig_below(bench, 4), rig_below(bench, 30));
    for (int step = 0; step < 40; step++) {
        edit(bench, SMALL, weighted);
        assume_at_random(bench);
        bench->slice = rig_below(bench, 2) ? UINT64_MAX : 1 + rig_below(bench, 40);
        if (rig_below(bench, 4) == 0) {
            rig_ask(bench);
            check_bounds(bench, rig_truth(bench).total, 1 + rig_below(bench, 30), rig_below(bench, 60));
            continue;
        }
        rc_answer answer = rig_count(bench);
        truth known = rig_truth(bench);
        assert_int_equal(answer.count->kind, rc_formula_is_weighted(bench->formula) ? RC_REAL : RC_INTEGER);
        assert_close(number_value(answer.count), known.total);
        if (rig_below(bench, 3) == 0)
            check_marginals(bench, known);
    }
}

static void small_sessions_agree_with_brute_force(void **state) {
    (void)state;
    rig_run(small_session, 600);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(small_sessions_agree_with_brute_force)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
