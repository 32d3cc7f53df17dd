#include "session/query/witness.h"

#include "session/query/replica.h"

#include <stdlib.h>

struct rc_witness {
    rc_pool *pool;
    rc_replica replica;
    rc_i32s assumed; /* in the solver's literals */
    rc_i32s model;
};

rc_witness *rc_witness_new(rc_pool *pool) {
    rc_witness *witness = rc_new(pool, rc_witness, 1);
    witness->pool = pool;
    return witness;
}

static void assume(rc_witness *witness, const int32_t *literals, size_t size) {
    for (size_t i = 0; i < size; i++)
        rc_push(witness->pool, witness->assumed, rc_replica_literal(&witness->replica, literals[i]));
}

static bool prepare(rc_witness *witness, const rc_query *query) {
    rc_replica *replica = &witness->replica;
    if (!rc_replica_follow(replica, witness->pool, query->formula, query->stop))
        return false;
    witness->assumed.size = 0;
    for (size_t i = 0; i < replica->layers.size; i++)
        rc_push(witness->pool, witness->assumed, replica->layers.items[i].guard);
    assume(witness, query->assumptions, query->assumption_count);
    return true;
}

static rc_verdict search(rc_witness *witness, const rc_query *query) {
    if (rc_stop_poll(query->stop))
        return RC_UNDECIDED;
    query->effort->sat_calls++;
    return rc_cms_solve(witness->replica.solver, witness->assumed.items, witness->assumed.size, UINT64_MAX,
                        query->stop);
}

rc_verdict rc_witness_solve(rc_witness *witness, const rc_query *query, const int32_t *also, size_t size) {
    if (!prepare(witness, query))
        return RC_UNDECIDED;
    assume(witness, also, size);
    return search(witness, query);
}

static void read_model(rc_witness *witness, rc_range variables) {
    rc_reserve(witness->pool, witness->model, witness->model.size + (variables.end - variables.first));
    for (int32_t variable = (int32_t)variables.first; variable < (int32_t)variables.end; variable++) {
        int32_t twin = rc_replica_find(&witness->replica, variable);
        bool value = twin != 0 && rc_cms_value(witness->replica.solver, twin);
        witness->model.items[witness->model.size++] = value ? variable : -variable;
    }
}

const rc_i32s *rc_witness_model(rc_witness *witness, const rc_query *query) {
    witness->model.size = 0;
    read_model(witness, (rc_range){1, (uint64_t)rc_formula_variables(query->formula) + 1});
    return &witness->model;
}

static size_t index_of(int32_t literal) { return 2 * (size_t)abs(literal) + (literal < 0); }

rc_i32s rc_witness_failed(rc_witness *witness, const rc_query *query) {
    rc_i32s core = {0};
    rc_cms_failed(witness->replica.solver, query->pool, &core);
    bool *blamed = rc_new(query->pool, bool, index_of(-witness->replica.variables) + 1);
    for (size_t i = 0; i < core.size; i++)
        blamed[index_of(core.items[i])] = true;
    rc_i32s failed = {0};
    for (size_t i = 0; i < query->assumption_count; i++) {
        bool *blame = &blamed[index_of(rc_replica_literal(&witness->replica, query->assumptions[i]))];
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
static void take_model(rc_witness *witness, enumeration *state) {
    rc_pool *pool = state->query->pool;
    const rc_ranges *projection = rc_formula_projection(state->query->formula);
    witness->model.size = state->blocker.size = state->unconstrained.size = 0;
    for (size_t run = 0; run < projection->size; run++)
        read_model(witness, projection->items[run]);
    rc_push(pool, state->blocker, -state->guard);
    for (uint32_t i = 0; i < witness->model.size; i++) {
        int32_t literal = witness->model.items[i];
        int32_t twin = rc_replica_find(&witness->replica, abs(literal));
        if (twin == 0)
            rc_push(pool, state->unconstrained, i);
        else
            rc_push(pool, state->blocker, literal > 0 ? -twin : twin);
    }
    rc_cms_add_clause(witness->replica.solver, state->blocker.items, state->blocker.size);
    state->bulk += state->blocker.size;
}

/* Counts in binary over the unconstrained variables; false once they are all false again. */
static bool next_variant(rc_witness *witness, const enumeration *state) {
    for (size_t i = 0; i < state->unconstrained.size; i++) {
        int32_t *literal = &witness->model.items[state->unconstrained.items[i]];
        *literal = -*literal;
        if (*literal > 0)
            return true;
    }
    return false;
}

static rc_verdict give_models(rc_witness *witness, enumeration *state) {
    rc_verdict verdict;
    while ((verdict = search(witness, state->query)) == RC_SATISFIABLE) {
        take_model(witness, state);
        do {
            if (state->left == 0)
                return RC_SATISFIABLE;
            if (rc_stop_poll(state->query->stop))
                return RC_UNDECIDED;
            state->left--;
            state->sink.take(state->sink.context, witness->model.items, witness->model.size);
        } while (next_variant(witness, state));
    }
    return verdict;
}

rc_verdict rc_witness_enumerate(rc_witness *witness, const rc_query *query, uint64_t limit, rc_sink sink) {
    if (!prepare(witness, query))
        return RC_UNDECIDED;
    enumeration state = {query, sink, limit, .guard = rc_replica_new_variable(&witness->replica)};
    rc_push(witness->pool, witness->assumed, state.guard);
    rc_verdict more = give_models(witness, &state);
    rc_replica_retire(&witness->replica, state.guard, state.bulk);
    return more;
}
