/* The search on two threads, with rounds so short that small formulas lend branches both ways. */
#include "count/exact/pair.h"
#include "rig.h"

enum { SMALL = 14, BLOCK = 15, LARGE = 5 * BLOCK, KIB = 1 << 10 };

/* Over the seeds of a test. */
static rc_statistics totals;
static uint64_t stops_with_loans;

static void call_for_a_team(rig *bench) {
    rc_tuning *tuning = &bench->tuning;
    tuning->first_search_per_literal = tuning->first_search_ticks = tuning->team_ticks = 0;
    tuning->shortest_round = UINT64_C(16) << rig_below(bench, 6);
    tuning->longest_round = tuning->shortest_round * 8;
    tuning->reduce_interval = rig_below(bench, 2) ? 2 : tuning->reduce_interval;
    tuning->defining_order_cost = rig_below(bench, 4) ? tuning->defining_order_cost : 0;
    bench->query.settings.threads = 2;
}

static void run_with_loans(void (*body)(rig *bench), unsigned seeds, uint64_t least) {
    totals = (rc_statistics){0};
    stops_with_loans = 0;
    rig_run(body, seeds);
    print_message("%d branches lent, %d borrowed, %d stops after a loan\n", (int)totals.lent_branches,
                  (int)totals.borrowed_branches, (int)stops_with_loans);
    assert_true(totals.lent_branches >= least && totals.borrowed_branches >= least &&
                stops_with_loans >= least);
}

/* Checks the bounds after each of so many turns, most of which have no second thread, as those are slow to
 * start. Returns whether the count is done. */
static bool take_turns(rig *bench, double total, uint32_t turns) {
    uint64_t lent = bench->statistics.lent_branches;
    bool ready = false;
    for (; turns > 0 && !ready && !rc_exact_is_full(bench->exact); turns--) {
        bench->query.settings.threads = rig_below(bench, 8) == 0 ? 2 : 1;
        ready = rc_exact_prepare(bench->exact, &bench->query, 1 + rig_below(bench, 1000));
        rc_answer answer = rc_answer_new(bench->query.pool);
        rc_exact_count(bench->exact, &bench->query, &answer);
        assert_true(number_value(answer.lower) <= total * (1 + 1e-12));
        assert_true(number_value(answer.upper) >= total * (1 - 1e-12));
        if (ready)
            assert_close(number_value(answer.count), total);
        stops_with_loans += !ready && bench->statistics.lent_branches > lent;
    }
    return ready;
}

static void check_marginals(rig *bench, truth known) {
    rc_marginal *marginals = rc_new(bench->query.pool, rc_marginal, SMALL);
    size_t count = 0;
    for (int32_t variable = 1; variable <= rc_formula_variables(bench->formula); variable++)
        if (rc_ranges_contain(rc_formula_projection(bench->formula), (uint64_t)variable))
            marginals[count++] = (rc_marginal){variable, .count = rc_number_new(bench->query.pool)};
    rc_exact_marginals(bench->exact, &bench->query, marginals, count);
    for (size_t i = 0; i < count; i++) {
        double sum = 0;
        for (size_t assignment = 0; assignment < known.size; assignment++)
            sum += assignment >> (marginals[i].variable - 1) & 1 ? known.weights[assignment] : 0;
        assert_close(number_value(marginals[i].count), sum);
    }
}

/* Some edits find a team at work. */
static void small_session(rig *bench) {
    bool weighted = rig_below(bench, 2);
    call_for_a_team(bench);
    bench->tuning.conjoined_clauses = 0;
    rig_start_formula(bench, SMALL, 0);
    for (int i = 0; i < 20; i++)
        rig_add_random_clause(bench, SMALL, 4);
    for (int step = 0; step < 8; step++) {
        rig_ask(bench);
        truth known = rig_truth(bench);
        if (take_turns(bench, known.total, rig_below(bench, 3) ? UINT32_MAX : rig_below(bench, 60)))
            check_marginals(bench, known);
        rig_edit(bench, SMALL, weighted);
        rig_assume_at_random(bench);
    }
    rc_statistics_add(&totals, &bench->statistics);
}

static void counts_marginals_and_bounds_agree_with_brute_force(void **state) {
    (void)state;
    run_with_loans(small_session, 100, 40);
}

static double count_alone(rig *bench) {
    bench->query.settings.threads = 1;
    rig_ask(bench);
    return number_value(rig_count_cold(bench).count);
}

/* Each is large enough for learning, and starts loans of its own. */
static void add_blocks(rig *bench) {
    for (int32_t before = 0; before < LARGE; before += BLOCK)
        for (int i = 0; i < 3 * BLOCK; i++) {
            int32_t clause[4];
            for (size_t j = 0; j < RC_COUNT_OF(clause); j++) {
                int32_t literal = rig_literal(bench, BLOCK);
                clause[j] = literal + (literal > 0 ? before : -before);
            }
            rc_formula_add(bench->formula, clause, i % 4 == 0 ? 4 : 3);
        }
}

/* Collections send the helper away in the midst of loans. */
static void large_session(rig *bench) {
    call_for_a_team(bench);
    bench->tuning.shortest_round *= 4;
    bench->tuning.longest_round *= 4;
    bench->tuning.conjoined_clauses = 0;
    if (rig_below(bench, 2))
        bench->tuning.search_collection_bytes = (uint64_t)4 * KIB;
    add_blocks(bench);
    if (rig_below(bench, 2))
        rig_project(bench, BLOCK / 2, LARGE - BLOCK / 2);
    for (int step = 0; step < 3; step++) {
        double total = count_alone(bench);
        take_turns(bench, total, rig_below(bench, 3) ? UINT32_MAX : rig_below(bench, 600));
        rig_edit(bench, LARGE, false);
        rig_assume_at_random(bench);
    }
    rc_statistics_add(&totals, &bench->statistics);
}

static void larger_counts_agree_with_one_thread(void **state) {
    (void)state;
    run_with_loans(large_session, 12, 30);
}

/* The caps go from too small, through those that have room for a helper only at first, to ample. */
static void count_under_caps(rig *bench) {
    call_for_a_team(bench);
    bench->tuning.shortest_round = bench->tuning.longest_round = 2000;
    add_blocks(bench);
    double total = count_alone(bench);
    for (size_t cap = (size_t)96 * KIB; cap < (size_t)768 * KIB; cap += cap / 4) {
        rc_pool *pool = rc_pool_new(bench->pool);
        bench->exact = rc_exact_new(pool, bench->query.working);
        bench->query.settings.memory = cap;
        assert_true(take_turns(bench, total, UINT32_MAX) || cap < (size_t)512 * KIB);
        rc_pool_free(pool);
    }
    rc_statistics_add(&totals, &bench->statistics);
}

static void a_helper_gives_way_to_the_cap(void **state) {
    (void)state;
    run_with_loans(count_under_caps, 2, 10);
}

/* The portfolio says before each turn how many threads the estimator leaves. Returns the branches lent. */
static uint64_t count_queens_by_turns(rig *bench, unsigned threads) {
    rc_pool *pool = rc_pool_new(bench->pool);
    rc_engine *engine = rc_exact_pair_new(pool, rc_exact_new(pool, bench->query.working));
    bench->statistics = (rc_statistics){0};
    bench->query.settings.threads = 2;
    rc_answer answer = rc_answer_new(pool);
    rc_output output = {RC_OUTPUT_COUNT, .answer = &answer};
    engine->begin(engine, rig_ask(bench), &output);
    bench->query.settings.threads = threads;
    while (engine->step(engine, 10000) == RC_ENGINE_WORKING)
        continue;
    engine->answer(engine);
    assert_close(number_value(answer.count), 92);
    return bench->statistics.lent_branches;
}

static void spare_a_thread_or_not(rig *bench) {
    call_for_a_team(bench);
    bench->tuning.shortest_round = bench->tuning.longest_round = 2000;
    bench->tuning.direct_lead = bench->tuning.direct_lead_per_literal = 0;
    bench->tuning.preprocessing_gain_percent = 0;
    rig_add_queens(bench, 8);
    assert_true(count_queens_by_turns(bench, 2) > 0);
    assert_int_equal(count_queens_by_turns(bench, 1), 0);
}

static void a_thread_that_the_estimator_has_is_not_taken(void **state) {
    (void)state;
    rig_run(spare_a_thread_or_not, 1);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(counts_marginals_and_bounds_agree_with_brute_force),
                                       cmocka_unit_test(larger_counts_agree_with_one_thread),
                                       cmocka_unit_test(a_helper_gives_way_to_the_cap),
                                       cmocka_unit_test(a_thread_that_the_estimator_has_is_not_taken)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
