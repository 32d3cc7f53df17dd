/* Probing and vivification (Piette, Hamadi and Saïs, ECAI 2008). With a clause switched off, its literals are
 * made false one by one. If that leads to a conflict, or makes one of them true, the literals that the proof
 * used form a clause that the others imply. If it makes one of them false, that one can be left out. */
#include "sat/cdcl/state.h"

bool rc_solver_probe_fails(rc_solver *solver, rc_lit literal, bool *implied) {
    assert(cdcl_level(solver) == solver->root && solver->propagated == solver->trail.size);
    size_t start = solver->trail.size;
    cdcl_open_level(solver);
    cdcl_assign(solver, literal, NO_REASON);
    bool fails = rc_cdcl_propagate(solver) != NO_REASON;
    for (size_t i = start; !fails && i < solver->trail.size; i++)
        implied[solver->trail.items[i]] = true;
    rc_cdcl_backtrack(solver, solver->root);
    return fails;
}

/* Returns the reason that ends it: a conflict, or that of `*satisfied`, a literal which became true. */
static uint32_t falsify(rc_solver *solver, const rc_u32s *literals, rc_lit *satisfied) {
    uint32_t conflict = NO_REASON;
    for (size_t i = 0; i < literals->size && conflict == NO_REASON; i++) {
        rc_lit literal = literals->items[i];
        if (solver->values.items[literal] > 0) {
            *satisfied = literal;
            return solver->variables.items[rc_lit_variable(literal)].reason;
        }
        if (solver->values.items[literal] == 0)
            cdcl_assign(solver, rc_lit_not(literal), NO_REASON);
        conflict = rc_cdcl_propagate(solver);
    }
    return conflict;
}

static bool is_satisfied(const rc_solver *solver, const rc_u32s *literals) {
    for (size_t i = 0; i < literals->size; i++)
        if (solver->values.items[literals->items[i]] > 0)
            return true;
    return false;
}

/* Leaves the subset in `literals`. Returns whether the other clauses imply it. */
static bool shorten(rc_solver *solver, uint32_t place, rc_u32s *literals) {
    assert(cdcl_level(solver) == solver->root && solver->propagated == solver->trail.size);
    rc_lit satisfied = RC_NONE;
    cdcl_open_level(solver);
    uint32_t reason = falsify(solver, literals, &satisfied);
    rc_cdcl_mark_cone(solver, reason != NO_REASON ? reason : place);
    size_t kept = 0;
    for (size_t i = 0; i < literals->size; i++) {
        uint32_t variable = rc_lit_variable(literals->items[i]);
        if (literals->items[i] == satisfied ||
            (solver->marks.items[variable] && solver->variables.items[variable].reason == NO_REASON))
            literals->items[kept++] = literals->items[i];
    }
    literals->size = kept;
    cdcl_unmark(solver);
    rc_cdcl_backtrack(solver, solver->root);
    return reason != NO_REASON;
}

bool rc_solver_vivify(rc_solver *solver, uint32_t handle, rc_u32s *literals) {
    size_t size = literals->size;
    rc_cdcl_detach(solver, handle);
    bool dropped =
        is_satisfied(solver, literals) || shorten(solver, handle, literals) || literals->size < size;
    if (dropped)
        rc_cdcl_discard(solver, cdcl_clause_at(solver, handle));
    else
        rc_cdcl_attach(solver, handle);
    return dropped;
}
