/* The hashing engine: every method but `exact`. It follows the store by itself, so each call may bring any
 * formula of the session. A call that the meter halts leaves its work in the cache for the next. */
#ifndef RC_COUNT_HASH_HASH_H
#define RC_COUNT_HASH_HASH_H

#include "count/hash/task.h"

typedef struct rc_hash rc_hash;

/* All its memory is in `pool`. After a failure for memory the caller frees that and makes a new engine. */
rc_hash *rc_hash_new(rc_pool *pool);

void rc_hash_count(rc_hash *hash, const rc_query *query, rc_meter *meter, rc_answer *answer);

/* One count for each variable, under the assumption that it is true. */
void rc_hash_marginals(rc_hash *hash, const rc_query *query, rc_meter *meter, rc_marginal *marginals,
                       size_t count, rc_answer *total);

/* Counts a formula whose uniform solutions are the query's weighted ones. The task is valid until the next
 * call; its tally is complete unless the meter halted or the assumptions contradict each other. */
const rc_task *rc_hash_count_for_sampling(rc_hash *hash, const rc_query *query, rc_meter *meter,
                                          double points);

/* From the meter's pause, or after a call: what is known of the count that runs or ran last. */
void rc_hash_bounds(const rc_hash *hash, rc_answer *answer);

/* How many variables that count hashes; 0 before it has chosen. */
size_t rc_hash_width(const rc_hash *hash);

/* Frees what is least useful until about `bytes` are left. */
void rc_hash_trim(rc_hash *hash, size_t bytes);

const rc_cells *rc_hash_cells(const rc_hash *hash);

#endif
