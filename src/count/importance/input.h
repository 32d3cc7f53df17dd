/* A question as clauses with weights, without its fixed and equivalent variables. */
#ifndef RC_COUNT_IMPORTANCE_INPUT_H
#define RC_COUNT_IMPORTANCE_INPUT_H

#include "count/importance/buckets.h"
#include "count/query.h"

/* Returns false if it has a long XOR, or a variable outside the projection. The count is that of `formula`,
 * times 2 to the power `*factor`. */
bool rc_weighted_cnf_read(rc_weighted_cnf *formula, double *factor, const rc_query *query, rc_pool *pool,
                          rc_ticks *ticks);

#endif
