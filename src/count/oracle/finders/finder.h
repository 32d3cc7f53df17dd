/* What finds the points of a region one by one: a solver, or for DNF linear algebra. Each thread has its
 * own; they share the problem, and only read it. */
#ifndef RC_COUNT_ORACLE_FINDERS_FINDER_H
#define RC_COUNT_ORACLE_FINDERS_FINDER_H

#include "base/matrix.h"
#include "count/oracle/models.h"
#include "count/oracle/rows.h"
#include "count/query.h"
#include "formula/simplify/encoding.h"
#include "sat/verdict.h"

/* Over the encoding's inner variables. */
typedef struct rc_problem {
    rc_encoding *encoding; /* its clauses hold in every question; or they are the terms of a DNF formula */
    rc_cnf clauses, xors;  /* hold in this question; the assumptions are among the clauses */
    rc_u32s hashed;        /* by column */
    uint64_t version, hashed_version; /* change with the three above, and with the last */
    uint32_t width;                   /* outer variables */
    rc_settings settings;
    rc_stop *stop;
} rc_problem;

/* Points, each with a key and a model over the outer variables. A zeroed list is empty. */
typedef struct rc_found {
    rc_u64s keys;
    rc_models models;
} rc_found;

/* Appends all points of `from`, and empties that. */
void rc_found_move(rc_pool *pool, rc_found *to, rc_found *from);

typedef struct rc_finder rc_finder;

struct rc_finder {
    /* Starts on a region, leaving out `count` known points of it. */
    void (*open)(rc_finder *finder, const rc_region *region, const uint64_t *known, size_t count);
    /* Adds one more point of the region to `found`, says that there is none, or gives up after about `work`
     * units and can be called again. The model lacks the variables that the encoding removed. */
    rc_verdict (*next)(rc_finder *finder, uint64_t work);
    rc_pool *pool;
    const rc_problem *problem;
    rc_found found;
    uint64_t work, calls; /* for the owner to take */
    bool spoiled;         /* the query stopped in a step that cannot resume; only `open` helps */
};

/* Each goes with its pool. */
rc_finder *rc_native_finder_new(rc_pool *pool, const rc_problem *problem);
rc_finder *rc_cms_finder_new(rc_pool *pool, const rc_problem *problem);
rc_finder *rc_dnf_finder_new(rc_pool *pool, const rc_problem *problem);

/* Adds a point to `found` from the values of the inner literals, positive where true. Returns its key. */
const uint64_t *rc_finder_record(rc_finder *finder, const int8_t *values);

/* Fills a matrix, whose first columns are the hashed ones, with the region's rows, not yet reduced. */
void rc_finder_write_rows(rc_finder *finder, const rc_region *region, rc_matrix *matrix);

#endif
