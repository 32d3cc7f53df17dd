/* A solver that holds the constraints in force. Those that a scope may take back go in under a guard; the
 * solver is made anew when an unguarded one goes, or when it holds more dead constraints than live ones. */
#ifndef RC_SESSION_QUERY_REPLICA_H
#define RC_SESSION_QUERY_REPLICA_H

#include "base/renumber.h"
#include "formula/formula.h"
#include "sat/cms.h"

/* Constraints that came in together, and hold while their guard is assumed. */
typedef struct rc_layer {
    int32_t guard;
    rc_ranges ids;
    uint64_t bulk;
} rc_layer;

/* Starts zeroed. */
typedef struct rc_replica {
    rc_pool *pool; /* of one solver's life */
    rc_cms *solver;
    bool dnf;
    rc_ranges held, unguarded;
    RC_VECTOR(rc_layer) layers;
    rc_renumbering known;
    rc_i32s twins; /* the solver's variable, by index in `known` */
    int32_t variables;
    uint64_t dead_bulk;
    rc_i32s literals;
} rc_replica;

/* Catches up with the formula. False if it stopped on the way. */
bool rc_replica_follow(rc_replica *replica, rc_pool *parent, const rc_formula *formula, rc_stop *stop);

/* The solver's literal for one of the formula. */
int32_t rc_replica_literal(rc_replica *replica, int32_t literal);

/* The solver's variable, or 0 if the solver has never heard of it. */
int32_t rc_replica_find(const rc_replica *replica, int32_t variable);

int32_t rc_replica_new_variable(rc_replica *replica);

/* Switches off for good the clauses under a guard; `bulk` is their literals plus their number. */
void rc_replica_retire(rc_replica *replica, int32_t guard, uint64_t bulk);

#endif
