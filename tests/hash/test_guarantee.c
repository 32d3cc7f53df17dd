/* Each estimator against a closed form, over 200 seeds. The promise is far looser than what happens, so the
 * estimates of many more seeds must also be distributed as those of a simulation of the estimator's rule. */
#include "count/hash/estimators/plan.h"
#include "hash/formulas.h"
#include "hash/simulation.h"

#include <math.h>

enum { SEEDS = 200, MANY_SEEDS = 2000, SIMULATIONS = 10000 };

static double count_with_seed(bench *test, const char *options, int seed) {
    char all[128];
    snprintf(all, sizeof all, "threads=1 seed=%d %s", seed, options);
    return count_with(test, all);
}

/* The share of seeds that miss. The reply's interval must hold the truth just when the estimate is a hit. */
static double miss_rate(bench *test, const char *options, double truth, double epsilon) {
    int misses = 0;
    int changes = 0;
    double last = 0;
    for (int seed = 1; seed <= SEEDS; seed++) {
        double estimate = count_with_seed(test, options, seed);
        assert_false(flag_field(test, "exact"));
        bool held = strtod(text_field(test, "lower"), NULL) <= truth &&
                    truth <= strtod(text_field(test, "upper"), NULL);
        assert_int_equal(held, is_within(estimate, truth, epsilon));
        misses += !held;
        changes += estimate != last;
        last = estimate;
    }
    assert_true(changes > SEEDS / 4);
    print_message("%s: %d of %d seeds miss\n", options, misses, SEEDS);
    return (double)misses / SEEDS;
}

static void plans_are_those_of_the_proofs(void **state) {
    (void)state;
    static const double table[][4] = {
        {0.8, 0.2, 51, 1}, {0.8, 0.05, 55, 3}, {0.2, 0.1, 1140, 1}, {0.1, 0.05, 2113, 3}};
    for (size_t i = 0; i < sizeof table / sizeof *table; i++) {
        rc_plan plan = rc_plan_hash(table[i][0], table[i][1]);
        /* 1140 is met with equality, so rounding may ask for one more. */
        assert_in_range(plan.threshold, table[i][2], table[i][2] + (table[i][2] == 1140));
        assert_int_equal(plan.rounds, table[i][3]);
    }
    assert_int_equal(ceil(rc_plan_approxmc(0.8, 0.2).threshold), 73);
    assert_int_equal(rc_plan_approxmc(0.8, 0.2).rounds, 9);
    assert_true(rc_plan_hash(1e300, 1e-12).threshold >= 1);
    assert_true(rc_plan_hash(0.001, 1e-12).rounds < 200);
}

static void hash_misses_less_often_than_delta(void **state) {
    bench *test = *state;
    add_chain(test, 22);
    assert_true(miss_rate(test, "method=hash", chain_solutions(22), 0.8) <= 0.2);
    assert_true(miss_rate(test, "method=hash epsilon=0.3 delta=0.05", chain_solutions(22), 0.3) <= 0.05);
}

static void published_counters_miss_less_often_than_delta(void **state) {
    bench *test = *state;
    add_triples(test, 4);
    assert_true(miss_rate(test, "method=approxmc2", 2401, 0.8) <= 0.2);
    assert_true(flag_field(test, "guaranteed"));
    assert_true(miss_rate(test, "method=approxmc1", 2401, 0.8) <= 0.2);
    assert_true(miss_rate(test, "method=stac", 2401, 0.8) <= 0.3);
    assert_false(flag_field(test, "guaranteed"));
}

static void a_dnf_formula_is_counted_without_a_sat_call(void **state) {
    bench *test = *state;
    assert_ok(load_text(test, "p dnf 90 4\n1 -2 3 0\n4 5 -6 7 0\n-8 9 0\n70 71 72 73 -90 0\n"));
    double truth = ldexp(1 - 7. / 8 * 15 / 16 * 3 / 4 * 31 / 32, 90);
    assert_true(miss_rate(test, "method=hash", truth, 0.8) <= 0.2);
    assert_int_equal(stat_of(test, "sat_calls"), 0);
}

/* Triple i weighs (w + 1) * 4 - 1 if its first variable has weight w. */
static double weigh_triples(bench *test, int32_t count, const char *weight) {
    add_triples(test, count);
    for (int32_t first = 1; first < 3 * count; first += 3)
        assert_ok(recount_weight(test->session, first, weight));
    return pow((strtod(weight, NULL) + 1) * 4 - 1, count);
}

static void weights_of_small_tilt_keep_the_guarantee(void **state) {
    bench *test = *state;
    double truth = weigh_triples(test, 5, "0.61");
    assert_true(miss_rate(test, "method=hash", truth, 0.8) <= 0.2);
}

static void weights_of_large_tilt_keep_the_guarantee(void **state) {
    bench *test = *state;
    double truth = weigh_triples(test, 4, "317.4159");
    assert_true(miss_rate(test, "method=hash", truth, 0.8) <= 0.2);
}

static void weights_beyond_hashing_are_refused_or_compiled(void **state) {
    bench *test = *state;
    weigh_triples(test, 4, "1e-3000");
    assert_refused(test, recount_count(test->session, query_with(test, "method=hash"), new_result(test)),
                   UNSUPPORTED, "method=exact");
    assert_float_equal(count_with(test, ""), 81, 1e-6);
}

static void the_lower_bound_of_a_stopped_count_holds(void **state) {
    bench *test = *state;
    add_chain(test, 60);
    int misses = 0;
    int useful = 0;
    for (int seed = 1; seed <= SEEDS; seed++) {
        char options[80];
        snprintf(options, sizeof options, "method=hash epsilon=0.1 seed=%d budget=%d", seed, 10 * seed);
        assert_true(count_with(test, options) < 0);
        assert_false(flag_field(test, "guaranteed"));
        double lower = strtod(text_field(test, "lower"), NULL);
        misses += lower > chain_solutions(60);
        useful += lower > chain_solutions(60) / 1000;
    }
    assert_true(misses <= SEEDS / 5);
    assert_true(useful > SEEDS / 4);
}

typedef struct shown {
    int32_t blockers[13];
    size_t size, models;
} shown;

static void note_blocker(void *context, const recount_value *model) {
    shown *seen = context;
    for (size_t i = 0; i < recount_value_size(model); i++)
        seen->blockers[seen->size++] = -recount_value_literals(model)[i];
    seen->blockers[seen->size++] = 0;
    seen->models++;
}

/* `way` is 0 for solve, 1 for enumerate and 2 for sample. */
static void block_one_model(bench *test, int way) {
    shown seen = {0};
    if (way == 0) {
        assert_ok(recount_solve(test->session, new_query(test), new_result(test)));
        note_blocker(&seen, field(test, "model"));
    } else {
        recount_query_on_model(query_with(test, "method=hash"), note_blocker, &seen);
        assert_ok(
            (way == 1 ? recount_enumerate : recount_sample)(test->session, test->query, 1, new_result(test)));
    }
    assert_int_equal(seen.models, 1);
    assert_ok(recount_add(test->session, seen.blockers, seen.size));
}

/* The cached cells have about a hundred of the 2,401 solutions, so showing those would empty them. */
static void blocking_every_model_shown_leaves_counts_right(void **state) {
    enum { CLIENTS = 30, BLOCKED = 120 };
    bench *test = *state;
    for (int way = 0; way < 3; way++) {
        int misses = 0;
        for (int seed = 1; seed <= CLIENTS; seed++) {
            char number[16];
            snprintf(number, sizeof number, "%d", seed);
            assert_ok(recount_set(new_session(test), "seed", number));
            add_triples(test, 4);
            for (int blocked = 0; blocked < BLOCKED; blocked++) {
                count_with(test, "method=hash");
                block_one_model(test, way);
            }
            misses += !is_within(count_with(test, "method=hash"), 2401 - BLOCKED, 0.8);
            assert_true(stat_of(test, "reused") >= 40);
        }
        assert_in_range(misses, 0, CLIENTS / 5);
    }
}

static void the_last_count_of_twenty_edits_keeps_the_guarantee(void **state) {
    bench *test = *state;
    int misses = 0;
    for (int seed = 1; seed <= SEEDS; seed++) {
        char options[40];
        snprintf(options, sizeof options, "method=hash seed=%d", seed);
        assert_ok(recount_vars(new_session(test), 21));
        double estimate = 0;
        for (int32_t variable = 1; variable <= 20; variable++) {
            assert_ok(recount_add(test->session, LITERALS(variable, variable + 1)));
            estimate = count_with(test, options);
        }
        assert_true(stat_of(test, "reused") > 0);
        misses += !is_within(estimate, chain_solutions(21), 0.8);
    }
    assert_in_range(misses, 0, SEEDS / 5);
}

/* ---- The whole distribution */

/* The plans at the default tolerance, as docs/guarantees.md has them. */
static const rule hash_rule = {.threshold = 51, .rounds = 1, .raises = true};
static const rule approxmc2_rule = {.threshold = 73, .rounds = 9};

static bool is_chain(uint32_t bits) { return ((bits | bits >> 1) & 0x7FFF) == 0x7FFF; }
static bool is_not_zero(uint32_t bits) { return bits != 0; }
static bool is_in_a_term(uint32_t bits) {
    return (bits & 7) == 5 || (bits & 0x7C) == 0x3C || bits >> 7 == 0x1E;
}

static const point_set *chain_points(void) { return points_where(16, is_chain); }

/* One long clause. Its solutions are nearly an affine space, on which dependent rows cause the most misses.
 */
static const point_set *clause_points(void) { return points_where(12, is_not_zero); }

static void add_long_clause(bench *test) {
    assert_ok(recount_add(test->session, LITERALS(1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12)));
}

static const char *difference_from_rule(const estimates *seen, const point_set *points, rule expected) {
    static estimates due;
    simulate(&due, points, expected, SIMULATIONS / expected.rounds, 1);
    return difference(seen, &due, total_weight(points));
}

static const char *library_difference(bench *test, const char *options, const point_set *points,
                                      rule expected) {
    static estimates seen;
    for (seen.size = 0; seen.size < MANY_SEEDS / expected.rounds; seen.size++)
        seen.values[seen.size] = count_with_seed(test, options, (int)seen.size + 1);
    return difference_from_rule(&seen, points, expected);
}

static void hash_estimates_follow_their_rule(void **state) {
    bench *test = *state;
    add_chain(test, 16);
    assert_string_equal(library_difference(test, "method=hash", chain_points(), hash_rule), "");
    assert_string_equal(library_difference(test, "method=hash fresh=on reuse=off", chain_points(), hash_rule),
                        "");
    rule of_three = {.threshold = 55, .rounds = 3, .raises = true};
    assert_string_equal(library_difference(test, "method=hash delta=0.05", chain_points(), of_three), "");
    new_session(test);
    add_long_clause(test);
    assert_string_equal(library_difference(test, "method=hash", clause_points(), hash_rule), "");
}

static void published_counters_follow_their_rules(void **state) {
    bench *test = *state;
    add_chain(test, 16);
    assert_string_equal(library_difference(test, "method=approxmc2", chain_points(), approxmc2_rule), "");
    rule approxmc1_rule = {.threshold = 73, .rounds = 9, .redraws = true};
    assert_string_equal(library_difference(test, "method=approxmc1", chain_points(), approxmc1_rule), "");
}

static void dnf_estimates_follow_the_rule(void **state) {
    bench *test = *state;
    assert_ok(load_text(test, "p dnf 12 3\n1 -2 3 0\n3 4 5 6 -7 0\n-8 9 10 11 12 0\n"));
    assert_string_equal(library_difference(test, "method=hash", points_where(12, is_in_a_term), hash_rule),
                        "");
}

static void weighted_estimates_follow_the_rule(void **state) {
    bench *test = *state;
    add_chain(test, 16);
    point_set weighted = *chain_points();
    for (int32_t variable = 2; variable <= 16; variable += 7) {
        assert_ok(recount_weight(test->session, variable, "0.5"));
        for (size_t i = 0; i < weighted.size; i++)
            weighted.weights[i] *= weighted.points[i] >> (variable - 1) & 1 ? 0.5 : 1;
    }
    assert_string_equal(library_difference(test, "method=hash", &weighted, hash_rule), "");
}

/* Cached cells must change the work, and not the distribution. */
static void estimates_after_edits_follow_the_rule(void **state) {
    bench *test = *state;
    static estimates seen;
    for (seen.size = 0; seen.size < MANY_SEEDS / 2; seen.size++) {
        int seed = (int)seen.size + 1;
        new_session(test);
        add_chain(test, 16);
        assert_ok(recount_add(test->session, LITERALS(-3, -9)));
        assert_ok(recount_remove(test->session, LITERALS(7, 8)));
        count_with_seed(test, "method=hash", seed);
        assert_ok(recount_remove(test->session, LITERALS(-3, -9)));
        count_with_seed(test, "method=hash", seed);
        assert_ok(recount_add(test->session, LITERALS(7, 8)));
        seen.values[seen.size] = count_with_seed(test, "method=hash", seed);
    }
    assert_true(stat_of(test, "reused") > 0);
    assert_string_equal(difference_from_rule(&seen, chain_points(), hash_rule), "");
}

/* Each of these keeps the promise of at most 20% of misses, and must be caught all the same. */
static void the_comparison_catches_a_worse_estimator(void **state) {
    bench *test = *state;
    static estimates seen;
    add_chain(test, 16);
    assert_int_equal(rc_plan_hash(1.3, 0.2).threshold, 25);
    assert_string_not_equal(library_difference(test, "method=hash epsilon=1.3", chain_points(), hash_rule),
                            "");

    simulate(&seen, chain_points(), hash_rule, MANY_SEEDS, 2);
    assert_string_equal(difference_from_rule(&seen, chain_points(), hash_rule), "");
    for (size_t i = 0; i < seen.size; i++)
        seen.values[i] *= 1.03;
    assert_string_equal(difference_from_rule(&seen, chain_points(), hash_rule), "mean");

    double truth = total_weight(clause_points());
    simulate(&seen, clause_points(), hash_rule, MANY_SEEDS, 2);
    size_t misses = count_misses(&seen, truth);
    assert_in_range(misses, MANY_SEEDS / 200, MANY_SEEDS / 20);
    for (size_t i = 0; count_misses(&seen, truth) < 3 * misses; i++)
        seen.values[i] = i % 2 ? 2 * truth : truth / 2;
    assert_string_equal(difference_from_rule(&seen, clause_points(), hash_rule), "misses");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(plans_are_those_of_the_proofs),
        BENCH_TEST(hash_misses_less_often_than_delta),
        BENCH_TEST(published_counters_miss_less_often_than_delta),
        BENCH_TEST(a_dnf_formula_is_counted_without_a_sat_call),
        BENCH_TEST(weights_of_small_tilt_keep_the_guarantee),
        BENCH_TEST(weights_of_large_tilt_keep_the_guarantee),
        BENCH_TEST(weights_beyond_hashing_are_refused_or_compiled),
        BENCH_TEST(the_lower_bound_of_a_stopped_count_holds),
        BENCH_TEST(blocking_every_model_shown_leaves_counts_right),
        BENCH_TEST(the_last_count_of_twenty_edits_keeps_the_guarantee),
        BENCH_TEST(hash_estimates_follow_their_rule),
        BENCH_TEST(published_counters_follow_their_rules),
        BENCH_TEST(dnf_estimates_follow_the_rule),
        BENCH_TEST(weighted_estimates_follow_the_rule),
        BENCH_TEST(estimates_after_edits_follow_the_rule),
        BENCH_TEST(the_comparison_catches_a_worse_estimator),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
