/* A pool of workers, each with an enumerator. A region splits by its next rows into disjoint parts, which
 * they share out.
 *
 * They work in slices of counted work and meet after each, so what each one finds, and with it all later
 * work, does not depend on timing. */
#ifndef RC_COUNT_HASH_ORACLE_WORKERS_H
#define RC_COUNT_HASH_ORACLE_WORKERS_H

#include "base/ticks.h"
#include "count/hash/enumerators/enumerator.h"

typedef enum rc_outcome {
    RC_HALTED,   /* the ticks are over, or the allowance is used up */
    RC_ENOUGH,   /* at least the wanted number of points was found */
    RC_EXHAUSTED /* the region has no other point */
} rc_outcome;

typedef struct rc_search {
    rc_region region;
    const uint64_t *known; /* keys of points in the region that are not wanted again */
    size_t known_count;
    size_t wanted;
    size_t expected;     /* in the region, with the known ones: a guess, or SIZE_MAX */
    size_t spare;        /* so many more are welcome, if they are cheap beside the cost of another search */
    uint64_t *allowance; /* ticks, which it counts down; or NULL */
    bool resumed;        /* it is the last search again, which the ticks cut off */
    rc_pool *pool;       /* of `found` */
    rc_found *found;     /* receives the new points, whatever the outcome */
} rc_search;

typedef struct rc_workers rc_workers;

/* The workers go with their pool. */
rc_workers *rc_workers_new(rc_pool *pool, const rc_problem *problem,
                           rc_enumerator *(*new_enumerator)(rc_pool *pool, const rc_problem *problem));

/* A search that halted goes on from where it was, if the next one is the same but for knowing its points. */
rc_outcome rc_workers_search(rc_workers *workers, const rc_search *search, unsigned threads, rc_ticks *ticks,
                             rc_statistics *statistics);

#endif
