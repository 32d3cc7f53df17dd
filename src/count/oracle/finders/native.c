/* Finds points with the native solver. The question's own clauses and XORs go into each cell anew. */
#include "sat/native.h"
#include "count/oracle/finders/finder.h"

enum { MOST_KEPT_LEMMAS = 500 };

typedef struct native_finder {
    rc_finder finder;
    rc_native *solver;
    size_t clauses_loaded;
    uint64_t hashed_version;
    rc_matrix matrix;
    rc_u32s variables;    /* by column: the hashed ones, then the others that XORs have */
    rc_u32s column_of;    /* by variable, plus 1 */
    rc_u32s free_columns; /* the rows decide all other hashed ones, so blockers need only these */
    rc_u32s blocker;
    bool single;
    rc_region last; /* its rows are known only by their seed */
    uint64_t last_seed;
    rc_cnf lemmas; /* of earlier visits to that region */
} native_finder;

static void follow_problem(native_finder *self) {
    const rc_problem *problem = self->finder.problem;
    rc_native_declare(self->solver, (uint32_t)problem->encoding->outer.size);
    if (self->clauses_loaded < rc_cnf_size(&problem->encoding->clauses))
        rc_native_add_formula(self->solver, &problem->encoding->clauses, self->clauses_loaded);
    self->clauses_loaded = rc_cnf_size(&problem->encoding->clauses);
    for (size_t i = 0; self->hashed_version != problem->hashed_version && i < problem->hashed.size; i++)
        rc_native_prefer(self->solver, problem->hashed.items[i]);
    self->hashed_version = problem->hashed_version;
}

static void choose_columns(native_finder *self) {
    const rc_problem *problem = self->finder.problem;
    rc_pool *pool = self->finder.pool;
    rc_assign(pool, self->variables, problem->hashed.items, problem->hashed.size);
    if (rc_cnf_size(&problem->xors) == 0)
        return;
    self->column_of.size = 0;
    rc_resize(pool, self->column_of, problem->encoding->outer.size);
    for (uint32_t i = 0; i < self->variables.size; i++)
        self->column_of.items[self->variables.items[i]] = i + 1;
    for (size_t i = 0; i < problem->xors.literals.size; i++) {
        uint32_t variable = rc_lit_variable(problem->xors.literals.items[i]);
        if (self->column_of.items[variable] == 0) {
            rc_push(pool, self->variables, variable);
            self->column_of.items[variable] = (uint32_t)self->variables.size;
        }
    }
}

static void write_xors(native_finder *self) {
    const rc_cnf *xors = &self->finder.problem->xors;
    for (size_t i = 0; i < rc_cnf_size(xors); i++) {
        uint64_t *row = rc_matrix_add_row(self->finder.pool, &self->matrix);
        rc_lits parity = rc_cnf_clause(xors, i);
        rc_bit_set(row, self->matrix.columns);
        for (size_t j = 0; j < parity.size; j++) {
            rc_bit_set(row, self->column_of.items[rc_lit_variable(parity.items[j])] - 1);
            if (rc_lit_negated(parity.items[j]))
                rc_bit_flip(row, self->matrix.columns);
        }
    }
}

/* Returns false if the query stopped. */
static bool write_equations(native_finder *self, const rc_region *region) {
    const rc_problem *problem = self->finder.problem;
    choose_columns(self);
    rc_matrix_clear(&self->matrix, (uint32_t)self->variables.size);
    if (!region->point) {
        rc_finder_write_rows(&self->finder, region, &self->matrix);
        if (!rc_matrix_reduce(self->finder.pool, &self->matrix, problem->stop))
            return false;
        rc_matrix_free_columns(self->finder.pool, &self->matrix, &self->free_columns);
        self->free_columns.size = problem->hashed.size - self->matrix.rows;
    }
    write_xors(self);
    return rc_matrix_reduce(self->finder.pool, &self->matrix, problem->stop);
}

static const rc_lit *blocker_of(native_finder *self, const uint64_t *key) {
    rc_resize(self->finder.pool, self->blocker, self->free_columns.size);
    for (size_t i = 0; i < self->free_columns.size; i++) {
        uint32_t column = self->free_columns.items[i];
        self->blocker.items[i] = rc_lit_of(self->variables.items[column], rc_bit(key, column));
    }
    return self->blocker.items;
}

/* After an edit the same cell is often topped up again, and most of it has been refuted before. */
static void keep_lemmas(native_finder *self, const rc_region *region) {
    uint64_t seed = region->era ? region->rows->seed : 0;
    bool same = region->era != 0 && region->era == self->last.era && seed == self->last_seed &&
                region->level == self->last.level && region->flips == self->last.flips &&
                self->hashed_version == self->finder.problem->hashed_version && !self->finder.spoiled;
    if (same)
        rc_native_cell_lemmas(self->solver, self->finder.pool, &self->lemmas, MOST_KEPT_LEMMAS);
    else
        rc_cnf_clear(&self->lemmas);
    self->last = *region;
    self->last_seed = seed;
}

static void restrict_to(native_finder *self, const rc_cnf *clauses) {
    for (size_t i = 0; i < rc_cnf_size(clauses); i++) {
        rc_lits clause = rc_cnf_clause(clauses, i);
        rc_native_restrict(self->solver, clause.items, clause.size);
    }
}

static void open_region(rc_finder *finder, const rc_region *region, const uint64_t *known, size_t count) {
    native_finder *self = (native_finder *)finder;
    const rc_problem *problem = finder->problem;
    keep_lemmas(self, region);
    follow_problem(self);
    self->single = region->point != NULL;
    self->finder.spoiled = !write_equations(self, region);
    finder->work += self->matrix.work + problem->hashed.size;
    self->matrix.work = 0;
    if (self->finder.spoiled)
        return;
    rc_native_open(self->solver, &self->matrix, self->variables.items);
    for (size_t i = 0; region->point && i < problem->hashed.size; i++)
        rc_native_restrict(self->solver,
                           (rc_lit[]){rc_lit_of(problem->hashed.items[i], !rc_bit(region->point, i))}, 1);
    restrict_to(self, &problem->clauses);
    restrict_to(self, &self->lemmas);
    for (size_t i = 0; i < count; i++)
        rc_native_restrict(self->solver, blocker_of(self, known + i * region->rows->words),
                           self->free_columns.size);
}

static rc_verdict next_point(rc_finder *finder, uint64_t work) {
    native_finder *self = (native_finder *)finder;
    if (self->finder.spoiled)
        return RC_UNDECIDED;
    rc_verdict verdict = rc_native_solve(self->solver, (rc_lits){NULL, 0}, work, finder->problem->stop);
    if (verdict == RC_SATISFIABLE) {
        const uint64_t *key = rc_finder_record(finder, rc_native_values(self->solver));
        if (self->single)
            rc_native_restrict(self->solver, NULL, 0);
        else
            rc_native_block(self->solver, blocker_of(self, key), self->free_columns.size);
    }
    finder->calls += verdict != RC_UNDECIDED;
    finder->work += rc_native_take_work(self->solver);
    return verdict;
}

rc_finder *rc_native_finder_new(rc_pool *pool, const rc_problem *problem) {
    native_finder *self = rc_new(pool, native_finder, 1);
    self->finder = (rc_finder){.open = open_region, .next = next_point, .pool = pool, .problem = problem};
    self->solver = rc_native_new(pool);
    return &self->finder;
}
