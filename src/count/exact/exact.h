/* The exact engine: compiles the formula to a decision-DNNF circuit and answers from that. It follows the
 * store by itself, so each call may bring any formula of the session. It takes no DNF formula. */
#ifndef RC_COUNT_EXACT_EXACT_H
#define RC_COUNT_EXACT_EXACT_H

#include "count/query.h"

typedef struct rc_exact rc_exact;

/* All its memory is in `pool`. After a failure the caller frees that and makes a new engine. */
rc_exact *rc_exact_new(rc_pool *pool);

/* Makes it prepare every formula as it would a hard one, so that tests reach that code with small ones. */
void rc_exact_be_thorough(rc_exact *exact);

/* Compiles until the circuit can answer the query, which it returns, or it has done about `work` more
 * units of work, or the query stops. The next call resumes. Work is counted, never timed; a unit takes
 * about 10 ns. It calls no `progress`, and touches `stop` alone of what the query shares, so it can run on
 * a thread of its own. */
bool rc_exact_prepare(rc_exact *exact, const rc_query *query, uint64_t work);

/* Units of work done in the engine's life. */
uint64_t rc_exact_work(const rc_exact *exact);

/* After rc_exact_prepare for the same query: the count if that returned true, else certain bounds. */
void rc_exact_count(rc_exact *exact, const rc_query *query, rc_answer *answer);

/* These two need rc_exact_prepare to have returned true for the same query. */
void rc_exact_marginals(rc_exact *exact, const rc_query *query, rc_marginal *marginals, size_t count);

/* Samples over the projection, exactly uniform or in proportion to weight, until `count` are drawn or the
 * query stops. Fails with `unsatisfiable` if there is nothing to draw, before it has changed anything. */
void rc_exact_sample(rc_exact *exact, const rc_query *query, uint64_t count, rc_sink sink,
                     rc_sampling *sampling);

#endif
