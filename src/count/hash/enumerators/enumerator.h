/* What finds the points of a region one by one: a solver, or for DNF linear algebra. Each thread has its
 * own; they share the problem, and only read it. */
#ifndef RC_COUNT_HASH_ENUMERATORS_ENUMERATOR_H
#define RC_COUNT_HASH_ENUMERATORS_ENUMERATOR_H

#include "base/matrix.h"
#include "count/hash/oracle/models.h"
#include "count/hash/oracle/rows.h"
#include "count/query.h"
#include "prepare/reduce/encoding.h"
#include "sat/verdict.h"

/* Over the encoding's inner variables. */
typedef struct rc_problem {
    rc_encoding *encoding; /* its clauses hold in every question; or they are the terms of a DNF formula */
    rc_cnf clauses, xors;  /* hold in this question; the assumptions are among the clauses */
    rc_u32s hashed;        /* by column */
    uint64_t version, hashed_version; /* change with `clauses` and `xors`, and with `hashed` */
    uint32_t width;                   /* outer variables */
    rc_settings settings;
} rc_problem;

/* Points, each with a key and a model over the outer variables. A zeroed list is empty. */
typedef struct rc_found {
    rc_u64s keys;
    rc_models models;
} rc_found;

/* Appends all points of `from`, and empties that. */
void rc_found_move(rc_pool *pool, rc_found *to, rc_found *from);

typedef struct rc_enumerator rc_enumerator;

struct rc_enumerator {
    /* Starts on a region, leaving out `count` known points of it. */
    void (*open)(rc_enumerator *enumerator, const rc_region *region, const uint64_t *known, size_t count);
    /* Adds one more point of the region to `found`, says that there is none, or gives up when its ticks are
     * over and can be called again. The model lacks the variables that the encoding removed. */
    rc_verdict (*next)(rc_enumerator *enumerator);
    rc_pool *pool;
    const rc_problem *problem;
    rc_found found;
    rc_ticks ticks; /* the owner sets its limit */
    uint64_t calls; /* for the owner to take */
    bool spoiled;   /* the query stopped in a step that cannot resume; only `open` helps */
};

/* Each goes with its pool. */
rc_enumerator *rc_cdcl_enumerator_new(rc_pool *pool, const rc_problem *problem);
rc_enumerator *rc_cms_enumerator_new(rc_pool *pool, const rc_problem *problem);
rc_enumerator *rc_dnf_enumerator_new(rc_pool *pool, const rc_problem *problem);

/* Adds a point to `found` from the values of the inner literals, positive where true. Returns its key. */
const uint64_t *rc_enumerator_record(rc_enumerator *enumerator, const int8_t *values);

/* What makes two searches be for the same points, but for the constraints. */
typedef struct rc_region_key {
    uint64_t hashed_version, seed, flips;
    uint32_t level; /* RC_NONE for a single point */
} rc_region_key;

static inline rc_region_key rc_region_key_of(const rc_problem *problem, const rc_region *region) {
    return region->point
               ? (rc_region_key){problem->hashed_version, .level = RC_NONE}
               : (rc_region_key){problem->hashed_version, region->rows->seed, region->flips, region->level};
}

static inline bool rc_region_keys_equal(rc_region_key a, rc_region_key b) {
    return a.hashed_version == b.hashed_version && a.seed == b.seed && a.flips == b.flips &&
           a.level == b.level;
}

/* Fills a matrix, whose first columns are the hashed ones, with the region's rows, not yet reduced. */
void rc_enumerator_write_rows(rc_enumerator *enumerator, const rc_region *region, rc_matrix *matrix);

#endif
