/* One count by hashing, in steps: which points stand for the query's solutions, their estimation, and how
 * that becomes an answer. A count that the ticks cut off leaves its work in the cache for the next query. */
#ifndef RC_COUNT_HASH_COUNTER_H
#define RC_COUNT_HASH_COUNTER_H

#include "count/hash/estimators/estimation.h"
#include "count/hash/weights/embedding.h"

typedef enum rc_counter_stage {
    RC_COUNTER_OPENING,
    RC_COUNTER_LISTING,
    RC_COUNTER_EMBEDDING,
    RC_COUNTER_ESTIMATING,
    RC_COUNTER_DONE
} rc_counter_stage;

typedef enum rc_counter_purpose {
    RC_FOR_COUNT,
    RC_FOR_SAMPLING, /* the points' uniform distribution must be the query's weighted one */
    RC_FOR_EXISTENCE /* the count is exact if it is 0, and else there is none */
} rc_counter_purpose;

/* The count in hand. It points into itself. */
typedef struct rc_count {
    rc_counter_stage stage;
    rc_counter_purpose purpose;
    double points;  /* about how many it will take */
    rc_query query; /* with the assumptions that weights of 0 make */
    rc_hashing hashing;

    bool weighted;
    rc_weighting weighting;
    mpf_ptr constant; /* the weight of one solution of what is counted */
    rc_factors factors;
    double rounding; /* of the weights, as a factor */
    double epsilon;  /* that the estimate will have */
    rc_query embedded_query;
    rc_hashing embedded;

    rc_estimation estimation; /* its `hashing` is one of the two above, or NULL until that is ready */
} rc_count;

/* Whether all points are known, and no weight was rounded. */
static inline bool rc_count_is_exact(const rc_count *count) {
    const rc_estimation *estimation = &count->estimation;
    return count->hashing.contradictory ||
           (estimation->whole && (count->rounding == 1 || estimation->estimates.items[0].mass == 0));
}

/* It lasts from query to query. */
typedef struct rc_counter {
    rc_pool *pool;
    rc_ticks ticks;
    rc_cells *cells;
    rc_embedding embedding;
    rc_plan plan;
    double plan_epsilon, plan_delta;
    rc_count count;
    bool held; /* a run ends once the cells are open, before any row that counts is drawn */
} rc_counter;

/* Does no work. `points` is 0 for those that the query's own guarantee takes. */
void rc_counter_begin(rc_counter *counter, const rc_query *query, rc_counter_purpose purpose, double points);

/* Returns whether the count is done. */
bool rc_counter_run(rc_counter *counter);

/* Once the cells are open: about the ticks that the count will take, by the pilots alone. */
double rc_counter_forecast(const rc_counter *counter);

/* What is known after a run, whether or not the count is done. */
void rc_counter_answer(const rc_counter *counter, rc_answer *answer);

/* Frees what is least useful until about `bytes` are left. No count is in hand. */
void rc_counter_trim(rc_counter *counter, size_t bytes, const rc_tuning *tuning);

#endif
