/* A distribution over assignments that is easy to sample and nowhere below the formula's weight, scaled by a
 * bound on the count: weighted mini-buckets (Dechter and Rish, JACM 2003; Liu and Ihler, ICML 2011).
 *
 * Variables are summed out one by one. Where the tables that have a variable would make one of more than
 * `width` variables, they are split into r groups, and each sends its r-norm on. By Hölder's inequality the
 * product of those messages is at least the sum. All values are logarithms to base 2. */
#ifndef RC_COUNT_IMPORTANCE_BUCKETS_H
#define RC_COUNT_IMPORTANCE_BUCKETS_H

#include "base/heap.h"
#include "base/ticks.h"
#include "sat/cnf.h"

/* Clauses, and the logarithm of each literal's weight. */
typedef struct rc_weighted_cnf {
    rc_cnf clauses;
    uint32_t variables;
    double *weights;
} rc_weighted_cnf;

/* A clause, or a message. Variable i of its scope is bit i of an index. */
typedef struct rc_table {
    uint32_t start, size; /* of its scope */
    const float *values;  /* NULL for a clause, whose scope has its literals */
    bool placed;          /* in a bucket */
} rc_table;

/* The tables that a variable was the first to leave, and the messages that took their place. */
typedef struct rc_bucket {
    uint32_t variable;
    uint32_t members_end, messages_start, messages_end;
    double scale; /* taken out of those messages */
} rc_bucket;

typedef struct rc_buckets {
    rc_pool *pool;
    const rc_weighted_cnf *formula;
    uint32_t width;
    RC_VECTOR(rc_table) tables;
    rc_u32s scopes; /* as literals */
    RC_VECTOR(rc_bucket) order;
    rc_u32s members;
    double bound; /* on the count, once all variables have gone */
    uint64_t entries;

    struct rc_elimination_state *state;
} rc_buckets;

rc_buckets *rc_buckets_new(rc_pool *pool, const rc_weighted_cnf *formula, uint32_t width, rc_ticks *ticks);

/* Returns whether all variables have gone. */
bool rc_buckets_run(rc_buckets *buckets, rc_ticks *ticks);

#endif
