/* `auto` on designs that grow by a step at a time, against closed forms. */
#include "simulate/design.h"

#include <math.h>

enum { SEEDS = 200 };

/* These designs are small, so the exact engine would win every race. */
static void hold_back_the_exact_engine(bench *test) {
    static const char *const rows[][2] = {{"tune.least_exact_lead", "0"},
                                          {"tune.exact_lead", "0"},
                                          {"tune.exact_lead_per_literal", "0"},
                                          {"tune.exactness_ticks", "0"},
                                          {"tune.sparse_share_percent", "1"},
                                          {"tune.dense_share_percent", "1"},
                                          {"threads", "1"}};
    for (size_t i = 0; i < sizeof rows / sizeof *rows; i++)
        assert_ok(recount_set(test->session, rows[i][0], rows[i][1]));
}

static double session_figure(bench *test, const char *key) {
    assert_ok(recount_stats(test->session, new_result(test)));
    return number_field(test, key);
}

/* Returns whether the count at the last depth is within its tolerance. */
static bool run_to(bench *test, design *lock, int depth, const char *options) {
    bool held = true;
    while (lock->depth < depth) {
        unroll(test, lock);
        double count = count_failures(test, lock, options);
        double truth = failures(lock);
        assert_true(flag_field(test, "guaranteed"));
        assert_int_equal(count == 0, truth == 0);
        assert_true(truth > 0 || flag_field(test, "exact"));
        held = is_within(count, truth, number_field(test, "epsilon") + 1e-12);
        assert_true(held || !flag_field(test, "exact"));
    }
    return held;
}

static void check_misses(bench *test, design pattern, int depth, const char *method) {
    int misses = 0;
    for (int seed = 1; seed <= SEEDS; seed++) {
        char options[32];
        snprintf(options, sizeof options, "seed=%d", seed);
        design lock = pattern;
        new_session(test);
        hold_back_the_exact_engine(test);
        misses += !run_to(test, &lock, depth, options);
        assert_string_equal(text_field(test, "method"), method);
    }
    print_message("%d of %d seeds miss\n", misses, SEEDS);
    assert_true(misses <= SEEDS / 20);
}

static void likely_failures_are_simulated_closely(void **state) {
    bench *test = *state;
    check_misses(test, (design){.needles = 2, .triples = 2, .first_bad = 2}, 6, "simulate");
    assert_true(number_field(test, "epsilon") < 0.1);
}

static void parts_that_decay_are_counted_once(void **state) {
    bench *test = *state;
    check_misses(test, (design){.guards = 5, .needles = 12, .triples = 1, .first_bad = 1}, 8, "hash");
    assert_int_equal(stat_of(test, "trials"), 0);
    assert_int_equal(session_figure(test, "refuted_steps"), 1);
    assert_in_range(session_figure(test, "counted_parts"), 1, 3);
}

static void parts_that_do_not_decay_are_not_summed(void **state) {
    bench *test = *state;
    design lock = {.needles = 22, .triples = 1, .first_bad = 1};
    hold_back_the_exact_engine(test);
    assert_true(run_to(test, &lock, 4, "epsilon=0.3 delta=0.01"));
    assert_string_equal(text_field(test, "method"), "hash");
    assert_int_equal(session_figure(test, "counted_parts"), 0);
}

/* What is left out must fit into a small tolerance too. */
static void the_uncounted_parts_fit_into_any_tolerance(void **state) {
    bench *test = *state;
    design lock = {.guards = 2, .needles = 18, .first_bad = 0};
    assert_ok(recount_set(test->session, "tune.sparse_share_percent", "1"));
    assert_ok(recount_set(test->session, "tune.decay_bits", "1"));
    assert_true(run_to(test, &lock, 20, "epsilon=0.01 threads=1"));
}

static void the_whole_is_counted_if_too_many_parts_would_be(void **state) {
    bench *test = *state;
    design lock = {.guards = 1, .needles = 20, .triples = 1};
    hold_back_the_exact_engine(test);
    assert_ok(recount_set(test->session, "tune.decay_bits", "1"));
    assert_ok(recount_set(test->session, "tune.most_parts", "2"));
    assert_true(run_to(test, &lock, 2, "epsilon=0.3 delta=0.01"));
    assert_int_equal(session_figure(test, "counted_parts"), 2);
    assert_true(run_to(test, &lock, 4, "epsilon=0.3 delta=0.01"));
    assert_int_equal(session_figure(test, "counted_parts"), 1);
}

static void weighted_parts_add_up_and_follow_a_new_weight(void **state) {
    bench *test = *state;
    design lock = {.guards = 8, .needles = 2, .triples = 1, .first_bad = 2, .needle_weight = "0.3"};
    hold_back_the_exact_engine(test);
    assert_true(run_to(test, &lock, 7, "epsilon=0.3 delta=0.01"));
    lock.needle_weight = "9";
    for (int step = 0; step < lock.depth; step++)
        for (int i = 0; i < lock.needles; i++)
            assert_ok(recount_weight(test->session, lock.inputs[1 + 21 * step + 16 + i], "9"));
    assert_true(is_within(count_failures(test, &lock, "epsilon=0.3 delta=0.01"), failures(&lock), 0.3));
}

static void a_target_may_be_scoped_or_switched_on(void **state) {
    bench *test = *state;
    for (int scoped = 0; scoped < 2; scoped++) {
        design lock = {.guards = 10, .needles = 3, .triples = 1, .first_bad = 2};
        new_session(test);
        hold_back_the_exact_engine(test);
        while (lock.depth < 8) {
            unroll(test, &lock);
            int32_t on = ++lock.variables;
            if (scoped)
                assert_ok(recount_push(test->session));
            assert_ok(recount_add(test->session, LITERALS(lock.failed, scoped ? lock.failed : -on)));
            assert_ok(recount_query_assume(query_with(test, "delta=0.01"), &on, !scoped));
            assert_true(is_within(count_now(test), failures(&lock), 0.8));
            assert_true(lock.depth < 4 ? lock.depth < 3 || stat_of(test, "trials") > 0
                                       : lock.depth < 7 || stat_of(test, "trials") == 0);
            assert_ok(scoped ? recount_pop(test->session, 1) : recount_add(test->session, LITERALS(-on)));
        }
    }
}

static void each_step_without_a_failure_takes_one_sat_call(void **state) {
    bench *test = *state;
    design lock = {.guards = 1, .needles = 1, .triples = 2, .first_bad = 100};
    assert_true(run_to(test, &lock, 30, "threads=1"));
    assert_int_equal(stat_of(test, "sat_calls"), 1);
    assert_int_equal(session_figure(test, "refuted_steps"), 30);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        BENCH_TEST(likely_failures_are_simulated_closely),
        BENCH_TEST(parts_that_decay_are_counted_once),
        BENCH_TEST(parts_that_do_not_decay_are_not_summed),
        BENCH_TEST(the_uncounted_parts_fit_into_any_tolerance),
        BENCH_TEST(the_whole_is_counted_if_too_many_parts_would_be),
        BENCH_TEST(weighted_parts_add_up_and_follow_a_new_weight),
        BENCH_TEST(a_target_may_be_scoped_or_switched_on),
        BENCH_TEST(each_step_without_a_failure_takes_one_sat_call),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
