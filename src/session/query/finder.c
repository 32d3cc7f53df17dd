#include "session/query/finder.h"

#include "session/query/mirror.h"

#include <stdlib.h>

struct rc_finder {
    rc_pool *pool;
    rc_mirror mirror;
    rc_i32s assumed; /* in the solver's literals */
    rc_i32s model;
};

rc_finder *rc_finder_new(rc_pool *pool) {
    rc_finder *finder = rc_new(pool, rc_finder, 1);
    finder->pool = pool;
    return finder;
}

static void assume(rc_finder *finder, const int32_t *literals, size_t size) {
    for (size_t i = 0; i < size; i++)
        rc_push(finder->pool, finder->assumed, rc_mirror_literal(&finder->mirror, literals[i]));
}

static bool prepare(rc_finder *finder, const rc_query *query) {
    rc_mirror *mirror = &finder->mirror;
    if (!rc_mirror_follow(mirror, finder->pool, query->formula, query->stop))
        return false;
    finder->assumed.size = 0;
    for (size_t i = 0; i < mirror->layers.size; i++)
        rc_push(finder->pool, finder->assumed, mirror->layers.items[i].guard);
    assume(finder, query->assumptions, query->assumption_count);
    return true;
}

static rc_verdict search(rc_finder *finder, const rc_query *query) {
    if (rc_stop_poll(query->stop))
        return RC_UNDECIDED;
    query->effort->sat_calls++;
    return rc_cms_solve(finder->mirror.solver, finder->assumed.items, finder->assumed.size, UINT64_MAX,
                        query->stop);
}

rc_verdict rc_finder_solve(rc_finder *finder, const rc_query *query, const int32_t *also, size_t size) {
    if (!prepare(finder, query))
        return RC_UNDECIDED;
    assume(finder, also, size);
    return search(finder, query);
}

static void read_model(rc_finder *finder, rc_range variables) {
    rc_reserve(finder->pool, finder->model, finder->model.size + (variables.end - variables.first));
    for (int32_t variable = (int32_t)variables.first; variable < (int32_t)variables.end; variable++) {
        int32_t twin = rc_mirror_find(&finder->mirror, variable);
        bool value = twin != 0 && rc_cms_value(finder->mirror.solver, twin);
        finder->model.items[finder->model.size++] = value ? variable : -variable;
    }
}

const rc_i32s *rc_finder_model(rc_finder *finder, const rc_query *query) {
    finder->model.size = 0;
    read_model(finder, (rc_range){1, (uint64_t)rc_formula_variables(query->formula) + 1});
    return &finder->model;
}

static size_t index_of(int32_t literal) { return 2 * (size_t)abs(literal) + (literal < 0); }

rc_i32s rc_finder_failed(rc_finder *finder, const rc_query *query) {
    rc_i32s core = {0};
    rc_cms_failed(finder->mirror.solver, query->pool, &core);
    bool *blamed = rc_new(query->pool, bool, index_of(-finder->mirror.variables) + 1);
    for (size_t i = 0; i < core.size; i++)
        blamed[index_of(core.items[i])] = true;
    rc_i32s failed = {0};
    for (size_t i = 0; i < query->assumption_count; i++) {
        bool *blame = &blamed[index_of(rc_mirror_literal(&finder->mirror, query->assumptions[i]))];
        if (*blame)
            rc_push(query->pool, failed, query->assumptions[i]);
        *blame = false;
    }
    return failed;
}

/* ---- Enumerating */

typedef struct enumeration {
    const rc_query *query;
    rc_sink sink;
    uint64_t left;
    int32_t guard;
    rc_i32s blocker;
    rc_u32s unconstrained; /* places in the model of the variables that the solver does not know */
    uint64_t bulk;
} enumeration;

/* Reads the solver's model over the projection, and keeps it from being found again. */
static void take_model(rc_finder *finder, enumeration *state) {
    rc_pool *pool = state->query->pool;
    const rc_ranges *projection = rc_formula_projection(state->query->formula);
    finder->model.size = state->blocker.size = state->unconstrained.size = 0;
    for (size_t run = 0; run < projection->size; run++)
        read_model(finder, projection->items[run]);
    rc_push(pool, state->blocker, -state->guard);
    for (uint32_t i = 0; i < finder->model.size; i++) {
        int32_t literal = finder->model.items[i];
        int32_t twin = rc_mirror_find(&finder->mirror, abs(literal));
        if (twin == 0)
            rc_push(pool, state->unconstrained, i);
        else
            rc_push(pool, state->blocker, literal > 0 ? -twin : twin);
    }
    rc_cms_add_clause(finder->mirror.solver, state->blocker.items, state->blocker.size);
    state->bulk += state->blocker.size;
}

/* Counts in binary over the unconstrained variables; false once they are all false again. */
static bool next_variant(rc_finder *finder, const enumeration *state) {
    for (size_t i = 0; i < state->unconstrained.size; i++) {
        int32_t *literal = &finder->model.items[state->unconstrained.items[i]];
        *literal = -*literal;
        if (*literal > 0)
            return true;
    }
    return false;
}

static rc_verdict give_models(rc_finder *finder, enumeration *state) {
    rc_verdict verdict;
    while ((verdict = search(finder, state->query)) == RC_SATISFIABLE) {
        take_model(finder, state);
        do {
            if (state->left == 0)
                return RC_SATISFIABLE;
            if (rc_stop_poll(state->query->stop))
                return RC_UNDECIDED;
            state->left--;
            state->sink.take(state->sink.context, finder->model.items, finder->model.size);
        } while (next_variant(finder, state));
    }
    return verdict;
}

rc_verdict rc_finder_enumerate(rc_finder *finder, const rc_query *query, uint64_t limit, rc_sink sink) {
    if (!prepare(finder, query))
        return RC_UNDECIDED;
    enumeration state = {query, sink, limit, .guard = rc_mirror_new_variable(&finder->mirror)};
    rc_push(finder->pool, finder->assumed, state.guard);
    rc_verdict more = give_models(finder, &state);
    rc_mirror_retire(&finder->mirror, state.guard, state.bulk);
    return more;
}
