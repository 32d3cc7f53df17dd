/* Trees of binary clauses on a small core, against a sum over the core with a product over the trees. */
#include "rig.h"

#include <stdlib.h>

enum { CORE = 11, CORE_CLAUSES = 30, VARIABLES = 110, PAIRS = 4 };

/* A pair of values has the variable's in bit 0 and its parent's in bit 1. */
typedef struct forest {
    int32_t core[CORE_CLAUSES][3];
    int32_t parents[VARIABLES + 1];
    bool forbidden[VARIABLES + 1][PAIRS];
} forest;

static void toggle(rig *bench, forest *trees, int32_t variable, unsigned pair) {
    int32_t parent = trees->parents[variable];
    int32_t clause[] = {pair & 1 ? -variable : variable, pair & 2 ? -parent : parent};
    (trees->forbidden[variable][pair] ? rc_formula_remove : rc_formula_add)(bench->formula, clause, 2);
    trees->forbidden[variable][pair] ^= true;
}

/* Most edges have one clause or an equivalence. A few have two that force a value. */
static void plant(rig *bench, forest *trees) {
    for (size_t i = 0; i < CORE_CLAUSES; i++) {
        for (size_t j = 0; j < 3; j++)
            trees->core[i][j] = rig_literal(bench, CORE);
        rc_formula_add(bench->formula, trees->core[i], 3);
    }
    for (int32_t variable = CORE + 1; variable <= VARIABLES; variable++) {
        uint32_t reach = rig_below(bench, 3) == 0 ? CORE : (uint32_t)variable - 1;
        unsigned pair = rig_below(bench, PAIRS);
        unsigned kind = rig_below(bench, 60);
        trees->parents[variable] = 1 + (int32_t)rig_below(bench, reach);
        toggle(bench, trees, variable, pair);
        if (kind < 15)
            toggle(bench, trees, variable, pair ^ (kind == 0 ? 1 : kind < 4 ? 2 : 3));
    }
}

static bool satisfies_core(const forest *trees, unsigned assignment) {
    bool all = true;
    for (size_t i = 0; all && i < CORE_CLAUSES; i++) {
        all = false;
        for (const int32_t *literal = trees->core[i]; literal < trees->core[i] + 3; literal++)
            all |= (assignment >> (abs(*literal) - 1) & 1) == (*literal > 0);
    }
    return all;
}

static double true_count(const rig *bench, const forest *trees) {
    double below[VARIABLES + 1][2];
    for (size_t variable = 0; variable <= VARIABLES; variable++)
        below[variable][0] = below[variable][1] = 1;
    for (size_t i = 0; i < bench->assumptions.size; i++)
        below[abs(bench->assumptions.items[i])][bench->assumptions.items[i] < 0] = 0;
    for (size_t variable = VARIABLES; variable > CORE; variable--) {
        double sums[2] = {0, 0};
        for (unsigned pair = 0; pair < PAIRS; pair++)
            sums[pair / 2] += trees->forbidden[variable][pair] ? 0 : below[variable][pair % 2];
        for (size_t value = 0; value < 2; value++)
            below[trees->parents[variable]][value] *= sums[value];
    }
    double total = 0;
    for (unsigned assignment = 0; assignment < 1U << CORE; assignment++) {
        double product = satisfies_core(trees, assignment);
        for (unsigned i = 0; product > 0 && i < CORE; i++)
            product *= below[i + 1][assignment >> i & 1];
        total += product;
    }
    return total;
}

static unsigned nonzero_counts;

static void edit_trees(rig *bench) {
    forest trees = {0};
    if (rig_below(bench, 2))
        rig_be_thorough(bench);
    if (rig_below(bench, 3) == 0)
        bench->tuning.largest_satellite_tree = rig_below(bench, 6);
    plant(bench, &trees);
    for (int step = 0; step < 25; step++) {
        double expected = true_count(bench, &trees);
        assert_close(number_value(rig_count(bench).count), expected);
        nonzero_counts += expected > 0;
        int32_t variable = CORE + 1 + (int32_t)rig_below(bench, VARIABLES - CORE);
        unsigned pair = rig_below(bench, PAIRS);
        for (unsigned tries = rig_below(bench, 2) * PAIRS; tries > 0 && !trees.forbidden[variable][pair];
             tries--)
            pair = (pair + 1) % PAIRS;
        toggle(bench, &trees, variable, pair);
        bench->assumptions.size = 0;
        if (rig_below(bench, 3) == 0)
            rc_push(bench->pool, bench->assumptions, rig_literal(bench, VARIABLES));
    }
}

static void edited_trees_agree_with_their_products(void **state) {
    (void)state;
    rig_run(edit_trees, 200);
    assert_in_range(nonzero_counts, 2500, 5000);
}

static uint64_t cold_work(rig *bench, uint64_t largest_tree) {
    bench->tuning.largest_satellite_tree = largest_tree;
    rc_exact *exact = rc_exact_new(bench->pool, rig_ask(bench)->working);
    rig_count_with(exact, bench);
    return rc_exact_ticks(exact);
}

static void hang_leaves(rig *bench) {
    enum { HOSTS = 40, LEAVES = 400 };
    for (int i = 0; i < 2 * HOSTS; i++)
        rig_add_random_clause(bench, HOSTS, 3);
    for (int32_t leaf = 0; leaf < LEAVES; leaf++)
        rig_add(bench, -(HOSTS + 1 + leaf), 1 + leaf % HOSTS);
    assert_true(3 * cold_work(bench, rc_default_tuning.largest_satellite_tree) < 2 * cold_work(bench, 0));
}

static void leaves_cost_a_split_little(void **state) {
    (void)state;
    rig_run(hang_leaves, 1);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(edited_trees_agree_with_their_products),
                                       cmocka_unit_test(leaves_cost_a_split_little)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
