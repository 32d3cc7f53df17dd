/* The formula that the solver searches: its variables, its scopes and their clauses.
 *
 * A clause loses the literals that are false at the root, and is skipped if one is true there. That is right
 * because it goes with the innermost scope, and so never outlives a root literal. */
#include "sat/cdcl/state.h"

rc_solver *rc_solver_new(rc_pool *pool, rc_ticks *ticks) {
    rc_solver *solver = rc_new(pool, rc_solver, 1);
    *solver = (rc_solver){
        .pool = pool, .ticks = ticks, .slab.pool = pool, .refuted = RC_NONE, .failed = RC_NONE, .bump = 1};
    return solver;
}

void rc_solver_declare(rc_solver *solver, uint32_t count) {
    rc_cdcl_backtrack(solver, solver->root);
    if (count <= solver->variable_count)
        return;
    rc_pool *pool = solver->pool;
    rc_resize(pool, solver->values, 2 * (size_t)count);
    rc_resize(pool, solver->watches, 2 * (size_t)count);
    rc_resize(pool, solver->variables, count);
    rc_resize(pool, solver->phases, count);
    rc_resize(pool, solver->targets, count);
    rc_resize(pool, solver->outside, count);
    rc_resize(pool, solver->marks, count);
    rc_resize(pool, solver->gauss.columns, count);
    rc_heap_reserve(pool, &solver->order, count);
    rc_u32s *lists[] = {&solver->trail, &solver->lemma, &solver->marked, &solver->row_literals};
    for (size_t i = 0; i < RC_COUNT_OF(lists); i++)
        rc_reserve(pool, *lists[i], count);
    solver->ticks->spent += 4 * (uint64_t)(count - solver->variable_count);
    for (; solver->variable_count < count; solver->variable_count++) {
        solver->gauss.columns.items[solver->variable_count] = RC_NONE;
        solver->outside.items[solver->variable_count] = true;
    }
    rc_cdcl_leave_component(solver);
}

void rc_solver_clear(rc_solver *solver) {
    rc_solver_pop_to(solver, 0);
    rc_solver_release_rows(solver);
    rc_cdcl_leave_component(solver);
    for (size_t literal = 0; literal < solver->values.size; literal++) {
        solver->values.items[literal] = 0;
        solver->watches.items[literal].size = 0;
    }
    solver->trail.size = solver->propagated = solver->late_units.size = 0;
    solver->arena.size = solver->wasted = solver->lemmas.size = 0;
    solver->refuted = RC_NONE;
    solver->ticks->spent += solver->values.size;
}

bool rc_cdcl_assign_units(rc_solver *solver) {
    size_t kept = 0;
    bool consistent = true;
    for (size_t i = 0; i < solver->late_units.size; i++) {
        cdcl_unit unit = solver->late_units.items[i];
        if (unit.scope > solver->root)
            continue;
        if (solver->values.items[unit.literal] == 0) {
            cdcl_assign(solver, unit.literal, NO_REASON);
            solver->variables.items[rc_lit_variable(unit.literal)].level = unit.scope;
        }
        consistent &= solver->values.items[unit.literal] > 0;
        if (unit.scope < cdcl_level(solver))
            solver->late_units.items[kept++] = unit;
    }
    solver->ticks->spent += solver->late_units.size / 2;
    solver->late_units.size = kept;
    return consistent;
}

bool rc_solver_settle(rc_solver *solver) {
    rc_cdcl_backtrack(solver, solver->root);
    if (!rc_cdcl_assign_units(solver) ||
        (solver->refuted == RC_NONE && rc_cdcl_propagate(solver) != NO_REASON))
        cdcl_refute(solver);
    return solver->refuted == RC_NONE;
}

void rc_solver_push(rc_solver *solver) {
    assert(solver->root < MOST_SCOPES);
    rc_solver_settle(solver);
    cdcl_open_level(solver);
    solver->root++;
    RC_TRACE("scope %u", solver->root);
}

void rc_solver_pop_to(rc_solver *solver, uint32_t scopes) {
    rc_cdcl_backtrack(solver, RC_MIN(scopes, solver->root));
    if (scopes >= solver->root)
        return;
    RC_TRACE("scope %u", scopes);
    solver->root = scopes;
    if (solver->refuted > scopes)
        solver->refuted = RC_NONE;
    if (solver->gauss.scope > scopes)
        rc_solver_release_rows(solver);
    rc_cdcl_drop_closed_scopes(solver);
    rc_cdcl_reset_strategy(solver);
    if (!rc_cdcl_assign_units(solver))
        cdcl_refute(solver);
}

static uint32_t add_at_root(rc_solver *solver, rc_lits clause, uint32_t glue) {
    assert(cdcl_level(solver) == solver->root && clause.size <= solver->variable_count);
    rc_lit *open = solver->lemma.items;
    size_t size = 0;
    for (size_t i = 0; i < clause.size; i++) {
        int8_t value = solver->values.items[clause.items[i]];
        if (value > 0)
            return RC_NONE;
        if (value == 0)
            open[size++] = clause.items[i];
    }
    solver->ticks->spent += 8 + 2 * size;
    if (size > 1)
        return rc_cdcl_store(solver, (rc_lits){open, size}, glue, solver->root);
    if (size == 1)
        cdcl_assign(solver, open[0], NO_REASON);
    else
        cdcl_refute(solver);
    return RC_NONE;
}

uint32_t rc_solver_add(rc_solver *solver, rc_lits clause) {
    rc_cdcl_backtrack(solver, solver->root);
    return add_at_root(solver, clause, 0);
}

size_t rc_solver_add_all(rc_solver *solver, const rc_cnf *cnf, size_t first) {
    rc_cdcl_backtrack(solver, solver->root);
    if (first == 0)
        rc_reserve(solver->pool, solver->arena,
                   solver->arena.size + cnf->literals.size + HEADER_WORDS * rc_cnf_size(cnf));
    for (; first < rc_cnf_size(cnf) && !rc_ticks_stopped(solver->ticks); first++)
        add_at_root(solver, rc_cnf_clause(cnf, first), 0);
    return first;
}

/* A lemma's glue is not known any more, but is less than its size. */
void rc_solver_add_lemmas(rc_solver *solver, const rc_cnf *lemmas) {
    rc_cdcl_backtrack(solver, solver->root);
    for (size_t i = 0; i < rc_cnf_size(lemmas); i++) {
        rc_lits lemma = rc_cnf_clause(lemmas, i);
        assert(lemma.size >= 2);
        add_at_root(solver, lemma, (uint32_t)RC_MIN(lemma.size - 1, solver->ticks->tuning->tier2_glue));
    }
}

static void move_deepest_first(const rc_solver *solver, rc_lit *literals, size_t size) {
    for (size_t i = 1; i < size; i++)
        if (cdcl_level_of(solver, literals[i]) > cdcl_level_of(solver, literals[0])) {
            rc_lit deeper = literals[i];
            literals[i] = literals[0];
            literals[0] = deeper;
        }
}

void rc_solver_block(rc_solver *solver, rc_lits clause) {
    rc_lit *blocker = solver->lemma.items;
    size_t kept = 0;
    for (size_t i = 0; i < clause.size; i++) {
        assert(solver->values.items[clause.items[i]] < 0);
        if (cdcl_level_of(solver, clause.items[i]) > solver->root)
            blocker[kept++] = clause.items[i];
    }
    if (kept < 2) {
        rc_solver_add(solver, clause);
        return;
    }
    move_deepest_first(solver, blocker, kept);
    move_deepest_first(solver, blocker + 1, kept - 1);
    uint32_t second = cdcl_level_of(solver, blocker[1]);
    bool asserting = cdcl_level_of(solver, blocker[0]) > second;
    rc_cdcl_backtrack(solver, asserting ? second : second - 1);
    uint32_t place = rc_cdcl_store(solver, (rc_lits){blocker, kept}, 0, solver->root);
    if (asserting)
        cdcl_assign(solver, blocker[0], place);
}

void rc_solver_export_lemmas(const rc_solver *solver, uint32_t scope, rc_pool *pool, rc_cnf *lemmas,
                             size_t most) {
    const rc_u32s *places = scope > 0 ? &solver->scoped : &solver->lemmas;
    for (size_t i = places->size; i-- > 0 && rc_cnf_size(lemmas) < most;) {
        const cdcl_clause *clause = cdcl_clause_at(solver, places->items[i]);
        if (clause->glue > 0 && !clause->garbage && clause->scope >= scope)
            rc_cnf_add(pool, lemmas, clause->literals, clause->size);
    }
}

const int8_t *rc_solver_values(const rc_solver *solver) { return solver->values.items; }
rc_lits rc_solver_trail(const rc_solver *solver) { return rc_lits_of(&solver->trail); }
uint64_t rc_solver_conflicts(const rc_solver *solver) { return solver->conflicts; }
