/* A count in progress, in points or in their weights, and the estimators that fill it. */
#ifndef RC_COUNT_HASH_ESTIMATORS_ESTIMATION_H
#define RC_COUNT_HASH_ESTIMATORS_ESTIMATION_H

#include "count/hash/cells/cells.h"
#include "count/hash/estimators/plan.h"

/* Zeroed but for `hashing`, and `factors` if points have weights. It lives in the query's pool. */
typedef struct rc_estimation {
    const rc_hashing *hashing;
    const rc_factors *factors;
    size_t rounds;                     /* planned */
    RC_VECTOR(rc_cell_size) estimates; /* of the leading rounds that have finished */
    rc_cell_size lower;                /* holds with probability 1 - delta / 2 */
    const rc_round *running;           /* or NULL; its points count towards `lower` too */
    double risk, threshold;            /* of that round */
    const rc_round *whole;             /* if the count is exact: a round that has all the points */
    uint64_t points;                   /* that the estimates rest on */
    bool complete;
    rc_round *listing; /* of rc_estimation_list */
    bool listed;
    void *state; /* the estimator's, from one call to the next */
} rc_estimation;

/* The median of the estimates, of which there must be one. */
rc_cell_size rc_estimation_median(const rc_estimation *estimation);

rc_cell_size rc_estimation_lower(const rc_estimation *estimation);

/* A guess at the finished share of the work. */
double rc_estimation_done(const rc_estimation *estimation);

/* Lists the points at level 0, in a round of the query's own. Returns false once it has found `limit`, and
 * true if there are fewer, which completes the estimation, or if the ticks are over. */
bool rc_estimation_list(rc_estimation *estimation, double limit);

/* These return when the estimation is complete or the ticks are over; the next call goes on. */
void rc_count_by_hash(rc_estimation *estimation, rc_plan plan);
void rc_count_by_approxmc2(rc_estimation *estimation, rc_plan plan);
void rc_count_by_approxmc1(rc_estimation *estimation, rc_plan plan);
void rc_count_by_stac(rc_estimation *estimation);

#endif
