/* Marginals by hashing: one count for each variable, under the assumption that it is true. The cached cells
 * of the total serve them all. */
#ifndef RC_COUNT_HASH_MARGINALS_H
#define RC_COUNT_HASH_MARGINALS_H

#include "count/hash/counter.h"

typedef enum rc_marginal_stage {
    RC_MARGINAL_TOTAL,
    RC_MARGINAL_WIDENING,
    RC_MARGINAL_NEGATION,
    RC_MARGINAL_COUNT
} rc_marginal_stage;

/* It lives in the query's pool, and points into itself. */
typedef struct rc_hash_marginals {
    rc_counter *counter;
    const rc_query *query;
    rc_marginal_stage stage;
    rc_answer total;
    rc_answer stopped_total; /* with the bounds that a stopped reply promises */
    rc_marginal *results;    /* its own, so that no estimate gets into the reply of another engine */
    size_t count, next;
    rc_round *widening; /* round `widened`, or NULL */
    size_t widened;
    rc_query narrowed;
    rc_i32s assumptions;
} rc_hash_marginals;

/* For the variables of `wanted`. */
rc_hash_marginals *rc_hash_marginals_new(rc_counter *counter, const rc_query *query,
                                         const rc_marginal *wanted, size_t count);

/* Returns whether all are counted. */
bool rc_hash_marginals_run(rc_hash_marginals *state);

/* What is known of the total; it is complete if all marginals are. */
void rc_hash_marginals_total(const rc_hash_marginals *state, rc_answer *total);
void rc_hash_marginals_copy(const rc_hash_marginals *state, rc_marginal *marginals);

#endif
