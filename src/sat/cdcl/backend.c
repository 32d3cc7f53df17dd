/* Our own solver as a back end. It has one matrix, so that is made anew from all XORs when those have
 * changed. */
#include "sat/backend.h"

#include "sat/solver.h"
#include "sat/xors.h"

typedef struct cdcl_backend {
    rc_backend backend;
    rc_pool *pool;
    rc_ticks *ticks;
    rc_solver *solver;
    uint32_t variables;
    rc_cnf xors;
    rc_u32s xors_before; /* by open scope */
    rc_xor_columns columns;
    rc_matrix matrix;
    uint32_t matrix_scope; /* RC_NONE if the solver's rows are not those of the XORs */
} cdcl_backend;

/* Returns false if the query stopped. */
static bool update_matrix(cdcl_backend *self) {
    if (self->matrix_scope != RC_NONE || rc_cnf_size(&self->xors) == 0)
        return true;
    rc_solver_release_rows(self->solver);
    self->columns.variables.size = 0;
    rc_xors_choose_columns(self->pool, &self->columns, &self->xors, self->variables);
    rc_matrix_clear(&self->matrix, (uint32_t)self->columns.variables.size);
    rc_xors_write(self->pool, &self->columns, &self->xors, &self->matrix);
    if (!rc_matrix_reduce(self->pool, &self->matrix, self->ticks))
        return false;
    rc_solver_add_rows(self->solver, &self->matrix, self->columns.variables.items);
    self->matrix_scope = (uint32_t)self->xors_before.size;
    return true;
}

static void declare(rc_backend *backend, uint32_t count) {
    cdcl_backend *self = (cdcl_backend *)backend;
    self->variables = RC_MAX(self->variables, count);
    rc_solver_declare(self->solver, count);
}

static void push(rc_backend *backend) {
    cdcl_backend *self = (cdcl_backend *)backend;
    update_matrix(self);
    rc_push(self->pool, self->xors_before, (uint32_t)rc_cnf_size(&self->xors));
    rc_solver_push(self->solver);
}

static void pop_to(rc_backend *backend, uint32_t scopes) {
    cdcl_backend *self = (cdcl_backend *)backend;
    if (scopes >= self->xors_before.size)
        return;
    rc_solver_pop_to(self->solver, scopes);
    self->xors.ends.size = self->xors_before.items[scopes];
    self->xors.literals.size = self->xors.ends.size > 0 ? rc_last(self->xors.ends) : 0;
    self->xors_before.size = scopes;
    if (self->matrix_scope > scopes)
        self->matrix_scope = RC_NONE;
}

static void add_clause(rc_backend *backend, rc_lits clause) {
    rc_solver_add(((cdcl_backend *)backend)->solver, clause);
}

static void add_xor(rc_backend *backend, rc_lits literals) {
    cdcl_backend *self = (cdcl_backend *)backend;
    rc_cnf_add(self->pool, &self->xors, literals.items, literals.size);
    self->matrix_scope = RC_NONE;
}

static rc_verdict solve(rc_backend *backend, rc_lits assumptions) {
    cdcl_backend *self = (cdcl_backend *)backend;
    return update_matrix(self) ? rc_solver_solve(self->solver, assumptions) : RC_UNDECIDED;
}

static bool value(const rc_backend *backend, uint32_t variable) {
    return rc_solver_values(((const cdcl_backend *)backend)->solver)[rc_lit_of(variable, false)] > 0;
}

static rc_lits failed(rc_backend *backend) { return rc_solver_failed(((cdcl_backend *)backend)->solver); }

rc_backend *rc_cdcl_backend_new(rc_pool *pool, rc_ticks *ticks) {
    cdcl_backend *self = rc_new(pool, cdcl_backend, 1);
    *self = (cdcl_backend){{declare, push, pop_to, add_clause, add_xor, solve, value, failed, 0},
                           pool,
                           ticks,
                           rc_solver_new(pool, ticks),
                           .matrix_scope = RC_NONE};
    return &self->backend;
}
