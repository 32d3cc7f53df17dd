#include "count/exact/stand_in.h"

#include "count/exact/exact.h"
#include "formula/edit.h"
#include "prepare/preprocess/preprocessor.h"

#include <stdlib.h>

struct rc_stand_in {
    rc_engine engine;
    rc_pool *pool;
    rc_ticks ticks;

    /* Of one run of the preprocessor, if there is a pool. */
    rc_pool *run_pool, *preprocessor_pool;
    rc_question question; /* has the lasting constraints, and no assumptions */
    int32_t variables;
    bool keeps_projection;
    rc_ranges pinned;
    rc_preprocessor *preprocessor; /* NULL once there is a result */
    rc_preprocessed result;
    bool in_vain;        /* it gained too little, and `formula` is not the result */
    rc_ranges passed_on; /* the constraints in the formula's scope */

    rc_formula *formula;
    rc_pool *engine_pool; /* of the next two */
    rc_working *working;
    rc_exact *exact;

    /* Of the query in hand. */
    const rc_query *query;
    const rc_output *output;
    rc_query inner;
    bool checked, searching;
};

/* The constraints that preprocessing did not see, in the user's literals. */
typedef struct remainder_list {
    rc_ranges ids;
    rc_i32s clauses, xors;
} remainder_list;

static remainder_list remainder_of(const rc_query *query, const rc_ranges *seen) {
    const rc_working *working = query->working;
    remainder_list rest = {0};
    rc_ranges_subtract(query->pool, &rest.ids, &working->question.constraints, seen);
    for (rc_walk walk = rc_working_walk(working, &rest.ids); rc_walk_next(&walk);) {
        rc_lits literals = rc_cnf_clause(&working->constraints, walk.number);
        rc_i32s *list = working->forms.items[walk.number] == RC_FORM_XOR ? &rest.xors : &rest.clauses;
        if (working->forms.items[walk.number] == RC_FORM_VOID)
            continue;
        for (size_t i = 0; i < literals.size; i++)
            rc_push(query->pool, *list,
                    rc_working_original(working, rc_lit_variable(literals.items[i])) *
                        (rc_lit_negated(literals.items[i]) ? -1 : 1));
        rc_push(query->pool, *list, 0);
    }
    return rest;
}

/* The literals of all that is passed on, with some zeros. */
static rc_i32s literals_beyond(const rc_query *query, const rc_ranges *seen) {
    remainder_list rest = remainder_of(query, seen);
    rc_append(query->pool, rest.clauses, rest.xors.items, rest.xors.size);
    rc_append(query->pool, rest.clauses, query->assumptions, query->assumption_count);
    return rest.clauses;
}

bool rc_stand_in_serves(rc_stand_in *stand_in, const rc_query *query, const rc_output *output) {
    const rc_question *now = &query->working->question;
    const rc_question *then = &stand_in->question;
    if (!stand_in->run_pool || now->weights != then->weights ||
        !rc_ranges_equal(&now->projection, &then->projection) ||
        !rc_ranges_include(&now->constraints, &then->constraints) ||
        rc_ranges_count(&now->constraints) >
            2 * rc_ranges_count(&then->constraints) + query->tuning->small_edit ||
        (output->kind != RC_OUTPUT_COUNT && !stand_in->keeps_projection) ||
        rc_formula_variables(query->formula) != stand_in->variables)
        return false;
    rc_i32s literals = literals_beyond(query, &then->constraints);
    for (size_t i = 0; i < literals.size; i++) {
        uint64_t variable = (uint64_t)abs(literals.items[i]);
        if (variable != 0 && (stand_in->preprocessor ? !rc_ranges_contain(&stand_in->pinned, variable)
                                                     : rc_ranges_contain(&stand_in->result.lost, variable)))
            return false;
    }
    return true;
}

/* A variable whose weights are 1 may go, but one stays, so that the count is still a weighted one. */
static rc_bitset choose_pinned(rc_stand_in *stand_in) {
    const rc_query *query = stand_in->query;
    const rc_working *working = query->working;
    rc_bitset pinned = {0};
    rc_i32s literals = literals_beyond(query, &working->lasting);
    rc_ranges weighted = {0};
    rc_ranges_intersect(query->pool, &weighted, rc_formula_weighted(query->formula),
                        &working->question.projection);
    if (weighted.size > 0)
        rc_push(query->pool, literals, (int32_t)weighted.items[0].first);
    stand_in->pinned = (rc_ranges){0};
    for (size_t i = 0; i < literals.size; i++) {
        uint64_t variable = (uint64_t)abs(literals.items[i]);
        rc_ranges_add(stand_in->run_pool, &stand_in->pinned, variable, variable + 1);
        if (variable != 0 && rc_working_literal(working, literals.items[i]) != RC_NONE)
            rc_bitset_add(query->pool, &pinned,
                          rc_lit_variable(rc_working_literal(working, literals.items[i])));
    }
    rc_resize(query->pool, pinned, RC_MAX(pinned.size, working->projected.size));
    for (size_t i = 0; i < working->projected.size; i++)
        pinned.items[i] |= working->projected.items[i] &
                           (stand_in->keeps_projection ? UINT64_MAX : rc_bitset_word(&working->weighted, i));
    return pinned;
}

static bool is_worth_a_search(const rc_stand_in *stand_in) {
    const rc_preprocessed *result = &stand_in->result;
    size_t gain = result->variables_before - result->variables_after + result->branchable_gain;
    return 100 * gain >= stand_in->query->tuning->preprocessing_gain_percent * result->variables_before;
}

/* It does not begin if too few variables could go, or if it would not fit into the memory. */
static void start_preprocessing(rc_stand_in *stand_in) {
    const rc_working *working = stand_in->query->working;
    rc_pool_free(stand_in->run_pool);
    stand_in->run_pool = NULL;
    stand_in->run_pool = rc_pool_new(stand_in->pool);
    stand_in->preprocessor_pool = rc_pool_new(stand_in->run_pool);
    rc_question_copy(stand_in->pool, &stand_in->question, &working->question);
    rc_ranges_copy(stand_in->pool, &stand_in->question.constraints, &working->lasting);
    stand_in->variables = rc_formula_variables(stand_in->query->formula);
    stand_in->keeps_projection = stand_in->output->kind != RC_OUTPUT_COUNT;
    rc_bitset pinned = choose_pinned(stand_in);
    stand_in->preprocessor = NULL;
    stand_in->result = (rc_preprocessed){.variables_before = rc_working_width(working),
                                         .variables_after = rc_bitset_count(&pinned)};
    stand_in->in_vain = !is_worth_a_search(stand_in) ||
                        RC_PREPROCESSOR_BYTES_PER_LITERAL * rc_formula_literals(stand_in->query->formula) >
                            stand_in->query->settings.memory;
    if (stand_in->in_vain)
        return;
    stand_in->preprocessor = rc_preprocessor_new(stand_in->preprocessor_pool, working, &working->lasting,
                                                 &pinned, &stand_in->ticks);
}

static void finish_preprocessing(rc_stand_in *stand_in) {
    const rc_query *query = stand_in->query;
    const rc_preprocessed *result = &stand_in->result;
    stand_in->result = rc_preprocessor_result(stand_in->preprocessor, stand_in->run_pool);
    stand_in->preprocessor = NULL;
    rc_pool_free(stand_in->preprocessor_pool);
    query->statistics->variables_before = result->variables_before;
    query->statistics->variables_after = result->variables_after;
    query->statistics->uncounted = rc_ranges_count(&result->uncounted);
    query->statistics->branchable = rc_ranges_count(&result->determined);
    stand_in->in_vain = !is_worth_a_search(stand_in);
    if (stand_in->in_vain)
        return;
    rc_source source;
    rc_formula_export_attributes(query->pool, query->formula, &source);
    source.clauses = result->clauses;
    source.xors = result->xors;
    source.has_projection = true;
    source.projection = (rc_ranges){0};
    rc_ranges_subtract(query->pool, &source.projection, &stand_in->question.projection, &result->uncounted);
    if (!stand_in->formula)
        stand_in->formula = rc_formula_new(rc_pool_new(stand_in->pool));
    if (rc_formula_scopes(stand_in->formula) > 0)
        rc_formula_pop(stand_in->formula, 1);
    rc_formula_load(stand_in->formula, &source);
    stand_in->passed_on.size = 0;
    stand_in->ticks.spent += 20 * result->clauses.size;
}

/* The same constraints keep their ids, so that a search that was stopped goes on. */
static void pass_on(rc_stand_in *stand_in) {
    remainder_list rest = remainder_of(stand_in->query, &stand_in->question.constraints);
    if (rc_ranges_equal(&rest.ids, &stand_in->passed_on))
        return;
    if (rc_formula_scopes(stand_in->formula) > 0)
        rc_formula_pop(stand_in->formula, 1);
    rc_formula_push(stand_in->formula);
    if (rest.clauses.size > 0)
        rc_formula_add(stand_in->formula, rest.clauses.items, rest.clauses.size);
    for (size_t first = 0, end = 0; end < rest.xors.size; end++)
        if (rest.xors.items[end] == 0) {
            rc_formula_add_xor(stand_in->formula, rest.xors.items + first, end - first);
            first = end + 1;
        }
    rc_ranges_copy(stand_in->pool, &stand_in->passed_on, &rest.ids);
}

static void start_search(rc_stand_in *stand_in) {
    const rc_query *query = stand_in->query;
    pass_on(stand_in);
    if (!stand_in->engine_pool || rc_working_is_stale(stand_in->working, stand_in->formula, query->tuning)) {
        rc_pool_free(stand_in->engine_pool);
        stand_in->engine_pool = NULL;
        stand_in->engine_pool = rc_pool_new(stand_in->pool);
        stand_in->working = rc_working_new(stand_in->engine_pool);
        stand_in->exact = rc_exact_new(rc_pool_new(stand_in->engine_pool), stand_in->working);
    }
    if (!rc_working_follow(stand_in->working, stand_in->formula, query->assumptions, query->assumption_count,
                           &stand_in->ticks))
        return;
    stand_in->inner = *query;
    stand_in->inner.formula = stand_in->formula;
    stand_in->inner.working = stand_in->working;
    rc_exact_allow_branching(stand_in->exact, &stand_in->result.determined);
    rc_engine *engine = rc_exact_engine(stand_in->exact);
    engine->progress = (rc_engine_progress){0};
    engine->begin(engine, &stand_in->inner, stand_in->output);
    stand_in->searching = true;
}

static void begin(rc_engine *engine, const rc_query *query, const rc_output *output) {
    rc_stand_in *stand_in = (rc_stand_in *)engine;
    stand_in->query = query;
    stand_in->output = output;
    stand_in->checked = stand_in->searching = false;
}

static rc_engine_state prepare(rc_stand_in *stand_in, uint64_t allowed) {
    const rc_query *query = stand_in->query;
    rc_ticks *ticks = &stand_in->ticks;
    uint64_t before = ticks->spent++;
    rc_ticks_start(ticks, query->stop, query->tuning);
    rc_ticks_allow(ticks, allowed);
    if (!stand_in->checked && !rc_stand_in_serves(stand_in, query, stand_in->output))
        start_preprocessing(stand_in);
    stand_in->checked = true;
    if (stand_in->preprocessor && rc_preprocessor_run(stand_in->preprocessor))
        finish_preprocessing(stand_in);
    bool in_vain = !stand_in->preprocessor && stand_in->in_vain;
    if (!stand_in->preprocessor && !in_vain)
        start_search(stand_in);
    stand_in->engine.progress.spent += ticks->spent - before;
    query->statistics->exact_ticks += ticks->spent - before;
    return in_vain ? RC_ENGINE_FULL : RC_ENGINE_WORKING;
}

static rc_engine_state step(rc_engine *engine, uint64_t allowed) {
    rc_stand_in *stand_in = (rc_stand_in *)engine;
    uint64_t start = engine->progress.spent;
    rc_engine_state state = stand_in->searching ? RC_ENGINE_WORKING : prepare(stand_in, allowed);
    if (!stand_in->searching)
        return state;
    rc_engine *inner = rc_exact_engine(stand_in->exact);
    stand_in->inner.settings.memory = stand_in->query->settings.memory;
    stand_in->inner.settings.threads = stand_in->query->settings.threads;
    uint64_t before = inner->progress.spent;
    state = inner->step(inner, allowed - RC_MIN(allowed - 1, engine->progress.spent - start));
    engine->progress.spent += inner->progress.spent - before;
    return state;
}

static void bounds(rc_engine *engine, rc_answer *answer) {
    rc_engine *inner = rc_exact_engine(((rc_stand_in *)engine)->exact);
    inner->bounds(inner, answer);
}

static void answer(rc_engine *engine) {
    rc_engine *inner = rc_exact_engine(((rc_stand_in *)engine)->exact);
    inner->answer(inner);
}

rc_stand_in *rc_stand_in_new(rc_pool *pool) {
    rc_stand_in *stand_in = rc_new(pool, rc_stand_in, 1);
    *stand_in = (rc_stand_in){{.begin = begin, .step = step, .bounds = bounds, .answer = answer},
                              pool,
                              .ticks.polls_are_conflicts = true};
    return stand_in;
}

rc_engine *rc_stand_in_engine(rc_stand_in *stand_in) { return &stand_in->engine; }
bool rc_stand_in_is_searching(const rc_stand_in *stand_in) { return stand_in->searching; }

bool rc_stand_in_is_much_smaller(const rc_stand_in *stand_in) {
    const rc_preprocessed *result = &stand_in->result;
    return stand_in->searching &&
           2 * result->variables_after <= result->variables_before + 2 * result->branchable_gain;
}
