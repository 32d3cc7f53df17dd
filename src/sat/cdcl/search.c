/* The search loops: propagate, learn, restart, decide. Each pauses between two steps when its ticks are over,
 * with its state intact, so where it pauses changes nothing about what it does. */
#include "sat/cdcl/state.h"

static bool is_reduction_due(const rc_solver *solver) {
    return solver->conflicts >= RC_MAX(solver->next_reduction, 2 * solver->ticks->tuning->reduce_interval);
}

#ifndef NDEBUG
static bool is_model(const rc_solver *solver) {
    for (size_t place = 0; place < solver->arena.size;
         place += HEADER_WORDS + cdcl_clause_at(solver, place)->size) {
        const cdcl_clause *clause = cdcl_clause_at(solver, place);
        bool satisfied = clause->garbage;
        for (uint32_t i = 0; i < clause->size && !satisfied; i++)
            satisfied = solver->values.items[clause->literals[i]] > 0;
        if (!satisfied)
            return false;
    }
    const rc_matrix *matrix = solver->gauss.matrix;
    for (uint32_t row = 0; matrix && row < matrix->rows; row++)
        if (rc_bits_dot(rc_matrix_row(matrix, row), solver->gauss.ones.items, matrix->words))
            return false;
    return solver->trail.size == solver->variable_count;
}
#endif

static void keep_shared_assumptions(rc_solver *solver, rc_lits assumptions) {
    size_t shared = 0;
    while (shared < solver->assumed.size && shared < assumptions.size &&
           solver->assumed.items[shared] == assumptions.items[shared])
        shared++;
    if (shared < solver->assumed.size || shared < assumptions.size)
        rc_cdcl_backtrack(solver, solver->root + (uint32_t)shared);
}

/* Returns false if the assumption is false already. */
static bool assume(rc_solver *solver, rc_lit literal) {
    int8_t value = solver->values.items[literal];
    if (value < 0) {
        solver->failed = literal;
        return false;
    }
    cdcl_open_level(solver);
    rc_push(solver->pool, solver->assumed, literal);
    if (value == 0)
        cdcl_assign(solver, literal, NO_REASON);
    solver->ticks->spent += 2;
    return true;
}

static rc_verdict search(rc_solver *solver, rc_lits assumptions) {
    while (solver->refuted == RC_NONE) {
        uint32_t conflict = rc_cdcl_propagate(solver);
        if (conflict != NO_REASON) {
            if (cdcl_level(solver) == solver->root)
                cdcl_refute(solver);
            else
                rc_cdcl_learn(solver, conflict, solver->root);
            /* Going back one level at a time, thousands of conflicts can follow each other without a
             * decision. */
            if (solver->refuted == RC_NONE && rc_ticks_over(solver->ticks))
                return RC_UNDECIDED;
        } else if (solver->trail.size == solver->variable_count && solver->assumed.size == assumptions.size) {
            assert(is_model(solver));
            return RC_SATISFIABLE;
        } else if (rc_ticks_over(solver->ticks)) {
            return RC_UNDECIDED;
        } else if (is_reduction_due(solver)) {
            rc_cdcl_reduce(solver);
        } else if (solver->assumed.size < assumptions.size) {
            if (!assume(solver, assumptions.items[solver->assumed.size]))
                break;
        } else {
            rc_cdcl_restart_if_due(solver, solver->root + (uint32_t)assumptions.size);
            rc_cdcl_decide(solver);
        }
    }
    return RC_UNSATISFIABLE;
}

rc_verdict rc_solver_solve(rc_solver *solver, rc_lits assumptions) {
    if (solver->component.variables)
        rc_cdcl_leave_component(solver);
    keep_shared_assumptions(solver, assumptions);
    if (!solver->ordered) {
        rc_solver_settle(solver);
        rc_cdcl_fill_order(solver);
        rc_cdcl_reset_strategy(solver);
    }
    solver->failed = RC_NONE;
    rc_verdict verdict = search(solver, assumptions);
    if (verdict != RC_UNDECIDED)
        rc_cdcl_reset_strategy(solver);
    RC_TRACE("verdict %d", (int)verdict);
    return verdict;
}

bool rc_solver_branch(rc_solver *solver, rc_lit decision) {
    if (is_reduction_due(solver))
        rc_cdcl_reduce(solver);
    cdcl_open_level(solver);
    if (solver->refuted != RC_NONE || !rc_cdcl_assign_units(solver) || solver->values.items[decision] < 0)
        return false;
    if (solver->values.items[decision] == 0)
        cdcl_assign(solver, decision, NO_REASON);
    uint32_t conflict = rc_cdcl_propagate(solver);
    return conflict == NO_REASON || rc_cdcl_learn(solver, conflict, cdcl_level(solver));
}

/* No conflict arises at this level, so analysis never has to resolve one of its literals away. */
void rc_solver_adopt(rc_solver *solver, rc_lits literals) {
    cdcl_open_level(solver);
    bool consistent = rc_cdcl_assign_units(solver);
    for (size_t i = 0; i < literals.size; i++) {
        consistent = consistent && solver->values.items[literals.items[i]] >= 0;
        if (solver->values.items[literals.items[i]] == 0)
            cdcl_assign(solver, literals.items[i], NO_REASON);
    }
    consistent = rc_cdcl_propagate(solver) == NO_REASON && consistent;
    assert(consistent);
    (void)consistent;
    solver->ticks->spent += literals.size;
}

static rc_verdict search_component(rc_solver *solver) {
    uint32_t floor = solver->component.floor;
    while (!rc_ticks_over(solver->ticks)) {
        uint32_t conflict = rc_cdcl_propagate(solver);
        if (conflict == NO_REASON) {
            rc_cdcl_restart_if_due(solver, floor);
            if (is_reduction_due(solver))
                rc_cdcl_reduce(solver);
            if (!rc_cdcl_decide(solver))
                return RC_SATISFIABLE;
        } else if (cdcl_level(solver) == solver->root) {
            cdcl_refute(solver);
            return RC_UNSATISFIABLE;
        } else {
            if (!solver->ordered)
                rc_cdcl_fill_order(solver);
            if (!rc_cdcl_learn(solver, conflict, floor))
                return RC_UNSATISFIABLE;
        }
    }
    return RC_UNDECIDED;
}

rc_verdict rc_solver_solve_component(rc_solver *solver) {
    assert(solver->component.variables && solver->refuted == RC_NONE);
    rc_verdict verdict = search_component(solver);
    if (verdict != RC_UNDECIDED)
        rc_cdcl_leave_component(solver);
    return verdict;
}
