/* What the solver searches: its variables, its formula and the open cell. */
#include "sat/native/solver.h"

enum { FIRST_REDUCTION = 2000 };

rc_native *rc_native_new(rc_pool *pool) {
    rc_native *solver = rc_new(pool, rc_native, 1);
    solver->pool = solver->slab.pool = pool;
    solver->order.step = 1;
    solver->next_reduction = FIRST_REDUCTION;
    return solver;
}

/* Adds a clause at the current level, which is 0 or the cell's; returns false if it is falsified. */
static bool add_at_root(rc_native *solver, rc_lits clause) {
    rc_lit *open = solver->lemma.items;
    size_t size = 0;
    for (size_t i = 0; i < clause.size; i++) {
        int8_t value = solver->values.items[clause.items[i]];
        if (value > 0)
            return true;
        if (value == 0)
            open[size++] = clause.items[i];
    }
    solver->work += 2 + size / 2;
    if (size == 1)
        native_assign(solver, open[0], NO_REASON);
    else if (size > 1)
        rc_native_store(solver, (rc_lits){open, size}, 0, native_level(solver) > 0);
    return size > 0;
}

static void close_cell(rc_native *solver) {
    rc_native_backtrack(solver, 0);
    rc_native_gauss_attach(solver, NULL, NULL);
    rc_native_drop_temporaries(solver);
    while (solver->late_units.size > 0) {
        rc_lit unit = rc_pop(solver->late_units);
        solver->formula_empty |= !add_at_root(solver, (rc_lits){&unit, 1});
    }
}

void rc_native_declare(rc_native *solver, uint32_t count) {
    if (count <= solver->variable_count)
        return;
    close_cell(solver);
    rc_pool *pool = solver->pool;
    rc_resize(pool, solver->values, 2 * (size_t)count);
    rc_resize(pool, solver->watches, 2 * (size_t)count);
    rc_resize(pool, solver->variables, count);
    rc_resize(pool, solver->phases, count);
    rc_resize(pool, solver->marks, count);
    rc_resize(pool, solver->gauss.columns, count);
    rc_resize(pool, solver->order.activity, count);
    rc_resize(pool, solver->order.places, count);
    /* These hold each variable at most once, and are filled without a check. */
    rc_u32s *bounded[] = {&solver->order.heap, &solver->trail, &solver->lemma, &solver->marked,
                          &solver->row_literals};
    for (size_t i = 0; i < RC_COUNT_OF(bounded); i++)
        rc_reserve(pool, *bounded[i], count);
    for (; solver->variable_count < count; solver->variable_count++) {
        solver->gauss.columns.items[solver->variable_count] = NO_COLUMN;
        rc_native_order_insert(&solver->order, solver->variable_count);
    }
}

void rc_native_add_formula(rc_native *solver, const rc_cnf *cnf, size_t first) {
    close_cell(solver);
    if (first == 0)
        rc_reserve(solver->pool, solver->arena, cnf->literals.size + CLAUSE_HEADER_WORDS * rc_cnf_size(cnf));
    for (size_t i = first; i < rc_cnf_size(cnf); i++)
        solver->formula_empty |= !add_at_root(solver, rc_cnf_clause(cnf, i));
}

void rc_native_prefer(rc_native *solver, uint32_t variable) {
    rc_native_order_bump(&solver->order, variable);
}

void rc_native_open(rc_native *solver, rc_matrix *equations, const uint32_t *variables) {
    close_cell(solver);
    solver->formula_empty = solver->formula_empty || rc_native_propagate(solver) != NO_REASON;
    solver->cell_empty = solver->formula_empty || (equations && equations->contradictory);
    rc_push(solver->pool, solver->level_starts, (uint32_t)solver->trail.size);
    rc_native_gauss_attach(solver, equations, variables);
}

void rc_native_restrict(rc_native *solver, const rc_lit *literals, size_t size) {
    rc_native_backtrack(solver, CELL_LEVEL);
    solver->cell_empty |= !add_at_root(solver, (rc_lits){literals, size});
}

static void move_deepest_first(const rc_native *solver, rc_lit *literals, size_t size) {
    for (size_t i = 1; i < size; i++)
        if (native_level_of(solver, literals[i]) > native_level_of(solver, literals[0])) {
            rc_lit deeper = literals[i];
            literals[i] = literals[0];
            literals[0] = deeper;
        }
}

void rc_native_block(rc_native *solver, const rc_lit *literals, size_t size) {
    rc_lit *blocker = solver->lemma.items;
    size_t kept = 0;
    for (size_t i = 0; i < size; i++)
        if (native_level_of(solver, literals[i]) > CELL_LEVEL)
            blocker[kept++] = literals[i];
    if (kept < 2) {
        rc_native_restrict(solver, literals, size);
        return;
    }
    move_deepest_first(solver, blocker, kept);
    move_deepest_first(solver, blocker + 1, kept - 1);
    uint32_t second = native_level_of(solver, blocker[1]);
    bool asserting = native_level_of(solver, blocker[0]) > second;
    rc_native_backtrack(solver, asserting ? second : second - 1);
    uint32_t place = rc_native_store(solver, (rc_lits){blocker, kept}, 0, true);
    if (asserting)
        native_assign(solver, blocker[0], place);
}

void rc_native_cell_lemmas(const rc_native *solver, rc_pool *pool, rc_cnf *lemmas, size_t most) {
    for (size_t i = solver->temporaries.size; i-- > 0 && rc_cnf_size(lemmas) < most;) {
        const native_clause *clause = native_clause_at(solver, solver->temporaries.items[i]);
        if (clause->learned)
            rc_cnf_add(pool, lemmas, clause->literals, clause->size);
    }
}

const int8_t *rc_native_values(const rc_native *solver) { return solver->values.items; }

uint64_t rc_native_take_work(rc_native *solver) {
    uint64_t work = solver->work;
    solver->work = 0;
    return work;
}

uint64_t rc_native_conflicts(const rc_native *solver) { return solver->conflicts; }
