/* Unit propagation with two watched literals (Moskewicz, Madigan, Zhao, Zhang and Malik, DAC 2001), in turn
 * with Gauss-Jordan elimination; and its undoing.
 *
 * A clause cannot be unit or false while it watches two literals that are not false, so it is visited only
 * when one of those becomes false, and backtracking leaves the watches alone. */
#include "sat/cdcl/state.h"

static inline void tell_matrix(cdcl_gauss *gauss, rc_lit literal) {
    uint32_t column = gauss->columns.items[rc_lit_variable(literal)];
    if (column == RC_NONE)
        return;
    rc_bit_clear(gauss->open.items, column);
    gauss->ones.items[column / 64] |= (uint64_t)!rc_lit_negated(literal) << column % 64;
    gauss->changed = true;
}

/* The position of a literal that is not false, among the unwatched ones; or the clause's size. */
static inline uint32_t find_replacement(const int8_t *values, const cdcl_clause *clause) {
    uint32_t position = 2;
    while (position < clause->size && values[clause->literals[position]] < 0)
        position++;
    return position;
}

static inline uint32_t visit_watches(rc_solver *solver, rc_lit falsified, uint64_t *ticks) {
    const int8_t *values = solver->values.items;
    cdcl_watches *list = &solver->watches.items[falsified];
    if (list->size == 0)
        return NO_REASON;
    cdcl_watch *kept = list->items;
    const cdcl_watch *next = kept;
    const cdcl_watch *end = next + list->size;
    uint32_t conflict = NO_REASON;
    *ticks += 4 + list->size / 2;
    while (next < end) {
        cdcl_watch watch = *kept++ = *next++;
        if (values[watch.blocker] > 0)
            continue;
        rc_lit other = watch.blocker;
        if (!watch.binary) {
            cdcl_clause *clause = cdcl_clause_at(solver, watch.clause);
            assert(!clause->garbage &&
                   (clause->literals[0] == falsified || clause->literals[1] == falsified));
            other = clause->literals[0] ^ clause->literals[1] ^ falsified;
            kept[-1].blocker = watch.blocker = other;
            *ticks += 4;
            if (values[other] > 0)
                continue;
            uint32_t position = find_replacement(values, clause);
            *ticks += position / 4;
            if (position < clause->size) {
                rc_lit replacement = clause->literals[position];
                clause->literals[0] = other;
                clause->literals[1] = replacement;
                clause->literals[position] = falsified;
                cdcl_watch_add(solver, replacement, watch);
                kept--;
                continue;
            }
        }
        if (values[other] < 0) {
            conflict = watch.clause;
            break;
        }
        cdcl_assign(solver, other, watch.clause);
    }
    while (next < end)
        *kept++ = *next++;
    list->size = (uint32_t)(kept - list->items);
    return conflict;
}

uint32_t rc_cdcl_propagate(rc_solver *solver) {
    uint32_t conflict = NO_REASON;
    uint64_t ticks = 0;
    while (conflict == NO_REASON) {
        if (solver->propagated < solver->trail.size) {
            rc_lit literal = solver->trail.items[solver->propagated++];
            if (solver->gauss.matrix)
                tell_matrix(&solver->gauss, literal);
            conflict = visit_watches(solver, rc_lit_not(literal), &ticks);
        } else if (solver->gauss.changed) {
            conflict = rc_cdcl_propagate_rows(solver);
        } else {
            break;
        }
    }
    solver->ticks->spent += ticks;
    return conflict;
}

static inline void reopen_column(cdcl_gauss *gauss, uint32_t variable) {
    uint32_t column = gauss->columns.items[variable];
    if (column == RC_NONE)
        return;
    rc_bit_set(gauss->open.items, column);
    rc_bit_clear(gauss->ones.items, column);
}

void rc_cdcl_backtrack(rc_solver *solver, uint32_t level) {
    if (cdcl_level(solver) <= level)
        return;
    RC_TRACE("to level %u", level);
    size_t start = solver->level_starts.items[level];
    const rc_lit *begin = solver->trail.items + start;
    const rc_lit *end = solver->trail.items + solver->trail.size;
    int8_t *values = solver->values.items;
    bool plain = !solver->ordered && !solver->gauss.matrix;
    for (const rc_lit *literal = begin; literal < end; literal++) {
        uint32_t variable = rc_lit_variable(*literal);
        values[rc_lit_of(variable, false)] = values[rc_lit_of(variable, true)] = 0;
        if (plain)
            continue;
        solver->phases.items[variable] = !rc_lit_negated(*literal);
        if (!rc_heap_has(&solver->order, variable) && !solver->outside.items[variable])
            rc_heap_raise(&solver->order, variable);
        reopen_column(&solver->gauss, variable);
    }
    solver->ticks->spent += solver->trail.size - start;
    solver->trail.size = start;
    solver->propagated = RC_MIN(solver->propagated, start);
    solver->level_starts.size = level;
    solver->assumed.size = RC_MIN(solver->assumed.size, level - RC_MIN(level, solver->root));
    rc_cdcl_backtrack_rows(solver, level);
}

void rc_solver_backtrack(rc_solver *solver, uint32_t depth) {
    rc_cdcl_backtrack(solver, solver->root + depth);
}
