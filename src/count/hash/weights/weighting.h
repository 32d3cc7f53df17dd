/* Splits a solution's weight into a constant, and a ratio for each variable that constraints tie. */
#ifndef RC_COUNT_HASH_WEIGHTS_WEIGHTING_H
#define RC_COUNT_HASH_WEIGHTS_WEIGHTING_H

#include "count/hash/cells/cells.h"

/* A variable whose literals have different weights, neither of them 0. */
typedef struct rc_tilted {
    int32_t light;     /* its literal of less weight */
    uint32_t variable; /* dense */
    mpq_srcptr ratio;  /* of that weight to the other */
    bool assumed, assumed_light;
} rc_tilted;

/* The weighted count is `constant` times the sum, over all projected solutions, of the product of the ratios
 * of their light literals. All of it lives in the query's pool. */
typedef struct rc_weighting {
    mpf_ptr constant;
    RC_VECTOR(rc_tilted) tilted;
} rc_weighting;

/* Adds to the assumptions the negation of each projected literal of weight 0. */
void rc_assume_weights(rc_query *query);

/* For a query that has those assumptions. */
rc_weighting rc_weighting_of(const rc_hashing *hashing);

/* At least the largest ratio between the weights of two solutions; possibly infinite. */
double rc_weighting_tilt(const rc_weighting *weighting);

/* The factors of the variables that are not assumed. Multiplies `constant` by the ratios of the others. */
rc_factors rc_weighting_factors(const rc_weighting *weighting, rc_pool *pool, mpf_ptr constant);

/* Multiplies `product` by the sum, without rounding to doubles, over the points of a round. */
void rc_weighting_sum(const rc_weighting *weighting, rc_pool *pool, const rc_round *round, mpf_ptr product);

#endif
