/* A count in progress, in points or in their weights, and the estimators that fill it. */
#ifndef RC_COUNT_HASH_TALLY_H
#define RC_COUNT_HASH_TALLY_H

#include "count/cells/cells.h"
#include "count/hash/plan.h"

/* Zeroed but for `hashing`, and `factors` if points have weights. It lives in the query's pool. */
typedef struct rc_tally {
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
} rc_tally;

/* The median of the estimates, of which there must be one. */
rc_cell_size rc_tally_median(const rc_tally *tally);

rc_cell_size rc_tally_lower(const rc_tally *tally);

/* A guess at the finished share of the work. */
double rc_tally_done(const rc_tally *tally);

/* Lists the points at level 0, in a round of the query's own. Returns true if that ends the count: because
 * there are fewer than `limit`, or because the meter halted. */
bool rc_tally_try_whole(rc_tally *tally, double limit);

/* These return when the tally is complete or the meter halts. */
void rc_count_by_hash(rc_tally *tally, rc_plan plan);
void rc_count_by_approxmc2(rc_tally *tally, rc_plan plan);
void rc_count_by_approxmc1(rc_tally *tally, rc_plan plan);
void rc_count_by_stac(rc_tally *tally);

#endif
