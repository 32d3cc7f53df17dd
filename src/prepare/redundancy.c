#include "prepare/redundancy.h"

#include "sat/solver.h"

/* Long XORs are left out of the others, which can only make the proof fail. */
bool rc_constraints_are_redundant(const rc_working *working, const rc_ranges *removed,
                                  const rc_ranges *others, rc_pool *pool, uint64_t allowance,
                                  rc_ticks *ticks) {
    rc_pool *scratch = rc_pool_new(pool);
    rc_constraint_list gone = {0};
    rc_constraint_list kept = {0};
    rc_working_read(working, removed, scratch, &gone);
    rc_working_read(working, others, scratch, &kept);
    rc_solver *solver = rc_solver_new(scratch, ticks);
    rc_solver_declare(solver, rc_working_width(working));
    rc_solver_add_all(solver, &kept.clauses, 0);
    uint64_t limit = ticks->limit;
    rc_ticks_allow(ticks, allowance);
    for (size_t i = 0; i < gone.clauses.literals.size; i++)
        gone.clauses.literals.items[i] = rc_lit_not(gone.clauses.literals.items[i]);
    bool redundant = rc_cnf_size(&gone.xors) == 0;
    for (size_t i = 0; redundant && i < rc_cnf_size(&gone.clauses); i++)
        redundant = rc_solver_solve(solver, rc_cnf_clause(&gone.clauses, i)) == RC_UNSATISFIABLE;
    ticks->limit = limit;
    rc_pool_free(scratch);
    return redundant;
}
