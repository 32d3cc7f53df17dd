/* Finds points with our own solver. The lasting clauses are its scope 0. A cell is scope 1, with the rows,
 * the question's own clauses and XORs, and a blocking clause for each point. */
#include "count/hash/enumerators/enumerator.h"
#include "sat/solver.h"
#include "sat/xors.h"

typedef struct cdcl_enumerator {
    rc_enumerator enumerator;
    rc_solver *solver;
    size_t clauses_loaded;
    rc_matrix matrix;
    rc_xor_columns columns; /* the hashed variables, then the others that XORs have */
    rc_u32s free_columns;   /* the rows decide all other hashed ones, so blockers need only these */
    rc_u32s blocker;
    rc_region_key region; /* the open one */
    uint64_t generation;
    rc_cnf lemmas; /* of earlier visits to it */
} cdcl_enumerator;

/* After an edit the same cell is often topped up again, and most of it has been refuted before. */
static void keep_lemmas(cdcl_enumerator *self, rc_region_key region, uint64_t generation) {
    if (generation != 0 && generation == self->generation && rc_region_keys_equal(region, self->region) &&
        !self->enumerator.spoiled)
        rc_solver_export_lemmas(self->solver, 1, self->enumerator.pool, &self->lemmas,
                                self->enumerator.ticks.tuning->cell_lemmas);
    else
        rc_cnf_clear(&self->lemmas);
}

/* Returns false if the query stopped, as write_equations does. */
static bool follow_problem(cdcl_enumerator *self) {
    const rc_problem *problem = self->enumerator.problem;
    rc_solver_pop_to(self->solver, 0);
    rc_solver_declare(self->solver, (uint32_t)problem->encoding->outer.size);
    for (size_t i = 0; self->region.hashed_version != problem->hashed_version && i < problem->hashed.size;
         i++)
        rc_solver_prefer(self->solver, problem->hashed.items[i]);
    self->clauses_loaded = rc_solver_add_all(self->solver, &problem->encoding->clauses, self->clauses_loaded);
    return self->clauses_loaded == rc_cnf_size(&problem->encoding->clauses);
}

static bool write_equations(cdcl_enumerator *self, const rc_region *region) {
    const rc_problem *problem = self->enumerator.problem;
    rc_pool *pool = self->enumerator.pool;
    rc_assign(pool, self->columns.variables, problem->hashed.items, problem->hashed.size);
    rc_xors_choose_columns(pool, &self->columns, &problem->xors, problem->encoding->outer.size);
    rc_matrix_clear(&self->matrix, (uint32_t)self->columns.variables.size);
    self->enumerator.ticks.spent += 4 * problem->hashed.size;
    if (!region->point) {
        rc_enumerator_write_rows(&self->enumerator, region, &self->matrix);
        if (!rc_matrix_reduce(pool, &self->matrix, &self->enumerator.ticks))
            return false;
        rc_matrix_free_columns(pool, &self->matrix, &self->free_columns);
        self->free_columns.size = problem->hashed.size - self->matrix.rows;
    }
    rc_xors_write(pool, &self->columns, &problem->xors, &self->matrix);
    return rc_matrix_reduce(pool, &self->matrix, &self->enumerator.ticks);
}

static rc_lits blocker_of(cdcl_enumerator *self, const uint64_t *key) {
    rc_resize(self->enumerator.pool, self->blocker, self->free_columns.size);
    for (size_t i = 0; i < self->free_columns.size; i++) {
        uint32_t column = self->free_columns.items[i];
        self->blocker.items[i] = rc_lit_of(self->columns.variables.items[column], rc_bit(key, column));
    }
    return rc_lits_of(&self->blocker);
}

static void open_region(rc_enumerator *enumerator, const rc_region *region, const uint64_t *known,
                        size_t count) {
    cdcl_enumerator *self = (cdcl_enumerator *)enumerator;
    const rc_problem *problem = enumerator->problem;
    rc_region_key key = rc_region_key_of(problem, region);
    keep_lemmas(self, key, region->generation);
    enumerator->spoiled = !follow_problem(self) || !write_equations(self, region);
    self->region = key;
    self->generation = region->generation;
    if (enumerator->spoiled)
        return;
    rc_solver_push(self->solver);
    rc_solver_add_rows(self->solver, &self->matrix, self->columns.variables.items);
    for (size_t i = 0; region->point && i < problem->hashed.size; i++)
        rc_solver_add(
            self->solver,
            (rc_lits){(rc_lit[]){rc_lit_of(problem->hashed.items[i], !rc_bit(region->point, i))}, 1});
    enumerator->spoiled =
        rc_solver_add_all(self->solver, &problem->clauses, 0) < rc_cnf_size(&problem->clauses);
    rc_solver_add_all(self->solver, &self->lemmas, 0);
    for (size_t i = 0; i < count; i++)
        rc_solver_add(self->solver, blocker_of(self, known + i * region->rows->words));
}

static rc_verdict next_point(rc_enumerator *enumerator) {
    cdcl_enumerator *self = (cdcl_enumerator *)enumerator;
    if (enumerator->spoiled)
        return RC_UNDECIDED;
    rc_verdict verdict = rc_solver_solve(self->solver, (rc_lits){0});
    if (verdict == RC_SATISFIABLE) {
        const uint64_t *key = rc_enumerator_record(enumerator, rc_solver_values(self->solver));
        rc_solver_block(self->solver, self->region.level == RC_NONE ? (rc_lits){0} : blocker_of(self, key));
    }
    enumerator->calls += verdict != RC_UNDECIDED;
    return verdict;
}

rc_enumerator *rc_cdcl_enumerator_new(rc_pool *pool, const rc_problem *problem) {
    cdcl_enumerator *self = rc_new(pool, cdcl_enumerator, 1);
    self->enumerator =
        (rc_enumerator){.open = open_region, .next = next_point, .pool = pool, .problem = problem};
    self->solver = rc_solver_new(pool, &self->enumerator.ticks);
    return &self->enumerator;
}
