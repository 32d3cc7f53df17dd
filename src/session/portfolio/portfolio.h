/* A session's working formula and all that is built on it: the engines, with the one loop that gives each its
 * turn, and the model finder.
 *
 * After a call that failed with `memory` the caches may be half changed: the caller frees the pool and makes
 * a new portfolio. Any other failure leaves it usable. */
#ifndef RC_SESSION_PORTFOLIO_PORTFOLIO_H
#define RC_SESSION_PORTFOLIO_PORTFOLIO_H

#include "count/engine.h"
#include "count/hash/inspect.h"
#include "session/models/finder.h"

typedef struct rc_portfolio rc_portfolio;

/* Gets the asking thread between two turns. The query's statistics are up to date then. */
typedef struct rc_observer {
    void (*look)(void *context, rc_portfolio *portfolio);
    void *context;
} rc_observer;

rc_portfolio *rc_portfolio_new(rc_pool *pool);

/* One that counts a cone for another portfolio, and so does not look for a circuit again. */
rc_portfolio *rc_portfolio_for_cone(rc_pool *pool);

/* Brings the working formula up to date, and gives it to the query. This comes before any of the calls below.
 * Returns false if the query stopped first. */
bool rc_portfolio_follow(rc_portfolio *portfolio, rc_query *query);

/* Runs the engines that the query's method allows, until one answers or the query stops. */
void rc_portfolio_run(rc_portfolio *portfolio, const rc_query *query, const rc_output *output,
                      rc_observer observer);

/* The same in steps, without the memory of earlier answers. A turn returns whether it was the last. */
void rc_portfolio_start(rc_portfolio *portfolio, const rc_query *query, const rc_output *output);
bool rc_portfolio_turn(rc_portfolio *portfolio);
void rc_portfolio_finish(rc_portfolio *portfolio);

/* For an observer: the best that the engines know of the count. `answer` may be NULL. Returns false
 * while the query is too young to be worth a report. */
bool rc_portfolio_bounds(rc_portfolio *portfolio, rc_answer *answer);

/* Gives the exact engine so many ticks. Returns whether its circuit can then answer the query. */
bool rc_portfolio_compile(rc_portfolio *portfolio, const rc_query *query, uint64_t ticks);

/* As rc_finder_enumerate, but from the circuit where there is one. */
rc_verdict rc_portfolio_enumerate(rc_portfolio *portfolio, const rc_query *query, uint64_t limit,
                                  rc_sink sink);

rc_finder *rc_portfolio_finder(rc_portfolio *portfolio);

/* For tests: the hashing engine's complete cells. */
void rc_portfolio_inspect(const rc_portfolio *portfolio, const rc_formula *formula, rc_pool *pool,
                          void (*visit)(void *context, const rc_cell_view *cell), void *context);

#endif
