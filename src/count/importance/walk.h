/* One trial: gives the variables values in the reverse of their order, each in proportion to its bucket's
 * tables.
 *
 * A bucket passes the trial on with the sum of those two products over the product of its messages, which is
 * at most 1. Every message is once above and once below that line. So an assignment is drawn and passed by
 * all buckets with its weight over the bound, and a trial hits with the count over the bound. */
#ifndef RC_COUNT_IMPORTANCE_WALK_H
#define RC_COUNT_IMPORTANCE_WALK_H

#include "base/random.h"
#include "count/importance/buckets.h"

typedef struct rc_walker {
    const rc_buckets *buckets;
    rc_random random;
    uint8_t *values; /* by variable */
    float *entries;  /* by message: at those values */
} rc_walker;

/* The buckets are finished, and their bound is above 0. */
rc_walker rc_walker_new(rc_pool *pool, const rc_buckets *buckets, uint64_t seed);

/* The logarithm of the chance with which all buckets pass the values drawn; or anything less than `floor`. */
double rc_walker_try(rc_walker *walker, double floor, rc_ticks *ticks);

#endif
