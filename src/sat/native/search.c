/* The search loop: propagate, learn, restart, decide. */
#include "sat/native/solver.h"

#include <math.h>
#include <stdlib.h>

enum { WORK_PER_POLL = 1 << 16, SHORTEST_RUN = 50, REDUCTION_STEP = 1000 };

#define RESTART_MARGIN 1.15

static void open_level(rc_native *solver) {
    rc_push(solver->pool, solver->level_starts, (uint32_t)solver->trail.size);
}

static void keep_shared_assumptions(rc_native *solver, rc_lits assumptions) {
    size_t shared = 0;
    while (shared < solver->assumed.size && shared < assumptions.size &&
           solver->assumed.items[shared] == assumptions.items[shared])
        shared++;
    if (shared < solver->assumed.size || shared < assumptions.size)
        rc_native_backtrack(solver, CELL_LEVEL + (uint32_t)shared);
}

/* Returns false if the assumption is false already. */
static bool assume(rc_native *solver, rc_lit literal) {
    int8_t value = solver->values.items[literal];
    if (value < 0)
        return false;
    open_level(solver);
    rc_push(solver->pool, solver->assumed, literal);
    if (value == 0)
        native_assign(solver, literal, NO_REASON);
    return true;
}

static void decide(rc_native *solver) {
    uint32_t variable = rc_native_order_next(solver);
    open_level(solver);
    native_assign(solver, rc_lit_of(variable, !solver->phases.items[variable]), NO_REASON);
    solver->work += 2;
}

/* Restarts as Glucose does: when recent lemmas are worse than usual. */
static void restart_or_forget(rc_native *solver) {
    if (solver->conflicts >= solver->next_reduction) {
        rc_native_backtrack(solver, CELL_LEVEL);
        rc_native_forget_lemmas(solver);
        solver->reductions++;
        solver->next_reduction =
            solver->conflicts + (uint64_t)(REDUCTION_STEP * sqrt((double)solver->reductions));
    } else if (solver->conflicts >= solver->last_restart + SHORTEST_RUN &&
               solver->recent_glue > RESTART_MARGIN * solver->usual_glue) {
        rc_native_backtrack(solver, CELL_LEVEL + (uint32_t)solver->assumed.size);
        solver->last_restart = solver->conflicts;
    }
}

static rc_verdict search(rc_native *solver, rc_lits assumptions, uint64_t last_work, uint64_t last_conflict) {
    while (!solver->cell_empty) {
        uint32_t conflict = rc_native_propagate(solver);
        if (conflict != NO_REASON) {
            if (native_level(solver) == CELL_LEVEL)
                solver->cell_empty = true;
            else
                rc_native_learn(solver, conflict);
            continue;
        }
        if (solver->trail.size == solver->variable_count && solver->assumed.size == assumptions.size)
            return RC_SATISFIABLE;
        if (solver->work >= last_work || solver->conflicts >= last_conflict)
            return RC_UNDECIDED;
        if (solver->trail.size < solver->variable_count)
            restart_or_forget(solver);
        if (solver->assumed.size == assumptions.size)
            decide(solver);
        else if (!assume(solver, assumptions.items[solver->assumed.size]))
            break;
    }
    return RC_UNSATISFIABLE;
}

static uint64_t capped_sum(uint64_t a, uint64_t b) { return b > UINT64_MAX - a ? UINT64_MAX : a + b; }

rc_verdict rc_native_solve(rc_native *solver, rc_lits assumptions, uint64_t work, rc_stop *stop) {
    keep_shared_assumptions(solver, assumptions);
    uint64_t last_work = capped_sum(solver->work, work);
    for (;;) {
        uint64_t before = solver->conflicts;
        rc_verdict verdict = search(solver, assumptions, RC_MIN(last_work, solver->work + WORK_PER_POLL),
                                    capped_sum(before, rc_stop_allowance(stop)));
        if (solver->conflicts > before)
            rc_stop_charge(stop, solver->conflicts - before);
        if (verdict != RC_UNDECIDED || solver->work >= last_work || rc_stop_poll(stop))
            return verdict;
    }
}
