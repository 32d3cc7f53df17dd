/* Unit propagation with two watched literals, in turn with Gauss-Jordan elimination; and its undoing. */
#include "sat/native/solver.h"

static inline void tell_matrix(native_gauss *gauss, rc_lit literal) {
    uint32_t column = gauss->columns.items[rc_lit_variable(literal)];
    if (column == NO_COLUMN)
        return;
    rc_bit_clear(gauss->open.items, column);
    gauss->ones.items[column / 64] |= (uint64_t)!rc_lit_negated(literal) << column % 64;
    gauss->changed = true;
}

/* The position of a literal that is not false, among the unwatched ones; or the clause's size. */
static inline uint32_t find_replacement(const int8_t *values, const native_clause *clause) {
    uint32_t position = 2;
    while (position < clause->size && values[clause->literals[position]] < 0)
        position++;
    return position;
}

static inline uint32_t visit_watches(rc_native *solver, rc_lit falsified) {
    const int8_t *values = solver->values.items;
    native_watches *list = &solver->watches.items[falsified];
    if (list->size == 0)
        return NO_REASON;
    native_watch *kept = list->items;
    const native_watch *next = kept;
    const native_watch *end = next + list->size;
    uint32_t conflict = NO_REASON;
    uint64_t work = 1 + list->size / 8;
    while (next < end) {
        native_watch watch = *kept++ = *next++;
        if (values[watch.blocker] > 0)
            continue;
        rc_lit other = watch.blocker;
        if (!watch.binary) {
            native_clause *clause = native_clause_at(solver, watch.clause);
            other = clause->literals[0] ^ clause->literals[1] ^ falsified;
            kept[-1].blocker = watch.blocker = other;
            work++;
            if (values[other] > 0)
                continue;
            uint32_t position = find_replacement(values, clause);
            if (position < clause->size) {
                rc_lit replacement = clause->literals[position];
                clause->literals[0] = other;
                clause->literals[1] = replacement;
                clause->literals[position] = falsified;
                native_watch_add(solver, replacement, watch);
                kept--;
                continue;
            }
        }
        if (values[other] < 0) {
            conflict = watch.clause;
            break;
        }
        native_assign(solver, other, watch.clause);
    }
    while (next < end)
        *kept++ = *next++;
    list->size = (uint32_t)(kept - list->items);
    solver->work += work;
    return conflict;
}

uint32_t rc_native_propagate(rc_native *solver) {
    uint32_t conflict = NO_REASON;
    while (conflict == NO_REASON) {
        if (solver->propagated < solver->trail.size) {
            rc_lit literal = solver->trail.items[solver->propagated++];
            tell_matrix(&solver->gauss, literal);
            conflict = visit_watches(solver, rc_lit_not(literal));
        } else if (solver->gauss.changed) {
            conflict = rc_native_gauss_propagate(solver);
        } else {
            break;
        }
    }
    return conflict;
}

void rc_native_backtrack(rc_native *solver, uint32_t level) {
    if (native_level(solver) <= level)
        return;
    size_t start = solver->level_starts.items[level];
    native_gauss *gauss = &solver->gauss;
    for (size_t i = start; i < solver->trail.size; i++) {
        rc_lit literal = solver->trail.items[i];
        uint32_t variable = rc_lit_variable(literal);
        solver->values.items[literal] = solver->values.items[rc_lit_not(literal)] = 0;
        solver->phases.items[variable] = !rc_lit_negated(literal);
        if (!solver->order.places.items[variable])
            rc_native_order_insert(&solver->order, variable);
        uint32_t column = gauss->columns.items[variable];
        if (column != NO_COLUMN) {
            rc_bit_set(gauss->open.items, column);
            rc_bit_clear(gauss->ones.items, column);
        }
    }
    solver->work += (solver->trail.size - start) / 4;
    solver->trail.size = start;
    solver->propagated = RC_MIN(solver->propagated, start);
    solver->level_starts.size = level;
    solver->assumed.size = RC_MIN(solver->assumed.size, level > CELL_LEVEL ? level - CELL_LEVEL : 0);
    rc_native_gauss_backtrack(solver, level);
}
