/* Answers from a valuation whose values are up to date. `outside` is the number of projected variables that
 * the engine has not numbered: nothing constrains or weighs them. */
#ifndef RC_COUNT_EXACT_CIRCUIT_QUERIES_H
#define RC_COUNT_EXACT_CIRCUIT_QUERIES_H

#include "count/exact/circuit/valuation.h"
#include "count/query.h"
#include "prepare/solution.h"
#include "sat/verdict.h"

/* The memory that the marginals take. */
size_t rc_valuation_marginal_bytes(rc_valuation *valuation);

/* Leaves the marginals of defined variables as they are, and all if the query stops. */
void rc_valuation_marginals(rc_valuation *valuation, rc_pool *pool, uint64_t outside, rc_marginal *marginals,
                            size_t count, rc_ticks *ticks);

/* Gives up to `limit` distinct solutions, whatever their weights, so the valuation is not rounded. Returns
 * whether one more exists, or RC_UNDECIDED if the query stopped. */
rc_verdict rc_valuation_enumerate(rc_valuation *valuation, rc_pool *pool, uint64_t limit, rc_sink sink,
                                  rc_ticks *ticks);

/* The valuation's total is not 0. Returns whether all were drawn. */
bool rc_valuation_sample(rc_valuation *valuation, const rc_query *query, uint64_t count, rc_sink sink,
                         rc_ticks *ticks);

#endif
