#include "session/models/incremental.h"

static bool is_worth_keeping(const rc_incremental *solver, const rc_working *working) {
    const rc_question *question = &working->question;
    if (!solver->backend || solver->dnf != question->dnf ||
        solver->backend->dead_literals >
            working->constraints.literals.size + solver->ticks->tuning->tolerated_garbage)
        return false;
    if (solver->dnf)
        return solver->width == rc_working_width(working) &&
               rc_ranges_equal(&question->constraints, solver->scopes.items);
    return rc_ranges_include(&question->constraints, solver->scopes.items);
}

/* Some term is chosen, and a chosen term's literals hold. */
static void add_terms(rc_incremental *solver, const rc_working *working) {
    const rc_cnf *terms = &solver->list.clauses;
    rc_working_read(working, &working->question.constraints, solver->pool, &solver->list);
    rc_ranges_copy(solver->pool, solver->scopes.items, &working->question.constraints);
    rc_backend *backend = solver->backend;
    rc_u32s chosen = {0};
    backend->declare(backend, solver->width + (uint32_t)rc_cnf_size(terms));
    for (uint32_t i = 0; i < rc_cnf_size(terms); i++) {
        rc_lits term = rc_cnf_clause(terms, i);
        rc_push(solver->pool, chosen, rc_lit_of(solver->width + i, false));
        for (size_t j = 0; j < term.size; j++)
            backend->add_clause(backend,
                                (rc_lits){(rc_lit[]){rc_lit_not(rc_last(chosen)), term.items[j]}, 2});
    }
    backend->add_clause(backend, rc_lits_of(&chosen));
    rc_release(chosen);
}

/* Adds to the innermost scope those of `ids` that it lacks, one at a time. Returns false if the query
 * stopped. */
static bool add_missing(rc_incremental *solver, const rc_working *working, const rc_ranges *ids) {
    rc_constraint_list *list = &solver->list;
    rc_ranges_subtract(solver->pool, &solver->missing, ids, &rc_last(solver->scopes));
    rc_walk walk = rc_working_walk(working, &solver->missing);
    while (!rc_ticks_stopped(solver->ticks) && rc_walk_next(&walk)) {
        rc_cnf_clear(&list->clauses);
        rc_cnf_clear(&list->xors);
        rc_working_append(working, walk.number, solver->pool, list);
        for (size_t i = 0; i < rc_cnf_size(&list->clauses); i++)
            solver->backend->add_clause(solver->backend, rc_cnf_clause(&list->clauses, i));
        if (rc_cnf_size(&list->xors) > 0)
            solver->backend->add_xor(solver->backend, rc_cnf_clause(&list->xors, 0));
    }
    rc_ranges_remove(solver->pool, &solver->missing, walk.next, UINT64_MAX);
    rc_ranges_unite(solver->pool, &rc_last(solver->scopes), &solver->missing);
    return !solver->ticks->stopped;
}

static void close_scopes(rc_incremental *solver, size_t kept) {
    for (; solver->scopes.size > kept; solver->scopes.size--)
        rc_release(rc_last(solver->scopes));
    solver->backend->pop_to(solver->backend, rc_incremental_scopes(solver));
}

static bool add_in_new_scope(rc_incremental *solver, const rc_working *working, const rc_ranges *ids) {
    if (rc_ranges_include(&rc_last(solver->scopes), ids))
        return true;
    rc_ranges outside = {0};
    rc_ranges_copy(solver->pool, &outside, &rc_last(solver->scopes));
    rc_push(solver->pool, solver->scopes, outside);
    solver->backend->push(solver->backend);
    return add_missing(solver, working, ids);
}

bool rc_incremental_follow(rc_incremental *solver, const rc_working *working) {
    const rc_ranges *in_force = &working->question.constraints;
    bool fresh = !is_worth_keeping(solver, working);
    if (fresh) {
        rc_pool_free(solver->pool);
        *solver = (rc_incremental){solver->home, solver->ticks, .cryptominisat = solver->cryptominisat};
        solver->pool = rc_pool_new(solver->home);
        solver->dnf = working->question.dnf;
        rc_resize(solver->pool, solver->scopes, 1);
        solver->backend = solver->cryptominisat
                              ? rc_cms_backend_new(solver->pool, solver->ticks,
                                                   rc_formula_count(working->store, RC_XOR) > 0)
                              : rc_cdcl_backend_new(solver->pool, solver->ticks);
    }
    bool grows = !rc_ranges_include(solver->scopes.items, &working->outermost);
    size_t kept =
        grows || solver->scopes.size > solver->ticks->tuning->solver_scopes ? 1 : solver->scopes.size;
    while (!rc_ranges_include(in_force, &solver->scopes.items[kept - 1]))
        kept--;
    close_scopes(solver, kept);
    solver->width = rc_working_width(working);
    solver->backend->declare(solver->backend, solver->width);
    if (solver->dnf && fresh)
        add_terms(solver, working);
    if (solver->dnf)
        return true;
    return (!grows || add_missing(solver, working, &working->outermost)) &&
           add_in_new_scope(solver, working, &working->innermost) &&
           add_in_new_scope(solver, working, in_force);
}
