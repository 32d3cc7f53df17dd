/* The engine that races the exact one under `auto`. It looks at the formula as a circuit, and then hands over
 * to one way of estimating:
 *
 *     an unrolling whose target the solver refutes      0
 *     a circuit in which a pilot finds solutions        simulation
 *     an unrolling                                      the sum of its parts
 *     clauses with a bound that is tight enough         importance sampling, if hashing would be slower
 *     anything else                                     hashing
 *
 * No trial or row that counts has a say in the choice. */
#ifndef RC_SESSION_PORTFOLIO_ESTIMATOR_H
#define RC_SESSION_PORTFOLIO_ESTIMATOR_H

#include "count/engine.h"

typedef struct rc_estimator rc_estimator;

rc_estimator *rc_estimator_new(rc_pool *pool, const rc_working *working, rc_engine *hashing);

/* Every count, marginals and sampling shows itself here first, so that growth is noticed. */
void rc_estimator_notice(rc_estimator *estimator, const rc_query *query);

/* For `auto` or `simulate`. */
rc_engine *rc_estimator_engine(rc_estimator *estimator, const rc_query *query);

/* Whether trials or rows that count may have had an influence on the query in hand. */
bool rc_estimator_drew_bits(const rc_estimator *estimator);

/* Of all that it keeps beside the hashing engine. */
size_t rc_estimator_bytes(const rc_estimator *estimator);
void rc_estimator_drop_caches(rc_estimator *estimator);

#endif
