/* Conflict analysis: the first-UIP lemma, shortened by the reasons of its literals.
 *
 * A lemma is temporary if it rests on a row, a temporary clause or a literal of the cell's level. */
#include "sat/native/solver.h"

enum { SEEN = 1, REMOVABLE = 2, NEEDED = 4, DEEPEST_MINIMISATION = 200 };

static void mark(rc_native *solver, uint32_t variable, uint8_t flag) {
    if (!solver->marks.items[variable])
        solver->marked.items[solver->marked.size++] = variable;
    solver->marks.items[variable] |= flag;
}

static rc_lits use_reason(rc_native *solver, uint32_t reason) {
    if (reason >= ROW_REASON) {
        solver->lemma_is_temporary = true;
        return rc_native_gauss_reason(solver, reason - ROW_REASON);
    }
    native_clause *clause = native_clause_at(solver, reason);
    solver->lemma_is_temporary |= clause->temporary;
    clause->used = 2;
    return (rc_lits){clause->literals, clause->size};
}

/* Returns how many of the reason's literals are new and of the current level. */
static uint32_t resolve(rc_native *solver, uint32_t reason) {
    rc_lits literals = use_reason(solver, reason);
    uint32_t current = 0;
    for (size_t i = 0; i < literals.size; i++) {
        uint32_t variable = rc_lit_variable(literals.items[i]);
        uint32_t level = solver->variables.items[variable].level;
        solver->lemma_is_temporary |= level == CELL_LEVEL;
        if (level <= CELL_LEVEL || solver->marks.items[variable])
            continue;
        mark(solver, variable, SEEN);
        rc_native_order_bump(&solver->order, variable);
        if (level == native_level(solver))
            current++;
        else
            solver->lemma.items[solver->lemma.size++] = literals.items[i];
    }
    solver->work += 2 + literals.size / 2;
    return current;
}

static void derive_lemma(rc_native *solver, uint32_t conflict) {
    solver->lemma.size = 1;
    solver->lemma_is_temporary = false;
    size_t position = solver->trail.size;
    for (uint32_t open = resolve(solver, conflict);;) {
        rc_lit literal;
        do
            literal = solver->trail.items[--position];
        while (!solver->marks.items[rc_lit_variable(literal)]);
        if (--open == 0) {
            solver->lemma.items[0] = rc_lit_not(literal);
            return;
        }
        open += resolve(solver, solver->variables.items[rc_lit_variable(literal)].reason);
    }
}

static bool is_implied(rc_native *solver, uint32_t variable, unsigned depth);

static bool row_is_implied(rc_native *solver, uint32_t row, uint32_t implied, unsigned depth) {
    const native_gauss *gauss = &solver->gauss;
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

/* A lemma that the formula alone implies is worth more than a shorter one, so the cell is not used on it. */
static bool reason_is_implied(rc_native *solver, uint32_t variable, unsigned depth) {
    uint32_t reason = solver->variables.items[variable].reason;
    solver->work += 2;
    if (reason == NO_REASON)
        return false;
    if (reason >= ROW_REASON)
        return solver->lemma_is_temporary && row_is_implied(solver, reason - ROW_REASON, variable, depth);
    const native_clause *clause = native_clause_at(solver, reason);
    if (clause->temporary && !solver->lemma_is_temporary)
        return false;
    for (uint32_t i = 0; i < clause->size; i++) {
        uint32_t other = rc_lit_variable(clause->literals[i]);
        if (other != variable && !is_implied(solver, other, depth + 1))
            return false;
    }
    return true;
}

/* Whether the lemma's literals imply this variable's value. */
static bool is_implied(rc_native *solver, uint32_t variable, unsigned depth) {
    uint32_t level = solver->variables.items[variable].level;
    uint8_t marks = solver->marks.items[variable];
    if (level <= CELL_LEVEL)
        return level == 0 || solver->lemma_is_temporary;
    if (marks)
        return marks & (SEEN | REMOVABLE);
    if (depth > DEEPEST_MINIMISATION || solver->level_stamps.items[level] != 2 * solver->conflicts)
        return false;
    bool implied = reason_is_implied(solver, variable, depth);
    mark(solver, variable, implied ? REMOVABLE : NEEDED);
    return implied;
}

/* Returns how many levels the lemma has besides the current one. */
static uint32_t stamp_levels(rc_native *solver, uint64_t stamp) {
    uint32_t levels = 0;
    for (size_t i = 1; i < solver->lemma.size; i++) {
        uint64_t *last = &solver->level_stamps.items[native_level_of(solver, solver->lemma.items[i])];
        levels += *last != stamp;
        *last = stamp;
    }
    return levels;
}

static void minimise(rc_native *solver) {
    stamp_levels(solver, 2 * solver->conflicts);
    size_t kept = 1;
    for (size_t i = 1; i < solver->lemma.size; i++)
        if (!reason_is_implied(solver, rc_lit_variable(solver->lemma.items[i]), 0))
            solver->lemma.items[kept++] = solver->lemma.items[i];
    solver->lemma.size = kept;
    while (solver->marked.size > 0)
        solver->marks.items[rc_pop(solver->marked)] = 0;
}

static void assert_lemma(rc_native *solver, uint32_t glue) {
    rc_lit *lemma = solver->lemma.items;
    if (solver->lemma.size == 1) {
        if (!solver->lemma_is_temporary)
            rc_push(solver->pool, solver->late_units, lemma[0]);
        rc_native_backtrack(solver, CELL_LEVEL);
        native_assign(solver, lemma[0], NO_REASON);
        return;
    }
    for (size_t i = 2; i < solver->lemma.size; i++)
        if (native_level_of(solver, lemma[i]) > native_level_of(solver, lemma[1])) {
            rc_lit deeper = lemma[i];
            lemma[i] = lemma[1];
            lemma[1] = deeper;
        }
    rc_native_backtrack(solver, native_level_of(solver, lemma[1]));
    rc_lits literals = {lemma, solver->lemma.size};
    native_assign(solver, lemma[0], rc_native_store(solver, literals, glue, solver->lemma_is_temporary));
}

void rc_native_learn(rc_native *solver, uint32_t conflict) {
    solver->conflicts++;
    if (solver->level_stamps.size <= native_level(solver))
        rc_resize(solver->pool, solver->level_stamps, (size_t)native_level(solver) + 1);
    derive_lemma(solver, conflict);
    minimise(solver);
    uint32_t glue = stamp_levels(solver, 2 * solver->conflicts + 1);
    solver->recent_glue += (glue - solver->recent_glue) / (double)RC_MIN(solver->conflicts, 32);
    solver->usual_glue += (glue - solver->usual_glue) / (double)RC_MIN(solver->conflicts, 4096);
    rc_native_order_decay(&solver->order);
    assert_lemma(solver, glue);
}
