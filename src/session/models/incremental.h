/* A back end that holds the working formula. What a `pop` may take back goes into scopes of the solver, so
 * that it keeps all that it has learned from the rest. It is made anew when a constraint of its scope 0 goes.
 */
#ifndef RC_SESSION_MODELS_INCREMENTAL_H
#define RC_SESSION_MODELS_INCREMENTAL_H

#include "prepare/working.h"
#include "sat/backend.h"

/* Zeroed but for the first three members, it is ready. */
typedef struct rc_incremental {
    rc_pool *home;
    rc_ticks *ticks;
    bool cryptominisat;

    rc_pool *pool; /* of one solver's life */
    rc_backend *backend;
    bool dnf;
    uint32_t width;
    RC_VECTOR(rc_ranges) scopes; /* the constraints that each holds, with those outside it */
    rc_ranges missing;
    rc_constraint_list list;
} rc_incremental;

/* Leaves the solver in its innermost scope of constraints. Returns false if the query stopped first; the next
 * call goes on. */
bool rc_incremental_follow(rc_incremental *solver, const rc_working *working);

static inline uint32_t rc_incremental_scopes(const rc_incremental *solver) {
    return (uint32_t)solver->scopes.size - 1;
}

#endif
