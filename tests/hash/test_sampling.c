/* Chi-square tests of each sampler against the distribution that brute force gives. */
#include "hash/formulas.h"

#include <math.h>

enum { VARIABLES = 11, ASSIGNMENTS = 1 << VARIABLES, ALL = ASSIGNMENTS - 1, SAMPLES = 10000 };

/* The normal quantile of the 0.1% level. */
#define Z 3.09

typedef struct experiment {
    double expected[ASSIGNMENTS], seen[ASSIGNMENTS];
    unsigned projection;
} experiment;

/* A skewed formula: with 1 true nearly all is free, and with 1 false nearly nothing. Variable 11 is free. */
static void add_skewed(bench *test) {
    for (int32_t variable = 2; variable <= 7; variable++)
        assert_ok(recount_add(test->session, LITERALS(1, variable)));
    assert_ok(recount_add(test->session, LITERALS(8, 9, 10, 0, -2, -3, -8)));
    assert_ok(recount_vars(test->session, VARIABLES));
}

static bool has(unsigned assignment, int variable) { return assignment >> (variable - 1) & 1; }

static double skewed(unsigned x) {
    return (has(x, 1) || (x & 0x7E) == 0x7E) && (x & 0x380) && !(has(x, 2) && has(x, 3) && has(x, 8));
}

static double edited(unsigned x) { return has(x, 4) && (has(x, 5) || !has(x, 9)) ? skewed(x) : 0; }

static double weighted(unsigned x) {
    return skewed(x) * (has(x, 1) ? 1 : 30) * (has(x, 9) ? 0.3 : 1) * (has(x, 11) ? 0.5 : 1) * !has(x, 8) *
           has(x, 7);
}

static void take(void *context, const recount_value *model) {
    experiment *run = context;
    unsigned assignment = 0;
    unsigned covered = 0;
    for (size_t i = 0; i < recount_value_size(model); i++) {
        int32_t literal = recount_value_literals(model)[i];
        covered |= 1U << (abs(literal) - 1);
        assignment |= (unsigned)(literal > 0) << (abs(literal) - 1);
    }
    assert_int_equal(covered, run->projection);
    assert_true(run->expected[assignment] > 0);
    run->seen[assignment]++;
}

static void expect(experiment *run, double (*weight)(unsigned), unsigned projection) {
    *run = (experiment){.projection = projection};
    for (unsigned x = 0; x < ASSIGNMENTS; x++)
        run->expected[x & projection] = fmax(run->expected[x & projection], weight(x));
}

/* By the Wilson-Hilferty approximation. Each variable's share must be right too, within five deviations. */
static bool fits(const experiment *run) {
    double total = 0;
    double samples = 0;
    for (unsigned x = 0; x < ASSIGNMENTS; x++) {
        total += run->expected[x];
        samples += run->seen[x];
    }
    double statistic = 0;
    double freedom = -1;
    double surplus[VARIABLES] = {0};
    for (unsigned x = 0; x < ASSIGNMENTS; x++) {
        double expected = samples * run->expected[x] / total;
        if (expected == 0)
            continue;
        statistic += (run->seen[x] - expected) * (run->seen[x] - expected) / expected;
        freedom++;
        for (int i = 0; i < VARIABLES; i++)
            surplus[i] += has(x, i + 1) ? run->seen[x] - expected : 0;
    }
    bool balanced = true;
    for (int i = 0; i < VARIABLES; i++)
        balanced &= fabs(surplus[i]) < 2.5 * sqrt(samples);
    double spread = 2 / (9 * freedom);
    return balanced && statistic < freedom * pow(1 - spread + Z * sqrt(spread), 3);
}

static void assert_samples_fit(bench *test, double (*weight)(unsigned), unsigned projection) {
    static experiment run;
    expect(&run, weight, projection);
    recount_query_on_model(test->query, take, &run);
    assert_ok(recount_sample(test->session, test->query, SAMPLES, new_result(test)));
    assert_true(flag_field(test, "complete"));
    assert_true(fits(&run));
}

static void check_sampler(bench *test, const char *options, bool exact) {
    add_skewed(test);
    query_with(test, options);
    assert_samples_fit(test, skewed, ALL);
    assert_int_equal(flag_field(test, "exact"), exact);
    assert_true(flag_field(test, "independent"));
    assert_true(exact ? number_field(test, "tolerance") == 0
                      : fabs(number_field(test, "tolerance") - 16.09) < 0.01);

    assert_ok(recount_push(test->session));
    assert_ok(recount_add(test->session, LITERALS(5, -9)));
    bool hides = !strstr(options, "simulate"); /* no gate defines 3 */
    if (hides)
        assert_ok(recount_project(test->session, LITERALS(1, 2, 4, 5, 6, 7, 8, 9, 10, 11)));
    assert_ok(recount_query_assume(query_with(test, options), LITERALS(4)));
    assert_samples_fit(test, edited, hides ? ALL & ~4U : ALL);
    assert_ok(recount_pop(test->session, 1));

    static const char *const weights[] = {"30", "0.3", "1/2", "0", "0"};
    static const int32_t literals[] = {-1, 9, 11, 8, -7};
    for (size_t i = 0; i < 5; i++)
        assert_ok(recount_weight(test->session, literals[i], weights[i]));
    query_with(test, options);
    assert_samples_fit(test, weighted, ALL);
}

static void hashing_samples_fit(void **state) { check_sampler(*state, "method=hash", false); }

static void circuit_samples_fit(void **state) { check_sampler(*state, "method=exact", true); }

static void simulated_samples_fit(void **state) { check_sampler(*state, "method=simulate", true); }

static void several_points_of_a_cell_fit_but_are_not_independent(void **state) {
    bench *test = *state;
    add_skewed(test);
    query_with(test, "method=hash multisample=on");
    assert_samples_fit(test, skewed, ALL);
    assert_false(flag_field(test, "independent"));
}

static void the_solvers_next_models_do_not_fit(void **state) {
    static experiment run;
    bench *test = *state;
    add_skewed(test);
    expect(&run, skewed, ALL);
    recount_query_on_model(new_query(test), take, &run);
    for (int i = 0; i < SAMPLES / 50; i++)
        assert_ok(recount_enumerate(test->session, test->query, 50, new_result(test)));
    assert_false(fits(&run));
}

static void fold(void *digest, const recount_value *model) {
    for (size_t i = 0; i < recount_value_size(model); i++)
        *(uint64_t *)digest = *(uint64_t *)digest * 1000003 + (uint64_t)recount_value_literals(model)[i];
}

static void samples_follow_the_seed_and_not_the_threads(void **state) {
    static const char *const ways[] = {"method=hash threads=1", "method=hash threads=3",
                                       "method=hash seed=2"};
    bench *test = *state;
    uint64_t digests[3][2] = {{0}};
    for (size_t way = 0; way < 3; way++) {
        new_session(test);
        add_triples(test, 7);
        for (size_t call = 0; call < 2; call++) {
            recount_query_on_model(query_with(test, ways[way]), fold, &digests[way][call]);
            assert_ok(recount_sample(test->session, test->query, 40, new_result(test)));
        }
    }
    assert_memory_equal(digests[0], digests[1], sizeof digests[0]);
    assert_int_not_equal(digests[0][0], digests[0][1]);
    assert_int_not_equal(digests[0][0], digests[2][0]);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        BENCH_TEST(hashing_samples_fit),
        BENCH_TEST(circuit_samples_fit),
        BENCH_TEST(simulated_samples_fit),
        BENCH_TEST(several_points_of_a_cell_fit_but_are_not_independent),
        BENCH_TEST(the_solvers_next_models_do_not_fit),
        BENCH_TEST(samples_follow_the_seed_and_not_the_threads),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
