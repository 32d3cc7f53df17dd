/* `method=simulate` against closed forms. */
#include "count/simulate/kernel.h"
#include "count/simulate/rule.h"
#include "prepare/netlist/target.h"
#include "simulate/design.h"

#include <math.h>

enum { SEEDS = 200, MANY_SEEDS = 2000 };

static design dense_design(bench *test, const char *weight) {
    design lock = {.needles = 4, .triples = 2, .first_bad = 1, .needle_weight = weight};
    for (int step = 0; step < 4; step++)
        unroll(test, &lock);
    return lock;
}

static double simulate(bench *test, const design *lock, int seed, const char *more) {
    char options[128];
    snprintf(options, sizeof options, "method=simulate seed=%d %s", seed, more);
    return count_failures(test, lock, options);
}

/* The chance of at most `most` hits. */
static double binomial_tail(double trials, double chance, uint64_t most) {
    double sum = 0;
    for (uint64_t i = 0; i <= most && (double)i <= trials; i++) {
        double hits = (double)i;
        sum += exp(lgamma(trials + 1) - lgamma(hits + 1) - lgamma(trials - hits + 1) + hits * log(chance) +
                   (trials - hits) * log1p(-chance));
    }
    return sum;
}

/* That k over the trials is off by more than a factor. */
static double chance_of_missing(uint64_t hits, double chance, double factor) {
    double due = (double)hits / chance;
    return 1 - binomial_tail(ceil(due / factor) - 1, chance, hits - 1) +
           binomial_tail(floor(due * factor), chance, hits - 1);
}

static void the_rule_keeps_delta_by_the_binomial_distribution(void **state) {
    (void)state;
    static const double settings[][2] = {{0.8, 0.2},  {0.8, 0.001}, {0.1, 0.05},
                                         {0.02, 0.2}, {8, 0.4},     {100, 0.01}};
    static const double chances[] = {0.9, 0.5, 0.03, 1e-5};
    for (size_t i = 0; i < RC_COUNT_OF(settings); i++) {
        uint64_t hits = rc_rule_hits(settings[i][0], settings[i][1]);
        double tolerance = rc_rule_epsilon(4 * hits, settings[i][1]);
        assert_true(tolerance < settings[i][0]);
        for (size_t j = 0; j < RC_COUNT_OF(chances); j++) {
            assert_true(chance_of_missing(hits, chances[j], 1 + settings[i][0]) <= settings[i][1]);
            assert_true(chance_of_missing(4 * hits, chances[j], 1 + tolerance) <= settings[i][1]);
        }
    }
    assert_int_equal(rc_rule_hits(0.8, 0.2), 17);
}

/* Far fewer miss than delta allows, so the test is against the number that the rule predicts, within four
 * deviations either way. */
static void check_misses(bench *test, const design *lock, double mass) {
    double truth = failures(lock);
    int misses = 0;
    int strays = 0;
    for (int seed = 1; seed <= MANY_SEEDS; seed++) {
        double estimate = simulate(test, lock, seed, "");
        assert_string_equal(text_field(test, "method"), "simulate");
        assert_true(flag_field(test, "guaranteed") && !flag_field(test, "exact"));
        misses += !is_within(estimate, truth, 0.8);
        strays += !is_within(estimate, truth, 0.25);
    }
    double expected = MANY_SEEDS * chance_of_missing(rc_rule_hits(0.8, 0.2), truth / mass, 1.25);
    print_message("%d of %d miss; %d are off by a quarter, of %.0f expected\n", misses, MANY_SEEDS, strays,
                  expected);
    assert_true(misses <= 0.2 * MANY_SEEDS);
    assert_true(fabs(strays - expected) <= 4 * sqrt(expected));
}

static void estimates_follow_the_rule(void **state) {
    design lock = dense_design(*state, NULL);
    check_misses(*state, &lock, ldexp(1, (int)lock.input_count));
}

static void weighted_estimates_follow_the_rule(void **state) {
    design lock = dense_design(*state, "0.7");
    check_misses(*state, &lock, ldexp(pow(1.7 / 2, 16), (int)lock.input_count));
}

/* Each clause is over inputs of its own, and so takes a quarter. */
static void edits_reuse_the_trials_and_change_no_estimate(void **state) {
    bench *test = *state;
    int misses = 0;
    double reused = 0;
    for (int seed = 1; seed <= SEEDS; seed++) {
        new_session(test);
        design lock = dense_design(test, NULL);
        double truth = failures(&lock);
        double warm = simulate(test, &lock, seed, "epsilon=0.1");
        for (int edit = 0; edit < 5; edit++) {
            lock.inputs[lock.input_count++] = ++lock.variables;
            lock.inputs[lock.input_count++] = ++lock.variables;
            assert_ok(recount_add(test->session, LITERALS(lock.variables - 1, lock.variables)));
            assert_ok(recount_project(test->session, lock.inputs, lock.input_count));
            truth *= 3;
            warm = simulate(test, &lock, seed, "epsilon=0.1");
        }
        reused += stat_of(test, "reused");
        misses += !is_within(warm, truth, 0.1);
        assert_true(simulate(test, &lock, seed, "epsilon=0.1 reuse=off") == warm);
        assert_true(simulate(test, &lock, seed, "epsilon=0.1 simd=off") == warm);
    }
    assert_true(misses <= 0.2 * SEEDS);
    assert_true(reused > 0.7 * SEEDS * (double)rc_rule_hits(0.1, 0.2));
}

static bool value_of(const bool *values, rc_signal signal) {
    return values[rc_lit_variable(signal)] != rc_lit_negated(signal);
}

static void check_block(const rc_netlist *netlist, const rc_block *block, rc_lits conjuncts,
                        rc_signal watched) {
    bool values[512] = {false};
    for (size_t trial = 0; trial < RC_BLOCK_TRIALS; trial += 7) {
        for (size_t i = 0; i < block->program->inputs.size; i++)
            values[block->program->inputs.items[i]] =
                rc_coin_toss(&block->coins[i], block->words[trial / 64]) >> trial % 64 & 1;
        for (size_t i = 0; i < block->program->fixed.size; i++)
            values[abs(block->program->fixed.items[i])] = block->program->fixed.items[i] > 0;
        for (size_t i = 0; i < netlist->nodes.size; i++)
            if (netlist->nodes.items[i].left != RC_NONE)
                values[i] = value_of(values, netlist->nodes.items[i].left) &&
                            value_of(values, netlist->nodes.items[i].right);
        bool hit = true;
        for (size_t i = 0; i < conjuncts.size; i++)
            hit = hit && value_of(values, conjuncts.items[i]);
        assert_int_equal(rc_bit(block->results, trial), hit);
        if (hit && block->program->outputs.items[1] != RC_NONE)
            assert_int_equal(rc_bit(block->results + RC_BLOCK_WORDS, trial), value_of(values, watched));
    }
}

static void every_kernel_computes_the_gates(void **state) {
    (void)state;
    static _Alignas(RC_KERNEL_ALIGNMENT) uint64_t slots[512 * RC_BLOCK_WORDS];
    rc_random dice = rc_random_new(1);
    rc_stop stop = {0};
    rc_ticks ticks = rc_ticks_new(&stop, &rc_default_tuning);
    for (int round = 0; round < 200; round++) {
        rc_pool *pool = rc_pool_root();
        rc_netlist *netlist = rc_netlist_new(pool);
        rc_coin coins[30];
        for (int32_t i = 0; i < 30; i++) {
            rc_netlist_input(netlist, i + 1);
            coins[i] = (rc_coin){
                i % 4 ? RC_COIN_FAIR : RC_COIN_BIASED, rc_random_word(&dice), {rc_random_word(&dice)}};
        }
        while (netlist->nodes.size < 400) {
            rc_signal left = (rc_signal)rc_random_below(&dice, 2 * netlist->nodes.size);
            rc_netlist_and(netlist, left, (rc_signal)rc_random_below(&dice, 2 * netlist->nodes.size));
        }
        rc_u32s given = {0};
        rc_u32s conjuncts = {0};
        for (int i = 0; i < round % 40; i++)
            rc_push(pool, given, (rc_signal)rc_random_below(&dice, 800) | (i > 0));
        rc_assign(pool, conjuncts, given.items, given.size);
        rc_conjuncts_simplify(netlist, pool, &conjuncts, true);
        rc_signal watched = (rc_signal)rc_random_below(&dice, 800);
        rc_program program =
            rc_program_new(pool, netlist, rc_lits_of(&conjuncts), (rc_lits){&watched, 1}, &ticks);
        rc_block block = {&program, coins, .slots = slots, .results = (uint64_t[2 * RC_BLOCK_WORDS]){0}};
        for (size_t i = 0; i < RC_BLOCK_WORDS; i++)
            block.words[i] = 3 * i;
        size_t length = rc_kernel_of(RC_KERNEL_PORTABLE)(&block);
        for (rc_kernel_kind kind = 0; kind < RC_KERNELS && rc_kernel_of(kind); kind++) {
            memset(block.results, 0x5A, sizeof(uint64_t[2 * RC_BLOCK_WORDS]));
            assert_int_equal(rc_kernel_of(kind)(&block), length);
            check_block(netlist, &block, rc_lits_of(&given), watched);
        }
        rc_pool_free(pool);
    }
}

static void marginals_are_close_and_certain_where_they_say_so(void **state) {
    bench *test = *state;
    add_triples(test, 12);
    assert_ok(recount_add(test->session,
                          LITERALS(-37, 1, 0, -37, 2, 0, -37, -1, -2, 0, 38, 4, 0, 38, -4, 5, 0, 38, -5)));
    assert_ok(recount_weight(test->session, 39, "3"));
    assert_ok(recount_marginals(test->session, query_with(test, "method=simulate epsilon=0.05 delta=0.001"),
                                new_result(test)));
    double total = 4 * pow(7, 12);
    assert_true(is_within(strtod(text_field(test, "count"), NULL), total, 0.05));
    for (size_t i = 0; i < 39; i++) {
        const recount_value *entry = recount_value_item(field(test, "marginals"), i);
        double share = i < 36 ? 4. / 7 : i == 36 ? 0 : i == 37 ? 1 : 0.75;
        assert_true(is_within(strtod(recount_value_text(recount_value_field(entry, "count")), NULL),
                              share * total, 0.05));
        assert_int_equal(recount_value_boolean(recount_value_field(entry, "never")), share == 0);
        assert_int_equal(recount_value_boolean(recount_value_field(entry, "always")), share == 1);
    }
}

static void an_input_that_nothing_reads_keeps_its_equivalents(void **state) {
    bench *test = *state;
    assert_ok(recount_add(test->session, LITERALS(1, 2, 0, -1, -2)));
    assert_ok(recount_weight(test->session, 1, "3"));
    assert_ok(recount_sample(test->session, query_with(test, "method=simulate"), 50, new_result(test)));
    for (size_t i = 0; i < 50; i++) {
        const int32_t *sample = recount_value_literals(recount_value_item(field(test, "samples"), i));
        assert_true((sample[0] > 0) != (sample[1] > 0));
    }
    assert_ok(recount_marginals(test->session, test->query, new_result(test)));
    const recount_value *second = recount_value_item(field(test, "marginals"), 1);
    assert_float_equal(recount_value_real(recount_value_field(second, "share")), 0.25, 1e-9);
}

static void a_formula_without_solutions_is_refuted(void **state) {
    bench *test = *state;
    design lock = {.needles = 1, .triples = 8, .first_bad = 9};
    for (int step = 0; step < 3; step++)
        unroll(test, &lock);
    assert_true(simulate(test, &lock, 1, "") == 0);
    assert_true(flag_field(test, "exact"));
    assert_refused(test, recount_sample(test->session, test->query, 1, new_result(test)), UNSATISFIABLE,
                   "no solution");
}

static void a_variable_that_nothing_defines_is_named(void **state) {
    bench *test = *state;
    assert_ok(recount_add(test->session, LITERALS(1, 2, 7, 0, -7, 3, 4)));
    assert_ok(recount_project(test->session, LITERALS(1, 2, 3, 4)));
    assert_refused(test, recount_count(test->session, query_with(test, "method=simulate"), new_result(test)),
                   UNSUPPORTED, "no gate defines variable 7");
    assert_ok(recount_name(test->session, 7, "carry"));
    assert_refused(test, recount_count(test->session, query_with(test, "method=simulate"), new_result(test)),
                   UNSUPPORTED, "no gate defines carry;");
    assert_ok(recount_add(test->session, LITERALS(7, -3, 0, 7, -4)));
    assert_true(count_with(test, "method=simulate") == 15);
    assert_ok(load_text(test, "p dnf 2 1\n1 2 0\n"));
    assert_refused(test, recount_count(test->session, query_with(test, "method=simulate"), new_result(test)),
                   UNSUPPORTED, "DNF");
}

/* 10 is the XOR of 8 and 9, and each of 11 to 17 is the AND of 10 and an input. Equalities determine those
 * seven before 10, so that their clauses crowd its own out of a truth table. */
static void a_gate_is_found_among_the_clauses_of_its_readers(void **state) {
    bench *test = *state;
    for (int32_t input = 1; input <= 7; input++) {
        int32_t gate = input + 10;
        assert_ok(recount_add(test->session, LITERALS(-gate, 10, 0, -gate, input, 0, gate, -10, -input)));
        assert_ok(recount_add(test->session, LITERALS(-gate, 9, 0, gate, -9)));
    }
    assert_ok(recount_xor(test->session, LITERALS(-10, 8, 9)));
    assert_ok(recount_project(test->session, LITERALS(1, 2, 3, 4, 5, 6, 7, 8, 9)));
    assert_true(count_with(test, "method=simulate") == 128 + 1 + 1);
}

static void a_budget_stops_it_with_a_lower_bound_that_holds(void **state) {
    bench *test = *state;
    design lock = dense_design(test, NULL);
    int misses = 0;
    for (int seed = 1; seed <= SEEDS; seed++) {
        simulate(test, &lock, seed, "epsilon=0.001 budget=1");
        double lower = strtod(text_field(test, "lower"), NULL);
        assert_false(flag_field(test, "complete"));
        assert_true(lower > failures(&lock) / 4);
        misses += lower > failures(&lock);
    }
    assert_true(misses <= 0.2 * SEEDS);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_rule_keeps_delta_by_the_binomial_distribution),
        cmocka_unit_test(every_kernel_computes_the_gates),
        BENCH_TEST(estimates_follow_the_rule),
        BENCH_TEST(weighted_estimates_follow_the_rule),
        BENCH_TEST(edits_reuse_the_trials_and_change_no_estimate),
        BENCH_TEST(marginals_are_close_and_certain_where_they_say_so),
        BENCH_TEST(an_input_that_nothing_reads_keeps_its_equivalents),
        BENCH_TEST(a_formula_without_solutions_is_refuted),
        BENCH_TEST(a_variable_that_nothing_defines_is_named),
        BENCH_TEST(a_gate_is_found_among_the_clauses_of_its_readers),
        BENCH_TEST(a_budget_stops_it_with_a_lower_bound_that_holds),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
