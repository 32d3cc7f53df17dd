/* Who answers a query. That is the portfolio, but some weights narrow its choice of engines, and a weighted
 * DNF formula has an estimator of its own. */
#ifndef RC_SESSION_QUERY_DISPATCH_H
#define RC_SESSION_QUERY_DISPATCH_H

#include "session/query/run.h"

/* As rc_portfolio_run, within rc_run_attempt. */
void rc_run_ask(rc_run *run, const rc_output *output, rc_observer observer);

/* For its observer: as rc_portfolio_bounds. */
bool rc_run_bounds(const rc_run *run, rc_answer *answer);

#endif
