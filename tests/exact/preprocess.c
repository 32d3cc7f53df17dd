/* The preprocessor and the search on its result, against brute force. A session would let the direct search
 * answer formulas this small, so these tests call the two themselves. */
#include "count/exact/stand_in.h"
#include "prepare/preprocess/preprocessor.h"
#include "rig.h"

#include <stdlib.h>

enum { VARIABLES = 10, ASSIGNMENTS = 1 << VARIABLES };

/* Sets of variables and assignments are words, with bit v - 1 for variable v. */
static uint32_t word_of(const rc_ranges *variables) {
    uint32_t word = 0;
    for (uint32_t i = 0; i < VARIABLES; i++)
        word |= (uint32_t)rc_ranges_contain(variables, i + 1) << i;
    return word;
}

static void project_at_random(rig *bench) {
    rc_ranges projection = {0};
    uint32_t inputs = rig_below(bench, 6);
    uint32_t quarters = rig_below(bench, 5);
    for (uint64_t variable = 1; variable <= VARIABLES; variable++)
        if (variable <= inputs || rig_below(bench, 4) < quarters)
            rc_ranges_add(bench->pool, &projection, variable, variable + 1);
    rc_formula_project(bench->formula, &projection);
}

static void add_random_xor(rig *bench) {
    int32_t literals[VARIABLES];
    size_t size = 2 + rig_below(bench, VARIABLES - 1);
    for (size_t i = 0; i < size; i++)
        literals[i] = rig_literal(bench, VARIABLES);
    rc_formula_add_xor(bench->formula, literals, size);
}

/* It is forced by earlier variables, and nothing says when it is false. */
static void add_helper(rig *bench, int32_t helper) {
    int32_t literal = rig_below(bench, 2) ? helper : -helper;
    for (uint32_t reasons = 1 + rig_below(bench, 3); reasons > 0; reasons--) {
        int32_t first = rig_literal(bench, helper - 1);
        rig_add(bench, literal, first, rig_literal(bench, helper - 1));
    }
}

/* Gates, helpers, equivalences, XORs and clauses, in shares that differ from one formula to the next. */
static void start_formula(rig *bench) {
    uint32_t kinds = 1 + rig_below(bench, 15);
    rc_formula_declare(bench->formula, VARIABLES);
    for (int32_t variable = 4; variable <= VARIABLES; variable++) {
        uint32_t kind = kinds & 1U << rig_below(bench, 4);
        if (kind == 1)
            rig_add_random_gate(bench, variable);
        else if (kind == 2)
            add_helper(bench, variable);
        else if (kind == 4)
            add_random_xor(bench);
        else if (kind == 8 && rig_below(bench, 2))
            rc_formula_add_xor(bench->formula, (int32_t[]){variable, rig_literal(bench, variable - 1)}, 2);
    }
    for (uint32_t more = rig_below(bench, rig_below(bench, 2) ? 5 : 30); more > 0; more--)
        rig_add_random_clause(bench, VARIABLES, rig_below(bench, 20) ? 2 + rig_below(bench, 4) : 1);
    project_at_random(bench);
}

/* A pass that takes everything out would hide the faults of those after it. */
static void weaken_passes(rig *bench) {
    rc_tuning *tuning = &bench->tuning;
    uint64_t *rows[] = {&tuning->elimination_rounds,     &tuning->elimination_growth,
                        &tuning->equivalence_passes,     &tuning->completing_clauses,
                        &tuning->gate_ticks_per_literal, &tuning->largest_linear_system};
    for (size_t i = 0; i < RC_COUNT_OF(rows); i++)
        *rows[i] = rig_below(bench, i == 0 ? 2 : 4) ? *rows[i] : 0;
    tuning->preprocessing_gain_percent = 0;
    bench->slice = rig_below(bench, 2) ? UINT64_MAX : 1 + rig_below(bench, 300);
}

/* ---- The passes */

static bool satisfies(uint32_t assignment, const rc_i32s *list, bool xors) {
    unsigned true_literals = 0;
    for (const int32_t *literal = list->items; literal < list->items + list->size; literal++) {
        if (*literal == 0 && (xors ? true_literals % 2 : true_literals) == 0)
            return false;
        true_literals =
            *literal == 0 ? 0 : true_literals + ((assignment >> (abs(*literal) - 1) & 1) == (*literal > 0));
    }
    return true;
}

static const bool *models_of(rig *bench, const rc_i32s *clauses, const rc_i32s *xors) {
    bool *models = rc_new(bench->pool, bool, ASSIGNMENTS);
    for (uint32_t assignment = 0; assignment < ASSIGNMENTS; assignment++)
        models[assignment] = satisfies(assignment, clauses, false) && satisfies(assignment, xors, true);
    return models;
}

static const bool *seen_through(rig *bench, const bool *models, uint32_t variables) {
    bool *seen = rc_new(bench->pool, bool, ASSIGNMENTS);
    for (uint32_t assignment = 0; assignment < ASSIGNMENTS; assignment++)
        seen[assignment & variables] |= models[assignment];
    return seen;
}

static size_t count_over(rig *bench, const bool *models, uint32_t variables) {
    const bool *seen = seen_through(bench, models, variables);
    size_t count = 0;
    for (uint32_t assignment = 0; assignment < ASSIGNMENTS; assignment++)
        count += seen[assignment];
    return count;
}

static rc_preprocessed preprocess(rig *bench, uint32_t pinned) {
    const rc_query *query = rig_ask(bench);
    rc_bitset inner = {0};
    for (uint32_t variable = 0; variable < rc_working_width(query->working); variable++)
        if (pinned >> (rc_working_original(query->working, variable) - 1) & 1)
            rc_bitset_add(query->pool, &inner, variable);
    rc_ticks ticks = rc_ticks_new(query->stop, query->tuning);
    rc_preprocessor *preprocessor =
        rc_preprocessor_new(query->pool, query->working, &query->working->lasting, &inner, &ticks);
    do
        rc_ticks_allow(&ticks, bench->slice);
    while (!rc_preprocessor_run(preprocessor));
    return rc_preprocessor_result(preprocessor, query->pool);
}

static struct { size_t lost, uncounted, determined; } totals;

static void preprocess_a_formula(rig *bench) {
    start_formula(bench);
    weaken_passes(bench);
    uint32_t pinned = rig_below(bench, 2) ? rig_below(bench, ASSIGNMENTS) : 0;
    pinned &= rig_below(bench, ASSIGNMENTS);
    rc_preprocessed result = preprocess(bench, pinned);
    rc_source source;
    rc_formula_export(bench->pool, bench->formula, &source);
    const bool *before = models_of(bench, &source.clauses, &source.xors);
    const bool *after = models_of(bench, &result.clauses, &result.xors);
    uint32_t projected = word_of(rc_formula_projection(bench->formula));
    uint32_t lost = word_of(&result.lost);
    uint32_t uncounted = word_of(&result.uncounted);
    uint32_t determined = word_of(&result.determined);
    uint32_t counted = projected & ~uncounted;
    assert_int_equal(pinned & (lost | uncounted), 0);
    assert_int_equal(counted & lost, 0);
    assert_memory_equal(seen_through(bench, before, ~lost), seen_through(bench, after, ~lost), ASSIGNMENTS);
    assert_int_equal(count_over(bench, before, counted), count_over(bench, before, projected));
    assert_int_equal(count_over(bench, after, counted | determined), count_over(bench, after, counted));
    totals.lost += lost != 0;
    totals.uncounted += uncounted != 0;
    totals.determined += determined != 0;
}

static void passes_keep_the_solutions_over_the_variables_that_stay(void **state) {
    enum { RUNS = 3000 };
    (void)state;
    rig_run(preprocess_a_formula, RUNS);
    assert_true(totals.lost > RUNS / 2 && totals.uncounted > RUNS / 2 && totals.determined > RUNS / 10);
}

/* No hidden literal is pure, but 7, -8 and 9 satisfy all clauses that have those variables. */
static void preprocess_an_autarky(rig *bench) {
    bench->tuning.elimination_rounds = bench->tuning.completing_clauses = 0;
    rc_formula_declare(bench->formula, VARIABLES);
    rig_add(bench, 7, 8, 1, 0, -7, -8, 2, 0, -7, 9, 3, 0, -9, -8, 4, 0, 8, 9, 5, 0, 1, 2, 3);
    rc_formula_project(bench->formula, &(rc_ranges){(rc_range[]){{1, 7}}, 1, 1});
    rc_preprocessed result = preprocess(bench, 0);
    assert_int_equal(result.variables_after, 3);
    assert_int_equal(word_of(&result.lost), 7U << 6);
}

static void an_autarky_over_hidden_variables_goes(void **state) {
    (void)state;
    rig_run(preprocess_an_autarky, 1);
}

/* Binary clauses over projected variables, so that they reach every pass. */
static const rc_query *ask_about_a_graph(rig *bench) {
    int32_t variables = 300 + (int32_t)rig_below(bench, 700);
    for (int32_t first = 1; first <= variables; first++)
        for (int32_t distance = 1; distance <= 20; distance++)
            rig_add(bench, -first, -(first + distance));
    bench->tuning.slice_ticks = 1000;
    bench->tuning.most_probing_ticks = 1000000;
    bench->tuning.elimination_growth = 0;
    return rig_ask(bench);
}

static void weigh_the_passes(rig *bench) {
    const rc_query *query = ask_about_a_graph(bench);
    rc_pool *pool = rc_pool_new(query->pool);
    rc_ticks ticks = rc_ticks_new(query->stop, query->tuning);
    rc_preprocessor *preprocessor =
        rc_preprocessor_new(pool, query->working, &query->working->lasting, &(rc_bitset){0}, &ticks);
    size_t peak = 0;
    do {
        peak = RC_MAX(peak, rc_pool_bytes(pool));
        rc_ticks_allow(&ticks, 1000);
    } while (!rc_preprocessor_run(preprocessor));
    assert_in_range(peak / rc_formula_literals(bench->formula), RC_PREPROCESSOR_BYTES_PER_LITERAL / 2,
                    RC_PREPROCESSOR_BYTES_PER_LITERAL - 1);
}

static void it_fits_into_the_memory_that_it_asks_for(void **state) {
    (void)state;
    rig_run(weigh_the_passes, 3);
}

/* ---- The search on the result */

/* Returns false if it declines, or has not finished in so many steps. */
static bool check_count(rig *bench, rc_stand_in *stand_in, size_t steps) {
    const rc_query *query = rig_ask(bench);
    double total = rig_truth(bench).total;
    rc_engine *engine = rc_stand_in_engine(stand_in);
    rc_answer answer = rc_answer_new(query->pool);
    rc_output output = {RC_OUTPUT_COUNT, .answer = &answer};
    rc_engine_state state = RC_ENGINE_WORKING;
    engine->progress = (rc_engine_progress){0};
    engine->begin(engine, query, &output);
    for (; steps > 0 && state == RC_ENGINE_WORKING; steps--)
        state = engine->step(engine, bench->slice);
    if (!rc_stand_in_is_searching(stand_in))
        return false;
    engine->answer(engine);
    assert_true(number_value(answer.lower) <= total * (1 + 1e-12));
    assert_true(number_value(answer.upper) >= total * (1 - 1e-12));
    if (state == RC_ENGINE_EXACT)
        assert_close(number_value(answer.count), total);
    return state == RC_ENGINE_EXACT;
}

static void edit_a_formula(rig *bench) {
    rc_stand_in *stand_in = rc_stand_in_new(bench->pool);
    bool weighted = rig_below(bench, 2);
    start_formula(bench);
    weaken_passes(bench);
    if (rig_below(bench, 4) == 0)
        rig_be_thorough(bench);
    for (int step = 0; step < 20; step++) {
        if (rig_below(bench, 4) == 0)
            check_count(bench, stand_in, rig_below(bench, 60));
        else
            assert_true(check_count(bench, stand_in, SIZE_MAX));
        for (uint32_t edits = 1 + rig_below(bench, 2); edits > 0; edits--)
            rig_edit(bench, VARIABLES, weighted);
        rig_assume_at_random(bench);
    }
}

static void counts_agree_with_brute_force_after_edits(void **state) {
    (void)state;
    rig_run(edit_a_formula, 300);
}

/* Variable 5 is determined only while 1 to 4 cannot all hold. That clause could be conjoined after a search
 * without it, but such a search must not branch on 5. A new weight has the formula preprocessed again. */
static void determine_for_a_while(rig *bench) {
    rc_stand_in *stand_in = rc_stand_in_new(bench->pool);
    bench->tuning.elimination_rounds = bench->tuning.completing_clauses = 0;
    bench->tuning.preprocessing_gain_percent = 0;
    rig_add(bench, 5, 1, 0, 5, 2, 0, -5, 3, 0, -5, 4, 0, 6, 7, 8, 0, 9, 10);
    rc_formula_project(bench->formula, &(rc_ranges){(rc_range[]){{1, 5}, {6, 11}}, 2, 2});
    assert_true(check_count(bench, stand_in, SIZE_MAX));
    rig_add(bench, -1, -2, -3, -4);
    rc_formula_add_xor(bench->formula, (int32_t[]){6, 7, 8, 9, 10, 1, 3}, 7);
    rig_weigh(bench, 6, 1, 2);
    assert_true(check_count(bench, stand_in, SIZE_MAX));
    rc_formula_remove(bench->formula, (int32_t[]){-1, -2, -3, -4}, 4);
    assert_true(check_count(bench, stand_in, SIZE_MAX));
}

static void a_variable_that_is_no_longer_determined_is_not_counted_twice(void **state) {
    (void)state;
    rig_run(determine_for_a_while, 1);
}

/* Nothing can go, so it declines, and makes no formula to search. */
static void lower_the_least_gain(rig *bench) {
    rc_stand_in *stand_in = rc_stand_in_new(bench->pool);
    rig_add(bench, 1, 2, 3);
    assert_false(check_count(bench, stand_in, SIZE_MAX));
    bench->tuning.preprocessing_gain_percent = 0;
    assert_false(check_count(bench, stand_in, SIZE_MAX));
}

static void a_result_that_was_declined_is_never_searched(void **state) {
    (void)state;
    rig_run(lower_the_least_gain, 1);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(passes_keep_the_solutions_over_the_variables_that_stay),
        cmocka_unit_test(an_autarky_over_hidden_variables_goes),
        cmocka_unit_test(it_fits_into_the_memory_that_it_asks_for),
        cmocka_unit_test(counts_agree_with_brute_force_after_edits),
        cmocka_unit_test(a_variable_that_is_no_longer_determined_is_not_counted_twice),
        cmocka_unit_test(a_result_that_was_declined_is_never_searched)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
