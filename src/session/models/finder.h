/* Finds models, for `solve`, `enumerate` and extending samples. Its solvers never see a hash row, so the
 * models that it shows say nothing about the counter's cells.
 *
 * It fails only for memory, or for want of CryptoMiniSat where that is asked for. */
#ifndef RC_SESSION_MODELS_FINDER_H
#define RC_SESSION_MODELS_FINDER_H

#include "count/query.h"
#include "session/models/incremental.h"

typedef struct rc_finder {
    rc_pool *pool;
    rc_ticks ticks;
    rc_incremental solvers[2]; /* our own, and CryptoMiniSat */
    rc_backend *answered;      /* the back end that took the last call */
    rc_u32s assumed;
    rc_i32s model;
} rc_finder;

rc_finder *rc_finder_new(rc_pool *pool);

/* Looks for a model of the query's formula and assumptions in which the literals `also` hold too. */
rc_verdict rc_finder_solve(rc_finder *finder, const rc_query *query, const int32_t *also, size_t size);

/* After RC_SATISFIABLE, with the same `also`: a literal of each declared variable. Valid until the next call.
 */
const rc_i32s *rc_finder_model(rc_finder *finder, const rc_query *query, const int32_t *also, size_t size);

/* After RC_UNSATISFIABLE: assumptions of the query that cannot hold together, once each and in its order. */
rc_i32s rc_finder_failed(rc_finder *finder, const rc_query *query);

/* Gives up to `limit` distinct projected solutions. Returns whether one more exists, or RC_UNDECIDED if the
 * query stopped. */
rc_verdict rc_finder_enumerate(rc_finder *finder, const rc_query *query, uint64_t limit, rc_sink sink);

/* For assertions: whether the last call's model satisfies the store and the assumptions. */
bool rc_finder_has_model(const rc_finder *finder, const rc_query *query);

#endif
