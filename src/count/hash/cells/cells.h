/* The cache of supports, cells and solvers that all hashing counters and samplers share. For each query it
 * works out what has changed, and keeps all that the change leaves true. */
#ifndef RC_COUNT_HASH_CELLS_CELLS_H
#define RC_COUNT_HASH_CELLS_CELLS_H

#include "count/hash/cells/entry.h"
#include "count/hash/cells/level.h"

typedef struct rc_cells rc_cells;

/* One query as hashing sees it. Its solutions are the points of level 0, each with any values of the free
 * variables: those that are projected, not hashed, and in no constraint or assumption. */
typedef struct rc_hashing {
    const rc_query *query;
    rc_ticks *ticks;
    const rc_working *working;
    rc_oracle *oracle;
    rc_cache_entry *entry; /* its last frame is this query; NULL if the ticks were over first */
    bool contradictory;    /* the assumptions are; there is no entry then */
    uint64_t free_variables;
    double cheap_points; /* how many a count can afford; no row that counts has a say in it */
    uint64_t serial;     /* of the query */
} rc_hashing;

/* All its memory is in `pool`. After a failure the caller frees that and makes a new cache. */
rc_cells *rc_cells_new(rc_pool *pool, const rc_working *working);

/* `points` is about how many the query will need, which tells what a small support is worth. The result is
 * valid until the next call. If the ticks are over first, a call for the same question goes on. */
rc_hashing rc_cells_follow(rc_cells *cells, const rc_query *query, rc_ticks *ticks, double points);

/* The dense number of a variable whose value the points' models give, or RC_UNNUMBERED if it is free or
 * only assumed. */
uint32_t rc_hashing_variable(const rc_hashing *hashing, int32_t variable);

/* The cached round of this index, for the query's seed. */
rc_round *rc_hashing_round(const rc_hashing *hashing, size_t index);

/* Frees what is least useful until at most `bytes` are left, or only the supports. Those stay, because how
 * much there is to free depends on the rows, and what is hashed must not. */
void rc_cells_trim(rc_cells *cells, size_t bytes, const rc_tuning *tuning);

/* While a support is sought: for any p, the count is at least p times this with probability 1 - p. */
rc_cell_size rc_cells_pilot_bound(const rc_cells *cells);

/* The entries, most recently used first; NULL after the last. */
const rc_cache_entry *rc_cells_entry(const rc_cells *cells, size_t index);

#endif
