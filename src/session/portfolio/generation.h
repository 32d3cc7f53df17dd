/* Keeps the guarantee whole when the engines race.
 *
 * Whether a query gets as far as the estimator depends on how long earlier estimates took, and so on their
 * random bits. What the estimator keeps, such as a support, depends on which queries it saw. So once it has
 * missed one, its later estimates get new bits, and a smaller share of delta. docs/guarantees.md has the
 * proof.
 */
#ifndef RC_SESSION_PORTFOLIO_GENERATION_H
#define RC_SESSION_PORTFOLIO_GENERATION_H

#include "count/engine.h"

/* Zeroed but for its pool, it is the first. */
typedef struct rc_generation {
    rc_pool *pool;
    uint64_t number;
    bool used;   /* its bits have had an influence on some query */
    bool missed; /* since then the estimator has not answered a query, of which this is the question: */
    rc_question question;
    rc_output_kind kind; /* of the last query */
    bool ever_stopped;
} rc_generation;

/* Gives the settings of a query under `auto` the seed and delta that its estimator is to use. */
void rc_generation_enter(rc_generation *generation, const rc_question *question, rc_output_kind kind,
                         rc_settings *settings);

typedef enum rc_race_end { RC_RACE_ESTIMATED, RC_RACE_COMPILED, RC_RACE_STOPPED } rc_race_end;

void rc_generation_leave(rc_generation *generation, const rc_question *question, bool drew_bits,
                         rc_race_end end);

/* When the estimator has lost what it kept, for a reason that its bits may have had a say in. */
void rc_generation_end(rc_generation *generation);

/* When all caches have gone. */
void rc_generation_forget(rc_generation *generation);

#endif
