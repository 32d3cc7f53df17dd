/* Finders side by side. A region splits by its next rows into disjoint parts, which they share out.
 *
 * They work in slices of counted work and meet after each, so what each one finds, and with it all later
 * work, does not depend on timing. */
#ifndef RC_COUNT_ORACLE_CREW_H
#define RC_COUNT_ORACLE_CREW_H

#include "base/meter.h"
#include "count/oracle/finders/finder.h"

typedef enum rc_outcome {
    RC_HALTED,   /* the meter halted, or the work ran out */
    RC_ENOUGH,   /* at least the wanted number of points was found */
    RC_EXHAUSTED /* the region has no other point */
} rc_outcome;

typedef struct rc_search {
    rc_region region;
    const uint64_t *known; /* keys of points in the region that are not wanted again */
    size_t known_count;
    size_t wanted;
    size_t spare;       /* so many more are welcome, if they are cheap beside the cost of another search */
    uint64_t most_work; /* or 0 */
    rc_pool *pool;      /* of `found` */
    rc_found *found;    /* receives the new points, whatever the outcome */
} rc_search;

typedef struct rc_crew rc_crew;

/* The crew goes with its pool. */
rc_crew *rc_crew_new(rc_pool *pool, const rc_problem *problem,
                     rc_finder *(*new_finder)(rc_pool *pool, const rc_problem *problem));

/* A search that halted goes on from where it was, if the next one is the same but for knowing its points. */
rc_outcome rc_crew_search(rc_crew *crew, const rc_search *search, unsigned threads, rc_meter *meter,
                          rc_effort *effort);

#endif
