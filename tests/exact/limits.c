/* Queries that stop: by budget, deadline, cancel and memory. And formulas deeper than a stack. */
#include "rig.h"

#include <pthread.h>

enum { HARD_BOARD = 30, KIB = 1 << 10, MIB = 1 << 20 };

static rc_answer stopped_count(rig *bench, rc_reason reason) {
    assert_false(rc_exact_prepare(bench->exact, &bench->query, UINT64_MAX));
    assert_int_equal(rc_exact_is_full(bench->exact) ? RC_MEMORY : bench->stop.reason, reason);
    rc_answer answer = rc_answer_new(bench->query.pool);
    rc_exact_count(bench->exact, &bench->query, &answer);
    assert_false(answer.complete || answer.exact || answer.guaranteed);
    assert_int_equal(answer.count->kind, RC_NO_NUMBER);
    return answer;
}

static void spend_budgets(rig *bench) {
    enum { BUDGET = 100, SOLUTIONS = 724 };
    rig_add_queens(bench, 10);
    double lower = 0;
    for (int turn = 0; turn < 20; turn++) {
        rig_ask(bench);
        bench->stop.budget = BUDGET;
        rc_answer answer = stopped_count(bench, RC_BUDGET);
        assert_in_range(bench->stop.conflicts, BUDGET, BUDGET + 1);
        assert_true(number_value(answer.lower) <= SOLUTIONS && number_value(answer.upper) >= SOLUTIONS);
        lower = RC_MAX(lower, number_value(answer.lower));
        assert_true(lower == 0 || number_value(answer.lower) > 0); /* a new search keeps what was known */
    }
    assert_true(lower > 1);
    assert_count(bench, "724");
}

static void a_budget_stops_with_bounds_and_the_next_query_resumes(void **state) {
    (void)state;
    rig_run(spend_budgets, 1);
}

static void interrupt(rig *bench) {
    static const atomic_bool cancelled = true;
    rig_add_queens(bench, HARD_BOARD);
    rig_ask(bench);
    bench->stop.deadline = rc_clock() + 0.05;
    stopped_count(bench, RC_TIMEOUT);
    uint64_t before = rc_exact_ticks(bench->exact);
    rig_ask(bench);
    bench->stop.cancelled = &cancelled;
    stopped_count(bench, RC_CANCELLED);
    assert_int_equal(rc_exact_ticks(bench->exact), before);
}

static void a_deadline_and_a_cancel_stop_it(void **state) {
    (void)state;
    rig_run(interrupt, 1);
}

/* The engine looks at the stop between steps, so a step must be short in every phase. */
static void take_short_turns(rig *bench) {
    enum { TURN = 4000, LONGEST_STEP = 800000, TOTAL = 80000000 };
    rig_add_queens(bench, HARD_BOARD);
    rig_ask(bench);
    for (uint64_t done = 0; done < TOTAL; done = rc_exact_ticks(bench->exact)) {
        assert_false(rc_exact_prepare(bench->exact, &bench->query, TURN));
        assert_in_range(rc_exact_ticks(bench->exact) - done, TURN - 1, LONGEST_STEP);
    }
}

static void turns_end_soon_after_their_work(void **state) {
    (void)state;
    rig_run(take_short_turns, 1);
}

static void outgrow_memory(rig *bench) {
    enum { VARIABLES = 90, CLAUSES = 150 };
    for (int i = 0; i < CLAUSES; i++)
        rig_add_random_clause(bench, VARIABLES, 4);
    bench->query.settings.memory = MIB;
    rig_ask(bench);
    assert_true(number_value(stopped_count(bench, RC_MEMORY).lower) > 0);
    assert_true(rc_pool_bytes(bench->engine_pool) <= MIB);
}

static void a_circuit_that_outgrows_the_cap_stops_within_it(void **state) {
    (void)state;
    rig_run(outgrow_memory, 2);
}

/* The caps go from too small, through those at which keys are dropped, to ample. Turns are so short that
 * they end in the midst of collections. */
static void count_under_caps(rig *bench) {
    rig_start_formula(bench, 44, 100);
    rig_ask(bench);
    rc_number *expected = rc_number_new(bench->pool);
    rc_number_set(expected, rig_count_cold(bench).count);
    bool ready = false;
    for (size_t cap = KIB; !ready; cap += cap / 8) {
        bench->query.settings.memory = cap;
        rig_ask(bench);
        rc_answer answer = rc_answer_new(bench->query.pool);
        for (bool full = false; !ready && !full; full = rc_exact_is_full(bench->exact)) {
            ready = rc_exact_prepare(bench->exact, &bench->query, 4000);
            rc_exact_count(bench->exact, &bench->query, &answer);
            assert_true(rc_number_compare(answer.lower, expected) <= 0);
            assert_true(rc_number_compare(answer.upper, expected) >= 0);
        }
    }
    assert_same_integer(rig_count(bench).count, expected);
}

static void collecting_in_a_search_keeps_the_count(void **state) {
    (void)state;
    rig_run(count_under_caps, 12);
}

static void ask_for_many_long_marginals(rig *bench) {
    for (int32_t first = 1; first < 4000; first += 2)
        rig_add(bench, first, first + 1);
    rig_count(bench);
    rc_marginal first = {.variable = 1, .count = rc_number_new(bench->pool)};
    bench->query.settings.memory = MIB;
    rc_exact_marginals(bench->exact, &bench->query, &first, 1);
    assert_int_equal(bench->stop.reason, RC_MEMORY);
    assert_int_equal(first.count->kind, RC_NO_NUMBER);
}

static void marginals_obey_the_cap(void **state) {
    (void)state;
    rig_run(ask_for_many_long_marginals, 1);
}

static void ignore(void *context, const int32_t *literals, size_t size) {
    (void)literals;
    *(size_t *)context += size;
}

/* Under one clause over all variables, the search and the circuit are as deep as the clause is long. */
static void go_deep(rig *bench) {
    enum { DEPTH = 4000 };
    int32_t *clause = rc_new(bench->pool, int32_t, DEPTH);
    for (int32_t i = 0; i < DEPTH; i++)
        clause[i] = i + 1;
    rc_formula_add(bench->formula, clause, DEPTH);
    assert_int_equal(mpz_popcount(rig_count(bench).count->integer), DEPTH);
    rig_add(bench, -1, -DEPTH);
    rc_answer answer = rig_count(bench);
    assert_int_equal(mpz_popcount(answer.count->integer), DEPTH - 1); /* 3 * 2^(DEPTH - 2) - 1 */
    rc_marginal last = {.variable = DEPTH, .count = rc_number_new(bench->pool)};
    rc_exact_marginals(bench->exact, &bench->query, &last, 1);
    assert_int_equal(mpz_scan1(last.count->integer, 0), DEPTH - 2);
    size_t literals = 0;
    rc_sampling sampling;
    rc_exact_sample(bench->exact, &bench->query, 1, (rc_sink){ignore, &literals}, &sampling);
    assert_int_equal(literals, DEPTH);
}

static void *run_deep(void *unused) {
    rig_run(go_deep, 1);
    return unused;
}

static void depth_needs_no_stack(void **state) {
    (void)state;
    pthread_attr_t attributes;
    pthread_t thread;
    assert_int_equal(pthread_attr_init(&attributes), 0);
    assert_int_equal(pthread_attr_setstacksize(&attributes, (size_t)128 * KIB), 0);
    assert_int_equal(pthread_create(&thread, &attributes, run_deep, NULL), 0);
    assert_int_equal(pthread_join(thread, NULL), 0);
    pthread_attr_destroy(&attributes);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_budget_stops_with_bounds_and_the_next_query_resumes),
        cmocka_unit_test(a_deadline_and_a_cancel_stop_it),
        cmocka_unit_test(turns_end_soon_after_their_work),
        cmocka_unit_test(a_circuit_that_outgrows_the_cap_stops_within_it),
        cmocka_unit_test(collecting_in_a_search_keeps_the_count),
        cmocka_unit_test(marginals_obey_the_cap),
        cmocka_unit_test(depth_needs_no_stack)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
