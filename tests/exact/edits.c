/* Random sessions: after every kind of edit the counts, bounds and marginals are checked. */
#include "rig.h"

enum { SMALL = 11, LARGE = 48 };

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

static void small_session(rig *bench) {
    bool weighted = rig_below(bench, 3) == 0;
    if (rig_below(bench, 2))
        rig_be_thorough(bench);
    rig_start_formula(bench, SMALL - (int32_t)rig_below(bench, 4), rig_below(bench, 30));
    for (int step = 0; step < 40; step++) {
        rig_edit(bench, SMALL, weighted);
        rig_assume_at_random(bench);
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

/* These are large enough for learning, ordering and a circuit that outgrows its layers. The truth is a new
 * engine's count, which owes nothing to earlier edits. */
static void large_session(rig *bench) {
    if (rig_below(bench, 4) == 0)
        rig_be_thorough(bench);
    rig_start_formula(bench, LARGE, 110 + rig_below(bench, 60));
    for (int step = 0; step < 30; step++) {
        rig_edit(bench, LARGE, false);
        rig_assume_at_random(bench);
        uint64_t head_start = rig_below(bench, 20000);
        rc_exact_prepare(bench->exact, rig_ask(bench), head_start);
        rc_answer bounds = rc_answer_new(bench->query.pool);
        rc_exact_count(bench->exact, &bench->query, &bounds);
        rc_answer cold = rig_count_cold(bench);
        assert_true(rc_number_compare(bounds.lower, cold.count) <= 0);
        assert_true(rc_number_compare(bounds.upper, cold.count) >= 0);
        if (rig_below(bench, 4) > 0)
            assert_same_integer(rig_count_with(bench->exact, bench).count, cold.count);
    }
}

static void large_sessions_agree_with_a_new_engine(void **state) {
    (void)state;
    rig_run(large_session, 14);
}

static void count_like_a_new_engine(rig *bench) {
    rc_answer warm = rig_count(bench);
    assert_same_integer(warm.count, rig_count_cold(bench).count);
}

/* Clauses that come and go above others leave so many nodes behind that they are collected. Then come more
 * at once than layers or the cache's short keys can take. */
static void pile_up_clauses(rig *bench) {
    enum { VARIABLES = 36, KEPT = 3, PASSING = 40, FLOOD = 400 };
    for (int i = 0; i < 70; i++)
        rig_add_random_clause(bench, VARIABLES, 3);
    for (int i = 0; i < KEPT; i++) {
        rig_count(bench);
        rig_add_random_clause(bench, VARIABLES, 5);
    }
    for (int i = 0; i < PASSING; i++) {
        rc_formula_push(bench->formula);
        rig_add_random_clause(bench, VARIABLES, 4);
        rig_count(bench);
        rc_formula_pop(bench->formula, 1);
    }
    count_like_a_new_engine(bench);
    for (int i = 0; i < FLOOD; i++)
        rig_add_random_clause(bench, VARIABLES, 7);
    count_like_a_new_engine(bench);
}

static void many_late_clauses_agree_with_a_new_engine(void **state) {
    (void)state;
    rig_run(pile_up_clauses, 2);
}

/* Of a count. */
static uint64_t work_for(rig *bench) {
    uint64_t before = rc_exact_ticks(bench->exact);
    rig_count(bench);
    return rc_exact_ticks(bench->exact) - before;
}

static void edit_a_board(rig *bench) {
    enum { SIDE = 9, SQUARES = SIDE * SIDE, SAVING = 10 };
    rig_add_queens(bench, SIDE);
    uint64_t cold = work_for(bench);
    rig_add(bench, -2);
    assert_true(work_for(bench) < cold / SAVING);
    rc_formula_push(bench->formula);
    rig_add(bench, -1, -SQUARES / 2, SQUARES - 1);
    assert_true(work_for(bench) < cold / SAVING);
    rc_formula_pop(bench->formula, 1);
    assert_true(work_for(bench) < cold / SAVING);
    rig_weigh(bench, 5, 1, 3);
    assert_true(work_for(bench) < cold / SAVING);
}

static void edits_take_a_fraction_of_the_first_counts_work(void **state) {
    (void)state;
    rig_run(edit_a_board, 1);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(small_sessions_agree_with_brute_force),
                                       cmocka_unit_test(large_sessions_agree_with_a_new_engine),
                                       cmocka_unit_test(many_late_clauses_agree_with_a_new_engine),
                                       cmocka_unit_test(edits_take_a_fraction_of_the_first_counts_work)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
