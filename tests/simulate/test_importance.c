/* Importance sampling against brute force, on random weighted clauses. */
#include "count/importance/walk.h"
#include "hash/formulas.h"

#include <math.h>

enum { VARIABLES = 14, TRIALS = 20000, SEEDS = 200 };

static rc_weighted_cnf random_formula(rc_pool *pool, rc_random *dice) {
    rc_weighted_cnf formula = {.variables = VARIABLES,
                               .weights = rc_new(pool, double, 2 * (size_t)VARIABLES)};
    for (rc_lit literal = 0; literal < 2 * VARIABLES; literal++)
        formula.weights[literal] = rc_random_below(dice, 30) == 0 ? -INFINITY : 4 * rc_random_real(dice) - 2;
    for (uint64_t left = 5 + rc_random_below(dice, 30); left > 0; left--) {
        uint64_t rarity = 3 + rc_random_below(dice, 3);
        size_t before = formula.clauses.literals.size;
        while (formula.clauses.literals.size < before + 2) {
            formula.clauses.literals.size = before;
            for (uint32_t variable = 0; variable < VARIABLES; variable++)
                if (rc_random_below(dice, rarity) == 0)
                    rc_push(pool, formula.clauses.literals, rc_lit_of(variable, rc_random_below(dice, 2)));
        }
        rc_cnf_end_clause(pool, &formula.clauses);
    }
    return formula;
}

static double brute_force(const rc_weighted_cnf *formula) {
    double sum = 0;
    for (uint32_t bits = 0; bits < 1U << VARIABLES; bits++) {
        bool holds = true;
        for (size_t i = 0; holds && i < rc_cnf_size(&formula->clauses); i++) {
            rc_lits clause = rc_cnf_clause(&formula->clauses, i);
            holds = false;
            for (size_t j = 0; j < clause.size; j++)
                holds = holds ||
                        (bits >> rc_lit_variable(clause.items[j]) & 1) != rc_lit_negated(clause.items[j]);
        }
        double weight = 0;
        for (uint32_t variable = 0; holds && variable < VARIABLES; variable++)
            weight += formula->weights[rc_lit_of(variable, !(bits >> variable & 1))];
        sum += holds ? exp2(weight) : 0;
    }
    return sum;
}

/* No trial's chance is above 1, so their mean has at most the variance of a coin with the same mean. */
static void trials_hit_with_the_count_over_the_bound(void **state) {
    (void)state;
    rc_random dice = rc_random_new(1);
    rc_stop stop = {0};
    rc_ticks ticks = rc_ticks_new(&stop, &rc_default_tuning);
    int loose = 0;
    for (uint32_t round = 0; round < 120; round++) {
        rc_pool *pool = rc_pool_root();
        rc_weighted_cnf formula = random_formula(pool, &dice);
        double truth = brute_force(&formula);
        uint32_t width = round % 6 == 0 ? VARIABLES : 1 + round % 6;
        rc_buckets *buckets = rc_buckets_new(pool, &formula, width, &ticks);
        assert_true(rc_buckets_run(buckets, &ticks));
        double chance = truth > 0 ? truth / exp2(buckets->bound) : 0;
        assert_true(chance <= 1 && (width < VARIABLES || truth == 0 || chance > 0.999));
        loose += chance > 0.01 && chance < 0.8;
        rc_walker walker = rc_walker_new(pool, buckets, round);
        double sum = 0;
        for (int trial = 0; trial < TRIALS && buckets->bound > -INFINITY; trial++) {
            double passing = rc_walker_try(&walker, -INFINITY, &ticks);
            assert_true(passing <= 0);
            sum += exp2(passing);
        }
        assert_true(fabs(sum / TRIALS - chance) <= 5 * sqrt(chance * (1 - chance) / TRIALS) + 1e-9);
        rc_pool_free(pool);
    }
    assert_true(loose > 40);
}

static void let_it_win(bench *test) {
    static const char *const rows[][2] = {
        {"tune.least_exact_lead", "0"},       {"tune.exact_lead", "0"},
        {"tune.exact_lead_per_literal", "0"}, {"tune.exactness_ticks", "0"},
        {"tune.dense_share_percent", "1"},    {"tune.importance_after", "0"},
        {"tune.first_bucket_width", "4"},     {"tune.close_hits", "0"},
        {"tune.simulation_blocks", "1"},      {"tune.importance_percent", "400"},
        {"tune.points_per_pilot", "1"},       {"threads", "1"}};
    for (size_t i = 0; i < RC_COUNT_OF(rows); i++)
        assert_ok(recount_set(test->session, rows[i][0], rows[i][1]));
}

/* The truth is the exact engine's, which the testers check against brute force. */
static void check_misses(bench *test, const char *weight) {
    int misses = 0;
    double truth = 0;
    for (int seed = 0; seed <= SEEDS; seed++) {
        char options[32];
        snprintf(options, sizeof options, seed > 0 ? "seed=%d" : "method=exact", seed);
        new_session(test);
        add_random_clauses(test, 44, 80, 3);
        assert_ok(recount_add(test->session, LITERALS(5, 0, 1, -45, 0, -1, 45)));
        assert_ok(recount_vars(test->session, 47));
        for (int32_t variable = 1; weight && variable <= 47; variable += 2)
            assert_ok(recount_weight(test->session, variable, weight));
        let_it_win(test);
        double count = count_with(test, options);
        truth = seed == 0 ? count : truth;
        assert_string_equal(text_field(test, "method"), seed > 0 ? "importance" : "exact");
        assert_true(flag_field(test, "guaranteed"));
        misses += !is_within(count, truth, 0.8);
    }
    print_message("%d of %d seeds miss\n", misses, SEEDS);
    assert_true(misses <= SEEDS / 20);
}

static void counts_keep_the_guarantee(void **state) { check_misses(*state, NULL); }
static void weighted_counts_keep_the_guarantee(void **state) { check_misses(*state, "0.0031"); }

/* A pilot of so narrow buckets is far off, and the exact search has bounds of its own. */
static void a_stopped_count_guesses_within_its_bounds(void **state) {
    bench *test = *state;
    int guesses = 0;
    for (uint64_t seed = 1; seed <= 40; seed++) {
        new_session(test);
        add_random_clauses(test, 36, 90, seed);
        double truth = count_with(test, "method=exact");
        new_session(test);
        add_random_clauses(test, 36, 90, seed);
        let_it_win(test);
        static const char *const rows[][2] = {
            {"tune.first_bucket_width", "2"}, {"tune.least_pilot_trials", "8"},    {"tune.poll_ticks", "64"},
            {"tune.longest_turn", "500"},     {"tune.dense_share_percent", "400"}, {"delta", "1e-6"}};
        for (size_t i = 0; i < RC_COUNT_OF(rows); i++)
            assert_ok(recount_set(test->session, rows[i][0], rows[i][1]));
        for (bool complete = false; !complete;) {
            assert_ok(recount_count(test->session, query_with(test, "budget=100"), new_result(test)));
            complete = flag_field(test, "complete");
            double lower = strtod(text_field(test, "lower"), NULL);
            double upper = strtod(text_field(test, "upper"), NULL);
            assert_true(lower <= truth && truth <= upper);
            if (complete || !recount_value_text(field(test, "count")))
                continue;
            double guess = strtod(text_field(test, "count"), NULL);
            assert_true(lower <= guess && guess <= upper);
            guesses++;
        }
    }
    assert_true(guesses > 40);
}

/* The counts are below the hits that a small epsilon needs, and below those that are taken unasked. */
static void small_counts_are_guaranteed(void **state) {
    bench *test = *state;
    int estimates = 0;
    for (uint64_t seed = 1; seed <= 20; seed++) {
        new_session(test);
        add_random_clauses(test, 30, 85, seed);
        let_it_win(test);
        assert_ok(recount_set(test->session, "tune.least_importance_bits", "8"));
        assert_ok(recount_set(test->session, "tune.close_hits", "10000"));
        assert_ok(recount_set(test->session, "tune.listed_count_bits", "0"));
        double count = count_with(test, seed % 4 == 0 ? "epsilon=0.03" : "epsilon=0.8");
        assert_true(flag_field(test, "guaranteed"));
        estimates += count < 10000 && strcmp(text_field(test, "method"), "importance") == 0;
    }
    assert_true(estimates >= 3);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(trials_hit_with_the_count_over_the_bound),
        BENCH_TEST(counts_keep_the_guarantee),
        BENCH_TEST(weighted_counts_keep_the_guarantee),
        BENCH_TEST(a_stopped_count_guesses_within_its_bounds),
        BENCH_TEST(small_counts_are_guaranteed),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
