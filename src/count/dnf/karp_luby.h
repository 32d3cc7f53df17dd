/* Counts and samples a DNF formula under weights of any tilt, none of them negative (Karp, Luby and Madras,
 * J. Algorithms 1989).
 *
 * A trial draws a term by its weight, and a solution of that term by its weight. It succeeds if
 * the first term that the solution satisfies is its own. So a solution that many
 * terms share succeeds no more often for that. docs/guarantees.md has the proof. */
#ifndef RC_COUNT_DNF_KARP_LUBY_H
#define RC_COUNT_DNF_KARP_LUBY_H

#include "count/engine.h"

/* An engine for one query; it lives in that query's pool. */
rc_engine *rc_karp_luby_new(rc_pool *pool);

/* About the most ticks that the output is expected to take. */
double rc_karp_luby_cost(const rc_query *query, const rc_output *output);

#endif
