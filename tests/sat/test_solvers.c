#include "sat/clauses.h"
#include "sat/cms.h"
#include "sat/solver.h"

enum { SMALL = 12, LARGE = 200 };

static const rc_lits no_assumptions = {NULL, 0};

static uint32_t *identity(fixture *test, uint32_t count) {
    uint32_t *variables = rc_new(test->pool, uint32_t, count);
    for (uint32_t i = 0; i < count; i++)
        variables[i] = i;
    return variables;
}

static rc_solver *native_for(fixture *test, const rc_cnf *cnf, uint32_t variables) {
    rc_solver *solver = rc_solver_new(test->pool, &test->ticks);
    rc_solver_declare(solver, variables);
    rc_solver_add_all(solver, cnf, 0);
    return solver;
}

static rc_verdict solve_briefly(fixture *test, rc_solver *solver) {
    rc_ticks_allow(&test->ticks, 80);
    return rc_solver_solve(solver, no_assumptions);
}

/* In slices so small that the search is often cut off. Returns the points as a table. */
static bool *list_cell(fixture *test, rc_solver *solver) {
    bool *found = rc_new(test->pool, bool, 1 << SMALL);
    for (rc_verdict verdict; (verdict = solve_briefly(test, solver)) != RC_UNSATISFIABLE;) {
        if (verdict == RC_UNDECIDED)
            continue;
        rc_lit blocker[SMALL];
        uint32_t point = 0;
        for (uint32_t i = 0; i < SMALL; i++) {
            blocker[i] = rc_lit_of(i, rc_solver_values(solver)[rc_lit_of(i, false)] > 0);
            point |= (blocker[i] & 1) << i;
        }
        assert_false(found[point]);
        found[point] = true;
        rc_solver_block(solver, (rc_lits){blocker, SMALL});
    }
    return found;
}

/* A lemma that outlived the cell that it came from would cost a later cell some points. */
static void cells_in_a_row_equal_brute_force(void **state) {
    fixture *test = *state;
    const uint32_t *variables = identity(test, SMALL);
    for (int run = 0; run < 60; run++) {
        rc_cnf formula = {0};
        for (uint32_t count = 10 + below(test, 30); count > 0; count--)
            add_random_clause(test, &formula, SMALL, 3);
        rc_solver *solver = native_for(test, &formula, SMALL);
        for (int cell = 0; cell < 10; cell++) {
            rc_cnf more = {0};
            rc_matrix matrix = {0};
            rc_matrix_clear(&matrix, SMALL);
            for (uint32_t count = below(test, 4); count > 0; count--)
                add_random_clause(test, &more, SMALL, 1 + below(test, 3));
            for (uint32_t count = below(test, 7); count > 0; count--)
                *rc_matrix_add_row(test->pool, &matrix) = below(test, 2 << SMALL);
            uint32_t count = matrix.rows;
            const uint64_t *rows = rc_duplicate(test->pool, matrix.bits.items, count, sizeof *rows);
            rc_matrix_reduce(test->pool, &matrix, &test->ticks);
            rc_solver_push(solver);
            rc_solver_add_rows(solver, &matrix, variables);
            rc_solver_add_all(solver, &more, 0);
            const bool *found = list_cell(test, solver);
            rc_solver_pop_to(solver, 0);
            for (uint64_t point = 0; point < 1 << SMALL; point++) {
                bool inside = satisfies(point, &formula) && satisfies(point, &more);
                for (uint32_t row = 0; row < count; row++)
                    inside &= !__builtin_parityll(rows[row] & (point | 1 << SMALL));
                assert_int_equal(found[point], inside);
            }
        }
    }
}

static rc_cms *cms_for(fixture *test, const rc_cnf *cnf) {
    rc_cms *solver = rc_cms_new(test->pool, &(rc_cms_setup){0});
    for (size_t i = 0; i < rc_cnf_size(cnf); i++)
        rc_cms_add_clause(solver, as_dimacs(test, rc_cnf_clause(cnf, i)), rc_cnf_clause(cnf, i).size);
    return solver;
}

static void assert_model(const int8_t *values, const rc_cnf *cnf) {
    for (size_t i = 0; i < rc_cnf_size(cnf); i++) {
        rc_lits clause = rc_cnf_clause(cnf, i);
        assert_true(values[clause.items[0]] > 0 || values[clause.items[1]] > 0 ||
                    values[clause.items[2]] > 0);
    }
}

/* Hard enough for restarts, forgetting and compaction. */
static void the_two_solvers_agree_under_assumptions(void **state) {
    fixture *test = *state;
    if (!rc_cms_available(NULL))
        skip();
    rc_cnf formula = {0};
    for (int count = 0; count < 4 * LARGE; count++)
        add_random_clause(test, &formula, LARGE, 3);
    rc_solver *native = native_for(test, &formula, LARGE);
    rc_cms *cms = cms_for(test, &formula);
    unsigned verdicts[3] = {0};
    for (int query = 0; query < 32; query++) {
        rc_cnf chosen = {0};
        add_random_clause(test, &chosen, LARGE, 2 + below(test, 9));
        rc_lits literals = rc_cnf_clause(&chosen, 0);
        rc_solver_pop_to(native, 0);
        rc_solver_push(native);
        rc_solver_add(native, (rc_lits){literals.items, 1});
        rc_verdict verdict = rc_solver_solve(native, (rc_lits){literals.items + 1, literals.size - 1});
        assert_int_equal(
            verdict, rc_cms_solve(cms, as_dimacs(test, literals), literals.size, UINT64_MAX, &test->stop));
        if (verdict == RC_SATISFIABLE)
            assert_model(rc_solver_values(native), &formula);
        verdicts[verdict]++;
    }
    assert_true(verdicts[RC_SATISFIABLE] > 0 && verdicts[RC_UNSATISFIABLE] > 0);
    assert_true(rc_solver_conflicts(native) > 5000);
}

static void a_search_can_pause_between_any_two_conflicts(void **state) {
    fixture *test = *state;
    rc_cnf formula = {0};
    for (int count = 0; count < 4300; count++)
        add_random_clause(test, &formula, 1000, 3);
    rc_solver *native = native_for(test, &formula, 1000);
    for (uint64_t before = 0; before < 300; before = rc_solver_conflicts(native)) {
        rc_ticks_allow(&test->ticks, 10);
        assert_int_equal(rc_solver_solve(native, (rc_lits){0}), RC_UNDECIDED);
        assert_true(rc_solver_conflicts(native) <= before + 1);
    }
}

static void both_solvers_keep_to_a_budget_and_a_deadline(void **state) {
    fixture *test = *state;
    rc_cnf formula = {0};
    for (int count = 0; count < 4300; count++)
        add_random_clause(test, &formula, 1000, 3);
    rc_solver *native = native_for(test, &formula, 1000);
    rc_cms *cms = rc_cms_available(NULL) ? cms_for(test, &formula) : NULL;
    for (int run = 0; run < (cms ? 4 : 2); run++) {
        rc_stop stop = {.budget = run % 2 ? 100 : 0, .deadline = run % 2 ? 0 : rc_clock() + 0.05};
        rc_ticks_start(&test->ticks, &stop, &rc_default_tuning);
        assert_int_equal(run < 2 ? rc_solver_solve(native, no_assumptions)
                                 : rc_cms_solve(cms, NULL, 0, UINT64_MAX, &stop),
                         RC_UNDECIDED);
        assert_int_equal(stop.reason, run % 2 ? RC_BUDGET : RC_TIMEOUT);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        FIXTURE_TEST(cells_in_a_row_equal_brute_force),
        FIXTURE_TEST(the_two_solvers_agree_under_assumptions),
        FIXTURE_TEST(a_search_can_pause_between_any_two_conflicts),
        FIXTURE_TEST(both_solvers_keep_to_a_budget_and_a_deadline),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
