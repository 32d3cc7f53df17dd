/* Finds models, for `solve`, `enumerate` and extending samples. Its solver follows the store by itself and
 * never sees a hash row, so the models that it shows say nothing about the counter's cells.
 *
 * It fails only for memory; the caller then frees the pool and makes a new one. */
#ifndef RC_SESSION_QUERY_FINDER_H
#define RC_SESSION_QUERY_FINDER_H

#include "count/query.h"
#include "sat/verdict.h"

typedef struct rc_finder rc_finder;

rc_finder *rc_finder_new(rc_pool *pool);

/* Looks for a model of the query's formula and assumptions in which the literals `also` hold too. */
rc_verdict rc_finder_solve(rc_finder *finder, const rc_query *query, const int32_t *also, size_t size);

/* After RC_SATISFIABLE: a literal of each declared variable. Valid until the next call. */
const rc_i32s *rc_finder_model(rc_finder *finder, const rc_query *query);

/* After RC_UNSATISFIABLE: assumptions of the query that cannot hold together, once each and in its order. */
rc_i32s rc_finder_failed(rc_finder *finder, const rc_query *query);

/* Gives up to `limit` distinct projected solutions. Returns whether one more exists, or RC_UNDECIDED if the
 * query stopped. */
rc_verdict rc_finder_enumerate(rc_finder *finder, const rc_query *query, uint64_t limit, rc_sink sink);

#endif
