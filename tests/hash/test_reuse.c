/* What the cache saves, and that it never changes an answer: that depends on the formula and rows alone. */
#include "hash/formulas.h"
#include "sat/cms.h"

#include <math.h>
#include <string.h>

static void start(bench *test) {
    assert_ok(recount_set(test->session, "method", "hash"));
    assert_ok(recount_set(test->session, "threads", "1"));
    add_triples(test, 8);
}

static double calls(const bench *test) { return stat_of(test, "sat_calls"); }

/* Without reuse a count has the same rows, and finds every cell anew. */
static void assert_cheap_and_right(bench *test, double most_calls) {
    double warm = count_now(test);
    double warm_calls = calls(test);
    assert_in_range(warm_calls, 0, most_calls);
    assert_true(stat_of(test, "reused") >= 20);
    assert_ok(recount_query_set(test->query, "reuse", "off"));
    assert_true(count_now(test) == warm);
    assert_true(calls(test) >= warm_calls + 20);
    assert_int_equal(stat_of(test, "reused"), 0);
    new_query(test);
}

static void each_edit_pays_only_for_what_changed(void **state) {
    bench *test = *state;
    start(test);
    double first = count_with(test, "");
    assert_int_equal(stat_of(test, "reused"), 0);
    assert_cheap_and_right(test, 0);
    assert_ok(recount_push(test->session));
    assert_ok(recount_add(test->session, LITERALS(-1, -4, 9)));
    assert_cheap_and_right(test, 20);
    assert_ok(recount_xor(test->session, LITERALS(1, 5, 9, 13, 17, 21)));
    assert_cheap_and_right(test, 40);
    assert_ok(recount_pop(test->session, 1));
    assert_true(count_with(test, "") == first);
    assert_ok(recount_query_assume(test->query, LITERALS(2)));
    assert_cheap_and_right(test, 40);
    query_with(test, "epsilon=1.5");
    assert_cheap_and_right(test, 0);
    assert_ok(recount_vars(test->session, 30));
    assert_true(count_with(test, "") == 64 * first);
    assert_int_equal(calls(test), 0);
    assert_ok(recount_remove(test->session, LITERALS(1, 2, 3)));
    assert_ok(recount_add(test->session, LITERALS(1, 2, 3, 4)));
    assert_cheap_and_right(test, 60);
}

static void a_variable_that_gates_define_keeps_the_cells(void **state) {
    bench *test = *state;
    start(test);
    double first = count_with(test, "");
    assert_ok(recount_add(test->session, LITERALS(-25, 1, 0, -25, 5, 0, 25, -1, -5)));
    assert_true(count_with(test, "") == first);
    assert_true(stat_of(test, "reused") >= 51);
}

static void an_unused_variable_of_a_large_count_joins_for_nothing(void **state) {
    bench *test = *state;
    start(test);
    assert_ok(recount_vars(test->session, 27));
    assert_true(is_within(count_with(test, ""), 8 * pow(7, 8), 0.8));
    assert_ok(recount_add(test->session, LITERALS(1, -25, 26)));
    assert_cheap_and_right(test, 20);
}

static void a_fresh_count_is_another_and_spares_the_cache(void **state) {
    bench *test = *state;
    start(test);
    double cached = count_with(test, "");
    int others = 0;
    for (int i = 0; i < 8; i++) {
        others += count_with(test, "fresh=on") != cached;
        assert_int_equal(stat_of(test, "reused"), 0);
    }
    assert_true(others >= 4);
    count_with(test, "epsilon=0.9");
    assert_int_equal(calls(test), 0);
}

static void a_stopped_count_resumes(void **state) {
    bench *test = *state;
    add_random_clauses(test, 50, 130, 1);
    double whole = count_with(test, "method=hash threads=1 epsilon=0.3");
    double whole_calls = calls(test);
    new_session(test);
    add_random_clauses(test, 50, 130, 1);
    int stops = 0;
    while (count_with(test, "method=hash epsilon=0.3 budget=150") < 0)
        assert_in_range(++stops, 1, 100);
    assert_true(stops >= 2);
    assert_true(calls(test) < whole_calls / 2);
    assert_true(count_now(test) == whole);
}

static void a_stopped_search_does_not_outlive_its_question(void **state) {
    bench *test = *state;
    assert_ok(recount_set(test->session, "method", "hash"));
    add_random_clauses(test, 40, 110, 4);
    int stops = 0;
    for (int32_t step = 1; step <= 40; step++) {
        char options[40];
        snprintf(options, sizeof options, "seed=%d budget=%d", 1 + step / 4, 1 + step % 7);
        assert_ok(recount_push(test->session));
        assert_ok(recount_add(test->session, LITERALS(step, step % 40 + 1)));
        stops += count_with(test, options) < 0;
        assert_ok(recount_pop(test->session, 1));
        assert_ok(recount_push(test->session));
        assert_ok(recount_add(test->session, LITERALS(-step, step % 40 + 1)));
        stops += count_with(test, options) < 0;
        snprintf(options, sizeof options, "seed=%d", 1 + step / 4);
        double resumed = count_with(test, options);
        assert_ok(recount_query_set(test->query, "reuse", "off"));
        assert_true(count_now(test) == resumed);
        assert_ok(recount_pop(test->session, 1));
    }
    assert_true(stops >= 40);
}

static void solvers_threads_and_memory_do_not_change_the_answer(void **state) {
    static const char *const ways[] = {"threads=2",
                                       "threads=5",
                                       "memory=1",
                                       "solver=cryptominisat threads=2",
                                       "solver=cryptominisat detach=off extract=off",
                                       "solver=cryptominisat gauss=off"};
    bench *test = *state;
    assert_ok(recount_set(test->session, "method", "hash"));
    assert_ok(recount_set(test->session, "delta", "0.01"));
    add_random_clauses(test, 36, 100, 2);
    double plain = count_with(test, "threads=1");
    assert_false(flag_field(test, "exact"));
    for (size_t i = 0; i < sizeof ways / sizeof *ways; i++) {
        if (strstr(ways[i], "cryptominisat") && !rc_cms_available(NULL))
            continue;
        char options[80];
        snprintf(options, sizeof options, "seed=%zu", i + 2); /* puts other rows in the cache */
        count_with(test, options);
        /* The plan is the same, but the question is not one that was answered before. */
        snprintf(options, sizeof options, "%s epsilon=0.8000%zu", ways[i], i + 1);
        assert_true(count_with(test, options) == plain);
        assert_true(calls(test) > 51);
    }
}

static void the_race_of_two_threads_repeats(void **state) {
    bench *test = *state;
    double counts[2][6];
    for (int run = 0; run < 2; run++) {
        new_session(test);
        add_random_clauses(test, 90, 250, 3);
        assert_ok(recount_project(test->session,
                                  LITERALS(1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18)));
        for (int32_t step = 0; step < 6; step++) {
            counts[run][step] = count_with(test, "threads=2 epsilon=0.3");
            assert_ok(recount_add(test->session, LITERALS(step + 1, -(step + 30), step + 60)));
        }
    }
    assert_memory_equal(counts[0], counts[1], sizeof counts[0]);
}

/* Hashing would be through several times sooner. */
static void auto_counts_a_formula_without_gates_exactly_if_that_is_cheap(void **state) {
    bench *test = *state;
    add_random_clauses(test, 48, 110, 5);
    double automatic = count_with(test, "threads=1");
    assert_true(flag_field(test, "exact"));
    assert_true(is_within(count_with(test, "method=hash"), automatic, 0.8));
    assert_false(flag_field(test, "exact"));
}

static double bytes_in_use(bench *test) {
    assert_ok(recount_stats(test->session, new_result(test)));
    return number_field(test, "cache_bytes");
}

static void memory_levels_off_over_many_scopes(void **state) {
    bench *test = *state;
    start(test);
    count_with(test, "");
    double peaks[2] = {0, 0};
    for (int round = 0; round < 1000; round++) {
        assert_ok(recount_push(test->session));
        add_random_clauses(test, 24, 1 + round % 12, (uint64_t)round);
        count_with(test, "");
        assert_ok(recount_pop(test->session, 1));
        peaks[round / 500] = fmax(peaks[round / 500], bytes_in_use(test));
    }
    assert_true(peaks[0] > 0 && peaks[1] <= 1.5 * peaks[0]);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        BENCH_TEST(each_edit_pays_only_for_what_changed),
        BENCH_TEST(a_variable_that_gates_define_keeps_the_cells),
        BENCH_TEST(an_unused_variable_of_a_large_count_joins_for_nothing),
        BENCH_TEST(a_fresh_count_is_another_and_spares_the_cache),
        BENCH_TEST(a_stopped_count_resumes),
        BENCH_TEST(a_stopped_search_does_not_outlive_its_question),
        BENCH_TEST(solvers_threads_and_memory_do_not_change_the_answer),
        BENCH_TEST(the_race_of_two_threads_repeats),
        BENCH_TEST(auto_counts_a_formula_without_gates_exactly_if_that_is_cheap),
        BENCH_TEST(memory_levels_off_over_many_scopes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
