/* Samples between random edits: each is a solution, and together they follow the weights. */
#include "rig.h"

#include "base/error.h"

#include <math.h>
#include <stdlib.h>

enum { VARIABLES = 8, DRAWS = 3000, LEAST_EXPECTED = 5 };

typedef struct tally {
    rig *bench;
    truth known;
    unsigned seen[1 << VARIABLES];
} tally;

static void take(void *context, const int32_t *literals, size_t size) {
    tally *counts = context;
    const rc_ranges *projection = rc_formula_projection(counts->bench->formula);
    size_t assignment = 0;
    assert_int_equal(size, rc_ranges_count(projection));
    for (size_t i = 0; i < size; i++) {
        assert_true(rc_ranges_contain(projection, (uint64_t)abs(literals[i])));
        assert_true(i == 0 || abs(literals[i - 1]) < abs(literals[i]));
        assignment |= (size_t)(literals[i] > 0) << (abs(literals[i]) - 1);
    }
    assert_true(counts->known.weights[assignment] > 0);
    counts->seen[assignment]++;
}

static void draw(void *context) {
    tally *counts = context;
    rc_sampling sampling;
    counts->bench->query.serial++;
    rc_exact_sample(counts->bench->exact, &counts->bench->query, DRAWS, (rc_sink){take, counts}, &sampling);
    assert_true(sampling.complete && sampling.exact && sampling.independent);
}

typedef struct chi_square {
    double sum, freedom;
} chi_square;

/* Rare solutions are pooled with the next ones, and the last few left out. */
static chi_square misfit(const tally *counts) {
    chi_square test = {0, 0};
    double expected = 0;
    double seen = 0;
    for (size_t i = 0; i < counts->known.size; i++) {
        double chance = counts->known.weights[i] / counts->known.total;
        expected += DRAWS * chance;
        seen += counts->seen[i];
        if (expected < LEAST_EXPECTED)
            continue;
        test.sum += (seen - expected) * (seen - expected) / expected;
        test.freedom += 1 - expected / DRAWS;
        expected = seen = 0;
    }
    return test;
}

static chi_square all_draws;

static void sampled_session(rig *bench) {
    bool weighted = rig_below(bench, 2);
    if (rig_below(bench, 2))
        rig_be_thorough(bench);
    rig_start_formula(bench, VARIABLES, rig_below(bench, 14));
    for (int step = 0; step < 10; step++) {
        rig_edit(bench, VARIABLES, weighted);
        rig_edit(bench, VARIABLES, weighted);
        rig_assume_at_random(bench);
        rig_count(bench);
        tally counts = {.bench = bench, .known = rig_truth(bench)};
        rc_error error;
        bool possible = counts.known.total > 0;
        assert_int_equal(rc_protect(draw, &counts, &error),
                         possible ? RECOUNT_OK : RECOUNT_ERROR_UNSATISFIABLE);
        if (!possible)
            continue;
        chi_square test = misfit(&counts);
        assert_true(test.sum < test.freedom + 6 * sqrt(2 * test.freedom) + 20);
        all_draws.sum += test.sum;
        all_draws.freedom += test.freedom;
    }
}

/* The sum over all draws shows a bias that is too small for one, and samples that are too even. */
static void samples_are_solutions_in_proportion_to_weight(void **state) {
    (void)state;
    rig_run(sampled_session, 100);
    assert_true(all_draws.freedom > 5000);
    assert_true(fabs(all_draws.sum - all_draws.freedom) < 4 * sqrt(2 * all_draws.freedom));
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(samples_are_solutions_in_proportion_to_weight)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
