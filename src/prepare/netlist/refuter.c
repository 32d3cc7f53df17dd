#include "prepare/netlist/refuter.h"

#include "prepare/netlist/clauses.h"

struct rc_refuter {
    rc_pool *pool;
    rc_netlist *netlist;
    rc_solver *solver;
    rc_ticks ticks;
    uint64_t calls;
    rc_bitset refuted, satisfied; /* signals */

    rc_bitset loaded;  /* nodes */
    rc_u32s variables; /* by loaded node: the solver's */
    uint32_t variable_count;
    rc_u32s cone;
    rc_cnf waiting; /* clauses, of which the solver has those before `taken` */
    size_t taken;
};

rc_refuter *rc_refuter_new(rc_pool *pool, rc_netlist *netlist) {
    rc_refuter *refuter = rc_new(pool, rc_refuter, 1);
    *refuter = (rc_refuter){.pool = pool, .netlist = netlist};
    rc_bitset_add(pool, &refuter->refuted, RC_SIGNAL_FALSE);
    rc_bitset_add(pool, &refuter->satisfied, RC_SIGNAL_TRUE);
    return refuter;
}

static rc_lit literal_of(const rc_refuter *refuter, rc_signal signal) {
    return rc_lit_of(refuter->variables.items[rc_lit_variable(signal)], rc_lit_negated(signal));
}

/* Returns false if the query stopped first. */
static bool load(rc_refuter *refuter, rc_signal signal) {
    rc_pool *pool = refuter->pool;
    rc_netlist *netlist = refuter->netlist;
    if (!refuter->solver)
        refuter->solver = rc_solver_new(pool, &refuter->ticks);
    if (!rc_bitset_has(&refuter->loaded, rc_lit_variable(signal))) {
        rc_u32s *literals = &refuter->waiting.literals;
        size_t first = literals->size;
        rc_netlist_define(netlist, (rc_lits){&signal, 1}, (rc_cone_edge){.known = &refuter->loaded}, pool,
                          &refuter->cone, &refuter->waiting);
        rc_resize(pool, refuter->variables, netlist->nodes.size);
        for (size_t i = 0; i < refuter->cone.size; i++) {
            rc_bitset_add(pool, &refuter->loaded, refuter->cone.items[i]);
            refuter->variables.items[refuter->cone.items[i]] = refuter->variable_count++;
        }
        for (size_t i = first; i < literals->size; i++)
            literals->items[i] = literal_of(refuter, literals->items[i]);
        rc_solver_declare(refuter->solver, refuter->variable_count);
    }
    if (rc_cnf_size(&refuter->waiting) > 0)
        refuter->taken = rc_solver_add_all(refuter->solver, &refuter->waiting, refuter->taken);
    if (refuter->taken < rc_cnf_size(&refuter->waiting))
        return false;
    rc_cnf_clear(&refuter->waiting);
    refuter->taken = 0;
    return true;
}

static rc_verdict solve(rc_refuter *refuter, rc_signal signal) {
    if (!load(refuter, signal))
        return RC_UNDECIDED;
    rc_lit literal = literal_of(refuter, signal);
    rc_verdict verdict = rc_solver_solve(refuter->solver, (rc_lits){&literal, 1});
    if (verdict == RC_UNDECIDED)
        return verdict;
    refuter->calls++;
    rc_bitset_add(refuter->pool, verdict == RC_SATISFIABLE ? &refuter->satisfied : &refuter->refuted, signal);
    if (verdict == RC_UNSATISFIABLE)
        rc_solver_add(refuter->solver, (rc_lits){(rc_lit[]){rc_lit_not(literal)}, 1});
    return verdict;
}

rc_verdict rc_refuter_decide(rc_refuter *refuter, rc_signal signal, rc_ticks *ticks) {
    if (rc_bitset_has(&refuter->refuted, signal))
        return RC_UNSATISFIABLE;
    if (rc_bitset_has(&refuter->satisfied, signal))
        return RC_SATISFIABLE;
    if (rc_ticks_over(ticks))
        return RC_UNDECIDED;
    uint64_t before = refuter->ticks.spent++;
    rc_ticks_start(&refuter->ticks, ticks->stop, ticks->tuning);
    rc_ticks_allow(&refuter->ticks, rc_ticks_left(ticks));
    rc_verdict verdict = solve(refuter, signal);
    ticks->spent += refuter->ticks.spent - before;
    rc_ticks_sync(ticks);
    return verdict;
}

uint64_t rc_refuter_take_calls(rc_refuter *refuter) {
    uint64_t calls = refuter->calls;
    refuter->calls = 0;
    return calls;
}
