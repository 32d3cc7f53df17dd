/* CryptoMiniSat as a back end. It cannot take a clause back, so each scope has a guard: a variable that is
 * assumed while the scope is open, and made false for good when it closes (Eén and Sörensson, BMC 2003). */
#include "sat/backend.h"

#include "sat/cms.h"

#include <stdlib.h>

typedef struct scope {
    int32_t guard;
    uint64_t literals;
} scope;

typedef struct cms_backend {
    rc_backend backend;
    rc_pool *pool;
    rc_ticks *ticks;
    rc_cms *solver;
    rc_i32s inner; /* the solver's variable for each of the caller's */
    rc_u32s outer; /* the other way round, from its variable 1 on; RC_NONE for a guard or slack */
    RC_VECTOR(scope) scopes;
    rc_i32s literals;
    rc_u32s failed;
} cms_backend;

static int32_t new_variable(cms_backend *self, uint32_t outer) {
    rc_push(self->pool, self->outer, outer);
    return (int32_t)self->outer.size;
}

static void declare(rc_backend *backend, uint32_t count) {
    cms_backend *self = (cms_backend *)backend;
    while (self->inner.size < count)
        rc_push(self->pool, self->inner, new_variable(self, (uint32_t)self->inner.size));
}

static void push(rc_backend *backend) {
    cms_backend *self = (cms_backend *)backend;
    rc_push(self->pool, self->scopes, (scope){new_variable(self, RC_NONE), 1});
}

static void pop_to(rc_backend *backend, uint32_t scopes) {
    cms_backend *self = (cms_backend *)backend;
    while (self->scopes.size > scopes) {
        scope closed = rc_pop(self->scopes);
        rc_cms_add_clause(self->solver, (int32_t[]){-closed.guard}, 1);
        backend->dead_literals += closed.literals;
    }
}

static void append(cms_backend *self, rc_lits literals) {
    for (size_t i = 0; i < literals.size; i++) {
        int32_t variable = self->inner.items[rc_lit_variable(literals.items[i])];
        rc_push(self->pool, self->literals, rc_lit_negated(literals.items[i]) ? -variable : variable);
    }
    self->ticks->spent += 200 + 20 * literals.size;
}

/* Returns the innermost scope's guard, or 0. */
static int32_t start_constraint(cms_backend *self, rc_lits literals) {
    self->literals.size = 0;
    append(self, literals);
    if (self->scopes.size == 0)
        return 0;
    rc_last(self->scopes).literals += literals.size + 1;
    return rc_last(self->scopes).guard;
}

static void add_clause(rc_backend *backend, rc_lits clause) {
    cms_backend *self = (cms_backend *)backend;
    int32_t guard = start_constraint(self, clause);
    if (guard)
        rc_push(self->pool, self->literals, -guard);
    rc_cms_add_clause(self->solver, self->literals.items, self->literals.size);
}

/* In a scope, a variable of its own takes up the parity, unless the guard holds that at false. */
static void add_xor(rc_backend *backend, rc_lits literals) {
    cms_backend *self = (cms_backend *)backend;
    int32_t guard = start_constraint(self, literals);
    if (guard) {
        rc_push(self->pool, self->literals, new_variable(self, RC_NONE));
        rc_cms_add_clause(self->solver, (int32_t[]){-guard, -rc_last(self->literals)}, 2);
    }
    rc_cms_add_xor(self->solver, self->literals.items, self->literals.size);
}

static rc_verdict solve(rc_backend *backend, rc_lits assumptions) {
    cms_backend *self = (cms_backend *)backend;
    self->literals.size = 0;
    for (size_t i = 0; i < self->scopes.size; i++)
        rc_push(self->pool, self->literals, self->scopes.items[i].guard);
    append(self, assumptions);
    uint64_t before = rc_cms_conflicts(self->solver);
    uint64_t conflicts = self->ticks->limit == UINT64_MAX
                             ? UINT64_MAX
                             : 1 + rc_ticks_left(self->ticks) / RC_CMS_TICKS_PER_CONFLICT;
    rc_verdict verdict =
        rc_cms_solve(self->solver, self->literals.items, self->literals.size, conflicts, self->ticks->stop);
    self->ticks->spent += rc_cms_ticks(self->outer.size, rc_cms_conflicts(self->solver) - before);
    rc_ticks_sync(self->ticks);
    return verdict;
}

static bool value(const rc_backend *backend, uint32_t variable) {
    const cms_backend *self = (const cms_backend *)backend;
    return rc_cms_value(self->solver, self->inner.items[variable]);
}

static rc_lits failed(rc_backend *backend) {
    cms_backend *self = (cms_backend *)backend;
    self->literals.size = self->failed.size = 0;
    rc_cms_failed(self->solver, self->pool, &self->literals);
    for (size_t i = 0; i < self->literals.size; i++) {
        uint32_t variable = self->outer.items[abs(self->literals.items[i]) - 1];
        if (variable != RC_NONE)
            rc_push(self->pool, self->failed, rc_lit_of(variable, self->literals.items[i] < 0));
    }
    return rc_lits_of(&self->failed);
}

rc_backend *rc_cms_backend_new(rc_pool *pool, rc_ticks *ticks, bool gauss) {
    cms_backend *self = rc_new(pool, cms_backend, 1);
    *self = (cms_backend){{declare, push, pop_to, add_clause, add_xor, solve, value, failed, 0},
                          pool,
                          ticks,
                          .solver = rc_cms_new(pool, &(rc_cms_setup){.gauss = gauss})};
    return &self->backend;
}
