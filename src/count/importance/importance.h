/* Counting by rejection: trials are drawn from a bound on the formula (Liu, Fisher and Ihler, NIPS 2015), and
 * stop by the rule of simulation. It suits formulas whose constraints are loose, where long rows make hashing
 * slow, and takes any weights. Wider buckets give a tighter bound, so it widens them until a pilot finds hits
 * often enough.
 *
 * Its work is kept for as long as the question and the settings stay the same. */
#ifndef RC_COUNT_IMPORTANCE_IMPORTANCE_H
#define RC_COUNT_IMPORTANCE_IMPORTANCE_H

#include "count/query.h"

typedef struct rc_importance rc_importance;

rc_importance *rc_importance_new(rc_pool *pool);

/* Between two queries. */
void rc_importance_forget(rc_importance *importance);

/* Does no work. The query is a count. */
void rc_importance_begin(rc_importance *importance, const rc_query *query);

/* What the pilots have found. They have random bits of their own. */
typedef struct rc_forecast {
    uint64_t spent; /* by them */
    double ticks;   /* that a count would take; may be infinite */
    bool final;     /* no further pilot is to come */
} rc_forecast;

rc_forecast rc_importance_forecast(const rc_importance *importance);

/* Works until the forecast changes, or the ticks are over. */
void rc_importance_explore(rc_importance *importance, rc_ticks *ticks);

/* After a finite forecast. Returns whether the count is done. */
bool rc_importance_count(rc_importance *importance, rc_ticks *ticks);
bool rc_importance_is_counting(const rc_importance *importance);

/* Fills the answer of a count that is done; adds its bounds and its guess to any other that is not complete.
 */
void rc_importance_answer(const rc_importance *importance, rc_answer *answer);

#endif
