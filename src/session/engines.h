/* A session's counters and samplers with their caches, and the choice among them.
 *
 * After a call that failed with `memory` the caches may be half changed: the caller frees the pool and makes
 * new engines. Any other failure leaves them usable. */
#ifndef RC_SESSION_ENGINES_H
#define RC_SESSION_ENGINES_H

#include "count/hash/inspect.h"

typedef struct rc_engines rc_engines;

rc_engines *rc_engines_new(rc_pool *pool);

void rc_engines_count(rc_engines *engines, const rc_query *query, rc_answer *answer);

/* `total` receives the count that the marginals are shares of; it is complete if they all are. */
void rc_engines_marginals(rc_engines *engines, const rc_query *query, rc_marginal *marginals, size_t count,
                          rc_answer *total);

/* Samples over the projection; the caller extends them. Fails with `unsatisfiable` if there are none. */
void rc_engines_sample(rc_engines *engines, const rc_query *query, uint64_t count, rc_sink sink,
                       rc_sampling *sampling);

/* For tests: the hashing engine's complete cells. */
void rc_engines_inspect(const rc_engines *engines, const rc_formula *formula, rc_pool *pool,
                        void (*visit)(void *context, const rc_cell_view *cell), void *context);

#endif
