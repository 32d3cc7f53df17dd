/* Answers from a valuation whose values are up to date. `outside` is the number of projected variables that
 * the engine has not numbered: nothing constrains or weighs them. */
#ifndef RC_COUNT_EXACT_CIRCUIT_QUERIES_H
#define RC_COUNT_EXACT_CIRCUIT_QUERIES_H

#include "count/exact/circuit/valuation.h"
#include "count/export.h"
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

/* The valuation is not rounded. Returns whether all was written. */
bool rc_valuation_export(rc_valuation *valuation, rc_pool *pool, rc_export *export, rc_ticks *ticks);

typedef struct rc_rational_request {
    const rc_formula *formula; /* for its weights */
    uint64_t outside;
    size_t memory;
    rc_number *count;
    rc_marginal *marginals; /* none is of a defined variable */
    size_t marginal_count;
} rc_rational_request;

typedef enum rc_rational_outcome {
    RC_RATIONAL_DONE,
    RC_RATIONAL_UNFINISHED, /* the ticks are over, or would not do */
    RC_RATIONAL_FULL
} rc_rational_outcome;

/* Makes fractions of the count and the marginals' counts, or else changes none of them. */
rc_rational_outcome rc_valuation_rational(rc_valuation *valuation, rc_pool *parent,
                                          const rc_rational_request *request, rc_ticks *ticks);

#endif
