/* One query on its way through the hashing engine: which points stand for its solutions, and how an
 * estimate of those becomes its answer. */
#ifndef RC_COUNT_HASH_TASK_H
#define RC_COUNT_HASH_TASK_H

#include "count/hash/tally.h"
#include "count/weighted/embedding.h"

/* It points into itself, so it stays where it was opened. */
typedef struct rc_task {
    rc_cells *cells;
    rc_query query; /* with the assumptions that weights of 0 make */
    rc_hashing hashing;
    bool weighted;
    rc_weighting weighting;
    mpf_ptr constant; /* the weight of one solution of what is counted */
    rc_factors factors;
    double rounding; /* of the weights, as a factor */
    rc_query embedded_query;
    rc_hashing embedded;
    rc_tally tally; /* its `hashing` is one of the two above, or NULL until that is ready */
} rc_task;

/* Brings the cache up to date. Returns false if the meter halts first or the assumptions contradict. */
bool rc_task_open(rc_task *task, rc_cells *cells, const rc_query *query, rc_meter *meter, double points);

/* Gives the points weights. */
void rc_task_weigh(rc_task *task);

/* Turns the weights into points of another formula, and charges the rounding to the tolerance of
 * `embedded_query`. Returns false if the meter halts. */
bool rc_task_embed(rc_task *task, rc_embedding *embedding, double points);

/* What is known now, whether or not the tally is complete. */
void rc_task_answer(const rc_task *task, rc_answer *answer);

#endif
