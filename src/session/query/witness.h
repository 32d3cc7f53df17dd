/* Finds models, for `solve`, `enumerate` and extending samples. Its solver follows the store by itself and
 * never sees a hash row, so the models that it shows say nothing about the counter's cells.
 *
 * It fails only for memory; the caller then frees the pool and makes a new one. */
#ifndef RC_SESSION_QUERY_WITNESS_H
#define RC_SESSION_QUERY_WITNESS_H

#include "count/query.h"
#include "sat/verdict.h"

typedef struct rc_witness rc_witness;

rc_witness *rc_witness_new(rc_pool *pool);

/* Looks for a model of the query's formula and assumptions in which the literals `also` hold too. */
rc_verdict rc_witness_solve(rc_witness *witness, const rc_query *query, const int32_t *also, size_t size);

/* After RC_SATISFIABLE: a literal of each declared variable. Valid until the next call. */
const rc_i32s *rc_witness_model(rc_witness *witness, const rc_query *query);

/* After RC_UNSATISFIABLE: assumptions of the query that cannot hold together, once each and in its order. */
rc_i32s rc_witness_failed(rc_witness *witness, const rc_query *query);

/* Gives up to `limit` distinct projected solutions. Returns whether one more exists, or RC_UNDECIDED if the
 * query stopped. */
rc_verdict rc_witness_enumerate(rc_witness *witness, const rc_query *query, uint64_t limit, rc_sink sink);

#endif
