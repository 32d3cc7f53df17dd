/* Answers from a valuation whose values are up to date. `outside` is the number of projected variables that
 * the engine has not numbered: nothing constrains or weighs them. */
#ifndef RC_COUNT_EXACT_CIRCUIT_QUERIES_H
#define RC_COUNT_EXACT_CIRCUIT_QUERIES_H

#include "count/exact/circuit/valuation.h"
#include "count/query.h"
#include "sat/verdict.h"

/* The memory that the marginals take. */
size_t rc_valuation_marginal_bytes(rc_valuation *valuation);

/* Leaves the marginals of defined variables as they are, and all if the query stops. */
void rc_valuation_marginals(rc_valuation *valuation, rc_pool *pool, uint64_t outside, rc_marginal *marginals,
                            size_t count, rc_ticks *ticks);

/* A solution over the projection while it is put together. A defined variable is left as it is. */
typedef struct rc_solution {
    int32_t *literals;
    size_t size;
    uint32_t *places; /* by variable: in `literals` */
    rc_u32s outside;  /* the places of the variables that have no number */
} rc_solution;

rc_solution rc_solution_new(rc_pool *pool, const rc_valuation *valuation);

static inline void rc_solution_set(rc_solution *solution, uint32_t place, bool value) {
    int32_t *literal = &solution->literals[place];
    *literal = (*literal > 0) == value ? *literal : -*literal;
}

/* Gives up to `limit` distinct solutions, whatever their weights, so the valuation is not rounded. Returns
 * whether one more exists, or RC_UNDECIDED if the query stopped. */
rc_verdict rc_valuation_enumerate(rc_valuation *valuation, rc_pool *pool, uint64_t limit, rc_sink sink,
                                  rc_ticks *ticks);

/* The valuation's total is not 0. Returns whether all were drawn. */
bool rc_valuation_sample(rc_valuation *valuation, const rc_query *query, uint64_t count, rc_sink sink,
                         rc_ticks *ticks);

#endif
