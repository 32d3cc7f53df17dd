/* The exact engine: compiles the formula to a decision-DNNF circuit and answers from that. docs/exact.md says
 * how it works, and why it is right. */
#ifndef RC_COUNT_EXACT_EXACT_H
#define RC_COUNT_EXACT_EXACT_H

#include "count/engine.h"
#include "count/exact/root.h"
#include "sat/verdict.h"

typedef struct rc_exact rc_exact;

/* All its memory is in `pool`. After a failure the caller frees that and makes a new engine. */
rc_exact *rc_exact_new(rc_pool *pool, rc_working *working);

rc_engine *rc_exact_engine(rc_exact *exact);

/* Says that the projection determines these variables under the constraints outside all scopes, so that the
 * search may branch on them. It borrows the set, which must hold for every question from now on. */
void rc_exact_allow_branching(rc_exact *exact, const rc_ranges *determined);

/* Compiles until the circuit can answer the query, which it returns, or it has spent about so many more
 * ticks, or its memory is full, or the query stops. The next call resumes. */
bool rc_exact_prepare(rc_exact *exact, const rc_query *query, uint64_t ticks);

/* The same for a circuit that has every projected variable, even those that the others define. */
bool rc_exact_prepare_whole(rc_exact *exact, const rc_query *query, uint64_t ticks);

/* After either has returned true. */
rc_root rc_exact_root(const rc_exact *exact);

/* Whether the last rc_exact_prepare ended for want of memory. */
bool rc_exact_is_full(const rc_exact *exact);

/* Spent in the engine's life. */
uint64_t rc_exact_ticks(const rc_exact *exact);

/* After rc_exact_prepare for the same query: the count if that returned true, else certain bounds. Negative
 * weights give only bounds here; the engine's `answer` has their count. */
void rc_exact_count(rc_exact *exact, const rc_query *query, rc_answer *answer);

/* These three need rc_exact_prepare to have returned true for the same query. */
void rc_exact_marginals(rc_exact *exact, const rc_query *query, rc_marginal *marginals, size_t count);

/* Gives up to `limit` distinct projected solutions. Returns whether one more exists, or RC_UNDECIDED if the
 * query stopped. */
rc_verdict rc_exact_enumerate(rc_exact *exact, const rc_query *query, uint64_t limit, rc_sink sink);

/* Samples over the projection, exactly uniform or in proportion to weight, until `count` are drawn or the
 * query stops. Fails with `unsatisfiable` if there is nothing to draw, before it has changed anything. */
void rc_exact_sample(rc_exact *exact, const rc_query *query, uint64_t count, rc_sink sink,
                     rc_sampling *sampling);

#endif
