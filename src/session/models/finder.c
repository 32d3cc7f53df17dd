#include "session/models/finder.h"

#include "sat/cms.h"
#include "sat/xors.h"

#include <assert.h>
#include <stdlib.h>

rc_finder *rc_finder_new(rc_pool *pool) {
    rc_finder *finder = rc_new(pool, rc_finder, 1);
    finder->pool = pool;
    for (size_t i = 0; i < RC_COUNT_OF(finder->solvers); i++)
        finder->solvers[i] = (rc_incremental){pool, &finder->ticks, .cryptominisat = i > 0};
    return finder;
}

bool rc_finder_has_model(const rc_finder *finder, const rc_query *query) {
    uint32_t width = rc_working_width(query->working);
    uint64_t *lanes = rc_new(query->pool, uint64_t, width);
    for (uint32_t variable = 0; variable < width; variable++)
        lanes[variable] = finder->answered->value(finder->answered, variable);
    uint64_t good = rc_working_check(query->working, lanes, width);
    for (size_t i = 0; i < finder->assumed.size; i++)
        good &= rc_lit_lanes(lanes, finder->assumed.items[i]);
    rc_free(lanes);
    return good & 1;
}

static void assume(rc_finder *finder, const rc_working *working, const int32_t *literals, size_t size) {
    for (size_t i = 0; i < size; i++)
        if (rc_working_literal(working, literals[i]) != RC_NONE)
            rc_push(finder->pool, finder->assumed, rc_working_literal(working, literals[i]));
}

static rc_verdict take_turn(rc_finder *finder, const rc_query *query, bool cryptominisat, uint64_t ticks) {
    rc_incremental *solver = &finder->solvers[cryptominisat];
    if (!rc_incremental_follow(solver, query->working))
        return RC_UNDECIDED;
    finder->answered = solver->backend;
    rc_ticks_allow(&finder->ticks, ticks);
    return solver->backend->solve(solver->backend, rc_lits_of(&finder->assumed));
}

static bool has_many_xors(const rc_query *query) {
    const rc_working *working = query->working;
    uint64_t count = 0;
    uint64_t literals = 0;
    for (rc_walk walk = rc_working_walk(working, &working->question.constraints);
         rc_formula_count(query->formula, RC_XOR) > 0 && rc_walk_next(&walk);) {
        size_t size = rc_cnf_clause(&working->constraints, walk.number).size;
        bool row = working->forms.items[walk.number] == RC_FORM_XOR && size > RC_LONGEST_XOR_AS_CLAUSES;
        count += row;
        literals += row ? size : 0;
    }
    return rc_xors_are_many(count, literals, query->tuning);
}

/* Our solver starts and ends a call far sooner, and CryptoMiniSat's preprocessing wins some long ones. So a
 * call that lasts goes to each in turn. Many XORs go to CryptoMiniSat alone. */
static rc_verdict race(rc_finder *finder, const rc_query *query) {
    if (has_many_xors(query) && rc_cms_available(NULL))
        return take_turn(finder, query, true, UINT64_MAX);
    for (uint64_t turn = query->tuning->solver_turn;; turn = rc_saturating_sum(turn, turn)) {
        rc_verdict verdict = take_turn(finder, query, false, turn);
        if (verdict == RC_UNDECIDED && !finder->ticks.stopped && rc_cms_available(NULL))
            verdict = take_turn(finder, query, true, turn);
        if (verdict != RC_UNDECIDED || finder->ticks.stopped)
            return verdict;
    }
}

rc_verdict rc_finder_solve(rc_finder *finder, const rc_query *query, const int32_t *also, size_t size) {
    rc_solver_choice choice = query->settings.solver;
    uint64_t start = finder->ticks.spent;
    if (rc_stop_poll(query->stop))
        return RC_UNDECIDED;
    rc_ticks_start(&finder->ticks, query->stop, query->tuning);
    finder->assumed.size = 0;
    assume(finder, query->working, query->assumptions, query->assumption_count);
    assume(finder, query->working, also, size);
    rc_verdict verdict = choice == RC_SOLVER_AUTO
                             ? race(finder, query)
                             : take_turn(finder, query, choice == RC_SOLVER_CRYPTOMINISAT, UINT64_MAX);
    assert(verdict != RC_SATISFIABLE || rc_finder_has_model(finder, query));
    query->statistics->sat_calls++;
    query->statistics->solve_ticks += finder->ticks.spent - start;
    return verdict;
}

const rc_i32s *rc_finder_model(rc_finder *finder, const rc_query *query, const int32_t *also, size_t size) {
    int32_t variables = rc_formula_variables(query->formula);
    rc_resize(finder->pool, finder->model, (size_t)variables);
    for (int32_t variable = 1; variable <= variables; variable++) {
        rc_lit literal = rc_working_literal(query->working, variable);
        bool value =
            literal != RC_NONE && finder->answered->value(finder->answered, rc_lit_variable(literal));
        finder->model.items[variable - 1] = value ? variable : -variable;
    }
    for (size_t i = 0; i < size; i++)
        finder->model.items[abs(also[i]) - 1] = also[i];
    return &finder->model;
}

rc_i32s rc_finder_failed(rc_finder *finder, const rc_query *query) {
    rc_lits core = finder->answered->failed(finder->answered);
    bool *blamed = rc_new(query->pool, bool, 2 * (size_t)rc_working_width(query->working));
    for (size_t i = 0; i < core.size; i++)
        blamed[core.items[i]] = true;
    rc_i32s failed = {0};
    for (size_t i = 0; i < query->assumption_count; i++) {
        bool *blame = &blamed[rc_working_literal(query->working, query->assumptions[i])];
        if (*blame)
            rc_push(query->pool, failed, query->assumptions[i]);
        *blame = false;
    }
    return failed;
}
