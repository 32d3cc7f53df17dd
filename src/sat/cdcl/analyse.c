/* Conflict analysis: the lemma at the first unique implication point (Marques-Silva and Sakallah, ICCAD
 * 1996), without the literals that its others imply (Sörensson and Biere, SAT 2009).
 *
 * The lemma is a resolvent of reasons, less root literals. So it holds for as long as the innermost scope of
 * any of those is open, and that becomes its scope. */
#include "sat/cdcl/state.h"

enum { SEEN = 1, REMOVABLE = 2, NEEDED = 4 };

static rc_lits use_reason(rc_solver *solver, uint32_t reason) {
    assert(reason != NO_REASON);
    if (reason >= ROW_REASON) {
        solver->lemma_scope = RC_MAX(solver->lemma_scope, solver->gauss.scope);
        return rc_cdcl_explain_row(solver, reason - ROW_REASON);
    }
    cdcl_clause *clause = cdcl_clause_at(solver, reason);
    assert(!clause->garbage);
    solver->lemma_scope = RC_MAX(solver->lemma_scope, (uint32_t)clause->scope);
    clause->used = 2;
    return (rc_lits){clause->literals, clause->size};
}

/* Whether a literal of a reason is above the root, and met for the first time. */
static inline bool meet(rc_solver *solver, rc_lit literal) {
    assert(solver->values.items[literal] != 0);
    uint32_t level = cdcl_level_of(solver, literal);
    if (level <= solver->root)
        solver->lemma_scope = RC_MAX(solver->lemma_scope, level);
    if (level <= solver->root || solver->marks.items[rc_lit_variable(literal)])
        return false;
    cdcl_mark(solver, rc_lit_variable(literal), SEEN);
    return true;
}

/* Returns how many of the reason's literals are new and of the current level. */
static uint32_t resolve(rc_solver *solver, uint32_t reason) {
    rc_lits literals = use_reason(solver, reason);
    uint32_t current = 0;
    for (size_t i = 0; i < literals.size; i++) {
        if (!meet(solver, literals.items[i]))
            continue;
        rc_cdcl_bump(solver, rc_lit_variable(literals.items[i]));
        if (cdcl_level_of(solver, literals.items[i]) == cdcl_level(solver))
            current++;
        else
            solver->lemma.items[solver->lemma.size++] = literals.items[i];
    }
    solver->ticks->spent += 8 + 2 * literals.size;
    return current;
}

/* Returns false if the conflict has no literal of the current level, which a late unit can cause. */
static bool derive_lemma(rc_solver *solver, uint32_t conflict) {
    solver->lemma.size = 1;
    solver->lemma_scope = 0;
    size_t position = solver->trail.size;
    for (uint32_t open = resolve(solver, conflict); open > 0;) {
        rc_lit literal;
        do
            literal = solver->trail.items[--position];
        while (!solver->marks.items[rc_lit_variable(literal)]);
        if (--open == 0) {
            solver->lemma.items[0] = rc_lit_not(literal);
            return true;
        }
        open += resolve(solver, solver->variables.items[rc_lit_variable(literal)].reason);
    }
    return false;
}

static bool is_implied(rc_solver *solver, uint32_t variable, unsigned depth);

static bool row_is_implied(rc_solver *solver, uint32_t row, uint32_t implied, unsigned depth) {
    const cdcl_gauss *gauss = &solver->gauss;
    const uint64_t *bits = rc_matrix_row(gauss->matrix, row);
    for (size_t i = 0; i < gauss->matrix->words; i++)
        for (uint64_t word = bits[i]; word; word &= word - 1) {
            uint32_t column = rc_lowest_bit(i, word);
            if (column < gauss->matrix->columns && gauss->variables[column] != implied &&
                !is_implied(solver, gauss->variables[column], depth + 1))
                return false;
        }
    return true;
}

/* A lemma that outlives a scope is worth more than a shorter one, so minimising never raises its scope. */
static bool reason_is_implied(rc_solver *solver, uint32_t variable, unsigned depth) {
    uint32_t reason = solver->variables.items[variable].reason;
    solver->ticks->spent += 8;
    if (reason == NO_REASON)
        return false;
    if (reason >= ROW_REASON)
        return solver->gauss.scope <= solver->lemma_scope &&
               row_is_implied(solver, reason - ROW_REASON, variable, depth);
    const cdcl_clause *clause = cdcl_clause_at(solver, reason);
    if (clause->scope > solver->lemma_scope)
        return false;
    for (uint32_t i = 0; i < clause->size; i++) {
        uint32_t other = rc_lit_variable(clause->literals[i]);
        if (other != variable && !is_implied(solver, other, depth + 1))
            return false;
    }
    return true;
}

/* Whether the lemma's literals imply this variable's value. */
static bool is_implied(rc_solver *solver, uint32_t variable, unsigned depth) {
    uint32_t level = solver->variables.items[variable].level;
    uint8_t marks = solver->marks.items[variable];
    if (level <= solver->root)
        return level <= solver->lemma_scope;
    if (marks)
        return marks & (SEEN | REMOVABLE);
    if (depth > solver->ticks->tuning->minimise_depth ||
        solver->level_stamps.items[level] != 2 * solver->conflicts)
        return false;
    bool implied = reason_is_implied(solver, variable, depth);
    cdcl_mark(solver, variable, implied ? REMOVABLE : NEEDED);
    return implied;
}

/* Returns how many levels the lemma has besides the current one. */
static uint32_t stamp_levels(rc_solver *solver, uint64_t stamp) {
    uint32_t levels = 0;
    for (size_t i = 1; i < solver->lemma.size; i++) {
        uint64_t *last = &solver->level_stamps.items[cdcl_level_of(solver, solver->lemma.items[i])];
        levels += *last != stamp;
        *last = stamp;
    }
    return levels;
}

/* Also brings a literal of the highest lower level to the second place, to be watched. Returns the glue. */
static uint32_t minimise(rc_solver *solver) {
    if (solver->level_stamps.size <= cdcl_level(solver))
        rc_resize(solver->pool, solver->level_stamps, (size_t)cdcl_level(solver) + 1);
    stamp_levels(solver, 2 * solver->conflicts);
    rc_lit *lemma = solver->lemma.items;
    size_t kept = 1;
    for (size_t i = 1; i < solver->lemma.size; i++) {
        rc_lit literal = lemma[i];
        if (reason_is_implied(solver, rc_lit_variable(literal), 0))
            continue;
        lemma[kept++] = literal;
        if (cdcl_level_of(solver, literal) > cdcl_level_of(solver, lemma[1])) {
            lemma[kept - 1] = lemma[1];
            lemma[1] = literal;
        }
    }
    solver->lemma.size = kept;
    return stamp_levels(solver, 2 * solver->conflicts + 1);
}

/* A long backjump would undo much that the search then does again, so it goes back one level instead (Nadel
 * and Ryvchin, SAT 2018). The lemma's literal then gets a higher level than it needs, as it does at a floor.
 * That can delay a propagation but hides no conflict, since the literal stays watched. */
static uint32_t backjump_level(const rc_solver *solver, uint32_t floor) {
    uint32_t level = RC_MAX(cdcl_level_of(solver, solver->lemma.items[1]), floor);
    return cdcl_level(solver) - level > solver->ticks->tuning->longest_backjump ? cdcl_level(solver) - 1
                                                                                : level;
}

bool rc_cdcl_learn(rc_solver *solver, uint32_t conflict, uint32_t floor) {
    assert(cdcl_level(solver) > solver->root && floor >= solver->root);
    solver->conflicts++;
    rc_ticks_conflict(solver->ticks);
    bool derived = derive_lemma(solver, conflict);
    uint32_t glue = derived ? minimise(solver) : 0;
    cdcl_unmark(solver);
    assert(derived || cdcl_level(solver) == floor);
    if (!derived)
        return false;
    rc_lits lemma = rc_lits_of(&solver->lemma);
    RC_TRACE("%zu literals, glue %u, scope %u, asserts %d", lemma.size, glue, solver->lemma_scope,
             rc_lit_dimacs(lemma.items[0]));
    rc_cdcl_note_conflict(solver, glue);
    rc_cdcl_decay(solver);
    uint32_t reason = lemma.size > 1 ? rc_cdcl_store(solver, lemma, glue, solver->lemma_scope) : NO_REASON;
    if (lemma.size == 1 && solver->lemma_scope < floor)
        rc_push(solver->pool, solver->late_units, (cdcl_unit){lemma.items[0], solver->lemma_scope});
    if (cdcl_level(solver) == floor)
        return false;
    rc_cdcl_backtrack(solver, lemma.size > 1 ? backjump_level(solver, floor) : floor);
    cdcl_assign(solver, lemma.items[0], reason);
    if (lemma.size == 1)
        solver->variables.items[rc_lit_variable(lemma.items[0])].level = solver->lemma_scope;
    return true;
}

void rc_cdcl_mark_cone(rc_solver *solver, uint32_t reason) {
    assert(solver->marked.size == 0);
    solver->lemma_scope = 0;
    for (size_t next = 0;; reason = solver->variables.items[solver->marked.items[next++]].reason) {
        rc_lits literals = reason == NO_REASON ? (rc_lits){0} : use_reason(solver, reason);
        for (size_t i = 0; i < literals.size; i++)
            meet(solver, literals.items[i]);
        solver->ticks->spent += 4 + literals.size;
        if (next == solver->marked.size)
            return;
    }
}

rc_lits rc_solver_failed(rc_solver *solver) {
    solver->lemma.size = 0;
    if (solver->failed == RC_NONE)
        return rc_lits_of(&solver->lemma);
    cdcl_variable failed = solver->variables.items[rc_lit_variable(solver->failed)];
    rc_push(solver->pool, solver->lemma, solver->failed);
    if (failed.level > solver->root && failed.reason == NO_REASON)
        rc_push(solver->pool, solver->lemma, rc_lit_not(solver->failed));
    else if (failed.level > solver->root)
        rc_cdcl_mark_cone(solver, failed.reason);
    /* Every decision in force is an assumption. */
    for (size_t i = 0; i < solver->marked.size; i++) {
        rc_lit positive = rc_lit_of(solver->marked.items[i], false);
        if (solver->variables.items[solver->marked.items[i]].reason == NO_REASON)
            rc_push(solver->pool, solver->lemma, positive + (solver->values.items[positive] < 0));
    }
    cdcl_unmark(solver);
    return rc_lits_of(&solver->lemma);
}
