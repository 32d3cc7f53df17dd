/* Answers from a view whose values are up to date. `outside` is the number of projected variables that the
 * engine has not numbered: nothing constrains or weighs them. */
#ifndef RC_COUNT_EXACT_CIRCUIT_QUERIES_H
#define RC_COUNT_EXACT_CIRCUIT_QUERIES_H

#include "count/exact/circuit/view.h"
#include "count/query.h"

/* Leaves the marginals as they are if the pace stops it. */
void rc_view_marginals(rc_view *view, rc_pool *pool, uint64_t outside, rc_marginal *marginals, size_t count,
                       rc_pace *pace);

/* The view's total is not 0. Returns whether all were drawn. */
bool rc_view_sample(rc_view *view, const rc_query *query, uint64_t count, rc_sink sink, rc_pace *pace);

#endif
