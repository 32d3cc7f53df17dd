/* Gauss-Jordan elimination during search, after Han and Jiang (CAV 2012).
 *
 * Each row keeps an unassigned pivot for as long as it has an unassigned column, so a row whose pivot is its
 * only one gives every consequence that the equations have. Pivoting keeps the system equivalent, so nothing
 * is undone on backtracking. A row whose columns are all assigned is never added to, so it stays the reason
 * for what it implied. */
#include "sat/cdcl/state.h"

void rc_solver_release_rows(rc_solver *solver) {
    cdcl_gauss *gauss = &solver->gauss;
    rc_cdcl_backtrack(solver, solver->root);
    while (gauss->mapped.size > 0)
        gauss->columns.items[rc_pop(gauss->mapped)] = RC_NONE;
    gauss->matrix = NULL;
    gauss->scope = 0;
    gauss->changed = false;
    gauss->open.size = gauss->ones.size = gauss->watches.size = 0;
    gauss->live.size = gauss->settled.size = gauss->settled_levels.size = 0;
}

void rc_solver_add_rows(rc_solver *solver, rc_matrix *matrix, const uint32_t *variables) {
    cdcl_gauss *gauss = &solver->gauss;
    assert(!gauss->matrix && matrix->pivots.size == matrix->rows);
    rc_cdcl_backtrack(solver, solver->root);
    if (matrix->contradictory)
        cdcl_refute(solver);
    if (matrix->rows == 0)
        return;
    gauss->matrix = matrix;
    gauss->scope = solver->root;
    gauss->variables = variables;
    gauss->changed = true;
    rc_resize(solver->pool, gauss->open, matrix->words);
    rc_resize(solver->pool, gauss->ones, matrix->words);
    rc_resize(solver->pool, gauss->watches, matrix->rows);
    rc_reserve(solver->pool, gauss->settled, matrix->rows);
    rc_reserve(solver->pool, gauss->settled_levels, matrix->rows);
    rc_append(solver->pool, gauss->mapped, variables, matrix->columns);
    for (uint32_t row = 0; row < matrix->rows; row++)
        rc_push(solver->pool, gauss->live, row);
    rc_bit_set(gauss->ones.items, matrix->columns);
    for (uint32_t column = 0; column < matrix->columns; column++) {
        gauss->columns.items[variables[column]] = column;
        int8_t value = solver->values.items[rc_lit_of(variables[column], false)];
        if (value >= 0)
            rc_bit_set(value ? gauss->ones.items : gauss->open.items, column);
    }
}

static inline uint32_t open_column(const cdcl_gauss *gauss, const uint64_t *row, uint32_t except) {
    for (size_t i = gauss->matrix->words; i-- > 0;) {
        uint64_t word = row[i] & gauss->open.items[i];
        if (i == except / 64)
            word &= ~(UINT64_C(1) << except % 64);
        if (word)
            return rc_lowest_bit(i, word);
    }
    return RC_NONE;
}

/* The solver is least likely to assign the least active variable soon, so that pivot lasts longest. */
static uint32_t choose_pivot(const rc_solver *solver, const uint64_t *row) {
    const cdcl_gauss *gauss = &solver->gauss;
    const double *activity = solver->order.keys.items;
    uint32_t best = open_column(gauss, row, RC_NONE);
    if (best == RC_NONE)
        return best;
    size_t index = best / 64;
    for (uint64_t word = row[index] & gauss->open.items[index]; word; word &= word - 1) {
        uint32_t column = rc_lowest_bit(index, word);
        if (activity[gauss->variables[column]] < activity[gauss->variables[best]])
            best = column;
    }
    return best;
}

static uint32_t renew_pivots(rc_solver *solver) {
    cdcl_gauss *gauss = &solver->gauss;
    rc_matrix *matrix = gauss->matrix;
    for (size_t i = 0; i < gauss->live.size; i++) {
        uint32_t row = gauss->live.items[i];
        if (rc_bit(gauss->open.items, matrix->pivots.items[row]))
            continue;
        const uint64_t *bits = rc_matrix_row(matrix, row);
        uint32_t column = choose_pivot(solver, bits);
        if (column != RC_NONE)
            solver->ticks->spent += 8 + rc_matrix_pivot(matrix, row, column);
        else if (rc_bits_dot(bits, gauss->ones.items, matrix->words))
            return ROW_REASON + row;
    }
    return NO_REASON;
}

static inline bool has_second_open_column(cdcl_gauss *gauss, uint32_t row) {
    const uint64_t *bits = rc_matrix_row(gauss->matrix, row);
    uint32_t pivot = gauss->matrix->pivots.items[row];
    uint32_t *watch = &gauss->watches.items[row];
    if (gauss->matrix->words > 1 && *watch != RC_NONE && *watch != pivot && rc_bit(bits, *watch) &&
        rc_bit(gauss->open.items, *watch))
        return true;
    *watch = open_column(gauss, bits, pivot);
    return *watch != RC_NONE;
}

uint32_t rc_cdcl_propagate_rows(rc_solver *solver) {
    cdcl_gauss *gauss = &solver->gauss;
    rc_matrix *matrix = gauss->matrix;
    gauss->changed = false;
    solver->ticks->spent += 4 + 4 * gauss->live.size / 3;
    uint32_t conflict = renew_pivots(solver);
    if (conflict != NO_REASON)
        return conflict;
    size_t kept = 0;
    for (size_t i = 0; i < gauss->live.size; i++) {
        uint32_t row = gauss->live.items[i];
        if (has_second_open_column(gauss, row)) {
            gauss->live.items[kept++] = row;
            continue;
        }
        uint32_t pivot = matrix->pivots.items[row];
        if (rc_bit(gauss->open.items, pivot)) {
            bool value = rc_bits_dot(rc_matrix_row(matrix, row), gauss->ones.items, matrix->words);
            cdcl_assign(solver, rc_lit_of(gauss->variables[pivot], !value), ROW_REASON + row);
        }
        gauss->settled.items[gauss->settled.size++] = row;
        gauss->settled_levels.items[gauss->settled_levels.size++] = cdcl_level(solver);
    }
    gauss->live.size = kept;
    return NO_REASON;
}

void rc_cdcl_backtrack_rows(rc_solver *solver, uint32_t level) {
    cdcl_gauss *gauss = &solver->gauss;
    while (gauss->settled.size > 0 && rc_last(gauss->settled_levels) > level) {
        gauss->settled_levels.size--;
        gauss->live.items[gauss->live.size++] = rc_pop(gauss->settled);
    }
    gauss->changed = false;
}

/* The false literal of each of the row's variables, also of one that it implied. */
rc_lits rc_cdcl_explain_row(rc_solver *solver, uint32_t row) {
    const cdcl_gauss *gauss = &solver->gauss;
    const uint64_t *bits = rc_matrix_row(gauss->matrix, row);
    rc_lit *literals = solver->row_literals.items;
    size_t size = 0;
    for (size_t i = 0; i < gauss->matrix->words; i++)
        for (uint64_t word = bits[i]; word; word &= word - 1) {
            uint32_t column = rc_lowest_bit(i, word);
            if (column == gauss->matrix->columns)
                break;
            rc_lit positive = rc_lit_of(gauss->variables[column], false);
            assert(solver->values.items[positive] != 0);
            literals[size++] = positive + (solver->values.items[positive] > 0);
        }
    return (rc_lits){literals, size};
}
